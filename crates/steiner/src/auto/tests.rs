//! `auto` and its parts against brute force.

use rand::{Rng, SeedableRng};

use super::branch;
use super::cut_lp::CutLp;
use super::dual::ascend;
use super::incumbent::{Grain, Incumbent};
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::methods::sph;
use crate::normalise::normalise;
use crate::reduce::{Decisions, Reduced};
use crate::testing::{
    Features, close, instance_optimum, optimum, options, random_problem, small_instances, with_budget,
};
use crate::{Control, Effort, Method, Options, Problem, solve};

#[test]
fn the_dual_bounds_the_optimum_and_elimination_keeps_it() {
    let mut shrunk = 0;
    for (seed, instance, optimum) in small_instances(0..4000) {
        with_budget(|budget| {
            let mut reduced = Reduced::new(&instance, &Decisions::default(), budget);
            let aside = |reduced: &Reduced| reduced.set_aside.as_ref().map_or(f64::INFINITY, |best| best.0);
            let empty = if instance.required().count() == 0 {
                instance.objective(&crate::tree::Tree::default())
            } else {
                f64::INFINITY
            };
            if close(aside(&reduced).min(empty), optimum) {
                return;
            }
            let small = &*reduced.instance;
            let root = small.required().find(|&vertex| !small.is_leaf(vertex) && seed % 7 != 0);
            let dual = ascend(small, root, 1.25, budget);
            assert!(dual.bound <= optimum + 1e-9, "seed {seed}: {} above {optimum}", dual.bound);
            let decisions = dual.eliminate(small, optimum + 1e-9, budget);
            shrunk += usize::from(reduced.apply(&decisions, budget) > 0.5);
            let left = instance_optimum(&reduced.instance).map_or(f64::INFINITY, |best| best.0);
            assert!(close(left.min(aside(&reduced)), optimum), "seed {seed}");
        });
    }
    assert!(shrunk > 1000, "{shrunk}");
}

#[test]
fn branching_alone_finds_and_proves_the_optimum() {
    for (seed, instance, optimum) in small_instances(4000..7000).filter(|found| found.1.required().count() > 0) {
        let mut best = Incumbent::to_beat(f64::INFINITY, Grain::of(&instance));
        let bound = with_budget(|budget| branch::solve(&instance, &mut best, &mut Random::seed_from_u64(seed), budget));
        assert!(bound.is_infinite() && close(best.cost, optimum), "seed {seed}: {} not {optimum}", best.cost);
        assert!(close(instance.objective(&best.tree.unwrap()), optimum), "seed {seed}");
    }
}

#[test]
fn auto_proves_small_problems_and_fast_effort_brackets_them() {
    for seed in 0..3000 {
        let problem = random_problem(seed, 13, Features::fixed_costs(seed));
        let Some(optimum) = optimum(&problem) else { continue };
        let exact = crate::testing::solved(&problem, Method::Auto);
        assert!(exact.is_optimal() && close(exact.objective, optimum), "seed {seed}: {exact:?} not {optimum}");
        let fast =
            solve(&problem, &Options { effort: Effort::Fast, ..options(Method::Auto) }, &Control::new()).unwrap();
        assert!(fast.lower_bound.unwrap() <= optimum + 1e-9 && optimum <= fast.objective + 1e-9, "seed {seed}");
    }
}

/// Twelve terminals, each next to two of six vertices that the root reaches. Dual ascent seldom closes these.
fn set_cover(seed: u64) -> (u64, Instance, f64) {
    let (mut random, mut problem) = (Random::seed_from_u64(seed), Problem::new(7));
    problem.add_root(0, None);
    for set in 1..7 {
        problem.add_edge(0, set, f64::from(random.random_range(10..20)));
    }
    for _ in 0..12 {
        let (terminal, first, step) = (problem.add_vertex(), random.random_range(0..6), random.random_range(1..6));
        problem.require(terminal);
        for set in [first, (first + step) % 6] {
            problem.add_edge(set + 1, terminal, f64::from(random.random_range(20..24)));
        }
    }
    (seed, normalise(&problem).unwrap().0, optimum(&problem).unwrap())
}

#[test]
fn the_linear_program_bounds_the_optimum_and_narrows_the_gaps_that_the_ascent_leaves() {
    let (mut open, mut halved) = (0, 0);
    for (seed, instance, optimum) in small_instances(0..4000).chain((0..300).map(set_cover)) {
        let Some(root) = instance.root else { continue };
        let (options, control) = (Options::default(), Control::new());
        let mut lp = with_budget(|budget| CutLp::new(&instance, root, &sph::solve(&instance), budget));
        let dual = lp.solve(1 << 22, &Run::start(&options, &control));
        assert!(dual.bound <= optimum + 1e-9, "seed {seed}: {} above {optimum}", dual.bound);
        assert!(dual.reduced.iter().all(|&left| left >= 0.0), "seed {seed}");
        let gap = optimum - with_budget(|budget| ascend(&instance, Some(root), 1.25, budget)).bound;
        open += usize::from(gap > 1e-6);
        halved += usize::from(gap > 1e-6 && optimum - dual.bound <= gap / 2.0);
    }
    // Some of these gaps are the linear program's own.
    assert!(open > 100 && 4 * halved > open, "{halved} of {open}");
}

#[test]
fn vast_prizes_give_a_true_bound_and_without_flow_the_optimum() {
    let mut tried = 0;
    for seed in 0..1500 {
        let features = if seed % 2 == 0 { Features::fixed_costs(seed / 2) } else { Features::with_flow(seed / 2) };
        let mut problem = random_problem(seed, 8, features);
        let count = problem.vertex_count() as u32;
        (0..problem.edge_count() as u32).for_each(|edge| problem.set_cost(edge, problem.costs[edge as usize] / 7.0));
        let vast = [count / 2, count - 1];
        let mut insisting = problem.clone();
        for vertex in vast {
            problem.set_prize(vertex, 1e14);
            insisting.set_prize(vertex, 0.0);
            insisting.require(vertex);
        }
        let Some(optimum) = optimum(&insisting) else { continue };
        let found = crate::testing::solved(&problem, Method::Auto);
        assert!(found.lower_bound.unwrap() <= optimum + 1e-6, "seed {seed}: {found:?} above {optimum}");
        assert!(problem.has_flow() || close(found.objective, optimum), "seed {seed}: {found:?} not {optimum}");
        tried += 1;
    }
    assert!(tried > 500, "{tried}");
}
