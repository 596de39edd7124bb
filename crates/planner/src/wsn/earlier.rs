//! An earlier design's relays. They are matched with today's sites by place, so any edit may lie between.

use geo::Coord;
use rstar::RTree;
use spanwright_gis::Layer;
use spanwright_steiner::{Control, EdgeId, Method, Options, solve};

use super::placement::Model;
use super::sites::Kind;
use crate::{Inputs, Project, Result};

/// Room for the rounding of a design that was written and read again, in metres.
const TOLERANCE_M: f64 = 0.05;

pub(super) struct Earlier(RTree<[f64; 2]>);

impl Earlier {
    pub(super) fn read(inputs: &Inputs, project: &Project, previous: Option<&[Layer]>) -> Result<Option<Self>> {
        let Some(nodes) = inputs.earlier_layer("nodes", project, previous)? else { return Ok(None) };
        let role = nodes.column("role")?;
        let relays = nodes.features.iter().filter(|node| node.values[role].text().is_some_and(|role| role == "relay"));
        Ok(Some(Self(RTree::bulk_load(relays.filter_map(|node| Some(node.position()?.into())).collect()))))
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Coord> {
        self.0.iter().map(|&at| at.into())
    }

    pub(super) fn has_relay(&self, at: Coord) -> bool {
        self.0.locate_within_distance(at.into(), TOLERANCE_M * TOLERANCE_M).next().is_some()
    }

    /// A tree on the earlier relays, with as little added as the shortest path heuristic needs to serve everyone.
    pub(super) fn warm_start(&self, model: &Model, alpha: f64) -> Result<Vec<EdgeId>> {
        let mut problem = model.problem(alpha.max(1.0));
        for relay in model.network.of(Kind::Relay) {
            if self.has_relay(model.network.sites[relay as usize].at) {
                problem.set_weight(relay, 0.0);
            }
        }
        let mut options = Options::default();
        options.method = Method::Sph;
        Ok(solve(&problem, &options, &Control::new())?.edges())
    }
}
