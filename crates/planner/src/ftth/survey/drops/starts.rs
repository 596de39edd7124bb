//! Where drops may start: on roads and ducts, which are cut into runs, and at poles.

use geo::{Coord, Line};
use rstar::primitives::{self, GeomWithData};
use rstar::{PointDistance, RTree};

use crate::ftth::survey::Road;
use crate::ftth::survey::footprints::{Outline, least, squared, widened};
use crate::settings::{DuctAccess, Streets};
use crate::streets::{Edge, Kind, Spot, StreetGraph, apart, dot, for_each_in, heading, project};

/// A drop goes square to the middle of its house, unless another is shorter by more than this, in metres.
pub(super) const SQUARE_M: f64 = 1.0;
/// A run ends where its direction has turned by the angle of this cosine, as a street may pass a house twice.
const TURN: f64 = 0.5;

/// Where a drop leaves the survey's graph.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) enum Start {
    Route(Spot),
    Pole { node: u32, at: Coord },
}

impl Start {
    pub(in crate::ftth) fn at(self) -> Coord {
        match self {
            Self::Route(Spot { at, .. }) | Self::Pole { at, .. } => at,
        }
    }

    pub(super) fn is_pole(self) -> bool {
        matches!(self, Self::Pole { .. })
    }

    /// Whether the two are on one edge, or on edges that meet.
    pub(super) fn adjoins(self, other: Self, graph: &StreetGraph) -> bool {
        let (Self::Route(a), Self::Route(b)) = (self, other) else { return false };
        graph.edge(a.segment).ends.iter().any(|end| graph.edge(b.segment).ends.contains(end))
    }
}

/// An edge, or a pole as a line of no length.
#[derive(Clone, Copy)]
struct Piece {
    /// Of the edge, or of the pole's node.
    id: u32,
    is_pole: bool,
    run: u32,
    is_street: bool,
    is_raised: bool,
}

impl Piece {
    fn start(self, at: Coord) -> Start {
        if self.is_pole {
            Start::Pole { node: self.id, at }
        } else {
            Start::Route(Spot { segment: self.id, at, distance: 0.0 })
        }
    }
}

/// The part of a run that is near a building. It offers one drop.
pub(super) struct Target {
    pieces: Vec<(Piece, Line)>,
    pub(super) is_street: bool,
    /// The shortest straight drop, clear or not, and its length.
    nearest: (Start, Coord),
    pub(super) distance: f64,
}

