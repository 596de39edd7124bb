//! The bill shared out among the areas, and the phases in which they are built.

mod areas;
mod home_costs;
mod order;
mod phases;
mod sharing;

use areas::Areas;
pub(super) use home_costs::home_costs;
pub(super) use phases::Phasing;
use sharing::{Claim, Sharing};

use super::bill::split;
use super::model::Model;
use super::network::Network;
use crate::business::Outlay;
use crate::design::{Bill, Stage};

#[derive(Default)]
pub(super) struct Rollout {
    /// For each cabinet.
    pub(super) accounts: Vec<Account>,
    /// What serves several cabinets.
    pub(super) shared: Bill,
    pub(super) phasing: Option<Phasing>,
}

pub(super) struct Account {
    /// What serves its area alone.
    pub(super) own: Bill,
    /// With a part of each shared item that its light passes, and of the lump grant, by its homes.
    pub(super) outlay: Outlay,
}

impl Rollout {
    pub(super) fn new(model: &Model, network: &Network) -> Self {
        let phases = &model.settings.phases;
        let is_phased = phases.count.is_some() || phases.budget.is_some();
        if !is_phased && network.plant.is_none() {
            return Self::default();
        }
        let areas = Areas::new(model, network);
        let ((accounts, shared), phasing) = rayon::join(
            || network.plant.as_ref().map(|_| accounts(model, network, &areas)).unwrap_or_default(),
            || is_phased.then(|| Phasing::new(model, network, &areas)),
        );
        Self { accounts, shared, phasing }
    }
}

fn accounts(model: &Model, network: &Network, areas: &Areas) -> (Vec<Account>, Bill) {
    let uses = Sharing::new(model, network, areas, Claim::Uses);
    let (mut bills, all) =
        (split(model, network, uses.sets.len(), |part| uses.of(part)), areas.homes.iter().sum::<u64>());
    let granted = |&homes: &u64| {
        let grant = model.settings.business.grant * homes as f64 / all as f64;
        Outlay { homes: homes as f64, grant, ..Outlay::default() }
    };
    let mut outlays: Vec<Outlay> = areas.homes.iter().map(granted).collect();
    for (set, bill) in uses.sets.iter().zip(&bills) {
        let homes: f64 = set.iter().map(|&area| outlays[area as usize].homes).sum();
        let [passing, connecting] = [Stage::Passing, Stage::Connecting].map(|stage| bill.total_of(stage) / homes);
        for &area in set {
            let outlay = &mut outlays[area as usize];
            outlay.passing += passing * outlay.homes;
            outlay.connecting += connecting * outlay.homes;
        }
    }
    let own = bills.drain(1..=outlays.len());
    let accounts = own.zip(outlays).map(|(own, outlay)| Account { own, outlay }).collect();
    let shared = split(model, network, 2, |part| usize::from(uses.sets[uses.of(part)].len() == 1)).swap_remove(0);
    (accounts, shared)
}
