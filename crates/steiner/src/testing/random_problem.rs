//! Seeded problems full of ties, zero costs, loops and parallel edges.

use rand::{Rng, SeedableRng};

use crate::control::Random;
use crate::{EdgeFlow, Problem};

#[derive(Clone, Copy, Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "independent switches")]
pub(crate) struct Features {
    pub(crate) prizes: bool,
    pub(crate) weights: bool,
    pub(crate) leaves: bool,
    pub(crate) roots: u32,
    pub(crate) flow: bool,
    pub(crate) capacities: bool,
}

impl Features {
    /// Goes through every mix without flow as the seed rises.
    pub(crate) fn fixed_costs(seed: u64) -> Self {
        let bit = |place: u32| seed >> place & 1 == 1;
        let roots = [0, 0, 1, 2][(seed >> 3 & 3) as usize];
        Self { prizes: bit(0), weights: bit(1), leaves: bit(2), roots, ..Self::default() }
    }

    /// Goes through every mix with flow as the seed rises.
    pub(crate) fn with_flow(seed: u64) -> Self {
        let plain = Self::fixed_costs(seed);
        Self { roots: plain.roots.max(1), flow: true, capacities: seed >> 5 & 1 == 1, ..plain }
    }
}

/// A connected graph of 3 to `most_vertices` vertices, though its leaves may cut it.
pub(crate) fn random_problem(seed: u64, most_vertices: u32, features: Features) -> Problem {
    let mut random = Random::seed_from_u64(seed);
    let count = random.random_range(3.max(most_vertices / 2)..=most_vertices);
    let (least, most, unit) = [(0, 3, 1.0), (1, 20, 1.0), (10, 14, 1.0), (0, 1000, 0.013)][random.random_range(0..4)];
    let price = |random: &mut Random| f64::from(random.random_range(least..=most)) * unit;
    let mut problem = Problem::new(count as usize);
    for vertex in 1..count {
        problem.add_edge(random.random_range(0..vertex), vertex, price(&mut random));
    }
    for _ in 0..random.random_range(0..=if features.flow { count } else { 2 * count }) {
        problem.add_edge(random.random_range(0..count), random.random_range(0..count), price(&mut random));
    }
    let required_share = if features.prizes { [0.0, 0.0, 0.2][random.random_range(0..3)] } else { 0.4 };
    for vertex in 0..count {
        if vertex < features.roots {
            let capacity = (features.capacities && random.random_bool(0.3)).then(|| random.random_range(0..10));
            problem.add_root(vertex, capacity);
            continue;
        }
        let required = random.random_bool(required_share);
        let prized = features.prizes && random.random_bool(0.5);
        if required {
            problem.require(vertex);
        }
        if prized {
            problem.set_prize(vertex, price(&mut random) * f64::from(random.random_range(1..=4)));
        }
        if features.weights && random.random_bool(0.6) {
            let sign = if features.prizes && random.random_bool(0.2) { -1.0 } else { 1.0 };
            problem.set_weight(vertex, sign * price(&mut random));
        }
        if features.leaves && random.random_bool(0.25) {
            problem.set_leaf(vertex);
        }
        if features.flow && (required || prized) {
            problem.set_demand(vertex, random.random_range(0..=3));
            problem.set_demand_kind(vertex, random.random_range(0..2));
            problem.add_demand(vertex, 1, u32::from(seed % 5 == 4));
        }
    }
    if features.flow {
        problem.set_kind_price(1, 1.5);
        for edge in 0..problem.edge_count() as u32 {
            let mut flow = EdgeFlow::new(price(&mut random) / 4.0);
            flow.reuse_cost = if random.random_bool(0.1) { price(&mut random) / 8.0 } else { 0.0 };
            if features.capacities {
                flow.capacity = random.random_bool(0.5).then(|| random.random_range(0..8));
                flow.kind_capacity[1] = random.random_bool(0.15).then(|| random.random_range(0..4));
                flow.overflow_cost = random.random_bool(0.3).then(|| price(&mut random));
            }
            problem.set_flow(edge, flow);
        }
    }
    problem
}

/// As [`random_problem`], on a graph without cycles.
pub(crate) fn random_tree(seed: u64, most_vertices: u32, features: Features) -> Problem {
    let mut problem = random_problem(seed, most_vertices, features);
    let edges = problem.vertex_count() - 1;
    problem.ends.truncate(edges);
    problem.costs.truncate(edges);
    problem
}
