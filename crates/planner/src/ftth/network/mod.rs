//! What would be built: a tree of routes and drops, and the plant on it.

mod earlier;
mod pon;
mod tree;

pub(super) use earlier::earlier_ways;
pub(super) use pon::{Cabinet, Layout};
use spanwright_steiner::Link;
pub(super) use tree::{Feeds, Tree};

use super::model::Model;

pub(super) struct Network {
    pub(super) tree: Tree,
    pub(super) pon: Option<Layout>,
}

impl Network {
    pub(super) fn new(model: &Model, tree: Tree) -> Self {
        Self { pon: model.settings.is_pon().then(|| Layout::new(model, &tree)), tree }
    }

    /// The fibres in use along the link that feeds a node.
    pub(super) fn fibres(&self, link: &Link) -> u32 {
        self.pon.as_ref().map_or(link.demand, |layout| layout.fibres[link.to as usize])
    }

    /// The tree's links along streets, without the drops.
    pub(super) fn trenches<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Link> {
        self.tree.links.iter().filter(|link| model.is_street(link.to))
    }

    pub(super) fn drop_metres(&self, model: &Model) -> f64 {
        self.tree.served(model).fold(0.0, |sum, (_, _, drop)| sum + model.way(drop.edge).length)
    }

    /// The customers whose light is too weak or whose route is too long, in rising order.
    pub(super) fn too_dim(&self, model: &Model) -> Vec<usize> {
        self.pon.as_ref().map(|layout| layout.too_dim(&model.settings.pon)).unwrap_or_default()
    }
}
