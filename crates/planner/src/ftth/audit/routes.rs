//! The routes that only one of two networks has, and those of the given one that the map lacks.

use std::collections::BTreeMap;

use geo::{Coord, LineString};
use rayon::prelude::*;
use spanwright_gis::ColumnKind::{Boolean, Real, Text};
use spanwright_gis::{Crs, Layer, Shape};
use spanwright_network::fibre::{Network, Route, RouteKind};
use spanwright_network::plane::{LineIndex, apart, length};

use crate::ftth::model::Town;
use crate::streets::Kind;

/// A route this near to another, or to one of the map, is in the same street, in metres.
pub(super) const SAME_STREET_M: f64 = 12.0;
/// How often a route is compared, in metres.
const STEP_M: f64 = 5.0;

/// The stretches of a line to which a test gives the same answer.
fn stretches<T: Copy + PartialEq>(line: &[Coord], test: impl Fn(Coord) -> T) -> Vec<(T, Vec<Coord>)> {
    let mut stretches: Vec<(T, Vec<Coord>)> = Vec::new();
    for pair in line.windows(2) {
        let steps = (apart(pair[0], pair[1]) / STEP_M).ceil().min(1e4);
        let point = |step: f64| pair[0] + (pair[1] - pair[0]) * (step / steps);
        for step in (0..steps as u32).map(f64::from) {
            let answer = test(point(step + 0.5));
            match stretches.last_mut().filter(|last| last.0 == answer) {
                Some((_, points)) => {
                    points.pop_if(|_| step > 0.0);
                    points.push(point(step + 1.0));
                }
                None => stretches.push((answer, vec![point(step), point(step + 1.0)])),
            }
        }
    }
    stretches
}

fn sort(kind: RouteKind) -> &'static str {
    if kind.is_dug() {
        "trench"
    } else if kind == RouteKind::Duct {
        "duct"
    } else {
        "span"
    }
}

/// The layer `audit_routes`, and the metres of each sort of given route that the map lacks. The given network comes first.
pub(super) fn compare(networks: [&Network; 2], town: &Town, crs: &Crs) -> (Layer, BTreeMap<String, f64>) {
    let map = town.graph.index(|_| true);
    let is_mapped = |at: Coord, kind: RouteKind| {
        map.outward(at, SAME_STREET_M).map(|spot| town.graph.edge(spot.segment)).any(|edge| match kind {
            RouteKind::Duct => edge.duct.is_some(),
            RouteKind::Aerial => edge.kind == Kind::Aerial || town.survey.has_assumed_poles(edge),
            _ => !matches!(edge.kind, Kind::Duct | Kind::Aerial),
        })
    };
    let columns = [("only_in", Text), ("kind", Text), ("length_m", Real), ("on_map", Boolean)];
    let (mut layer, mut off_map_m) =
        (Layer::new(super::LAYERS[2], Shape::Line, Some(crs.clone()), &columns), BTreeMap::new());
    for (name, own, other) in [("given", networks[0], networks[1]), ("fresh", networks[1], networks[0])] {
        let others = LineIndex::new(other.routes.iter().map(|route| &route.line[..]).enumerate());
        let differences = |route: &Route| {
            let kind = route.terms.kind;
            let is_shared = |at: Coord| {
                others.outward(at, SAME_STREET_M).any(|foot| sort(other.routes[foot.line].terms.kind) == sort(kind))
            };
            let found = stretches(&route.line, |at| (!is_shared(at)).then(|| name == "fresh" || is_mapped(at, kind)));
            found.into_iter().filter_map(move |(on_map, line)| Some((kind, on_map?, line)))
        };
        for (kind, on_map, line) in own.routes.par_iter().flat_map_iter(differences).collect::<Vec<_>>() {
            let metres = length(&line);
            if !on_map {
                *off_map_m.entry(sort(kind).to_owned()).or_default() += metres;
            }
            layer.push(
                Some(LineString(line).into()),
                vec![name.into(), kind.name().into(), metres.into(), on_map.into()],
            );
        }
    }
    let dug = networks[0].routes.iter().filter(|route| route.terms.kind.is_dug() && town.survey.barriers.are_given());
    for pair in dug.flat_map(|route| route.line.windows(2)) {
        // The map's own bridges and tunnels pass a barrier.
        let is_open = |at: Coord| map.outward(at, SAME_STREET_M).any(|spot| town.graph.edge(spot.segment).level != 0);
        if town.survey.barriers.aerial_toll(pair[0], pair[1]).is_none() && !pair.iter().copied().any(is_open) {
            *off_map_m.entry("trench through a barrier".to_owned()).or_default() += length(pair);
        }
    }
    (layer, off_map_m)
}
