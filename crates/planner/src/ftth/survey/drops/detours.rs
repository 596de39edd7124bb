//! The shortest ways round other buildings and parcels, from one building to several routes at once.
//!
//! A shortest way among polygons bends only at their convex corners, and leaves each polygon on one side (Lozano-Pérez
//! and Wesley, 1979). This is A* on those corners. It is lazy twice over: a leg is tested only when it is the most
//! promising, and a building's corners are added only once it has blocked a leg.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo::Coord;

use super::starts::Target;
use super::{Blocker, Finder, Found, Limits};
use crate::streets::{apart, cross};

/// The most legs tested for one building, which bounds the time in a maze of courtyards.
const MOST_TESTS: usize = 3000;
/// The most vertices of its own outline from which a drop is tried.
const MOST_DOORS: usize = 16;
/// How far a wall may stand over a leg that is taken to leave it on one side, in metres.
const SLACK_M: f64 = 0.1;

/// A place where a way may start or bend.
struct Waypoint {
    at: Coord,
    /// The walls at a corner of another building.
    walls: Option<[Coord; 3]>,
    /// The nearest point of the building's own outline.
    door: Coord,
    /// Its distance to the nearest target that was open when it was added.
    rest: f64,
    reached: Option<Reached>,
}

#[derive(Clone, Copy)]
struct Reached {
    metres: f64,
    from: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    /// The nearest point of the building's outline.
    Wall,
    Waypoint(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Leg {
    ToTarget { from: usize, target: usize },
    ToCorner { from: Origin, corner: usize },
}

struct Detours<'a> {
    finder: &'a Finder<'a>,
    targets: &'a [Target],
    /// The targets without a drop yet.
    open: Vec<usize>,
    radius: f64,
    limits: Limits,
    waypoints: Vec<Waypoint>,
    known: Vec<Blocker>,
    /// By the least length of a drop that takes them. The bits of a float that is not negative sort as it does.
    legs: BinaryHeap<Reverse<(u64, Leg)>>,
}

impl Finder<'_> {
    /// Drops to the `open` targets, round the buildings that are `in_the_way` of the straight ones.
    pub(super) fn detours(&self, open: Vec<usize>, mut in_the_way: Vec<Blocker>, limits: &mut Limits) -> Vec<Found> {
        let (targets, radius) = (&self.vicinity.targets, self.vicinity.radius);
        let (waypoints, known, legs) = Default::default();
        let mut search = Detours { finder: self, targets, open, radius, limits: *limits, waypoints, known, legs };
        search.close_distant();
        let outline = self.survey.footprints.outline(self.building);
        for at in outline.vertices().step_by(outline.vertices().count().div_ceil(MOST_DOORS).max(1)) {
            search.waypoints.push(Waypoint { at, walls: None, door: at, rest: 0.0, reached: None });
            search.settle(search.waypoints.len() - 1, Reached { metres: 0.0, from: Origin::Wall });
        }
        let (mut found, mut tests) = (Vec::new(), 0);
        while !search.open.is_empty() && tests < MOST_TESTS {
            for blocker in in_the_way.drain(..) {
                search.add_corners(blocker);
            }
            let Some(Reverse((least, leg))) = search.legs.pop() else { break };
            if f64::from_bits(least) > search.longest() {
                break;
            }
            match leg {
                Leg::ToTarget { from, target } if search.open.contains(&target) => {
                    tests += 1;
                    found.extend(search.finish(from, target, f64::from_bits(least), &mut in_the_way));
                }
                Leg::ToCorner { from, corner } if search.waypoints[corner].reached.is_none() => {
                    tests += 1;
                    let (to, (at, metres)) = (search.waypoints[corner].at, search.origin(from, corner));
                    if self.is_clear(to, at, &mut in_the_way) {
                        search.settle(corner, Reached { metres: metres + apart(at, to), from });
                    }
                }
                _ => {}
            }
        }
        *limits = search.limits;
        found
    }
}

