//! Drops and side streets from the routes of a received network. Those seldom lie on the map's own lines, from which all
//! else starts.

use geo::Coord;
use rayon::prelude::*;
use spanwright_network::fibre::{Network, RouteKind};
use spanwright_network::plane::{LineIndex, ROUNDING_M, apart};

use super::premises::{Entry, Premise};
use crate::Settings;
use crate::ftth::survey::{DropRoute, Survey};
use crate::settings::DuctAccess;
use crate::streets::{Edge, Kind, Spot, StreetGraph};

/// A drop may be this much longer than the shortest from the map's routes, in metres. It then still keeps to its frontage.
const LONGER_M: f64 = 8.0;
/// A route this near to a road is in that street, in metres.
const SAME_STREET_M: f64 = 10.0;
/// How many of the segments round a building are tried.
const NEAR_SEGMENTS: usize = 6;

/// For each premise, its drop from a received route.
pub(super) fn find(
    network: &Network,
    survey: &Survey,
    premises: &[Premise],
    settings: &Settings,
) -> Vec<Option<DropRoute>> {
    let received = network.routes.iter().enumerate().filter(|(_, route)| route.mark.origin.is_received());
    let index = LineIndex::new(received.map(|(index, route)| (index, &route.line[..])));
    let drop = |(building, premise): (usize, &Premise)| {
        let at = premise.at.filter(|_| premise.left_out.is_none() && !premise.has_drop)?;
        let drops = index.outward(at, f64::INFINITY).take(NEAR_SEGMENTS).filter_map(|foot| {
            let route = &network.routes[foot.line];
            let nearer = |ends: [Coord; 2]| if apart(ends[0], at) <= apart(ends[1], at) { ends[0] } else { ends[1] };
            let start = match route.terms.kind {
                RouteKind::Aerial => nearer([foot.segment, foot.segment + 1].map(|vertex| route.line[vertex])),
                RouteKind::Duct if settings.streets.duct_access == DuctAccess::Chambers => {
                    nearer(route.ends.map(|end| network.at(end)))
                }
                _ => foot.at,
            };
            survey.straight_drop(building, start, route.terms.kind == RouteKind::Aerial)
        });
        drops.min_by(|a, b| metres(a).total_cmp(&metres(b)))
    };
    premises.par_iter().enumerate().map(drop).collect()
}

/// As the crow flies.
fn metres(drop: &DropRoute) -> f64 {
    apart(drop.start.at(), drop.wall)
}

/// Cuts those drops and the side streets into the graph, which has the received routes by now.
pub(super) fn add(
    graph: &mut StreetGraph,
    (network, survey): (&Network, &Survey),
    premises: &mut [Premise],
    drops: Vec<Option<DropRoute>>,
    settings: &Settings,
) {
    let is_open = |edge: &Edge| match edge.earlier.map(|route| network.routes[route as usize].terms.kind) {
        None | Some(RouteKind::Aerial) => false,
        Some(kind) => kind != RouteKind::Duct || settings.streets.duct_access == DuctAccess::Anywhere,
    };
    let (all, open) = (graph.index(|edge| edge.earlier.is_some()), graph.index(is_open));
    let beside = |node: u32| {
        let at = graph.at(node);
        let spot = open.outward(at, SAME_STREET_M).find(|spot| survey.barriers.allow_digging(at, spot.at))?;
        (!graph.edge(spot.segment).ends.contains(&node)).then_some(spot)
    };
    let offer = |(building, drop): (usize, Option<DropRoute>)| {
        let entries = &premises[building].entries;
        let shortest = entries.iter().map(|entry| metres(&entry.route)).fold(f64::INFINITY, f64::min);
        let straight = drop.filter(|drop| metres(drop) <= shortest + LONGER_M);
        let straight = straight.and_then(|drop| Some((all.outward(drop.start.at(), 2.0 * ROUNDING_M).next()?, drop)));
        // One with bends keeps those that it has from the road.
        let bent = || entries.iter().find_map(|entry| Some((beside(entry.node)?, entry.route.clone())));
        straight.or_else(bent).map(|(spot, drop)| (spot, (building, drop)))
    };
    let (mut spots, drops): (Vec<Spot>, Vec<_>) = drops.into_iter().enumerate().filter_map(offer).unzip();
    let (junctions, feet): (Vec<u32>, Vec<Spot>) =
        junctions(graph).filter_map(|node| Some((node, beside(node)?))).unzip();
    spots.extend(feet);

    let (mut nodes, first) = (graph.split(&spots).into_iter(), graph.edges.len());
    for ((building, route), node) in drops.into_iter().zip(&mut nodes) {
        premises[building].entries.push(Entry { node, route });
    }
    graph.edges.extend(nodes.zip(junctions).map(|(foot, junction)| Edge::new(foot, junction, Kind::Gap)));
    graph.mark_street_crossings(&survey.carriageways, first);
}

/// The nodes at which ways of the map fork, and that no earlier route holds.
fn junctions(graph: &StreetGraph) -> impl Iterator<Item = u32> {
    let mut degrees = graph.degrees();
    for end in graph.edges.iter().filter(|edge| edge.earlier.is_some() || edge.level != 0).flat_map(|edge| edge.ends) {
        degrees[end as usize] = 0;
    }
    (0..).zip(degrees).filter(|(_, degree)| *degree > 2).map(|(node, _)| node)
}
