//! A graph from which edges and vertices can be deleted and contracted.
//!
//! A tree's objective is `constant`, plus its edges' costs, less the worth of its optional vertices.

use std::collections::VecDeque;

use crate::graph::{EdgeId, Graph, NONE, VertexId};
use crate::instance::{Instance, REQUIRED};
use crate::tree::Tree;

use super::Decisions;
use super::step::{Bundle, Bundles, Step};

/// One end of an edge, in its vertex's doubly linked list. Edge `e` has halves `2e` and `2e + 1`.
#[derive(Clone, Copy)]
struct Half {
    vertex: VertexId,
    next: u32,
    previous: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) worth: f64,
    pub(super) degree: u32,
    first: u32,
    inside: Bundle,
    pub(super) leaf: bool,
    pub(super) alive: bool,
    pub(super) queued: bool,
}

pub(super) struct Shrinker {
    halves: Vec<Half>,
    pub(super) costs: Vec<f64>,
    edge_bundles: Vec<Bundle>,
    pub(super) vertices: Vec<Vertex>,
    bundles: Bundles,
    constant: f64,
    required_count: usize,
    pub(super) queue: VecDeque<VertexId>,
    /// The cheapest tree seen that the result may lack: its cost, a vertex of it, and its edges.
    set_aside: (f64, VertexId, Bundle),
}

impl Shrinker {
    pub(super) fn new(instance: &Instance) -> Self {
        let graph = &instance.graph;
        let vertex =
            |(&worth, &leaf)| Vertex { worth, degree: 0, first: NONE, inside: NONE, leaf, alive: true, queued: true };
        let mut shrinker = Self {
            halves: vec![Half { vertex: NONE, next: NONE, previous: NONE }; 2 * graph.edge_count()],
            costs: instance.costs.clone(),
            edge_bundles: graph.edges().collect(),
            vertices: instance.worth.iter().zip(&instance.leaf).map(vertex).collect(),
            bundles: Bundles::new(graph.edge_count()),
            constant: instance.offset + total_prize(&instance.worth),
            required_count: instance.required().count(),
            queue: graph.vertices().collect(),
            set_aside: (f64::INFINITY, NONE, NONE),
        };
        for edge in graph.edges() {
            match graph.ends(edge) {
                [u, v] if u == v => {}
                [u, v] if instance.is_leaf(u) && instance.is_leaf(v) => {
                    shrinker.consider(&[u, v], instance.cost(edge), edge);
                }
                [u, v] => {
                    shrinker.attach(2 * edge, u);
                    shrinker.attach(2 * edge + 1, v);
                }
            }
        }
        for vertex in graph.vertices() {
            shrinker.consider(&[vertex], 0.0, NONE);
        }
        shrinker
    }

    /// Remembers the tree on just these vertices, if it is feasible and the best so far.
    fn consider(&mut self, vertices: &[VertexId], edge_cost: f64, edges: Bundle) {
        let worths = || vertices.iter().map(|&vertex| self.vertices[vertex as usize].worth);
        if worths().filter(|&worth| worth == REQUIRED).count() == self.required_count {
            let cost = self.constant + edge_cost - worths().map(finite).sum::<f64>();
            if cost < self.set_aside.0 {
                self.set_aside = (cost, vertices[0], edges);
            }
        }
    }

    fn attach(&mut self, half: u32, vertex: VertexId) {
        let owner = &mut self.vertices[vertex as usize];
        let next = std::mem::replace(&mut owner.first, half);
        owner.degree += 1;
        self.halves[half as usize] = Half { vertex, next, previous: NONE };
        if next != NONE {
            self.halves[next as usize].previous = half;
        }
    }

    fn detach(&mut self, half: u32) {
        let Half { vertex, next, previous } = self.halves[half as usize];
        self.halves[half as usize].vertex = NONE;
        self.vertices[vertex as usize].degree -= 1;
        match previous {
            NONE => self.vertices[vertex as usize].first = next,
            _ => self.halves[previous as usize].next = next,
        }
        if next != NONE {
            self.halves[next as usize].previous = previous;
        }
        self.enqueue(vertex);
    }

    pub(super) fn enqueue(&mut self, vertex: VertexId) {
        if !std::mem::replace(&mut self.vertices[vertex as usize].queued, true) {
            self.queue.push_back(vertex);
        }
    }

    /// The vertex's edges, each with its other end.
    pub(super) fn edges_at(&self, vertex: VertexId) -> impl Iterator<Item = (EdgeId, VertexId)> {
        let present = |half: u32| (half != NONE).then_some(half);
        let halves = std::iter::successors(present(self.vertices[vertex as usize].first), move |&half| {
            present(self.halves[half as usize].next)
        });
        halves.map(|half| (half / 2, self.halves[half as usize ^ 1].vertex))
    }

    fn ends(&self, edge: EdgeId) -> Option<[VertexId; 2]> {
        let ends = [2 * edge, 2 * edge + 1].map(|half| self.halves[half as usize].vertex);
        (ends[0] != NONE).then_some(ends)
    }

    pub(super) fn delete_edge(&mut self, edge: EdgeId) {
        if self.ends(edge).is_some() {
            self.detach(2 * edge);
            self.detach(2 * edge + 1);
        }
    }

    /// A required vertex only loses its edges, which leaves an instance that no tree solves.
    pub(super) fn delete_vertex(&mut self, vertex: VertexId) {
        while self.vertices[vertex as usize].first != NONE {
            self.delete_edge(self.vertices[vertex as usize].first / 2);
        }
        self.vertices[vertex as usize].alive = self.vertices[vertex as usize].worth == REQUIRED;
    }

