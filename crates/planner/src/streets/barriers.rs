//! What stands in the way: the user's barriers, which bind every route, and the map's obstacles, which roads pass.

use std::iter::Sum;

use geo::{Coord, Line, LineString, Polygon};
use rayon::prelude::*;

use super::{Edge, Kind, SegmentIndex, Spot, StreetGraph, Zones, apart, heading, middle, trimmed};

/// How much road on each side of a barrier counts as the crossing, in metres.
const MARGIN_M: f64 = 1.0;
/// A line may start this far into an obstacle, in metres, as where a slip road meets a street.
const TOUCH_M: f64 = 0.1;

/// The barriers that an edge crosses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Toll {
    /// The sum of the prices that they state.
    pub(crate) stated: f64,
    /// How many state none, and take the price of the settings.
    pub(crate) unstated: u32,
}

impl Sum for Toll {
    fn sum<I: Iterator<Item = Self>>(tolls: I) -> Self {
        tolls.fold(Self::default(), |a, b| Self { stated: a.stated + b.stated, unstated: a.unstated + b.unstated })
    }
}

/// A feature of the barriers layer.
pub(crate) struct Barrier<'a> {
    /// How messages call it.
    pub(crate) name: String,
    pub(crate) level: i8,
    pub(crate) price: Option<f64>,
    pub(crate) lines: Vec<&'a LineString>,
    pub(crate) areas: Vec<&'a Polygon>,
}

/// What a drop should not pass through, from the least bad on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    Parcel,
    Building,
    Water,
    Rail,
    Motorway,
}

impl Obstacle {
    pub(crate) fn named(name: &str) -> Option<Self> {
        [Self::Parcel, Self::Building, Self::Water, Self::Rail, Self::Motorway]
            .into_iter()
            .find(|obstacle| obstacle.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Parcel => "parcel",
            Self::Building => "building",
            Self::Water => "water",
            Self::Rail => "rail",
            Self::Motorway => "motorway",
        }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Parcel => "a neighbour's parcel",
            Self::Building => "another building",
            Self::Water => "water",
            Self::Rail => "a railway",
            Self::Motorway => "a motorway",
        }
    }
}

/// A piece of road that a barrier took away.
pub(crate) struct Severed {
    pub(crate) ends: [u32; 2],
    pub(crate) barrier: u32,
}

#[derive(Clone, Copy)]
struct Border {
    barrier: u32,
    level: i8,
    /// `None` if it may not be crossed.
    toll: Option<Toll>,
    /// The outline of an area that may not be dug, which spans between poles may pass.
    no_dig: bool,
}

#[derive(Default)]
pub(crate) struct Barriers {
    names: Vec<String>,
    index: SegmentIndex,
    borders: Vec<Border>,
    no_dig: Zones,
    /// For each of those zones.
    zone_borders: Vec<Border>,
    obstacle_index: SegmentIndex,
    obstacles: Vec<Obstacle>,
}

impl Barriers {
    /// A line that states no price may be crossed only if `lines_are_priced` by the settings.
    pub(crate) fn new(barriers: &[Barrier], lines_are_priced: bool, obstacles: &[(&LineString, Obstacle)]) -> Self {
        let (mut outlines, mut zones, mut zone_borders) = (Vec::new(), Vec::new(), Vec::new());
        for (barrier, Barrier { level, price, lines, areas, .. }) in (0..).zip(barriers) {
            let stated = |share: f64| price.map(|price| Toll { stated: price * share, unstated: 0 });
            let toll = stated(1.0).or(lines_are_priced.then_some(Toll { stated: 0.0, unstated: 1 }));
            outlines.extend(lines.iter().map(|&line| (line, Border { barrier, level: *level, toll, no_dig: false })));
            // Half the price on the way in, and half on the way out.
            let border = Border { barrier, level: *level, toll: stated(0.5), no_dig: price.is_none() };
            for &area in areas {
                outlines.extend([area.exterior()].into_iter().chain(area.interiors()).map(|ring| (ring, border)));
                if border.no_dig {
                    zones.push(area);
                    zone_borders.push(border);
                }
            }
        }
        Self {
            names: barriers.iter().map(|barrier| barrier.name.clone()).collect(),
            index: index(&outlines),
            borders: outlines.iter().map(|&(_, border)| border).collect(),
            no_dig: Zones::new(zones),
            zone_borders,
            obstacle_index: index(obstacles),
            obstacles: obstacles.iter().map(|&(_, obstacle)| obstacle).collect(),
        }
    }

    /// Whether the user gave any.
    pub(crate) fn are_given(&self) -> bool {
        !self.borders.is_empty()
    }

    pub(crate) fn name(&self, barrier: u32) -> &str {
        &self.names[barrier as usize]
    }

