//! The bounds of different runs on one problem, against each other's trees and against brute force.

use rand::{Rng, SeedableRng};

use crate::control::Random;
use crate::testing::{Features, optimum, random_problem};
use crate::{Control, Effort, Options, Problem, Solution, VertexId, solve};

const SEEDS: u64 = 400;
/// Brute force is quick up to this many vertices.
const FEW: u32 = 7;

/// With every kind of cost. Most have capacities, and many of those a root that is too small for all.
fn crowded_problem(seed: u64, most_vertices: u32) -> Problem {
    let features = Features { capacities: !seed.is_multiple_of(7), ..Features::with_flow(seed) };
    let mut problem = random_problem(seed, most_vertices, features);
    let mut random = Random::seed_from_u64(!seed);
    for flow in &mut problem.flows {
        flow.reuse_cost = if random.random_bool(0.5) { random.random_range(0.0..3.0) } else { 0.0 };
    }
    if features.capacities && random.random_bool(0.5) {
        problem.roots[0].capacity = Some(random.random_range(1..most_vertices));
    }
    problem
}

fn run(problem: &Problem, options: &Options) -> Solution {
    solve(problem, options, &Control::new()).unwrap_or_else(|error| panic!("{error}\n{options:?}\n{problem:?}"))
}

fn left_out(solution: &Solution) -> Vec<VertexId> {
    solution.unserved.iter().map(|missing| missing.vertex).collect()
}

fn lacking_demand(problem: &Problem, solution: &Solution) -> u32 {
    left_out(solution).into_iter().map(|vertex| problem.vertices[vertex as usize].load().total().max(1)).sum()
}

/// Fresh runs, and runs from their trees and from edges that are no tree at all.
fn varied_runs(problem: &Problem, seed: u64) -> Vec<Solution> {
    let mut random = Random::seed_from_u64(seed);
    let fast = run(problem, &Options { effort: Effort::Fast, seed, ..Options::default() });
    let normal = run(problem, &Options { seed: seed + 1, ..Options::default() });
    let scattered = (0..problem.edge_count() as u32).filter(|_| random.random_bool(0.5)).collect();
    let starts = [fast.edges(), normal.edges(), scattered];
    let mut runs = vec![fast, normal];
    for start in starts {
        for inertia in [0.0, 0.2, 1.0] {
            let effort = if random.random_bool(0.25) { Effort::Normal } else { Effort::Fast };
            let (warm_start, seed, polish) = (Some(start.clone()), random.random(), random.random_bool(0.2));
            runs.push(run(problem, &Options { polish, effort, seed, warm_start, inertia, ..Options::default() }));
        }
    }
    runs
}

/// The least objective of the trees that serve exactly the required vertices that this one does.
fn optimum_for_the_same(problem: &Problem, solution: &Solution) -> f64 {
    let mut fewer = problem.clone();
    for vertex in left_out(solution) {
        fewer.vertices[vertex as usize].required = false;
        // No tree takes it at this weight, and leaving it out still costs its prize.
        fewer.vertices[vertex as usize].weight = 1e9;
    }
    optimum(&fewer).unwrap()
}

#[test]
fn no_bound_exceeds_the_cost_of_any_tree_that_serves_the_same() {
    let mut short_of_room = 0;
    for seed in 0..SEEDS {
        let most_vertices = if seed % 3 == 0 { 2 * FEW } else { FEW };
        let problem = crowded_problem(seed, most_vertices);
        let mut runs = varied_runs(&problem, seed);
        runs.sort_by_key(left_out);
        for alike in runs.chunk_by(|a, b| left_out(a) == left_out(b)) {
            let exact = (most_vertices == FEW).then(|| optimum_for_the_same(&problem, &alike[0]));
            let least = alike.iter().map(|run| run.objective).chain(exact).fold(f64::INFINITY, f64::min);
            for bound in alike.iter().map(|run| run.lower_bound.unwrap()) {
                assert!(bound <= least + 1e-9, "seed {seed}: {bound} above {least}");
            }
        }
        short_of_room += u64::from(!runs[0].unserved.is_empty());
    }
    assert!(short_of_room > SEEDS / 8, "{short_of_room}");
}

/// A run that chose others to serve would bound another problem, and might prove more than the earlier tree costs.
#[test]
fn a_run_with_inertia_serves_the_same_for_no_more_unless_it_serves_more() {
    let mut short_of_room = 0;
    for seed in 0..4 * SEEDS {
        let problem = crowded_problem(seed, 4 * FEW);
        let options = Options { effort: Effort::Fast, seed, ..Options::default() };
        let first = run(&problem, &options);
        for inertia in [0.2, 1.0] {
            let again = run(&problem, &Options { warm_start: Some(first.edges()), inertia, ..options.clone() });
            if lacking_demand(&problem, &again) < lacking_demand(&problem, &first) {
                continue;
            }
            let (bound, cost) = (again.lower_bound.unwrap(), first.objective);
            assert!(bound <= cost + 1e-9, "seed {seed}: the bound {bound} is above the earlier cost {cost}");
            assert_eq!(left_out(&again), left_out(&first), "seed {seed}");
            assert!(again.objective <= cost + 1e-9, "seed {seed}: {} after {cost}", again.objective);
            short_of_room += u64::from(!first.unserved.is_empty());
        }
    }
    assert!(short_of_room > SEEDS, "{short_of_room}");
}
