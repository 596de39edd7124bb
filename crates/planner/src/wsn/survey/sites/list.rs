//! The sites of a job, and their numbers.

use std::borrow::Cow;

use spanwright_gis::{Layer, Shape};

use super::index::SiteIndex;
use super::read::{self, ROLES};
use crate::design::Issues;
use crate::wsn::radio::Budget;
use crate::wsn::site::{Kind, Site};
use crate::{Error, Inputs, Project, Result};

/// A sensor and a gateway further apart than this are taken for a slip, such as a position of 0,0.
const FARTHEST_M: f64 = 100_000.0;

pub(in crate::wsn) struct Sites<'a> {
    /// Those that have a position, in the order of [`Kind`].
    pub(in crate::wsn) list: Vec<Site>,
    /// The user's layers, in the same order.
    pub(in crate::wsn) layers: [Cow<'a, Layer>; 4],
    /// How many numbers each kind takes up.
    pub(super) counts: [usize; 4],
    /// The numbers of a stored design's nodes, which they keep.
    stored_ids: Vec<u32>,
    /// The sites that are left out since their nodes were deleted by hand.
    pub(in crate::wsn) deleted: Vec<Site>,
    pub(in crate::wsn) notes: Vec<String>,
}

impl<'a> Sites<'a> {
    /// The sites of the layers and of the edits that place or move one.
    pub(in crate::wsn) fn given(
        inputs: &'a Inputs,
        project: &Project,
        budget: &Budget,
        issues: &mut Issues,
    ) -> Result<Self> {
        let [sensors, gateways, gateway_sites, candidates] = ROLES.map(|role| inputs.sites(role, &project.edits));
        let layers = [sensors?, gateways?, gateway_sites?, candidates?];
        let counts = layers.each_ref().map(|layer| layer.features.len());
        let mut sites =
            Self { list: Vec::new(), layers, counts, stored_ids: Vec::new(), deleted: Vec::new(), notes: Vec::new() };
        for (kind, layer) in Kind::ALL.into_iter().zip(&sites.layers) {
            let reader = read::Reader::new(kind, &project.settings, budget);
            sites.list.extend(reader.read(layer, inputs.frame().crs().is_local(), issues, &mut sites.notes)?);
        }
        Ok(sites)
    }

    /// The nodes of a stored design with their ids. They have no inputs, and may come in any order.
    pub(in crate::wsn::survey) fn stored(list: Vec<Site>, stored_ids: Vec<u32>) -> Self {
        let layers = Kind::ALL.map(|kind| Cow::Owned(Layer::new(kind.name(), Shape::Point, None, &[])));
        let counts = Kind::ALL.map(|kind| list.iter().filter(|site| site.kind == kind).count());
        Self { list, layers, counts, stored_ids, deleted: Vec::new(), notes: Vec::new() }
    }

    /// A number for a site that no layer has.
    pub(super) fn next_feature(&mut self, kind: Kind) -> usize {
        self.counts[kind as usize] += 1;
        self.counts[kind as usize] - 1
    }

    /// Adds a site after the others of its kind.
    pub(super) fn add(&mut self, site: Site) {
        let place = self.list.partition_point(|other| other.kind as usize <= site.kind as usize);
        self.list.insert(place, site);
    }

    /// With those that have no position, but not those that were deleted.
    pub(in crate::wsn) fn sensor_count(&self) -> usize {
        self.counts[Kind::Sensor as usize] - self.deleted.iter().filter(|site| site.kind == Kind::Sensor).count()
    }

    /// Refuses a job without sensors, and one whose gateways are missing by a slip.
    pub(in crate::wsn::survey) fn check(&self, inputs: &Inputs) -> Result<()> {
        let has_gateway = self.list.iter().any(|site| site.kind.is_gateway());
        for kind in [Kind::Sensor, Kind::Gateway, Kind::GatewaySite] {
            let is_needed = kind == Kind::Sensor || (!has_gateway && inputs.layer(ROLES[kind as usize]).is_some());
            if is_needed && self.of(kind).next().is_none() {
                return Err(self.none_of(kind));
            }
        }
        if has_gateway && self.ends().is_empty() {
            return Err(Error::project(format!(
                "no gateway is within {} km of a sensor. Check its position (longitude first) and the coordinate system.",
                FARTHEST_M / 1000.0
            )));
        }
        Ok(())
    }

    /// The sensors and gateways that are near enough to each other to belong to the same job. Without gateways, the
    /// sensors that are near the middle one.
    pub(super) fn ends(&self) -> Vec<Site> {
        let mut sensors: Vec<&Site> = self.of(Kind::Sensor).map(|(_, site)| site).collect();
        sensors.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
        let mut gateways: Vec<Site> = self.list.iter().filter(|site| site.kind.is_gateway()).cloned().collect();
        if gateways.is_empty() {
            gateways.extend(sensors.get(sensors.len() / 2).map(|&middle| middle.clone()));
        }
        let indexes =
            [SiteIndex::new(&gateways, |_, _| true), SiteIndex::new(&self.list, |_, site| site.kind == Kind::Sensor)];
        let is_near =
            |site: &&Site| indexes[usize::from(site.kind.is_gateway())].within(site, FARTHEST_M).next().is_some();
        self.list.iter().filter(|site| site.kind != Kind::Relay).filter(is_near).cloned().collect()
    }

    fn none_of(&self, kind: Kind) -> Error {
        let (path, name) = (&self.layers[kind as usize].path, kind.name());
        if path.as_os_str().is_empty() {
            return Error::project("there is no sensor. Give a file of sensors, or place one on the map.");
        }
        spanwright_gis::Error::input(
            path,
            format!("it has no {name} with a position"),
            "Check that it is the right layer",
        )
        .into()
    }

    pub(in crate::wsn) fn of(&self, kind: Kind) -> impl Iterator<Item = (u32, &Site)> {
        (0..).zip(&self.list).filter(move |(_, site)| site.kind == kind)
    }

    /// The number that users see: sensors count from 1 as in their layer, and gateways and relays follow.
    pub(in crate::wsn) fn label(&self, kind: Kind, feature: usize) -> usize {
        1 + feature + self.counts[..kind as usize].iter().sum::<usize>()
    }

    /// Its row in its file, from 1.
    pub(in crate::wsn) fn row(&self, site: &Site) -> u32 {
        self.layers[site.kind as usize].row(site.feature)
    }

    pub(in crate::wsn) fn label_of(&self, site: u32) -> usize {
        let Site { kind, feature, .. } = self.list[site as usize];
        self.stored_ids.get(site as usize).map_or_else(|| self.label(kind, feature), |&id| id as usize)
    }
}
