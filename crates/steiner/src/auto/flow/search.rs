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

use super::super::warm;
use super::anneal::Annealer;
use super::bound::{Relaxed, relax};
use super::branching::Branching;
use super::network::{Network, Rank, compare};
use super::reselect::reselect;
use super::round;
use super::skeleton::Skeleton;
use super::stages::{Stage, Stages};

/// A smaller gap counts as none.
const ROUNDING: f64 = 1e-9;

pub(super) fn solve(whole: Network, warm: Option<&Tree>, run: &Run) -> Option<Outcome> {
    let skeleton = Skeleton::new(whole);
    let network = Network::of(&skeleton.instance)?;
    let stages = &Stages::new(network, run.options.effort);
    let mut search = FlowSearch {
        whole,
        network,
        skeleton: &skeleton,
        run,
        best: None,
        bound: None,
        walker: None,
        stages,
        rounds: 0,
    };
    if let Some(earlier) = warm.filter(|_| run.options.inertia > 0.0) {
        search.mend(earlier)?;
    } else {
        let relaxed = search.start(warm);
        search.improve(&relaxed);
    }
    Some(Outcome { lower_bound: search.bound, ..search.best?.1.into() })
}

struct FlowSearch<'a> {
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
    stages: &'a Stages,
    /// Of annealing, so far.
    rounds: u64,
}

