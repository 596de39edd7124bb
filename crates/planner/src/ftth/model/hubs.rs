//! Joining each hub to its road.

use std::collections::HashSet;

use geo::{Coord, Point};
use spanwright_gis::{self as gis, ColumnKind, Crs, Layer, Shape};
use spanwright_network::fibre::{Forest, Network};
use spanwright_network::plane::ROUNDING_M;

use super::overlay::JOIN_M;
use crate::attribute::Attribute;
use crate::design::{Issues, grouped};
use crate::ftth::survey::Survey;
use crate::settings::DuctAccess;
use crate::streets::{Carriageways, Edge, Kind, SAME_POINT_M, Spot, StreetGraph, apart, dot};
use crate::{Edit, Error, Inputs, Project, Result, Role, Settings};

/// A hub in the row of a built one and within this of it, in metres, is that hub moved. One farther off is another.
const SAME_HUB_M: f64 = 250.0;
/// One this near is where it was, as two drawings have it.
const SAME_PLACE_M: f64 = 1.0;
/// A piece of road is a stray if one this many times longer is about as near.
const STRAY_RATIO: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Hub {
    /// Its index among the hubs that the user gave; `None` for a proposed one, or one that is only built.
    pub(in crate::ftth) feature: Option<usize>,
    pub(in crate::ftth) id: u32,
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) capacity: Option<u32>,
    pub(in crate::ftth) is_proposed: bool,
    /// The hub of the earlier network that stands there.
    pub(in crate::ftth) earlier: Option<usize>,
}

/// A hub, and where it meets the survey's roads.
pub(super) struct Site {
    pub(super) feature: Option<usize>,
    /// Its row in the file, which is its id under any filter.
    pub(super) row: Option<u32>,
    pub(super) at: Coord,
    pub(super) capacity: Option<u32>,
    pub(super) joins: Vec<Spot>,
    pub(super) is_proposed: bool,
    pub(super) earlier: Option<usize>,
}

/// Finds the earlier hubs among the sites. One that something is built from stays where it is, whatever the input says.
pub(super) fn follow(
    sites: &mut Vec<Site>,
    earlier: &Network,
    (survey, graph): (&Survey, &StreetGraph),
    issues: &mut Issues,
) {
    let built = earlier
        .routes
        .iter()
        .map(|route| (route.ends[0], route.mark))
        .chain(earlier.drops.iter().map(|drop| (drop.node, drop.mark)))
        .chain(earlier.equipment.iter().map(|item| (item.node, item.mark)));
    let built: HashSet<usize> = built.filter(|(_, mark)| mark.state.is_built()).map(|(node, _)| node).collect();
    let find = |sites: &mut Vec<Site>, index: usize| {
        let at = earlier.at(earlier.hubs[index].node);
        sites
            .iter_mut()
            .find(|site| site.earlier.is_none() && apart(site.at, at) <= ROUNDING_M)
            .map(|site| site.earlier = Some(index))
    };
    let missing: Vec<usize> = (0..earlier.hubs.len()).filter(|&index| find(sites, index).is_none()).collect();
    for (index, hub) in
        missing.into_iter().map(|index| (index, &earlier.hubs[index])).filter(|(_, hub)| built.contains(&hub.node))
    {
        let at = earlier.at(hub.node);
        let joins = survey
            .index
            .outward(at, f64::INFINITY)
            .filter(|spot| graph.edge(spot.segment).is_open_road())
            .take(1)
            .collect();
        let site = Site {
            feature: None,
            row: None,
            at,
            capacity: hub.capacity,
            joins,
            is_proposed: hub.is_proposed,
            earlier: Some(index),
        };
        let is_it = |site: &&mut Site| site.earlier.is_none() && !hub.is_proposed && site.row == Some(hub.id);
        if let Some(moved) = sites.iter_mut().find(is_it).filter(|moved| apart(moved.at, at) <= SAME_HUB_M) {
            let message =
                format!("Hub {} is built, and is not moved the {:.1} m to here.", hub.label, apart(moved.at, at));
            if apart(moved.at, at) > SAME_PLACE_M {
                issues.add("edit_ignored", Some(moved.at), message);
            }
            *moved = Site { feature: moved.feature, row: moved.row, capacity: moved.capacity, ..site };
        } else {
            sites.push(site);
        }
    }
}

/// The hubs of a network, as if the user had given them. One that lies off the map stands where its routes enter it.
pub(super) fn layer_of(network: &Network, survey: &Survey, crs: &Crs, settings: &Settings) -> Layer {
    let mut layer = Layer::new("hubs", Shape::Point, Some(crs.clone()), &[("capacity", ColumnKind::Integer)]);
    let is_near = |at: Coord, metres: f64| survey.index.outward(at, metres).next().is_some();
    let forest = std::cell::LazyCell::new(|| Forest::of(network));
    for (index, hub) in network.hubs.iter().enumerate() {
        let entry = || {
            let ends = forest.order.iter().map(|&route| network.routes[route].ends[1]);
            let own = ends.filter(|&node| forest.hub(node) == Some(index) && is_near(network.at(node), JOIN_M));
            let metres = |node: &usize| forest.metres_between(hub.node, *node);
            own.min_by(|a, b| metres(a).total_cmp(&metres(b)))
        };
        let node = if is_near(network.at(hub.node), settings.streets.lead_in_m) { None } else { entry() };
        layer.push(Some(Point(network.at(node.unwrap_or(hub.node))).into()), vec![hub.capacity.into()]);
    }
    layer
}

