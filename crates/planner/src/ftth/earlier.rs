//! Finding an earlier design's routes in today's graph. They are matched by place, so any edit may lie between.

use geo::Line;
use rayon::prelude::*;
use spanwright_gis::Layer;

use super::model::{Model, Use, Way};
use crate::streets::{Kind, SegmentIndex};
use crate::{Inputs, Project, Result};

/// Room for the rounding of a design that was written and read again, in metres.
const TOLERANCE_M: f64 = 0.03;

/// The ways that the earlier design used, if there is one.
pub(super) fn ways(
    model: &Model,
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
) -> Result<Option<Vec<u32>>> {
    let (Some(trenches), Some(drops)) =
        (inputs.earlier_layer("trenches", project, previous)?, inputs.earlier_layer("drops", project, previous)?)
    else {
        return Ok(None);
    };
    let kind = trenches.column("kind")?;
    let in_duct =
        |feature: u32| trenches.features[feature as usize].values[kind].text().is_some_and(|kind| kind == "duct");
    let (trench_index, drop_index) = rayon::join(|| index(&trenches), || index(&drops));
    let graph = &model.town.graph;
    let was_used = |way: &Way| match way.usage {
        Use::Street { edge, kind } => {
            let same_kind =
                |at| trench_index.outward(at, TOLERANCE_M).any(|spot| in_duct(spot.segment) == (kind == Kind::Duct));
            probes(graph.line(graph.edge(edge))).into_iter().all(same_kind)
        }
        Use::Drop { entry } => {
            let customer = model.customers.binary_search_by_key(&way.ends[1], |customer| customer.door);
            let wall = customer
                .ok()
                .and_then(|index| model.premise(&model.customers[index]).entries[entry])
                .map(|entry| entry.wall);
            let on_a_drop = |at| drop_index.nearest(at).is_some_and(|spot| spot.distance <= TOLERANCE_M);
            wall.is_some_and(|wall| probes(Line::new(graph.at(way.ends[0]), wall)).into_iter().all(on_a_drop))
        }
        Use::Indoors => true,
    };
    Ok(Some(model.ways.par_iter().enumerate().filter(|(_, way)| was_used(way)).map(|(id, _)| id as u32).collect()))
}

fn probes(line: Line) -> [geo::Coord; 2] {
    [0.25, 0.75].map(|share| line.start + line.delta() * share)
}

fn index(layer: &Layer) -> SegmentIndex {
    let lines =
        (0..).zip(&layer.features).flat_map(|(id, feature)| feature.lines().into_iter().map(move |line| (id, line)));
    SegmentIndex::new(lines.flat_map(|(id, line)| line.lines().map(move |segment| (id, segment))))
}
