//! Phases of whole areas. A part is built, at its full size, in the first phase that needs it.

use spanwright_network::fibre::{Network, Part};

use super::Areas;
use super::order::Works;
use super::sharing::{Claim, Sharing};
use crate::design::Bill;
use crate::ftth::network::Billing;

pub(in crate::ftth) struct Phasing {
    needs: Sharing,
    /// For each of its sets, from 1.
    phases: Vec<u32>,
    /// For each phase.
    pub(in crate::ftth) bills: Vec<Bill>,
    pub(in crate::ftth) homes: Vec<u64>,
}

impl Phasing {
    pub(super) fn new(billing: Billing, keeps_phases: bool) -> Self {
        let stated = keeps_phases.then(|| Areas::of_stated_phases(billing)).flatten();
        let is_stated = stated.is_some();
        let areas = stated.unwrap_or_else(|| Areas::new(billing));
        let needs = Sharing::new(billing, &areas, Claim::Needs);
        let of_area =
            if is_stated { (1..=areas.homes.len() as u32).collect() } else { schedule(billing, &areas, &needs) };
        let mut homes = vec![0; of_area.iter().copied().max().unwrap_or(0) as usize];
        of_area.iter().zip(&areas.homes).for_each(|(&phase, more)| homes[phase as usize - 1] += more);
        let first = |set: &Vec<u32>| set.iter().map(|&area| of_area[area as usize]).min().unwrap_or(1);
        let phases: Vec<u32> = needs.sets.iter().map(first).collect();
        let mut bills = billing.split(homes.len().max(1), |part| phases[needs.of(part)] as usize - 1);
        bills.truncate(homes.len());
        Self { needs, phases, bills, homes }
    }

    pub(in crate::ftth) fn of(&self, part: Part) -> u32 {
        self.phases[self.needs.of(part)]
    }

    /// For each cabinet, by its index among the equipment, the phase of its new homes; 0 if it has none.
    pub(in crate::ftth) fn of_areas(&self, network: &Network) -> Vec<u32> {
        let mut phases = vec![0; network.equipment.len()];
        for (index, drop) in network.drops.iter().enumerate().filter(|(_, drop)| drop.demand > drop.built_demand) {
            drop.cabinet.into_iter().for_each(|cabinet| phases[cabinet] = self.of(Part::Drop(index)));
        }
        phases
    }

    /// The first phase that needs a node.
    pub(in crate::ftth) fn at(&self, node: usize) -> u32 {
        self.phases[self.needs.at(node)]
    }
}

/// The phase of each area.
fn schedule(billing: Billing, areas: &Areas, needs: &Sharing) -> Vec<u32> {
    let costs = billing.split(needs.sets.len(), |part| needs.of(part));
    let works = Works::new(areas.homes.len(), costs.iter().map(Bill::total).zip(needs.sets.iter().map(Vec::as_slice)));
    let mut worths = vec![0.0; areas.homes.len()];
    for (drop, area) in billing.network.drops.iter().zip(&areas.of_drop) {
        let worth = drop.revenue.unwrap_or(billing.scope.demand(drop).into());
        if let Some(area) = *area {
            worths[area as usize] += worth;
        }
    }
    let (order, phases) = (works.clone().best_order(&worths), &billing.catalogue.settings.phases);
    match phases.budget {
        Some(budget) => by_budget(works, order, budget),
        None => by_count(works, &order, phases.count.unwrap_or(1)),
    }
}

/// Each phase ends where it is nearest to an equal share of what is left to build.
fn by_count(mut works: Works, order: &[usize], count: u32) -> Vec<u32> {
    let added = |&area: &usize| {
        let cost = works.cost_of(area);
        works.build(area);
        cost
    };
    let costs: Vec<f64> = order.iter().map(added).collect();
    let (mut phases, mut phase, mut left, mut spent) = (vec![0; order.len()], 1, costs.iter().sum::<f64>(), 0.0);
    for (position, (&area, cost)) in order.iter().zip(costs).enumerate() {
        let later = count - phase;
        let is_full = spent + cost / 2.0 > left / f64::from(later + 1) || order.len() - position <= later as usize;
        if position > 0 && later > 0 && is_full {
            (phase, left, spent) = (phase + 1, left - spent, 0.0);
        }
        (phases[area], spent) = (phase, spent + cost);
    }
    phases
}

/// Each phase starts with the best area that it can pay for, or else with the cheapest.
fn by_budget(mut works: Works, mut waiting: Vec<usize>, budget: f64) -> Vec<u32> {
    let (mut phases, mut phase, mut left) = (vec![0; waiting.len()], 0, f64::NEG_INFINITY);
    while let Some(&best) = waiting.first() {
        let mut next = 0;
        if works.cost_of(best) > left {
            let price = |&position: &usize| works.cost_of(waiting[position]).max(budget);
            next = (0..waiting.len()).min_by(|a, b| price(a).total_cmp(&price(b))).unwrap_or(0);
            // An area that is out of turn may still fit into this phase.
            if next == 0 || works.cost_of(waiting[next]) > left {
                (phase, left) = (phase + 1, budget);
            }
        }
        let area = waiting.remove(next);
        (phases[area], left) = (phase, left - works.cost_of(area));
        works.build(area);
    }
    phases
}
