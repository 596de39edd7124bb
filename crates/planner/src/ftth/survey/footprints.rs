//! The outlines of the buildings, which drops end at and go round.

use std::cell::RefCell;

use geo::{Coord, Line, LineString, Winding};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use spanwright_gis::{Feature, Layer};

use super::{Building, Repeat};
use crate::streets::{apart, cross, crossing, for_each_in, heading, middle, project, trimmed};

/// How far a drop stands off a corner that it goes round, in metres.
const CLEARANCE_M: f64 = 0.4;
/// A footprint that reaches farther than this into another, in metres, is of the same building or drawn over it.
const OVERLAP_M: f64 = 0.3;

/// A footprint, or an address point.
#[derive(Default)]
pub(super) struct Outline {
    /// Closed, with the inside on the left. A point has none.
    rings: Vec<Vec<Coord>>,
    pub(super) middle: Coord,
    /// The distance from there to its farthest vertex.
    radius: f64,
}

/// A corner that juts out.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// Where a drop turns round it.
    pub(super) at: Coord,
    /// The vertex before it, itself and the one after it.
    pub(super) walls: [Coord; 3],
}

pub(super) struct Footprints {
    outlines: Vec<Outline>,
    /// Of those that have walls.
    solid: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    /// Of those that want fibre, each taken once.
    homes: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
}

/// The buildings round one, for the many lines that its drops try.
pub(super) struct Neighbours<'a> {
    footprints: &'a Footprints,
    own: usize,
    others: RefCell<Vec<Neighbour>>,
}

struct Neighbour {
    /// Its west and south, and its east and north negated, so that one vector comparison tests the box.
    edges: [f32; 4],
    building: u32,
    /// Whether it is drawn over the building itself, once that has been asked.
    overlaps: Option<bool>,
}

impl Neighbours<'_> {
    /// One that a line runs through. It is tried first for the next line, as it will most likely block that too.
    #[expect(clippy::needless_bitwise_bool, reason = "a branch for each edge of a box is slower")]
    pub(super) fn blocking(&self, line: Line) -> Option<usize> {
        let (Line { start, end }, mut others) = (line, self.others.borrow_mut());
        // Rounding keeps the order of two numbers, or makes them equal, so it loses no box.
        let most = [start.x.max(end.x), start.y.max(end.y), -start.x.min(end.x), -start.y.min(end.y)].map(|x| x as f32);
        let place = others.iter_mut().position(|Neighbour { edges, building, overlaps }| {
            let outline = || self.footprints.outline(*building as usize);
            edges.iter().zip(most).fold(true, |meets, (&edge, most)| meets & (edge <= most))
                && outline().blocks(line)
                && !*overlaps.get_or_insert_with(|| outline().overlaps(self.footprints.outline(self.own)))
        })?;
        others[..=place].rotate_right(1);
        Some(others[0].building as usize)
    }
}

impl Footprints {
    pub(super) fn new(layer: Option<&Layer>, buildings: &[Building]) -> Self {
        let outline = |(index, building): (usize, &Building)| {
            Outline::new(layer.and_then(|layer| layer.features.get(index)), building.at.unwrap_or_default())
        };
        let mut outlines: Vec<Outline> = buildings.par_iter().enumerate().map(outline).collect();
        for (index, building) in buildings.iter().enumerate() {
            if let Some((whole, Repeat::Part)) = building.part_of {
                let rings = std::mem::take(&mut outlines[index].rings);
                outlines[whole].add(rings);
            }
        }
        let solid = (0..).zip(outlines.iter().zip(buildings));
        let solid = solid.filter(|(_, (outline, building))| building.is_solid && !outline.rings.is_empty());
        let boxes = solid.map(|(id, (outline, _))| GeomWithData::new(outline.bounds().into(), id)).collect();
        let homes = (0..).zip(outlines.iter().zip(buildings));
        let homes = homes.filter(|(_, (_, home))| home.at.is_some() && home.is_inhabited() && home.part_of.is_none());
        let homes = homes.map(|(id, (outline, _))| GeomWithData::new(outline.bounds().into(), id)).collect();
        let (solid, homes) = rayon::join(|| RTree::bulk_load(boxes), || RTree::bulk_load(homes));
        Self { outlines, solid, homes }
    }

    /// The homes other than `own` whose boxes meet this one.
    pub(super) fn homes_near(&self, own: usize, bounds: AABB<[f64; 2]>) -> Vec<&Outline> {
        let mut homes = Vec::with_capacity(64);
        for_each_in(&self.homes, bounds, |entry| {
            homes.extend((entry.data as usize != own).then(|| self.outline(entry.data as usize)));
        });
        homes
    }

