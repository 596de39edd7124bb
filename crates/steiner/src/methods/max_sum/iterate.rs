//! One run of max-sum, and the choice of its root.

use rand::seq::SliceRandom;

use crate::control::{Random, Run};
use crate::graph::VertexId;
use crate::instance::{Instance, REQUIRED};
use crate::methods::max_sum::levels::Levels;
use crate::methods::max_sum::messages::Messages;
use crate::prune::prune;
use crate::tree::Tree;

const NOISE: f64 = 1e-4;
/// Down, up and down again: on a tree the fields are then exact.
const PLAIN_SWEEPS: u32 = 3;
/// A run has converged when no choice has changed for this many sweeps, and the choices form a tree.
const STABLE_SWEEPS: u32 = 20;
const SWEEPS_BETWEEN_TREES: u32 = 4;
/// Beyond this the fields only repeat themselves.
const FROZEN: f64 = 1.5;
const MOST_SWEEPS: u32 = 200_000;
const ROOT_SWEEPS: u32 = 7;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) root: VertexId,
    pub(super) depth: usize,
    pub(super) reinforcement: f64,
    /// The cells that it may update.
    pub(super) work: f64,
}

pub(super) struct Found {
    pub(super) tree: Tree,
    pub(super) cost: f64,
    pub(super) converged: bool,
    pub(super) work: f64,
}

/// The best of the trees that the fields give on the way to a decision.
pub(super) fn iterate(instance: &Instance, plan: Plan, run: &Run, random: &mut Random) -> Found {
    let levels = Levels::new(instance, plan.root, plan.depth);
    let mut messages = Messages::new(instance, plan.root, &levels.finite_prizes(instance), plan.depth, NOISE, random);
    let mut found = Found { tree: Tree::default(), cost: f64::INFINITY, converged: false, work: 0.0 };
    let (mut order, mut stable) = (levels.order[1..].to_vec(), 0);
    let time = run.time_left();
    for count in 1u32.. {
        let mut gamma = f64::from(count.saturating_sub(PLAIN_SWEEPS)) * plan.reinforcement;
        if count > PLAIN_SWEEPS {
            order.shuffle(random);
        }
        if gamma > 0.0 {
            let time_used = time.zip(run.time_left()).map_or(0.0, |(all, left)| 1.0 - left.div_duration_f64(all));
            gamma = gamma.max(hurried((found.work / plan.work).max(time_used)));
        }
        stable = if sweep(&mut messages, &mut order, gamma, run) { 0 } else { stable + 1 };
        found.work += messages.cells() as f64;
        let spent = found.work >= plan.work && count >= PLAIN_SWEEPS;
        let last = spent || gamma > FROZEN || count == MOST_SWEEPS || run.should_stop();
        if last || count % SWEEPS_BETWEEN_TREES == PLAIN_SWEEPS {
            let (tree, whole) = levels.decode(instance, &messages.choices);
            let tree = prune(instance, &tree);
            let cost = instance.objective(&tree);
            if cost < found.cost {
                (found.tree, found.cost) = (tree, cost);
            }
            found.converged = whole && stable >= STABLE_SWEEPS;
        }
        if last || found.converged {
            break;
        }
    }
    found
}

/// The least reinforcement once this share of a run's work or time is used. Undecided fields give poor trees, so a run
/// that would be cut short is pushed to a decision first.
fn hurried(used: f64) -> f64 {
    used.powi(4)
}

/// Updates the vertices in order, turns the order round, and says whether a choice changed.
fn sweep(messages: &mut Messages, order: &mut [VertexId], gamma: f64, run: &Run) -> bool {
    let mut changed = false;
    for batch in order.chunks(1024).take_while(|_| !run.should_stop()) {
        for &vertex in batch {
            changed |= messages.update(vertex, gamma as f32);
        }
    }
    order.reverse();
    changed
}

/// Section III D: joins every prize to a new root by an edge too dear to take, and asks which would lose least by it.
pub(super) fn choose_root(instance: &Instance, depth: usize, run: &Run) -> Option<VertexId> {
    let graph = &instance.graph;
    let (added, mut prizes) =
        (graph.vertex_count() as VertexId, graph.vertices().map(|v| instance.prize(v)).collect::<Vec<_>>());
    let wanted: Vec<VertexId> = graph.vertices().filter(|&vertex| instance.is_wanted(vertex)).collect();
    let ends = graph.edges().map(|edge| graph.ends(edge)).chain(wanted.iter().map(|&vertex| [added, vertex])).collect();
    let mut costs = instance.costs.clone();
    costs.resize(costs.len() + wanted.len(), 2.0 * prizes.iter().sum::<f64>());
    let joined = Instance::plain(ends, costs, instance.worth.iter().copied().chain([REQUIRED]).collect());
    prizes.push(0.0);

    let mut messages = Messages::new(&joined, added, &prizes, depth + 1, 0.0, &mut run.random(0));
    let mut order = Levels::new(instance, 0, usize::MAX).order;
    for _ in 0..ROOT_SWEEPS {
        sweep(&mut messages, &mut order, 0.0, run);
    }
    wanted.into_iter().min_by(|&a, &b| messages.loss_as_top(a).total_cmp(&messages.loss_as_top(b)))
}
