//! The routes that one design has and another lacks.

use geo::{Coord, Line};
use rstar::{PointDistance, RTree, primitives};

use super::{Position, TileLayer, TileSet};

/// With more pieces than this, all has moved, and marking it says nothing.
const MOST_PIECES: usize = 20_000;
/// Pieces this near, in metres, lie on each other.
const SAME_M: f64 = 0.05;

impl TileSet {
    /// The straight pieces of its trenches, drops or links on which none of the other's lies.
    pub(crate) fn routes_not_in(&self, other: &Self) -> Vec<Vec<Position>> {
        let pairs = ["trenches", "drops", "links"]
            .into_iter()
            .filter_map(|name| self.tile_layer(name).zip(other.tile_layer(name)));
        pairs
            .filter(|(own, theirs)| own.layer().crs == theirs.layer().crs)
            .flat_map(|(own, theirs)| moved(own, theirs))
            .collect()
    }
}

fn moved(own: &TileLayer, theirs: &TileLayer) -> Vec<Vec<Position>> {
    // A line may be the same route, but cut at other places. So those that differ are compared piece by piece.
    let [pieces, others] = [(own, theirs), (theirs, own)].map(|(tile_layer, other)| {
        let lines = tile_layer.not_in(other).flat_map(|feature| feature.lines()).flat_map(geo::LineString::lines);
        lines.filter(|piece| piece.start != piece.end).take(MOST_PIECES).collect::<Vec<Line>>()
    });
    if pieces.len() == MOST_PIECES {
        return Vec::new();
    }
    let others = RTree::bulk_load(
        others.iter().map(|piece| primitives::Line::<[f64; 2]>::new(piece.start.into(), piece.end.into())).collect(),
    );
    let is_new = |piece: &&Line| {
        let middle = ((piece.start + piece.end) / 2.0).into();
        others.nearest_neighbor(middle).is_none_or(|near| near.distance_2(&middle) > SAME_M * SAME_M)
    };
    let ends: Vec<Coord> = pieces.iter().filter(is_new).flat_map(|piece| [piece.start, piece.end]).collect();
    own.on_the_map(ends).chunks_exact(2).map(<[Position]>::to_vec).collect()
}
