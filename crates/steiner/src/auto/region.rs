//! Frees the tree in one part of the graph, keeps the rest, and solves that small problem.

use crate::budget::Budget;
use crate::graph::{EdgeId, Graph, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::{Instance, REQUIRED};
use crate::tree::{RootedTree, Tree};

use super::incumbent::{Grain, Incumbent};
use super::patch::Patch;

/// The tree that all regions of one sweep start from.
pub(super) struct Snapshot<'a> {
    instance: &'a Instance,
    /// The edges that may be used; the tree's are among them.
    allowed: Option<&'a [bool]>,
    pub(super) rooted: RootedTree,
    degree: Vec<u32>,
}

impl<'a> Snapshot<'a> {
    pub(super) fn new(instance: &'a Instance, tree: &Tree, allowed: Option<&'a [bool]>) -> Option<Self> {
        let mut degree = vec![0; instance.graph.vertex_count()];
        tree.edges.iter().flat_map(|&edge| instance.graph.ends(edge)).for_each(|end| degree[end as usize] += 1);
        Some(Self { instance, allowed, rooted: RootedTree::new(&instance.graph, &tree.edges, tree.anchor?), degree })
    }

    fn usable(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, VertexId)> {
        let neighbours = self.instance.graph.neighbours(vertex).iter().map(|next| (next.edge, next.vertex));
        neighbours.filter(|&(edge, _)| self.allowed.is_none_or(|allowed| allowed[edge as usize]))
    }

    fn uses(&self, edge: EdgeId, [u, v]: [VertexId; 2]) -> bool {
        self.rooted.edge(u) == edge || self.rooted.edge(v) == edge
    }

    /// The vertices nearest the centre, nearest first, until they have about `size` edges.
    pub(super) fn ball(&self, centre: VertexId, size: usize, settled: &mut [bool]) -> Vec<VertexId> {
        let mut heap = MinHeap::default();
        heap.push(0.0, centre);
        let (mut ball, mut ends) = (Vec::new(), 0);
        while ends < 2 * size
            && let Some((distance, vertex)) = heap.pop()
        {
            if !std::mem::replace(&mut settled[vertex as usize], true) {
                ball.push(vertex);
                for (edge, next) in self.usable(vertex) {
                    ends += 1;
                    if !settled[next as usize] {
                        heap.push(distance + self.instance.cost(edge), next);
                    }
                }
            }
        }
        for &vertex in &ball {
            settled[vertex as usize] = false;
        }
        ball
    }

    /// Lets `search` offer better trees for the region, and gives the best one's gain and patch.
    pub(super) fn solve(
        &self,
        ball: &[VertexId],
        grain: Grain,
        budget: &mut Budget,
        search: impl FnOnce(&Instance, &Tree, &mut Incumbent, &mut Budget),
    ) -> Option<(f64, Patch)> {
        let region = self.cut_out(ball);
        budget.spend(4 * region.edges.len() + self.rooted.order.len() / 2);
        let cost = region.instance.fixed_cost(&region.instance.costs, &region.tree);
        let mut best = Incumbent::to_beat(cost, grain);
        search(&region.instance, &region.tree, &mut best, budget);
        best.tree.and_then(|tree| {
            let not_in = |edges: &[EdgeId], others: &[EdgeId]| {
                let mut others = others.to_vec();
                others.sort_unstable();
                let own = edges.iter().filter(|edge| others.binary_search(edge).is_err());
                own.map(|&edge| region.edges[edge as usize]).collect()
            };
            let (removed, added) = (not_in(&region.tree.edges, &tree.edges), not_in(&tree.edges, &region.tree.edges));
            Some((cost - best.cost, Patch { removed, added, anchor: region.vertices[tree.anchor? as usize] }))
        })
    }

    /// The ball, with the whole of each key path that leaves it.
    fn widen(&self, ball: &[VertexId]) -> (Vec<VertexId>, Vec<bool>) {
        let mut inside = vec![false; self.degree.len()];
        for &vertex in ball {
            inside[vertex as usize] = true;
        }
        let mut members = ball.to_vec();
        let mut index = 0;
        while let Some(&vertex) = members.get(index) {
            let on_a_path = self.degree[vertex as usize] == 2 && !self.instance.is_wanted(vertex);
            if self.degree[vertex as usize] > 0 && (index < ball.len() || on_a_path) {
                for (edge, next) in self.usable(vertex) {
                    if self.uses(edge, [vertex, next]) && !std::mem::replace(&mut inside[next as usize], true) {
                        members.push(next);
                    }
                }
            }
            index += 1;
        }
        (members, inside)
    }

    /// Each piece of the tree that stays becomes one vertex, worth what the piece is.
    fn cut_out(&self, ball: &[VertexId]) -> Region {
        let instance = self.instance;
        let (members, inside) = self.widen(ball);
        let mut local = vec![NONE; inside.len()];
        let (mut vertices, mut worth, mut leaf) = (Vec::new(), Vec::<f64>::new(), Vec::new());
        let mut richest = None;
        for vertex in
            self.rooted.order.iter().copied().chain(members.iter().copied().filter(|&v| !self.rooted.holds(v)))
        {
            let parent = self.rooted.parent(vertex);
            if parent == NONE || (inside[vertex as usize] && inside[parent as usize]) {
                local[vertex as usize] = vertices.len() as u32;
                vertices.push(vertex);
                worth.push(instance.worth[vertex as usize]);
                leaf.push(instance.is_leaf(vertex));
            } else {
                let piece = local[parent as usize] as usize;
                local[vertex as usize] = piece as u32;
                worth[piece] += instance.worth[vertex as usize] - instance.cost(self.rooted.edge(vertex));
                leaf[piece] = false;
                richest = richest.filter(|&other: &usize| worth[other] >= worth[piece]).or(Some(piece));
            }
        }
        // A root makes the bound far stronger, and the best piece would hardly be dropped.
        if let Some(piece) = richest.filter(|_| !worth.contains(&REQUIRED)) {
            worth[piece] = REQUIRED;
        }

        let (mut edges, mut ends, mut tree) = (Vec::new(), Vec::new(), Tree::single(0));
        for &from in &members {
            for (edge, to) in self.usable(from) {
                let is_new =
                    if inside[to as usize] { from < to } else { self.rooted.holds(to) && !instance.is_leaf(to) };
                if is_new && local[from as usize] != local[to as usize] {
                    tree.edges.extend(self.uses(edge, [from, to]).then_some(edges.len() as u32));
                    edges.push(edge);
                    ends.push([local[from as usize], local[to as usize]]);
                }
            }
        }
        let costs = edges.iter().map(|&edge| instance.cost(edge)).collect();
        let instance = Instance::without_flow(Graph::new(vertices.len(), ends), costs, worth, leaf, 0.0);
        Region { instance, tree, vertices, edges }
    }
}

struct Region {
    instance: Instance,
    /// The snapshot's tree in it.
    tree: Tree,
    /// What its vertices and edges are in the whole graph.
    vertices: Vec<VertexId>,
    edges: Vec<EdgeId>,
}
