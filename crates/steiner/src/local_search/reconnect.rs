//! Prices one move: takes key paths out, repairs the Voronoi diagram where they were, and joins the pieces again.

use disjoint::DisjointSet;

use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::shortest_paths::ShortestPaths;
use crate::solve::TOLERANCE;

use super::key_paths::KeyPaths;

pub(super) struct Move {
    pub(super) gain: f64,
    pub(super) removed_paths: Vec<VertexId>,
    pub(super) removed_vertices: Vec<VertexId>,
    pub(super) added_edges: Vec<EdgeId>,
    /// The tree vertices at the ends of each new path.
    pub(super) joined: Vec<[VertexId; 2]>,
}

pub(super) struct Reconnector<'a> {
    instance: &'a Instance,
    costs: &'a [f64],
    keys: &'a KeyPaths,
    voronoi: ShortestPaths,
    bypass: Vec<EdgeId>,
    /// The vertices whose labels are under repair, with the labels that they had.
    freed: Vec<(VertexId, f64, EdgeId, VertexId)>,
    removed: Vec<VertexId>,
    links: Vec<(f64, EdgeId, [u32; 2])>,
    heap: MinHeap,
    pub(super) work: usize,
}

impl<'a> Reconnector<'a> {
    pub(super) fn new(instance: &'a Instance, costs: &'a [f64], keys: &'a KeyPaths) -> Self {
        let relays = keys.rooted.order.iter().copied().filter(|&vertex| !instance.is_leaf(vertex));
        let voronoi = ShortestPaths::new(instance, costs, relays);
        let bypass = keys.bypasses(instance, costs, &voronoi);
        let (freed, removed, links) = (Vec::new(), Vec::new(), Vec::new());
        let work = 8 * instance.graph.edge_count();
        Self { instance, costs, keys, voronoi, bypass, freed, removed, links, heap: MinHeap::default(), work }
    }

    /// Takes out one key path, or a key vertex with all its paths (its own first), if that gains.
    pub(super) fn try_without(&mut self, paths: &[VertexId]) -> Option<Move> {
        let keys = self.keys;
        let (centre, tops) = if paths.len() > 1 { (Some(paths[0]), &paths[1..]) } else { (None, paths) };
        self.removed.clear();
        self.removed.extend(paths.iter().flat_map(|&key| keys.along(key).skip(1)).chain(centre));
        let edges =
            paths.iter().flat_map(|&key| keys.along(key)).map(|below| self.costs[keys.rooted.edge(below) as usize]);
        let saved = edges.sum::<f64>() - self.removed.iter().map(|&v| self.instance.worth[v as usize]).sum::<f64>();
        let limit = saved * (1.0 - TOLERANCE);
        if limit <= 0.0 {
            return None;
        }
        self.free(limit);
        self.repair(limit);
        self.list_links(paths, tops, limit);
        let found = self.join(tops, limit).map(|(cost, links)| self.describe(paths, saved - cost, &links));
        for (vertex, distance, via, source) in self.freed.drain(..) {
            let (labels, at) = (&mut self.voronoi, vertex as usize);
            (labels.distance[at], labels.via[at], labels.source[at]) = (distance, via, source);
        }
        found
    }

    /// Clears the cells of the removed vertices, as far out as could matter.
    fn free(&mut self, limit: f64) {
        let labels = &mut self.voronoi;
        self.freed.extend(self.removed.iter().map(|&vertex| (vertex, 0.0, NONE, vertex)));
        let mut index = 0;
        while let Some(&(vertex, _, _, source)) = self.freed.get(index) {
            let at = vertex as usize;
            (labels.distance[at], labels.via[at], labels.source[at]) = (f64::INFINITY, NONE, NONE);
            let neighbours = self.instance.graph.neighbours(vertex);
            self.work += 4 * neighbours.len();
            for next in neighbours {
                let to = next.vertex as usize;
                if labels.via[to] == next.edge && labels.distance[to] < limit && !self.instance.is_leaf(next.vertex) {
                    self.freed.push((next.vertex, labels.distance[to], next.edge, source));
                }
            }
            index += 1;
        }
    }

