//! Attaching each building where its drop meets a road that reaches a hub.

use geo::{Coord, CoordsIter, LinesIter};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::{Feature, Layer};

use super::premises::Entry;
use super::{Hub, Premise, Status};
use crate::design::{Issues, grouped};
use crate::streets::{Barriers, Kind, SegmentIndex, Spot, StreetGraph, apart, project};

/// What a drop may start from, and how far it may go.
pub(super) struct Reach<'a> {
    pub(super) hubs: &'a [Hub],
    pub(super) poles: &'a [u32],
    pub(super) barriers: &'a Barriers,
    pub(super) longest: f64,
}

/// Why no drop reaches a building.
#[derive(Clone, Copy, PartialEq)]
enum Miss {
    Barrier,
    CutOff,
    TooFar,
}

struct Finder<'a> {
    reach: &'a Reach<'a>,
    /// Roads that reach a hub: those on the ground, then bridges and tunnels as a last resort.
    roads: [SegmentIndex; 2],
    cut_off: SegmentIndex,
    poles: RTree<GeomWithData<[f64; 2], u32>>,
}

pub(super) fn attach(
    graph: &mut StreetGraph,
    premises: &mut [Premise],
    buildings: &Layer,
    reach: &Reach,
    issues: &mut Issues,
    notes: &mut Vec<String>,
) {
    let pieces = graph.pieces();
    let mut fed = vec![false; pieces.len()];
    for hub in reach.hubs {
        fed[pieces[hub.node as usize] as usize] = true;
    }
    let is_fed = |node: u32| fed[pieces[node as usize] as usize];
    let roads = |ground: bool| {
        graph.index(|edge| edge.kind == Kind::New && (edge.level == 0) == ground && is_fed(edge.ends[0]))
    };
    let poles =
        reach.poles.iter().filter(|&&pole| is_fed(pole)).map(|&pole| GeomWithData::new(graph.at(pole).into(), pole));
    let finder = Finder {
        reach,
        roads: [true, false].map(roads),
        cut_off: graph.index(|edge| edge.kind == Kind::New && !is_fed(edge.ends[0])),
        poles: RTree::bulk_load(poles.collect()),
    };
    let mut reported = fed.clone();
    for edge in graph.edges.iter().filter(|edge| edge.kind == Kind::New) {
        if !std::mem::replace(&mut reported[pieces[edge.ends[0] as usize] as usize], true) {
            issues.add("disconnected", Some(graph.at(edge.ends[0])), "This piece of road does not reach a hub.");
        }
    }

    let found: Vec<(usize, Spot, Coord)> = premises
        .par_iter_mut()
        .zip(&buildings.features)
        .enumerate()
        .filter_map(|(index, (premise, building))| {
            let at = premise.at.filter(|_| premise.left_out.is_none())?;
            premise.entries[1] = finder.pole(building, at);
            finder.road(building, at).map(|(spot, wall)| (index, spot, wall))
        })
        .collect();
    let spots: Vec<Spot> = found.iter().map(|&(_, spot, _)| spot).collect();
    for ((index, _, wall), node) in found.into_iter().zip(graph.split(&spots)) {
        premises[index].entries[0] = Some(Entry { node, wall });
    }
    let mut misses = Vec::new();
    for (number, (premise, building)) in (1..).zip(premises.iter_mut().zip(&buildings.features)) {
        if let (Some(at), None, [None, None]) = (premise.at, &premise.left_out, premise.entries) {
            let (miss, reason) = finder.why_not(building, number, at, issues);
            premise.left_out = Some(Status::Unreachable.because(reason));
            misses.push(miss);
        }
    }
    notes.extend(advice(&misses, premises.iter().filter(|premise| premise.is_wanted()).count()));
}

/// What would help, for each cause that keeps out more than a few of the buildings.
fn advice(misses: &[Miss], wanted: usize) -> impl Iterator<Item = String> {
    let remedies = [
        (Miss::CutOff, "by roads that reach no hub. Add hubs there, or see `streets.gap_m` and `streets.no_dig`"),
        (Miss::TooFar, "too far from a road. Add the missing roads, or raise `drops.max_m`"),
        (Miss::Barrier, "behind or inside barriers"),
    ];
    remedies.into_iter().filter_map(move |(cause, remedy)| {
        let count = misses.iter().filter(|&&miss| miss == cause).count();
        (count > 1 && count * 100 > wanted).then(|| format!("{} buildings stand {remedy}.", grouped(count as f64)))
    })
}

impl Finder<'_> {
    /// Where a drop from `start` would enter the building, if it may be laid.
    fn drop_from(&self, start: Coord, building: &Feature, at: Coord) -> Option<Coord> {
        let wall = nearest_wall(building, start).unwrap_or(at);
        (apart(start, wall) <= self.reach.longest && self.reach.barriers.allow_digging(start, wall)).then_some(wall)
    }

    fn road(&self, building: &Feature, at: Coord) -> Option<(Spot, Coord)> {
        let usable = |spot: Spot| Some((spot, self.drop_from(spot.at, building, at)?));
        self.roads.iter().find_map(|roads| {
            usable(roads.nearest(at)?).or_else(|| {
                // A large building may have a wall within reach though its middle is not.
                let corners = building.geometry.iter().flat_map(CoordsIter::coords_iter);
                let size = corners.map(|corner| apart(corner, at)).fold(0.0, f64::max);
                roads.outward(at, self.reach.longest + size).find_map(usable)
            })
        })
    }

    fn pole(&self, building: &Feature, at: Coord) -> Option<Entry> {
        let pole = self.poles.nearest_neighbor(at.into())?;
        Some(Entry { node: pole.data, wall: self.drop_from((*pole.geom()).into(), building, at)? })
    }

    fn why_not(&self, building: &Feature, number: usize, at: Coord, issues: &mut Issues) -> (Miss, String) {
        let longest = self.reach.longest;
        let drop_length = |roads: &SegmentIndex| {
            roads
                .nearest(at)
                .map_or(f64::INFINITY, |spot| apart(spot.at, nearest_wall(building, spot.at).unwrap_or(at)))
        };
        let (fed, cut_off) =
            (self.roads.iter().map(drop_length).fold(f64::INFINITY, f64::min), drop_length(&self.cut_off));
        if fed <= longest {
            return (Miss::Barrier, "A barrier lies between it and every road within reach".to_owned());
        }
        if cut_off < fed {
            return (Miss::CutOff, "Its nearest road does not reach a hub".to_owned());
        }
        let needs = format!("needs a drop of {} m, and drops.max_m is {longest}", grouped(fed.ceil()));
        issues.add("long_drop", Some(at), format!("Building {number} {needs}."));
        (Miss::TooFar, format!("It {needs}"))
    }
}

/// The point of a footprint's outline that is nearest to a place; `None` for an address point.
fn nearest_wall(building: &Feature, place: Coord) -> Option<Coord> {
    let walls = building
        .polygons()
        .into_iter()
        .flat_map(LinesIter::lines_iter)
        .filter(|wall| apart(wall.start, wall.end) > 1e-9);
    walls.map(|wall| project(place, wall)).min_by(|a, b| apart(*a, place).total_cmp(&apart(*b, place)))
}
