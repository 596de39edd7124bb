//! The joints, and the light that they carry to each home.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use spanwright_network::Origin;
use spanwright_network::fibre::{End, Equipment, Joint, Kind, Owner};

use super::{Inspector, TOLERANCE};
use crate::design::grouped;

impl Inspector<'_> {
    pub(super) fn check_joints(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let can_join = |item: &&Equipment| {
            matches!(item.kind, Kind::Closure | Kind::Cabinet)
                || (item.kind == Kind::Terminal && item.mark.origin.is_received())
        };
        let joining = network.equipment.iter().filter(can_join);
        let mut housed: FxHashSet<usize> =
            joining.map(|item| item.node).chain(network.hubs.iter().map(|hub| hub.node)).collect();
        let mut sources = FxHashSet::with_capacity_and_hasher(network.joints.len(), rustc_hash::FxBuildHasher);
        for (index, joint) in network.joints.iter().enumerate() {
            let is_cable = |end: &End| matches!(end.owner, Owner::Cable(_));
            let fault = if measures.feeds[&joint.to] != index {
                Some((joint.to, "is fed twice"))
            } else if !sources.insert(joint.from) {
                Some((joint.from, "feeds two things"))
            } else if let Some(end) =
                [(joint.from, true), (joint.to, false)].into_iter().find(|&end| !self.is_at(end, joint))
            {
                Some((end.0, "is joined where it does not exist"))
            } else {
                [joint.from, joint.to]
                    .into_iter()
                    .find(|end| is_cable(end) && !joint.is_splice && joint.origin != Origin::Recorded)
                    .map(|end| (end, "is not spliced"))
            };
            let culprit = |end: End| (network.name_of(end.owner), network.at(joint.node), joint.state.is_built());
            if let Some((end, fault)) = fault {
                self.report("joint", culprit(end), format!("Its fibre or port {} {fault}.", end.port));
            }
            if is_cable(&joint.from) && is_cable(&joint.to) && housed.insert(joint.node) {
                let message =
                    format!("It is spliced to {} where no closure stands. Add one.", network.name_of(joint.from.owner));
                self.report("no_closure", culprit(joint.to), message);
            }
        }
    }

    /// Whether an end, at which light leaves or enters, is there to be joined.
    fn is_at(&self, (end, leaves): (End, bool), joint: &Joint) -> bool {
        let (network, node) = (self.network, joint.node);
        match end.owner {
            Owner::Hub(hub) => leaves && network.hubs[hub].node == node,
            Owner::Cable(cable) => {
                let run = &self.measures.runs[cable];
                let is_on_it = if leaves {
                    run.path.is_none() || run.fibre_to(node).is_some()
                } else {
                    network.cables[cable].ends[0] == node
                };
                // A cable that is too small for its fibres is named once, for its size.
                is_on_it && (end.port <= network.cables[cable].size.max(run.used) || joint.origin == Origin::Assumed)
            }
            Owner::Splitter(splitter) => {
                let splitter = &network.splitters[splitter];
                network.equipment[splitter.housing].node == node
                    && end.port <= if leaves { splitter.outputs } else { 1 }
            }
            Owner::Drop(drop) => {
                let drop = &network.drops[drop];
                !leaves
                    && end.port <= drop.demand
                    && drop.terminal.is_some_and(|terminal| network.equipment[terminal].node == node)
            }
        }
    }

    pub(super) fn check_light(&mut self) {
        let (network, measures, pon) = (self.network, self.measures, &self.catalogue.settings.pon);
        for (drop, signal) in network.drops.iter().zip(&measures.signals) {
            if drop.demand == 0 || measures.forest.hub(drop.node).is_none() {
                continue;
            }
            let Some(terminal) = drop.terminal.map(|terminal| &network.equipment[terminal]) else {
                self.report("unserved", self.building(drop), "No terminal within reach has ports for it. Add one.");
                continue;
            };
            if signal.lit < drop.demand {
                let message =
                    format!("No light reaches it: no cable with a spare fibre leads from a hub to {}.", terminal.label);
                self.report("unserved", self.building(drop), message);
                continue;
            }
            let cabinet = drop.cabinet.map(|cabinet| &network.equipment[cabinet]);
            let reaches =
                [(Some(terminal), "drop_reach", pon.drop_reach_m), (cabinet, "cabinet_reach", pon.cabinet_reach_m)];
            for (item, kind, reach) in reaches {
                let Some(item) = item else { continue };
                let metres = measures.forest.metres_between(item.node, drop.node);
                if metres > reach + self.leeway_m {
                    let message = format!(
                        "Its drop starts {} from {}, and pon.{kind}_m is {reach} m.",
                        self.metres(metres),
                        item.label
                    );
                    self.report(kind, self.building(drop), message);
                }
            }
            let unsplit = if pon.unsplit_businesses { drop.businesses } else { 0 };
            let faults = [
                (signal.fibre_m > pon.reach_m + self.leeway_m).then(|| {
                    (
                        "reach",
                        format!(
                            "Its fibre is {} long, and pon.reach_m is {} m.",
                            self.metres(signal.fibre_m),
                            grouped(pon.reach_m)
                        ),
                    )
                }),
                (signal.loss_db > pon.budget() + TOLERANCE).then(|| {
                    (
                        "loss",
                        format!("It loses {:.2} dB, which is over the budget of {} dB.", signal.loss_db, pon.budget()),
                    )
                }),
                (signal.least_db < pon.least_loss() - TOLERANCE).then(|| {
                    (
                        "least_loss",
                        format!(
                            "It gets too much light: it loses {:.2} dB, and the optics need {}.",
                            signal.least_db,
                            pon.least_loss()
                        ),
                    )
                }),
                (signal.split > pon.split).then(|| {
                    ("split", format!("Its light is split 1:{}, and pon.split is {}.", signal.split, pon.split))
                }),
                (signal.unsplit < unsplit)
                    .then(|| ("split", "Its businesses share a fibre, against pon.unsplit_businesses.".to_owned())),
            ];
            for (kind, message) in faults.into_iter().flatten() {
                self.report(kind, self.building(drop), message);
            }
        }
    }

    /// A port's ranging window holds only so much difference between its nearest and its farthest home.
    pub(super) fn check_differential_reach(&mut self) {
        let (network, measures) = (self.network, self.measures);
        let mut ports: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (joint, light) in network.joints.iter().zip(&measures.lights) {
            if let (Owner::Drop(drop), Some(light)) = (joint.to.owner, light) {
                ports.entry(light.first).or_default().push(drop);
            }
        }
        let (metres, most) =
            (|drop: usize| measures.signals[drop].fibre_m, self.catalogue.settings.pon.differential_reach_m);
        for drops in ports.values_mut() {
            drops.sort_by(|&a, &b| metres(a).total_cmp(&metres(b)));
            let [nearest, farthest] = [drops[0], drops[drops.len() - 1]];
            if metres(farthest) - metres(nearest) > most + self.leeway_m {
                let message = format!(
                    "Its fibre is {} longer than that of building {} on the same port, and pon.differential_reach_m is {} m. \
                     Lower pon.cabinet_reach_m.",
                    self.metres(metres(farthest) - metres(nearest)),
                    network.drops[nearest].premise,
                    grouped(most)
                );
                // The search does not keep to it, as a cabinet's reach is usually far less.
                let (label, at, _) = self.building(&network.drops[farthest]);
                self.report("differential_reach", (label, at, true), message);
            }
        }
    }
}