    /// Whether a gap or a lead-in may run straight between two points.
    pub(crate) fn allow_digging(&self, from: Coord, to: Coord) -> bool {
        self.barring(from, to).is_none() && self.obstacle(from, to).is_none()
    }

    /// A barrier of the user's that forbids digging off the roads between two points.
    pub(crate) fn barring(&self, from: Coord, to: Coord) -> Option<u32> {
        let crossed = self.crossings(Line::new(from, to), 0).next().map(|(_, border)| border.barrier);
        crossed.or_else(|| self.covering(from, 0))
    }

    /// The worst motorway, railway or water between two points.
    pub(crate) fn obstacle(&self, from: Coord, to: Coord) -> Option<Obstacle> {
        let crossed = self.obstacle_index.crossed_by(trimmed(Line::new(from, to), TOUCH_M)?);
        crossed.map(|(id, _)| self.obstacles[id as usize]).max()
    }

    /// What a route passes, on any level: the place, the kind of thing, and a barrier's name.
    pub(crate) fn passed_by(&self, line: Line) -> impl Iterator<Item = (Coord, &'static str, Option<&str>)> {
        // A level crossing is a vertex of both lines. So is a junction with a motorway, which is no crossing.
        let past_its_end = Line::new(line.start, line.end + heading(line.start, line.end) * TOUCH_M);
        let mapped = self.obstacle_index.crossed_by(past_its_end).map(|(id, at)| (at, self.obstacles[id as usize]));
        let is_junction = move |at: Coord| apart(at, line.start).min(apart(at, line.end)) < TOUCH_M;
        let mapped = mapped.filter(move |&(at, obstacle)| obstacle != Obstacle::Motorway || !is_junction(at));
        let given = self.index.crossed_by(past_its_end).map(|(id, at)| (at, self.borders[id as usize].barrier));
        let given = given.map(|(at, barrier)| (at, "barrier", Some(self.name(barrier))));
        mapped.map(|(at, obstacle)| (at, obstacle.name(), None)).chain(given)
    }

    /// What a span between two points crosses, if it is allowed.
    pub(crate) fn aerial_toll(&self, from: Coord, to: Coord) -> Option<Toll> {
        self.crossings(Line::new(from, to), 0).filter(|(_, border)| !border.no_dig).map(|(_, border)| border.toll).sum()
    }

    /// Only a barrier on a route's own level counts: bridges and tunnels are how roads get past railways and water.
    fn crossings(&self, line: Line, level: i8) -> impl Iterator<Item = (Coord, Border)> {
        let crossed = self.index.crossed_by(line).map(|(id, at)| (at, self.borders[id as usize]));
        crossed.filter(move |(_, border)| border.level == level)
    }

    fn covering(&self, at: Coord, level: i8) -> Option<u32> {
        let mut zones = self.no_dig.holding(at).map(|zone| self.zone_borders[zone]);
        zones.find(|border| border.level == level).map(|border| border.barrier)
    }
}

fn index<T>(lines: &[(&LineString, T)]) -> SegmentIndex {
    SegmentIndex::new((0..).zip(lines).flat_map(|(id, (line, _))| line.lines().map(move |segment| (id, segment))))
}

impl StreetGraph {
    /// Marks the crossings, and takes away and returns what may not be dug.
    pub(crate) fn apply_barriers(&mut self, barriers: &Barriers) -> Vec<Severed> {
        if !barriers.are_given() {
            return Vec::new();
        }
        let mut cuts = Vec::new();
        for (segment, edge) in (0..).zip(&self.edges) {
            let line = self.line(edge);
            let length = apart(line.start, line.end);
            for (at, _) in barriers.crossings(line, edge.level) {
                for margin in [-MARGIN_M, MARGIN_M] {
                    let share = ((apart(line.start, at) + margin) / length).clamp(0.0, 1.0);
                    cuts.push(Spot { segment, at: line.start + line.delta() * share, distance: 0.0 });
                }
            }
        }
        self.split(&cuts);
        let passed = |edge: &Edge| -> Result<Edge, u32> {
            let line = self.line(edge);
            barriers.covering(middle(line), edge.level).map_or(Ok(()), Err)?;
            let tolls = barriers.crossings(line, edge.level).map(|(_, border)| border.toll.ok_or(border.barrier));
            let tolls: Vec<Toll> = tolls.collect::<Result<_, _>>()?;
            let kind = if tolls.is_empty() || edge.kind == Kind::StreetCrossing { edge.kind } else { Kind::Crossing };
            Ok(Edge { kind, toll: tolls.into_iter().sum(), ..*edge })
        };
        let severed;
        (self.edges, severed) = self.edges.par_iter().partition_map(|edge| match passed(edge) {
            Ok(edge) => rayon::iter::Either::Left(edge),
            Err(barrier) => rayon::iter::Either::Right(Severed { ends: edge.ends, barrier }),
        });
        severed
    }
}
