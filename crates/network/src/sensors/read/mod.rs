//! The one reader, from a design's layers to its network. It trusts places and stated devices, and little else.

mod links;
mod nodes;

use std::collections::BTreeSet;

use spanwright_files::{Frame, Layer, Result};

use super::columns::DELETED_SITES;
use super::{Deleted, SensorNetwork};
use crate::{Revision, Row, named, rows};

/// No coordinate in metres is larger.
const FARTHEST_M: f64 = 1e9;

impl SensorNetwork {
    /// None if there is no layer `nodes`. The layers must be in the frame.
    pub fn read(layers: &[Layer], frame: &Frame) -> Result<Option<Self>> {
        Self::read_within(layers, frame, FARTHEST_M)
    }

    /// The same for layers that nobody has edited. They have each sensor where its input has it, however far off.
    pub fn read_unedited(layers: &[Layer], frame: &Frame) -> Result<Option<Self>> {
        Self::read_within(layers, frame, f64::INFINITY)
    }

    fn read_within(layers: &[Layer], frame: &Frame, farthest_m: f64) -> Result<Option<Self>> {
        let Some(layer) = named(layers, "nodes") else { return Ok(None) };
        let mut revision = Revision::read(layers);
        let nodes = nodes::read(layer, layers, &mut revision, farthest_m)?;
        let violation = |row: Row| (row.text("kind").to_owned(), row.text("label").to_owned());
        let mut network = Self {
            nodes,
            links: Vec::new(),
            revision,
            deleted: rows(layers, DELETED_SITES).filter_map(Row::position).map(Deleted::At).collect(),
            loose_ends: Vec::new(),
            known_violations: rows(layers, "violations").map(violation).collect(),
        };
        let mut missing = ids_in_routes(layer);
        for node in &network.nodes {
            missing.remove(&node.id);
        }
        network.deleted.extend(missing.iter().copied().map(Deleted::Id));
        links::read(&mut network, layers, frame);

        let ids = network.nodes.iter().map(|node| node.id).chain(missing);
        let mut last_id = ids.chain(Row::all(layer).filter_map(|row| row.count("id"))).max().unwrap_or(0);
        for node in network.nodes.iter_mut().filter(|node| node.id == nodes::NO_ID) {
            last_id = last_id.saturating_add(1);
            node.id = last_id;
        }
        Ok(Some(network))
    }
}

fn ids_in_routes(nodes: &Layer) -> BTreeSet<u32> {
    Row::all(nodes).flat_map(|row| row.text("route").split('>')).filter_map(|id| id.trim().parse().ok()).collect()
}
