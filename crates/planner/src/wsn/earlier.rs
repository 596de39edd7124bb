//! Finding an earlier design's relays among today's sites. They are matched by place, so any edit may lie between.

use rstar::RTree;
use spanwright_gis::Layer;
use spanwright_steiner::{Control, EdgeId, Method, Options, solve};

use super::placement::Model;
use super::sites::Kind;
use crate::Result;

/// Room for the rounding of a design that was written and read again, in metres.
const TOLERANCE_M: f64 = 0.05;

/// A tree on the earlier relays, with as little added as the shortest path heuristic needs to serve everyone.
pub(super) fn warm_start(model: &Model, nodes: &Layer, alpha: f64) -> Result<Vec<EdgeId>> {
    let role = nodes.column("role")?;
    let relays = nodes.features.iter().filter(|node| node.values[role].text().is_some_and(|role| role == "relay"));
    let places = RTree::bulk_load(relays.filter_map(|node| Some(<[f64; 2]>::from(node.position()?))).collect());
    let mut problem = model.problem(alpha.max(1.0));
    for relay in model.network.of(Kind::Relay) {
        let at = model.network.sites[relay as usize].at.into();
        if places.locate_within_distance(at, TOLERANCE_M * TOLERANCE_M).next().is_some() {
            problem.set_weight(relay, 0.0);
        }
    }
    let mut options = Options::default();
    options.method = Method::Sph;
    Ok(solve(&problem, &options, &Control::new())?.edges())
}
