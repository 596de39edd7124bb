//! The user's edits to the area and the routes.

use std::collections::{HashMap, HashSet};

use geo::Coord;
use spanwright_network::fibre::Network;
use spanwright_network::plane::{ROUNDING_M, middle};

use crate::design::Issues;
use crate::streets::{SegmentIndex, Spot, StreetGraph, Zones};
use crate::{Edit, Inputs, Project, Result, Role};

/// An edit farther than this from every street, in metres, was not meant for any.
pub(super) const FARTHEST_CLICK_M: f64 = 100.0;

pub(in crate::ftth) fn read_area(inputs: &Inputs, project: &Project) -> Result<Option<Zones>> {
    Ok(inputs.area(&project.edits)?.as_ref().map(Zones::new))
}

/// A project typed by hand may hold edits that mean nothing to a fibre network.
pub(super) fn report_foreign(edits: &[Edit], issues: &mut Issues) {
    for (number, edit) in (1..).zip(edits) {
        let why = match edit {
            Edit::Place { role, .. } | Edit::Move { role, .. } if *role != Role::Hubs => {
                format!("only hubs can be placed or moved, not {role}")
            }
            Edit::PinRelay { .. } | Edit::BanRelay { .. } => "a fibre layout has no relays".to_owned(),
            _ => continue,
        };
        issues.add("edit_ignored", None, format!("Edit {number} is not followed: {why}."));
    }
}

/// Closes the forbidden stretches and marks the forced ones; the last edit of a stretch wins.
///
/// Returns the place of each edit, by the number that marks its stretch, and the stretches that end up forbidden.
pub(super) fn steer_routes(
    graph: &mut StreetGraph,
    (index, built): (&SegmentIndex, Option<&Network>),
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<(Vec<Coord>, HashSet<Option<u32>>)> {
    let (positions, forces): (Vec<_>, Vec<bool>) = project
        .edits
        .iter()
        .filter_map(|edit| match *edit {
            Edit::ForceRoute { at } => Some((at, true)),
            Edit::ForbidRoute { at } => Some((at, false)),
            _ => None,
        })
        .unzip();
    let is_street = |spot: &Spot| graph.edge(spot.segment).stretch.is_some() && !graph.edge(spot.segment).closed;
    let clicks = inputs.locate_all(&positions)?.into_iter().zip(forces);
    let clicks: Vec<(Spot, bool)> =
        clicks.filter_map(|(at, force)| Some((street_at(index, at, is_street, issues)?, force))).collect();
    let last: HashMap<Option<u32>, usize> =
        clicks.iter().enumerate().map(|(number, (spot, _))| (graph.edge(spot.segment).stretch, number)).collect();
    let mut forbidden: HashSet<Option<u32>> =
        last.into_iter().filter(|&(_, number)| !clicks[number].1).map(|(stretch, _)| stretch).collect();
    let routes = built.into_iter().flat_map(|network| &network.routes).filter(|route| route.mark.state.is_built());
    for at in routes.filter(|_| clicks.iter().any(|click| !click.1)).map(|route| middle(&route.line)) {
        for stretch in index.outward(at, ROUNDING_M).map(|spot| graph.edge(spot.segment).stretch) {
            if let Some((click, _)) = forbidden
                .take(&stretch)
                .and_then(|_| clicks.iter().rfind(|click| graph.edge(click.0.segment).stretch == stretch))
            {
                issues.add("edit_ignored", Some(click.at), "This route is not forbidden, as it is built.");
            }
        }
    }

    if clicks.iter().any(|&(_, force)| force) {
        // A street is forbidden on both its sides, but forced on the side that was clicked.
        let chains = graph.chains(|edge| edge.stretch.is_some() && !edge.closed, |a, b| a.stretch == b.stretch);
        for (number, (spot, force)) in (0..).zip(&clicks) {
            let stretch = graph.edge(spot.segment).stretch;
            let meant = |edges: &&Vec<u32>| {
                if *force { edges.contains(&spot.segment) } else { graph.edge(edges[0]).stretch == stretch }
            };
            let edges: Vec<u32> = chains.iter().map(|chain| &chain.edges).filter(meant).flatten().copied().collect();
            for id in edges {
                graph.edges[id as usize].forced = force.then_some(number);
            }
        }
    }
    if !forbidden.is_empty() {
        graph.edges.iter_mut().for_each(|edge| edge.closed |= forbidden.contains(&edge.stretch));
    }
    Ok((clicks.iter().map(|(spot, _)| spot.at).collect(), forbidden))
}

pub(super) fn no_street_near() -> String {
    format!("No usable street lies within {FARTHEST_CLICK_M} m of this edit.")
}

fn street_at(index: &SegmentIndex, at: Coord, is_street: impl Fn(&Spot) -> bool, issues: &mut Issues) -> Option<Spot> {
    let spot = index.outward(at, FARTHEST_CLICK_M).find(is_street);
    if spot.is_none() {
        issues.add("edit_ignored", Some(at), no_street_near());
    }
    spot
}
