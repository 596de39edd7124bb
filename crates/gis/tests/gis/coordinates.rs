use geo::{Coord, Distance, Geodesic, LineString, Point, coord};
use spanwright_gis::{Crs, Frame, Layer, Role, Shape, transform};

use crate::folder::{Folder, assert_says};

fn line_in(code: &str, degrees: [(f64, f64); 2]) -> Layer {
    let crs = Crs::parse(code).unwrap();
    let mut ends = degrees.map(Coord::from);
    transform(&mut ends, &Crs::wgs84(), &crs).unwrap();
    let mut layer = Layer::new("roads", Shape::Line, Some(crs), &[]);
    layer.push(Some(LineString(ends.into()).into()), Vec::new());
    layer
}

#[test]
fn x_is_always_the_easting() {
    let mut point = [coord! { x: 24.9384, y: 60.1699 }];
    transform(&mut point, &Crs::wgs84(), &Crs::parse("epsg: 3067").unwrap()).unwrap();
    assert!((point[0].x - 385_611.317).hypot(point[0].y - 6_672_118.380) < 0.001);
}

#[test]
fn lengths_are_on_the_ground_in_any_crs_and_across_the_180th_meridian() {
    let (new_york, fiji) = ([(-73.9, 40.7), (-73.8, 40.75)], [(179.95, -16.8), (-179.95, -16.75)]);
    for (first, second, ends) in [
        ("EPSG:3857", "EPSG:2263", new_york),
        ("EPSG:2263", "ESRI:102718", new_york),
        ("EPSG:4326", "EPSG:32618", new_york),
        ("EPSG:4326", "EPSG:3460", fiji),
        ("EPSG:3857", "EPSG:4326", fiji),
        ("EPSG:4326", "EPSG:4326", [(179.95, -16.8), (180.05, -16.75)]),
    ] {
        let frame = Frame::around(&line_in(first, ends)).unwrap();
        for code in [first, second] {
            let mut layer = line_in(code, ends);
            frame.adopt(&mut layer).unwrap();
            let length = frame.length(&layer.features[0].lines()[0].0);
            let geodesic = Geodesic.distance(Point::from(ends[0]), Point::from(ends[1]));
            assert!((length / geodesic - 1.0).abs() < 1e-5, "{code}: {length} m, not {geodesic} m");
        }
    }
}

#[test]
fn layers_that_do_not_fit_together_are_told_apart() {
    let frame = Frame::around(&line_in("EPSG:3067", [(26.9, 60.5), (26.91, 60.5)])).unwrap();
    let refusal = |ends| frame.adopt(&mut line_in("EPSG:4326", ends)).unwrap_err();
    assert_says(&refusal([(26.9, 65.0), (26.91, 65.0)]), &["502 km away", "right CRS"]);
    assert_says(&refusal([(60.5, 26.9), (60.5, 26.91)]), &["swapped", "swap_xy=true"]);
}

#[test]
fn a_crs_that_the_coordinates_contradict_is_refused() {
    let folder = Folder::with("metres.csv", "x,y\n500000,6700000\n500010,6700010");
    folder.refuses("metres.csv|crs=EPSG:4326", Role::Points, &["look like metres"]);
    folder.write("degrees.csv", "x,y\n26.9,60.5\n26.91,60.51");
    folder.refuses("degrees.csv|crs=EPSG:3067", Role::Points, &["look like degrees"]);
    folder.refuses("degrees.csv|crs=EPSG:99999", Role::Points, &["not a known"]);
    folder.write("swapped.csv", "lon,lat\n-37.8,144.9");
    folder.refuses("swapped.csv", Role::Points, &["swap_xy=true"]);
    assert_eq!(folder.read("swapped.csv|swap_xy=true").features[0].position(), Some((144.9, -37.8).into()));
}

#[test]
fn a_failed_geocode_at_the_origin_has_no_place() {
    let placed = |rows: &str, crs: &str| {
        let layer = Folder::with("a.csv", format!("x,y\n0,0\n{rows}")).read(&format!("a.csv|crs={crs}"));
        layer.features[0].geometry.is_some()
    };
    assert!(!placed("0,0\n0,0\n10,50\n", "EPSG:4326") && !placed("400000,300000\n", "EPSG:27700"));
    assert!(placed("0.001,0.002\n", "EPSG:4326") && placed("300,20\n", "EPSG:3857") && placed("90000,0\n", "local"));
}

#[test]
fn a_datum_shift_that_proj_does_not_know_is_named() {
    let warned = |crs: &str, x: f64, y: f64, other: &str| {
        let mut layer = Layer::new("roads", Shape::Point, Some(Crs::parse(crs).unwrap()), &[]);
        layer.push(Some(geo::Point::new(x, y).into()), Vec::new());
        Frame::around(&layer).unwrap().datum_warning(&Crs::parse(other).unwrap()).is_some()
    };
    let bessel = "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel";
    assert!(warned(bessel, 3_507_000.0, 5_407_000.0, "EPSG:4326"));
    assert!(warned("EPSG:4326", 9.1, 48.8, bessel));
    assert!(!warned(&format!("{bessel} +towgs84=598,73,418"), 3_507_000.0, 5_407_000.0, "EPSG:4326"));
    assert!(!warned("EPSG:31467", 3_507_000.0, 5_407_000.0, "EPSG:4326"));
    assert!(!warned("EPSG:3067", 500_000.0, 6_700_000.0, "EPSG:3857"));
    assert!(!warned("EPSG:2263", 1_000_000.0, 200_000.0, "EPSG:4326"));
    assert!(!warned("EPSG:27700", 400_000.0, 300_000.0, "EPSG:4326"));
}
