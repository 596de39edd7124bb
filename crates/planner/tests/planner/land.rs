//! Parcels, estimated plots, private roads and outbuildings.

use geo::{BooleanOps, Contains, Euclidean, Intersects, Length, MultiLineString, Point};
use serde_json::json;
use spanwright_planner::{Design, Edit, Inputs, Role};

use crate::map::{Map, Reading, assert_near, assert_says, design, store, town};

fn rectangle([west, south, east, north]: [i32; 4]) -> String {
    format!("{west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}")
}

fn parcel(map: Map, id: &str, bounds: [i32; 4]) -> Map {
    map.feature(Role::Parcels, &rectangle(bounds), json!({ "id": id }))
}

fn footprint(map: Map, bounds: [i32; 4]) -> Map {
    map.feature(Role::Buildings, &rectangle(bounds), json!({}))
}

fn wayleaves(design: &Design) -> Vec<String> {
    if design.layer("permits").is_none() {
        return Vec::new();
    }
    let permits = design.texts("permits", "kind").into_iter().zip(design.texts("permits", "name"));
    permits.filter(|(kind, _)| kind == "wayleave").map(|(_, name)| name).collect()
}

#[test]
fn a_parcel_that_holds_the_street_is_public() {
    let map = parcel(Map::new().road("0 0, 200 0").building("100 20", 1), "street", [-10, -8, 210, 8]);
    let design = parcel(map, "own", [90, 8, 110, 30]).design();
    assert_eq!((design.texts("drops", "through"), wayleaves(&design)), (vec![String::new()], Vec::new()));
    assert_near(design.figures().length_m.drop, 20.0);
}

#[test]
fn a_landlocked_home_is_served_over_the_fewest_neighbours() {
    // Two parcels lie between it and the street. The deep one beside them touches both.
    let parcels = [("front", [-50, 5, 110, 20]), ("middle", [-50, 20, 110, 35]), ("deep", [110, 5, 250, 60])];
    let map = Map::new().road("-40 0, 240 0").building("100 45", 1);
    let map = parcels.into_iter().fold(map, |map, (id, bounds)| parcel(map, id, bounds));
    let design = parcel(map, "own", [-50, 35, 110, 60]).design();
    assert_eq!(wayleaves(&design), ["parcel deep"]);
    assert_eq!(design.texts("drops", "through"), ["parcel"]);
}

#[test]
fn a_drop_that_may_cross_any_plot_is_still_listed() {
    let map = parcel(Map::new().road("0 0, 200 0").building("100 45", 1), "front", [90, 5, 110, 35]);
    let map = parcel(map, "own", [90, 35, 110, 60]);
    assert_eq!(wayleaves(&map.design()), Vec::<String>::new());
    let straight = map.set("drops.plots", "any").design();
    assert_eq!(wayleaves(&straight), ["parcel front"]);
    assert_near(straight.figures().length_m.drop, 45.0);
}

#[test]
fn without_parcels_a_corner_house_chooses_its_street_and_a_back_path_serves() {
    let corner = footprint(Map::new().road("0 0, 200 0").road("100 0, 100 100"), [105, 20, 115, 30]).design();
    assert_near(corner.figures().length_m.drop, 20.0);
    let path = Map::new().feature(Role::Roads, "0 0, 200 0", json!({"highway": "footway"}));
    let backed = footprint(path.road("0 0, 0 40, 200 40"), [100, 20, 110, 30]).design();
    assert_near(backed.figures().length_m.drop, 20.0);
}

#[test]
fn without_parcels_a_drop_keeps_out_of_the_garden_behind() {
    // The house in the north could be fed from the south, past its neighbour there.
    let map = Map::new().road("0 0, 200 0").road("0 0, 0 60, 200 60");
    let map = footprint(footprint(map, [112, 10, 122, 20]), [100, 32, 110, 42]);
    let drops = |map: Map| map.design().numbers("drops", "length_m");
    assert_near(drops(map.clone().set("drops.plots", "any"))[1], 32.0);
    assert_near(drops(map)[1], 18.0);
}

#[test]
fn a_private_road_is_avoided_where_that_is_cheap_and_else_is_listed() {
    let with_a_way_round = |depth: i32| {
        let map = Map::new().feature(Role::Roads, "0 0, 100 0", json!({"id": "R7", "access": "private"}));
        map.road(&format!("0 0, 0 -{depth}, 100 -{depth}, 100 0")).road("100 0, 200 0").building("200 10", 1).design()
    };
    let (avoided, used) = (with_a_way_round(20), with_a_way_round(30));
    assert_near(avoided.summary.cost["trench"], 240.0 * 50.0);
    assert_near(used.summary.cost["trench"], 100.0 * 75.0 + 100.0 * 50.0);
    assert_eq!([wayleaves(&avoided), wayleaves(&used)], [vec![], vec!["private road R7"]]);
    assert_says(&avoided.summary.assumptions.concat(), &["private", ": 1. No new route"]);
    assert_says(&used.summary.assumptions.concat(), &["100 m along them need wayleaves"]);
}

