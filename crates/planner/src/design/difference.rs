//! Where two designs differ. They are matched by place, since each numbers and splits its lines in its own way.

use std::collections::HashMap;

use geo::{Coord, LineString, Point};
use rstar::RTree;
use rstar::primitives::Line;
use serde::Serialize;
use spanwright_gis::{ColumnKind, Feature, Frame, Layer, Shape};

use super::Design;
use crate::Result;
use crate::streets::apart;

/// Nearer than this is the same place.
const TOLERANCE_M: f64 = 0.05;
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

#[derive(Default)]
struct Network {
    lines: Vec<LineString>,
    /// Each with its id, if it is a premise.
    sites: Vec<(Coord, Option<String>)>,
}

impl Design {
    /// What this design has that `baseline` lacks, and the other way round.
    pub fn difference_from(&self, baseline: &Self) -> Result<Difference> {
        let mut difference = Difference { added: Changes::default(), removed: Changes::default(), layers: Vec::new() };
        let Some(anchor) = self.layer("premises").or_else(|| self.layer("nodes")) else { return Ok(difference) };
        let frame = Frame::around(anchor)?;
        let (own, other) = (Network::of(self, &frame)?, Network::of(baseline, &frame)?);
        let layer = |name, shape| Layer::new(name, shape, Some(frame.crs().clone()), &[("change", ColumnKind::Text)]);
        let (mut lines, mut sites) = (layer("lines", Shape::Line), layer("sites", Shape::Point));
        for (change, changes, network, against) in
            [("added", &mut difference.added, &own, &other), ("removed", &mut difference.removed, &other, &own)]
        {
            for (shared, run) in network.runs_along(against) {
                if !shared {
                    changes.length_m += frame.length(&run.0);
                }
                if !shared || change == "added" {
                    lines.push(Some(run.into()), vec![if shared { "kept" } else { change }.into()]);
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

impl Network {
    fn of(design: &Design, frame: &Frame) -> Result<Self> {
        let mut network = Self::default();
        for name in ["trenches", "links", "backup_links", "premises", "cabinets", "hubs", "nodes"] {
            let Some(mut layer) = design.layer(name).cloned() else { continue };
            layer.reproject(frame.crs())?;
            let status = layer.find_column("status");
            let served = |feature: &&Feature| status.is_none_or(|at| feature.values[at] == "connected".into());
            if matches!(name, "trenches" | "links" | "backup_links") {
                network.lines.extend(layer.features.iter().flat_map(Feature::lines).cloned());
            } else {
                let id = layer.find_column("id").filter(|_| name == "premises");
                let site = |site: &Feature| Some((site.position()?, id.map(|id| site.values[id].to_string())));
                network.sites.extend(layer.features.iter().filter(served).filter_map(site));
            }
        }
        Ok(network)
    }

    /// The lines, cut where they join or leave the other's, each piece with whether it is shared.
    fn runs_along(&self, other: &Self) -> Vec<(bool, LineString)> {
        let segments = other.lines.iter().flat_map(LineString::lines).filter(|segment| segment.start != segment.end);
        let tree = RTree::bulk_load(
            segments.map(|segment| Line::<[f64; 2]>::new(segment.start.into(), segment.end.into())).collect(),
        );
        let is_covered = |at: Coord| tree.locate_within_distance(at.into(), TOLERANCE_M.powi(2)).next().is_some();
        let mut runs: Vec<(bool, LineString)> = Vec::new();
        for segment in self.lines.iter().flat_map(LineString::lines) {
            let shared = [segment.start, (segment.start + segment.end) / 2.0, segment.end].into_iter().all(is_covered);
            match runs.last_mut() {
                Some((was, run)) if *was == shared && run.0.last() == Some(&segment.start) => run.0.push(segment.end),
                _ => runs.push((shared, segment.into())),
            }
        }
        runs
    }

    fn sites_apart_from(&self, other: &Self) -> Vec<Coord> {
        let tree = RTree::<[f64; 2]>::bulk_load(other.sites.iter().map(|&(site, _)| site.into()).collect());
        let premises: HashMap<&String, Coord> =
            other.sites.iter().filter_map(|(at, id)| Some((id.as_ref()?, *at))).collect();
        let is_apart = |(at, id): &&(Coord, Option<String>)| {
            let namesake = id.as_ref().and_then(|id| premises.get(id));
            tree.locate_within_distance((*at).into(), TOLERANCE_M.powi(2)).next().is_none()
                && namesake.is_none_or(|&other| apart(*at, other) > SAME_BUILDING_M)
        };
        self.sites.iter().filter(is_apart).map(|&(at, _)| at).collect()
    }
}
