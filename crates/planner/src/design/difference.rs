//! Where two designs differ. They are matched by place, since each numbers and splits its lines in its own way.

use std::collections::HashMap;

use geo::{Coord, LineString, Point};
use rstar::RTree;
use serde::Serialize;
use spanwright_gis::{ColumnKind, Frame, Layer, Shape};
use spanwright_network::fibre::{self, Kind};
use spanwright_network::plane::{self, ROUNDING_M, apart};
use spanwright_network::sensors::SensorNetwork;

use super::{Design, adopt_all};
use crate::Result;

/// All that an outline is read from.
const LAYERS: [&str; 9] =
    ["hubs", "trenches", "drops", "premises", "cabinets", "terminals", "nodes", "links", "backup_links"];
/// A premise lies where its drop enters. With the same id and within this distance, it is the same building still.
const SAME_BUILDING_M: f64 = 300.0;

/// What one design has and another lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Changes {
    /// Of trenches or links.
    pub length_m: f64,
    /// Connected buildings, cabinets, hubs and radio nodes.
    pub sites: usize,
}

/// A design set against a baseline.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// Only in the design.
    pub added: Changes,
    /// Only in the baseline.
    pub removed: Changes,
    /// `lines` and `sites`, whose `change` is `added` or `removed`, or for lines `kept`.
    pub layers: Vec<Layer>,
}

/// What a map shows of a network.
struct Outline {
    lines: Vec<Vec<Coord>>,
    /// Each with its id, if it is a premise.
    sites: Vec<(Coord, Option<u32>)>,
}

impl Design {
    /// What this design has that `baseline` lacks, and the other way round.
    pub fn difference_from(&self, baseline: &Self) -> Result<Difference> {
        let mut difference = Difference { added: Changes::default(), removed: Changes::default(), layers: Vec::new() };
        let Some(anchor) = self.layer("premises").or_else(|| self.layer("nodes")) else { return Ok(difference) };
        let frame = Frame::around(anchor)?;
        let (own, other) = (Outline::of(self, &frame)?, Outline::of(baseline, &frame)?);
        let [own_lines, other_lines] =
            [&own, &other].map(|outline| outline.lines.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let [own_runs, other_runs] = plane::runs([&own_lines, &other_lines]);
        let layer = |name, shape| Layer::new(name, shape, Some(frame.crs().clone()), &[("change", ColumnKind::Text)]);
        let (mut lines, mut sites) = (layer("lines", Shape::Line), layer("sites", Shape::Point));
        for (change, changes, runs, network, against) in [
            ("added", &mut difference.added, own_runs, &own, &other),
            ("removed", &mut difference.removed, other_runs, &other, &own),
        ] {
            for run in runs {
                let shared = run.along.is_some();
                if !shared {
                    changes.length_m += frame.length(&run.points);
                }
                if !shared || change == "added" {
                    lines.push(Some(LineString(run.points).into()), vec![if shared { "kept" } else { change }.into()]);
                }
            }
            for site in network.sites_apart_from(against) {
                changes.sites += 1;
                sites.push(Some(Point(site).into()), vec![change.into()]);
            }
        }
        Ok(Difference { layers: vec![lines, sites], ..difference })
    }
}

impl Outline {
    fn of(design: &Design, frame: &Frame) -> Result<Self> {
        let mut layers: Vec<Layer> = LAYERS.into_iter().filter_map(|name| design.layer(name).cloned()).collect();
        adopt_all(&mut layers, frame)?;
        if let Some((lines, sites)) = SensorNetwork::read(&layers, frame)?.map(|network| network.outline()) {
            return Ok(Self {
                lines: lines.into_iter().map(|line| line.0).collect(),
                sites: sites.into_iter().map(|at| (at, None)).collect(),
            });
        }
        let network = fibre::read(&layers, frame)?.network;
        let premises =
            network.drops.iter().filter(|drop| drop.demand > 0).map(|drop| (drop.wall(), Some(drop.premise)));
        let others = network
            .of_kind(Kind::Cabinet)
            .map(|(_, cabinet)| cabinet.node)
            .chain(network.hubs.iter().map(|hub| hub.node));
        let sites = premises.chain(others.map(|node| (network.at(node), None))).collect();
        Ok(Self { lines: network.routes.into_iter().map(|route| route.line).collect(), sites })
    }

    fn sites_apart_from(&self, other: &Self) -> Vec<Coord> {
        let tree = RTree::<[f64; 2]>::bulk_load(other.sites.iter().map(|&(site, _)| site.into()).collect());
        let premises: HashMap<u32, Coord> = other.sites.iter().filter_map(|&(at, id)| Some((id?, at))).collect();
        let is_apart = |(at, id): &&(Coord, Option<u32>)| {
            let namesake = id.as_ref().and_then(|id| premises.get(id));
            tree.locate_within_distance((*at).into(), ROUNDING_M.powi(2)).next().is_none()
                && namesake.is_none_or(|&other| apart(*at, other) > SAME_BUILDING_M)
        };
        self.sites.iter().filter(is_apart).map(|&(at, _)| at).collect()
    }
}
