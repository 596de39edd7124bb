//! Roads that pass over each other though no column calls either a bridge: their heights differ, or their data has no
//! junction there. The upper one gets a short, straight bridge, so that noding leaves the two apart.

use std::collections::BTreeMap;

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Line};

use super::{Course, SAME_POINT_M, SegmentIndex, Span, apart};
use crate::design::Issues;

/// The longest half of such a bridge, in metres. It is that long only where the roads are nearly parallel.
const LONGEST_HALF_M: f64 = 30.0;
/// Heights this much apart are of different roads. It is a little under 1, to allow for rounding.
const APART: f32 = 0.99;
/// A line without heights among lines that have them is on the ground, unless theirs are above sea level.
const HIGHEST_FLYOVER: f32 = 5.0;

/// A course where it meets or crosses another.
#[derive(Clone, Copy)]
struct Arm {
    course: usize,
    metres: f64,
    is_end: bool,
    is_vertex: bool,
    height: Option<f32>,
    /// Of length 1.
    heading: Coord,
}

fn sine(a: &Arm, b: &Arm) -> f64 {
    (a.heading.x * b.heading.y - a.heading.y * b.heading.x).abs()
}

/// The courses with their bridges cut in. `tolerance` is the distance within which noding joins roads.
pub(crate) fn lift_overpasses<'a>(
    mut courses: Vec<Course<'a>>,
    tolerance: f64,
    issues: &mut Issues,
) -> Vec<Course<'a>> {
    if courses.iter().all(|course| course.heights.is_empty() && !course.ends_at_junctions) {
        return courses;
    }
    let distances: Vec<Vec<f64>> = courses.iter().map(Course::distances).collect();
    let (mut gaps, mut bridges) = (vec![Vec::new(); courses.len()], Vec::new());
    for (at, arms) in meetings(&courses, &distances) {
        let decks = decks(&courses, arms);
        for (storey, deck) in (0..).zip(&decks).skip(1) {
            let below = decks.iter().take(storey as usize).flatten();
            let shallowest = below.flat_map(|lower| deck.iter().map(|arm| sine(arm, lower))).fold(1.0, f64::min);
            let half = ((2.0 * tolerance + 0.5) / shallowest).min(LONGEST_HALF_M);
            let mut feet = Vec::new();
            for arm in deck {
                let (course, distances) = (&courses[arm.course], &distances[arm.course]);
                let length = distances[distances.len() - 1];
                // Each end of a line may lose a part, and some of it must be left between.
                let half = if arm.is_end { half.min(0.45 * length) } else { half };
                let (from, to) = ((arm.metres - half).max(0.0), (arm.metres + half).min(length));
                gaps[arm.course].push((from, to, arm.metres));
                let ends = [from, to].into_iter().filter(|&end| (end - arm.metres).abs() > SAME_POINT_M);
                feet.push((arm.course, ends.collect::<Vec<_>>(), course.level.saturating_add(storey)));
            }
            bridges.push(feet);
        }
        if decks.len() > 1 {
            issues.add("overpass", Some(at), "One road passes over another here, so they were not joined.");
        }
    }

    // Where bridges of one line would overlap, they meet half way between their crossings.
    let foot = |course: usize, metres: f64| {
        let own = gaps[course].iter().find(|gap| gap.0 == metres || gap.1 == metres).map_or(metres, |gap| gap.2);
        let overlapping = gaps[course]
            .iter()
            .filter(|gap| if metres > own { gap.2 > own && gap.0 < metres } else { gap.2 < own && gap.1 > metres });
        let nearest = overlapping.map(|gap| gap.2).min_by(|a, b| (a - own).abs().total_cmp(&(b - own).abs()));
        courses[course].point_at(&distances[course], nearest.map_or(metres, |other| f64::midpoint(own, other)))
    };
    let mut added = Vec::new();
    for feet in bridges {
        let all =
            feet.iter().flat_map(|(course, ends, level)| ends.iter().map(|&end| (*course, foot(*course, end), *level)));
        let all: Vec<_> = all.collect();
        for &(course, end, level) in all.iter().skip(1).filter(|other| apart(other.1, all[0].1) > SAME_POINT_M) {
            added.push(Course { points: vec![all[0].1, end].into(), level, heights: Vec::new(), ..courses[course] });
        }
    }
    let cut = courses.into_iter().zip(gaps).zip(&distances).flat_map(|((course, gaps), distances)| {
        let length = distances[distances.len() - 1];
        course.cut(
            &gaps.iter().map(|gap| Span { shares: gap.0 / length..gap.1 / length, level: None }).collect::<Vec<_>>(),
        )
    });
    courses = cut.chain(added).collect();
    courses.sort_by_key(|course| course.road);
    courses
}

