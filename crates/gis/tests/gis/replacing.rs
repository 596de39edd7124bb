//! What writing may replace, and what it must leave.

use spanwright_gis::{WriteOptions, write};

use crate::folder::{Folder, assert_says};
use crate::sample::{design, save, saved};

#[test]
fn an_output_is_replaced_only_on_request() {
    for (output, existing) in [("a.gpkg", "a.gpkg"), ("a.shp", "a_trenches.dbf")] {
        let folder = Folder::with(existing, "earlier");
        let error = write(&folder.path(output), &design("note"), &WriteOptions::default()).unwrap_err();
        assert_says(&error, &[existing, "already exists"]);
        assert_eq!(error.mending_option(), Some("overwrite"));
        assert_eq!((folder.names(), folder.text(existing)), (vec![existing.to_owned()], "earlier".to_owned()));
    }
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::with("a_premises.geojson", "input");
    let mut options = WriteOptions::default();
    (options.overwrite, options.inputs) = (true, vec![folder.path("./a_premises.geojson")]);
    assert_says(&write(&folder.path("a.geojson"), &design("note"), &options).unwrap_err(), &["one of the inputs"]);
    assert_eq!(folder.text("a_premises.geojson"), "input");
}

#[test]
fn a_project_that_the_user_has_saved_is_left_alone() {
    let folder = saved("a.gpkg", "first");
    save(&folder, "a.gpkg", &design("second")).unwrap();
    assert_says(&folder.text("a.qgs"), &["second"]);
    folder.write("a.qgs", "<qgis>mine</qgis>");
    save(&folder, "a.gpkg", &design("third")).unwrap();
    assert_eq!(folder.text("a.qgs"), "<qgis>mine</qgis>");
}

#[test]
fn what_gdal_noted_about_an_earlier_file_does_not_outlive_it() {
    let folder = saved("a.gpkg", "first");
    folder.write("a.gpkg.aux.xml", "<PAMDataset/>");
    save(&folder, "a.gpkg", &design("second")).unwrap();
    assert_eq!(folder.names(), ["a.gpkg", "a.qgs"]);
}

#[test]
fn layers_of_an_earlier_design_do_not_stay_beside_the_new() {
    let (folder, mut fewer) = (saved("a.geojson", "note"), design("note"));
    folder.write("a_mine.geojson", "mine");
    fewer.layers.truncate(1);
    save(&folder, "a.geojson", &fewer).unwrap();
    assert_eq!(folder.names(), ["a.geojson.record.json", "a_mine.geojson", "a_trenches.geojson"]);
}

#[test]
fn a_path_that_cannot_be_an_output_is_explained() {
    let folder = Folder::new();
    assert_says(&save(&folder, "a.pdf", &design("note")).unwrap_err(), &[".gpkg, .geojson"]);
    assert_says(&save(&folder, "new/a.gpkg", &design("note")).unwrap_err(), &["folder does not exist"]);
}

#[test]
fn no_part_of_an_input_is_replaced() {
    let refused = |folder: &Folder, input: &str, output: &str, part: &str| {
        let (mut options, before) = (WriteOptions::default(), folder.bytes(part));
        (options.overwrite, options.inputs) = (true, vec![folder.path(input)]);
        assert_says(&write(&folder.path(output), &design("note"), &options).unwrap_err(), &["one of the inputs"]);
        assert_eq!(folder.bytes(part), before, "{input}");
    };
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("d/inner")).unwrap();
    for file in ["d/inner/homes.csv", "a_trenches.dbf", "A_Trenches.SHP", "far.csv"] {
        folder.write(file, "input");
    }
    folder.write("list.vrt", "<OGRVRTLayer><SrcDataSource relativeToVRT='1'>far.csv</SrcDataSource></OGRVRTLayer>");
    refused(&folder, "d", "d/inner/homes.csv", "d/inner/homes.csv");
    refused(&folder, "A_Trenches.SHP", "a.shp", "a_trenches.dbf");
    refused(&folder, "list.vrt", "far.csv", "far.csv");
    #[cfg(unix)]
    {
        let link =
            |target: &str, name: &str| std::os::unix::fs::symlink(folder.path(target), folder.path(name)).unwrap();
        link("far.csv", "d/linked.csv");
        link("A_Trenches.SHP", "roads.shp");
        link("d", "other");
        refused(&folder, "d", "far.csv", "far.csv");
        refused(&folder, "roads.shp", "a.shp", "a_trenches.dbf");
        refused(&folder, "other", "d/inner/homes.csv", "d/inner/homes.csv");
    }
}

#[test]
fn a_report_beside_the_inputs_can_be_written_again() {
    let (folder, mut options) = (saved("a.html", "first"), WriteOptions::default());
    (options.overwrite, options.inputs) = (true, vec![folder.path("")]);
    write(&folder.path("a.html"), &design("second"), &options).unwrap();
}

#[test]
#[cfg(windows)]
fn an_output_that_is_open_is_refused_early_and_loses_no_design() {
    let (folder, mut options) = (saved("a.gpkg", "first"), WriteOptions::default());
    options.overwrite = true;
    let path = folder.path("a.gpkg");
    let _open = rusqlite::Connection::open(&path).unwrap();
    assert_says(&spanwright_gis::check_output(&path, &options).unwrap_err(), &["has it open"]);
    assert_says(&write(&path, &design("second"), &options).unwrap_err(), &["a-new-1"]);
    assert_says(&folder.text("a-new-1/a.qgs"), &["second"]);
}