#[test]
fn an_outbuilding_is_counted_in_the_summary_and_can_be_got_back() {
    let map = footprint(footprint(Map::new().road("0 0, 200 0"), [50, 10, 62, 20]), [50, 28, 54, 33]);
    let design = map.design();
    assert_eq!(design.statuses(), ["connected", "excluded"]);
    assert_says(&design.summary.assumptions.concat(), &["1 that look like outbuildings", "outbuildings=serve"]);
    for map in [map.clone().set("buildings.outbuildings", "serve"), map.edit(Edit::Include { premise: 2 })] {
        assert_eq!(map.design().statuses(), ["connected"; 2]);
    }
}

#[test]
fn a_barn_is_told_from_a_house_by_the_address_that_it_lacks() {
    let street = |is_addressed: bool| {
        let house = |map: Map, number: i32| {
            let outline = rectangle([20 * number, 10, 20 * number + 14, 20]);
            map.feature(Role::Buildings, &outline, json!({"addr:housenumber": is_addressed.then_some(number)}))
        };
        footprint((1..=4).fold(Map::new().road("0 0, 200 0"), house), [40, 28, 50, 35]).design().statuses().remove(4)
    };
    assert_eq!([street(true), street(false)], ["excluded", "connected"]);
}

#[test]
fn on_real_parcels_few_drops_cross_a_neighbours_and_with_them_given_each_is_marked() {
    let with_parcels = town("cambridge", "geojson", &[Role::Parcels]);
    let inputs = Inputs::read(&with_parcels, false).unwrap();
    let parcels: Vec<_> = inputs.layer(Role::Parcels).unwrap().features.iter().flat_map(|it| it.polygons()).collect();
    for (mut project, most_percent) in [(town("cambridge", "geojson", &[]), 5), (with_parcels.clone(), 3)] {
        project.settings.set("streets.sides", "both").unwrap();
        let design = design(&project, None).unwrap();
        let drops: Vec<_> = design.layer("drops").unwrap().features.iter().map(|drop| drop.lines()[0]).collect();
        let homes: Vec<Point> = drops.iter().map(|drop| drop.points().next_back().unwrap()).collect();
        let lived_on: Vec<_> = parcels.iter().filter(|parcel| homes.iter().any(|home| parcel.contains(home))).collect();
        let trespasses = |&index: &usize| {
            let (drop, home) = (MultiLineString::new(vec![drops[index].clone()]), homes[index]);
            let mut others = lived_on.iter().filter(|it| it.intersects(drops[index]) && !it.contains(&home));
            others.any(|parcel| Euclidean.length(&parcel.clip(&drop, false)) > 2.0)
        };
        let (over, through): (Vec<usize>, _) =
            ((0..drops.len()).filter(trespasses).collect(), design.texts("drops", "through"));
        assert!(over.len() * 100 <= most_percent * drops.len(), "{} of {}", over.len(), drops.len());
        assert!(most_percent == 5 || over.iter().all(|&index| !through[index].is_empty()));
    }
}

#[test]
fn parcels_that_are_given_later_list_the_drops_that_are_kept() {
    let (map, folder) = (Map::new().road("0 0, 200 0").building("100 45", 1), tempfile::tempdir().unwrap());
    let first = store(&map.design(), &folder, "first");
    let later = parcel(map, "front", [-200, 5, 400, 35]).revise(Some(&first), None);
    assert_eq!(wayleaves(&later), ["parcel front"]);
}

#[test]
fn small_houses_are_no_sheds_in_a_row_across_the_street_by_a_church_or_beside_their_address() {
    let street = || Map::new().road("0 0, 200 0");
    let house = |map: Map| footprint(map, [50, 10, 62, 20]);
    let church = street().feature(Role::Buildings, &rectangle([50, 10, 62, 20]), json!({"building": "church"}));
    let maps = [
        footprint(footprint(house(street()), [70, 10, 75, 17]), [75, 10, 80, 17]),
        footprint(house(street()), [50, -17, 55, -10]),
        footprint(church, [70, 10, 75, 17]),
        footprint(house(street()), [70, 10, 75, 17]).feature(Role::Addresses, "72 8", json!({})),
    ];
    for (number, map) in maps.iter().enumerate() {
        assert!(!map.design().statuses().contains(&"excluded".to_owned()), "map {number}");
    }
    assert_eq!(footprint(house(street()), [70, 10, 75, 17]).design().statuses(), ["connected", "excluded"]);
    let garages_behind = footprint(footprint(house(street()), [50, 30, 55, 37]), [55, 30, 60, 37]);
    assert_eq!(garages_behind.design().statuses(), ["connected", "excluded", "excluded"]);
}

#[test]
fn a_carriageway_is_public_though_a_yard_reaches_over_it() {
    let map = Map::new().road("0 0, 200 0").building("100 15", 1).building("100 -15", 1);
    let design = parcel(parcel(map, "north", [80, -1, 120, 40]), "south", [80, -40, 120, -1]).design();
    assert_eq!((design.numbers("drops", "length_m"), wayleaves(&design)), (vec![15.0; 2], Vec::new()));
}

#[test]
fn a_wayleave_names_all_the_homes_that_need_it() {
    let map = Map::new().road("0 0, 200 0").building("100 45", 1).building("150 45", 1);
    let design = parcel(map, "front", [-200, 5, 400, 35]).design();
    assert_eq!(wayleaves(&design), ["parcel front, for buildings 1, 2"]);
    assert_near(design.numbers("permits", "length_m")[0], 60.0);
}
