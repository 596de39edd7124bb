//! A coverage raster in the colours of its style in QGIS.

use geo::{Coord, coord};
use spanwright_gis::{Crs, Raster, transform};

use super::projection::METRES_PER_DEGREE;
use super::relief::SIDE;
use super::tile::Tile;
use crate::failure::Result;

/// The most signal to spare in each class, in dB, and its colour. The page has the same in its legend.
const CLASSES: [(f32, [u8; 4]); 5] = [
    (-10.0, [0xd5, 0x5e, 0x00, 255]),
    (0.0, [0xe6, 0x9f, 0x00, 255]),
    (10.0, [0xb5, 0xdf, 0xf5, 255]),
    (20.0, [0x56, 0xb4, 0xe9, 255]),
    (f32::INFINITY, [0x00, 0x72, 0xb2, 255]),
];

/// RGBA pixels, row by row. They are clear where the raster has no value.
pub(crate) fn coverage(raster: &Raster, tile: Tile) -> Result<Vec<u8>> {
    let middle = |pixel: usize| coord! { x: (pixel % SIDE) as f64 + 0.5, y: (pixel / SIDE) as f64 + 0.5 } / SIDE as f64;
    let mut places: Vec<Coord> = (0..SIDE * SIDE).map(|pixel| tile.place(middle(pixel))).collect();
    if raster.crs.is_local() {
        for at in &mut places {
            *at = *at * METRES_PER_DEGREE;
        }
    } else {
        transform(&mut places, &Crs::wgs84(), &raster.crs)?;
    }
    let (bounds, rows) = (raster.bounds, raster.cells.len() / raster.columns);
    let colour = |at: Coord| {
        let shares = [(at.x - bounds.min().x) / bounds.width(), (bounds.max().y - at.y) / bounds.height()];
        let [across, down] = Some(shares).filter(|shares| shares.iter().all(|share| (0.0..1.0).contains(share)))?;
        let spare =
            raster.cells[(down * rows as f64) as usize * raster.columns + (across * raster.columns as f64) as usize]?;
        CLASSES.iter().find(|(most, _)| spare <= *most).map(|class| class.1)
    };
    Ok(places.into_iter().flat_map(|at| colour(at).unwrap_or_default()).collect())
}