    /// Whether a line runs through a building, its ends aside.
    pub(super) fn block(&self, line: Line) -> bool {
        trimmed(line, CLEARANCE_M)
            .is_some_and(|inner| self.near(inner, 0.0).any(|other| self.outline(other).blocks(inner)))
    }

    /// Whether a corner of a building lies within some metres of a line.
    pub(super) fn stand_within(&self, line: Line, metres: f64) -> bool {
        let mut corners = self.near(line, metres).flat_map(|other| self.outline(other).vertices());
        corners.any(|corner| apart(project(corner, line), corner) < metres)
    }

    pub(super) fn outline(&self, building: usize) -> &Outline {
        &self.outlines[building]
    }

    /// The buildings other than `own` whose boxes meet this one.
    pub(super) fn neighbours(&self, own: usize, bounds: AABB<[f64; 2]>) -> Neighbours<'_> {
        let mut others = Vec::with_capacity(64);
        for_each_in(&self.solid, bounds, |entry| {
            let ([west, south], [east, north]) = (entry.geom().lower(), entry.geom().upper());
            let edges = [west, south, -east, -north].map(|edge| edge as f32);
            others.extend((entry.data as usize != own).then_some(Neighbour {
                edges,
                building: entry.data,
                overlaps: None,
            }));
        });
        Neighbours { footprints: self, own, others: others.into() }
    }

    /// How far the nearest wall is from a line, up to `most`. A building that the line runs through is built over it.
    pub(super) fn clearance(&self, line: Line, most: f64) -> f64 {
        let beside = self.near(line, most).map(|other| self.outline(other)).filter(|outline| !outline.blocks(line));
        beside.map(|outline| outline.shortest_to(line)).map(|[a, b]| apart(a, b)).fold(most, f64::min)
    }

    fn near(&self, line: Line, margin: f64) -> impl Iterator<Item = usize> {
        let bounds = widened(AABB::from_corners(line.start.into(), line.end.into()), margin);
        self.solid.locate_in_envelope_intersecting(bounds).map(|entry| entry.data as usize)
    }
}

pub(super) fn widened(bounds: AABB<[f64; 2]>, margin: f64) -> AABB<[f64; 2]> {
    AABB::from_corners(bounds.lower().map(|low| low - margin), bounds.upper().map(|high| high + margin))
}

impl Outline {
    pub(super) fn new(feature: Option<&Feature>, middle: Coord) -> Self {
        let ring = |line: &LineString, is_outer: bool| {
            let mut points = line.0.clone();
            points.dedup_by(|a, b| apart(*a, *b) <= 1e-9);
            if line.is_ccw() != is_outer {
                points.reverse();
            }
            points
        };
        let polygons = feature.map(Feature::polygons).unwrap_or_default().into_iter();
        let rings = polygons.flat_map(|polygon| {
            [ring(polygon.exterior(), true)].into_iter().chain(polygon.interiors().iter().map(|hole| ring(hole, false)))
        });
        let rings: Vec<Vec<Coord>> = rings.filter(|ring| ring.len() > 1).collect();
        Self { radius: rings.iter().flatten().map(|&vertex| apart(vertex, middle)).fold(0.0, f64::max), rings, middle }
    }

    fn add(&mut self, rings: Vec<Vec<Coord>>) {
        self.radius = rings.iter().flatten().map(|&vertex| apart(vertex, self.middle)).fold(self.radius, f64::max);
        self.rings.extend(rings);
    }

    pub(super) fn has_walls(&self) -> bool {
        !self.rings.is_empty()
    }

    /// Whether any of it is nearer to a place than some metres.
    pub(super) fn is_nearer(&self, place: Coord, metres: f64) -> bool {
        metres > 0.0
            && squared(self.middle, place) < (metres + self.radius).powi(2)
            && squared(self.nearest(place), place) < metres.powi(2)
    }

    /// How much of a line lies in it.
    pub(super) fn metres_inside(&self, line: Line) -> f64 {
        let length = apart(line.start, line.end);
        let mut marks: Vec<f64> =
            self.walls().filter_map(|wall| crossing(line, wall)).map(|at| apart(line.start, at)).collect();
        marks.extend([0.0, length]);
        marks.sort_by(f64::total_cmp);
        let is_inside =
            |pair: &&[f64]| self.holds(line.start + heading(line.start, line.end) * f64::midpoint(pair[0], pair[1]));
        marks.windows(2).filter(is_inside).map(|pair| pair[1] - pair[0]).sum()
    }

