//! The drops that each building may have: one from each route near it, by the shortest way that can be built.

mod detours;
mod plots;
mod starts;

use geo::{Coord, Line};
pub(in crate::ftth) use starts::Start;
pub(super) use starts::Starts;
use starts::Target;
use std::collections::VecDeque;

use super::Survey;
use super::footprints::{Neighbours, widened};
use crate::settings::{Drops, Plots};
use crate::streets::{CentreLines, Obstacle, apart, trimmed};

/// A drop may graze something for this far at its ends, in metres, as at a wall that two houses share.
const GRAZE_M: f64 = 0.1;
/// How many parcels round one that touches no street are tried as its way out.
const MOST_NEIGHBOURS: usize = 24;
/// Drops that start this near to each other on one route, in metres, are no choice.
const SAME_START_M: f64 = 3.0;

/// A way from a route into a building.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct DropRoute {
    pub(in crate::ftth) start: Start,
    /// From the start on.
    pub(in crate::ftth) bends: Vec<Coord>,
    pub(in crate::ftth) wall: Coord,
    /// What it could not avoid.
    pub(in crate::ftth) through: Option<Obstacle>,
    /// How much of it lies under carriageways, in metres.
    pub(in crate::ftth) crossed_m: f64,
    /// Whether it runs straight from a pole, past all buildings.
    pub(in crate::ftth) may_hang: bool,
}

/// What a straight leg ran into, and a longer way may go round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blocker {
    Building(usize),
    Parcel(usize),
    /// Of a parcel that it may use.
    Boundary(usize),
}

/// What a drop keeps clear of, besides the user's barriers.
#[derive(Clone, Copy)]
struct Avoid {
    carriageways: bool,
    buildings: bool,
    obstacles: bool,
}

const ALL: Avoid = Avoid { carriageways: true, buildings: true, obstacles: true };
const NOTHING: Avoid = Avoid { carriageways: false, buildings: false, obstacles: false };

/// What is tried in turn, and whether from bridges and tunnels too. Rules are given up from the least bad on.
const ATTEMPTS: [(Avoid, bool); 7] = [
    (ALL, false),
    (Avoid { carriageways: false, ..ALL }, false),
    (Avoid { buildings: false, ..ALL }, false),
    (Avoid { obstacles: true, ..NOTHING }, false),
    (NOTHING, false),
    (ALL, true),
    (NOTHING, true),
];

/// One building's search.
struct Finder<'a> {
    survey: &'a Survey,
    building: usize,
    avoid: Avoid,
    /// The private parcels that it may use, if it keeps off the others.
    land: Option<&'a [usize]>,
    vicinity: &'a Vicinity<'a>,
}

/// All that a drop of at most `radius` can start on or run into.
struct Vicinity<'a> {
    radius: f64,
    raised: bool,
    targets: Vec<Target>,
    buildings: Neighbours<'a>,
    carriageways: CentreLines,
}

impl<'a> Vicinity<'a> {
    fn new(survey: &'a Survey, building: usize, radius: f64, raised: bool, usable: &dyn Fn(Start) -> bool) -> Self {
        let outline = survey.footprints.outline(building);
        let bounds = widened(outline.bounds(), radius + GRAZE_M);
        Self {
            radius,
            raised,
            targets: survey.starts.around(outline, radius, raised, usable),
            buildings: survey.footprints.neighbours(building, bounds),
            carriageways: survey.carriageways.within(Line::new(bounds.lower(), bounds.upper())),
        }
    }
}

/// The shortest way found to one target.
struct Found {
    target: usize,
    length: f64,
    start: Start,
    /// From the start to the wall.
    points: Vec<Coord>,
}

/// How long a drop may be, given the shortest so far.
#[derive(Clone, Copy)]
struct Limits {
    any: f64,
    /// Streets compete only with each other, or else one more path, duct or pole could take a house's street away.
    street: f64,
}

impl Limits {
    fn of(self, target: &Target) -> f64 {
        if target.is_street { self.street } else { self.any }
    }

    fn narrow(&mut self, length: f64, target: &Target, rules: &Drops) {
        self.any = self.any.min(length + rules.choice_m);
        if target.is_street || rules.is_choice_narrow() {
            self.street = self.street.min(length + rules.choice_m);
        }
    }
}

