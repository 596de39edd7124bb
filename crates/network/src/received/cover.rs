//! The routes that cables must have where none is drawn. Cables that run side by side share one.

use geo::Coord;

use super::Records;
use crate::plane::{LineIndex, apart, length};

/// How often a cable is compared with the routes, in metres.
const STEP_M: f64 = 2.0;
/// Keeps a cable with a stray vertex on another continent from filling the memory.
const MOST_STEPS: f64 = 5000.0;
/// A cable has left a route at this share of the distance at which it surely lies in another.
const LEAVING: f64 = 0.6;

/// The stretches of the cables that lie farther than `beside_m` from every route, each with its cable.
pub(super) fn uncovered(records: &Records, beside_m: f64) -> Vec<(usize, Vec<Coord>)> {
    let mut index = LineIndex::new(records.routes.iter().map(|route| &route.line[..]).enumerate());
    let mut cables: Vec<_> =
        records.cables.iter().enumerate().filter(|(_, cable)| cable.is_drawn && cable.routes.is_empty()).collect();
    cables.sort_by_cached_key(|(_, cable)| std::cmp::Reverse(length(&cable.line).to_bits()));
    let mut found = Vec::new();
    for (number, cable) in cables {
        for line in stretches(&cable.line, &index, beside_m) {
            index.insert(records.routes.len() + found.len(), &line);
            found.push((number, line));
        }
    }
    found
}

/// Each begins and ends on the route that it leaves and joins, if any.
pub(super) fn stretches(line: &[Coord], routes: &LineIndex, beside_m: f64) -> Vec<Vec<Coord>> {
    let foot = |at: Coord| routes.outward(at, f64::INFINITY).next();
    let is_on = |distance: f64| distance <= LEAVING * beside_m;
    // Each point, whether it is a vertex, and the nearest point of the routes with its distance.
    let near = |at: Coord| foot(at).map_or((at, f64::INFINITY), |foot| (foot.at, foot.distance));
    let mut samples = vec![(line[0], true, near(line[0]))];
    for pair in line.windows(2) {
        let (metres, end) = (apart(pair[0], pair[1]), near(pair[1]));
        let mut along = 0.0;
        loop {
            // A point on a route vouches for as much of the cable as it is nearer than it need be.
            let leeway = LEAVING * beside_m - samples[samples.len() - 1].2.1;
            along += STEP_M.max(leeway).max(metres / MOST_STEPS);
            if along >= metres {
                break;
            }
            let at = pair[0] + (pair[1] - pair[0]) * (along / metres);
            samples.push((at, false, near(at)));
        }
        samples.push((pair[1], true, end));
    }
    let (mut stretches, mut first) = (Vec::new(), 0_usize);
    for run in samples.chunk_by(|a, b| is_on(a.2.1) == is_on(b.2.1)) {
        let [before, after] = [first.checked_sub(1), Some(first + run.len())].map(|at| Some(samples.get(at?)?.2.0));
        first += run.len();
        if run.iter().any(|sample| sample.2.1 > beside_m) {
            let inner = run.iter().filter(|sample| sample.1).map(|sample| sample.0);
            stretches.push(before.into_iter().chain(inner).chain(after).collect::<Vec<_>>());
        }
    }
    stretches.retain(|line| line.len() > 1);
    stretches
}
