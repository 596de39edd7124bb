//! The local bottleneck test, which also counts prizes.
//!
//! An edge can go if its ends are joined by a path of which no stretch, less the prizes inside it, costs more than the
//! edge: whichever stretch leads between the two halves of a tree can replace it.

use crate::budget::Budget;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;

use super::Decisions;

/// Each search looks at this many edges for each edge of its start, so the test is linear.
const LOOKS_PER_EDGE: usize = 12;

#[derive(Clone, Copy)]
struct Label {
    /// The start of the search that set this label.
    search: VertexId,
    /// The dearest stretch so far, and the dearest one that ends here.
    worst: f64,
    open: f64,
    /// The edge from the start to this vertex, while it is still in question.
    direct: EdgeId,
    settled: bool,
}

pub(super) fn test(instance: &Instance, budget: &mut Budget) -> Decisions {
    let graph = &instance.graph;
    let unset = Label { search: NONE, worst: f64::INFINITY, open: 0.0, direct: NONE, settled: false };
    let mut labels = vec![unset; graph.vertex_count()];
    let mut deleted = vec![false; graph.edge_count()];
    let mut heap = MinHeap::default();
    for start in graph.vertices() {
        if start % 256 == 255 && budget.is_spent() {
            break;
        }
        heap.clear();
        labels[start as usize] = Label { search: start, settled: true, ..unset };
        let mut longest: f64 = 0.0;
        for next in graph.neighbours(start).iter().filter(|next| !deleted[next.edge as usize]) {
            let cost = instance.cost(next.edge);
            labels[next.vertex as usize] =
                Label { search: start, worst: cost, open: cost, direct: next.edge, settled: false };
            heap.push(cost, next.vertex);
            longest = longest.max(cost);
        }
        let (mut looks, most_looks) = (0, LOOKS_PER_EDGE * graph.neighbours(start).len());
        while looks < most_looks
            && let Some((_, vertex)) = heap.pop()
        {
            let from = labels[vertex as usize];
            labels[vertex as usize].settled = true;
            if from.settled || instance.is_leaf(vertex) {
                continue;
            }
            let carried = (from.open - instance.worth[vertex as usize]).max(0.0);
            let neighbours = graph.neighbours(vertex);
            for next in &neighbours[..neighbours.len().min(most_looks - looks)] {
                let open = carried + instance.cost(next.edge);
                let worst = from.worst.max(open);
                if worst > longest || deleted[next.edge as usize] {
                    continue;
                }
                let label = &mut labels[next.vertex as usize];
                if label.search != start {
                    *label = Label { search: start, ..unset };
                }
                if !label.settled && worst <= label.worst {
                    if label.direct != NONE {
                        deleted[std::mem::replace(&mut label.direct, NONE) as usize] = true;
                    }
                    (label.worst, label.open) = (worst, open);
                    heap.push(worst, next.vertex);
                }
            }
            looks += neighbours.len();
        }
        budget.spend(looks.min(most_looks) + most_looks / 4);
    }
    Decisions { deleted_edges: graph.edges().filter(|&edge| deleted[edge as usize]).collect(), ..Decisions::default() }
}
