//! What must hold of any fibre design, checked from its layers alone.

use std::collections::HashMap;

use geo::{Coord, Distance, Euclidean, Length};
use spanwright_planner::Design;

use crate::map::{Reading, assert_near};

pub(crate) fn audit(design: &Design) {
    let ids = |layer, column| design.numbers(layer, column).into_iter().map(|id| id as usize).collect::<Vec<_>>();
    let (statuses, demands) = (design.statuses(), ids("premises", "demand"));
    for (status, reason) in statuses.iter().zip(design.texts("premises", "reason")) {
        assert_eq!(status == "connected", reason.is_empty(), "{status}: {reason}");
    }
    let rows = ids("premises", "id");
    let connected: Vec<usize> =
        rows.iter().zip(&statuses).filter(|row| row.1 == "connected").map(|row| *row.0).collect();
    assert_eq!(ids("drops", "premise"), connected);

    let features = |layer| design.layer(layer).unwrap().features.iter();
    let hubs = ids("hubs", "node").into_iter().zip(features("hubs").map(|hub| hub.position().unwrap()));
    let mut reached: HashMap<usize, Coord> = hubs.collect();
    let (starts, ends) = (ids("trenches", "from_node"), ids("trenches", "to_node"));
    for (index, (trench, stated)) in features("trenches").zip(design.numbers("trenches", "length_m")).enumerate() {
        let line = trench.lines()[0];
        assert_eq!(reached[&starts[index]], line.0[0]);
        assert!(reached.insert(ends[index], line.0[line.0.len() - 1]).is_none(), "node {} is fed twice", ends[index]);
        assert_near(stated, Euclidean.length(line));
    }

    let mut loads: HashMap<usize, usize> = HashMap::new();
    for ((drop, node), premise) in features("drops").zip(ids("drops", "node")).zip(connected) {
        assert!(Euclidean.distance(reached[&node], drop.lines()[0].0[0]) < 1e-9);
        *loads.entry(node).or_default() += demands[rows.binary_search(&premise).unwrap()];
    }
    for (index, stated) in ids("trenches", "demand").into_iter().enumerate().rev() {
        assert_eq!(loads[&ends[index]], stated);
        *loads.entry(starts[index]).or_default() += stated;
    }

    let (sum, cost) = (|layer, column| design.numbers(layer, column).iter().sum(), &design.summary.cost);
    assert_near(sum("bom", "cost"), cost["total"]);
    assert_near(sum("trenches", "cost"), cost["trench"]);
    assert_near(sum("drops", "cost"), cost["drop"]);
    assert_near(sum("trenches", "length_m"), design.trench());
    let of_homes = design.numbers("premises", "cost_per_home").into_iter().zip(&demands);
    assert_near(of_homes.map(|(cost, &homes)| cost * homes as f64).sum(), cost["total"]);
    for table in ["areas", "area_bom"].into_iter().filter(|table| design.layer(table).is_some()) {
        assert_near(sum(table, "cost"), cost["total"]);
    }
    if design.layer("phases").is_some() {
        crate::phases::audit(design);
    }
    assert!(design.summary.lower_bound.is_none_or(|bound| bound <= design.summary.objective));
}
