//! Feeding the terminals and the cabinets: their cables, and splitters that are small enough for the light.

use rayon::prelude::*;

use super::cables::{Cabling, Target};
use super::crowding::{self, Others};
use super::forest::Forest;
use super::laying::{self, Laid};
use super::{Equipper, Setting};
use crate::ftth::layout::{Cabinet, Cable, Light, Source, Spare, Tap, Terminal};
use crate::ftth::model::Limit;

/// An earlier design's joint counts as this many closures saved, and a new joint as this many more bought.
const JOINT_INERTIA: f64 = 3.0;

/// How often the room in the routes is shared out.
const ROUNDS: usize = 4;

/// What cables find on their way.
#[derive(Clone, Copy)]
pub(super) struct Conditions<'a> {
    pub(super) setting: Setting<'a>,
    /// `None` while the source's cables have crowded no route, and are laid without regard to room.
    others: Option<&'a Others>,
}

impl<'a> Equipper<'a> {
    /// The feeder and the distribution cables. Gives the terminals and the cabinets their taps.
    pub(super) fn cables(&self, terminals: &mut [Terminal], cabinets: &mut [Cabinet], setting: Setting) -> Vec<Cable> {
        let hubs = &self.model.town.hubs;
        let mut takers = vec![Vec::new(); hubs.len()];
        for (index, cabinet) in cabinets.iter_mut().enumerate() {
            let own = || cabinet.terminals.iter().map(|&index| &terminals[index]);
            let (all, shared): (u32, u32) =
                (own().map(Terminal::fibres).sum(), own().map(Terminal::shared_fibres).sum());
            cabinet.splitters = Spare::short_of(cabinet.spare.as_ref(), shared).div_ceil(cabinet.split);
            cabinet.fibres = cabinet.splitters + all - shared;
            takers[self.tree.place(cabinet.node).hub as usize].push(index);
        }
        let feeder = |&index: &usize| {
            let Cabinet { node, fibres, terminals: ref own, .. } = cabinets[index];
            Target { node, fibres, is_frail: own.iter().any(|&index| self.is_frail(&terminals[index])) }
        };
        let targets_of = |source: Source| -> (u32, Vec<Target>) {
            match source {
                Source::Hub(hub) => (hubs[hub].node, takers[hub].iter().map(feeder).collect()),
                Source::Cabinet(index) => {
                    let Cabinet { node, terminals: ref own, .. } = cabinets[index];
                    (node, own.iter().map(|&index| self.target(&terminals[index])).collect())
                }
            }
        };
        let sources: Vec<_> =
            (0..hubs.len()).map(Source::Hub).chain((0..cabinets.len()).map(Source::Cabinet)).collect();
        let mut laid = self.lay_all(&sources, targets_of, setting);
        for (own, cabinet) in laid[hubs.len()..].iter_mut().zip(&*cabinets).filter(|_| self.model.catalogue.reserves())
        {
            let served = || cabinet.terminals.iter().map(|&index| &terminals[index]);
            own.light_only(served().map(Terminal::fibres));
            for (taps, terminal) in
                own.taps.iter_mut().zip(served()).filter(|(taps, _)| taps.iter().all(|tap| tap.fibres == 0))
            {
                let path = terminal.spare.as_ref().filter(|_| terminal.fibres() > 0).map(|spare| spare.path);
                *taps = path.map(|path| Tap { fibres: terminal.fibres(), ..path }).into_iter().collect();
            }
        }

        let mut all = Vec::new();
        for (source, Laid { cables, taps }) in sources.into_iter().zip(laid) {
            let first = all.len();
            all.extend(
                cables.into_iter().map(|cable| Cable { parent: cable.parent.map(|index| first + index), ..cable }),
            );
            for (target, mut taps) in taps.into_iter().enumerate() {
                for tap in &mut taps {
                    tap.cable = tap.cable.map(|index| first + index);
                }
                match source {
                    Source::Hub(hub) => cabinets[takers[hub][target]].taps = taps,
                    Source::Cabinet(index) => terminals[cabinets[index].terminals[target]].taps = taps,
                }
            }
        }
        all
    }

    /// The cables from each source. Those in a route with too many are laid again, within their share of it.
    fn lay_all(
        &self,
        sources: &[Source],
        targets_of: impl Fn(Source) -> (u32, Vec<Target>) + Sync,
        setting: Setting,
    ) -> Vec<Laid> {
        let mut laid: Vec<Laid> = sources.iter().map(|_| Laid::default()).collect();
        let (mut others, mut is_due) = (vec![None; sources.len()], vec![true; sources.len()]);
        for round in 0..=ROUNDS {
            let conditions = |index: usize| Conditions { setting, others: others[index].as_ref() };
            if let Some(stock) = self.stock {
                let mut left = stock.fibres.clone();
                for (index, (laid, &source)) in laid.iter_mut().zip(sources).enumerate() {
                    let (node, targets) = targets_of(source);
                    *laid = self.lay_with_spares(stock, &mut left, (source, node), &targets, conditions(index));
                }
            } else {
                laid.par_iter_mut().enumerate().filter(|&(index, _)| is_due[index]).for_each(|(index, laid)| {
                    let (node, targets) = targets_of(sources[index]);
                    *laid = self.lay(sources[index], node, &targets, conditions(index));
                });
            }
            if round == ROUNDS {
                break;
            }
            let before = others.clone();
            is_due = setting.limits.share_out(self.tree, &laid, &mut others);
            // With the same share, a source would lay the same cables.
            is_due.iter_mut().zip(before.iter().zip(&others)).for_each(|(is_due, (was, is))| *is_due &= was != is);
            if !is_due.contains(&true) {
                break;
            }
        }
        laid
    }

