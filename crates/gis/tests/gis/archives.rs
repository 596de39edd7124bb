use serde_json::json;
use spanwright_gis::Role;

use crate::folder::{Folder, coordinates, crs_of};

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
