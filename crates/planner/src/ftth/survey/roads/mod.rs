//! What the map says of each road: its kind, its level and width, and whether it may be dug.

mod classes;
mod levels;
mod rules;
mod squares;

use std::collections::{BTreeMap, HashMap};

use classes::Classes;
use geo::Line;
use levels::Gradients;
pub(super) use levels::Levels;
use rayon::prelude::*;
use spanwright_gis::{Layer, Value};
pub(crate) use squares::add_squares;

use super::footprints::Footprints;
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::settings::Sides;
use crate::streets::{Carriageway, Carriageways, Course, Edge, StreetGraph, heading, lift_overpasses};
use crate::units::FOOT_M;
use crate::{Result, Settings};

/// The range of believable widths of a carriageway, in metres.
const WIDTHS_M: [f64; 2] = [1.0, 50.0];
/// What a width by class leaves between the kerb and a wall, and the least that it shrinks to for that, in metres.
const OFF_THE_WALL_M: f64 = 0.5;
const NARROWEST_M: f64 = 2.5;
const PAST_THE_END_M: f64 = 0.05;

#[derive(Clone, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub(in crate::ftth) struct Road {
    pub(in crate::ftth) class: Option<String>,
    pub(in crate::ftth) surface: Option<String>,
    /// What its own columns state.
    pub(in crate::ftth) price_per_m: Option<f64>,
    pub(in crate::ftth) factor: Option<f64>,
    pub(in crate::ftth) capacity: Option<u32>,
    /// Whether work along it needs its owner's leave.
    pub(in crate::ftth) is_private: bool,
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

/// The features after the `mapped` ones were drawn, and are paths.
pub(super) fn read(
    layer: &Layer,
    mapped: usize,
    settings: &Settings,
    issues: &mut Issues,
    assumptions: &mut Vec<String>,
) -> Result<(Vec<Road>, StreetGraph)> {
    let streets = &settings.streets;
    let classes = Classes::of(layer, settings)?;
    let surface = Attribute::find(layer, settings, "columns.surface")?;
    let price = Attribute::find(layer, settings, "columns.trench_price")?;
    let factor = Attribute::find(layer, settings, "columns.trench_factor")?;
    let capacity = Attribute::find(layer, settings, "columns.trench_capacity")?;
    let width = Some(Attribute::find(layer, settings, "columns.road_width")?).filter(|_| streets.sides == Sides::Both);
    let (levels, gradients) = (Levels::of(layer), Gradients::of(layer));
    let lower = |words: &[String]| words.iter().map(|word| word.to_lowercase()).collect::<Vec<_>>();
    let [no_dig, not_roads, paths] = [&streets.no_dig, &streets.not_roads, &streets.paths].map(|list| lower(list));
    let by_class: HashMap<String, f64> =
        streets.width_m.iter().map(|(class, &width)| (class.to_lowercase(), width)).collect();

    let (mut roads, mut courses, mut not_dug) = (Vec::new(), Vec::new(), BTreeMap::<_, usize>::new());
    for (index, feature) in layer.features.iter().enumerate() {
        let (class, spans) = (classes.of_road(index), gradients.spans(index));
        let no_road = class.among_other_lines(&not_roads);
        let barred = no_road.or(class.among(&no_dig));
        let (is_path, may_be_dug) = (index >= mapped || no_road.or(class.among(&paths)).is_some(), barred.is_none());
        let throughout = spans.iter().rfind(|span| span.shares == (0.0..1.0)).and_then(|span| span.level);
        let level = throughout.unwrap_or_else(|| levels.of_road(index, issues));
        let stated = width
            .filter(|_| !is_path)
            .and_then(|column| column.read(index, issues, |value| metres(value, column.unit_m())));
        let usual = class
            .word
            .iter()
            .chain(&class.kinds)
            .find_map(|class| by_class.get(class))
            .copied()
            .unwrap_or(streets.default_width_m);
        roads.push(Road {
            surface: surface.word(index).map(|word| plain_surface(&word).map_or(word.clone(), String::from)),
            price_per_m: price.amount(index, issues),
            factor: factor.amount(index, issues),
            capacity: capacity.limit(index, issues),
            is_private: false,
            level,
            is_path,
            is_motorway: no_road.is_none() && class.kinds.iter().any(|kind| kind.starts_with("motorway")),
            may_be_dug,
            width: stated.map_or(Width::ByClass(usual), Width::Stated),
            class: class.word,
        });
        let parts = feature.lines();
        if parts.is_empty() && feature.geometry.is_some() {
            issues.add(
                "not_a_line",
                feature.position(),
                format!("Road {} is not a line, and is not used.", layer.row(index)),
            );
        } else if let Some(class) = barred {
            *not_dug.entry((no_road.is_some(), class)).or_default() += 1;
        } else {
            courses.extend(gradients.courses(feature, index, level).into_iter().flat_map(|course| course.cut(&spans)));
        }
    }
    for (is_no_road, key) in [(false, "no_dig"), (true, "not_roads")] {
        let counts = not_dug.iter().filter(|(kind, _)| kind.0 == is_no_road);
        let counts: Vec<_> = counts.map(|((_, class), count)| format!("{count} {class}")).collect();
        assumptions
            .extend((!counts.is_empty()).then(|| format!("Lines not dug, by `streets.{key}`: {}.", counts.join(", "))));
    }
    let courses = lift_overpasses(courses, streets.snap_m, issues);
    let lines: Vec<_> = courses.iter().map(Course::as_line).collect();
    Ok((roads, StreetGraph::from_lines(&lines, streets.snap_m, |road| layer.row(road), issues)))
}

/// The pieces of the streets that part one plot from another: no paths, drives, bridges or tunnels.
pub(crate) fn streets_on_the_ground(layer: Option<&Layer>, settings: &Settings) -> Result<Vec<Line>> {
    let Some(layer) = layer else { return Ok(Vec::new()) };
    let (classes, levels, streets) = (Classes::of(layer, settings)?, Levels::of(layer), &settings.streets);
    let is_a_street = |index: usize| {
        let class = classes.of_road(index);
        let is_a_way_in = class.among(&streets.paths).is_some() || class.kinds.iter().any(|kind| kind == "service");
        !is_a_way_in
            && class.among_other_lines(&streets.not_roads).is_none()
            && levels.of_road(index, &mut Issues::default()) == 0
    };
    let streets = layer.features.iter().enumerate().filter(|&(index, _)| is_a_street(index));
    Ok(streets.flat_map(|(_, street)| street.lines()).flat_map(geo::LineString::lines).collect())
}

/// The surface in a list of Overture's rules or of osmnx's words; of several, the first.
fn plain_surface(text: &str) -> Option<&str> {
    let list = text.strip_prefix('[')?;
    rules::rules(list).next().map_or_else(|| list.split(['\'', '"']).nth(1), |rule| rule.value())
}

/// A width in metres. A unit after the number counts before that of the column.
fn metres(value: &Value, unit_m: f64) -> std::result::Result<Option<f64>, String> {
    let text = value.text().unwrap_or_default().to_lowercase();
    let units = [("ft", FOOT_M), ("feet", FOOT_M), ("'", FOOT_M), ("m", 1.0)];
    let with_unit = units.into_iter().find_map(|(unit, factor)| Some((text.trim().strip_suffix(unit)?, factor)));
    let width = match with_unit {
        Some((number, factor)) => Value::from(number.trim()).number()?.map(|number| number * factor),
        None => value.number()?.map(|number| number * unit_m),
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
