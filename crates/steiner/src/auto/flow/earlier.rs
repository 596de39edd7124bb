//! Keeping the room for those that an earlier tree served.
//!
//! The search joins everyone and then sheds what does not fit, whoever was served before. Left at that, a run from a tree
//! would serve others than that tree did, and its bound would be of another problem.

use crate::flow::EdgeFlow;
use crate::graph::EdgeId;
use crate::tree::Tree;

use super::super::warm;
use super::network::Network;

/// The tree that was `found`, or the earlier one with what still fits beside it, unless that is worse.
pub(super) fn keep_served(network: Network, earlier: &[EdgeId], found: Tree, inertia: f64) -> Tree {
    let instance = network.instance;
    let all_fit = instance.admits(&found);
    let lacks_no_room = all_fit && !instance.has_prizes();
    if lacks_no_room || !network.flow.edges.iter().any(EdgeFlow::is_hard_limited) {
        return found;
    }
    let kept = network.make_feasible(&rejoined_alone(network, earlier));
    let is_found_better = if all_fit {
        let reluctant = warm::discounted(instance, earlier, inertia);
        !instance.admits(&kept) || reluctant.objective(&found) <= reluctant.objective(&kept)
    } else {
        // That others are cheaper to serve is no reason to cut anyone off.
        network.rank(&found).0 < network.rank(&kept).0
    };
    if is_found_better { found } else { kept }
}

/// The earlier tree, joined up again without anyone that it did not serve.
fn rejoined_alone(network: Network, earlier: &[EdgeId]) -> Tree {
    let instance = network.instance;
    let mut was_held = instance.seed_tree(network.root).vertex_mask(&instance.graph);
    for end in earlier.iter().flat_map(|&edge| instance.graph.ends(edge)) {
        was_held[end as usize] = true;
    }
    let mut alone = instance.clone();
    for (worth, _) in alone.worth.iter_mut().zip(was_held).filter(|(_, was_held)| !was_held) {
        *worth = worth.min(0.0);
    }
    warm::rejoined(&alone, earlier)
}
