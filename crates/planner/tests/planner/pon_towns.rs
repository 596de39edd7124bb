//! PONs of real towns: their areas, their profit, their reach, and what an edit leaves alone.

use std::collections::{BTreeMap, BTreeSet};

use geo::{Area, BooleanOps, MultiPolygon};
use spanwright_planner::{Design, Edit, Inputs, Project, Role};

use crate::map::{Reading, design, town};

fn kotka(settings: &[(&str, &str)]) -> Project {
    let mut project = town("kotka", "shp", &[]);
    for (key, value) in [("architecture", "pon")].iter().chain(settings) {
        project.settings.set(key, value).unwrap();
    }
    project
}

#[test]
fn the_real_towns_fill_their_equipment_and_their_areas_hold_their_buildings() {
    for mut project in [kotka(&[("pon.terminal_split", "8")]), town("helsinki", "geojson", &[])] {
        project.settings.set("architecture", "pon").unwrap();
        let (design, inputs) = (design(&project, None).unwrap(), Inputs::read(&project, false).unwrap());
        let (figures, pon) = (design.figures(), design.figures().pon.unwrap());
        assert!(figures.homes.connected * 100 >= figures.homes.total * 99);
        assert!(pon.fill_percent >= 70.0 && pon.terminal_fill_percent >= 60.0, "{pon:?}");

        let areas = design.layer("cabinet_areas").unwrap().features.iter();
        let areas: Vec<MultiPolygon> = areas.map(|area| area.polygons().into_iter().cloned().collect()).collect();
        for (index, area) in areas.iter().enumerate() {
            let overlaps = areas[..index].iter().map(|other| area.intersection(other).unsigned_area());
            assert!(overlaps.sum::<f64>() < 1e-3 * area.unsigned_area());
        }
        let buildings = inputs.layer(Role::Buildings).unwrap().features.iter();
        for (building, cabinet) in buildings.zip(design.numbers("premises", "cabinet")).filter(|(_, id)| *id > 0.0) {
            for footprint in building.polygons() {
                assert!(footprint.difference(&areas[cabinet as usize - 1]).unsigned_area() < 0.1);
            }
        }
    }
}

#[test]
fn a_revenue_that_barely_pays_for_the_trenches_makes_no_loss() {
    for revenue in ["970", "1100"] {
        let design = design(&kotka(&[("revenue.per_home", revenue)]), None).unwrap();
        assert!(design.figures().profit.unwrap() >= 0.0);
        assert!(design.summary.profit_gap.is_some());
    }
}

#[test]
fn weak_light_loses_no_more_homes_than_the_shortest_routes_do() {
    let connected = |method: &str| {
        let settings = [("pon.split", "64"), ("pon.splitter_loss_db", "{ 64 = 21.5 }"), ("solver.method", method)];
        design(&kotka(&settings), None).unwrap().figures().homes.connected
    };
    let shortest = connected("dijkstra");
    assert!(shortest < 2212 && connected("auto") * 100 >= shortest * 99);
}

#[test]
fn a_catalogue_with_one_more_cabinet_is_no_dearer() {
    let cost = |cabinets: &str| design(&kotka(&[("pon.cabinets", cabinets)]), None).unwrap().summary.objective;
    let usual = "32 = 900, 64 = 1400, 96 = 1800, 144 = 2400, 192 = 3000";
    let without = cost(&format!("{{ {usual} }}"));
    for price in [4000, 40_000] {
        // The layout is a heuristic's, and varies by less than the smallest cabinet costs.
        assert!(cost(&format!("{{ {usual}, 288 = {price} }}")) < without + 900.0);
    }
}

/// For each premise, its terminal's label and the port or fibre of everything on its way to the hub.
fn circuits(design: &Design) -> BTreeMap<String, Vec<String>> {
    let column = |name: &str| design.texts("connections", name);
    let ends = |side: &str| {
        let [kinds, ids, ports] = ["kind", "id", "port"].map(|part| column(&format!("{side}_{part}")));
        (0..kinds.len()).map(|row| (kinds[row].clone(), ids[row].clone(), ports[row].clone())).collect::<Vec<_>>()
    };
    let feeds: BTreeMap<_, _> = ends("to").into_iter().zip(ends("from")).collect();
    let [cables, splitters, terminals] = ["cables", "splitters", "terminals"].map(|layer| design.texts(layer, "label"));
    let label = |labels: &[String], id: &str| labels[id.parse::<usize>().unwrap() - 1].clone();
    let served = design.texts("premises", "id").into_iter().zip(design.texts("premises", "terminal"));
    let circuit = |(premise, terminal): (String, String)| {
        let (mut path, mut end) =
            (vec![label(&terminals, &terminal)], ("premise".to_owned(), premise.clone(), "1".to_owned()));
        while let Some((kind, id, port)) = feeds.get(&end) {
            let labels = if kind == "cable" { &cables } else { &splitters };
            path.push(format!("{} {port}", if kind == "hub" { id.clone() } else { label(labels, id) }));
            end = (kind.clone(), id.clone(), if kind == "splitter" { "1".to_owned() } else { port.clone() });
        }
        (premise, path)
    };
    served.filter(|(_, terminal)| !terminal.is_empty()).map(circuit).collect()
}

#[test]
fn after_an_edit_the_rest_keeps_its_labels_and_its_fibres() {
    let mut project = kotka(&[("solver.effort", "normal")]);
    let first = design(&project, None).unwrap();
    let before = circuits(&first);
    for layer in ["cabinets", "terminals", "cables", "closures", "chambers", "splitters"] {
        let labels = first.texts(layer, "label");
        assert_eq!(labels.iter().collect::<BTreeSet<_>>().len(), labels.len(), "{layer}");
    }
    project.settings.set("solver.effort", "fast").unwrap();
    assert!(circuits(&design(&project, Some(&first)).unwrap()) == before);

    project.edits = [100, 900, 1700].map(|premise| Edit::Exclude { premise }).into();
    let after = circuits(&design(&project, Some(&first)).unwrap());
    assert_eq!(after.len(), before.len() - 3);
    assert!(after.iter().filter(|(premise, path)| path[0] != before[*premise][0]).count() <= 10);
    assert!(after.iter().filter(|(premise, path)| **path != before[*premise]).count() <= 100);
}