    fn require(&mut self, vertex: VertexId) {
        let worth = std::mem::replace(&mut self.vertices[vertex as usize].worth, REQUIRED);
        self.constant -= finite(worth);
        self.required_count += usize::from(worth != REQUIRED);
    }

    /// Makes the edge's ends one vertex, which may relay.
    pub(super) fn contract(&mut self, edge: EdgeId) {
        let Some(mut ends) = self.ends(edge) else { return };
        ends.sort_by_key(|&end| self.vertices[end as usize].degree);
        let [gone, kept] = ends;
        while self.vertices[gone as usize].first != NONE {
            let half = self.vertices[gone as usize].first;
            let other = self.halves[half as usize ^ 1].vertex;
            if other == kept {
                self.delete_edge(half / 2);
            } else {
                self.detach(half);
                self.attach(half, kept);
                self.enqueue(other);
            }
        }
        let [a, b] = ends.map(|end| self.vertices[end as usize]);
        let worth = a.worth + b.worth - self.costs[edge as usize];
        if worth == REQUIRED {
            self.constant += self.costs[edge as usize] - finite(a.worth) - finite(b.worth);
            self.required_count -= usize::from(a.worth == b.worth);
        }
        let inside = self.bundles.union([a.inside, self.edge_bundles[edge as usize], b.inside]);
        self.vertices[gone as usize].alive = false;
        self.vertices[kept as usize] = Vertex { worth, inside, leaf: false, ..b };
        self.consider(&[kept], 0.0, inside);
    }

    /// Replaces an optional vertex and its two edges by one edge.
    pub(super) fn bypass(&mut self, vertex: VertexId, [(kept, _), (gone, far)]: [(EdgeId, VertexId); 2]) {
        let Vertex { worth, inside, .. } = self.vertices[vertex as usize];
        self.costs[kept as usize] += self.costs[gone as usize] - worth;
        let parts = [self.edge_bundles[kept as usize], inside, self.edge_bundles[gone as usize]];
        self.edge_bundles[kept as usize] = self.bundles.union(parts);
        self.delete_edge(gone);
        let half = self.vertices[vertex as usize].first;
        self.detach(half);
        self.attach(half, far);
        self.enqueue(self.halves[half as usize ^ 1].vertex);
        self.vertices[vertex as usize].alive = false;
    }

    pub(super) fn apply(&mut self, decisions: &Decisions) {
        decisions.required_vertices.iter().for_each(|&vertex| self.require(vertex));
        decisions.deleted_edges.iter().for_each(|&edge| self.delete_edge(edge));
        decisions.deleted_vertices.iter().for_each(|&vertex| self.delete_vertex(vertex));
        for &edge in &decisions.required_edges {
            if let Some([end, _]) = self.ends(edge) {
                self.require(end);
                self.contract(edge);
            }
        }
    }

    /// The instance that is left, the way back, and the tree set aside with its cost.
    pub(super) fn finish(self) -> (Instance, Step, Option<(f64, Tree)>) {
        let alive: Vec<VertexId> = (0..).zip(&self.vertices).filter(|(_, v)| v.alive).map(|(id, _)| id).collect();
        let mut new_id = vec![NONE; self.vertices.len()];
        for (new, &old) in (0..).zip(&alive) {
            new_id[old as usize] = new;
        }
        let (mut edges, mut costs): (Vec<([VertexId; 2], Bundle)>, Vec<f64>) = (Vec::new(), Vec::new());
        let mut last_edge_to = vec![usize::MAX; alive.len()];
        for (u, &old) in (0..).zip(&alive) {
            for (edge, v) in
                self.edges_at(old).map(|(edge, far)| (edge as usize, new_id[far as usize])).filter(|e| u < e.1)
            {
                let twin = last_edge_to[v as usize];
                if edges.get(twin).is_none_or(|twin| twin.0[0] != u) {
                    last_edge_to[v as usize] = edges.len();
                    edges.push(([u, v], self.edge_bundles[edge]));
                    costs.push(self.costs[edge]);
                } else if self.costs[edge] < costs[twin] {
                    (edges[twin].1, costs[twin]) = (self.edge_bundles[edge], self.costs[edge]);
                }
            }
        }
        let kept = || alive.iter().map(|&old| &self.vertices[old as usize]);
        let worth: Vec<f64> = kept().map(|vertex| vertex.worth).collect();
        let graph = Graph::new(alive.len(), edges.iter().map(|edge| edge.0).collect());
        let offset = self.constant - total_prize(&worth);
        let instance = Instance::without_flow(graph, costs, worth, kept().map(|vertex| vertex.leaf).collect(), offset);

        let (cost, anchor, bundle) = self.set_aside;
        let set_aside =
            (anchor != NONE).then(|| (cost, Tree { edges: self.bundles.unpack(vec![bundle]), anchor: Some(anchor) }));
        let vertices = alive.iter().map(|&old| (old, self.vertices[old as usize].inside)).collect();
        (instance, Step { bundles: self.bundles, edges, vertices }, set_aside)
    }
}

fn finite(worth: f64) -> f64 {
    if worth == REQUIRED { 0.0 } else { worth }
}

fn total_prize(worths: &[f64]) -> f64 {
    worths.iter().map(|&worth| finite(worth).max(0.0)).sum()
}
