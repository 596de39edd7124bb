//! Keeping a building's drops to its own plot.

use geo::{Coord, Line};

use super::{Finder, Found};
use crate::ftth::survey::footprints::{Outline, widened};
use crate::streets::{apart, project};

/// A start is at the frontage unless its route comes nearer by more than this, in metres.
const SLIDE_M: f64 = 0.25;
/// Land this near to the start of a drop is taken to be public, in metres: from a kerb, and from a centre line.
const VERGE_M: [f64; 2] = [2.0, 5.0];
/// A drop is tested about this often, in metres.
const STEP_M: f64 = 2.0;
/// How much more of a drop may lie nearer to a neighbour than of the best one, in metres: buried, and overhead.
const LEEWAY_M: [f64; 2] = [1.0, 12.0];

impl Finder<'_> {
    /// Of the ways that were found, those that a planner would draw. At least one is left.
    pub(super) fn on_own_plot(&self, mut found: Vec<Found>) -> Vec<Found> {
        if found.iter().any(|drop| !self.slides(drop)) {
            found.retain(|drop| !self.slides(drop));
        }
        if found.len() < 2 || self.survey.parcels.is_some() {
            return found;
        }
        let neighbours = self.neighbours(&found);
        let trespass: Vec<f64> = found.iter().map(|drop| self.trespass(drop, &neighbours)).collect();
        // As with their lengths, streets compete only with each other.
        let is_street = |drop: &Found| self.vicinity.targets[drop.target].is_street;
        let least = [false, true].map(|only_streets| {
            let rivals = found.iter().zip(&trespass).filter(|(drop, _)| !only_streets || is_street(drop));
            rivals.map(|(_, &metres)| metres).fold(f64::INFINITY, f64::min)
        });
        let mut trespass = trespass.into_iter();
        found.retain(|drop| {
            let most =
                least[usize::from(is_street(drop))] + LEEWAY_M[usize::from(self.is_overhead(drop.start, &drop.points))];
            trespass.next().is_some_and(|metres| metres <= most)
        });
        found
    }

    /// Whether it starts where a run ends though the route goes on towards it. It would cut across the frontage next door.
    fn slides(&self, drop: &Found) -> bool {
        let (start, next) = (drop.start.at(), drop.points[1]);
        let is_nearer = |line: Line| {
            let meets = apart(line.start, start).min(apart(line.end, start)) < 0.02;
            meets && apart(project(next, line), next) < apart(start, next) - SLIDE_M
        };
        let others = self.vicinity.targets.iter().enumerate().filter(|&(index, _)| index != drop.target);
        !drop.start.is_pole() && others.flat_map(|(_, target)| target.lines()).any(is_nearer)
    }

    /// The other homes that may be nearer than this one to a point of its drops.
    fn neighbours(&self, found: &[Found]) -> Vec<&Outline> {
        let footprints = &self.survey.footprints;
        let longest = found.iter().map(|drop| drop.length).fold(0.0, f64::max);
        footprints.homes_near(self.building, widened(footprints.outline(self.building).bounds(), 2.0 * longest))
    }

    /// The metres of a drop that lie nearer to another home than to its own. With no parcels, that is whose they are.
    fn trespass(&self, drop: &Found, neighbours: &[&Outline]) -> f64 {
        let own = self.survey.footprints.outline(self.building);
        let is_theirs = |at: Coord| {
            let ours = apart(own.nearest(at), at);
            neighbours.iter().any(|other| other.is_nearer(at, ours - 0.5))
        };
        let is_at_a_kerb = self.survey.has_sides || !self.vicinity.targets[drop.target].is_street;
        let (verge, mut metres) = (VERGE_M[usize::from(!is_at_a_kerb)], 0.0);
        for leg in drop.points.windows(2) {
            let steps = (apart(leg[0], leg[1]) / STEP_M).ceil().max(1.0);
            let points = (0..steps as u32).map(|step| leg[0] + (leg[1] - leg[0]) * ((f64::from(step) + 0.5) / steps));
            let theirs = points.filter(|&at| apart(at, drop.points[0]) > verge && is_theirs(at)).count();
            metres += theirs as f64 * apart(leg[0], leg[1]) / steps;
        }
        metres
    }
}
