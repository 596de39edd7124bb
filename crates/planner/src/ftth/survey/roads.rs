//! What the map says of each road: its kind, its level and width, and whether it may be dug.

use std::collections::HashMap;

use geo::Line;
use rayon::prelude::*;
use spanwright_gis::{Layer, Value};

use super::footprints::Footprints;
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::settings::Sides;
use crate::streets::{Carriageway, Carriageways, Edge, RoadLine, StreetGraph, heading};
use crate::{Result, Settings};

/// The range of believable widths of a carriageway, in metres.
const WIDTHS_M: [f64; 2] = [1.0, 50.0];
/// What a width by class leaves between the kerb and a wall, and the least that it shrinks to for that, in metres.
const OFF_THE_WALL_M: f64 = 0.5;
const NARROWEST_M: f64 = 2.5;
const PAST_THE_END_M: f64 = 0.05;

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Road {
    pub(in crate::ftth) class: Option<String>,
    pub(in crate::ftth) surface: Option<String>,
    /// What its own columns state.
    pub(in crate::ftth) price_per_m: Option<f64>,
    pub(in crate::ftth) factor: Option<f64>,
    pub(in crate::ftth) capacity: Option<u32>,
    pub(super) level: i8,
    pub(super) is_path: bool,
    pub(super) is_motorway: bool,
    may_be_dug: bool,
    width: Width,
}

#[derive(Clone, Copy, Debug)]
enum Width {
    Stated(f64),
    ByClass(f64),
}

pub(super) fn read(layer: &Layer, settings: &Settings, issues: &mut Issues) -> Result<(Vec<Road>, StreetGraph)> {
    let streets = &settings.streets;
    let class = Attribute::find(layer, settings, "columns.road_class")?;
    let surface = Attribute::find(layer, settings, "columns.surface")?;
    let price = Attribute::find(layer, settings, "columns.trench_price")?;
    let factor = Attribute::find(layer, settings, "columns.trench_factor")?;
    let capacity = Attribute::find(layer, settings, "columns.trench_capacity")?;
    let width = Some(Attribute::find(layer, settings, "columns.road_width")?).filter(|_| streets.sides == Sides::Both);
    let levels = Levels::of(layer);
    let lower = |words: &[String]| words.iter().map(|word| word.to_lowercase()).collect::<Vec<_>>();
    let (no_dig, paths) = (lower(&streets.no_dig), lower(&streets.paths));
    let by_class: HashMap<String, f64> =
        streets.width_m.iter().map(|(class, &width)| (class.to_lowercase(), width)).collect();

    let (mut roads, mut lines) = (Vec::new(), Vec::new());
    for (index, feature) in layer.features.iter().enumerate() {
        let class = class.word(index);
        let is_among = |classes: &[String]| class.as_ref().is_some_and(|class| classes.contains(class));
        let (is_path, may_be_dug, level) = (is_among(&paths), !is_among(&no_dig), levels.of_road(index, issues));
        let stated = width.filter(|_| !is_path).and_then(|column| column.read(index, issues, metres));
        let usual = class.as_ref().and_then(|class| by_class.get(class)).copied().unwrap_or(streets.default_width_m);
        roads.push(Road {
            surface: surface.word(index),
            price_per_m: price.amount(index, issues),
            factor: factor.amount(index, issues),
            capacity: capacity.count(index, issues),
            level,
            is_path,
            is_motorway: class.as_deref().is_some_and(|class| class.starts_with("motorway")),
            may_be_dug,
            width: stated.map_or(Width::ByClass(usual), Width::Stated),
            class,
        });
        let parts = feature.lines();
        if parts.is_empty() && feature.geometry.is_some() {
            issues.add("not_a_line", feature.position(), format!("Road {} is not a line, and is not used.", index + 1));
        } else if may_be_dug {
            lines.extend(parts.into_iter().map(|line| RoadLine { points: &line.0, road: index as u32, level }));
        }
    }
    Ok((roads, StreetGraph::from_lines(&lines, streets.snap_m, issues)))
}

/// A width in metres, or in feet where it says so.
fn metres(value: &Value) -> std::result::Result<Option<f64>, String> {
    let text = value.text().unwrap_or_default().to_lowercase();
    let units = [("ft", 0.3048), ("feet", 0.3048), ("'", 0.3048), ("m", 1.0)];
    let with_unit = units.into_iter().find_map(|(unit, factor)| Some((text.trim().strip_suffix(unit)?, factor)));
    let width = match with_unit {
        Some((number, factor)) => Value::from(number.trim()).number()?.map(|number| number * factor),
        None => value.number()?,
    };
    // Many data sets write 0 for a width that nobody measured.
    match width.filter(|&width| width != 0.0) {
        Some(width) if !(WIDTHS_M[0]..=WIDTHS_M[1]).contains(&width) => {
            Err(format!("{value} is no width of a road, which is from {} to {} m", WIDTHS_M[0], WIDTHS_M[1]))
        }
        width => Ok(width),
    }
}

