//! The search with flow: several starts, a descent from each, then rounds of annealing on the best.

use rayon::prelude::*;

use crate::budget::Budget;
use crate::control::Run;
use crate::flow::EdgeFlow;
use crate::methods::{Outcome, sph};
use crate::normalise::feed_roots;
use crate::options::Effort;
use crate::prune::prune;
use crate::tree::Tree;

use super::super::{warm, work_allowed};
use super::anneal::Annealer;
use super::bound::{Duals, relax};
use super::network::{Network, Rank, compare};
use super::round;
use super::skeleton::Skeleton;

pub(super) fn solve(whole: Network, warm: Option<&Tree>, run: &Run) -> Option<Outcome> {
    let skeleton = Skeleton::new(whole);
    let network = Network::of(&skeleton.instance)?;
    let mut search =
        Search { whole, network, skeleton: &skeleton, run, best: None, bound: None, duals: None, walker: None };
    if let Some(earlier) = warm.filter(|_| run.options.inertia > 0.0) {
        search.mend(earlier)?;
    } else {
        search.start(warm);
        search.anneal();
    }
    Some(Outcome { lower_bound: search.bound, ..search.best?.1.into() })
}

struct Search<'a> {
    whole: Network<'a>,
    /// The skeleton's network, on which the search runs.
    network: Network<'a>,
    skeleton: &'a Skeleton,
    run: &'a Run<'a>,
    /// The best tree of the whole network that keeps the capacities.
    best: Option<(Rank, Tree)>,
    /// The best tree of the skeleton that serves everyone, perhaps over capacity.
    walker: Option<(Rank, Tree)>,
    bound: Option<f64>,
    duals: Option<Duals>,
}