pub(super) fn find(survey: &Survey, building: usize, usable: &dyn Fn(Start) -> bool) -> Vec<DropRoute> {
    let (rules, outline) = (&survey.rules, survey.footprints.outline(building));
    let mut radius = (survey.starts.distance_to_street(outline.middle) + rules.choice_m).min(rules.max_m);
    let mut vicinity = Vicinity::new(survey, building, radius, false, usable);
    let mut attempt = |(avoid, raised): (Avoid, bool), land: Option<&[usize]>| {
        // Most buildings have all their drops nearby. Where the first look shows that one may not, look farther.
        let found = loop {
            if (vicinity.radius, vicinity.raised) != (radius, raised) {
                vicinity = Vicinity::new(survey, building, radius, raised, usable);
            }
            let (found, limits) = Finder { survey, building, avoid, land, vicinity: &vicinity }.shortest();
            let needed = if limits.street.is_finite() { limits.street } else { rules.max_m }.min(rules.max_m);
            if needed <= radius {
                break found;
            }
            radius = needed;
        };
        let finder = Finder { survey, building, avoid, land, vicinity: &vicinity };
        let found = if rules.plots == Plots::Own { finder.on_own_plot(found) } else { found };
        Some(finder.routes(found)).filter(|routes| !routes.is_empty())
    };
    let Some(parcels) = survey.parcels.as_ref().filter(|_| rules.plots == Plots::Own) else {
        return ATTEMPTS.into_iter().find_map(|rules| attempt(rules, None)).unwrap_or_default();
    };
    // Crossing the street needs no neighbour's leave, so it comes first.
    let own = parcels.of_building(outline);
    if let Some(routes) = ATTEMPTS[..2].iter().find_map(|&rules| attempt(rules, Some(&own))) {
        return routes;
    }
    let mut routes = ATTEMPTS.into_iter().find_map(|rules| attempt(rules, None)).unwrap_or_default();
    let crossed = |route: &DropRoute| survey.wayleaves(building, &route.points());
    let most = routes.iter().map(|route| crossed(route).len()).min().unwrap_or_default();
    // Chains of neighbours from its own parcel outward, the shortest first, while they would be fewer.
    let (mut chains, mut seen) = (VecDeque::from([own.clone()]), own.clone());
    while let Some(chain) = chains.pop_front().filter(|chain| chain.len() - own.len() + 1 < most) {
        let ends = if chain.len() == own.len() { &chain[..] } else { &chain[chain.len() - 1..] };
        for next in ends.iter().flat_map(|&parcel| parcels.adjoining(parcel)) {
            if !seen.contains(&next) && seen.len() < own.len() + MOST_NEIGHBOURS {
                let longer = [&chain[..], &[next]].concat();
                routes.extend(attempt(ATTEMPTS[0], Some(&longer)).into_iter().flatten());
                seen.push(next);
                chains.push_back(longer);
            }
        }
    }
    let fewest = routes.iter().map(|route| crossed(route).len()).min();
    routes.retain(|route| Some(crossed(route).len()) == fewest);
    routes
}

impl DropRoute {
    fn points(&self) -> Vec<Coord> {
        [&[self.start.at()][..], &self.bends, &[self.wall]].concat()
    }
}

