//! Finding an earlier design's routes in today's graph. They are matched by place, so any edit may lie between.

use geo::{Coord, Line};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use spanwright_gis::Layer;

use crate::ftth::model::{Model, Use};
use crate::streets::{Kind, SegmentIndex, apart, project};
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
    let (graph, all) = (&model.town.graph, || 0..model.ways.len() as u32);
    let line = |id: u32| match model.way(id).usage {
        Use::Street { edge, kind } => Some((graph.line(graph.edge(edge)), kind == Kind::Duct)),
        Use::Drop { .. } => model.entry(id).map(|entry| (Line::new(graph.at(entry.node), entry.route.wall), false)),
    };
    let is_street = |&id: &u32| matches!(model.way(id).usage, Use::Street { .. });
    let matched = |pieces: Vec<Piece>, ways: Vec<u32>, lies_on: Test| matching(&pieces, &ways, &line, lies_on);
    let (mut along_streets, to_houses) = rayon::join(
        || {
            let lines = (0..)
                .zip(&trenches.features)
                .flat_map(|(id, trench)| trench.lines().into_iter().map(move |line| (id, line)));
            let pieces = lines.flat_map(|(id, line)| line.lines().zip(std::iter::repeat(in_duct(id))));
            matched(pieces.collect(), all().filter(is_street).collect(), |near, line| {
                probes(line).into_iter().all(|at| near(at).next().is_some())
            })
        },
        || {
            let lines = drops.features.iter().flat_map(|drop| drop.lines());
            let pieces = lines.filter_map(|line| Some((Line::new(*line.0.first()?, *line.0.last()?), false)));
            matched(pieces.collect(), all().filter(|id| !is_street(id)).collect(), |near, line| {
                near(line.start).any(|drop| apart(drop.start, line.start).max(apart(drop.end, line.end)) <= TOLERANCE_M)
            })
        },
    );
    along_streets.extend(to_houses);
    along_streets.sort_unstable();
    Ok(Some(along_streets))
}

/// A straight line, and whether it is in a duct.
type Piece = (Line, bool);
/// Whether a way's line lies on the earlier pieces, given those of its kind that pass a place.
type Test = for<'a> fn(&'a dyn Fn(Coord) -> std::vec::IntoIter<Line>, Line) -> bool;

/// The ways that lie on the pieces. After an edit nearly all are the same to the bit, and only the rest need a search.
fn matching(pieces: &[Piece], ways: &[u32], line: &(impl Fn(u32) -> Option<Piece> + Sync), lies_on: Test) -> Vec<u32> {
    let key = |(line, in_duct): Piece| {
        let [a, b] = [line.start, line.end].map(|at| [at.x, at.y].map(f64::to_bits));
        (a.min(b), a.max(b), in_duct)
    };
    let mut are_found: FxHashMap<_, bool> = pieces.iter().map(|&piece| (key(piece), false)).collect();
    let (mut same, others): (Vec<u32>, Vec<u32>) = ways.iter().partition(|&&id| {
        line(id).and_then(|piece| are_found.get_mut(&key(piece))).map(|is_found| *is_found = true).is_some()
    });
    let left = (0..).zip(pieces).filter(|&(_, &piece)| !are_found[&key(piece)]);
    let index = SegmentIndex::new(left.map(|(id, piece)| (id, piece.0)));
    let is_on_them = |&id: &u32| {
        line(id).is_some_and(|(line, in_duct)| {
            let near = |at: Coord| {
                let found = index
                    .around(Line::new(at, at), TOLERANCE_M)
                    .filter(|&(_, piece)| apart(project(at, piece), at) <= TOLERANCE_M);
                found
                    .filter(|&(id, _)| pieces[id as usize].1 == in_duct)
                    .map(|found| found.1)
                    .collect::<Vec<_>>()
                    .into_iter()
            };
            lies_on(&near, line)
        })
    };
    same.par_extend(others.into_par_iter().filter(is_on_them));
    same
}

/// Where the earlier design's hub stands, if it was proposed and changes are to be few.
pub(in crate::ftth) fn earlier_hub(inputs: &Inputs, project: &Project, previous: Option<&[Layer]>) -> Option<Coord> {
    // A file that cannot be read is reported with its trenches.
    let hubs = inputs.earlier_layer("hubs", project, previous).ok()??;
    let (hub, proposed) = (hubs.features.first()?, hubs.find_column("proposed")?);
    hub.position()
        .filter(|_| hub.values[proposed].flag() == Ok(Some(true)) && project.settings.steering.inertia_percent > 0.0)
}

fn probes(line: Line) -> [Coord; 2] {
    [0.25, 0.75].map(|share| line.start + line.delta() * share)
}
