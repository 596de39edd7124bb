//! Where two bills differ, square by square. The squares add up to the whole difference.

use std::collections::BTreeMap;

use geo::{Coord, Rect};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{self as gis, Crs, Layer, Shape};
use spanwright_network::plane::{apart, length};

use super::AuditPlace;
use crate::attribute::Attribute;
use crate::ftth::model::Town;
use crate::ftth::network::Billing;
use crate::{Inputs, Result};

/// About two blocks: large enough to hold both ways round one, in metres.
const SQUARE_M: f64 = 250.0;
/// A line's cost is shared out in steps of at most this, in metres.
const STEP_M: f64 = 10.0;
/// How many places the summary names.
const MOST_NAMED: usize = 5;
const KINDS: [&str; 4] = ["routes", "drops", "cables", "equipment"];

/// For each square, the costs of each design by their kind.
type Squares = BTreeMap<[i64; 2], [[f64; 4]; 2]>;

fn add(squares: &mut Squares, at: Coord, [design, kind]: [usize; 2], cost: f64) {
    squares.entry([at.x, at.y].map(|metres| (metres / SQUARE_M).floor() as i64)).or_default()[design][kind] += cost;
}

fn add_along(squares: &mut Squares, line: &[Coord], slot: [usize; 2], cost: f64) {
    let whole = length(line);
    if whole == 0.0 {
        return add(squares, line[0], slot, cost);
    }
    for pair in line.windows(2) {
        let (metres, steps) = (apart(pair[0], pair[1]), (apart(pair[0], pair[1]) / STEP_M).ceil().min(1e4));
        for step in 0..steps as u32 {
            add(
                squares,
                pair[0] + (pair[1] - pair[0]) * ((f64::from(step) + 0.5) / steps),
                slot,
                cost * metres / whole / steps,
            );
        }
    }
}

fn add_bill(squares: &mut Squares, design: usize, billing: Billing) {
    let (network, costs, mut of_cables) = (billing.network, billing.costs(), vec![0.0; billing.network.routes.len()]);
    for ((cable, run), cost) in network.cables.iter().zip(&billing.measures.runs).zip(&costs.cables) {
        match run.path.as_ref().filter(|_| run.length_m > 0.0) {
            Some(path) => path
                .iter()
                .for_each(|&(route, _)| of_cables[route] += cost * network.routes[route].length_m / run.length_m),
            None => add(squares, network.at(cable.ends[0]), [design, 2], *cost),
        }
    }
    for ((route, &cost), cables) in network.routes.iter().zip(&costs.routes).zip(of_cables) {
        add_along(squares, &route.line, [design, 0], cost);
        add_along(squares, &route.line, [design, 2], cables);
    }
    network.drops.iter().zip(&costs.drops).for_each(|(drop, &cost)| add(squares, drop.wall(), [design, 1], cost));
    let nodes = (network.equipment.iter().map(|item| item.node).zip(&costs.equipment))
        .chain(network.splitters.iter().map(|splitter| network.equipment[splitter.housing].node).zip(&costs.splitters))
        .chain(network.joints.iter().map(|joint| joint.node).zip(&costs.joints));
    nodes.for_each(|(node, &cost)| add(squares, network.at(node), [design, 3], cost));
}

/// The layer `audit_areas`, the largest difference first, and its first rows.
pub(super) fn compare(bills: [Billing; 2], town: &Town, inputs: &Inputs) -> Result<(Layer, Vec<AuditPlace>)> {
    let (mut squares, crs, survey) = (Squares::new(), inputs.frame().crs(), &town.survey);
    bills.into_iter().enumerate().for_each(|(design, billing)| add_bill(&mut squares, design, billing));
    let totals = |costs: &[[f64; 4]; 2]| costs.map(|kinds| kinds.iter().sum::<f64>());
    let difference = |costs: &[[f64; 4]; 2]| totals(costs)[0] - totals(costs)[1];
    let mut squares: Vec<_> = squares.into_iter().filter(|(_, costs)| difference(costs).abs() >= 0.005).collect();
    squares.sort_by(|a, b| difference(&b.1).abs().total_cmp(&difference(&a.1).abs()));

    let names = Attribute::find(inputs.roads(), bills[0].catalogue.settings, "columns.road_name")?;
    let columns =
        [("rank", Integer), ("given", Real), ("fresh", Real), ("difference", Real), ("mostly", Text), ("street", Text)];
    let (mut layer, mut places) =
        (Layer::new(super::LAYERS[1], Shape::Polygon, Some(crs.clone()), &columns), Vec::new());
    for (rank, (square, costs)) in (1_usize..).zip(squares) {
        let corner = Coord::from(square.map(|count| count as f64 * SQUARE_M));
        let (outline, [given, fresh]) =
            (Rect::new(corner, corner + Coord { x: SQUARE_M, y: SQUARE_M }), totals(&costs));
        let share = |&kind: &usize| (costs[0][kind] - costs[1][kind]) * (given - fresh).signum();
        let mostly = KINDS[(0..KINDS.len()).max_by(|a, b| share(a).total_cmp(&share(b))).unwrap_or(0)];
        let near = survey.index.outward(outline.center(), SQUARE_M / 2.0).take_while(|_| names.name().is_some());
        let street =
            near.filter_map(|spot| survey.graph.edge(spot.segment).road).find_map(|road| names.text(road as usize));
        let values = vec![
            rank.into(),
            given.into(),
            fresh.into(),
            (given - fresh).into(),
            mostly.into(),
            street.as_deref().into(),
        ];
        layer.push(Some(outline.into()), values);
        if rank <= MOST_NAMED && (given - fresh).abs() >= 0.5 {
            let mut at = [outline.center()];
            if !crs.is_local() {
                gis::transform(&mut at, crs, &Crs::wgs84())?;
            }
            places.push(AuditPlace { at: at[0].into(), street, difference: given - fresh, mostly: mostly.to_owned() });
        }
    }
    Ok((layer, places))
}
