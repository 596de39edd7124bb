//! How `auto` behaves as a run: threads, stopping, progress, warm starts and depth.

use std::sync::{Arc, Mutex};

use rand::{Rng, SeedableRng};

use crate::control::Random;
use crate::testing::solved;
use crate::{Control, EdgeFlow, Effort, Method, Options, Problem, Solution, solve};

/// A square grid of streets, with a customer at about every third corner.
fn grid(side: u32, has_flow: bool) -> Problem {
    let mut random = Random::seed_from_u64(u64::from(side));
    let mut problem = Problem::new((side * side) as usize);
    for vertex in 0..side * side {
        let east = (vertex % side + 1 < side).then_some(vertex + 1);
        for next in east.into_iter().chain(Some(vertex + side).filter(|&south| south < side * side)) {
            let length = random.random_range(90.0..110.0);
            let edge = problem.add_edge(vertex, next, length);
            if has_flow {
                problem.set_flow(edge, EdgeFlow::new(0.02 * length));
            }
        }
        if random.random_bool(0.3) {
            problem.require(vertex);
            problem.set_demand(vertex, u32::from(has_flow));
        }
    }
    problem.add_root(0, None);
    problem
}

fn run(problem: &Problem, options: &Options) -> Solution {
    solve(problem, options, &Control::new()).unwrap()
}

#[test]
fn any_number_of_threads_gives_the_same_tree_and_bound() {
    for problem in [grid(24, false), grid(6, true)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let solution = pool.install(|| solved(&problem, Method::Auto));
            (solution.edges(), solution.lower_bound)
        };
        assert_eq!(on(1), on(5));
    }
}

#[test]
fn progress_only_narrows_and_cancelling_keeps_the_best_tree() {
    for problem in [grid(50, false), grid(20, true)] {
        let (stopper, seen) = (Control::new(), Arc::new(Mutex::new(Vec::new())));
        let log = Arc::clone(&seen);
        let control = stopper.clone().on_progress(move |progress| {
            let mut log = log.lock().unwrap();
            log.push((progress.objective, progress.lower_bound.unwrap()));
            if log.len() == 3 {
                stopper.cancel();
            }
        });
        let solution = solve(&problem, &Options { time_limit: Some(1e6), ..Options::default() }, &control).unwrap();
        let seen = seen.lock().unwrap();
        assert!(control.is_cancelled() && solution.unserved.is_empty());
        assert!(seen.is_sorted_by(|a, b| b.0 <= a.0 + 1e-6 && b.1 >= a.1 - 1e-6), "{seen:?}");
        assert_eq!(seen.last(), Some(&(solution.objective, solution.lower_bound.unwrap())));
    }
}

#[test]
fn no_time_at_all_still_serves_everyone() {
    for problem in [grid(20, false), grid(20, true)] {
        let hurried = run(&problem, &Options { time_limit: Some(0.0), ..Options::default() });
        let fast = run(&problem, &Options { effort: Effort::Fast, ..Options::default() });
        assert!(hurried.unserved.is_empty() && hurried.lower_bound.unwrap() <= fast.objective);
        assert!(hurried.objective <= solved(&problem, Method::Dijkstra).objective * 1.5);
    }
}

#[test]
fn inertia_replaces_a_blocked_edge_and_little_else() {
    for mut problem in [grid(20, false), grid(20, true)] {
        let earlier = run(&problem, &Options { effort: Effort::Fast, ..Options::default() }).edges();
        let blocked = earlier[earlier.len() / 2];
        problem.set_cost(blocked, 1e6);
        let options = Options { warm_start: Some(earlier.clone()), inertia: 0.5, seed: 1, ..Options::default() };
        let mended = run(&problem, &options);
        let new = mended.edges().iter().filter(|edge| !earlier.contains(edge)).count();
        assert!(mended.unserved.is_empty() && !mended.edges().contains(&blocked));
        assert!(new <= 8, "{new} new edges");
    }
}

#[test]
fn a_ring_100_000_long_is_opened_at_the_right_place() {
    // Without flow any one edge goes. With it, the one opposite the root does: 1 + 2 + ... + 50,000 on either side.
    for (unit_cost, optimum) in [(0.0, 100_000.0), (1.0, 100_000.0 + 50_000.0 * 50_001.0)] {
        let mut ring = Problem::new(100_001);
        ring.add_root(0, None);
        for vertex in 0..=100_000 {
            let edge = ring.add_edge(vertex, (vertex + 1) % 100_001, 1.0);
            ring.set_flow(edge, EdgeFlow::new(unit_cost));
            ring.require(vertex);
            ring.set_demand(vertex, 1);
        }
        let solution = solved(&ring, Method::Auto);
        assert!(solution.is_optimal() && solution.objective == optimum, "{} at {unit_cost}", solution.objective);
    }
}

#[test]
fn many_leaves_do_not_weaken_the_bound() {
    // Each of 300 leaves hangs from two neighbouring vertices of a path, so the path is needed up to the last pair.
    let mut problem = Problem::new(30_001);
    problem.add_root(0, None);
    for vertex in 0..30_000 {
        problem.add_edge(vertex, vertex + 1, 1.0);
        problem.add_edge(vertex, (vertex + 2).min(30_000), 2.0);
    }
    for place in 1..=300 {
        let leaf = problem.add_vertex();
        problem.require(leaf);
        problem.set_leaf(leaf);
        problem.add_edge(100 * place - 1, leaf, 1000.0);
        problem.add_edge(100 * place, leaf, 1001.0);
    }
    let fast = run(&problem, &Options { effort: Effort::Fast, ..Options::default() });
    assert_eq!((fast.objective, fast.lower_bound), (329_999.0, Some(329_999.0)));
}
