//! `dijkstra`, `sph` and `csph` against brute force and cases worked by hand.

use crate::testing::{Features, optimum, options, random_problem, solved};
use crate::{Control, EdgeFlow, Error, Method, Obstacle, Problem, solve};

const GREEDY: [Method; 3] = [Method::Dijkstra, Method::Sph, Method::Csph];

#[test]
fn a_tree_is_found_exactly_when_there_is_one() {
    for seed in 0..1500 {
        let problem = random_problem(seed, 9, Features::fixed_costs(seed));
        let best = optimum(&problem);
        for method in GREEDY {
            match (solve(&problem, &options(method), &Control::new()), best) {
                (Ok(found), Some(best)) => assert!(found.unserved.is_empty() && found.objective >= best - 1e-9),
                (Ok(found), None) => assert!(!found.unserved.is_empty(), "seed {seed}"),
                (Err(Error::Disconnected { .. }), None) => {}
                (Err(error), _) => panic!("seed {seed}, {method}: {error}"),
            }
        }
    }
}

#[test]
fn sph_is_within_twice_the_optimum() {
    for seed in 0..500 {
        let problem = random_problem(seed, 11, Features::default());
        assert!(solved(&problem, Method::Sph).objective <= 2.0 * optimum(&problem).unwrap() + 1e-9, "seed {seed}");
    }
}

#[test]
fn dijkstra_has_the_least_flow_cost() {
    for seed in 0..300 {
        let mut problem = random_problem(seed, 7, Features { roots: 2, flow: true, ..Features::default() });
        problem.costs.fill(0.0);
        problem.flows.iter_mut().for_each(|flow| flow.reuse_cost = 0.0);
        assert!(
            (solved(&problem, Method::Dijkstra).objective - optimum(&problem).unwrap()).abs() < 1e-9,
            "seed {seed}"
        );
    }
}

#[test]
fn csph_keeps_every_kind_of_capacity_and_explains_who_is_left() {
    let mut left_out = 0;
    for seed in 0..4000 {
        let problem = random_problem(seed, 24, Features { capacities: true, ..Features::with_flow(seed) });
        let unserved = solved(&problem, Method::Csph).unserved;
        left_out += unserved.iter().filter(|missing| missing.obstacle != Obstacle::Unreachable).count();
    }
    assert!(left_out > 1000);
}

/// Root 0 and terminals 1 and 2. Going on from 1 to 2 digs less, but carries 2's demand further.
fn fork(unit_cost: f64) -> Problem {
    let mut problem = Problem::new(3);
    for (u, v, length) in [(0, 1, 10.0), (1, 2, 9.0), (0, 2, 11.0)] {
        let edge = problem.add_edge(u, v, length);
        problem.set_flow(edge, EdgeFlow::new(unit_cost * length));
    }
    problem.add_root(0, None);
    for terminal in [1, 2] {
        problem.require(terminal);
        problem.set_demand(terminal, 1);
    }
    problem
}

#[test]
fn csph_counts_the_fibre_back_to_the_root() {
    assert_eq!(solved(&fork(0.125), Method::Csph).objective, 19.0 + 0.125 * 29.0);
    assert_eq!(solved(&fork(0.5), Method::Csph).objective, 21.0 + 0.5 * 21.0);
    assert_eq!(solved(&fork(0.5), Method::Sph).objective, 19.0 + 0.5 * 29.0);
}

#[test]
fn csph_overflows_only_when_that_is_cheaper() {
    for (price, objective) in [(Some(1.0), 20.0), (Some(3.0), 21.0), (None, 21.0)] {
        let mut problem = fork(0.0);
        problem.set_flow(0, EdgeFlow { capacity: Some(1), overflow_cost: price, ..EdgeFlow::default() });
        assert_eq!(solved(&problem, Method::Csph).objective, objective);
    }
}

#[test]
fn a_full_root_is_named_and_methods_without_capacities_are_refused() {
    let mut problem = fork(0.0);
    problem.roots[0].capacity = Some(1);
    let unserved = solved(&problem, Method::Csph).unserved;
    assert_eq!((unserved.len(), unserved[0].vertex, unserved[0].obstacle), (1, 2, Obstacle::FullRoot(0)));
    let refusal = solve(&problem, &options(Method::Sph), &Control::new()).unwrap_err();
    assert_eq!(refusal.to_string(), "method sph cannot keep capacities; use auto, csph");
}
