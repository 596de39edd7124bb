//! Giving points that lie close together one node.

use std::collections::HashMap;

use geo::Coord;

use super::{SAME_POINT_M, StreetGraph, apart};

/// A grid of nodes. A point joins a node but never moves it, so nothing drifts farther than the tolerance.
pub(super) struct Snapper {
    pub(super) tolerance: f64,
    cells: HashMap<(i64, i64, i8), Vec<u32>>,
}

impl Snapper {
    pub(super) fn new(tolerance: f64) -> Self {
        Self { tolerance: tolerance.max(SAME_POINT_M), cells: HashMap::new() }
    }

    /// The nearest node on this level within the tolerance, or else a new one.
    pub(super) fn node(&mut self, graph: &mut StreetGraph, at: Coord, level: i8) -> u32 {
        // Cells many tolerances wide mean that most points look in one cell only.
        let cell = |coordinate: f64| (coordinate / (8.0 * self.tolerance)).floor() as i64;
        let span = |coordinate: f64| cell(coordinate - self.tolerance)..=cell(coordinate + self.tolerance);
        let cells = span(at.x).flat_map(|x| span(at.y).map(move |y| (x, y, level)));
        let nearest = cells
            .filter_map(|key| self.cells.get(&key))
            .flatten()
            .map(|&node| (apart(graph.at(node), at), node))
            .filter(|&(distance, _)| distance <= self.tolerance)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, node)) = nearest {
            return node;
        }
        let (key, node) = ((cell(at.x), cell(at.y), level), graph.add_node(at));
        self.cells.entry(key).or_default().push(node);
        node
    }
}
