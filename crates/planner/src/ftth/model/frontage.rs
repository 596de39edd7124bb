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
/// A route this near to a junction passes through it, in metres.
const AT_A_JUNCTION_M: f64 = 10.0;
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

/// Cuts them into the graph, which has the received routes by now.
pub(super) fn add(graph: &mut StreetGraph, premises: &mut [Premise], drops: Vec<Option<DropRoute>>) {
    if drops.iter().all(Option::is_none) {
        return;
    }
    let index = graph.index(|edge| edge.earlier.is_some());
    let offer = |(building, drop): (usize, Option<DropRoute>)| {
        let shortest =
            premises[building].entries.iter().map(|entry| metres(&entry.route)).fold(f64::INFINITY, f64::min);
        let drop = drop.filter(|drop| metres(drop) <= shortest + LONGER_M)?;
        Some((index.outward(drop.start.at(), 2.0 * ROUNDING_M).next()?, (building, drop)))
    };
    let (spots, drops): (Vec<Spot>, Vec<_>) = drops.into_iter().enumerate().filter_map(offer).unzip();
    for (node, (building, route)) in graph.split(&spots).into_iter().zip(drops) {
        premises[building].entries.push(Entry { node, route });
    }
}

/// Joins the map's junctions to the routes that pass them, so that no side street is reached by digging beside one.
pub(super) fn join_side_streets(graph: &mut StreetGraph, network: &Network, survey: &Survey, settings: &Settings) {
    let is_open = |edge: &Edge| match edge.earlier.map(|route| network.routes[route as usize].terms.kind) {
        None | Some(RouteKind::Aerial) => false,
        Some(kind) => kind != RouteKind::Duct || settings.streets.duct_access == DuctAccess::Anywhere,
    };
    let (routes, mut roads) = (graph.index(is_open), vec![0_u32; graph.nodes.len()]);
    let is_road = |edge: &&Edge| edge.road.is_some() && edge.level == 0 && edge.is_open_road();
    graph.edges.iter().filter(is_road).flat_map(|edge| edge.ends).for_each(|end| roads[end as usize] += 1);
    // Those that a route holds are joined already.
    graph
        .edges
        .iter()
        .filter(|edge| edge.earlier.is_some())
        .flat_map(|edge| edge.ends)
        .for_each(|end| roads[end as usize] = 0);
    let join = |(node, _): (u32, u32)| {
        let at = graph.at(node);
        Some((node, routes.outward(at, AT_A_JUNCTION_M).find(|spot| survey.barriers.allow_digging(at, spot.at))?))
    };
    let (nodes, spots): (Vec<u32>, Vec<Spot>) =
        (0..).zip(roads).filter(|(_, roads)| *roads > 2).filter_map(join).unzip();
    let cuts = graph.split(&spots);
    let first = graph.edges.len();
    graph.edges.extend(cuts.into_iter().zip(nodes).map(|(cut, node)| Edge::new(cut, node, Kind::Gap)));
    graph.mark_street_crossings(&survey.carriageways, first);
}