/// `graph` is the survey's, with some edges closed, and `pieces` are its pieces. `built` is a network that stands.
pub(super) fn sites(
    survey: &Survey,
    graph: &StreetGraph,
    (pieces, layer, built): (&[u32], &Layer, Option<&Network>),
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Vec<Site>> {
    let settings = &project.settings;
    let sites: Vec<_> =
        layer.features.iter().enumerate().filter_map(|(index, hub)| Some((index, hub.position()?))).collect();
    if sites.is_empty() {
        let empty = gis::Error::input(
            &layer.path,
            "it has no hub with a position",
            "Add one, or leave the layer out to get a proposal",
        );
        return if inputs.layer(Role::Hubs).is_some() { Err(empty.into()) } else { Ok(Vec::new()) };
    }
    let capacity = Attribute::find(layer, settings, "columns.hub_capacity")?;
    let mut piece_lengths = vec![0.0; pieces.len()];
    for edge in graph.edges.iter().filter(|edge| !edge.closed) {
        piece_lengths[pieces[edge.ends[0] as usize] as usize] += apart(graph.at(edge.ends[0]), graph.at(edge.ends[1]));
    }
    let piece_length = |spot: &Spot| piece_lengths[pieces[graph.edge(spot.segment).ends[0] as usize] as usize];
    let roads = |at: Coord, radius: f64| {
        survey.index.outward(at, radius).filter(|spot| graph.edge(spot.segment).is_open_road())
    };
    let (barriers, longest) = (&survey.barriers, settings.streets.lead_in_m + SAME_POINT_M);

    let degrees = graph.degrees();
    let plant = |at: Coord, radius: f64| {
        let entrances =
            survey.index.outward(at, radius).filter_map(|spot| entrance(graph, spot, at, settings, &degrees));
        let open = entrances.filter(|spot| spot.distance < radius && barriers.allow_digging(spot.at, at));
        open.min_by(|a, b| a.distance.total_cmp(&b.distance))
    };

    let mut site = |(feature, at): (usize, Coord)| {
        let (hub, capacity) = (layer.row(feature), capacity.limit(feature, issues).or(settings.capacity.hub));
        let site = |joins| Site {
            feature: Some(feature),
            row: Some(hub),
            at,
            capacity,
            joins,
            is_proposed: false,
            earlier: None,
        };
        let is_enclosed = !roads(at, longest).any(|spot| barriers.allow_digging(spot.at, at));
        let within = |radius: f64| {
            let open = roads(at, radius.min(longest)).filter(move |spot| barriers.barring(spot.at, at).is_none());
            open.filter(move |spot| is_enclosed || barriers.obstacle(spot.at, at).is_none())
        };
        let on_the_ground = |spot: &Spot| graph.edge(spot.segment).level == 0;
        let Some(nearest) = within(longest).next() else {
            // A built hub has routes of its own.
            let is_built =
                built.is_some_and(|built| built.hubs.iter().any(|hub| apart(built.at(hub.node), at) <= SAME_HUB_M));
            let needs_none = is_built || graph.edges.is_empty();
            if let Some(joins) = plant(at, longest).map(|spot| vec![spot]).or(needs_none.then(Vec::new)) {
                return Ok(site(joins));
            }
            check_axes(&|at| roads(at, longest).next().is_some(), inputs, project)?;
            let nearest = roads(at, f64::INFINITY).next().or_else(|| plant(at, f64::INFINITY));
            let barrier = nearest.and_then(|spot| barriers.barring(spot.at, at)).map(|id| barriers.name(id));
            return Err(far_from_roads(layer, feature, nearest, barrier, inputs, settings));
        };
        let about_as_near = nearest.distance + settings.drops.max_m + SAME_POINT_M;
        let nearest = within(about_as_near).find(on_the_ground).unwrap_or(nearest);
        let main = within(about_as_near)
            .find(|spot| on_the_ground(spot) && piece_length(spot) > STRAY_RATIO * piece_length(&nearest));
        if main.is_some() {
            let message = format!("The road nearest to hub {hub} is a stray piece, so the hub also joins the next.");
            issues.add("stray_road", Some(at), message);
        }
        if let Some(obstacle) = barriers.obstacle(nearest.at, at) {
            let message =
                format!("The lead-in of hub {hub} crosses {}, as no other way leads to a road.", obstacle.words());
            issues.add("lead_in_through", Some(at), message);
        }
        // A hub that stands on a carriageway reaches both its kerbs.
        let across = survey.carriageways.width_at(at, 0).and_then(|width| {
            within(2.0 * width).find(|spot| on_the_ground(spot) && dot(spot.at - at, nearest.at - at) < 0.0)
        });
        let nearer = plant(at, nearest.distance - SAME_POINT_M);
        Ok(site(nearer.into_iter().chain([nearest]).chain(across).chain(main).collect()))
    };
    sites.into_iter().map(&mut site).collect()
}

/// Where a place can join the duct or the span of a spot. A span is joined at a pole, and a sealed duct where it is open.
pub(super) fn entrance(
    graph: &StreetGraph,
    spot: Spot,
    at: Coord,
    settings: &Settings,
    degrees: &[u32],
) -> Option<Spot> {
    let edge = Some(graph.edge(spot.segment)).filter(|edge| !edge.closed)?;
    let is_sealed = match edge.kind {
        Kind::Duct if settings.streets.duct_access == DuctAccess::Anywhere => return Some(spot),
        Kind::Duct => true,
        Kind::Aerial => false,
        _ => return None,
    };
    let open = edge.ends.into_iter().filter(|&end| !is_sealed || degrees[end as usize] != 2);
    let spots = open.map(|end| Spot { at: graph.at(end), distance: apart(at, graph.at(end)), ..spot });
    spots.min_by(|a, b| a.distance.total_cmp(&b.distance))
}

/// Adds the hubs and their lead-ins. `nodes` begin with those of the sites' joins.
pub(super) fn join(graph: &mut StreetGraph, sites: &[Site], nodes: &[u32], carriageways: &Carriageways) -> Vec<Hub> {
    let (mut road_nodes, mut taken, mut hubs) = (nodes.iter().copied(), HashSet::new(), Vec::new());
    let first_lead_in = graph.edges.len();
    let mut last_id = sites.iter().filter_map(|site| site.row).max().unwrap_or(0);
    for &Site { feature, row, at, capacity, ref joins, is_proposed, earlier } in sites {
        let roads: Vec<u32> = road_nodes.by_ref().take(joins.len()).collect();
        let on_its_road =
            roads.first().filter(|&&road| apart(graph.at(road), at) <= SAME_POINT_M && taken.insert(road));
        let node = on_its_road.copied().unwrap_or_else(|| graph.add_node(at));
        graph.nodes[node as usize] = at;
        let width = carriageways.width_at(at, 0);
        for road in roads.into_iter().filter(|&road| road != node) {
            let is_under_the_street = width.is_some_and(|width| apart(at, graph.at(road)) <= 2.0 * width);
            let kind = if is_under_the_street { Kind::StreetCrossing } else { Kind::LeadIn };
            graph.edges.push(Edge { kind, ..Edge::new(node, road, Kind::LeadIn) });
        }
        last_id += u32::from(feature.is_none());
        let id = row.unwrap_or(last_id);
        hubs.push(Hub { feature, id, node, capacity, is_proposed, earlier });
    }
    graph.mark_street_crossings(carriageways, first_lead_in);
    hubs
}

/// Fails if a placed hub is far from the roads, but would be near them with its two numbers exchanged.
fn check_axes(has_road: &dyn Fn(Coord) -> bool, inputs: &Inputs, project: &Project) -> Result<()> {
    let is_near = |position| inputs.locate(position).is_ok_and(has_road);
    for edit in &project.edits {
        if let Edit::Place { role: Role::Hubs, at: [x, y] } = *edit
            && !is_near([x, y])
            && is_near([y, x])
        {
            return Err(Error::project(format!(
                "the hub at {x},{y} is far from the roads, but fits them with its numbers swapped. \
                 Put the longitude first: {y},{x}."
            )));
        }
    }
    Ok(())
}

fn far_from_roads(
    layer: &Layer,
    feature: usize,
    nearest: Option<Spot>,
    barrier: Option<&str>,
    inputs: &Inputs,
    settings: &Settings,
) -> Error {
    let (distance, longest) = (nearest.map_or(f64::INFINITY, |spot| spot.distance), settings.streets.lead_in_m);
    let (cause, remedy) = if let Some(barrier) = barrier.filter(|_| distance <= longest) {
        (
            format!(
                "barriers cut hub {} off from every road within {longest} m; from the nearest, {barrier}",
                layer.row(feature)
            ),
            "Move the hub, or open the barrier",
        )
    } else {
        (
            format!(
                "hub {} is {} m from the nearest road, and the limit is {longest} m",
                layer.row(feature),
                grouped(distance)
            ),
            "Check its position (longitude first) and its coordinate system, or raise `streets.lead_in_m`",
        )
    };
    if inputs.layer(Role::Hubs).is_some_and(|file| feature < file.features.len() && file.path == layer.path) {
        gis::Error::input(&layer.path, cause, remedy).into()
    } else {
        Error::project(format!("{cause}. {remedy}."))
    }
}
