//! `auto` for problems without flow.

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::methods::Outcome;
use crate::reduce::{Decisions, Reduced};
use crate::tree::Tree;

use super::first::{First, greedy};
use super::incumbent::{Grain, Incumbent};
use super::portfolio::Portfolio;
use super::relaxation::Relaxation;
use super::relay;

/// Among relays the tests by alternatives remove next to nothing, so they are run only up to this many edges.
const FEW_LINKS: usize = 20_000;

/// Searches for about `work` steps after the first tree; with none, it stops at that tree and a quick bound.
pub(super) fn solve(instance: &Instance, warm: Option<&Tree>, work: u64, run: &Run) -> Outcome {
    let grain = Grain::of(instance);
    let mut budget = Budget::unlimited(run);
    let mut reduced = Reduced::new(instance, &Decisions::default(), &mut budget);
    let is_relays = relay::suits(instance);
    if work > 0 && !(is_relays && instance.graph.edge_count() > FEW_LINKS) {
        // On a large graph, a round that removes little takes longer than it saves.
        let worthwhile = (instance.graph.edge_count() as f64 / 1e6).clamp(0.01, 0.1);
        reduced.by_alternatives(worthwhile, &mut Budget::unlimited(&run.part(0.25)));
    }
    let small = &*reduced.instance;

    // Trees that the reduced instance cannot express.
    let mut outside = Incumbent::to_beat(f64::INFINITY, grain);
    if instance.required().next().is_none() {
        outside.offer(instance.fixed_cost(&instance.costs, &Tree::default()), Tree::default);
    }
    if let Some((cost, tree)) = reduced.set_aside.clone() {
        outside.offer(cost, || tree);
    }
    if let Some(tree) = warm.filter(|tree| instance.admits(tree)) {
        let tree = improve_for(instance, &instance.costs, tree.clone(), 3, &mut Budget::unlimited(&run.part(0.25)));
        outside.offer(instance.objective(&tree), || tree);
    }
    let First { mut best, mut bound, proof_debt } =
        if is_relays { First::of_relays(small, grain, run) } else { First::new(small, grain, run) };
    run.report(best.cost.min(outside.cost), Some(bound));
    if work > 0 && bound <= best.cutoff() && !run.should_stop() {
        let mut search = Portfolio::new(small, First { best, bound, proof_debt }, run);
        while search.work < work && !search.is_proven() && bound <= search.best.cutoff() && !run.should_stop() {
            search.round(work);
            bound = bound.max(search.bound());
            run.report(search.best.cost.min(outside.cost), Some(bound));
            run.show(instance, search.best.cost, || search.best.tree.as_ref().map(|tree| reduced.lift(tree)));
        }
        best = search.best;
    }
    if let Some(tree) = &best.tree {
        outside.offer(best.cost, || reduced.lift(tree));
    }
    let lower_bound = if bound > outside.cutoff() { outside.cost } else { bound };
    Outcome { lower_bound: Some(lower_bound), ..outside.tree.unwrap_or_default().into() }
}

/// The bound for relays alone, with the greedy tree that guides it.
pub(super) fn bound(instance: &Instance, run: &Run) -> Outcome {
    let mut budget = Budget::unlimited(run);
    let Some(tree) = greedy(instance, 1, run) else { return solve(instance, None, 0, run) };
    let relaxation = relay::suits(instance).then(|| Relaxation::new(instance, &tree, run, &mut budget)).flatten();
    let lower_bound = relaxation.map(|mut relaxation| relaxation.advance(0.0, &mut budget).0);
    Outcome { lower_bound: lower_bound.filter(|bound| bound.is_finite()), ..tree.into() }
}
