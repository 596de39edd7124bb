//! The layers, tables and figures that are drawn from a network.

pub(super) mod calibration;
pub(super) mod coverage;
mod figures;
pub(super) mod issues;
pub(super) mod links;
pub(super) mod nodes;
pub(super) mod profiles;
pub(super) mod tradeoff;

pub use figures::WsnFigures;
use spanwright_gis::{ColumnKind, Layer, Shape, Value};

use super::model::Model;
use super::network::{Guards, Network, Service, Shortfall, services};
use super::survey::{Noise, Survey};
use crate::Settings;

/// What became of the sites.
pub(super) struct Findings<'a> {
    survey: &'a Survey<'a>,
    model: &'a Model<'a>,
    noise: &'a Noise<'a>,
    settings: &'a Settings,
    pub(super) network: &'a Network<'a>,
    pub(super) shortfalls: &'a [Shortfall],
    services: Vec<Service>,
    guards: Guards,
}

impl<'a> Findings<'a> {
    pub(super) fn new(
        survey: &'a Survey,
        model: &'a Model,
        noise: &'a Noise,
        settings: &'a Settings,
        network: &'a Network,
    ) -> Self {
        let (services, guards) = (services(network, &survey.channel, noise, settings), Guards::of(&network.graph));
        Self { survey, model, noise, settings, network, shortfalls: &[], services, guards }
    }

    /// The routes that a connected sensor has, up to the number asked for.
    fn routes(&self, sensor: u32) -> u32 {
        self.guards.routes_in(&self.network.graph, sensor).min(self.settings.relays.routes)
    }

    fn is_over_hop_limit(&self, sensor: u32) -> bool {
        self.model.max_hops.is_some_and(|most| self.services[sensor as usize].hops > most)
    }

    fn is_overloaded(&self, site: u32) -> bool {
        self.services[site as usize].sent < 1.0
    }
}

fn table(name: &str, columns: &[(&str, ColumnKind)], rows: impl Iterator<Item = Vec<Value>>) -> Layer {
    let mut layer = Layer::new(name, Shape::Table, None, columns);
    rows.for_each(|values| layer.push(None, values));
    layer
}
