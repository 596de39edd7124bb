//! The business case, against figures worked by hand and against trying every choice of homes.

use spanwright_planner::{Design, Edit};

use crate::map::{Map, Reading, assert_near, assert_says, design, town};

/// Passing costs 10,000, and the drops 600.
fn two_houses() -> Map {
    let map = Map::new().road("0 0, 400 0").building("100 10", 1).building("200 20", 1).set("prices.fibre_per_m", 0);
    let case = [
        ("monthly_revenue", "500"),
        ("take_up_percent", "50, 100"),
        ("years", "3"),
        ("connection_cost", "100"),
        ("monthly_cost", "100"),
        ("grant", "1000"),
    ];
    case.into_iter().fold(map, |map, (key, value)| map.set(&format!("business.{key}"), value))
}

fn npv(design: &Design) -> f64 {
    design.figures().business.unwrap().npv
}

fn line(design: &Design, label: &str) -> String {
    design.summary.lines().into_iter().find(|line| line.0 == label).unwrap().1
}

#[test]
fn the_cash_flow_of_two_houses() {
    let design = two_houses().set("prices.currency", "€").design();
    let parts = [
        ("passing", [-10_000.0, 0.0, 0.0, 0.0]),
        ("revenue", [0.0, 6000.0, 12_000.0, 12_000.0]),
        ("connecting", [0.0, -400.0, -400.0, 0.0]),
        ("operating", [0.0, -1300.0, -2500.0, -2500.0]),
        ("net", [-9000.0, 4300.0, 9100.0, 9500.0]),
    ];
    for (column, expected) in parts {
        design
            .numbers("cash_flow", column)
            .into_iter()
            .zip(expected)
            .for_each(|(found, expected)| assert_near(found, expected));
    }
    let case = design.figures().business.unwrap();
    assert_near(case.npv, 9_567.242_675);
    assert_near(case.payback_years.unwrap(), 1.0 + 4700.0 / 9100.0);
    let growth = 1.0 + case.irr_percent.unwrap() / 100.0;
    assert_near(4300.0 / growth + 9100.0 / growth.powi(2) + 9500.0 / growth.powi(3), 9000.0);
    assert_eq!(line(&design, "NPV"), "€9,567 over 3 years at 10%");
    assert_eq!(line(&design, "A home"), "€5,000 to pass; €300 to connect");
    assert_eq!(design.texts("bom", "stage"), ["passing", "connecting", "passing"]);

    let at_once = two_houses().set("business.drops_up_front", true).design();
    assert_eq!(
        at_once.numbers("cash_flow", "net").into_iter().map(f64::round).collect::<Vec<_>>(),
        [-9600.0, 4600.0, 9400.0, 9500.0]
    );
}

#[test]
fn a_case_that_never_pays_says_so_and_its_grant_makes_it_pay() {
    let poor = two_houses().set("business.monthly_revenue", 50);
    let design = poor.design();
    let case = design.figures().business.unwrap();
    assert_eq!((case.irr_percent, case.payback_years), (None, None));
    assert_says(&(line(&design, "IRR") + &line(&design, "Payback")), &["never earns back", "None within 3 years"]);
    assert_near(npv(&poor.set("business.grant", 1000.0 + case.grant_needed).design()), 0.0);
}

#[test]
fn no_choice_of_homes_has_a_higher_npv_than_the_design_for_it() {
    let mut counts = Vec::new();
    for (architecture, revenue) in [("p2p", 60), ("p2p", 85), ("p2p", 130), ("pon", 85), ("pon", 130)] {
        // The long drop pays only as it is built late, and for two homes in five.
        let houses = [("20 10", 4), ("22 -110", 1), ("60 10", 2), ("150 10", 1)];
        let map = houses.into_iter().fold(Map::new().road("0 0, 400 0"), |map, (at, homes)| map.building(at, homes));
        let map = map.set("architecture", architecture).set("business.monthly_revenue", revenue);
        let without = |left_out: u32| {
            let edits =
                (1..=4).filter(|premise| left_out >> (premise - 1) & 1 == 1).map(|premise| Edit::Exclude { premise });
            npv(&edits.fold(map.clone(), Map::edit).design())
        };
        let (highest, best) =
            ((0..15).map(without).fold(0.0, f64::max), map.clone().set("business.maximise_npv", true).design());
        assert_near(npv(&best), highest);
        assert_says(best.summary.proof.as_ref().unwrap(), &["NPV"]);
        assert_eq!(best.figures().profit, None);
        counts.push(best.figures().homes.connected);
    }
    assert!(counts.iter().any(|&homes| homes < 8) && counts.iter().any(|&homes| homes >= 7), "{counts:?}");
}

#[test]
fn the_areas_of_a_town_add_up_to_the_whole() {
    let mut project = town("kotka", "shp", &[]);
    for (key, value) in [("architecture", "pon"), ("business.monthly_revenue", "45"), ("business.grant", "50000")] {
        project.settings.set(key, value).unwrap();
    }
    let design = design(&project, None).unwrap();
    let (npvs, case) = (design.numbers("areas", "npv"), design.figures().business.unwrap());
    assert_near(npvs.iter().sum(), case.npv);
    assert_near(design.numbers("area_cash_flow", "discounted").iter().sum(), case.npv);
    assert!((1..npvs.len()).contains(&case.areas_not_paying), "{npvs:?}");
    npvs.iter()
        .zip(design.numbers("areas", "grant_needed"))
        .for_each(|(npv, grant)| assert_near(grant, (-npv).max(0.0)));
}

#[test]
fn two_ways_of_choosing_homes_are_refused() {
    let map = two_houses().set("business.maximise_npv", true);
    assert_says(&map.clone().set("target.budget", 5000).error(), &["business.maximise_npv", "target.budget"]);
    assert_says(&map.set("business.monthly_revenue", "unset").error(), &["needs `business.monthly_revenue`"]);
}
