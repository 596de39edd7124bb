//! The way of a signal over the ground.

use geo::Line;
use spanwright_gis::Terrain;

use crate::wsn::radio::diffraction::Path;

/// The straight line between two antennas, over the ground.
pub(super) struct Ray<'a> {
    pub(super) line: Line,
    pub(super) path: Path,
    pub(super) ends: [usize; 2],
    pub(super) terrain: Option<&'a Terrain>,
}

impl Ray<'_> {
    /// Above the ground, which runs straight from end to end where it is not known.
    pub(super) fn height(&self, share: f64) -> f64 {
        let ([first, last], [from, to]) = (self.path.grounds, self.ends);
        let ground = self.terrain.and_then(|terrain| terrain.between(from, to, share));
        self.path.ray(share) - ground.unwrap_or(first + share * (last - first))
    }
}
