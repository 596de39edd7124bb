//! A job with an area, on an extract of a whole region.

use std::fmt::Write;

use spanwright_planner::gis::Source;
use spanwright_planner::{Edit, Inputs, Job, Monitor, Project, Role};

use crate::map::{Reading, assert_says};

const FAR_HOUSES: u32 = 20_000;

/// A street with two houses, which come after those of a town 50 km away.
fn extract() -> String {
    let (mut nodes, mut ways) = (String::new(), String::new());
    for house in 1..=FAR_HOUSES + 2 {
        let lon = if house > FAR_HOUSES { 25.0 + 0.001 * f64::from(house - FAR_HOUSES) } else { 26.0 };
        let mut corners = String::new();
        for (id, (east, north)) in (10 * house..).zip([(0.0, 0.0), (0.0003, 0.0), (0.0, 0.0002)]) {
            write!(nodes, "<node id='{id}' lat='{}' lon='{}'/>", 60.0001 + north, lon + east).unwrap();
            write!(corners, "<nd ref='{id}'/>").unwrap();
        }
        write!(ways, "<way id='{house}'>{corners}<nd ref='{}'/><tag k='building' v='yes'/></way>", 10 * house).unwrap();
    }
    let ends = "<node id='1' lat='60' lon='25'/><node id='2' lat='60' lon='25.003'/>";
    let street = "<way id='99999'><nd ref='1'/><nd ref='2'/><tag k='highway' v='residential'/></way>";
    format!("<?xml version='1.0'?><osm version='0.6'>{ends}{nodes}{ways}{street}</osm>")
}

#[test]
fn only_the_area_is_held_and_buildings_keep_the_rows_of_their_file() {
    let (folder, mut project) = (tempfile::tempdir().unwrap(), Project::new(Job::Ftth));
    let area = "wkt\n\"POLYGON ((25 60, 25.003 60, 25.003 60.001, 25 60.001, 25 60))\"\n";
    std::fs::write(folder.path().join("area.csv"), area).unwrap();
    std::fs::write(folder.path().join("region.osm"), extract()).unwrap();
    for (role, name) in [(Role::Roads, "region.osm"), (Role::Buildings, "region.osm"), (Role::Area, "area.csv")] {
        project.inputs.insert(role, Source::new(folder.path().join(name)));
    }
    project.crs = Some("EPSG:4326".into());
    project.edits = vec![
        Edit::Place { role: Role::Hubs, at: [25.0, 60.0] },
        Edit::Exclude { premise: FAR_HOUSES + 1 },
        Edit::Exclude { premise: 2 },
    ];
    let inputs = Inputs::read(&project, false).unwrap();
    let made = inputs.design(&project, None, &Monitor::default()).unwrap();
    assert_eq!(made.numbers("premises", "id"), [20_001.0, 20_002.0]);
    assert_eq!(made.statuses(), ["excluded", "connected"]);
    assert_eq!(made.numbers("drops", "premise"), [20_002.0]);
    assert_says(&made.summary.notes.concat(), &["20000 features lie far outside", "Edit 3 no longer fits"]);

    assert!(inputs.cover(&project));
    project.edits.push(Edit::Place { role: Role::Hubs, at: [26.0, 60.0] });
    assert!(!inputs.cover(&project));
}
