//! The outlines of the carriageways, as edges that know their road and their side.

use std::collections::BTreeMap;

use geo::buffer::{BufferStyle, LineCap, LineJoin};
use geo::{Buffer, LineString, MultiLineString, MultiPolygon, Simplify, unary_union};
use rayon::prelude::*;

use super::Centre;
use super::crossings::Sites;
use crate::streets::{Edge, Kind, SAME_POINT_M, Side, Spot, StreetGraph, apart, cross, heading, middle};

/// The angle between the points of a rounded corner, in radians.
const ROUNDING: f64 = 0.6;
/// Wiggles of an outline smaller than this, in metres, are left out.
const DETAIL_M: f64 = 0.005;

/// The end of a kerb where its street goes on to another level.
pub(super) struct Tip {
    pub(super) node: u32,
    pub(super) kerb: Edge,
    /// The node of the centre line there.
    pub(super) centre: u32,
}

/// For each level, its carriageways as one surface.
pub(super) fn outlines(centre: &Centre) -> Vec<(i8, MultiPolygon)> {
    let mut lines: BTreeMap<i8, BTreeMap<u64, Vec<LineString>>> = BTreeMap::new();
    for chain in centre.graph.road_chains() {
        let first = chain.edges[0];
        if let Some(width) = centre.widths[first as usize] {
            let line = chain.nodes.iter().map(|&node| centre.graph.at(node)).collect();
            lines.entry(centre.graph.edge(first).level).or_default().entry(width.to_bits()).or_default().push(line);
        }
    }
    let surface = |(width, lines): (u64, Vec<LineString>)| {
        let style = BufferStyle::new(f64::from_bits(width) / 2.0);
        MultiLineString(lines)
            .buffer_with_style(style.line_cap(LineCap::Round(ROUNDING)).line_join(LineJoin::Round(ROUNDING)))
    };
    let whole = |(level, by_width): (i8, BTreeMap<u64, Vec<LineString>>)| {
        let surfaces: Vec<MultiPolygon> = by_width.into_par_iter().map(surface).collect();
        (level, unary_union(&surfaces).simplify(DETAIL_M))
    };
    lines.into_par_iter().map(whole).collect()
}

impl StreetGraph {
    pub(super) fn add_outlines(&mut self, outlines: &[(i8, MultiPolygon)]) {
        for (level, surface) in outlines {
            for ring in surface.iter().flat_map(|area| [area.exterior()].into_iter().chain(area.interiors())) {
                let nodes: Vec<u32> = ring.coords().skip(1).map(|&at| self.add_node(at)).collect();
                let pairs = nodes.iter().zip(nodes.iter().cycle().skip(1));
                self.edges.extend(pairs.map(|(&from, &to)| Edge { level: *level, ..Edge::new(from, to, Kind::New) }));
            }
        }
    }

    /// Turns the outlines into kerbs with their crossings. Where a street ends, its kerbs do not go round the end.
    pub(super) fn lay_kerbs(&mut self, centre: &Centre, sites: &Sites) -> Vec<Tip> {
        let mut spots: Vec<Spot> = sites.crossings.iter().flat_map(|crossing| crossing.ends).collect();
        spots.extend(self.changes_of_road(centre));
        let nodes = self.split(&spots);

        let is_end = ends(centre);
        let described: Vec<(Edge, Option<u32>)> = (self.edges.par_iter())
            .filter_map(|kerb| {
                let at = middle(self.line(kerb));
                let (id, foot) = centre.street_beside(at, kerb.level)?;
                let (street, line) = (centre.graph.edge(id), centre.graph.line(centre.graph.edge(id)));
                let side = if cross(line.delta(), at - foot) > 0.0 { Side::Left } else { Side::Right };
                let stretch = street.stretch.filter(|_| !sites.is_in_junction(id, foot));
                let rounds = |&end: &u32| centre.graph.at(end) == foot && is_end(end, kerb.level);
                Some((
                    Edge { ends: kerb.ends, side: Some(side), stretch, ..*street },
                    street.ends.into_iter().find(rounds),
                ))
            })
            .collect();
        self.edges = described.iter().filter(|(_, end)| end.is_none()).map(|&(kerb, _)| kerb).collect();
        let degrees = self.degrees();
        let caps = described.iter().filter_map(|&(kerb, end)| Some((kerb, end?)));
        let tips = caps.flat_map(|(kerb, centre)| kerb.ends.map(|node| Tip { node, kerb, centre }));
        let tips = tips.filter(|tip| degrees[tip.node as usize] == 1).collect();

        for (crossing, ends) in sites.crossings.iter().zip(nodes.chunks(2)) {
            let street = centre.graph.edge(crossing.street);
            self.edges.push(Edge { level: street.level, ..Edge::new(ends[0], ends[1], Kind::StreetCrossing) });
        }
        tips
    }

    /// The points of the outlines abreast of where a road ends, since a straight outline may run along several.
    fn changes_of_road(&self, centre: &Centre) -> Vec<Spot> {
        let (index, graph) = (self.index(|_| true), centre.graph);
        let mut spots = Vec::new();
        for chain in graph.road_chains() {
            let last = chain.edges.len() - 1;
            for (id, node) in [(chain.edges[0], chain.nodes[0]), (chain.edges[last], chain.nodes[last + 1])] {
                let (Some(width), edge) = (centre.widths[id as usize], graph.edge(id)) else { continue };
                let along = heading(graph.at(node), graph.at(edge.other_end(node))) * (width / 2.0);
                for at in [1.0, -1.0].map(|sign| graph.at(node) + geo::coord! { x: -along.y, y: along.x } * sign) {
                    let mut near = index.outward(at, 10.0 * SAME_POINT_M);
                    let is_inner = |spot: &Spot| {
                        self.edge(spot.segment)
                            .ends
                            .iter()
                            .all(|&end| apart(self.at(end), spot.at) > 10.0 * SAME_POINT_M)
                    };
                    spots.extend(near.find(|spot| self.edge(spot.segment).level == edge.level).filter(is_inner));
                }
            }
        }
        spots
    }
}

/// Whether a carriageway stops at a node: for good, or to go on at another level. One that a path continues does not.
fn ends(centre: &Centre) -> impl Fn(u32, i8) -> bool {
    let mut arms: Vec<Vec<Option<i8>>> = vec![Vec::new(); centre.graph.nodes.len()];
    for (edge, width) in centre.graph.edges.iter().zip(centre.widths) {
        for end in edge.ends {
            arms[end as usize].push(width.map(|_| edge.level));
        }
    }
    move |node, level| {
        let arms = &arms[node as usize];
        let on_this_level = arms.iter().filter(|&&arm| arm == Some(level)).count();
        on_this_level == 1 && (arms.len() == 1 || arms.iter().flatten().count() > 1)
    }
}
