//! What would be built: a tree of routes and drops, and the plant on it.

mod earlier;
pub(super) mod plant;
mod tree;

pub(super) use earlier::{earlier_hub, earlier_ways};
use plant::Plant;
use spanwright_steiner::Link;
pub(super) use tree::{Feeds, Tree};

use super::model::Model;

pub(super) struct Network {
    pub(super) tree: Tree,
    /// Of a PON.
    pub(super) plant: Option<Plant>,
}

impl Network {
    /// The fibres in use along the link that feeds a node.
    pub(super) fn fibres(&self, link: &Link) -> u32 {
        self.plant.as_ref().map_or(link.demand, |plant| plant.contents[link.to as usize].fibres)
    }

    /// The tree's links along streets, without the drops.
    pub(super) fn trenches<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Link> {
        self.tree.links.iter().filter(|link| model.is_street(link.to))
    }

    pub(super) fn drop_metres(&self, model: &Model) -> f64 {
        self.tree.served(model).fold(0.0, |sum, (_, _, drop)| sum + model.way(drop.edge).length)
    }

    /// The customers whose light is too weak or whose fibre is too long, in rising order.
    pub(super) fn too_dim(&self, model: &Model) -> Vec<usize> {
        self.plant.as_ref().map(|plant| plant.too_dim(&model.settings.pon)).unwrap_or_default()
    }
}
