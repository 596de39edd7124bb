//! Why each building that is not connected was left out.

use std::collections::{BTreeMap, HashSet};

use geo::Coord;
use spanwright_gis::{self as gis, Crs};
use spanwright_network::fibre::{Network, RouteKind};
use spanwright_steiner::Obstacle;

use crate::Result;
use crate::design::{Issues, grouped};
use crate::ftth::model::{LeftOut, Model, Status};
use crate::ftth::search::Outcome;

const NO_ROUTE: &str = "No route leads to it from a hub";

/// For each premise; `None` if it is connected.
pub(super) fn verdicts(
    model: &Model,
    Outcome { plan, unserved, .. }: &Outcome,
    network: &Network,
    crs: &Crs,
    issues: &mut Issues,
) -> Result<Vec<Option<LeftOut>>> {
    let mut verdicts: Vec<_> = model.town.premises.iter().map(|premise| premise.left_out.clone()).collect();
    let unchosen = Status::Unprofitable.because(why_unchosen(model));
    for customer in model.customers.iter().filter(|customer| !plan.layout.tree.holds(customer.door)) {
        verdicts[customer.premise] = Some(unchosen.clone());
    }
    let dim = plan.too_dim.iter().map(|&(index, metres)| (model.customers[index].premise, metres));
    let pon = &model.settings.pon;
    for (premise, fibre_m) in model.distant.iter().map(|&(premise, metres)| (premise, metres * pon.slack())).chain(dim)
    {
        let (fibre, reach) = (grouped(fibre_m.ceil()), grouped(pon.reach_m));
        let reason = if fibre_m > pon.reach_m {
            format!("It needs {fibre} m of fibre with the slack, and pon.reach_m is {reach} m")
        } else {
            format!("Its {fibre} m of fibre lose more than the budget of {} dB, with any splitter", pon.budget())
        };
        verdicts[premise] = Some(Status::Unreachable.because(reason));
    }

    let mut blocked: BTreeMap<(bool, u32), Vec<usize>> = BTreeMap::new();
    for &(door, obstacle) in unserved.iter().filter(|missing| !plan.layout.tree.holds(missing.0)) {
        let Ok(index) = model.customers.binary_search_by_key(&door, |customer| customer.door) else {
            continue;
        };
        let premise = model.customers[index].premise;
        match obstacle {
            Obstacle::FullEdge(way) => blocked.entry((false, way)).or_default().push(premise),
            Obstacle::FullRoot(node) => blocked.entry((true, node)).or_default().push(premise),
            _ => verdicts[premise] = Some(Status::Unreachable.because(NO_ROUTE)),
        }
    }
    let (names, places): (Vec<String>, Vec<Coord>) =
        blocked.keys().map(|&(is_hub, id)| bottleneck(model, is_hub, id)).unzip();
    let mut shown = places.clone();
    if !crs.is_local() && !shown.is_empty() {
        gis::transform(&mut shown, crs, &Crs::wgs84())?;
    }
    for (index, premises) in blocked.into_values().enumerate() {
        let (name, Coord { x, y }, digits) = (&names[index], shown[index], if crs.is_local() { 1 } else { 5 });
        issues.add(
            "bottleneck",
            Some(places[index]),
            format!("{name} is full, and keeps out {} of the buildings.", premises.len()),
        );
        for premise in premises {
            verdicts[premise] =
                Some(Status::NoCapacity.because(format!("{name} at {x:.digits$}, {y:.digits$} is full")));
        }
    }
    // What is held has no customer, or one for its further homes only.
    if model.held.is_some() {
        let served: HashSet<u32> =
            network.drops.iter().filter(|drop| drop.demand > 0).map(|drop| drop.premise).collect();
        for (verdict, premise) in verdicts.iter_mut().zip(&model.town.premises) {
            let why = verdict.take().unwrap_or_else(|| Status::Unreachable.because(NO_ROUTE));
            *verdict = (!served.contains(&premise.id)).then_some(why);
        }
    }
    Ok(verdicts)
}

fn why_unchosen(model: &Model) -> String {
    let target = &model.settings.target;
    match (target.coverage_percent, target.budget) {
        (Some(percent), _) => format!("Not needed to reach {percent}% of the homes"),
        (_, Some(budget)) => format!("Beyond the budget of {}", model.settings.presentation().money(budget)),
        _ if model.is_limited() => "Its revenue does not pay for a route that has room for it".to_owned(),
        _ => "Connecting it costs more than it earns".to_owned(),
    }
}

/// What is full, and where.
fn bottleneck(model: &Model, is_hub: bool, id: u32) -> (String, Coord) {
    let graph = &model.town.graph;
    if is_hub {
        let hub = model.town.hubs.iter().find(|hub| hub.node == id);
        return (format!("Hub {}", hub.map_or(1, |hub| hub.id)), graph.at(id));
    }
    let way = model.way(id);
    let name = match way.kind() {
        RouteKind::Duct => "The duct",
        RouteKind::Aerial => "The span",
        _ => "The trench",
    };
    let middle = model.street(way).map(|edge| graph.line(edge)).map(|line| (line.start + line.end) / 2.0);
    (name.to_owned(), middle.unwrap_or_default())
}
