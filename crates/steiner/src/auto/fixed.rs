//! `auto` for problems without flow.

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::methods::{Outcome, sph};
use crate::options::Effort;
use crate::reduce::{Decisions, Reduced};
use crate::tree::Tree;

use super::dual::ascend;
use super::incumbent::{Grain, Incumbent};
use super::search::Search;

/// Searches for about `work` steps after the first tree; with none, it stops at that tree and a quick bound.
pub(super) fn solve(instance: &Instance, warm: Option<&Tree>, work: u64, run: &Run) -> Outcome {
    let grain = Grain::of(instance);
    let mut budget = Budget::unlimited(run);
    let mut reduced = Reduced::new(instance, &Decisions::default(), &mut budget);
    if work > 0 {
        reduced.by_alternatives(0.01, &mut Budget::unlimited(&run.part(0.25)));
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
        outside.offer(instance.objective(tree), || tree.clone());
    }
    let (mut best, mut bound) = first_tree(small, grain, run);
    run.report(best.cost.min(outside.cost), Some(bound));
    if work > 0 && bound <= best.cutoff() && !run.should_stop() {
        let mut search = Search::new(small, best, run);
        while search.work < work && !search.is_proven() && bound <= search.best.cutoff() && !run.should_stop() {
            search.round();
            bound = bound.max(search.bound());
            run.report(search.best.cost.min(outside.cost), Some(bound));
        }
        best = search.best;
    }
    if let Some(tree) = &best.tree {
        outside.offer(best.cost, || reduced.lift(tree));
    }
    let lower_bound = if bound > outside.cutoff() { outside.cost } else { bound };
    Outcome { lower_bound: Some(lower_bound), ..outside.tree.unwrap_or_default().into() }
}

/// A greedy tree on one thread, and a bound with its tree on another.
fn first_tree(instance: &Instance, grain: Grain, run: &Run) -> (Incumbent, f64) {
    let is_fast = run.options.effort == Effort::Fast;
    let polish =
        |tree: Tree, passes: usize| improve_for(instance, &instance.costs, tree, passes, &mut Budget::unlimited(run));
    let (greedy, (guided, bound)) = rayon::join(
        || {
            Some(sph::solve(instance))
                .filter(|tree| instance.admits(tree))
                .map(|tree| polish(tree, if is_fast { 2 } else { 3 }))
        },
        || {
            let mut budget = Budget::unlimited(&run.part(0.5));
            let root = instance.start().filter(|&vertex| instance.is_required(vertex) && !instance.is_leaf(vertex));
            let dual = ascend(instance, root, if is_fast { 2.0 } else { 1.25 }, &mut budget);
            let tree = if run.should_stop() { None } else { dual.guided_tree(instance, &mut budget) };
            (tree.map(|tree| polish(tree, if is_fast { 1 } else { 3 })), dual.bound)
        },
    );
    let mut best = Incumbent::to_beat(f64::INFINITY, grain);
    for tree in [greedy, guided].into_iter().flatten() {
        best.offer(instance.objective(&tree), || tree);
    }
    (best, bound)
}
