//! A bound that knows the capacities: Lagrangian relaxation of the multi-commodity flow formulation.
//!
//! Each customer's flow has a price at each vertex, in place of the rule that what comes in goes out. Every vertex then
//! chooses alone the arc that feeds it, and the customers that it pays to carry there within the arc's capacity, which is
//! a knapsack (Crainic, Frangioni and Gendron, 2001). Along a real route the prices cancel, so at any prices no tree costs
//! less than those choices together. The volume algorithm (Barahona and Anbil, 2000) moves the prices.

use super::network::Network;
use crate::budget::Budget;
use crate::graph::{EdgeId, VertexId};

/// The weight of the latest choices in the direction of a step, and in the arcs' shares.
const LATEST: f64 = 0.05;
/// The step shrinks after this many steps without a better bound.
const PATIENCE: u32 = 20;
const LONGEST_STEP: f64 = 2.0;
const SHORTEST_STEP: f64 = 1e-4;

pub(super) struct Arc {
    pub(super) edge: EdgeId,
    pub(super) tail: VertexId,
    pub(super) head: VertexId,
    /// The units that fit beside the head's own; negative if even those do not.
    room: f64,
    /// With the head's weight and the flow of its own demand.
    cost: f64,
}

pub(super) struct Relaxation<'a> {
    network: Network<'a>,
    /// Sorted by head.
    pub(super) arcs: Vec<Arc>,
    /// For each customer: its units, the same at their prices, and 1 if it pays for reuse.
    demands: Vec<[f64; 3]>,
    /// The customer that each vertex is.
    customer_at: Vec<Option<usize>>,
}

/// The trees that use only some arcs and hold some vertices, with the best prices found for them.
#[derive(Clone)]
pub(super) struct Branch {
    pub(super) bound: f64,
    pub(super) is_open: Vec<bool>,
    /// What leaving each vertex out costs.
    pub(super) prizes: Vec<f64>,
    /// How often each arc was chosen lately, from 0 to 1.
    pub(super) shares: Vec<f64>,
    /// By vertex, then by customer. The root's stay 0.
    prices: Vec<f64>,
}

/// What the vertices choose at some prices.
#[derive(Default)]
struct Choices {
    /// What leaves each vertex, less what comes in and goes no further; laid out like the prices.
    imbalance: Vec<f64>,
    arcs: Vec<usize>,
    /// For each arc, what choosing it would add to the bound.
    regrets: Vec<f64>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(network: Network<'a>) -> Self {
        let Network { instance, flow, root } = network;
        let (mut demands, mut customer_at) = (Vec::new(), vec![None; instance.graph.vertex_count()]);
        for vertex in instance.graph.vertices().filter(|&vertex| vertex != root && !network.is_plain(vertex)) {
            let load = flow.demands[vertex as usize];
            customer_at[vertex as usize] = Some(demands.len());
            demands.push([load.total().into(), flow.priced(load), load.customers.into()]);
        }
        let all = flow.demands.iter().fold(crate::flow::Load::default(), |sum, &load| sum + load);
        let mut arcs = Vec::new();
        for head in instance.graph.vertices().filter(|&head| head != root) {
            let [units, priced, customers] = customer_at[head as usize].map_or([0.0; 3], |own| demands[own]);
            for tail in instance.graph.neighbours(head).iter().filter(|tail| !instance.is_leaf(tail.vertex)) {
                let terms = &flow.edges[tail.edge as usize];
                let by_kind =
                    all.units.iter().zip(terms.kind_capacity).map(|(&all, most)| most.unwrap_or(all).min(all));
                let room = f64::from(by_kind.sum::<u32>().min(terms.capacity.unwrap_or(u32::MAX))) - units;
                let own_flow = terms.unit_cost * priced + terms.reuse_cost * (customers - 1.0);
                let cost = instance.cost(tail.edge) + instance.weight(head) + own_flow;
                arcs.push(Arc { edge: tail.edge, tail: tail.vertex, head, room, cost });
            }
        }
        Self { network, arcs, demands, customer_at }
    }

    /// The work of one step of the prices.
    pub(super) fn step_work(network: Network) -> usize {
        let graph = &network.instance.graph;
        let customers = graph.vertices().filter(|&vertex| !network.is_plain(vertex)).count();
        (graph.edge_count() + graph.vertex_count()) * (customers + 8) / 2
    }

    /// All trees, at the prices that make each customer's cheapest route free.
    pub(super) fn whole(&self, distances: &[f64]) -> Branch {
        let instance = self.network.instance;
        let distances = distances.iter().map(|&distance| if distance.is_finite() { distance } else { 0.0 });
        Branch {
            bound: f64::NEG_INFINITY,
            is_open: vec![true; self.arcs.len()],
            prizes: instance.graph.vertices().map(|vertex| instance.prize(vertex)).collect(),
            shares: vec![0.0; self.arcs.len()],
            prices: distances
                .flat_map(|distance| self.demands.iter().map(move |demand| demand[1] * distance))
                .collect(),
        }
    }