impl FlowSearch<'_> {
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
        self.offer_unchanged();
        let Stage { program, detours, .. } = self.stages.first;
        if let Some((_, tree)) = self.walker.as_ref().filter(|_| program > 0 && !self.is_proven()) {
            let (relaxed, run) = (Relaxed::new(self.network), self.run);
            let dual = relaxed.program(tree, run).solve(program / 3, &run.part(0.3));
            self.raise_bound(relaxed.with_detours(&dual, tree, detours / 2, &run.part(0.3)));
        }
        Some(())
    }

    /// Offers the warm start as it is, if it still does. Pruning only estimates reuse and overflow, so mending can lose.
    fn offer_unchanged(&mut self) {
        let (whole, earlier) = (self.whole, self.run.options.warm_start.as_deref().unwrap_or_default());
        let unchanged = warm::still_joined(whole.instance, &whole.instance.seed_tree(whole.root), earlier);
        if let Some(tree) = unchanged.filter(|tree| whole.rank(tree).0 == 0) {
            self.offer_feasible(tree);
        }
    }

    /// Offers the greedy trees, and gives the tree of the relaxation.
    fn start(&mut self, warm: Option<&Tree>) -> Tree {
        let (whole, network, run) = (self.whole, self.network, self.run);
        let is_fast = run.options.effort == Effort::Fast;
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
            (greedy, starts.par_iter().enumerate().map(descend).collect::<Vec<_>>())
        };
        let (relaxed, (greedy, trees)) =
            rayon::join(|| relax(network, self.stages.relaxation, &run.part(0.25)), from_greed);
        self.bound = relaxed.lower_bound;
        self.offer_feasible(greedy);
        if let Some(warm) = warm {
            self.offer_feasible(whole.make_feasible(warm));
        }
        let mut ranked: Vec<(Rank, Tree)> = trees.into_iter().map(|tree| (network.rank(&tree), tree)).collect();
        ranked.sort_by(|a, b| compare(a.0, b.0));
        for (_, tree) in ranked {
            self.offer(tree);
        }
        feed_roots(network.instance, &relaxed.tree)
    }

    fn raise_bound(&mut self, bound: f64) {
        self.bound = Some(self.bound.map_or(bound, |old| old.max(bound)));
    }

    /// The cost of the best tree, if that serves everyone.
    fn known_cost(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.0).filter(|rank| rank.0 == 0).map(|rank| rank.1)
    }

    fn is_within(&self, gap: f64) -> bool {
        self.known_cost().is_some_and(|cost| self.proves(cost, gap))
    }

    fn proves(&self, cost: f64, gap: f64) -> bool {
        self.bound >= Some(cost - gap * cost.abs())
    }

    fn is_proven(&self) -> bool {
        self.is_within(ROUNDING)
    }

    /// Descends from the relaxation's tree and anneals, beside the stronger bounds.
    fn improve(&mut self, start: &Tree) {
        let (network, run, &Stages { first, second, .. }) = (self.network, self.run, self.stages);
        let (lacking, cost) = network.rank(start);
        if first.detours == 0 || (lacking == 0 && self.proves(cost, ROUNDING)) {
            self.offer(self.descended(network, start, 0));
            self.anneal(Stages::fast_annealing(network), &mut None, run);
            return;
        }
        let (relaxed, mut program) = (Relaxed::new(network), None);
        let mut branching = Branching::new(network, first.detours);
        for (number, stage) in [first].into_iter().chain(second).enumerate() {
            let is_content = run.options.time_limit.is_none() && self.is_within(self.stages.close_enough);
            if number > 0 && (is_content || run.should_stop()) {
                break;
            }
            // Branching may soon end the search, so it should not wait.
            let (early, sweeps) =
                if branching.is_some() { (0, 0) } else { (stage.annealing * 2 / 3, stage.route_sweeps) };
            let (dual, ()) = rayon::join(
                || match stage.program {
                    0 => relaxed.ascend(start, &run.part(0.4)),
                    work => program.get_or_insert_with(|| relaxed.program(start, run)).solve(work, &run.part(0.4)),
                },
                || {
                    if number == 0 {
                        self.offer(self.descended(network, start, 0));
                    }
                    let spent = self.anneal_routes(sweeps, &run.part(0.3));
                    self.anneal(early.saturating_sub(spent), &mut None, &run.part(0.4));
                },
            );
            self.raise_bound(dual.bound);
            let Some((_, tree)) = self.walker.clone().filter(|_| !self.is_proven()) else { return };
            let (bound, ()) = rayon::join(
                || relaxed.with_detours(&dual, &tree, stage.detours, &run.part(0.3)),
                || self.anneal(stage.annealing - early, &mut branching, &run.part(0.5)),
            );
            self.raise_bound(bound);
        }
        if network.cycle_count() > 0 && run.options.time_limit.is_some() {
            self.anneal(u64::MAX, &mut branching, run);
        }
    }

    /// Gives the work done.
    fn anneal_routes(&mut self, sweeps: usize, run: &Run) -> u64 {
        let Some((_, tree)) = self.walker.as_ref().filter(|_| sweeps > 0) else { return 0 };
        let (mut annealer, mut budget) = (Annealer::new(self.network, tree), Budget::unlimited(run));
        annealer.anneal_routes(sweeps, &mut run.random(self.rounds * 64 + 62), &mut budget);
        self.offer(annealer.tree());
        budget.spent()
    }

    /// For about `allowed` steps, or until `run` ends.
    fn anneal(&mut self, mut allowed: u64, branching: &mut Option<Branching>, run: &Run) {
        let network = self.network;
        while allowed > 0 && !self.is_proven() && !run.should_stop() {
            let Some((rank, tree)) = &self.walker else { break };
            // While some do not fit, half the time is kept for serving the others cheaply.
            if rank.0 > 0 && self.run.time_left().is_some_and(|left| left < run.elapsed()) {
                break;
            }
            let (work, known) = (allowed.min(self.stages.round), self.known_cost());
            (allowed, self.rounds) = (allowed - work, self.rounds + 1);
            let (bound, annealed) = rayon::join(
                || Some(branching.as_mut()?.advance(known?, &mut Budget::new(run, work))),
                || round::anneal(network, tree, self.rounds, work, run),
            );
            if let Some(bound) = bound {
                self.raise_bound(bound);
            }
            self.offer(annealed);
            if let Some(tree) = branching.as_mut().and_then(Branching::new_suggestion) {
                let tree = self.descended(network, &self.spanning(tree), self.rounds);
                // Over capacity it ranks last, though what is left of it may be the best.
                self.offer(self.spanning(network.make_feasible(&tree)));
                self.offer(tree);
            }
            self.reselect(work / 2, run);
        }
    }

    fn reselect(&mut self, work: u64, run: &Run) {
        let is_choice = self.network.instance.has_prizes() && !self.is_proven();
        let Some((_, tree)) = self.walker.as_ref().filter(|walker| is_choice && walker.0.0 == 0) else { return };
        let mut random = run.random(self.rounds * 64 + 63);
        if let Some(tree) = reselect(self.network, tree, &mut random, &mut Budget::new(run, work)) {
            self.offer(tree);
        }
    }
}
