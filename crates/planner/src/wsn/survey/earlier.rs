//! An earlier design's relays and chosen gateways. They are matched with today's sites by place, so any edit may lie
//! between.

use geo::Coord;
use rstar::RTree;
use spanwright_gis::{Feature, Layer};

use crate::wsn::site::Kind;
use crate::{Inputs, Project, Result};

/// Room for the rounding of a design that was written and read again, in metres.
const TOLERANCE_M: f64 = 0.05;

pub(super) struct Earlier {
    relays: RTree<[f64; 2]>,
    gateways: RTree<[f64; 2]>,
}

impl Earlier {
    pub(super) fn read(inputs: &Inputs, project: &Project, previous: Option<&[Layer]>) -> Result<Option<Self>> {
        let Some(nodes) = inputs.earlier_layer("nodes", project, previous)? else { return Ok(None) };
        let (role, chosen) = (nodes.column("role")?, nodes.find_column("chosen"));
        let places = |wanted: &dyn Fn(&Feature) -> bool| {
            let found = nodes.features.iter().filter(|node| wanted(node));
            RTree::bulk_load(found.filter_map(|node| Some(node.position()?.into())).collect())
        };
        let is_chosen = |node: &Feature| chosen.is_some_and(|column| node.values[column].flag() == Ok(Some(true)));
        Ok(Some(Self {
            relays: places(&|node| node.values[role] == "relay".into()),
            gateways: places(&|node| node.values[role] == "gateway".into() && is_chosen(node)),
        }))
    }

    fn of(&self, kind: Kind) -> &RTree<[f64; 2]> {
        if kind.is_gateway() { &self.gateways } else { &self.relays }
    }

    pub(super) fn places(&self, kind: Kind) -> impl Iterator<Item = Coord> {
        self.of(kind).iter().map(|&at| at.into())
    }

    pub(super) fn has(&self, kind: Kind, at: Coord) -> bool {
        self.of(kind).locate_within_distance(at.into(), TOLERANCE_M * TOLERANCE_M).next().is_some()
    }
}
