use gdal::vector::LayerAccess;
use geo::{Coord, CoordsIter, Distance, Euclidean};
use serde_json::json;
use spanwright_gis::{Crs, Layer, OUTPUT_FORMATS, Shape};

use crate::folder::{Folder, assert_says, column};
use crate::sample::{design, save, saved};

/// The vertices of each feature that has any, as GDAL reads them and moves them into the design's CRS.
fn read_back(folder: &Folder, arguments: &str) -> Vec<Vec<Coord>> {
    folder.ogr2ogr(&format!("-overwrite -t_srs EPSG:3067 -dim XY -nln back back.sqlite {arguments}"));
    let dataset = gdal::Dataset::open(folder.path("back.sqlite")).unwrap();
    let mut layer = dataset.layer(0).unwrap();
    let geometries = layer.features().filter_map(|feature| Some(feature.geometry_by_index(0).ok()?.to_geo().unwrap()));
    geometries.map(|geometry| geometry.coords_iter().collect()).collect()
}

#[test]
fn every_map_export_is_read_back_within_a_centimetre() {
    for (extension, source) in [
        ("gpkg", "a.gpkg LAYER"),
        ("geojson", "a_LAYER.geojson"),
        ("shp", "a_LAYER.shp"),
        ("kml", "a.kml LAYER"),
        ("dxf", "a.dxf -s_srs EPSG:3067 -where Layer='LAYER'"),
    ] {
        let folder = saved(&format!("a.{extension}"), "note");
        for layer in design("note").layers.iter().filter(|layer| layer.shape != Shape::Table) {
            let found = read_back(&folder, &source.replace("LAYER", &layer.name));
            let given: Vec<_> = layer.features.iter().filter_map(|feature| feature.geometry.as_ref()).collect();
            assert_eq!(found.len(), given.len(), "{extension} {}", layer.name);
            for (mut found, given) in found.into_iter().zip(given) {
                // GeoJSON's rings run the other way.
                if extension == "geojson" && layer.shape == Shape::Polygon {
                    found.reverse();
                }
                assert_eq!(found.len(), given.coords_count());
                let shift = found.iter().zip(given.coords_iter()).map(|(&a, b)| Euclidean.distance(a, b));
                assert!(shift.fold(0.0, f64::max) < 0.01, "{extension} {}: {found:?}", layer.name);
            }
        }
    }
}

#[test]
fn every_export_records_what_made_it() {
    for (extension, _) in OUTPUT_FORMATS {
        let folder = saved(&format!("a.{extension}"), "note");
        let record = match *extension {
            "gpkg" => {
                let dataset = gdal::Dataset::open(folder.path("a.gpkg")).unwrap();
                gdal::Metadata::metadata_domain(&dataset, "").unwrap().concat()
            }
            "xlsx" => {
                folder.ogr2ogr("record.csv a.xlsx record");
                folder.text("record.csv")
            }
            "geojson" | "shp" | "csv" => folder.text(&format!("a.{extension}.record.json")),
            "zip" => {
                let mut pack = zip::ZipArchive::new(std::io::Cursor::new(folder.bytes("a.zip"))).unwrap();
                std::io::read_to_string(pack.by_name("a.html").unwrap()).unwrap()
            }
            // The standard has no field for it.
            "ofds.json" => continue,
            _ => folder.text(&format!("a.{extension}")),
        };
        assert_says(&record, &["4711", "b = note"]);
    }
}

#[test]
fn a_shapefile_gets_chosen_names_a_crs_and_an_encoding() {
    let folder = saved("a.shp", "Pääkatu");
    let premises = folder.read("a_premises.shp");
    let names: Vec<&str> = premises.columns.iter().map(|column| column.name.as_str()).collect();
    assert_eq!(names, ["id", "status", "reason", "input_ID", "input_fid", "levels", "Pääkatu"]);
    assert_eq!(column(&premises, "reason"), json!(["Pääkatu", "Pääkatu"]));
    assert_eq!(folder.text("a_premises.cpg"), "UTF-8");
    assert_says(&folder.text("a.shp.record.json"), &["building:levels"]);
    assert_eq!(column(&folder.read("a_bom.dbf"), "cost"), json!([6063.25]));
}

