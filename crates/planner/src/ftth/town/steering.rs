//! The user's edits to the area, the routes and the cabinets.

use geo::Coord;

use crate::design::Issues;
use crate::streets::{Kind, SegmentIndex, Spot, StreetGraph, Zones};
use crate::{Edit, Inputs, Project, Result, Role};

/// An edit farther than this from every street, in metres, was not meant for any.
const FARTHEST_CLICK_M: f64 = 100.0;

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
            Edit::PinRelay { .. } | Edit::BanRelay { .. } => "a fibre network has no relays".to_owned(),
            _ => continue,
        };
        issues.add("edit_ignored", None, format!("Edit {number} is not followed: {why}."));
    }
}

/// Removes the forbidden stretches and marks the forced ones; the last edit of a stretch wins.
///
/// Returns the place of each edit, by the number that marks its stretch.
pub(super) fn steer_routes(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Vec<Coord>> {
    let (positions, forces): (Vec<_>, Vec<bool>) = project
        .edits
        .iter()
        .filter_map(|edit| match *edit {
            Edit::ForceRoute { at } => Some((at, true)),
            Edit::ForbidRoute { at } => Some((at, false)),
            _ => None,
        })
        .unzip();
    if positions.is_empty() {
        return Ok(Vec::new());
    }
    let index = graph.index(|edge| edge.kind != Kind::LeadIn);
    let clicks = inputs.locate_all(&positions)?.into_iter().zip(forces);
    let (spots, forces): (Vec<Spot>, Vec<bool>) =
        clicks.filter_map(|(at, force)| Some((street_at(&index, at, issues)?, force))).unzip();
    let stretches = graph.stretches(&spots.iter().map(|spot| spot.segment).collect::<Vec<_>>());

    let mut forbidden = vec![false; graph.edges.len()];
    for (number, (stretch, force)) in (0..).zip(stretches.into_iter().zip(forces)) {
        for edge in stretch {
            graph.edges[edge as usize].forced = force.then_some(number);
            forbidden[edge as usize] = !force;
        }
    }
    let mut forbidden = forbidden.into_iter();
    graph.edges.retain(|_| forbidden.next() == Some(false));
    Ok(spots.iter().map(|spot| spot.at).collect())
}

/// Gives each pinned cabinet a node on its street, and returns where those are.
pub(super) fn pin_cabinets(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Vec<Coord>> {
    let pinned =
        project.edits.iter().filter_map(|edit| if let Edit::PinCabinet { at } = *edit { Some(at) } else { None });
    let positions: Vec<_> = pinned.collect();
    if positions.is_empty() || !project.settings.is_pon() {
        for at in inputs.locate_all(&positions)? {
            issues.add(
                "edit_ignored",
                Some(at),
                "A cabinet is pinned here, but only the pon architecture has cabinets.",
            );
        }
        return Ok(Vec::new());
    }
    let index = graph.index(|edge| matches!(edge.kind, Kind::New | Kind::Duct));
    let spots: Vec<Spot> =
        inputs.locate_all(&positions)?.into_iter().filter_map(|at| street_at(&index, at, issues)).collect();
    Ok(graph.split(&spots).into_iter().map(|node| graph.at(node)).collect())
}

fn street_at(index: &SegmentIndex, at: Coord, issues: &mut Issues) -> Option<Spot> {
    let spot = index.nearest(at).filter(|spot| spot.distance <= FARTHEST_CLICK_M);
    if spot.is_none() {
        issues.add(
            "edit_ignored",
            Some(at),
            format!("No usable street lies within {FARTHEST_CLICK_M} m of this edit."),
        );
    }
    spot
}