/// The road that gives an edge its width: of several on one line, a carriageway before a path.
fn driven<'a>(edge: &Edge, graph: &StreetGraph, roads: &'a [Road]) -> Option<&'a Road> {
    graph.roads_along(edge).map(|road| &roads[road as usize]).find(|road| !road.is_path)
}

/// For each edge, the width of its carriageway. A width by class gives way to the buildings along its road.
pub(super) fn widths(graph: &StreetGraph, roads: &[Road], footprints: &Footprints) -> Vec<Option<f64>> {
    let chains = graph.road_chains();
    let width = |edges: &[u32]| match driven(graph.edge(edges[0]), graph, roads)?.width {
        Width::Stated(width) => Some(width),
        Width::ByClass(width) => {
            let lines =
                edges.iter().map(|&id| graph.edge(id)).filter(|edge| edge.level == 0).map(|edge| graph.line(edge));
            let room = lines.fold(width / 2.0 + OFF_THE_WALL_M, |room, line| footprints.clearance(line, room));
            // Few different widths make few surfaces to join.
            let narrowed = ((room - OFF_THE_WALL_M) * 4.0).floor() / 2.0;
            Some(if room < width / 2.0 + OFF_THE_WALL_M { narrowed.max(NARROWEST_M).min(width) } else { width })
        }
    };
    let found: Vec<Option<f64>> = chains.par_iter().map(|chain| width(&chain.edges)).collect();
    let mut widths = vec![None; graph.edges.len()];
    for (chain, width) in chains.iter().zip(found) {
        chain.edges.iter().for_each(|&id| widths[id as usize] = width);
    }
    widths
}

/// What drops keep off and trenches pay to cross, whether it may be dug along or not.
///
/// Without `widths`, streets are their centre lines, and only a road with a class is known to be driven on.
pub(super) fn carriageways(
    graph: &StreetGraph,
    widths: Option<&[Option<f64>]>,
    layer: &Layer,
    roads: &[Road],
) -> Carriageways {
    let is_driven = |road: &Road| !road.is_path && (widths.is_some() || road.class.is_some());
    let (mut pieces, degrees) = (Vec::new(), graph.degrees());
    for (id, edge) in graph.edges.iter().enumerate() {
        if driven(edge, graph, roads).is_some_and(is_driven) {
            let width = widths.and_then(|widths| widths[id]).unwrap_or(0.0);
            // A drop straight across the very end of a street still crosses it.
            let Line { start, end } = graph.line(edge);
            let [before, after] = edge.ends.map(|end| if degrees[end as usize] == 1 { PAST_THE_END_M } else { 0.0 });
            let centre = Line::new(start - heading(start, end) * before, end + heading(start, end) * after);
            pieces.push(Carriageway { centre, level: edge.level, width });
        }
    }
    for (feature, road) in layer.features.iter().zip(roads).filter(|(_, road)| !road.may_be_dug && is_driven(road)) {
        let (Width::Stated(width) | Width::ByClass(width)) = road.width;
        let centres = feature.lines().into_iter().flat_map(geo::LineString::lines);
        pieces.extend(centres.map(|centre| Carriageway {
            centre,
            level: road.level,
            width: widths.map_or(0.0, |_| width),
        }));
    }
    Carriageways::new(pieces)
}

/// OpenStreetMap's three ways to say that a road is above or below the ground.
pub(super) struct Levels<'a> {
    layer: Attribute<'a>,
    bridge: Attribute<'a>,
    tunnel: Attribute<'a>,
}

impl<'a> Levels<'a> {
    pub(super) fn of(roads: &'a Layer) -> Self {
        let [layer, bridge, tunnel] = ["layer", "bridge", "tunnel"].map(|name| Attribute::named(roads, name));
        Self { layer, bridge, tunnel }
    }

    pub(super) fn is_bridge_or_tunnel(&self, index: usize) -> bool {
        is_set(self.bridge, index) || is_set(self.tunnel, index)
    }

    pub(super) fn of_road(&self, index: usize, issues: &mut Issues) -> i8 {
        // In CAD files and merged layers, `layer` holds a name, which says nothing of height.
        let layer = self.layer.read(index, issues, |value| match value.text() {
            Some(text) if text.contains(char::is_alphabetic) => Ok(None),
            _ => Ok(value.number()?.filter(|level| level.abs() <= 10.0)),
        });
        match layer.map(|level| level as i8) {
            Some(level) if level != 0 => level,
            _ => i8::from(is_set(self.bridge, index)) - i8::from(is_set(self.tunnel, index)),
        }
    }
}

fn is_set(column: Attribute, index: usize) -> bool {
    let on_the_ground = ["no", "n", "false", "f", "0", "none", "null", "nan", "building_passage"];
    column.word(index).is_some_and(|word| !on_the_ground.contains(&word.as_str()))
}
