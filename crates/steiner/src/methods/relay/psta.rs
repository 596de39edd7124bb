//! PSTA (Algorithm 1 of Sun 2020): the best of many spanning trees on random fluxes.
//!
//! As printed, the algorithm hangs each sensor from a random neighbour, and so keeps far too many relays. This follows
//! the best rounds of the authors' program: a sensor joins the neighbour that Prim's algorithm reached first.

use rand::Rng;
use rayon::prelude::*;

use crate::control::{Random, Run};
use crate::graph::{EdgeId, NONE};
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::methods::reach::{Reach, within_reach};
use crate::prune::prune;
use crate::spanning::respan;
use crate::tree::Tree;

pub(crate) fn solve(instance: &Instance, run: &Run) -> Tree {
    within_reach(instance, |reach| {
        let priced = |tree: Tree| (instance.objective(&tree), tree);
        let cheaper = |a: (f64, Tree), b: (f64, Tree)| if b.0 < a.0 { b } else { a };
        let first = priced(prune(instance, &reach.span(instance, &instance.costs)));
        let rounds = (0..run.options.psta.rounds).into_par_iter().take_any_while(|_| !run.should_stop());
        let trees = rounds.map(|number| (number, priced(round(instance, reach, &mut run.random(number.into())))));
        let best = trees.min_by(|a, b| a.1.0.total_cmp(&b.1.0).then(a.0.cmp(&b.0)));
        best.into_iter().map(|(_, found)| found).fold(first, cheaper).1
    })
}

fn round(instance: &Instance, reach: &Reach, random: &mut Random) -> Tree {
    let graph = &instance.graph;
    let pressures: Vec<f64> = graph.vertices().map(|_| random.random()).collect();
    // Equations 36 to 38: one over the flux.
    let resistance = |edge| {
        let [u, v] = graph.ends(edge);
        let length = instance.cost(edge) + instance.weight(u) + instance.weight(v);
        length / (pressures[u as usize] - pressures[v as usize]).abs().max(f64::EPSILON)
    };
    let costs: Vec<f64> = graph.edges().map(resistance).collect();
    let pruned = prune(instance, &span_early(instance, reach, &costs));
    prune(instance, &respan(instance, &instance.costs, &pruned))
}

/// Prim's tree of the vertices that may relay. Each takes the leaves that are still free when it joins.
fn span_early(instance: &Instance, reach: &Reach, costs: &[f64]) -> Tree {
    let count = instance.graph.vertex_count();
    let (mut joined, mut via): (_, Vec<EdgeId>) = (vec![false; count], vec![NONE; count]);
    let mut heap = MinHeap::default();
    heap.push(0.0, reach.centre);
    while let Some((_, vertex)) = heap.pop() {
        if std::mem::replace(&mut joined[vertex as usize], true) {
            continue;
        }
        for next in instance.graph.neighbours(vertex).iter().filter(|next| !joined[next.vertex as usize]) {
            let (known, cost) = (&mut via[next.vertex as usize], costs[next.edge as usize]);
            if *known == NONE || (!instance.is_leaf(next.vertex) && cost < costs[*known as usize]) {
                *known = next.edge;
                if !instance.is_leaf(next.vertex) {
                    heap.push(cost, next.vertex);
                }
            }
        }
    }
    Tree { edges: via.into_iter().filter(|&edge| edge != NONE).collect(), anchor: Some(reach.centre) }
}