impl Finder<'_> {
    /// The drops in the vicinity that are within the choice, shortest first.
    fn shortest(&self) -> (Vec<Found>, Limits) {
        let &Vicinity { ref targets, radius, .. } = self.vicinity;
        let (rules, outline) = (&self.survey.rules, self.survey.footprints.outline(self.building));
        let mut limits = Limits { any: f64::INFINITY, street: f64::INFINITY };
        let (mut found, mut blocked, mut in_the_way) = (Vec::new(), Vec::new(), Vec::new());
        for (index, target) in targets.iter().enumerate() {
            if target.distance > limits.of(target) {
                continue;
            }
            let mut straight =
                target.straight_drops(outline).filter(|&(start, wall)| apart(start.at(), wall) <= radius);
            let mut is_clear = |&(start, wall): &(Start, Coord)| {
                // A wire hangs over the street.
                let carriageways = self.avoid.carriageways && !self.is_overhead(start, &[start.at(), wall]);
                Finder { avoid: Avoid { carriageways, ..self.avoid }, ..*self }.is_clear(
                    start.at(),
                    wall,
                    &mut in_the_way,
                )
            };
            match straight.find(&mut is_clear) {
                Some((start, wall)) => {
                    let length = apart(start.at(), wall);
                    limits.narrow(length, target, rules);
                    found.push(Found { target: index, length, start, points: vec![start.at(), wall] });
                }
                None => blocked.push(index),
            }
        }
        if !in_the_way.is_empty() {
            found.extend(self.detours(blocked, in_the_way, &mut limits));
        }
        found.retain(|drop| {
            targets[drop.target].distance.max(drop.length - starts::SQUARE_M) <= limits.of(&targets[drop.target])
        });
        found.sort_by(|a, b| a.length.total_cmp(&b.length));
        (found, limits)
    }

    /// Whether a way is one straight span from a pole that the map has.
    fn is_overhead(&self, start: Start, points: &[Coord]) -> bool {
        start.is_pole() && matches!(points, &[from, to] if apart(from, to) <= self.survey.longest_overhead_m)
    }

    /// Whether a drop may run straight between two points. If only buildings or parcels prevent it, they join `in_the_way`.
    fn is_clear(&self, from: Coord, to: Coord, in_the_way: &mut Vec<Blocker>) -> bool {
        let (barriers, line) = (&self.survey.barriers, Line::new(from, to));
        if (self.avoid.carriageways && self.vicinity.carriageways.are_crossed_by(line))
            || (barriers.are_given() && barriers.barring(from, to).is_some())
            || (self.avoid.obstacles && barriers.obstacle(from, to).is_some())
        {
            return false;
        }
        let known = in_the_way.len();
        if let Some(inner) = trimmed(line, GRAZE_M).filter(|_| self.avoid.buildings) {
            in_the_way.extend(self.vicinity.buildings.blocking(inner).map(Blocker::Building));
        }
        if let Some((parcels, land)) = self.survey.parcels.as_ref().zip(self.land).filter(|_| in_the_way.len() == known)
        {
            let crossed = parcels.crossed([line], land);
            in_the_way.extend(land.iter().filter(|_| !crossed.is_empty()).copied().map(Blocker::Boundary));
            in_the_way.extend(crossed.into_keys().map(Blocker::Parcel));
        }
        in_the_way.len() == known
    }

    fn routes(&self, found: Vec<Found>) -> Vec<DropRoute> {
        let mut routes: Vec<DropRoute> = Vec::new();
        let mut kept: Vec<(Start, bool)> = Vec::new();
        for Found { target, start, points, .. } in found {
            let is_street = self.vicinity.targets[target].is_street;
            let repeats = |&(other, on_a_street): &(Start, bool)| {
                let near = if on_a_street == is_street { SAME_START_M } else { 0.01 };
                apart(other.at(), start.at()) <= near && other.adjoins(start, &self.survey.graph)
            };
            if !kept.iter().any(repeats) {
                kept.push((start, is_street));
                routes.push(self.route(start, &points));
            }
        }
        // Whoever has to dig through something digs through as little as can be.
        routes.truncate(if self.avoid.buildings { usize::MAX } else { 1 });
        routes
    }

    fn route(&self, start: Start, points: &[Coord]) -> DropRoute {
        let Survey { barriers, carriageways, .. } = self.survey;
        let (mut through, mut crossed_m) = (None, 0.0);
        for leg in points.windows(2).map(|pair| Line::new(pair[0], pair[1])) {
            if !self.avoid.buildings {
                let is_blocked = |inner: Line| self.vicinity.buildings.blocking(inner).is_some();
                let building = trimmed(leg, GRAZE_M).is_some_and(is_blocked).then_some(Obstacle::Building);
                through = through.max(building).max(barriers.obstacle(leg.start, leg.end));
            }
            if !self.avoid.carriageways || start.is_pole() {
                let under = |[from, to]: [f64; 2]| to.min(apart(leg.start, leg.end)) - from.max(0.0);
                crossed_m += carriageways.crossed_by(leg, 0).map(under).sum::<f64>();
            }
        }
        let has_a_pole = match start {
            Start::Pole { .. } => true,
            Start::Route(spot) => self.survey.has_assumed_poles(self.survey.graph.edge(spot.segment)),
        };
        let may_hang = has_a_pole && points.len() == 2 && through != Some(Obstacle::Building);
        let through =
            through.or_else(|| self.survey.wayleaves(self.building, points).pop_first().map(|_| Obstacle::Parcel));
        let last = points.len() - 1;
        DropRoute { start, bends: points[1..last].to_vec(), wall: points[last], through, crossed_m, may_hang }
    }
}
