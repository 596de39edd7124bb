//! The layers of what is there already: ducts, poles and spans.

use geo::{Line, LineString};
use spanwright_gis::{Feature, Layer};

use super::footprints::Footprints;
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::settings::{Capacity, DuctAccess, Plots};
use crate::streets::{Barriers, Carriageways, Overhead, StreetGraph};
use crate::{Inputs, Result, Role, Settings};

/// Away from the streets, land this near to a building is taken to be its yard, in metres.
const YARD_M: f64 = 15.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Duct {
    pub(in crate::ftth) price_per_m: Option<f64>,
    /// In connections.
    pub(in crate::ftth) capacity: Option<u32>,
    /// In cables.
    pub(in crate::ftth) room: Option<u32>,
}

/// The parts of a layer's lines, each with its feature's index. `what` is the word for one feature.
fn lines<'a>(layer: &'a Layer, what: &str, issues: &mut Issues) -> Vec<(u32, &'a LineString)> {
    let mut lines = Vec::new();
    for (index, feature) in layer.features.iter().enumerate() {
        let parts = feature.lines();
        if parts.is_empty() && feature.geometry.is_some() {
            let message = format!("{what} {} is not a line, and is not used.", layer.row(index));
            issues.add("not_a_line", feature.position(), message);
        }
        lines.extend(parts.into_iter().map(|line| (index as u32, line)));
    }
    lines
}

/// The cables that a free diameter takes. One alone may fill it, as it cannot jam against another.
fn cables_in(diameter_mm: f64, rules: &Capacity) -> u32 {
    let ratio = diameter_mm / rules.cable_diameter_mm;
    ((ratio * ratio * rules.duct_fill_percent / 100.0 + 1e-9) as u32).max((ratio > 1.0).into())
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
    let cables = Attribute::find(layer, settings, "columns.duct_cables")?;
    let diameter = Attribute::find(layer, settings, "columns.duct_diameter")?;
    let duct = |index: usize| {
        let stated = if cables.has(index) {
            Some(cables.limit(index, issues))
        } else {
            // As with any room, a figure that cannot be read is none.
            let millimetres = diameter.has(index).then(|| diameter.millimetres(index, issues).unwrap_or(0.0));
            millimetres.map(|millimetres| Some(cables_in(millimetres, &settings.capacity)))
        };
        Duct {
            price_per_m: price.amount(index, issues),
            capacity: capacity.limit(index, issues).or(settings.capacity.duct),
            room: stated.unwrap_or(settings.capacity.duct_cables),
        }
    };
    let ducts: Vec<Duct> = (0..layer.features.len()).map(duct).collect();
    let lines = lines(layer, "Duct", issues);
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

/// Returns the nodes of the poles and anchors, and the room on each feature of the spans.
pub(super) fn add_overhead(
    graph: &mut StreetGraph,
    inputs: &Inputs,
    settings: &Settings,
    barriers: &Barriers,
    footprints: &Footprints,
    issues: &mut Issues,
) -> Result<(Vec<u32>, Vec<Option<u32>>)> {
    let features = |role: Role| inputs.layer(role).into_iter().flat_map(|layer| &layer.features);
    let (mut spans, mut rooms) = (Vec::new(), Vec::new());
    if let Some(layer) = inputs.layer(Role::Spans) {
        let cables = Attribute::find(layer, settings, "columns.span_cables")?;
        let room = |index| if cables.has(index) { cables.limit(index, issues) } else { settings.capacity.span_cables };
        rooms = (0..layer.features.len()).map(room).collect();
        spans = lines(layer, "Span", issues);
    }
    let poles: Vec<_> = features(Role::Poles).filter_map(Feature::position).collect();
    if poles.is_empty() && spans.is_empty() {
        return Ok((Vec::new(), rooms));
    }
    let ducts = features(Role::Ducts).flat_map(Feature::lines);
    let duct_ends = ducts.flat_map(|line| line.0.first().into_iter().chain(line.0.last())).copied().collect();
    let is_blocked = |span: Line, cuts_through: bool| {
        let keeps_off_yards = cuts_through && settings.drops.plots == Plots::Own;
        footprints.block(span) || (keeps_off_yards && footprints.stand_within(span, YARD_M))
    };
    Ok((graph.add_poles(&Overhead { poles, spans, duct_ends }, settings, barriers, &is_blocked), rooms))
}
