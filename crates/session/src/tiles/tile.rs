//! One tile's square of the world, and geometry cut to fit it.

use std::f64::consts::PI;

use geo::{BooleanOps, Coord, CoordsIter, LineString, MapCoords, MultiLineString, Polygon, Rect, Winding, coord};
use serde::Deserialize;
use spanwright_gis::Feature;

use super::encode::{EXTENT, Kind, Path};

const SIZE: f64 = EXTENT as f64;
/// Symbols and wide lines reach this far into the next tile.
const MARGIN: f64 = SIZE / 32.0;
/// Tiles are drawn 512 pixels wide.
pub(super) const PIXEL: i32 = EXTENT as i32 / 512;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Tile {
    pub(super) z: u8,
    pub(super) x: i32,
    pub(super) y: i32,
}

impl Tile {
    fn across(self) -> f64 {
        f64::from(self.z).exp2()
    }

    /// The copy of this tile on the same side of the 180th meridian as `longitude`.
    pub(super) fn nearest(self, longitude: f64) -> Self {
        let turns = ((longitude - self.window().center().x) / 360.0).round();
        Self { x: self.x + (turns * self.across()) as i32, ..self }
    }

    /// The longitudes and latitudes that show in this tile.
    pub(super) fn window(self) -> Rect {
        let corner = |offset: f64| self.place(coord! { x: offset, y: offset } / SIZE);
        Rect::new(corner(-MARGIN), corner(SIZE + MARGIN))
    }

    /// The longitude and latitude at a `share` of the way across and down this tile.
    pub(super) fn place(self, share: Coord) -> Coord {
        let [x, y] = [f64::from(self.x) + share.x, f64::from(self.y) + share.y].map(|along| along / self.across());
        coord! { x: x * 360.0 - 180.0, y: (PI * (1.0 - 2.0 * y)).sinh().atan().to_degrees() }
    }

    fn project(self, place: Coord) -> Coord {
        let x = (place.x + 180.0) / 360.0;
        let y = 0.5 - place.y.clamp(-86.0, 86.0).to_radians().tan().asinh() / (2.0 * PI);
        coord! { x: (x * self.across() - f64::from(self.x)) * SIZE, y: (y * self.across() - f64::from(self.y)) * SIZE }
    }

    /// A mixed collection is drawn as its parts of the highest dimension.
    pub(super) fn cut(self, feature: &Feature) -> (Kind, Vec<Path>) {
        let polygons = feature.polygons();
        if !polygons.is_empty() {
            return (Kind::Rings, polygons.into_iter().flat_map(|polygon| self.cut_polygon(polygon)).collect());
        }
        let lines = feature.lines();
        if !lines.is_empty() {
            return (Kind::Lines, lines.into_iter().flat_map(|line| self.cut_line(line)).collect());
        }
        let points = feature.geometry.iter().flat_map(CoordsIter::coords_iter).map(|place| self.project(place));
        let path: Path = points.filter(|point| is_near(*point)).map(round).collect();
        (Kind::Points, if path.is_empty() { Vec::new() } else { vec![path] })
    }

    fn cut_line(self, line: &LineString) -> Vec<Path> {
        let line = line.map_coords(|place| self.project(place));
        let parts = if line.coords_iter().all(is_near) {
            vec![line]
        } else {
            frame().clip(&MultiLineString(vec![line]), false).0
        };
        parts.iter().map(to_path).filter(|path| path.len() > 1).collect()
    }

    fn cut_polygon(self, polygon: &Polygon) -> Vec<Path> {
        let polygon = polygon.map_coords(|place| self.project(place));
        let parts = if polygon.coords_iter().all(is_near) { vec![polygon] } else { frame().intersection(&polygon).0 };
        let mut rings = Vec::new();
        for (mut outer, holes) in parts.into_iter().map(Polygon::into_inner) {
            // The screen's y points down, which mirrors the winding.
            outer.make_ccw_winding();
            rings.push(to_path(&outer));
            for mut hole in holes {
                hole.make_cw_winding();
                rings.push(to_path(&hole));
            }
        }
        rings.retain_mut(|ring| ring.pop().is_some() && ring.len() > 2);
        rings
    }
}

/// The renderer's 16-bit coordinates hold this much, so only what reaches further needs clipping.
fn is_near(point: Coord) -> bool {
    [point.x, point.y].iter().all(|value| (-SIZE / 2.0..SIZE * 1.5).contains(value))
}

fn frame() -> Polygon {
    Rect::new((-MARGIN, -MARGIN), (SIZE + MARGIN, SIZE + MARGIN)).to_polygon()
}

fn round(point: Coord) -> [i32; 2] {
    [point.x.round() as i32, point.y.round() as i32]
}

fn to_path(line: &LineString) -> Path {
    let mut path: Path = line.coords_iter().map(round).collect();
    path.dedup();
    path
}
