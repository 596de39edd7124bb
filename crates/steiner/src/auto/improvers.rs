//! The ways to a cheaper tree.

use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::local_search::{improve, improve_for};
use crate::tree::Tree;

use super::anneal::anneal;
use super::incumbent::Grain;
use super::restart::fresh_tree;
use super::sweep::Sweeper;

/// How many trees a round makes at once. It is fixed, so that the number of threads changes nothing.
const TREES_PER_ROUND: u64 = 4;
const POOL: usize = 8;
/// The first annealing runs take this many steps for each edge, and later ones longer, up to a most.
const ANNEALING_PER_EDGE: f64 = 100.0;
const LONGEST_ANNEALING: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Improver {
    Regions,
    Recombination,
    Annealing,
    Relays,
}

pub(super) struct Improvers<'a> {
    instance: &'a Instance,
    grain: Grain,
    regions: Sweeper,
    unions: Sweeper,
    relays: Option<Sweeper>,
    /// Good trees, the newest first.
    pool: Vec<Tree>,
    annealing_work: f64,
    random: Random,
}

impl<'a> Improvers<'a> {
    pub(super) fn new(instance: &'a Instance, grain: Grain, run: &Run) -> Self {
        let (regions, unions) = (Sweeper::new(600.0), Sweeper::new(1500.0));
        let annealing_work = ANNEALING_PER_EDGE * instance.graph.edge_count() as f64;
        Self { instance, grain, regions, unions, relays: None, pool: Vec::new(), annealing_work, random: run.random(2) }
    }

    /// Gives a tree that is no worse, and the work done.
    pub(super) fn step(&mut self, improver: Improver, tree: &Tree, run: &Run) -> (Tree, u64) {
        let instance = self.instance;
        let (tree, work, passes) = match improver {
            Improver::Regions => {
                let (tree, work) = self.regions.advance(instance, tree, None, self.grain, &mut self.random, run);
                (tree, work, self.regions.is_through().then_some(usize::MAX))
            }
            Improver::Relays => {
                let relays = self.relays.get_or_insert_with(|| Sweeper::of_relays(instance, tree));
                let (tree, work) = relays.advance(instance, tree, None, self.grain, &mut self.random, run);
                (tree, work, relays.is_through().then_some(1))
            }
            Improver::Recombination => {
                let work = self.fill_pool(run, |random, budget| fresh_tree(instance, random, budget));
                let (tree, work) = self.recombine(tree, work, run);
                (tree, work, Some(usize::MAX))
            }
            Improver::Annealing => {
                let length = self.annealing_work.min(LONGEST_ANNEALING) as u64;
                self.annealing_work = 1.5 * length as f64;
                let work = self.fill_pool(run, |random, budget| {
                    let heat = 0.2 * 0.5f64.powf(random.random_range(0.0..2.0));
                    let cooled = anneal(instance, tree, heat, length, random, budget);
                    Some(improve(instance, &instance.costs, cooled, budget))
                });
                let (tree, work) = self.recombine(tree, work, run);
                (tree, work, Some(usize::MAX))
            }
        };
        // Regions cannot see a cycle that closes far outside them, so local search follows each whole sweep.
        let Some(passes) = passes else { return (tree, work) };
        let mut budget = Budget::unlimited(run);
        (improve_for(instance, &instance.costs, tree, passes, &mut budget), work + budget.spent())
    }

    pub(super) fn remember(&mut self, tree: Tree) {
        self.pool.insert(0, tree);
        self.pool.truncate(POOL);
    }

    fn fill_pool(&mut self, run: &Run, make: impl Fn(&mut Random, &mut Budget) -> Option<Tree> + Sync) -> u64 {
        let seed: u64 = self.random.random();
        let task = |index: u64| {
            let mut budget = Budget::unlimited(run);
            let tree =
                if budget.is_spent() { None } else { make(&mut Random::seed_from_u64(seed ^ index), &mut budget) };
            (tree, budget.spent())
        };
        let trees: Vec<_> = (0..TREES_PER_ROUND).into_par_iter().map(task).collect();
        let work = trees.iter().map(|tree| tree.1).sum();
        trees.into_iter().filter_map(|tree| tree.0).for_each(|tree| self.remember(tree));
        work
    }

    /// Sweeps the best tree with regions that may use only its edges and the pool's. Those can be far larger.
    fn recombine(&mut self, tree: &Tree, mut work: u64, run: &Run) -> (Tree, u64) {
        let instance = self.instance;
        let mut allowed = vec![false; instance.graph.edge_count()];
        let trees = || self.pool.iter().chain([tree]);
        trees().flat_map(|tree| &tree.edges).for_each(|&edge| allowed[edge as usize] = true);
        let cheapest = trees().min_by(|a, b| instance.objective(a).total_cmp(&instance.objective(b)));
        let mut tree = cheapest.unwrap_or(tree).clone();
        while !run.should_stop() {
            let (swept, sweep_work) =
                self.unions.advance(instance, &tree, Some(&allowed), self.grain, &mut self.random, run);
            (tree, work) = (swept, work + sweep_work);
            if self.unions.is_through() {
                break;
            }
        }
        (tree, work)
    }
}
