//! The first tree and the first bound, found side by side.

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::methods::sph;
use crate::options::Effort;
use crate::tree::Tree;

use super::dual::ascend;
use super::incumbent::{Grain, Incumbent};
use super::relay;
use super::scale::work_allowed;

pub(super) struct First {
    pub(super) best: Incumbent,
    pub(super) bound: f64,
    /// The work to charge to proving before it starts, where ascents have shown themselves slow.
    pub(super) proof_debt: u64,
}

impl First {
    /// A greedy tree on one thread, and a bound with its tree on another.
    pub(super) fn new(instance: &Instance, grain: Grain, run: &Run) -> Self {
        let is_fast = run.options.effort == Effort::Fast;
        let (greedy, (guided, bound)) = rayon::join(
            || greedy(instance, if is_fast { 2 } else { 3 }, run),
            || {
                let mut budget = Budget::unlimited(&run.part(0.5));
                let dual = ascend(instance, instance.required_root(), if is_fast { 2.0 } else { 1.25 }, &mut budget);
                let tree = if run.should_stop() { None } else { dual.guided_tree(instance, &mut budget) };
                (tree.map(|tree| polish(instance, tree, if is_fast { 1 } else { 3 }, run)), dual.bound)
            },
        );
        Self { best: cheapest(instance, grain, [greedy, guided]), bound, proof_debt: 0 }
    }

    /// Among crowded relays an ascent can take longer than the whole search, so it is cut short: early where weights
    /// decide, since it gives little there.
    pub(super) fn of_relays(instance: &Instance, grain: Grain, run: &Run) -> Self {
        let work = work_allowed(instance, Effort::Normal) / if run.options.effort == Effort::Fast { 12 } else { 6 };
        let greedy = greedy(instance, 1, run);
        let is_weighty = greedy.as_ref().is_some_and(|tree| relay::is_weighty(instance, tree));
        let mut budget = Budget::new(&run.part(0.5), if is_weighty { work } else { 6 * work });
        let from_greed = || {
            let brief = 10 * instance.graph.edge_count() as u64;
            let thinned = greedy.as_ref().map(|tree| relay::search(instance, tree, brief, &mut run.random(3), run).0);
            let bound = thinned.as_ref().and_then(|tree| relay::bound(instance, tree, work, &run.part(0.5)));
            (thinned, bound)
        };
        let from_dual = || {
            let dual = ascend(instance, instance.required_root(), 1.5, &mut budget);
            let guided = if budget.is_spent() { None } else { dual.guided_tree(instance, &mut Budget::unlimited(run)) };
            (guided.map(|tree| polish(instance, tree, 1, run)), dual.bound)
        };
        let ((thinned, crowded), (guided, bound)) = rayon::join(from_greed, from_dual);
        let proof_debt = budget.spent() * if budget.is_spent() { 100 } else { 4 };
        let bound = crowded.map_or(bound, |crowded| crowded.max(bound));
        Self { best: cheapest(instance, grain, [greedy, thinned, guided]), bound, proof_debt }
    }
}

pub(super) fn greedy(instance: &Instance, passes: usize, run: &Run) -> Option<Tree> {
    Some(sph::solve(instance)).filter(|tree| instance.admits(tree)).map(|tree| polish(instance, tree, passes, run))
}

fn polish(instance: &Instance, tree: Tree, passes: usize, run: &Run) -> Tree {
    improve_for(instance, &instance.costs, tree, passes, &mut Budget::unlimited(run))
}

fn cheapest<const N: usize>(instance: &Instance, grain: Grain, trees: [Option<Tree>; N]) -> Incumbent {
    let mut best = Incumbent::to_beat(f64::INFINITY, grain);
    for tree in trees.into_iter().flatten() {
        best.offer(instance.objective(&tree), || tree);
    }
    best
}
