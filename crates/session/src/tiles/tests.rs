//! Tiles are read back with GDAL's decoder.

use geo::{Area, Geometry, Point, Rect, line_string, polygon};
use spanwright_gis::{ColumnKind, Crs, Layer, ReadOptions, Role, Shape, Source, Value};

use super::relief::SIDE;
use super::{Tile, TileSet, relief};

const HELSINKI: Tile = Tile { z: 16, x: 37307, y: 18969 };

fn round_trip(geometries: Vec<(Geometry, &str)>, tile: Tile) -> Layer {
    let columns = [("status", ColumnKind::Text), ("fibres", ColumnKind::Integer), ("owner", ColumnKind::Text)];
    let mut layer = Layer::new("things", Shape::Mixed, Some(Crs::wgs84()), &columns);
    for (geometry, status) in geometries {
        layer.push(Some(geometry), vec![status.into(), 300.into(), "private".into()]);
    }
    let folder = tempfile::tempdir().unwrap();
    // GDAL takes the tile's place from its name.
    let file = folder.path().join(format!("{}-{}-{}.pbf", tile.z, tile.x, tile.y));
    std::fs::write(&file, TileSet::new(vec![layer]).tile(tile)).unwrap();
    let json = folder.path().join("tile.geojson");
    let status = std::process::Command::new("ogr2ogr").args(["-t_srs", "EPSG:4326"]).arg(&json).arg(&file).status();
    assert!(status.unwrap().success());
    spanwright_gis::read(&Source::new(json), Role::Any, &ReadOptions::default()).unwrap()
}

#[test]
fn a_point_keeps_its_place_and_only_the_columns_that_style_it() {
    let centre = HELSINKI.window().center();
    let read = round_trip(vec![(Point(centre).into(), "connected")], HELSINKI);
    let (feature, off) = (&read.features[0], read.features[0].position().unwrap() - centre);
    assert!(off.x.hypot(off.y) < 2e-6);
    assert_eq!(feature.values[read.column("status").unwrap()], "connected".into());
    assert_eq!(feature.values[read.column("fibres").unwrap()], Value::Integer(256));
    assert_eq!(read.find_column("owner"), None);
}

#[test]
fn huge_shapes_are_cut_to_the_tile_and_keep_their_holes() {
    let (at, side) = (HELSINKI.window().center(), 0.001);
    let mut country = polygon![(x: 20.0, y: 55.0), (x: 20.0, y: 65.0), (x: 30.0, y: 65.0), (x: 30.0, y: 55.0)];
    country.interiors_push(Rect::new(at, (at.x + side, at.y + side).into()).to_polygon().exterior().clone());
    let street = line_string![(x: 20.0, y: at.y), (x: 30.0, y: at.y)];
    let read = round_trip(vec![(country.into(), "a"), (street.into(), "b")], HELSINKI);
    let hole = geo::Polygon::new(read.features[0].polygons()[0].interiors()[0].clone(), Vec::new());
    assert!((hole.unsigned_area() / (side * side) - 1.0).abs() < 0.01);
    let ends = &read.features[1].lines()[0].0;
    assert!(((ends[1].x - ends[0].x).abs() - 360.0 / 65536.0).abs() < 1e-5 && (ends[0].y - at.y).abs() < 2e-6);
}

#[test]
fn a_crowd_is_thinned_from_afar_but_never_hides_another_status() {
    let at = Geometry::from(Point(HELSINKI.window().center()));
    let mut crowd = vec![(at.clone(), "connected"); 50];
    crowd.push((at, "unreachable"));
    assert_eq!(round_trip(crowd.clone(), Tile { z: 10, x: HELSINKI.x / 64, y: HELSINKI.y / 64 }).features.len(), 2);
    assert_eq!(round_trip(crowd, HELSINKI).features.len(), 51);
}

#[test]
fn a_line_across_the_180th_meridian_goes_the_short_way() {
    let street = line_string![(x: 179.99, y: -16.8), (x: -179.99, y: -16.8)];
    let read = round_trip(vec![(street.into(), "a")], Tile { z: 8, x: 0, y: 140 });
    let east = read.bounds().unwrap().max().x;
    assert!((east + 179.99).abs() < 1e-3, "{east}");
}

/// Two houses 2 km apart, in a projected system, after any others.
fn houses(statuses: [&str; 2], others: usize) -> TileSet {
    let mut layer = Layer::new("things", Shape::Point, Crs::parse("EPSG:3067").ok(), &[("status", ColumnKind::Text)]);
    (0..others).for_each(|_| layer.push(None, vec![Value::Null]));
    for (x, status) in [385_450.0, 387_450.0].into_iter().zip(statuses) {
        layer.push(Some(Point::new(x, 6_672_000.0).into()), vec![status.into()]);
    }
    TileSet::new(vec![layer])
}

#[test]
fn only_the_tile_of_a_change_differs_whatever_the_rows() {
    let (before, after) = (houses(["a", "a"], 0), houses(["a", "b"], 3));
    let tiles =
        || (-3..12).flat_map(|x| (-3..3).map(move |y| Tile { x: HELSINKI.x + x, y: HELSINKI.y + y, ..HELSINKI }));
    let differing: Vec<_> = tiles().map(|tile| before.tile(tile) != after.tile(tile)).collect();
    assert_eq!(differing.iter().filter(|&&differs| differs).count(), 1);
    assert_eq!(tiles().map(|tile| before.digest(tile) != after.digest(tile)).collect::<Vec<_>>(), differing);
}

#[test]
fn a_patch_is_within_a_hundredth_of_a_pixel_of_the_projection() {
    let projection = super::projection::Projection::new(Crs::parse("EPSG:3067").ok().as_ref(), None);
    for z in [9, 12, 16] {
        let window = Tile { z, x: HELSINKI.x >> (16 - z), y: HELSINKI.y >> (16 - z) }.window();
        let own = projection.window(window).unwrap();
        let mut place = [own.min() * 0.23 + own.max() * 0.77];
        let near = projection.patch(own).to_map(place[0]);
        projection.to_map(&mut place);
        assert!((near - place[0]).x.hypot((near - place[0]).y) < window.height() / 51_200.0, "{z}");
    }
}

#[test]
fn a_ridge_is_lit_on_its_west_side_and_the_ground_beyond_it_is_clear() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("ridge.asc");
    let rows = "0 50 100 50 0\n".repeat(5);
    std::fs::write(&file, format!("ncols 5\nnrows 5\nxllcorner 0\nyllcorner 0\ncellsize 100\n{rows}")).unwrap();
    // This tile starts at the origin and is 611 m wide, so a pixel is 2.39 m.
    let pixels = relief(&Source::new(file), Some("local".into()), true, Tile { z: 16, x: 32768, y: 32767 }).unwrap();
    let at = |metres: f64| &pixels[4 * (200 * SIDE + (metres / 2.386) as usize)..][..4];
    // Along the light, a slope of 1 in 2 is 0.354, and 200 times its root is 118.9.
    assert_eq!([at(120.0), at(380.0), at(560.0)], [[255, 255, 255, 118], [0, 0, 0, 118], [0; 4]]);
}
