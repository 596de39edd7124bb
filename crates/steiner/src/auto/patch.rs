//! A local change to a tree, found apart from others and merged with them afterwards.

use crate::control::Run;
use crate::graph::{EdgeId, VertexId};
use crate::instance::Instance;
use crate::tree::{RootedTree, Tree};

pub(super) struct Patch {
    pub(super) removed: Vec<EdgeId>,
    pub(super) added: Vec<EdgeId>,
    /// A vertex of the changed tree.
    pub(super) anchor: VertexId,
}

/// Applies the patches that still lower `price` beside the others, and gives the tree and the number applied.
///
/// Pricing reads the whole tree and conflicts are rare, so patches are tried in bulk, and halved only on failure.
pub(super) fn merge<P: PartialOrd>(
    instance: &Instance,
    tree: Tree,
    patches: &[Patch],
    price: impl Fn(&Tree) -> P,
    run: &Run,
) -> (Tree, usize) {
    let mut best = (price(&tree), tree);
    let (mut pending, mut applied) = (vec![patches], 0);
    while let Some(group) = pending.pop().filter(|group| !group.is_empty()) {
        match apply(instance, &best.1, group).map(|tree| (price(&tree), tree)) {
            Some(changed) if changed.0 < best.0 => (best, applied) = (changed, applied + group.len()),
            _ if group.len() > 1 && !run.should_stop() => {
                let (first, second) = group.split_at(group.len() / 2);
                pending.extend([second, first]);
            }
            _ => {}
        }
    }
    (best.1, applied)
}

/// None if two patches take the same edge, or together close a cycle or lose a required vertex.
fn apply(instance: &Instance, tree: &Tree, patches: &[Patch]) -> Option<Tree> {
    let mut used = vec![false; instance.graph.edge_count()];
    tree.edges.iter().for_each(|&edge| used[edge as usize] = true);
    for patch in patches {
        let fits = patch.removed.iter().all(|&edge| std::mem::replace(&mut used[edge as usize], false))
            && patch.added.iter().all(|&edge| !std::mem::replace(&mut used[edge as usize], true));
        if !fits {
            return None;
        }
    }
    let edges: Vec<EdgeId> = instance.graph.edges().filter(|&edge| used[edge as usize]).collect();
    let anchor = patches.last()?.anchor;
    let changed = RootedTree::new(&instance.graph, &edges, anchor).subtree(anchor, |_| true);
    // One patch may cut off a branch that does not pay; in a group, that would hide a conflict.
    let is_whole = patches.len() == 1 || changed.edges.len() == edges.len();
    (is_whole && instance.admits(&changed)).then_some(changed)
}