    /// Raises the branch's bound towards the cost of a known tree, and closes the arcs that no cheaper tree has.
    pub(super) fn raise(&self, branch: &mut Branch, known: f64, steps: u32, budget: &mut Budget) {
        let (mut choices, mut trial) = (Choices::default(), branch.prices.clone());
        let mut best = self.choose(branch, &trial, &mut choices);
        let (mut direction, mut regrets) = (choices.imbalance.clone(), choices.regrets.clone());
        let (mut step, mut idle, work) = (0.1, 0, Self::step_work(self.network));
        for _ in 0..steps {
            let length: f64 = direction.iter().map(|part| part * part).sum();
            if best >= known || length < 1e-12 || step < SHORTEST_STEP || budget.is_spent() {
                break;
            }
            // Aiming a little above the known cost lets the bound reach it.
            let scale = step * (known - best + 2e-3 * known.abs()) / length;
            for ((trial, price), part) in trial.iter_mut().zip(&branch.prices).zip(&direction) {
                *trial = price + scale * part;
            }
            let bound = self.choose(branch, &trial, &mut choices);
            budget.spend(work);
            let mut agreement = 0.0;
            for (part, latest) in direction.iter_mut().zip(&choices.imbalance) {
                agreement += *part * latest;
                *part += LATEST * (latest - *part);
            }
            branch.shares.iter_mut().for_each(|share| *share *= 1.0 - LATEST);
            choices.arcs.iter().for_each(|&arc| branch.shares[arc] += LATEST);
            if bound > best {
                (best, idle) = (bound, 0);
                std::mem::swap(&mut branch.prices, &mut trial);
                regrets.clone_from(&choices.regrets);
                step = if agreement > 0.0 { (1.1 * step).min(LONGEST_STEP) } else { step };
            } else {
                idle += 1;
                step *= if idle % PATIENCE == 0 { 0.66 } else { 1.0 };
            }
        }
        branch.bound = branch.bound.max(best);
        branch.is_open.iter_mut().zip(regrets).for_each(|(is_open, regret)| *is_open &= best + regret < known);
    }

    /// The bound at these prices.
    fn choose(&self, branch: &Branch, prices: &[f64], choices: &mut Choices) -> f64 {
        let (count, Network { instance, root, .. }) = (self.demands.len(), self.network);
        choices.imbalance.clear();
        choices.imbalance.resize(prices.len(), 0.0);
        choices.arcs.clear();
        choices.regrets.resize(self.arcs.len(), 0.0);
        let (mut bound, mut first, mut carried, mut best_carried) = (instance.offset, 0, Vec::new(), Vec::new());
        for head in instance.graph.vertices().filter(|&head| head != root) {
            let entering = first..first + self.arcs[first..].iter().take_while(|arc| arc.head == head).count();
            let (mut least, mut chosen) = (branch.prizes[head as usize], None);
            for id in entering.clone() {
                let cost =
                    if branch.is_open[id] { self.fill(&self.arcs[id], prices, &mut carried) } else { f64::INFINITY };
                choices.regrets[id] = cost;
                if cost < least {
                    (least, chosen) = (cost, Some(id));
                    std::mem::swap(&mut carried, &mut best_carried);
                }
            }
            (bound, first) = (bound + least, entering.end);
            choices.regrets[entering].iter_mut().for_each(|regret| *regret -= least);
            let Some(id) = chosen else { continue };
            let (from, to) = (self.arcs[id].tail as usize * count, head as usize * count);
            for &(customer, part) in &best_carried {
                choices.imbalance[from + customer] += part;
                choices.imbalance[to + customer] -= part;
            }
            if let Some(own) = self.customer_at[head as usize] {
                choices.imbalance[from + own] += 1.0;
            }
            choices.arcs.push(id);
        }
        choices.imbalance[root as usize * count..][..count].fill(0.0);
        bound
    }

    /// The least that an arc costs at these prices. `carried` gets the other customers on it, each with its part.
    fn fill(&self, arc: &Arc, prices: &[f64], carried: &mut Vec<(usize, f64)>) -> f64 {
        let (count, terms) = (self.demands.len(), &self.network.flow.edges[arc.edge as usize]);
        let [from, to] = [arc.tail, arc.head].map(|vertex| &prices[vertex as usize * count..][..count]);
        let ends = [arc.tail, arc.head].map(|vertex| self.customer_at[vertex as usize]);
        let base = arc.cost + ends[1].map_or(0.0, |own| from[own]);
        let (mut units, mut gain) = (0.0, 0.0);
        carried.clear();
        let others = if self.network.instance.is_leaf(arc.head) { &[][..] } else { &self.demands };
        for (customer, ((demand, from), to)) in others.iter().zip(from).zip(to).enumerate() {
            let own_gain = to - from - terms.unit_cost * demand[1] - terms.reuse_cost * demand[2];
            if own_gain > 0.0 && !ends.contains(&Some(customer)) {
                (units, gain) = (units + demand[0], gain + own_gain);
                carried.push((customer, own_gain));
            }
        }
        let overflowing = terms.overflow_cost.map_or(f64::INFINITY, |cost| cost - gain);
        let (mut excess, mut dropped) = (units - arc.room, 0);
        if excess > 0.0 {
            // The least gain for each unit leaves first, and the last to leave may leave in part.
            let rate = |&(customer, gain): &(usize, f64)| gain / self.demands[customer][0];
            carried.sort_unstable_by(|a, b| rate(a).total_cmp(&rate(b)));
        }
        let mut last_part = 1.0;
        while let Some(&(customer, own_gain)) = carried.get(dropped).filter(|_| excess > 0.0) {
            let part = (excess / self.demands[customer][0]).min(1.0);
            (gain, excess) = (gain - part * own_gain, excess - self.demands[customer][0]);
            (dropped, last_part) = (dropped + 1, 1.0 - part);
        }
        let fitting = if arc.room < 0.0 { f64::INFINITY } else { -gain };
        for entry in &mut *carried {
            entry.1 = 1.0;
        }
        if dropped > 0 && fitting <= overflowing {
            carried[dropped - 1].1 = last_part;
            carried.drain(..dropped - 1);
        }
        base + fitting.min(overflowing)
    }
}
