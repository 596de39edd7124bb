use std::io::Read;

use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, column, coordinates, crs_of};

fn parts(inside: &str, upper_case: bool) -> Vec<(String, String)> {
    let part = |ending: &str| {
        let own = if upper_case { ending.to_uppercase() } else { ending.to_owned() };
        (format!("{inside}.{own}"), format!("a.{ending}"))
    };
    ["shp", "shx", "dbf", "prj"].map(part).into()
}

fn with_a_road() -> Folder {
    let folder = Folder::new();
    folder.save("a.shp", "-a_srs EPSG:3067", &["LINESTRING (500000 6700000,500100 6700000)"]);
    folder
}

#[test]
fn a_shapefile_is_found_in_a_folder_among_other_files() {
    let folder = with_a_road();
    folder.write("other", "not a map");
    let others = ["__MACOSX/tie/._väylät.shp", "README.txt"].map(|name| (name.to_owned(), "other".to_owned()));
    for upper_case in [false, true] {
        folder.zip("roads.ZIP", &[parts("tie/väylät", upper_case), others.to_vec()].concat());
        let layer = folder.read("roads.ZIP");
        assert_eq!((layer.name.as_str(), crs_of(&layer).as_str()), ("väylät", "EPSG:3067"));
        assert_eq!(coordinates(&layer), json!([[[500_000.0, 6_700_000.0], [500_100.0, 6_700_000.0]]]));
    }
}

#[test]
fn one_of_several_layers_is_picked_by_its_name() {
    let folder = with_a_road();
    folder.zip("town.zip", &[parts("rivers", false), parts("streets", false)].concat());
    assert_eq!(folder.read_as("town.zip", Role::Roads).unwrap().name, "streets");
    assert_eq!(folder.read("town.zip|layer=RIVERS").name, "rivers");
    folder.refuses("town.zip", Role::Lines, &["rivers, streets", "|layer="]);
    folder.refuses("town.zip|layer=stretes", Role::Lines, &["Did you mean \"streets\""]);
}

#[test]
fn a_cut_archive_or_one_that_leads_out_of_its_folder_is_refused() {
    let folder = with_a_road();
    folder.zip("out.zip", &parts("../a", false));
    folder.refuses("out.zip", Role::Any, &["leads out"]);
    folder.zip("cut.zip", &parts("a", false));
    folder.write("cut.zip", &folder.bytes("cut.zip")[..300]);
    folder.refuses("cut.zip", Role::Any, &["truncated"]);
}

/// Packs the file with gzip or bzip2, in two streams as parallel packers do.
fn pack(folder: &Folder, file: &str, extension: &str) {
    let plain = folder.bytes(file);
    let (mut packed, (first, second)) = (Vec::new(), plain.split_at(plain.len() / 2));
    for half in [first, second] {
        match extension {
            "gz" => flate2::read::GzEncoder::new(half, flate2::Compression::fast()).read_to_end(&mut packed),
            _ => bzip2::read::BzEncoder::new(half, bzip2::Compression::fast()).read_to_end(&mut packed),
        }
        .unwrap();
    }
    folder.write(&format!("{file}.{extension}"), packed);
    folder.remove(file);
}

#[test]
fn packed_files_are_unpacked() {
    for extension in ["gz", "bz2"] {
        for (file, options) in [("a.geojson", ""), ("a.gpkg", ""), ("a.shp", ""), ("a.csv", "-lco GEOMETRY=AS_XY")] {
            let folder = Folder::new();
            folder.save(file, &format!("-a_srs EPSG:4326 {options}"), &["POINT (25 60)"]);
            folder.names().iter().for_each(|part| pack(&folder, part, extension));
            let packed = format!("{file}.{extension}");
            for source in [&packed, ""] {
                assert_eq!(column(&folder.read(source), "name"), json!(["Pääkatu"]), "{packed}");
            }
            folder.write(&packed, &folder.bytes(&packed)[..30]);
            folder.refuses(&packed, Role::Any, &["damaged"]);
        }
    }
}

#[test]
fn the_only_layer_that_fits_is_picked() {
    let folder = Folder::with("talot.csv", "lon,lat\n25,60\n");
    folder.write("readme.txt", "");
    folder.save("tiet.geojson", "-a_srs EPSG:4326", &["LINESTRING (25 60,26 60)"]);
    assert_eq!(folder.read_as("", Role::Buildings).unwrap().name, "talot");
    folder.save("raja.gpkg", "-a_srs EPSG:4326", &["POLYGON ((25 60,26 60,26 61,25 60))"]);
    assert_eq!(folder.read_as("", Role::Roads).unwrap().name, "tiet");
    assert_eq!(folder.read_as("", Role::Areas).unwrap().shape, spanwright_gis::Shape::Polygon);
}

#[test]
fn a_format_that_gdal_lacks_is_named() {
    Folder::with("a.dwg", "AC1032\0\0\0\0\0").refuses("a.dwg", Role::Roads, &["DWG", "DXF"]);
    let cause = if gdal::DriverManager::get_driver_by_name("Parquet").is_ok() { "damaged" } else { "GeoParquet" };
    Folder::with("a.parquet", "PAR1\0\0\0\0PAR1").refuses("a.parquet", Role::Roads, &[cause]);
}
