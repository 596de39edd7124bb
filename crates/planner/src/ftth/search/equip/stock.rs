//! What the held plant has to spare, in the terms of today's graph.
//!
//! What is built gives up all its spares, which is what they are for. What is only designed keeps them, but may grow.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::fibre::{End, Equipment, Kind, Mark, Owner};

use crate::ftth::catalogue::Sizes;
use crate::ftth::layout::{Spare, Tap};
use crate::ftth::model::{Held, Model};
use crate::ftth::network::Splicer;

/// A terminal or a cabinet.
pub(super) struct Housing {
    pub(super) node: u32,
    /// For more homes.
    pub(super) room: u32,
    pub(super) split: u32,
    /// Whether a terminal's light passes the splitters of its cabinet by.
    pub(super) is_direct: bool,
    pub(super) spare: Spare,
}

/// A place at which a cable is opened already, and so can be tapped.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub(super) node: u32,
    pub(super) cable: usize,
    /// From the cable's source to there.
    pub(super) tap: Tap,
}

pub(in crate::ftth::search) struct Stock<'a> {
    pub(super) held: &'a Held,
    /// By their index among the equipment.
    pub(super) housings: FxHashMap<usize, Housing>,
    pub(super) terminals: RTree<GeomWithData<[f64; 2], usize>>,
    pub(super) cabinets: Vec<usize>,
    /// By the node of their source, and whether they are in feeders.
    pub(super) accesses: FxHashMap<(u32, bool), Vec<Access>>,
    /// For each cable, its fibres that have light and lead nowhere, and those that it can still take.
    pub(super) fibres: Vec<[u32; 2]>,
    /// The nodes at which cables can be joined, each with the price of opening what stands there.
    pub(super) joining: FxHashMap<u32, f64>,
    pub(super) chambers: FxHashSet<u32>,
    /// For each built route whose tubes are counted, by its index in the earlier network.
    pub(super) tubes: FxHashMap<u32, u32>,
}

fn room(sizes: &Sizes, [size, used]: [u32; 2], mark: Mark, is_there: bool) -> u32 {
    let own = sizes.holds(size, used).unwrap_or(0);
    let most = match mark {
        _ if is_there || mark.state.is_built() => size,
        _ if mark.is_fixed() => own,
        _ => own.max(sizes.most()),
    };
    most.saturating_sub(used)
}

impl<'a> Stock<'a> {
    /// `None` unless a PON is built on.
    pub(in crate::ftth::search) fn of(model: &Model<'a>) -> Option<Self> {
        let held = model.held.filter(|_| model.settings.is_pon())?;
        let (network, measures) = (&held.network, &held.measures);
        let node = |node: usize| model.town.overlay.nodes[node].unwrap_or_default();
        let splicer = Splicer::new(network, Some(measures), &model.catalogue);
        let mut stock = Self {
            held,
            housings: FxHashMap::default(),
            terminals: RTree::bulk_load(
                network
                    .of_kind(Kind::Terminal)
                    .map(|(index, item)| GeomWithData::new(network.at(item.node).into(), index))
                    .collect(),
            ),
            cabinets: network.of_kind(Kind::Cabinet).map(|(index, _)| index).collect(),
            accesses: FxHashMap::default(),
            fibres: Vec::new(),
            joining: FxHashMap::default(),
            chambers: network.of_kind(Kind::Chamber).map(|(_, chamber)| node(chamber.node)).collect(),
            tubes: FxHashMap::default(),
        };
        let enclosures =
            network.equipment.iter().filter(|item| item.kind != Kind::Chamber && item.mark.origin.is_received());
        let enclosures: FxHashSet<usize> = enclosures.map(|item| item.node).collect();
        for (index, (cable, run)) in network.cables.iter().zip(&measures.runs).enumerate() {
            let [lit, free] = splicer.room(network, index);
            let (sizes, unit) = model.catalogue.tier(cable.cabinet.is_none());
            let more = if cable.mark.state.is_built() {
                free
            } else {
                unit * room(sizes, [cable.size, cable.size / unit - free / unit], cable.mark, false)
            };
            stock.fibres.push([lit, more]);
            let chain: Vec<usize> = held.chain(index).collect();
            let before = chain
                .windows(2)
                .map(|pair| held.fibre_to(pair[1], network.cables[pair[0]].ends[0], &model.settings.pon));
            let Some(before) = before.sum::<Option<f64>>() else { continue };
            let source = node(network.cables[chain[chain.len() - 1]].ends[0]);
            let access = |&(stop, fibre_m): &(usize, f64)| {
                let tap = Tap {
                    cable: None,
                    spare: Some(index),
                    fibres: 0,
                    reserved: 0,
                    fibre_m: before + fibre_m,
                    cables: chain.len() as u32,
                };
                Access { node: node(stop), cable: index, tap }
            };
            // Records seldom say in which of the enclosures on its way a cable is open.
            let passed = run.path.iter().flatten().map(|step| step.1).filter(|_| cable.mark.origin.is_received());
            let unknown = passed.filter(|stop| enclosures.contains(stop) && run.fibre_to(*stop).is_none());
            let unknown = unknown.filter_map(|stop| Some((stop, held.fibre_to(index, stop, &model.settings.pon)?)));
            let stops: Vec<_> = run.stops.iter().copied().chain(unknown).collect();
            stock.accesses.entry((source, cable.cabinet.is_none())).or_default().extend(stops.iter().map(access));
        }
        for (index, item) in network.equipment.iter().enumerate() {
            if matches!(item.kind, Kind::Closure | Kind::Cabinet) {
                let is_sealed = item.kind == Kind::Closure && item.mark.state.is_built();
                stock.joining.insert(node(item.node), if is_sealed { model.settings.pon.reopening_price } else { 0.0 });
            }
            if matches!(item.kind, Kind::Terminal | Kind::Cabinet) {
                stock.housings.insert(index, Housing::of(item, (index, node(item.node)), model, measures.used[index]));
            }
        }
        stock.find_live_ends(model, &splicer);
        for (earlier, route) in (0..).zip(&held.routes).filter_map(|(earlier, route)| Some((earlier, (*route)?))) {
            if let Some(tubes) =
                network.routes[route].built_tubes.filter(|_| !model.catalogue.bundles.sizes().is_empty())
            {
                stock.tubes.insert(earlier, tubes.saturating_sub(measures.contents[route].tubes()));
            }
        }
        Some(stock)
    }

