//! Classes and levels, as each data set gives them.

use serde_json::{Value, json};
use spanwright_planner::Role;

use crate::map::{Map, Reading, assert_near, assert_says};

/// The trench to a house 400 m away by a short cut with these properties, or 1,000 m by a street with `usual` ones.
fn trench_with(usual: &Value, short_cut: &Value) -> f64 {
    let map = Map::new().feature(Role::Roads, "0 0, 0 300, 400 300, 400 0", usual.clone());
    map.feature(Role::Roads, "0 0, 400 0", short_cut.clone()).building("410 0", 1).design().trench()
}

#[test]
fn what_is_no_street_is_not_dug() {
    let osm = json!({"highway": "residential"});
    let overture = json!({"subtype": "road", "class": "residential"});
    let flagged = |flag: &str| json!({"class": "footway", "road_flags": [{"values": [flag], "between": [0.4, 0.6]}]});
    let data_sets = [
        (osm.clone(), ["proposed", "abandoned", "raceway", "corridor"].map(|class| json!({"highway": class})).to_vec()),
        (
            osm.clone(),
            vec![
                json!({"railway": "rail"}),
                json!({"barrier": "fence"}),
                json!({"highway": "footway", "indoor": "yes"}),
            ],
        ),
        (osm.clone(), vec![json!({"other_tags": "\"route\"=>\"ferry\""}), json!({"osm_id": "7"})]),
        (osm, vec![json!({"highway": "['trunk', 'motorway']"}), json!({"highway": ["motorway_link", "service"]})]),
        (json!({"fclass": "residential"}), vec![json!({"fclass": "river"}), json!({"fclass": "rail"})]),
        (
            overture,
            vec![json!({"subtype": "rail", "class": "unknown"}), json!({"subtype": "water"}), flagged("is_abandoned")],
        ),
        (
            json!({"MTFCC": "S1400"}),
            ["S1100", "S1630", "R1011", "H3010", "L4165", "P0001"].map(|code| json!({"MTFCC": code})).to_vec(),
        ),
        (json!({"road_classification": "A Road"}), vec![json!({"road_classification": "Motorway"})]),
        (json!({"roadClassification": "B Road"}), vec![json!({"roadClassification": "Motorway"})]),
        (
            json!({"nature": "Route à 1 chaussée"}),
            vec![json!({"nature": "Type autoroutier"}), json!({"etat_de_l_objet": "En projet"})],
        ),
        (
            json!({"RW_TYPE": 1, "STATUS": "2"}),
            vec![json!({"RW_TYPE": 14}), json!({"RW_TYPE": 2}), json!({"RW_TYPE": 1, "STATUS": "3"})],
        ),
        (
            json!({"ROADCLASS": "Expressway / Highway"}),
            ["Freeway", "Ramp", "Winter"].map(|class| json!({"ROADCLASS": class})).to_vec(),
        ),
        (json!({"railway": "no"}), vec![json!({"railway": "rail"}), json!({"waterway": "river"})]),
        (json!({"type": "residential"}), vec![json!({"type": "motorway"}), json!({"road_function": "Motorway"})]),
        (json!({"LINKKITYYP": 3}), vec![json!({"LINKKITYYP": 1}), json!({"LINKKITYYP": 21})]),
    ];
    for (usual, others) in data_sets {
        assert_near(trench_with(&usual, &usual), 400.0);
        assert_near(trench_with(&usual, &json!({})), 400.0);
        for other in others {
            assert_eq!(trench_with(&usual, &other).round(), 1000.0, "{other}");
        }
    }
}

#[test]
fn what_is_not_dug_is_counted_and_can_be_allowed() {
    let map = Map::new()
        .road("0 0, 100 0")
        .feature(Role::Roads, "100 0, 400 0", json!({"highway": "proposed"}))
        .building("400 10", 1);
    assert_says(&map.design().summary.assumptions.concat(), &["1 proposed", "streets.not_roads"]);
    assert_near(map.set("streets.not_roads", "railway").design().trench(), 400.0);
}

/// A street east from the hub, and one that comes round to cross it at x = 100: 200 m to the house if they meet.
fn crossing(lower: &[(&str, Value)], upper: &[(&str, Value)]) -> f64 {
    let map = Map::new().road("300 0, 300 200, 100 200").road("100 -100, 110 -100").building("100 -110", 1);
    let roads = lower.iter().chain(upper);
    roads
        .fold(map, |map, (line, properties)| map.feature(Role::Roads, line, properties.clone()))
        .design()
        .trench()
        .round()
}

const EAST: &str = "0 0, 300 0";
const SOUTH: &str = "100 200, 100 -100";
const APART: f64 = 1000.0;

