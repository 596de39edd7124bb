//! The best tree so far, and what it takes to beat it.

use crate::instance::{Instance, REQUIRED};
use crate::solve::TOLERANCE;
use crate::tree::Tree;

#[derive(Clone, Debug)]
pub(super) struct Incumbent {
    pub(super) cost: f64,
    /// None while the cost is that of a tree known only to the caller.
    pub(super) tree: Option<Tree>,
    pub(super) grain: Grain,
}

/// How finely two trees' costs can differ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grain {
    /// Whether all objectives are whole numbers.
    whole: bool,
    /// The size of the sums in which rounding occurs, besides the cost itself.
    scale: f64,
}

impl Grain {
    pub(super) fn of(instance: &Instance) -> Self {
        let worths = || instance.worth.iter().copied().filter(|&worth| worth != REQUIRED);
        let whole = instance.costs.iter().copied().chain(worths()).chain([instance.offset]).all(|x| x.fract() == 0.0);
        Self { whole, scale: 1e-3 * worths().map(|worth| worth.max(0.0)).sum::<f64>() + instance.offset.abs() }
    }

    /// The most that a tree can cost if it is cheaper than `cost`.
    pub(super) fn below(self, cost: f64) -> f64 {
        if cost.is_infinite() {
            return f64::MAX;
        }
        let rounding = TOLERANCE * (cost.abs() + self.scale) + f64::MIN_POSITIVE;
        cost - if self.whole { rounding.max(1.0 - rounding) } else { rounding }
    }
}

impl Incumbent {
    pub(super) fn to_beat(cost: f64, grain: Grain) -> Self {
        Self { cost, tree: None, grain }
    }

    pub(super) fn cutoff(&self) -> f64 {
        self.grain.below(self.cost)
    }

    /// Takes the tree if it is cheaper, and says so.
    pub(super) fn offer(&mut self, cost: f64, tree: impl FnOnce() -> Tree) -> bool {
        let is_cheaper = cost <= self.cutoff();
        if is_cheaper {
            (self.cost, self.tree) = (cost, Some(tree()));
        }
        is_cheaper
    }
}