    fn repair(&mut self, limit: f64) {
        let (instance, labels) = (self.instance, &mut self.voronoi);
        for &(vertex, ..) in &self.freed {
            let (at, weight) = (vertex as usize, instance.weight(vertex));
            for next in instance.graph.neighbours(vertex) {
                let distance = labels.distance[next.vertex as usize] + self.costs[next.edge as usize] + weight;
                if distance < labels.distance[at] && distance < limit && !instance.is_leaf(next.vertex) {
                    (labels.distance[at], labels.via[at]) = (distance, next.edge);
                    labels.source[at] = labels.source[next.vertex as usize];
                }
            }
            if labels.source[at] != NONE {
                self.heap.push(labels.distance[at], vertex);
            }
        }
        while let Some((start, vertex)) = self.heap.pop() {
            if start != labels.distance[vertex as usize] {
                continue;
            }
            for next in instance.graph.neighbours(vertex) {
                let (to, distance) =
                    (next.vertex as usize, start + self.costs[next.edge as usize] + instance.weight(next.vertex));
                if distance < labels.distance[to] && distance < limit && !instance.is_leaf(next.vertex) {
                    (labels.distance[to], labels.via[to]) = (distance, next.edge);
                    labels.source[to] = labels.source[vertex as usize];
                    self.heap.push(distance, next.vertex);
                }
            }
        }
    }

    /// Where an edge's end leads: to its cell's tree vertex or, for a leaf, to itself.
    #[inline]
    fn reach(&self, end: VertexId) -> (f64, VertexId) {
        let at = end as usize;
        if self.instance.is_leaf(end) { (0.0, end) } else { (self.voronoi.distance[at], self.voronoi.source[at]) }
    }

    /// Lists paths between the pieces. Piece `i` lies under `tops[i]`, and the last piece holds the root.
    fn list_links(&mut self, paths: &[VertexId], tops: &[VertexId], limit: f64) {
        let (instance, keys) = (self.instance, self.keys);
        let piece = |vertex: VertexId| {
            let after = tops.partition_point(|&top| keys.place(top) <= keys.place(vertex));
            if after > 0 && keys.covers(tops[after - 1], vertex) { after as u32 - 1 } else { tops.len() as u32 }
        };
        let mut links = std::mem::take(&mut self.links);
        links.clear();
        let mut offer = |edge: EdgeId, u: VertexId, v: VertexId| {
            let ((near, from), (far, to)) = (self.reach(u), self.reach(v));
            let length = near + self.costs[edge as usize] + far;
            if length < limit && from != to && !instance.is_leaf(v) && piece(from) != piece(to) {
                links.push((length, edge, [piece(from), piece(to)]));
            }
        };
        let leaves = tops.iter().copied().filter(|&top| instance.is_leaf(top));
        for from in self.freed.iter().map(|freed| freed.0).chain(leaves) {
            for next in instance.graph.neighbours(from) {
                offer(next.edge, from, next.vertex);
            }
        }
        for edge in paths.iter().map(|&key| self.bypass[key as usize]).filter(|&edge| edge != NONE) {
            let [u, v] = instance.graph.ends(edge);
            offer(edge, u, v);
        }
        self.links = links;
    }

    /// Kruskal's algorithm on the pieces, if it costs less than the limit.
    fn join(&mut self, tops: &[VertexId], limit: f64) -> Option<(f64, Vec<EdgeId>)> {
        if self.links.len() < tops.len() {
            return None;
        }
        self.links.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut pieces = DisjointSet::with_len(tops.len() + 1);
        let mut is_done = vec![false; tops.len() + 1];
        let (mut cost, mut chosen) = (0.0, Vec::new());
        for &(length, edge, [from, to]) in &self.links {
            if !is_done[from as usize] && pieces.join(from as usize, to as usize) {
                is_done[from as usize] = tops.get(from as usize).is_some_and(|&top| self.instance.is_leaf(top));
                cost += length;
                chosen.push(edge);
            }
        }
        (chosen.len() == tops.len() && cost < limit).then_some((cost, chosen))
    }

    fn describe(&self, paths: &[VertexId], gain: f64, links: &[EdgeId]) -> Move {
        let graph = &self.instance.graph;
        let mut added_edges = links.to_vec();
        for mut vertex in links.iter().flat_map(|&edge| graph.ends(edge)).filter(|&end| !self.instance.is_leaf(end)) {
            while self.voronoi.via[vertex as usize] != NONE {
                added_edges.push(self.voronoi.via[vertex as usize]);
                vertex = graph.other_end(self.voronoi.via[vertex as usize], vertex);
            }
        }
        let joined = links.iter().map(|&edge| graph.ends(edge).map(|end| self.reach(end).1)).collect();
        Move { gain, removed_paths: paths.to_vec(), removed_vertices: self.removed.clone(), added_edges, joined }
    }
}