#[test]
fn levels_are_read_from_the_columns_of_each_data_set() {
    let bridges = [
        json!({"other_tags": "\"lanes\"=>\"2\",\"bridge\"=>\"yes\""}),
        json!({"bridge": "['yes', 'viaduct']", "layer": "['1', '2']"}),
        json!({"road_flags": [{"values": ["is_link"]}, {"values": ["is_tunnel"], "between": [0.6, 0.7]}]}),
        json!({"level_rules": "[{'value': 1, 'between': array([0.5, 1. ])}]"}),
        json!({"road_flags": "[{'values': [is_bridge], 'between': NULL}]"}),
        json!({"road_structure": "Road In Tunnel"}),
        json!({"position_par_rapport_au_sol": "1"}),
        json!({"STRUCTTYPE": "Bridge covered"}),
        json!({"SILTA_ALIK": -11, "layer": "DR_LINKKI"}),
    ];
    for bridge in bridges {
        assert_eq!(crossing(&[(EAST, json!({}))], &[(SOUTH, bridge.clone())]), APART, "{bridge}");
    }
    for level in [json!({"bridge": "nan"}), json!({"road_flags": [{"values": ["is_bridge"], "between": [0.1, 0.3]}]})] {
        assert_eq!(crossing(&[(EAST, json!({}))], &[(SOUTH, level.clone())]), 200.0, "{level}");
    }
}

#[test]
fn data_with_junctions_of_its_own_meets_only_at_them() {
    for [from, to] in [["u", "v"], ["start_node", "end_node"]] {
        let link = |line| (line, json!({ from: 1, to: 2 }));
        assert_eq!(crossing(&[link(EAST), link("300 0, 0 0")], &[link(SOUTH), link("100 -100, 100 200")]), APART);
        assert_eq!(
            crossing(&[link("0 0, 100 0"), link("100 0, 300 0")], &[link("100 200, 100 0"), link("100 0, 100 -100")]),
            200.0
        );
        assert_eq!(crossing(&[link(EAST)], &[(SOUTH, json!({}))]), 200.0);
    }
}

#[test]
fn data_that_splits_roads_at_flyovers_gives_the_levels_of_their_ends() {
    for ([from, to], ground) in [(["startGradeSeparation", "endGradeSeparation"], 0), (["FRM_LVL_CO", "TO_LVL_CO"], 13)]
    {
        let link = |line, a: i32, b: i32| (line, json!({ from: ground + a, to: ground + b }));
        let east = [link("0 0, 100 0", 0, 0), link("100 0, 300 0", 0, 0)];
        for (level, trench) in [(1, APART), (-1, APART), (0, 200.0)] {
            assert_eq!(crossing(&east, &[link("100 200, 100 0", 0, level), link("100 0, 100 -100", level, 0)]), trench);
        }
    }
}

#[test]
fn roads_at_different_heights_do_not_meet() {
    let with_z = |lower: &[&str], upper: &[&str]| {
        let [lower, upper] =
            [lower, upper].map(|lines| lines.iter().map(|&line| (line, json!({}))).collect::<Vec<_>>());
        crossing(&lower, &upper)
    };
    assert_eq!(with_z(&["0 0 80, 300 0 86"], &["100 200 90, 100 -100 87"]), APART);
    assert_eq!(with_z(&["0 0 80, 300 0 86"], &["100 200 90, 100 -100 79"]), 200.0);
    assert_eq!(with_z(&["0 0 80, 100 0 80, 300 0 80"], &["100 200 80, 100 0 86, 100 -100 80"]), APART);
    assert_eq!(
        with_z(&["0 0 80, 100 0 80", "100 0 80, 300 0 80"], &["100 200 80, 100 0 86", "100 0 86, 100 -100 80"]),
        APART
    );
    assert_eq!(with_z(&["0 0 0, 300 0 0"], &["100 200 0, 100 20 1, 100 -20 1, 100 -100 0"]), APART);
    // A line that was added without heights, and two carriageways under one bridge.
    assert_eq!(with_z(&["0 0 80, 300 0 80"], &[SOUTH]), 200.0);
    assert_eq!(with_z(&["0 0 80, 300 0 80", "0 -1 80, 250 -1 80"], &["100 200 90, 100 -100 90"]), APART);
}

#[test]
fn a_gap_is_offered_only_where_the_way_round_is_long() {
    let gaps = |map: Map| map.building("50 -10", 1).design().issues("gap").len();
    assert_eq!(gaps(Map::new().road("0 0, 200 0, 200 100, 100 100, 100 9")), 1);
    assert_eq!(gaps(Map::new().road("0 0, 200 0, 200 100, 100 100, 100 11")), 0);
    assert_eq!(gaps(Map::new().road("0 0, 200 0").road("100 0, 103 2, 106 3")), 0);
    assert_eq!(gaps(Map::new().road("0 0, 200 0, 200 100, 0 100, 0 4")), 1);
}

#[test]
fn a_road_is_dug_if_its_class_is_called_other_or_is_not_in_highway() {
    assert_near(trench_with(&json!({"road_class": "Local"}), &json!({"road_class": "Other"})), 400.0);
    let osm = json!({"osm_id": "1", "highway": "residential"});
    assert_near(trench_with(&osm, &json!({"osm_id": "2", "fclass": "residential"})), 400.0);
    assert_near(trench_with(&osm, &json!({"osm_id": "2", "fclass": "river"})), 1000.0);
}
