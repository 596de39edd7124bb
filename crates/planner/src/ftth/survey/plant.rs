//! The layers of what is there already: ducts and poles.

use geo::Line;
use spanwright_gis::Feature;

use super::footprints::Footprints;
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::settings::DuctAccess;
use crate::settings::Plots;
use crate::streets::{Barriers, Carriageways, StreetGraph};
use crate::{Inputs, Result, Role, Settings};

/// Away from the streets, land this near to a building is taken to be its yard, in metres.
const YARD_M: f64 = 15.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Duct {
    pub(in crate::ftth) price_per_m: Option<f64>,
    pub(in crate::ftth) capacity: Option<u32>,
}

/// Returns the ducts of each pool.
pub(super) fn add_ducts(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    settings: &Settings,
    barriers: &Barriers,
    carriageways: &Carriageways,
    issues: &mut Issues,
) -> Result<Vec<Vec<Duct>>> {
    let Some(layer) = inputs.layer(Role::Ducts) else { return Ok(Vec::new()) };
    let capacity = Attribute::find(layer, settings, "columns.duct_capacity")?;
    let price = Attribute::find(layer, settings, "columns.duct_price")?;
    let (mut ducts, mut lines) = (Vec::new(), Vec::new());
    for (index, feature) in layer.features.iter().enumerate() {
        ducts.push(Duct {
            price_per_m: price.amount(index, issues),
            capacity: capacity.limit(index, issues).or(settings.capacity.duct),
        });
        let parts = feature.lines();
        if parts.is_empty() && feature.geometry.is_some() {
            issues.add(
                "not_a_line",
                feature.position(),
                format!("Duct {} is not a line, and is not used.", layer.row(index)),
            );
        }
        lines.extend(parts.into_iter().map(|line| (index as u32, line)));
    }
    let pools = if settings.streets.duct_access == DuctAccess::Chambers {
        let chambers = inputs.layer(Role::Chambers).into_iter().flat_map(|layer| &layer.features);
        let chambers: Vec<_> = chambers.filter_map(Feature::position).collect();
        graph.add_sealed_ducts(&lines, &chambers, &settings.streets, barriers)
    } else {
        graph.add_ducts(&lines, &settings.streets, barriers, carriageways)
    };
    let mut unseen = vec![false; ducts.len()];
    for &(duct, _) in &lines {
        unseen[duct as usize] = true;
    }
    let seen = graph.edges.iter().filter_map(|edge| edge.duct).flat_map(|pool| pools.ducts(pool));
    seen.for_each(|&duct| unseen[duct as usize] = false);
    for (index, feature) in layer.features.iter().enumerate().filter(|&(index, _)| unseen[index]) {
        let message = format!("Duct {} is not used: it is too short, or only crosses a road.", layer.row(index));
        issues.add("duplicate", feature.position(), message);
    }
    Ok(pools.all().map(|pool| pool.iter().map(|&duct| ducts[duct as usize]).collect()).collect())
}

/// Returns the poles' nodes.
pub(super) fn add_poles(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    settings: &Settings,
    barriers: &Barriers,
    footprints: &Footprints,
) -> Vec<u32> {
    let Some(layer) = inputs.layer(Role::Poles) else { return Vec::new() };
    let positions: Vec<_> = layer.features.iter().filter_map(Feature::position).collect();
    let is_blocked = |span: Line, cuts_through: bool| {
        let keeps_off_yards = cuts_through && settings.drops.plots == Plots::Own;
        footprints.block(span) || (keeps_off_yards && footprints.stand_within(span, YARD_M))
    };
    graph.add_poles(&positions, &settings.poles, barriers, &is_blocked)
}
