use gdal::vector::LayerAccess;
use serde_json::json;

use crate::folder::{assert_says, column};
use crate::sample::saved;

const AWKWARD: &str = "=1+1\"'); DROP TABLE bom; --</td><script>&amp;]]> ☃";

#[test]
fn names_and_values_come_back_as_they_were() {
    for (output, source) in
        [("a.gpkg", "a.gpkg|layer=premises"), ("a.geojson", "a_premises.geojson"), ("a.kml", "a.kml|layer=premises")]
    {
        let premises = saved(output, AWKWARD).read(source);
        assert_eq!(column(&premises, AWKWARD)[0], json!(AWKWARD), "{output}");
        assert_eq!((&column(&premises, "id")[0], &column(&premises, "input_ID")[0]), (&json!(1), &json!("007")));
    }
}

#[test]
fn no_markup_reaches_the_report_or_the_project() {
    for (output, file) in [("a.html", "a.html"), ("a.gpkg", "a.qgs")] {
        let text = saved(output, AWKWARD).text(file);
        assert_says(&text, &["&lt;script&gt;&amp;amp;"]);
        assert!(!text.contains("<script"), "{file}");
    }
}

#[test]
fn no_cell_is_a_formula() {
    assert_says(&saved("a.csv", AWKWARD).text("a.csv"), &["trench,\"'=1+1"]);
    let folder = saved("a.xlsx", AWKWARD);
    let mut workbook = zip::ZipArchive::new(std::io::Cursor::new(folder.bytes("a.xlsx"))).unwrap();
    assert!(!std::io::read_to_string(workbook.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap().contains("<f>"));
    let dataset = gdal::Dataset::open(folder.path("a.xlsx")).unwrap();
    let item = dataset.layer(0).unwrap().features().last().unwrap().field_as_string(1).unwrap();
    assert_eq!(item.as_deref(), Some(AWKWARD));
}

#[test]
fn a_line_end_in_a_value_does_not_end_the_drawing() {
    let count = |text| saved("a.dxf", text).read("a.dxf").features.len();
    assert_eq!(count("a\n  0\nEOF"), count("a"));
}
