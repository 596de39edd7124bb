//! A tree seen as key paths: chains of plain vertices between its wanted vertices and its forks.

use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;
use crate::shortest_paths::ShortestPaths;
use crate::tree::{RootedTree, Tree};

/// A key path is named by the key vertex at its lower end.
pub(super) struct KeyPaths {
    pub(super) rooted: RootedTree,
    /// Each tree vertex's place in the depth-first order, and the place after its subtree.
    spans: Vec<(u32, u32)>,
    /// For a tree vertex, the key vertex at or below it.
    lower: Vec<VertexId>,
    /// For a key vertex, the next one towards the root.
    pub(super) upper: Vec<VertexId>,
}

impl KeyPaths {
    pub(super) fn new(instance: &Instance, tree: &Tree) -> Option<Self> {
        let relays = || tree.vertices(&instance.graph).filter(|&vertex| !instance.is_leaf(vertex));
        let root = relays().find(|&vertex| instance.is_wanted(vertex)).or_else(|| relays().next())?;
        let rooted = RootedTree::new(&instance.graph, &tree.edges, root);
        let count = instance.graph.vertex_count();
        let (mut spans, mut lower, mut upper) = (vec![(0, 0); count], vec![NONE; count], vec![NONE; count]);
        for (place, &vertex) in (0..).zip(&rooted.order) {
            spans[vertex as usize] = (place, place + 1);
        }
        for &vertex in rooted.order.iter().rev() {
            if lower[vertex as usize] == NONE || instance.is_wanted(vertex) || vertex == root {
                lower[vertex as usize] = vertex;
            }
            if vertex != root {
                let parent = rooted.parent(vertex);
                let is_first_child = lower[parent as usize] == NONE;
                lower[parent as usize] = if is_first_child { lower[vertex as usize] } else { parent };
                spans[parent as usize].1 = spans[parent as usize].1.max(spans[vertex as usize].1);
            }
        }
        for vertex in rooted.below_root() {
            let parent = rooted.parent(vertex);
            if lower[parent as usize] == parent {
                upper[lower[vertex as usize] as usize] = parent;
            }
        }
        Some(Self { rooted, spans, lower, upper })
    }

    #[inline]
    pub(super) fn lower(&self, vertex: VertexId) -> VertexId {
        self.lower[vertex as usize]
    }

    /// Whether `vertex` is `top` or lies below it.
    #[inline]
    pub(super) fn covers(&self, top: VertexId, vertex: VertexId) -> bool {
        let (start, end) = self.spans[top as usize];
        (start..end).contains(&self.spans[vertex as usize].0)
    }

    pub(super) fn place(&self, vertex: VertexId) -> u32 {
        self.spans[vertex as usize].0
    }

    /// The lower ends of the key paths that hang from a key vertex, in depth-first order.
    pub(super) fn below(&self, key: VertexId) -> impl Iterator<Item = VertexId> {
        let (start, end) = self.spans[key as usize];
        let child = move |place: u32| (place < end).then(|| self.rooted.order[place as usize]);
        std::iter::successors(child(start + 1), move |&last| child(self.spans[last as usize].1))
            .map(|top| self.lower(top))
    }

    /// The lower end of each edge of a key path, from the bottom up.
    pub(super) fn along(&self, key: VertexId) -> impl Iterator<Item = VertexId> {
        std::iter::successors(Some(key), move |&below| {
            Some(self.rooted.parent(below)).filter(|&up| self.lower(up) == key)
        })
    }

    /// The key vertex at which the tree's path from `vertex` to `target` leaves the key path that it starts on.
    pub(super) fn exit(&self, vertex: VertexId, target: VertexId) -> VertexId {
        let key = self.lower(vertex);
        if key == vertex || self.covers(key, target) { key } else { self.upper[key as usize] }
    }

    /// For each key path, the shortest of the diagram's boundary edges whose cycle holds all of it.
    pub(super) fn bypasses(&self, instance: &Instance, costs: &[f64], voronoi: &ShortestPaths) -> Vec<EdgeId> {
        let graph = &instance.graph;
        let mut boundary: Vec<(u64, EdgeId)> = Vec::new();
        for edge in graph.edges() {
            let [u, v] = graph.ends(edge);
            let (from, to) = (voronoi.source[u as usize], voronoi.source[v as usize]);
            let relays = !instance.is_leaf(u) && !instance.is_leaf(v);
            if from != to
                && relays
                && self.lower(from) != self.lower(to)
                && self.rooted.edge(u) != edge
                && self.rooted.edge(v) != edge
            {
                let length = voronoi.distance[u as usize] + costs[edge as usize] + voronoi.distance[v as usize];
                boundary.push((length.to_bits(), edge));
            }
        }
        boundary.sort_unstable();

        let mut bypass = vec![NONE; graph.vertex_count()];
        // Leads past the key paths that already have a bypass.
        let mut skip: Vec<VertexId> = graph.vertices().collect();
        for (_, edge) in boundary {
            let [u, v] = graph.ends(edge).map(|end| voronoi.source[end as usize]);
            let ends = [self.exit(u, v), self.exit(v, u)];
            for (mut key, target) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                loop {
                    while skip[key as usize] != key {
                        skip[key as usize] = skip[skip[key as usize] as usize];
                        key = skip[key as usize];
                    }
                    if self.covers(key, target) {
                        break;
                    }
                    (bypass[key as usize], skip[key as usize]) = (edge, self.upper[key as usize]);
                }
            }
        }
        bypass
    }
}
