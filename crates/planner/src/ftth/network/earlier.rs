//! Finding an earlier design's routes in today's graph. They are matched by place, so any edit may lie between.

use geo::Line;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::Layer;

use crate::ftth::model::{Model, Use};
use crate::streets::{Kind, SegmentIndex, apart};
use crate::{Inputs, Project, Result};

/// Room for the rounding of a design that was written and read again, in metres.
const TOLERANCE_M: f64 = 0.03;

/// The ways that the earlier design used, if there is one.
pub(in crate::ftth) fn earlier_ways(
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
    let (trench_index, drop_index) = rayon::join(|| index(&trenches), || walls_by_start(&drops));
    let graph = &model.town.graph;
    let was_used = |&id: &u32| match model.way(id).usage {
        Use::Street { edge, kind } => {
            let same_kind =
                |at| trench_index.outward(at, TOLERANCE_M).any(|spot| in_duct(spot.segment) == (kind == Kind::Duct));
            probes(graph.line(graph.edge(edge))).into_iter().all(same_kind)
        }
        Use::Drop { .. } => model.entry(id).is_some_and(|entry| {
            let mut from_here = drop_index.locate_within_distance(graph.at(entry.node).into(), TOLERANCE_M.powi(2));
            from_here.any(|drop| apart(drop.data, entry.route.wall) <= TOLERANCE_M)
        }),
    };
    Ok(Some((0..model.ways.len() as u32).into_par_iter().filter(was_used).collect()))
}

/// Where the earlier design's hub stands, if it was proposed and changes are to be few.
pub(in crate::ftth) fn earlier_hub(
    inputs: &Inputs,
    project: &Project,
    previous: Option<&[Layer]>,
) -> Option<geo::Coord> {
    // A file that cannot be read is reported with its trenches.
    let hubs = inputs.earlier_layer("hubs", project, previous).ok()??;
    let (hub, proposed) = (hubs.features.first()?, hubs.find_column("proposed")?);
    hub.position()
        .filter(|_| hub.values[proposed].flag() == Ok(Some(true)) && project.settings.steering.inertia_percent > 0.0)
}

fn walls_by_start(drops: &Layer) -> RTree<GeomWithData<[f64; 2], geo::Coord>> {
    let lines = drops.features.iter().flat_map(|feature| feature.lines());
    RTree::bulk_load(
        lines.filter_map(|line| Some(GeomWithData::new((*line.0.first()?).into(), *line.0.last()?))).collect(),
    )
}

fn probes(line: Line) -> [geo::Coord; 2] {
    [0.25, 0.75].map(|share| line.start + line.delta() * share)
}

fn index(layer: &Layer) -> SegmentIndex {
    let lines =
        (0..).zip(&layer.features).flat_map(|(id, feature)| feature.lines().into_iter().map(move |line| (id, line)));
    SegmentIndex::new(lines.flat_map(|(id, line)| line.lines().map(move |segment| (id, segment))))
}