    /// Whether one of its buildings has been too dim.
    pub(super) fn is_frail(&self, terminal: &Terminal) -> bool {
        terminal.customers.iter().any(|&customer| self.handicaps[customer] > 0.0)
    }

    pub(super) fn target(&self, terminal: &Terminal) -> Target {
        let catalogue = &self.model.catalogue;
        Target {
            node: terminal.node,
            fibres: terminal.reserved(catalogue) / catalogue.tube,
            is_frail: self.is_frail(terminal),
        }
    }

    /// A closure at a node, with its chamber.
    pub(super) fn joint_price(&self, node: u32, has_chamber: &[bool]) -> f64 {
        self.model.catalogue.closure()
            + if has_chamber[node as usize] { 0.0 } else { self.model.chamber_price(node, true) }
    }

    /// The cheapest cables from a node to some targets.
    pub(super) fn cabling(&self, source: Source, node: u32, targets: &[Target], conditions: Conditions) -> Cabling<'a> {
        let (model, tier) = (self.model, source.is_hub());
        let nodes: Vec<u32> = targets.iter().map(|target| target.node).collect();
        let joint_price = |node: u32| {
            let is_housed = matches!(source, Source::Hub(_)) && nodes.contains(&node);
            let inertia = self.kept.map_or(0.0, |kept| if kept.joints.contains(&(tier, node)) { -1.0 } else { 1.0 });
            let price = if is_housed { 0.0 } else { self.joint_price(node, conditions.setting.has_chamber) };
            price + inertia * JOINT_INERTIA * model.catalogue.closure()
        };
        let (forest, vertices) = Forest::spanning(model, self.tree, node, &nodes);
        Cabling::new((model, tier), (forest, &vertices), targets, joint_price, |nodes| {
            conditions.others.map_or(Limit::NONE, |others| {
                let link = crowding::lower(self.tree, nodes);
                conditions.setting.limits.at(link).less(others.get(&link).copied().unwrap_or(0), 0)
            })
        })
    }

    pub(super) fn lay(&self, source: Source, node: u32, targets: &[Target], conditions: Conditions) -> Laid {
        let (model, tier, cabling) = (self.model, source.is_hub(), self.cabling(source, node, targets, conditions));
        let mut laid = laying::lay(model, &cabling, (source, Tap::AT_THE_SOURCE), targets.len());
        // A cable that is there already stays as large as it is.
        for cable in &mut laid.cables {
            let earlier = self.kept.and_then(|kept| kept.cables.get(&(tier, cable.ends())));
            let was_there = |size: &u32| *size >= cable.size && earlier.is_some_and(|sizes| sizes.contains(size));
            cable.size = cabling.catalogue.sizes().iter().map(|size| size.size).find(was_there).unwrap_or(cable.size);
        }
        laid
    }

    /// Gives smaller splitters to whoever is over the budget but within the reach, and says whether there was any.
    pub(super) fn shrink_splitters(&self, terminals: &mut [Terminal], cabinets: &mut [Cabinet], light: &Light) -> bool {
        let (pon, mut shrunk) = (&self.model.settings.pon, false);
        let before: Vec<u32> = cabinets.iter().map(|cabinet| cabinet.split).collect();
        for terminal in terminals {
            // The splitters that are held stay as they are.
            if if terminal.is_direct { &terminal.spare } else { &cabinets[terminal.cabinet].spare }.is_some() {
                continue;
            }
            let signals = terminal.customers.iter().filter_map(|&customer| light.signals[customer]);
            let over =
                signals.filter(|signal| signal.fibre_m <= pon.reach_m).map(|signal| signal.loss_db - pon.budget());
            let (split, was) = if terminal.is_direct {
                let was = terminal.split;
                (&mut terminal.split, was)
            } else {
                (&mut cabinets[terminal.cabinet].split, before[terminal.cabinet])
            };
            for over in over.filter(|&over| over > 0.0) {
                let saves = |&smaller: &u32| pon.splitter_loss(was) - pon.splitter_loss(smaller) >= over;
                if let Some(smaller) = pon.splitters_up_to(was).find(saves).filter(|smaller| smaller < split) {
                    (*split, shrunk) = (smaller, true);
                }
            }
        }
        shrunk
    }
}
