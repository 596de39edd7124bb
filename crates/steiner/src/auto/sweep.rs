//! Re-solves regions that cover the tree, in parallel, and learns how large they can be.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::tree::Tree;

use super::incumbent::Grain;
use super::patch::{Patch, merge};
use super::region::Snapshot;
use super::{branch, relay};

/// The fewest edges in a region.
const SMALLEST: f64 = 100.0;
/// A region's search gives up after this many steps for each of its edges.
const WORK_PER_EDGE: u64 = 1500;
/// About this many edges are searched between two merges.
const BATCH_EDGES: f64 = 40_000.0;
/// The share of a ball that counts as searched; its rim is held by what lies outside.
const CORE: f64 = 0.6;

/// The number of relays in a region, and its steps for each edge in the first sweep and at most.
const RELAYS: f64 = 50.0;
const RELAY_WORK: [f64; 2] = [80.0, 2000.0];

/// How a region is searched.
#[derive(Clone, Copy)]
enum Solver {
    Branching,
    /// With this many steps for each edge.
    Relays(f64),
}

pub(super) struct Sweeper {
    solver: Solver,
    /// The number of edges in a region.
    size: f64,
    /// The tree vertices that no region has centred on since the last full sweep.
    waiting: Vec<VertexId>,
    covered: Vec<bool>,
    /// The regions of this sweep: how many there were, were solved to the end, and gained.
    tally: [usize; 3],
}

impl Sweeper {
    /// Regions of a few dozen relays, whatever their number of edges.
    pub(super) fn of_relays(instance: &Instance, tree: &Tree) -> Self {
        let share = (RELAYS / relay::count(instance, tree) as f64).min(2.0);
        Self { solver: Solver::Relays(RELAY_WORK[0]), ..Self::new(share * instance.graph.edge_count() as f64) }
    }

    pub(super) fn new(size: f64) -> Self {
        Self { solver: Solver::Branching, size, waiting: Vec::new(), covered: Vec::new(), tally: [0; 3] }
    }

    /// Whether the last call ended a sweep.
    pub(super) fn is_through(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Goes on with the sweep for one batch of regions. Gives a tree that is no worse, and the work done.
    pub(super) fn advance(
        &mut self,
        instance: &Instance,
        tree: &Tree,
        allowed: Option<&[bool]>,
        grain: Grain,
        random: &mut Random,
        run: &Run,
    ) -> (Tree, u64) {
        let Some(snapshot) = Snapshot::new(instance, tree, allowed) else { return (tree.clone(), 1) };
        let balls = self.next_balls(instance, &snapshot, random);
        let seed: u64 = random.random();
        let solve = |(index, ball): (usize, &Vec<VertexId>)| {
            let mut budget = Budget::new(run, WORK_PER_EDGE * self.size as u64);
            if budget.is_spent() {
                return (None, false, 0);
            }
            let (mut random, mut is_solved) = (Random::seed_from_u64(seed ^ index as u64), false);
            let patch = snapshot.solve(ball, grain, &mut budget, |region, tree, best, budget| match self.solver {
                Solver::Branching => is_solved = branch::solve(region, best, &mut random, budget).is_infinite(),
                Solver::Relays(work) => {
                    let work = (work * region.graph.edge_count() as f64) as u64;
                    let (tree, done) = relay::search(region, tree, work, &mut random, run);
                    budget.spend(done as usize);
                    best.offer(region.objective(&tree), || tree);
                }
            });
            (patch, is_solved, budget.spent())
        };
        let results: Vec<_> = balls.par_iter().with_max_len(1).enumerate().map(solve).collect();
        let mut work = results.iter().map(|result| result.2).sum::<u64>() + 4 * instance.graph.vertex_count() as u64;
        self.tally[0] += results.len();
        self.tally[1] += results.iter().filter(|result| result.1).count();
        let mut gains: Vec<(f64, Patch)> = results.into_iter().filter_map(|result| result.0).collect();
        gains.sort_by(|a, b| b.0.total_cmp(&a.0));
        let patches: Vec<Patch> = gains.into_iter().map(|gain| gain.1).collect();
        work += (patches.len() * instance.graph.vertex_count()) as u64;
        let (tree, applied) = merge(instance, tree.clone(), &patches, |tree| instance.objective(tree), run);
        self.tally[2] += applied;
        if self.is_through() {
            self.adapt(instance.graph.edge_count());
        }
        (tree, work)
    }

    fn next_balls(&mut self, instance: &Instance, snapshot: &Snapshot, random: &mut Random) -> Vec<Vec<VertexId>> {
        if self.waiting.is_empty() {
            self.waiting.clone_from(&snapshot.rooted.order);
            self.waiting.shuffle(random);
            self.covered = vec![false; instance.graph.vertex_count()];
        }
        let most = match self.solver {
            Solver::Branching => (BATCH_EDGES / self.size).clamp(8.0, 64.0) as usize,
            // More would overlap, and undo each other.
            Solver::Relays(_) => 2 * ((instance.graph.edge_count() as f64 / self.size / 8.0) as usize).clamp(1, 16),
        };
        let mut scratch = vec![false; instance.graph.vertex_count()];
        let mut balls = Vec::new();
        while balls.len() < most
            && let Some(centre) = self.waiting.pop()
        {
            if !self.covered[centre as usize] {
                let ball = snapshot.ball(centre, (self.size * random.random_range(0.75..1.25)) as usize, &mut scratch);
                let core = (ball.len() as f64 * CORE).ceil() as usize;
                ball[..core].iter().for_each(|&vertex| self.covered[vertex as usize] = true);
                balls.push(ball);
            }
        }
        self.waiting.retain(|&vertex| !self.covered[vertex as usize]);
        balls
    }

    /// Regions grow while most can be solved and few still gain, and shrink when most are too hard.
    fn adapt(&mut self, edge_count: usize) {
        let [count, solved, gained] = std::mem::take(&mut self.tally).map(|count| count as f64);
        if let Solver::Relays(work) = &mut self.solver {
            *work = (1.5 * *work).min(RELAY_WORK[1]);
            return;
        }
        if solved >= 0.5 * count {
            self.size *= if gained <= 0.2 * count { 1.6 } else { 1.3 };
        } else if gained <= 0.1 * count {
            self.size /= 1.3;
        }
        self.size = self.size.min(edge_count as f64).max(SMALLEST);
    }
}