#[test]
fn the_spatial_index_is_sound_and_follows_edits() {
    let mut grid = Layer::new("premises", Shape::Point, Crs::parse("EPSG:3067").ok(), &[]);
    for at in 0..4900 {
        grid.push(Some(geo::point!(x: f64::from(at % 70), y: f64::from(at / 70)).into()), Vec::new());
    }
    let folder = Folder::new();
    save(&folder, "a.gpkg", &spanwright_gis::Document { layers: vec![grid], ..design("") }).unwrap();
    let count_in_window = || {
        let database = rusqlite::Connection::open(folder.path("a.gpkg")).unwrap();
        let check = database.query_row("SELECT rtreecheck('rtree_premises_geom')", [], |row| row.get::<_, String>(0));
        assert_eq!(check.unwrap(), "ok");
        read_back(&folder, "a.gpkg premises -spat 9.5 19.5 19.5 24.5").len()
    };
    assert_eq!(count_in_window(), 50);
    folder.save("a.gpkg", "-append -nln premises", &["POINT (12 22)"]);
    assert_eq!(count_in_window(), 51);
}

#[test]
fn the_report_stands_alone_and_tells_what_was_not_served() {
    let report = saved("a.html", "note").text("a.html");
    assert_says(&report, &["<g id=\"trenches\">", "6,063.25", "0.4% above", "<td>2</td><td>invalid</td><td>note</td>"]);
    assert!(!["src=", "href=", "url(", "<script"].iter().any(|link| report.contains(link)));
}

#[test]
fn local_metres_are_kept_or_refused_but_never_called_degrees() {
    let (folder, mut document) = (Folder::new(), design("note"));
    document.layers.iter_mut().for_each(|layer| layer.crs = layer.crs.as_ref().map(|_| Crs::local()));
    for (output, source) in [("a.gpkg", "a.gpkg|layer=trenches"), ("a.shp", "a_trenches.shp")] {
        save(&folder, output, &document).unwrap();
        assert_eq!(folder.read(source).crs, Some(Crs::local()), "{output}");
    }
    assert_says(&save(&folder, "a.kml", &document).unwrap_err(), &["local metres", ".gpkg"]);
}

#[test]
fn drawings_and_open_data_credit_the_map() {
    let (folder, mut options) = (Folder::new(), spanwright_gis::WriteOptions::default());
    options.presentation.credit = Some("© OpenStreetMap contributors".to_owned());
    for output in ["a.dxf", "a.ofds.json", "a.kml", "a.geojson", "a.xlsx"] {
        spanwright_gis::write(&folder.path(output), &design("note"), &options).unwrap();
    }
    assert_says(&column(&folder.read("a.dxf|layer=notes|crs=EPSG:3067"), "Text"), &["OpenStreetMap contributors"]);
    let mut workbook = zip::ZipArchive::new(std::io::Cursor::new(folder.bytes("a.xlsx"))).unwrap();
    let sheet = std::io::read_to_string(workbook.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap();
    for text in ["a.ofds.json", "a.kml", "a_trenches.geojson"].map(|name| folder.text(name)).into_iter().chain([sheet])
    {
        assert_says(&text, &["© OpenStreetMap contributors"]);
    }
}

#[test]
fn placemarks_have_names_and_icons_and_a_drawing_opens_on_the_network() {
    let places = saved("a.kml", "note");
    let text = places.text("a.kml");
    assert_eq!(text.matches("<Placemark>").count(), text.matches("<Placemark><name>").count());
    assert_eq!(text.matches("<IconStyle>").count(), text.matches("<Icon><href>").count());

    let folder = saved("a.dxf", "note");
    let (text, bounds) = (folder.text("a.dxf"), folder.read("a.dxf|layer=trenches|crs=EPSG:3067").bounds().unwrap());
    assert_says(&text, &["$ACADVER\n  1\nAC1015", "$INSUNITS\n 70\n6"]);
    let view: Vec<&str> = text.split_once("*Active\n").unwrap().1.lines().collect();
    let value = |code: &str| view.chunks(2).find(|pair| pair[0].trim() == code).unwrap()[1].parse::<f64>().unwrap();
    assert!(
        (value("12") - bounds.center().x).abs() < value("40") && (value("22") - bounds.center().y).abs() < value("40")
    );
    assert!(value("40") >= bounds.height() && value("40") < 1000.0);
}