    pub(super) fn bounds(&self) -> AABB<[f64; 2]> {
        let (low, high) = self.vertices().fold((self.middle, self.middle), |(low, high), at| {
            (Coord { x: low.x.min(at.x), y: low.y.min(at.y) }, Coord { x: high.x.max(at.x), y: high.y.max(at.y) })
        });
        AABB::from_corners(low.into(), high.into())
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = Coord> {
        self.rings.iter().flat_map(|ring| &ring[1..]).copied()
    }

    fn walls(&self) -> impl Iterator<Item = Line> {
        self.rings.iter().flat_map(|ring| ring.windows(2)).map(|pair| Line::new(pair[0], pair[1]))
    }

    pub(super) fn nearest(&self, place: Coord) -> Coord {
        let mut nearest = (f64::INFINITY, self.middle);
        for ring in &self.rings {
            for pair in ring.windows(2) {
                let point = project(place, Line::new(pair[0], pair[1]));
                if squared(point, place) < nearest.0 {
                    nearest = (squared(point, place), point);
                }
            }
        }
        nearest.1
    }

    /// The nearest points of a line and of the outline, in that order.
    pub(super) fn shortest_to(&self, line: Line) -> [Coord; 2] {
        let mut shortest = (f64::INFINITY, [line.start, self.middle]);
        let mut offer = |on_line: Coord, on_wall: Coord| {
            if squared(on_line, on_wall) < shortest.0 {
                shortest = (squared(on_line, on_wall), [on_line, on_wall]);
            }
        };
        for at in [line.start, line.end, project(self.middle, line)] {
            offer(at, self.nearest(at));
        }
        self.vertices().for_each(|vertex| offer(project(vertex, line), vertex));
        shortest.1
    }

    /// Those that a line bends at to go round it, or else to stay inside it.
    pub(super) fn corners(&self, from_inside: bool) -> impl Iterator<Item = Corner> {
        let turn = if from_inside { -1.0 } else { 1.0 };
        self.rings.iter().flat_map(move |ring| {
            let count = ring.len() - 1;
            (0..count).filter_map(move |index| {
                let walls @ [before, vertex, after] = [ring[(index + count - 1) % count], ring[index], ring[index + 1]];
                let (arriving, leaving) = (heading(before, vertex), heading(vertex, after));
                let at = vertex + heading(leaving, arriving) * CLEARANCE_M;
                (turn * cross(arriving, leaving) > 0.01).then_some(Corner { at, walls })
            })
        })
    }

    fn blocks(&self, line: Line) -> bool {
        let (side, mut is_beside) = (|point: Coord| cross(line.delta(), point - line.start), true);
        for ring in &self.rings {
            let mut before = side(ring[0]);
            for pair in ring.windows(2) {
                let after = side(pair[1]);
                if before * after <= 0.0 {
                    is_beside = false;
                    if crossing(line, Line::new(pair[0], pair[1])).is_some() {
                        return true;
                    }
                }
                before = after;
            }
        }
        !is_beside && self.holds(middle(line))
    }

    pub(super) fn holds(&self, point: Coord) -> bool {
        let passes_right = |wall: &Line| {
            (wall.start.y > point.y) != (wall.end.y > point.y)
                && (cross(wall.delta(), point - wall.start) > 0.0) == (wall.dy() > 0.0)
        };
        self.walls().filter(passes_right).count() % 2 == 1
    }

    fn overlaps(&self, own: &Self) -> bool {
        let is_within = |outline: &Self, point: Coord, depth: f64| {
            outline.holds(point) && apart(outline.nearest(point), point) > depth
        };
        // An address point belongs to its footprint however near to the wall it is.
        let depth = if own.rings.is_empty() { OVERLAP_M / 2.0 } else { OVERLAP_M };
        let middle = Some(own.middle).filter(|&middle| own.rings.is_empty() || own.holds(middle));
        own.vertices().chain(middle).any(|point| is_within(self, point, depth))
            || self.vertices().any(|point| is_within(own, point, 2.0 * OVERLAP_M))
    }
}

pub(super) fn squared(a: Coord, b: Coord) -> f64 {
    (a.x - b.x).powi(2) + (a.y - b.y).powi(2)
}

/// The first item with the least key.
pub(super) fn least<T>(items: impl Iterator<Item = T>, key: impl Fn(&T) -> f64) -> Option<T> {
    items
        .map(|item| (key(&item), item))
        .reduce(|least, next| if next.0 < least.0 { next } else { least })
        .map(|(_, item)| item)
}