    /// The free outputs of the splitters, and the fibres that have light at a terminal and lead to no home.
    fn find_live_ends(&mut self, model: &Model, splicer: &Splicer) {
        let (network, measures, pon) = (&self.held.network, &self.held.measures, &model.settings.pon);
        let mut is_closed = Vec::new();
        for (index, splitter) in network.splitters.iter().enumerate() {
            let (Some(housing), Some(light)) =
                (self.housings.get_mut(&splitter.housing), measures.light_at(Owner::Splitter(index).port(1)))
            else {
                continue;
            };
            // Built splitters may share their light among more homes than today's rules allow.
            let (is_in_terminal, outputs) =
                (network.equipment[splitter.housing].kind == Kind::Terminal, splitter.outputs);
            let after = if is_in_terminal { 1 } else { pon.terminal_split };
            if light.split.saturating_mul(outputs).saturating_mul(after) <= pon.split {
                housing.spare.live.extend(splicer.free_ports(Owner::Splitter(index), outputs));
            }
            housing.split = if is_in_terminal { outputs } else { outputs.min(pon.cabinet_split()) };
            if is_in_terminal {
                housing.is_direct = light.split == 1;
                is_closed.extend(
                    (outputs > if housing.is_direct { pon.split } else { pon.terminal_split })
                        .then_some(splitter.housing),
                );
            } else if light.fibre_m > housing.spare.path.fibre_m {
                (housing.spare.path.fibre_m, housing.spare.path.cables) =
                    (light.fibre_m, light.splices.saturating_sub(1));
            }
        }
        for index in is_closed {
            self.housings
                .entry(index)
                .and_modify(|housing| housing.room = housing.room.min(housing.spare.live.len() as u32));
        }
        let feeding: FxHashSet<End> = network.joints.iter().map(|joint| joint.from).collect();
        let mut dark: FxHashMap<usize, Vec<End>> = FxHashMap::default();
        for (joint, light) in
            network.joints.iter().zip(&measures.lights).filter(|(joint, _)| !feeding.contains(&joint.to))
        {
            if let (Owner::Cable(cable), Some(_)) = (
                joint.to.owner,
                light.filter(|light| (2..=pon.split).contains(&light.split) && pon.terminal_split == 1),
            ) {
                dark.entry(cable).or_default().push(joint.to);
            }
        }
        for (index, terminal) in network.of_kind(Kind::Terminal) {
            let source = terminal.cabinet.and_then(|cabinet| self.housings.get(&cabinet)).map(|cabinet| cabinet.node);
            let Some(housing) = self.housings.get_mut(&index) else { continue };
            let accesses = source.and_then(|source| self.accesses.get(&(source, false))).into_iter().flatten();
            for access in accesses.filter(|access| access.node == housing.node) {
                let reserved = splicer.spares(access.cable, index);
                if reserved >= housing.spare.reserved {
                    (housing.spare.path, housing.spare.reserved) = (access.tap, reserved);
                }
                if let Some(dark) = dark.get_mut(&access.cable).filter(|_| housing.split == 1) {
                    let spare = dark.len().saturating_sub(housing.room as usize);
                    housing.spare.live.extend(dark.drain(spare..));
                }
            }
        }
    }

    /// Takes some fibres from a cable and those that feed it, if they have them.
    pub(super) fn take(&self, left: &mut [[u32; 2]], cable: usize, mut fibres: u32) -> bool {
        let mut taken = Vec::new();
        for cable in self.held.chain(cable) {
            let [lit, free] = left[cable];
            let onward = fibres.saturating_sub(lit);
            let Some(free) = free.checked_sub(onward) else { return false };
            taken.push((cable, [lit.saturating_sub(fibres), free]));
            fibres = onward;
        }
        for (cable, rest) in taken {
            left[cable] = rest;
        }
        true
    }
}

impl Housing {
    fn of(item: &Equipment, (index, node): (usize, u32), model: &Model, used: u32) -> Self {
        let pon = &model.settings.pon;
        let is_terminal = item.kind == Kind::Terminal;
        Self {
            node,
            room: room(model.catalogue.sizes(item.kind), [item.size, used], item.mark, item.is_existing)
                .saturating_sub(item.withheld),
            split: if is_terminal { pon.terminal_split } else { pon.cabinet_split() },
            is_direct: is_terminal && pon.cabinet_split() == 1,
            spare: Spare { index, live: Vec::new(), path: Tap::AT_THE_SOURCE, reserved: 0 },
        }
    }
}
