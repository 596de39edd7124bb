//! Local optimisation (section 3.4): perturbed starts, local search and recombination with an elite pool.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::local_search::{improve, improve_for};
use crate::methods::pm::pool::{Pool, Priced};
use crate::methods::sph;
use crate::tree::Tree;

const LARGEST_POOL: usize = 100;
const NOISY_ROUNDS: usize = 4;
const FAILURES_ALLOWED: u32 = 3;

pub(super) struct Optimiser<'a> {
    pub(super) instance: &'a Instance,
    /// Where trees may start.
    pub(super) terminals: Vec<VertexId>,
    pub(super) budget: Budget<'a>,
    pub(super) random: Random,
}

impl Optimiser<'_> {
    /// Builds on the `stored` costs, which favour earlier solutions, and searches on the true ones.
    pub(super) fn run(mut self, stored: &[f64], iterations: u32, report: impl Fn(&Tree)) -> Tree {
        // Time may allow only one tree, so the first follows the stored costs without noise.
        let first = self.build(stored);
        let mut pool = Pool::new(self.descend(first));
        for iteration in 1..iterations {
            report(&pool.best().tree);
            if self.budget.is_spent() {
                break;
            }
            let room = (iteration.isqrt() as usize + 1).min(LARGEST_POOL);
            let newcomer = self.perturbed_start(stored);
            let offspring = self.recombine(newcomer.clone(), &pool);
            pool.offer(newcomer, room);
            pool.offer(offspring, room);
        }
        pool.best().tree.clone()
    }

    fn build(&mut self, costs: &[f64]) -> Tree {
        self.budget.spend(8 * costs.len());
        let start = self.terminals.choose(&mut self.random).map_or_else(Tree::default, |&start| Tree::single(start));
        sph::extend(self.instance, costs, start)
    }

    fn descend(&mut self, tree: Tree) -> Priced {
        let tree = improve(self.instance, &self.instance.costs, tree, &mut self.budget);
        Priced { cost: self.instance.fixed_cost(&self.instance.costs, &tree), tree }
    }

    fn perturbed_start(&mut self, stored: &[f64]) -> Priced {
        let range = self.random.random_range(0.75..1.5);
        let mut costs: Vec<f64> =
            stored.iter().map(|cost| cost * (1.0 + range * self.random.random::<f64>())).collect();
        let mut tree = self.build(&costs);
        for _ in 0..NOISY_ROUNDS {
            if self.budget.is_spent() {
                break;
            }
            tree = improve_for(self.instance, &costs, tree, 1, &mut self.budget);
            for (noisy, cost) in costs.iter_mut().zip(&self.instance.costs) {
                *noisy = noisy.midpoint(*cost);
            }
        }
        self.descend(tree)
    }

    fn recombine(&mut self, mut current: Priced, pool: &Pool) -> Priced {
        let mut failures = 0;
        while failures < FAILURES_ALLOWED && !self.budget.is_spent() {
            let mut trees_with = vec![0u8; self.instance.costs.len()];
            for &edge in current.tree.edges.iter().chain(&pool.any(&mut self.random).tree.edges) {
                trees_with[edge as usize] += 1;
            }
            let mut factor = |trees: u8| match trees {
                0 => 1000.0,
                1 => f64::from(self.random.random_range(100..500)),
                _ => 1.0,
            };
            let costs: Vec<f64> =
                self.instance.costs.iter().zip(trees_with).map(|(cost, n)| cost * factor(n)).collect();
            let child = self.build(&costs);
            let child = self.descend(child);
            if child.cost < current.cost {
                current = child;
            } else {
                failures += 1;
            }
        }
        current
    }
}