impl Target {
    #[inline]
    pub(super) fn nearest_to(&self, place: Coord) -> Start {
        let feet = self.pieces.iter().map(|(piece, line)| (piece, project(place, *line)));
        least(feet, |&(_, foot)| squared(foot, place)).map_or(self.nearest.0, |(piece, foot)| piece.start(foot))
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line> {
        self.pieces.iter().map(|&(_, line)| line)
    }

    /// The straight drops to try, each as its start and its end.
    pub(super) fn straight_drops(&self, outline: &Outline) -> impl Iterator<Item = (Start, Coord)> {
        let start = self.nearest_to(outline.middle);
        let square = (start, outline.nearest(start.at()));
        let is_short = apart(start.at(), square.1) <= self.distance + SQUARE_M;
        is_short.then_some(square).into_iter().chain(Some(self.nearest).filter(|nearest| nearest.0.at() != start.at()))
    }
}

pub(in crate::ftth::survey) struct Starts {
    streets: RTree<GeomWithData<primitives::Line<[f64; 2]>, Piece>>,
    others: RTree<GeomWithData<primitives::Line<[f64; 2]>, Piece>>,
}

impl Starts {
    pub(in crate::ftth::survey) fn new(graph: &StreetGraph, roads: &[Road], poles: &[u32], settings: &Streets) -> Self {
        let is_open = |edge: &Edge| edge.kind == Kind::Duct && settings.duct_access == DuctAccess::Anywhere;
        let is_street = |edge: &Edge| edge.road.is_some_and(|road| !roads[road as usize].is_path);
        let alike = |a: &Edge, b: &Edge| {
            let same_street = a.stretch.zip(b.stretch).is_none_or(|(a, b)| a == b);
            same_street && (a.duct, a.level, is_street(a)) == (b.duct, b.level, is_street(b))
        };
        let (mut pieces, mut run) = (Vec::new(), 0);
        for chain in graph.chains(|edge| edge.kind == Kind::New || is_open(edge), alike) {
            let (mut direction, mut stretch) = (Coord::zero(), None);
            for (&id, pair) in chain.edges.iter().zip(chain.nodes.windows(2)) {
                let (edge, line) = (graph.edge(id), Line::new(graph.at(pair[0]), graph.at(pair[1])));
                let is_another_street = stretch.zip(edge.stretch).is_some_and(|(a, b)| a != b);
                if is_another_street || dot(direction, heading(line.start, line.end)) < TURN {
                    (direction, run) = (heading(line.start, line.end), run + 1);
                }
                stretch = edge.stretch.or(stretch);
                let piece = Piece { id, is_pole: false, run, is_street: is_street(edge), is_raised: edge.level != 0 };
                pieces.extend((line.start != line.end).then_some((piece, line)));
            }
        }
        pieces.extend((run + 1..).zip(poles).map(|(run, &id)| {
            (
                Piece { id, is_pole: true, run, is_street: false, is_raised: false },
                Line::new(graph.at(id), graph.at(id)),
            )
        }));
        let entry = |(piece, line): (Piece, Line)| {
            GeomWithData::new(primitives::Line::new(line.start.into(), line.end.into()), piece)
        };
        let (streets, others) = pieces.into_iter().map(entry).partition(|entry| entry.data.is_street);
        Self { streets: RTree::bulk_load(streets), others: RTree::bulk_load(others) }
    }

    pub(super) fn distance_to_street(&self, place: Coord) -> f64 {
        let nearest = self.streets.nearest_neighbor(place.into());
        nearest.map_or(f64::INFINITY, |entry| entry.distance_2(&place.into()).sqrt())
    }

    /// The runs within `radius` of a building, nearest first: those on the ground, or else the `raised` and sunken.
    pub(super) fn around(
        &self,
        outline: &Outline,
        radius: f64,
        raised: bool,
        usable: &dyn Fn(Start) -> bool,
    ) -> Vec<Target> {
        let bounds = outline.bounds();
        let size = outline.vertices().map(|vertex| apart(vertex, outline.middle)).fold(0.0, f64::max) + 1e-6;
        let to_middle = |line: Line| apart(project(outline.middle, line), outline.middle);
        let mut pieces: Vec<(Piece, Line)> = Vec::with_capacity(32);
        for tree in [&self.streets, &self.others] {
            for_each_in(tree, widened(bounds, radius), |entry| {
                let (piece, line) = (entry.data, Line::new(entry.geom().from, entry.geom().to));
                if piece.is_raised == raised && to_middle(line) <= radius + size && usable(piece.start(line.start)) {
                    pieces.push((piece, line));
                }
            });
        }
        pieces.sort_unstable_by_key(|(piece, _)| (piece.run, piece.id));
        let target = |pieces: &[(Piece, Line)]| {
            // No wall is farther than `size` from the middle, so only pieces about as near as the nearest can win.
            let most = pieces.iter().map(|&(_, line)| to_middle(line)).fold(f64::INFINITY, f64::min) + 2.0 * size;
            let pairs = pieces
                .iter()
                .filter(|&&(_, line)| to_middle(line) <= most)
                .map(|&(piece, line)| (piece, outline.shortest_to(line)));
            let (piece, [foot, wall]) = least(pairs, |&(_, [foot, wall])| apart(foot, wall))?;
            let (nearest, distance) = ((piece.start(foot), wall), apart(foot, wall));
            (distance <= radius).then(|| Target {
                pieces: pieces.to_vec(),
                is_street: piece.is_street,
                nearest,
                distance,
            })
        };
        let mut targets: Vec<Target> = pieces.chunk_by(|a, b| a.0.run == b.0.run).filter_map(target).collect();
        targets.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        targets
    }
}
