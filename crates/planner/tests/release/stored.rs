//! Projects and designs that earlier releases stored: opened, designed again and exported, as the app does.

use std::fs;
use std::path::Path;

use spanwright_planner::gis::{Value, WriteOptions};
use spanwright_planner::{Built, Check, Design, Inputs, Monitor, Project};

/// Each project under `fixtures`, with the layer of what it serves and the total cost of its design.
const STORED: [(&str, &str, f64); 5] = [
    ("format-1/village.toml", "premises", 44_503.0),
    ("format-1/meters.toml", "nodes", 1_200.0),
    ("format-1/1a09a93/estate.toml", "premises", 117_146.48),
    ("format-1/1a09a93/harbour.toml", "premises", 48_681.07),
    ("format-1/1a09a93/orchard.toml", "nodes", 1_500.0),
];

fn open(name: &str) -> (Project, Design) {
    let project = Project::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)).unwrap();
    let design = Design::load(project.result.as_ref().unwrap()).unwrap();
    (project, design)
}

fn values(design: &Design, layer: &str, column: &str) -> Vec<Value> {
    let layer = design.layer(layer).unwrap();
    let column = layer.column(column).unwrap();
    layer.features.iter().map(|feature| feature.values[column].clone()).collect()
}

#[test]
fn a_stored_design_opens_with_its_totals_and_its_bill() {
    for (name, _, total) in STORED {
        let (_, design) = open(name);
        let billed: f64 = values(&design, "bom", "cost").iter().filter_map(|cost| cost.number().unwrap()).sum();
        assert!((design.summary.cost["total"] - total).abs() < 0.01, "{name}: {:?}", design.summary.cost);
        assert!((billed - total).abs() < 0.01, "{name}: {billed}");
    }
}

#[test]
fn a_new_design_starts_from_a_stored_one_and_keeps_its_routes() {
    for (name, served, _) in STORED {
        let (project, stored) = open(name);
        let inputs = Inputs::read(&project, false).unwrap();
        let again = inputs.design(&project, Some(&stored.layers), &Monitor::default()).unwrap();
        assert_eq!(values(&again, served, "status"), values(&stored, served, "status"), "{name}");
        assert!(again.difference_from(&stored).unwrap().added.length_m < 0.01, "{name}");
    }
}

#[test]
fn a_check_of_a_stored_design_gives_its_bill_to_the_cent_and_so_does_a_check_of_that() {
    for (name, _, total) in STORED {
        let folder = tempfile::tempdir().unwrap();
        let (stored, upgraded) = (open(name).0.result.unwrap(), folder.path().join("checked.gpkg"));
        Check::open(&stored).unwrap().run().unwrap().write(&upgraded, &WriteOptions::default()).unwrap();
        for file in [stored, upgraded] {
            let summary = Check::open(&file).unwrap().run().unwrap().summary;
            assert!((summary.cost["total"] - total).abs() < 0.01, "{}: {:?}", file.display(), summary.cost);
            assert_eq!((summary.violations, summary.revision), (Some(Vec::new()), 1), "{}", file.display());
        }
    }
}

#[test]
fn a_design_of_the_last_release_is_built_on_for_nothing() {
    for (name, served, _) in STORED.into_iter().filter(|(name, ..)| name.contains("1a09a93")) {
        let (mut project, stored) = open(name);
        project.built = project.result.as_ref().map(Built::new);
        let again = Inputs::read(&project, false).unwrap().design(&project, None, &Monitor::default()).unwrap();
        assert_eq!(values(&again, served, "status"), values(&stored, served, "status"), "{name}");
        assert_eq!((again.summary.cost["total"], values(&again, "changes", "label")), (0.0, Vec::new()), "{name}");
    }
}

#[test]
fn a_stored_design_is_exported_though_it_lacks_the_newer_layers() {
    for (name, ..) in STORED {
        let (folder, (_, design)) = (tempfile::tempdir().unwrap(), open(name));
        for extension in ["gpkg", "shp", "dxf", "csv", "xlsx", "html", "zip"] {
            let file = folder.path().join(format!("design.{extension}"));
            let written = design.clone().write(&file, &WriteOptions::default()).unwrap();
            assert!(written.iter().any(|file| file.extension().unwrap() == extension), "{name}: {written:?}");
        }
        let bill = fs::read_to_string(folder.path().join("design.csv")).unwrap();
        for item in values(&design, "bom", "item") {
            assert!(bill.contains(&item.to_string()), "{name}: {item} is not in {bill}");
        }
    }
}
