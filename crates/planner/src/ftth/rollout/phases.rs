//! Phases of whole areas. A part is built, at its full size, in the first phase that needs it.

use super::Areas;
use super::order::Works;
use super::sharing::{Claim, Sharing};
use crate::design::Bill;
use crate::ftth::bill::{Part, split};
use crate::ftth::model::Model;
use crate::ftth::network::Network;

pub(in crate::ftth) struct Phasing {
    needs: Sharing,
    /// For each of its sets, from 1.
    phases: Vec<u32>,
    /// For each phase.
    pub(in crate::ftth) bills: Vec<Bill>,
    pub(in crate::ftth) homes: Vec<u64>,
}

impl Phasing {
    pub(super) fn new(model: &Model, network: &Network, areas: &Areas) -> Self {
        let needs = Sharing::new(model, network, areas, Claim::Needs);
        let costs: Vec<f64> =
            split(model, network, needs.sets.len(), |part| needs.of(part)).iter().map(Bill::total).collect();
        let works = Works::new(areas.homes.len(), costs.into_iter().zip(needs.sets.iter().map(Vec::as_slice)));
        let mut worths = vec![0.0; areas.homes.len()];
        for (index, customer, _) in network.tree.served(model) {
            let worth = model.premise(customer).revenue.unwrap_or(customer.demand.into());
            worths[areas.of_customer[index] as usize] += worth;
        }
        let order = works.clone().best_order(&worths);
        let of_area = match model.settings.phases.budget {
            Some(budget) => by_budget(works, order, budget),
            None => by_count(works, &order, model.settings.phases.count.unwrap_or(1)),
        };
        let mut homes = vec![0; of_area.iter().copied().max().unwrap_or(0) as usize];
        of_area.iter().zip(&areas.homes).for_each(|(&phase, more)| homes[phase as usize - 1] += more);
        let first = |set: &Vec<u32>| set.iter().map(|&area| of_area[area as usize]).min().unwrap_or(1);
        let phases: Vec<u32> = needs.sets.iter().map(first).collect();
        let bills = split(model, network, homes.len(), |part| phases[needs.of(part)] as usize - 1);
        Self { needs, phases, bills, homes }
    }

    pub(in crate::ftth) fn of(&self, part: Part) -> u32 {
        self.phases[self.needs.of(part)]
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