/// Every place where courses of one level cross or touch, with those courses.
fn meetings(courses: &[Course], distances: &[Vec<f64>]) -> impl Iterator<Item = (Coord, Vec<Arm>)> + use<> {
    let segments =
        courses.iter().enumerate().flat_map(|(course, line)| (1..line.points.len()).map(move |to| (course, to)));
    let line = |&(course, to): &(usize, usize)| Line::new(courses[course].points[to - 1], courses[course].points[to]);
    let segments: Vec<_> =
        segments.filter(|segment| apart(line(segment).start, line(segment).end) > SAME_POINT_M).collect();
    let index = SegmentIndex::new((0..).zip(segments.iter().map(line)));
    let mut found = BTreeMap::<_, (Coord, Vec<Arm>)>::new();
    for (id, segment) in segments.iter().enumerate() {
        let (own, &(course, to)) = (line(segment), segment);
        for (other, other_line) in index.around(own, SAME_POINT_M) {
            let (other_course, other_to) = segments[other as usize];
            let is_next = other_course == course && other_to.abs_diff(to) == 1;
            if other as usize == id || is_next || courses[other_course].level != courses[course].level {
                continue;
            }
            let Some(LineIntersection::SinglePoint { intersection: at, .. }) = line_intersection(own, other_line)
            else {
                continue;
            };
            let (along, length, distances) = (apart(own.start, at), apart(own.start, own.end), &distances[course]);
            let (metres, heights) = (distances[to - 1] + along, &courses[course].heights);
            let arm = Arm {
                course,
                metres,
                is_end: metres.min(distances[distances.len() - 1] - metres) <= SAME_POINT_M,
                is_vertex: along.min(length - along) <= SAME_POINT_M,
                height: heights.get(to).map(|end| heights[to - 1] + (end - heights[to - 1]) * (along / length) as f32),
                heading: own.delta() / length,
            };
            let key = [at.x, at.y].map(|value| (value / SAME_POINT_M + 0.37).floor() as i64);
            let arms = &mut found.entry((key, courses[course].level)).or_insert((at, Vec::new())).1;
            if !arms.iter().any(|known| known.course == course && (known.metres - metres).abs() <= SAME_POINT_M) {
                arms.push(arm);
            }
        }
    }
    found.into_values()
}

/// The arms of a meeting in groups that do meet, from the lowest up. A road that ends there alone meets the others.
fn decks(courses: &[Course], mut arms: Vec<Arm>) -> Vec<Vec<Arm>> {
    let near_the_ground = arms.iter().all(|arm| arm.height.is_none_or(|height| height.abs() <= HIGHEST_FLYOVER));
    let merely_cross = arms.iter().all(|arm| !arm.is_vertex && courses[arm.course].ends_at_junctions);
    if !near_the_ground && arms.iter().any(|arm| arm.height.is_none()) {
        return Vec::new();
    }
    let height = |arm: &Arm| arm.height.unwrap_or(0.0);
    arms.sort_by(|a, b| height(a).total_cmp(&height(b)));
    let mut decks: Vec<Vec<Arm>> = arms.chunk_by(|a, b| height(b) - height(a) < APART).map(<[Arm]>::to_vec).collect();
    if decks.len() == 1 && merely_cross {
        // osmnx has each street twice, once in each direction.
        let (lower, upper) = arms.iter().partition(|arm| sine(arm, &arms[0]) < 1e-6);
        decks = vec![lower, upper];
    }
    decks.retain(|deck| deck.len() > 1 || deck.first().is_some_and(|arm| !arm.is_end));
    decks
}
