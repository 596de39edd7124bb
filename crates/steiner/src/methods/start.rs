//! Where the methods that grow a tree begin.

use crate::graph::VertexId;
use crate::instance::Instance;
use crate::prune::prune;
use crate::tree::Tree;

/// Grows a tree from the instance's start, and prunes what does not pay.
///
/// Nothing grows through a leaf. So if only leaves are required, each neighbour of one is tried until a tree holds them
/// all; the last resort is the edge between the only two.
pub(crate) fn grow_from_start(instance: &Instance, grow: impl Fn(Tree) -> Tree) -> Tree {
    let Some(start) = instance.start() else { return Tree::default() };
    if !instance.is_leaf(start) {
        return prune(instance, &grow(instance.seed_tree(start)));
    }
    let mut first_hops = instance.graph.neighbours(start).to_vec();
    let price = |edge, vertex: VertexId| instance.cost(edge) + instance.weight(vertex);
    first_hops.sort_by(|a, b| {
        let by_price = price(a.edge, a.vertex).total_cmp(&price(b.edge, b.vertex));
        instance.is_leaf(a.vertex).cmp(&instance.is_leaf(b.vertex)).then(by_price)
    });
    let mut trees = first_hops.into_iter().map(|hop| grow(Tree { edges: vec![hop.edge], anchor: Some(hop.vertex) }));
    trees.find(|tree| instance.admits(tree)).map_or_else(|| Tree::single(start), |tree| prune(instance, &tree))
}
