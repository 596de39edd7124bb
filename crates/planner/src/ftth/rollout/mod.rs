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

use super::network::{Billing, Scope};
use crate::business::Outlay;
use crate::design::{Bill, Stage};

pub(super) struct Rollout {
    /// For each cabinet in which the work connects homes.
    pub(super) accounts: Vec<Account>,
    /// What serves several cabinets.
    pub(super) shared: Bill,
    /// Of what is not built yet.
    pub(super) phasing: Option<Phasing>,
}

pub(super) struct Account {
    pub(super) cabinet: usize,
    /// What serves its area alone.
    pub(super) own: Bill,
    /// With a part of each shared item that its light passes, and of the lump grant, by its homes.
    pub(super) outlay: Outlay,
}

impl Rollout {
    /// With `keeps_phases`, each building stays in the phase that its drop states.
    pub(super) fn new(billing: Billing, keeps_phases: bool) -> Self {
        let phases = &billing.catalogue.settings.phases;
        let is_phased = phases.count.is_some() || phases.budget.is_some();
        let ((accounts, shared), phasing) = rayon::join(
            || if billing.network.is_pon { accounts(billing) } else { Default::default() },
            || is_phased.then(|| Phasing::new(Billing { scope: Scope::New, ..billing }, keeps_phases)),
        );
        Self { accounts, shared, phasing }
    }
}

fn accounts(billing: Billing) -> (Vec<Account>, Bill) {
    let areas = Areas::new(billing);
    let uses = Sharing::new(billing, &areas, Claim::Uses);
    let (mut bills, all) = (billing.split(uses.sets.len(), |part| uses.of(part)), areas.homes.iter().sum::<u64>());
    let granted = |&homes: &u64| {
        let grant = billing.catalogue.settings.business.grant * homes as f64 / all as f64;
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
    let alone = 1..outlays.len() + 1;
    let shared = billing.split(2, |part| usize::from(alone.contains(&uses.of(part)))).swap_remove(0);
    let accounts = bills.drain(alone).zip(outlays).zip(areas.keys);
    (accounts.map(|((own, outlay), cabinet)| Account { cabinet, own, outlay }).collect(), shared)
}
