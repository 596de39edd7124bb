//! The slow, strong bounds, which take over where dual ascent has stalled.

use crate::budget::Budget;
use crate::control::Run;
use crate::instance::Instance;
use crate::options::{Effort, Focus};
use crate::tree::Tree;

use super::cut_lp::{CutLp, SEARCHING};
use super::relay::{self, Potentials};
use super::scale::{is_sparse_but_for_leaves, work_allowed};

pub(super) enum Relaxation<'a> {
    Cuts(Box<CutLp<'a>>),
    Potentials(Box<Potentials<'a>>),
}

impl<'a> Relaxation<'a> {
    /// The one that suits the instance, if any does. It is the stronger, the better the tree.
    pub(super) fn new(instance: &'a Instance, tree: &Tree, run: &Run, budget: &mut Budget) -> Option<Self> {
        let root = instance.required_root()?;
        if relay::suits(instance) {
            if run.options.focus == Focus::Tree {
                return None;
            }
            let effort = if run.options.effort == Effort::Best { Effort::Best } else { Effort::Normal };
            let potentials = Potentials::new(instance, root, tree, work_allowed(instance, effort) * 2 / 5)?;
            return Some(Self::Potentials(Box::new(potentials)));
        }
        is_sparse_but_for_leaves(instance).then(|| Self::Cuts(Box::new(CutLp::new(instance, root, tree, budget))))
    }

    /// Gives the bound so far, and whether more is to be had. `progress` is the share of the search that is over.
    pub(super) fn advance(&mut self, progress: f64, budget: &mut Budget) -> (f64, bool) {
        match self {
            Self::Cuts(lp) => {
                if progress >= SEARCHING {
                    lp.settle();
                }
                lp.improve(budget);
                (lp.bound, !lp.is_done())
            }
            Self::Potentials(potentials) => {
                potentials.advance(budget);
                (potentials.bound, !potentials.is_done())
            }
        }
    }
}
