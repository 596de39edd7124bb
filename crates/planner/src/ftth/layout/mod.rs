//! The search's view of new work: a tree of the model's ways, and the plant on it as counts. A finished one is
//! assembled into a network.

mod assemble;
mod estimate;
mod light;
mod plant;
mod tree;
mod wiring;

pub(super) use assemble::{assemble, complete};
pub(super) use estimate::{Shares, estimate};
pub(super) use light::Light;
pub(super) use plant::{Cabinet, Cable, Chamber, Contents, LEEWAY_M, Plant, Source, Spare, Tap, Terminal};
use spanwright_steiner::Link;
pub(super) use tree::{Feeds, Tree};

use super::model::Model;

pub(super) struct Layout {
    pub(super) tree: Tree,
    /// Of a PON.
    pub(super) plant: Option<Plant>,
}

impl Layout {
    /// The tree's links along streets that are not held.
    pub(super) fn trenches<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Link> {
        self.tree.links.iter().filter(|link| model.is_street(link.to) && !model.way(link.edge).is_held)
    }

    /// The customers whose light is too weak or whose fibre is too long, in rising order.
    pub(super) fn too_dim(&self, model: &Model) -> Vec<usize> {
        self.plant.as_ref().map(|plant| plant.too_dim(&model.settings.pon)).unwrap_or_default()
    }
}
