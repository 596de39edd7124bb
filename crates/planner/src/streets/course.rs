//! A road's line, and cutting it where its level changes.

use std::borrow::Cow;
use std::ops::Range;

use geo::Coord;

use super::{RoadLine, SAME_POINT_M, apart};

/// One part of a road feature, with what tells whether it meets the roads that it crosses.
#[derive(Clone)]
pub(crate) struct Course<'a> {
    pub(crate) points: Cow<'a, [Coord]>,
    pub(crate) road: u32,
    pub(crate) level: i8,
    /// Of each point, in units such that roads 1 apart pass over each other. Empty if unknown.
    pub(crate) heights: Vec<f32>,
    /// Its data has a vertex at each junction, so it meets no road of that data that it merely crosses.
    pub(crate) ends_at_junctions: bool,
}

/// A part of a course that is on another level, or with none, that is left out.
#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) shares: Range<f64>,
    pub(crate) level: Option<i8>,
}

impl Course<'_> {
    pub(crate) fn as_line(&self) -> RoadLine<'_> {
        RoadLine { points: &self.points, road: self.road, level: self.level }
    }

    /// The metres from its start to each point.
    pub(super) fn distances(&self) -> Vec<f64> {
        let steps = self.points.windows(2).map(|pair| apart(pair[0], pair[1]));
        let sums = steps.scan(0.0, |sum, step| {
            *sum += step;
            Some(*sum)
        });
        [0.0].into_iter().chain(sums).collect()
    }

    pub(super) fn point_at(&self, distances: &[f64], metres: f64) -> Coord {
        let next = distances.partition_point(|&distance| distance < metres).clamp(1, distances.len() - 1);
        let share = (metres - distances[next - 1]) / (distances[next] - distances[next - 1]).max(f64::MIN_POSITIVE);
        self.points[next - 1] + (self.points[next] - self.points[next - 1]) * share.clamp(0.0, 1.0)
    }

    /// Its pieces, each on one level. Where spans overlap, the last counts. The pieces have no heights.
    pub(crate) fn cut(self, spans: &[Span]) -> Vec<Self> {
        if spans.is_empty() || self.points.len() < 2 {
            return vec![self];
        }
        let distances = self.distances();
        let length = distances[distances.len() - 1];
        let inner = spans.iter().flat_map(|span| [span.shares.start, span.shares.end]).map(|share| share * length);
        let mut cuts: Vec<f64> =
            inner.filter(|&at| at > SAME_POINT_M && at < length - SAME_POINT_M).chain([0.0, length]).collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a - *b < SAME_POINT_M);
        let level_at = |metres: f64| {
            spans
                .iter()
                .rfind(|span| span.shares.contains(&(metres / length)))
                .map_or(Some(self.level), |span| span.level)
        };
        let pieces: Vec<_> =
            cuts.windows(2).map(|pair| (pair[0], pair[1], level_at(f64::midpoint(pair[0], pair[1])))).collect();
        let piece = |run: &[(f64, f64, Option<i8>)]| {
            let ((from, _, level), (_, to, _)) = (run[0], run[run.len() - 1]);
            let between =
                self.points.iter().zip(&distances).filter(|(_, at)| from < **at && **at < to).map(|(&point, _)| point);
            let points =
                [self.point_at(&distances, from)].into_iter().chain(between).chain([self.point_at(&distances, to)]);
            Some(Self { points: points.collect(), level: level?, heights: Vec::new(), ..self })
        };
        pieces.chunk_by(|a, b| a.2 == b.2).filter_map(piece).collect()
    }
}
