//! A network with its bill, and the moves that bring it within the rules that the solver does not know.

use super::{forced, reach};
use crate::Result;
use crate::design::Bill;
use crate::ftth::bill::bill;
use crate::ftth::model::Model;
use crate::ftth::network::{Feeds, Network, Tree};

pub(in crate::ftth) struct Plan {
    pub(in crate::ftth) network: Network,
    pub(in crate::ftth) bill: Bill,
    /// The customers that no route was found to light, each with its route's length.
    pub(in crate::ftth) too_dim: Vec<(usize, f64)>,
}

impl Plan {
    /// The best plan that the moves lead to from a tree.
    pub(super) fn new(model: &Model, tree: Tree) -> Result<Self> {
        let mut plan = Self::priced(model, tree);
        for stretch in model.forced_stretches().values() {
            plan = plan.or_better(model, |plan| forced::lead_through(model, &plan.network.tree, stretch));
        }
        for thrift in reach::thrifts(model) {
            plan = plan.or_better(model, |plan| reach::shorten(model, &plan.network, thrift).into_iter().collect());
        }
        plan.without_the_dim(model)
    }

    fn priced(model: &Model, tree: Tree) -> Self {
        let network = Network::new(model, tree);
        Self { bill: bill(model, &network), network, too_dim: Vec::new() }
    }

    /// Less is better: first the rules that it breaks, then its bill.
    fn merit(&self, model: &Model) -> (usize, usize, f64) {
        (self.network.too_dim(model).len(), forced::unused(model, &self.network.tree).len(), self.bill.total())
    }

    /// A move is kept only if it improves the merit.
    fn or_better(self, model: &Model, moves: impl FnOnce(&Self) -> Vec<Tree>) -> Self {
        let rivals = moves(&self).into_iter().map(|tree| Self::priced(model, tree));
        rivals.fold(self, |kept, rival| if rival.merit(model) < kept.merit(model) { rival } else { kept })
    }

    fn without_the_dim(mut self, model: &Model) -> Result<Self> {
        while let (dim @ [_, ..], Some(layout)) = (&self.network.too_dim(model)[..], &self.network.pon) {
            let mut too_dim = self.too_dim;
            too_dim.extend(dim.iter().map(|&index| (index, layout.signals[index].map_or(0.0, |signal| signal.metres))));
            let lit =
                Feeds::new(model, &self.network.tree.links).tree(model, |index| dim.binary_search(&index).is_err())?;
            self = Self { too_dim, ..Self::priced(model, lit) };
        }
        Ok(self)
    }
}
