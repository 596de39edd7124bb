//! Where a terrain has data, and its ridges and hilltops, found on a lattice of probes.

use std::collections::BTreeMap;

use geo::{BoundingRect, Coord, LineString, Rect, coord};
use spanwright_gis::{Source, Terrain};

use crate::{Inputs, Result};

/// Probes along each side while the raster is sought.
const SCOUTS: usize = 120;
/// The probes along the side of a square in which one crest is kept, and in all.
const PROBES_IN_SQUARE: f64 = 10.0;
const MOST_PROBES: f64 = 250_000.0;
/// Small jobs have no fewer squares than this along their longer side.
const FEWEST_SQUARES: f64 = 20.0;
/// A crest stands at least this much above the ground on one side, in metres, and no lower than that on the other.
const RISE_M: f64 = 0.05;

pub(super) struct Relief<'a> {
    pub(super) source: &'a Source,
    pub(super) inputs: &'a Inputs,
}

fn lattice(bounds: Rect, [columns, rows]: [usize; 2]) -> Vec<Coord> {
    let probe = |index: usize| {
        let (across, up) = ((index % columns) as f64 + 0.5, (index / columns) as f64 + 0.5);
        bounds.min() + coord! { x: bounds.width() * across / columns as f64, y: bounds.height() * up / rows as f64 }
    };
    (0..columns * rows).map(probe).collect()
}

impl Relief<'_> {
    pub(super) fn elevations(&self, places: &[Coord]) -> Result<Vec<Option<f64>>> {
        let terrain = Terrain::read(self.source, &self.inputs.options, places, self.inputs.frame().crs())?;
        Ok((0..places.len()).map(|place| terrain.elevation(place)).collect())
    }

    /// The part of `bounds` that has data. The `ends` show where to look for a raster that is smaller than a step.
    pub(super) fn clip(&self, bounds: Rect, ends: impl Iterator<Item = Coord>) -> Result<Rect> {
        let probes: Vec<Coord> = lattice(bounds, [SCOUTS; 2]).into_iter().chain(ends).collect();
        let known = probes.iter().zip(self.elevations(&probes)?).filter(|(_, ground)| ground.is_some());
        let Some(found) = known.map(|(&at, _)| at).collect::<LineString>().bounding_rect() else { return Ok(bounds) };
        let step = (bounds.max() - bounds.min()) / SCOUTS as f64;
        let (low, high) = (bounds.min(), bounds.max());
        let inside = |at: Coord| coord! { x: at.x.clamp(low.x, high.x), y: at.y.clamp(low.y, high.y) };
        Ok(Rect::new(inside(found.min() - step), inside(found.max() + step)))
    }

    /// In each square, the highest place that the ground falls away from on two opposite sides.
    pub(super) fn crests(&self, bounds: Rect, square_m: f64, is_allowed: impl Fn(Coord) -> bool) -> Result<Vec<Coord>> {
        let side = square_m.min(bounds.width().max(bounds.height()) / FEWEST_SQUARES);
        let step = (side / PROBES_IN_SQUARE).max((bounds.width() * bounds.height() / MOST_PROBES).sqrt()).max(0.1);
        let [columns, rows] = [bounds.width(), bounds.height()].map(|length| (length / step).clamp(3.0, 1e4) as usize);
        let probes = lattice(bounds, [columns, rows]);
        let grounds = self.elevations(&probes)?;
        let mut highest: BTreeMap<[i64; 2], (f64, Coord)> = BTreeMap::new();
        for probe in (1..rows - 1).flat_map(|row| (1..columns - 1).map(move |column| row * columns + column)) {
            let (Some(ground), at) = (grounds[probe], probes[probe]) else { continue };
            let falls_away = |offset: usize| {
                let sides = grounds[probe - offset].zip(grounds[probe + offset]);
                sides.is_some_and(|(a, b)| ground >= a.max(b) && ground >= a.min(b) + RISE_M)
            };
            if [1, columns - 1, columns, columns + 1].into_iter().any(falls_away) && is_allowed(at) {
                let best =
                    highest.entry([at.x, at.y].map(|along| (along / side).floor() as i64)).or_insert((ground, at));
                *best = if ground > best.0 { (ground, at) } else { *best };
            }
        }
        Ok(highest.into_values().map(|crest| crest.1).collect())
    }
}
