//! FGW' and FGW'' (Sun 2019, section VI): moat growing, then optimal pruning.

mod cluster;
mod growth;
mod halves;

use rand::Rng;
use rayon::prelude::*;

use crate::control::Run;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::methods::effort::work_allowed;
use crate::methods::mstg::prune_forest;
use crate::methods::{Outcome, sph};
use crate::prune::prune;
use crate::tree::Tree;
use growth::{Grown, grow};
use halves::Halves;

/// The edges and vertices that `fgw-rooted` goes through at normal effort.
const ROOTED_WORK: f64 = 4e7;

/// FGW' with the chosen ratio and any random ones. Leaves are not respected.
pub(crate) fn tree(instance: &Instance, run: &Run) -> Outcome {
    let settings = &run.options.fgw;
    best_of(instance, settings.random_ratios as usize + 1, run, |attempt| {
        // The lower end pays a uniform share of the cost.
        let ratio =
            if attempt == 0 { settings.ratio } else { 1.0 / run.random(attempt as u64).random_range(0.01..1.0) };
        let grown = grow(instance, &Halves::new(instance, ratio), None, run);
        let bound = bound(instance, &grown);
        let pruned = prune_forest(instance, grown.forest);
        (if grown.cut_short { complete(instance, &pruned) } else { pruned }, bound)
    })
}

/// FGW'': the best tree over many roots.
pub(crate) fn rooted(instance: &Instance, run: &Run) -> Outcome {
    let (graph, settings) = (&instance.graph, &run.options.fgw);
    if graph.vertex_count() == 0 {
        return tree(instance, run);
    }
    let mut roots: Vec<VertexId> = graph.vertices().collect();
    let rank = |vertex: VertexId| (instance.root == Some(vertex), instance.prize(vertex).abs().to_bits());
    roots.sort_by_key(|&vertex| std::cmp::Reverse(rank(vertex)));
    let affordable = work_allowed(run, ROOTED_WORK) / (graph.vertex_count() + graph.edge_count()) as f64;
    roots.truncate(settings.roots.map_or(affordable as usize, |count| count as usize).max(1));

    let (halves, required) = (Halves::new(instance, settings.ratio), instance.required().next());
    best_of(instance, roots.len(), run, |attempt| {
        let grown = grow(instance, &halves, Some(roots[attempt]), run);
        let bound = bound(instance, &grown);
        let pruned = prune(instance, &Tree { edges: grown.forest, anchor: required.or(Some(roots[attempt])) });
        (if grown.cut_short { complete(instance, &pruned) } else { pruned }, bound)
    })
}

/// The cheapest tree and the highest bound. The first attempt is always made.
fn best_of(instance: &Instance, attempts: usize, run: &Run, attempt: impl Fn(usize) -> (Tree, f64) + Sync) -> Outcome {
    let made = (0..attempts).into_par_iter().filter(|&number| number == 0 || !run.should_stop()).map(|number| {
        let (tree, bound) = attempt(number);
        (instance.objective(&tree), tree, bound)
    });
    let best = made.reduce_with(|a, b| if b.0 < a.0 { (b.0, b.1, a.2.max(b.2)) } else { (a.0, a.1, a.2.max(b.2)) });
    best.map_or_else(|| Tree::default().into(), |(_, tree, bound)| Outcome::bounded(tree, bound))
}

/// A tree through vertex r pays for every dual whose set lacks r, by an edge that leaves the set or by its prizes.
/// Any required vertex may be taken for r; with none, the worst vertex must be.
fn bound(instance: &Instance, grown: &Grown) -> f64 {
    let required = instance.required().map(|vertex| grown.moats[vertex as usize]).reduce(f64::min);
    let unpaid = required.unwrap_or_else(|| grown.moats.iter().copied().fold(0.0, f64::max));
    instance.offset + (grown.total - unpaid).max(0.0)
}

/// Joins what an interrupted growth left apart by shortest paths.
fn complete(instance: &Instance, piece: &Tree) -> Tree {
    if instance.required().next().is_none() {
        return piece.clone();
    }
    prune(instance, &sph::extend(instance, &instance.costs, piece.clone()))
}
