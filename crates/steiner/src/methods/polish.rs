//! P3 (Algorithm 3 of Sun 2019): grow, span and prune while that helps.

use crate::bottleneck::bottlenecks;
use crate::control::Run;
use crate::instance::Instance;
use crate::methods::tga;
use crate::normalise::feed_roots;
use crate::prune::prune;
use crate::solve::TOLERANCE;
use crate::spanning::respan;
use crate::tree::{RootedTree, Tree};

/// A tree that costs no more, flow included, and keeps the same hard limits. It has one turn even if time is up.
pub(crate) fn polish(instance: &Instance, tree: &Tree, run: &Run) -> Tree {
    let mut best = feed_roots(instance, tree);
    let mut cost = instance.objective(&best);
    loop {
        let better = |candidate: &Tree| {
            let pruned = prune(instance, &feed_roots(instance, candidate));
            let price = instance.objective(&pruned);
            (price < cost - TOLERANCE * cost.abs() && fits(instance, &pruned)).then_some((pruned, price))
        };
        let grown = tga::grow(instance, best.clone(), run.options.tga.path_length, run);
        // Spanning and growing know nothing of flow, so with flow either may do harm.
        let without_spanning = || instance.flow.as_ref().and_then(|_| better(&grown).or_else(|| better(&best)));
        let Some(found) = better(&respan(instance, &instance.costs, &grown)).or_else(without_spanning) else { break };
        (best, cost) = found;
        run.report(cost, None);
        if run.should_stop() {
            break;
        }
    }
    best
}

fn fits(instance: &Instance, tree: &Tree) -> bool {
    let (Some(flow), Some(root)) = (&instance.flow, instance.root) else { return true };
    let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
    let loads = rooted.loads(flow);
    let missing = instance.required().filter(|&vertex| !rooted.holds(vertex)).count();
    // A required vertex may be left out only while something on its way is full.
    rooted.below_root().all(|vertex| flow.hard_excess(rooted.edge(vertex), loads[vertex as usize]) == 0)
        && (missing == 0 || bottlenecks(instance, tree).len() == missing)
}
