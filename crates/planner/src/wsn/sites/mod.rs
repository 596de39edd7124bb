//! Where the sensors and gateways stand, and where relays may.

mod candidates;
mod generate;
mod ground;
mod index;
mod lifelines;
mod read;
mod thinning;

use std::borrow::Cow;

use geo::Coord;
pub(super) use index::SiteIndex;
use spanwright_gis::{Layer, Terrain};
pub(super) use thinning::thin;

use super::earlier::Earlier;
use super::radio::Budget;
use crate::design::Issues;
use crate::{Error, Inputs, Project, Result, Role};

/// A sensor and a gateway further apart than this are taken for a slip, such as a position of 0,0.
const FARTHEST_M: f64 = 100_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Sensor,
    Gateway,
    Relay,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Sensor, Self::Gateway, Self::Relay];

    pub(super) fn name(self) -> &'static str {
        ["sensor", "gateway", "relay"][self as usize]
    }

    fn role(self) -> Role {
        [Role::Sensors, Role::Gateways, Role::Candidates][self as usize]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) kind: Kind,
    /// Its place among those of its kind. Generated and pinned sites follow the layer's features.
    pub(super) feature: usize,
    pub(super) at: Coord,
    /// The elevation of the ground, and the antenna's height above it.
    pub(super) ground: f64,
    pub(super) height: f64,
    /// Its place in the terrain's list.
    pub(super) on_terrain: usize,
    pub(super) power_dbm: f64,
    pub(super) price: f64,
    pub(super) pinned: bool,
}

impl Site {
    pub(super) fn top(&self) -> f64 {
        self.ground + self.height
    }
}

pub(super) struct Sites<'a> {
    /// Those that have a position: sensors, then gateways, then relays.
    pub(super) list: Vec<Site>,
    /// The user's layers, in the order of [`Kind`].
    pub(super) layers: [Cow<'a, Layer>; 3],
    pub(super) notes: Vec<String>,
}

impl<'a> Sites<'a> {
    /// The sites of the layers and of the edits that place or move one.
    pub(super) fn given(inputs: &'a Inputs, project: &Project, budget: &Budget, issues: &mut Issues) -> Result<Self> {
        let [sensors, gateways, candidates] = Kind::ALL.map(|kind| inputs.sites(kind.role(), &project.edits));
        let mut sites = Self { list: Vec::new(), layers: [sensors?, gateways?, candidates?], notes: Vec::new() };
        for (kind, layer) in Kind::ALL.into_iter().zip(&sites.layers) {
            let reader = read::Reader::new(kind, &project.settings, budget);
            sites.list.extend(reader.read(layer, inputs.frame().crs().is_local(), issues, &mut sites.notes)?);
        }
        Ok(sites)
    }

    /// Settles where relays may stand, and puts all sites on the terrain if there is one.
    pub(super) fn complete(
        &mut self,
        inputs: &Inputs,
        project: &Project,
        budget: &Budget,
        earlier: Option<&Earlier>,
        issues: &mut Issues,
    ) -> Result<Option<Terrain>> {
        for (kind, option) in
            [(Kind::Sensor, "--sensors FILE"), (Kind::Gateway, "--gateways FILE or --gateway LON,LAT")]
        {
            if self.of(kind).next().is_none() {
                return Err(self.none_of(kind, option));
            }
        }
        if self.near(Kind::Gateway, Kind::Sensor).next().is_none() {
            return Err(Error::project(format!(
                "no gateway is within {} km of a sensor. Check its position (longitude first) and the coordinate system.",
                FARTHEST_M / 1000.0
            )));
        }
        candidates::settle(self, inputs, project, budget, earlier, issues)?;
        ground::put_on_terrain(self, inputs, project, issues)
    }

    /// The sites of one kind that are near enough to one of the other kind to belong to the same job.
    fn near(&self, kind: Kind, other: Kind) -> impl Iterator<Item = &Site> {
        let others = SiteIndex::new(&self.list, |_, site| site.kind == other);
        self.of(kind).map(|(_, site)| site).filter(move |site| others.within(site, FARTHEST_M).next().is_some())
    }

    fn none_of(&self, kind: Kind, option: &str) -> Error {
        let (path, name) = (&self.layers[kind as usize].path, kind.name());
        if path.as_os_str().is_empty() {
            return Error::project(format!("there is no {name}. Give one ({option}), or place one on the map."));
        }
        spanwright_gis::Error::input(
            path,
            format!("it has no {name} with a position"),
            "Check that it is the right layer",
        )
        .into()
    }

    pub(super) fn of(&self, kind: Kind) -> impl Iterator<Item = (u32, &Site)> {
        (0..).zip(&self.list).filter(move |(_, site)| site.kind == kind)
    }

    /// The number that users see: sensors count from 1 as in their layer, and gateways and relays follow.
    pub(super) fn label(&self, kind: Kind, feature: usize) -> usize {
        1 + feature + self.layers[..kind as usize].iter().map(|layer| layer.features.len()).sum::<usize>()
    }

    pub(super) fn label_of(&self, site: u32) -> usize {
        self.label(self.list[site as usize].kind, self.list[site as usize].feature)
    }
}