impl Detours<'_> {
    fn limit(&self, target: usize) -> f64 {
        self.limits.of(&self.targets[target]).min(self.radius)
    }

    fn longest(&self) -> f64 {
        self.open.iter().map(|&target| self.limit(target)).fold(0.0, f64::max)
    }

    fn close_distant(&mut self) {
        let open = std::mem::take(&mut self.open).into_iter();
        self.open = open.filter(|&target| self.targets[target].distance <= self.limit(target)).collect();
    }

    /// Where a leg to a corner starts, and how far that is from the building.
    fn origin(&self, from: Origin, corner: usize) -> (Coord, f64) {
        match from {
            Origin::Wall => (self.waypoints[corner].door, 0.0),
            Origin::Waypoint(index) => {
                (self.waypoints[index].at, self.waypoints[index].reached.map_or(0.0, |reached| reached.metres))
            }
        }
    }

    fn add_corners(&mut self, blocker: Blocker) {
        if self.known.contains(&blocker) {
            return;
        }
        self.known.push(blocker);
        let (survey, longest) = (self.finder.survey, self.longest());
        let (outline, from_inside) = match (blocker, &survey.parcels) {
            (Blocker::Building(building), _) => (survey.footprints.outline(building), false),
            (Blocker::Parcel(parcel), Some(parcels)) => (parcels.outline(parcel), false),
            (Blocker::Boundary(parcel), Some(parcels)) => (parcels.outline(parcel), true),
            (_, None) => return,
        };
        for corner in outline.corners(from_inside) {
            let door = survey.nearest_wall(self.finder.building, corner.at);
            let so_far = apart(door, corner.at);
            let rest = |&target: &usize| apart(self.targets[target].nearest_to(corner.at).at(), corner.at);
            let rest =
                if so_far > longest { f64::INFINITY } else { self.open.iter().map(rest).fold(f64::INFINITY, f64::min) };
            if so_far + rest <= longest {
                let index = self.waypoints.len();
                self.waypoints.push(Waypoint { at: corner.at, walls: Some(corner.walls), door, rest, reached: None });
                self.offer(Origin::Wall, index, longest);
                for from in 0..index {
                    if self.waypoints[from].reached.is_some() {
                        self.offer(Origin::Waypoint(from), index, longest);
                    }
                }
            }
        }
    }

    fn offer(&mut self, from: Origin, corner: usize, longest: f64) {
        let ((start, metres), to) = (self.origin(from, corner), &self.waypoints[corner]);
        let least = metres + apart(start, to.at) + to.rest;
        if least <= longest && to.is_passed_by(start) {
            self.legs.push(Reverse((least.to_bits(), Leg::ToCorner { from, corner })));
        }
    }

    fn settle(&mut self, from: usize, reached: Reached) {
        self.waypoints[from].reached = Some(reached);
        let (at, longest) = (self.waypoints[from].at, self.longest());
        for &target in &self.open {
            let length = reached.metres + apart(self.targets[target].nearest_to(at).at(), at);
            if length <= self.limit(target) {
                self.legs.push(Reverse((length.to_bits(), Leg::ToTarget { from, target })));
            }
        }
        for corner in 0..self.waypoints.len() {
            let to = &self.waypoints[corner];
            let is_near = || reached.metres + apart(at, to.at) + to.rest <= longest;
            if to.reached.is_none() && is_near() && self.waypoints[from].is_passed_by(to.at) {
                self.offer(Origin::Waypoint(from), corner, longest);
            }
        }
    }

    fn finish(&mut self, from: usize, target: usize, length: f64, in_the_way: &mut Vec<Blocker>) -> Option<Found> {
        let start = self.targets[target].nearest_to(self.waypoints[from].at);
        if length > self.limit(target) || !self.finder.is_clear(start.at(), self.waypoints[from].at, in_the_way) {
            return None;
        }
        let (mut points, mut index) = (vec![start.at()], from);
        loop {
            let Waypoint { at, walls, reached, .. } = &self.waypoints[index];
            points.push(*at);
            match reached.map(|reached| reached.from) {
                Some(Origin::Waypoint(before)) => index = before,
                _ => break points.extend(walls.map(|_| self.origin(Origin::Wall, index).0)),
            }
        }
        self.limits.narrow(length, &self.targets[target], &self.finder.survey.rules);
        self.open.retain(|&other| other != target);
        self.close_distant();
        Some(Found { target, length, start, points })
    }
}

impl Waypoint {
    /// Whether the line from a place through here leaves the walls on one side.
    fn is_passed_by(&self, place: Coord) -> bool {
        let Some(walls) = self.walls else { return true };
        let slack = SLACK_M * apart(place, self.at);
        let [a, b, c] = walls.map(|point| cross(self.at - place, point - self.at));
        a.min(b).min(c) >= -slack || a.max(b).max(c) <= slack
    }
}
