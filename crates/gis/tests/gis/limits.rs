//! The limits that a small file can pass. Sparse files and false headers stand in for large ones.

use spanwright_gis::{Role, read_text};

use crate::folder::{Folder, assert_says};

fn lengthen(folder: &Folder, name: &str, bytes: u64) {
    std::fs::File::options().write(true).open(folder.path(name)).unwrap().set_len(bytes).unwrap();
}

#[test]
fn text_files_have_a_largest_size() {
    for name in ["a.geojson", "a.csv"] {
        let folder = Folder::with(name, "text");
        lengthen(&folder, name, 500_000_001);
        folder.refuses(name, Role::Any, &["limit of 500 MB"]);
        assert_says(&read_text(&folder.path(name)).unwrap_err(), &["limit of 10 MB"]);
    }
}

#[test]
fn xml_is_measured_before_it_is_parsed() {
    let folder = Folder::with("a.kml", "<kml>");
    lengthen(&folder, "a.kml", 200_000_001);
    folder.refuses("a.kml", Role::Any, &["limit of 200 MB"]);
    folder.write("a.gpx", "<g:wpt></g:wpt><trk/>".repeat(1_500_001));
    folder.refuses("a.gpx", Role::Any, &["limit of 3000000 features"]);
}

#[test]
fn nesting_is_limited() {
    let text = format!(r#"{{"type":"Point","coordinates":{}"#, "[".repeat(100_000));
    Folder::with("a.geojson", text).refuses("a.geojson", Role::Any, &["limit of 64 levels"]);
    let wkt = format!("wkt\nPOINT (1 2)\n{}", "GEOMETRYCOLLECTION (".repeat(100_000));
    assert!(Folder::with("a.csv", wkt).read("a.csv").features[1].fault.is_some());
}

#[test]
fn columns_rows_and_their_product_are_limited() {
    let table = |columns: usize, rows: usize| {
        Folder::with("a.csv", format!("lat,lon{}\n{}", ",c".repeat(columns - 2), "1,2\n".repeat(rows)))
    };
    assert_eq!(table(1900, 2).read("a.csv").columns.len(), 1900);
    table(1901, 2).refuses("a.csv", Role::Any, &["limit of 1900 columns"]);
    table(1900, 21_100).refuses("a.csv", Role::Any, &["limit of 40000000 attribute values"]);
    table(2, 3_000_001).refuses("a.csv", Role::Any, &["limit of 3000000 features"]);
}

#[test]
fn one_row_is_limited() {
    let folder = Folder::with("a.csv", format!("lat,lon\n1,2{}", ",".repeat(20_000_000)));
    folder.refuses("a.csv", Role::Any, &["limit of 20 MB in one row"]);
}

#[test]
fn a_count_in_a_header_is_refused_before_any_feature_is_read() {
    let folder = Folder::new();
    folder.save("a.gpkg", "-a_srs EPSG:3067", &["POINT (1 2)"]);
    let database = rusqlite::Connection::open(folder.path("a.gpkg")).unwrap();
    database.execute("UPDATE gpkg_ogr_contents SET feature_count = 3000001", []).unwrap();
    folder.refuses("a.gpkg", Role::Any, &["limit of 3000000 features"]);
}

#[test]
fn an_archive_is_measured_before_it_is_unzipped() {
    for (name, stated, limit) in [("a.zip", 2_000_000_001_u32, "2000 MB"), ("a.xlsx", 200_000_001, "200 MB")] {
        let folder = Folder::with("member", "0");
        folder.zip(name, &[("a.csv", "member")]);
        let mut bytes = folder.bytes(name);
        let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[directory + 24..directory + 28].copy_from_slice(&stated.to_le_bytes());
        folder.write(name, bytes);
        folder.refuses(name, Role::Any, &[limit, "unzipped"]);
    }
}