impl Search<'_> {
    /// A tree of the skeleton that holds all its required vertices, whatever the capacities.
    fn spanning(&self, tree: Tree) -> Tree {
        let instance = self.network.instance;
        if instance.admits(&tree) { tree } else { prune(instance, &sph::extend(instance, &instance.costs, tree)) }
    }

    fn offer_feasible(&mut self, tree: Tree) {
        let rank = self.whole.rank(&tree);
        if self.best.as_ref().is_none_or(|best| rank < best.0) {
            self.best = Some((rank, tree));
        }
    }

    /// Takes a spanning tree of the skeleton, and lets the capacities and prizes decide who stays.
    fn offer(&mut self, tree: Tree) {
        let rank = self.network.rank(&tree);
        if self.walker.as_ref().is_some_and(|walker| walker.0 <= rank) {
            return;
        }
        let feasible = self.whole.make_feasible(&self.skeleton.lift(&tree));
        self.walker = Some((rank, tree));
        self.offer_feasible(feasible);
        if let Some((best_rank, best)) = self.best.as_ref().filter(|best| best.0.0 == 0) {
            if *best_rank < rank {
                self.walker = Some((*best_rank, self.skeleton.project(best)));
            }
            self.run.report(best_rank.1, self.bound);
            self.run.show(self.whole.instance, best_rank.1, || Some(best.clone()));
        }
    }

    fn descended(&self, network: Network, tree: &Tree, stream: u64) -> Tree {
        let passes = if self.run.options.effort == Effort::Fast { 2 } else { 8 };
        let mut annealer = Annealer::new(network, tree);
        annealer.descend(passes, &mut self.run.random(stream), &mut Budget::unlimited(self.run));
        annealer.tree()
    }

    /// Repairs an earlier tree, and changes only what pays in spite of the inertia.
    fn mend(&mut self, earlier: &Tree) -> Option<()> {
        let start = self.spanning(self.skeleton.project(earlier));
        let reluctant = warm::discounted(self.network.instance, &start.edges, self.run.options.inertia);
        let reluctant = Network::of(&reluctant)?;
        let (relaxed, mended) =
            rayon::join(|| relax(self.network, 0, &self.run.part(0.5)), || self.descended(reluctant, &start, 0));
        self.bound = relaxed.lower_bound;
        self.offer(mended);
        let work = work_allowed(self.network.instance, self.run.options.effort);
        self.duals =
            (work > 0 && !self.is_proven()).then(|| Duals::new(self.network, &start, work / 3, &self.run.part(0.3)));
        self.bound = self.stronger_bound(work / 3).or(self.bound);
        Some(())
    }

    fn start(&mut self, warm: Option<&Tree>) {
        let (whole, network, run) = (self.whole, self.network, self.run);
        let is_fast = run.options.effort == Effort::Fast;
        let work = work_allowed(network.instance, run.options.effort);
        let from_relaxation = || {
            let relaxed = relax(network, work / 16, &run.part(0.25));
            (relaxed.lower_bound, self.descended(network, &feed_roots(network.instance, &relaxed.tree), 0))
        };
        let from_greed = || {
            // The named method's own tree is one of the starts, so the result is never worse than that.
            let greedy = whole.complete(1.0, &whole.instance.seed_tree(whole.root));
            let spanning = self.spanning(self.skeleton.project(&greedy));
            // Greed gives leaves their longest edges, and among them wins only where it keeps within capacities.
            let may_win = !network.instance.leaf.contains(&true) || network.flow.edges.iter().any(EdgeFlow::is_limited);
            let mut starts: Vec<Tree> = may_win.then(|| spanning.clone()).into_iter().collect();
            starts.extend(warm.map(|tree| self.spanning(self.skeleton.project(tree))));
            if may_win && !is_fast && !run.should_stop() {
                // A trench laid now will carry many more than the customer that it is laid for.
                let seed = network.instance.seed_tree(network.root);
                starts.push(self.spanning(network.complete(8.0, &seed)));
            }
            let descend = |(index, start): (usize, &Tree)| self.descended(network, start, 1 + index as u64);
            let (trees, duals) = rayon::join(
                || starts.par_iter().enumerate().map(descend).collect::<Vec<_>>(),
                || (work > 0).then(|| Duals::new(network, &spanning, 2 * work, &run.part(0.3))),
            );
            (greedy, trees, duals)
        };
        let ((bound, relaxed), (greedy, mut trees, duals)) = rayon::join(from_relaxation, from_greed);
        self.duals = duals;
        self.bound = bound;
        trees.push(relaxed);
        self.offer_feasible(greedy);
        if let Some(warm) = warm {
            self.offer_feasible(whole.make_feasible(warm));
        }
        let mut ranked: Vec<(Rank, Tree)> = trees.into_iter().map(|tree| (network.rank(&tree), tree)).collect();
        ranked.sort_by(|a, b| compare(a.0, b.0));
        for (_, tree) in ranked {
            self.offer(tree);
        }
    }

    /// The bound with detours, unless there is no work to spend on it or no need.
    fn stronger_bound(&self, work: u64) -> Option<f64> {
        let (_, tree) = self.walker.as_ref().filter(|_| work > 0 && !self.is_proven())?;
        Some(self.duals.as_ref()?.with_detours(self.network, tree, work, &self.run.part(0.3)).max(self.bound?))
    }

    fn is_proven(&self) -> bool {
        let best = self.best.as_ref().map(|best| best.0).zip(self.bound);
        best.is_some_and(|((lacking, cost), bound)| lacking == 0 && bound >= cost - 1e-9 * cost.abs())
    }

    fn anneal(&mut self) {
        let (network, run) = (self.network, self.run);
        let cycles = network.cycle_count();
        // A handful of cycles has few trees, and needs less than its effort level allows.
        let enough = cycles.saturating_pow(3).saturating_mul(2000).saturating_add(30_000 * cycles);
        let mut allowed = work_allowed(network.instance, run.options.effort).min(enough);
        if allowed > 0 && run.options.time_limit.is_some() {
            allowed = u64::MAX;
        }
        let work = (600 * network.instance.graph.edge_count() as u64).max(1 << 22).min(allowed);
        let mut bound_work = work_allowed(network.instance, run.options.effort);
        for number in 1..=allowed.div_ceil(work.max(1)) {
            let Some((rank, tree)) = self.walker.as_ref().filter(|_| !self.is_proven() && !run.should_stop()) else {
                break;
            };
            // While some do not fit, half the time is kept for serving the others cheaply.
            if rank.0 > 0 && run.time_left().is_some_and(|left| left < run.elapsed()) {
                break;
            }
            let bound_work = std::mem::take(&mut bound_work);
            let (bound, annealed) =
                rayon::join(|| self.stronger_bound(bound_work), || round::anneal(network, tree, number, work, run));
            self.bound = bound.or(self.bound);
            self.offer(annealed);
        }
    }
}
