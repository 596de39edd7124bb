//! Joining each hub to its road.

use std::collections::HashSet;

use spanwright_gis::{self as gis, Layer};

use crate::attribute::Attribute;
use crate::design::{Issues, grouped};
use crate::streets::{Barriers, Edge, Kind, SAME_POINT_M, SegmentIndex, Spot, StreetGraph, apart};
use crate::{Edit, Error, Inputs, Project, Result, Role, Settings};

/// A piece of road is a stray if one this many times longer is about as near.
const STRAY_RATIO: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Hub {
    /// Its index among the hubs that the user gave; `None` for a proposed one.
    pub(in crate::ftth) feature: Option<usize>,
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) capacity: Option<u32>,
}

impl Hub {
    pub(in crate::ftth) fn id(&self) -> usize {
        self.feature.unwrap_or(0) + 1
    }
}

pub(super) fn attach(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    project: &Project,
    barriers: &Barriers,
    issues: &mut Issues,
) -> Result<Vec<Hub>> {
    let (layer, settings) = (inputs.sites(Role::Hubs, &project.edits)?, &project.settings);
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
    let capacity = Attribute::find(&layer, settings, "columns.hub_capacity")?;
    let (index, pieces) = (graph.index(|edge| edge.kind == Kind::New), graph.pieces());
    let mut piece_lengths = vec![0.0; pieces.len()];
    for edge in &graph.edges {
        piece_lengths[pieces[edge.ends[0] as usize] as usize] += apart(graph.at(edge.ends[0]), graph.at(edge.ends[1]));
    }
    let piece_length = |spot: &Spot| piece_lengths[pieces[graph.edge(spot.segment).ends[0] as usize] as usize];

    let (mut spots, mut counts) = (Vec::new(), Vec::new());
    for &(feature, at) in &sites {
        let within = |radius: f64| {
            index
                .outward(at, radius.min(settings.streets.lead_in_m) + SAME_POINT_M)
                .filter(move |spot| barriers.allow_digging(spot.at, at))
        };
        let on_the_ground = |spot: &Spot| graph.edge(spot.segment).level == 0;
        let Some(nearest) = within(f64::INFINITY).next() else {
            check_axes(&index, inputs, project)?;
            return Err(far_from_roads(&layer, feature, index.nearest(at), inputs, settings));
        };
        let about_as_near = nearest.distance + settings.drops.max_m;
        let nearest = within(about_as_near).find(on_the_ground).unwrap_or(nearest);
        let main = within(about_as_near)
            .find(|spot| on_the_ground(spot) && piece_length(spot) > STRAY_RATIO * piece_length(&nearest));
        if main.is_some() {
            issues.add(
                "stray_road",
                Some(at),
                format!("The road nearest to hub {} is a stray piece, so the hub also joins the next.", feature + 1),
            );
        }
        spots.extend([nearest].into_iter().chain(main));
        counts.push(1 + usize::from(main.is_some()));
    }

    let (mut road_nodes, mut taken, mut hubs) = (graph.split(&spots).into_iter(), HashSet::new(), Vec::new());
    for ((feature, at), count) in sites.into_iter().zip(counts) {
        let roads: Vec<u32> = road_nodes.by_ref().take(count).collect();
        let on_its_road = apart(graph.at(roads[0]), at) <= SAME_POINT_M && taken.insert(roads[0]);
        let node = if on_its_road { roads[0] } else { graph.add_node(at) };
        graph.nodes[node as usize] = at;
        graph
            .edges
            .extend(roads.into_iter().filter(|&road| road != node).map(|road| Edge::new(node, road, Kind::LeadIn)));
        hubs.push(Hub {
            feature: Some(feature),
            node,
            capacity: capacity.count(feature, issues).or(settings.capacity.hub),
        });
    }
    Ok(hubs)
}

/// Fails if a placed hub is far from the roads, but would be near them with its two numbers exchanged.
fn check_axes(roads: &SegmentIndex, inputs: &Inputs, project: &Project) -> Result<()> {
    let is_near = |position| {
        let road = inputs.locate(position).ok().and_then(|at| roads.nearest(at));
        road.is_some_and(|spot| spot.distance <= project.settings.streets.lead_in_m)
    };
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

fn far_from_roads(layer: &Layer, feature: usize, nearest: Option<Spot>, inputs: &Inputs, settings: &Settings) -> Error {
    let (distance, longest) = (nearest.map_or(f64::INFINITY, |spot| spot.distance), settings.streets.lead_in_m);
    let (cause, remedy) = if distance <= longest {
        (
            format!("barriers cut hub {} off from every road within {longest} m", feature + 1),
            "Move the hub, or open the barrier",
        )
    } else {
        (
            format!(
                "hub {} is {} m from the nearest road, and the limit is {longest} m",
                feature + 1,
                grouped(distance)
            ),
            "Check its position (longitude first) and its coordinate system, or raise `streets.lead_in_m`",
        )
    };
    if inputs.layer(Role::Hubs).is_some_and(|file| feature < file.features.len()) {
        gis::Error::input(&layer.path, cause, remedy).into()
    } else {
        Error::project(format!("{cause}. {remedy}."))
    }
}
