//! Each building's loss, summed along the path of its fibres, and the attenuators that keep it above the least.

use super::{Cabinet, LEEWAY_M, Spare, Tap, Terminal};
use crate::ftth::layout::Tree;
use crate::ftth::model::Model;
use crate::settings::Pon;

/// How light reaches a building: the worst of its homes and businesses.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Signal {
    pub(in crate::ftth) terminal: usize,
    /// From the hub, with slack and loops.
    pub(in crate::ftth) fibre_m: f64,
    /// From the terminal to the start of the drop, on the ground.
    pub(in crate::ftth) along_m: f64,
    /// With the reserve.
    pub(in crate::ftth) loss_db: f64,
}

impl Signal {
    pub(in crate::ftth) fn is_dim(self, pon: &Pon) -> bool {
        self.loss_db > pon.budget() || self.fibre_m > pon.reach_m + LEEWAY_M
    }

    /// How much shorter its route must be for it to be lit; negative if it has length to spare.
    pub(in crate::ftth) fn excess_m(self, pon: &Pon) -> f64 {
        pon.fibre_for(self.loss_db - pon.budget()).max(self.fibre_m - pon.reach_m) / pon.slack()
    }
}

#[derive(Clone)]
pub(in crate::ftth) struct Light {
    /// For each customer that is served.
    pub(in crate::ftth) signals: Vec<Option<Signal>>,
    /// For each cabinet, the attenuator before each of its splitters, in dB; 0 for none.
    pub(in crate::ftth) cabinet_db: Vec<f64>,
    /// For each terminal, that of its direct fibres: those that are split, and those that are not.
    pub(in crate::ftth) terminal_db: Vec<[f64; 2]>,
}

impl Light {
    pub(in crate::ftth) fn new(model: &Model, tree: &Tree, terminals: &[Terminal], cabinets: &[Cabinet]) -> Self {
        let pon = &model.settings.pon;
        let attenuator = |least_db: f64| (pon.least_loss() + pon.reserve_db - least_db - 1e-9).ceil().max(0.0);
        let mut light = Self {
            signals: vec![None; model.customers.len()],
            cabinet_db: vec![0.0; cabinets.len()],
            terminal_db: vec![[0.0; 2]; terminals.len()],
        };
        // For each customer, the most loss of its split ports and of its unsplit ones, before the attenuators.
        let mut worst = vec![[f64::NEG_INFINITY; 2]; model.customers.len()];
        for (index, terminal) in terminals.iter().enumerate() {
            let cabinet = &cabinets[terminal.cabinet];
            let longest = |taps: &[Tap], spare| paths(taps, spare).map(|tap| tap.fibre_m).fold(0.0, f64::max);
            for &number in &terminal.customers {
                let customer = &model.customers[number];
                let Some(drop) = tree.link_to(customer.door) else { continue };
                let along_m = tree.metres_between(terminal.node, drop.from);
                let last_m = along_m + model.way(drop.edge).length;
                let drop_cable_m = last_m * pon.slack();
                let fibre_m = longest(&cabinet.taps, cabinet.spare.as_ref())
                    + longest(&terminal.taps, terminal.spare.as_ref())
                    + drop_cable_m;
                light.signals[number] = Some(Signal { terminal: index, fibre_m, along_m, loss_db: 0.0 });
                let ports = [customer.demand - model.unsplit(customer), model.unsplit(customer)];
                for (kind, is_split) in [true, false].into_iter().enumerate().filter(|&(kind, _)| ports[kind] > 0) {
                    let [least, most] = losses(pon, cabinet, terminal, is_split, drop_cable_m);
                    worst[number][kind] = most;
                    let needed = if is_split && !terminal.is_direct {
                        &mut light.cabinet_db[terminal.cabinet]
                    } else {
                        &mut light.terminal_db[index][kind]
                    };
                    *needed = needed.max(attenuator(least));
                }
            }
        }
        for (signal, [split, unsplit]) in light.signals.iter_mut().zip(worst) {
            let Some(signal) = signal else { continue };
            let (terminal, own) = (&terminals[signal.terminal], light.terminal_db[signal.terminal]);
            let before_splitters = if terminal.is_direct { own[0] } else { light.cabinet_db[terminal.cabinet] };
            signal.loss_db = (split + before_splitters).max(unsplit + own[1]);
        }
        light
    }

    pub(in crate::ftth) fn attenuators(&self, terminals: &[Terminal], cabinets: &[Cabinet]) -> u32 {
        let shared = cabinets.iter().map(|cabinet| cabinet.splitters).zip(&self.cabinet_db);
        let direct = terminals.iter().flat_map(|terminal| [terminal.split_fibres(), terminal.unsplit]);
        let all = shared.chain(direct.zip(self.terminal_db.iter().flatten()));
        all.filter(|&(_, &db)| db > 0.0).map(|(fibres, _)| fibres).sum()
    }
}

/// The least and the most loss of a building's ports. They differ only where its fibres fill several cables.
fn losses(pon: &Pon, cabinet: &Cabinet, terminal: &Terminal, is_split: bool, drop_cable_m: f64) -> [f64; 2] {
    let (in_cabinet, in_terminal) = (is_split && !terminal.is_direct, is_split && terminal.split > 1);
    let splitters = [(in_cabinet, cabinet.split), (in_terminal, terminal.split)];
    let splitters: f64 = splitters.into_iter().filter(|stage| stage.0).map(|stage| pon.splitter_loss(stage.1)).sum();
    let loss = |feeder: &Tap, distribution: &Tap| {
        let has_feeder = feeder.cables > 0;
        let is_cabled = distribution.cables > 0 || (has_feeder && !in_cabinet);
        let at_ends = u32::from(in_cabinet && has_feeder) + u32::from(is_cabled || !in_terminal);
        let fibre_m = feeder.fibre_m + distribution.fibre_m + drop_cable_m;
        splitters + pon.path_loss(fibre_m, feeder.cables + distribution.cables + at_ends)
    };
    let all = paths(&cabinet.taps, cabinet.spare.as_ref())
        .flat_map(|feeder| paths(&terminal.taps, terminal.spare.as_ref()).map(move |tap| loss(feeder, tap)));
    all.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], loss| [least.min(loss), most.max(loss)])
}

/// The ways by which light comes to a terminal or a cabinet.
fn paths<'a>(taps: &'a [Tap], spare: Option<&'a Spare>) -> impl Iterator<Item = &'a Tap> {
    taps.iter().chain(spare.filter(|spare| taps.is_empty() || !spare.live.is_empty()).map(|spare| &spare.path))
}
