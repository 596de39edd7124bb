//! A route along each edge of every carriageway, in place of its centre line.
//!
//! The kerbs are the outline of all the carriageways of one level taken together. So they turn corners and go round
//! islands, and none lies on another road. Paths stay as they are, and join the kerbs where they meet them.

mod crossings;
mod joins;
mod kerbs;
mod sidewalks;

use geo::Coord;

use super::{Barriers, Carriageway, Carriageways, Edge, StreetGraph};

/// The streets before they get their sides.
struct Centre<'a> {
    graph: &'a StreetGraph,
    /// For each edge; `None` for a path or a gap.
    widths: &'a [Option<f64>],
    carriageways: Carriageways,
    /// The edge of each of those.
    edges: Vec<u32>,
}

impl<'a> Centre<'a> {
    fn new(graph: &'a StreetGraph, widths: &'a [Option<f64>]) -> Self {
        let piece = |(id, edge): (u32, &Edge)| {
            Some((id, Carriageway { centre: graph.line(edge), level: edge.level, width: widths[id as usize]? }))
        };
        let (edges, pieces) = (0..).zip(&graph.edges).filter_map(piece).unzip();
        Self { graph, widths, carriageways: Carriageways::new(pieces), edges }
    }

    /// The edge whose kerb passes a point, with the nearest point of it.
    fn street_beside(&self, at: Coord, level: i8) -> Option<(u32, Coord)> {
        self.carriageways.beside(at, level).map(|spot| (self.edges[spot.segment as usize], spot.at))
    }

    fn paths(&self) -> impl Iterator<Item = &Edge> {
        self.graph.edges.iter().zip(self.widths).filter(|(_, width)| width.is_none()).map(|(edge, _)| edge)
    }
}

impl StreetGraph {
    /// The graph with kerbs for the edges that have a width, and crossings at junctions and opposite the `houses`.
    ///
    /// Its stretches must be numbered. Every edge of a kerb has a side.
    pub(crate) fn with_sides(&self, widths: &[Option<f64>], houses: &[Coord], barriers: &Barriers) -> Self {
        let centre = Centre::new(self, widths);
        let mut graph = Self { edges: Vec::new(), ..self.clone() };
        let outlines = kerbs::outlines(&centre);
        graph.add_outlines(&outlines);
        let sites = crossings::Sites::new(&centre, &graph, houses);
        let tips = graph.lay_kerbs(&centre, &sites);
        graph.close_doubled_kerbs(&centre, barriers);
        graph.edges.extend(centre.paths());
        graph.join_paths();
        graph.join_levels(&centre, &tips);
        graph.replace_doubled_kerbs(&centre);
        graph
    }
}
