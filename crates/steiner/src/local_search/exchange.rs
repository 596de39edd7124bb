//! One pass of key-path exchange and key-vertex elimination over a whole tree.

use crate::budget::Budget;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::spanning::spanning_forest;
use crate::tree::Tree;

use super::key_paths::KeyPaths;
use super::reconnect::{Move, Reconnector};

/// Prices every move on the tree as it is, then makes as many as do not disturb each other, the best first.
pub(super) fn pass(instance: &Instance, costs: &[f64], tree: &Tree, budget: &mut Budget) -> Option<Tree> {
    let keys = KeyPaths::new(instance, tree)?;
    let mut reconnector = Reconnector::new(instance, costs, &keys);
    let (mut moves, mut star) = (Vec::new(), Vec::new());
    for (index, key) in keys.rooted.below_root().filter(|&vertex| keys.lower(vertex) == vertex).enumerate() {
        if index % 256 == 255 && budget.is_spent() {
            break;
        }
        moves.extend(reconnector.try_without(&[key]));
        star.clear();
        star.extend(std::iter::once(key).chain(keys.below(key)));
        if star.len() > 1 && !instance.is_required(key) {
            moves.extend(reconnector.try_without(&star));
        }
    }
    budget.spend(reconnector.work + 8 * tree.edges.len());
    if moves.is_empty() {
        return None;
    }
    moves.sort_by(|a, b| b.gain.total_cmp(&a.gain));

    let mut made = Made::new(&keys, instance.graph.vertex_count());
    let mut edges = Vec::new();
    for candidate in &moves {
        if made.allows(candidate) {
            made.record(candidate);
            edges.extend(&candidate.added_edges);
        }
    }
    let kept = keys.rooted.below_root().filter(|&vertex| !made.cut[keys.lower(vertex) as usize]);
    edges.extend(kept.map(|vertex| keys.rooted.edge(vertex)));
    // New paths may cross each other, which only saves more.
    Some(Tree { edges: spanning_forest(instance, costs, edges.into_iter()), anchor: Some(keys.rooted.order[0]) })
}

/// What the moves made so far have taken away, and what they rely on.
struct Made<'a> {
    keys: &'a KeyPaths,
    cut: Vec<bool>,
    pinned: Vec<bool>,
}

impl<'a> Made<'a> {
    fn new(keys: &'a KeyPaths, vertex_count: usize) -> Self {
        Self { keys, cut: vec![false; vertex_count], pinned: vec![false; vertex_count] }
    }

    /// A move still gives a tree if every cycle that it closes is intact.
    fn allows(&self, candidate: &Move) -> bool {
        let intact = |from: VertexId, to: VertexId| {
            let mut key = self.keys.lower(from);
            while !self.keys.covers(key, to) && !self.cut[key as usize] {
                key = self.keys.upper[key as usize];
            }
            self.keys.covers(key, to) && (self.keys.lower(from) == from || !self.cut[self.keys.lower(from) as usize])
        };
        candidate.removed_paths.iter().all(|&key| !self.cut[key as usize])
            && candidate.removed_vertices.iter().all(|&vertex| !self.pinned[vertex as usize])
            && candidate.joined.iter().all(|&[u, v]| intact(u, v) && intact(v, u))
    }

    fn record(&mut self, made: &Move) {
        for &key in &made.removed_paths {
            self.cut[key as usize] = true;
        }
        for &end in made.joined.iter().flatten() {
            self.pinned[end as usize] = true;
        }
    }
}
