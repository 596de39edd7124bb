//! The papers' methods against brute force, awkward graphs and cases worked by hand.

use crate::testing::{Features, optimum, options, random_problem, random_tree, solved};
use crate::{Control, Error, MergeRule, Method, Options, Problem, Solution, solve};

const PUBLISHED: [Method; 9] = {
    use Method::{Fgw, FgwRooted, Gka, MaxSum, Mstg, Osrp, Pm, Psta, Rrpl};
    [Mstg, Fgw, FgwRooted, MaxSum, Pm, Psta, Gka, Rrpl, Osrp]
};

fn quick(method: Method) -> Options {
    let mut options = options(method);
    (options.pm.short_iterations, options.pm.long_iterations, options.pm.parts) = (2, 3, 4);
    (options.max_sum.runs, options.max_sum.reinforcement) = (Some(2), 0.02);
    (options.psta.rounds, options.fgw.roots) = (4, Some(4));
    options
}

fn found(problem: &Problem, options: &Options) -> Solution {
    solve(problem, options, &Control::new()).unwrap_or_else(|error| panic!("{}: {error}\n{problem:?}", options.method))
}

fn graph(count: usize, edges: &[(u32, u32, f64)]) -> Problem {
    let mut problem = Problem::new(count);
    for &(u, v, cost) in edges {
        problem.add_edge(u, v, cost);
    }
    problem
}

#[test]
fn every_method_copes_with_zero_costs_ties_loops_and_parallel_edges() {
    for seed in 0..1200 {
        let mut problem = random_problem(seed, 9, Features::fixed_costs(seed));
        if seed % 5 == 0 {
            problem.ends[1] = [0, 0];
        }
        let best = optimum(&problem);
        for method in PUBLISHED {
            match (solve(&problem, &quick(method), &Control::new()), best) {
                (Ok(tree), Some(best)) => {
                    assert!(tree.unserved.is_empty() && tree.objective >= best - 1e-9, "seed {seed}, {method}");
                    assert!(tree.lower_bound.is_none_or(|bound| bound <= best + 1e-9), "seed {seed}, {method}");
                }
                (Ok(tree), None) => assert!(!tree.unserved.is_empty(), "seed {seed}, {method}"),
                (Err(Error::Disconnected { .. }), None) => {}
                (Err(Error::Unsuitable { suitable, .. }), _) => {
                    assert!(seed & 4 != 0 && suitable.contains(&Method::Psta));
                }
                (Err(error), _) => panic!("seed {seed}, {method}: {error}"),
            }
        }
    }
}

#[test]
fn every_method_copes_with_one_terminal_or_none() {
    let mut one = graph(3, &[(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)]);
    let none = one.clone();
    one.require(1);
    for &method in Method::ALL {
        assert_eq!(solved(&one, method).vertices, [1], "{method}");
        for problem in [&none, &Problem::new(0)] {
            assert_eq!(solved(problem, method).objective, 0.0, "{method}");
        }
    }
}

#[test]
fn every_method_copes_with_a_path_100_000_long() {
    let edges: Vec<_> = (0..100_000).map(|vertex| (vertex, vertex + 1, 1.0)).collect();
    let (mut two_ends, mut all_prized) = (graph(100_001, &edges), graph(100_001, &edges));
    two_ends.require(0);
    two_ends.require(100_000);
    (0..=100_000).for_each(|vertex| all_prized.set_prize(vertex, 2.0));
    for &method in Method::ALL {
        for problem in [&two_ends, &all_prized] {
            assert_eq!(found(problem, &Options { polish: true, ..quick(method) }).objective, 1e5, "{method}");
        }
    }
}

#[test]
fn a_cancelled_method_still_gives_a_tree_and_threads_change_nothing() {
    let (cancelled, pool) = (Control::new(), rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
    cancelled.cancel();
    let (small, large) = (random_problem(3, 200, Features::default()), random_problem(4, 40_000, Features::default()));
    for method in PUBLISHED {
        assert!(solve(&large, &options(method), &cancelled).unwrap().unserved.is_empty());
        assert_eq!(
            pool.install(|| found(&small, &quick(method)).links),
            found(&small, &quick(method)).links,
            "{method}"
        );
    }
}

#[test]
fn pruning_is_optimal_on_trees() {
    for seed in 0..1000 {
        let problem = random_tree(
            seed,
            11,
            Features { leaves: false, roots: u32::from(seed % 3 == 0), ..Features::fixed_costs(seed) },
        );
        assert!((solved(&problem, Method::Mstg).objective - optimum(&problem).unwrap()).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn fgw_is_within_twice_the_optimum_and_its_bound_below_it() {
    let (mut bounds, mut optima) = (0.0, 0.0);
    for seed in 0..1500 {
        let problem =
            random_problem(seed, 11, Features { weights: false, leaves: false, ..Features::fixed_costs(seed) });
        let best = optimum(&problem).unwrap();
        for method in [Method::Fgw, Method::FgwRooted] {
            let mut options = options(method);
            options.fgw.ratio = [2.0, 1.0, 3.7][seed as usize % 3];
            let tree = found(&problem, &options);
            let bound = tree.lower_bound.unwrap();
            assert!(bound <= best + 1e-9 && tree.objective <= 2.0 * best + 1e-9, "seed {seed}, {method}");
            (bounds, optima) = (bounds + bound, optima + best);
        }
    }
    assert!(bounds > 0.6 * optima, "{bounds} {optima}");
}

#[test]
fn random_ratios_never_hurt_and_sometimes_help() {
    let mut options = options(Method::Fgw);
    options.fgw.random_ratios = 6;
    let gains = (0..200).map(|seed| random_problem(seed, 80, Features::default()));
    let gains: Vec<f64> = gains.map(|p| solved(&p, Method::Fgw).objective - found(&p, &options).objective).collect();
    assert!(gains.iter().all(|&gain| gain > -1e-9) && gains.iter().any(|&gain| gain > 0.0));
}

#[test]
fn fgw_rooted_finds_the_papers_triangle_from_an_optional_root() {
    let mut problem = graph(3, &[(0, 1, 6.0), (0, 2, 10.0), (1, 2, 11.0)]);
    problem.require(1);
    problem.set_prize(0, 3.0);
    problem.set_prize(2, 20.0);
    let mut one_root = options(Method::FgwRooted);
    one_root.fgw.roots = Some(1);
    assert_eq!((found(&problem, &one_root).objective, solved(&problem, Method::FgwRooted).objective), (16.0, 14.0));
}

#[test]
fn polishing_never_makes_a_tree_worse() {
    let mut improved = 0;
    for seed in 0..1500 {
        let features = if seed % 3 == 0 { Features::with_flow(seed) } else { Features::fixed_costs(seed) };
        let problem = random_problem(seed, 30, features);
        for method in [Method::Dijkstra, Method::Csph, Method::Mstg, Method::Fgw] {
            let Ok(before) = solve(&problem, &options(method), &Control::new()) else { continue };
            let after = found(&problem, &Options { polish: true, ..options(method) });
            assert!(after.objective <= before.objective + 1e-9, "seed {seed}, {method}");
            assert_eq!(after.unserved.len(), before.unserved.len(), "seed {seed}, {method}");
            improved += usize::from(after.objective < before.objective - 1e-9);
        }
    }
    assert!(improved > 500, "{improved}");
}

#[test]
fn a_method_that_uses_up_the_time_is_still_polished() {
    // Shortest paths take both edges from the root.
    let mut problem = graph(3, &[(0, 1, 10.0), (0, 2, 10.0), (1, 2, 1.0)]);
    problem.add_root(0, None);
    problem.require(1);
    problem.require(2);
    let cost = |polish| found(&problem, &Options { polish, time_limit: Some(1e-9), ..options(Method::Dijkstra) });
    assert_eq!([cost(false).objective, cost(true).objective], [20.0, 11.0]);
}

#[test]
fn growing_finds_a_path_as_long_as_it_may_look() {
    // The spanning tree reaches prize 3 only through vertex 4, whose weight is negative in the paper's terms.
    let mut problem =
        graph(5, &[(0, 1, 2.0), (1, 2, 2.0), (2, 3, 2.0), (0, 4, 1.0), (4, 3, 1.0), (1, 4, 1.0), (2, 4, 1.0)]);
    problem.require(0);
    problem.set_prize(3, 7.0);
    problem.set_weight(4, 50.0);
    for (path_length, objective) in [(2, 7.0), (3, 6.0)] {
        let mut options = Options { polish: true, ..options(Method::Mstg) };
        options.tga.path_length = path_length;
        assert_eq!(found(&problem, &options).objective, objective);
    }
}

#[test]
fn growing_stops_in_the_middle_of_an_endless_search() {
    // Only a path that counts prize 1 twice would pay, so billions of paths look promising and none is.
    let clique = (1..60).flat_map(|u| (u + 1..60).map(move |v| (u, v, 0.0)));
    let mut problem = graph(60, &clique.chain([(0, 2, 1.5)]).collect::<Vec<_>>());
    problem.require(0);
    problem.set_prize(1, 1.0);
    let mut options = Options { polish: true, time_limit: Some(0.1), ..options(Method::Mstg) };
    options.tga.path_length = 8;
    assert_eq!(found(&problem, &options).objective, 1.0);
}

#[test]
fn pm_nearly_always_finds_the_optimum_with_each_rule() {
    for rule in [MergeRule::Random, MergeRule::RandomEdge, MergeRule::MinDistance] {
        let mut options = quick(Method::Pm);
        options.pm.rule = rule;
        let problems = (0..200).map(|seed| random_problem(seed, 13, Features::default()));
        assert!(problems.filter(|p| found(p, &options).objective <= optimum(p).unwrap() + 1e-9).count() >= 197);
    }
}

#[test]
fn relay_methods_differ_in_whether_they_see_prices() {
    // Gateway 0 and sensors 1 and 2. Relay 3 serves both but is dear; relays 4 and 5 serve one each.
    let links = [(0, 3), (3, 1), (3, 2), (0, 4), (4, 1), (0, 5), (5, 2), (1, 2)];
    let mut problem = graph(6, &links.map(|(u, v)| (u, v, 0.125)));
    for (vertex, price) in [(3, 8.0), (4, 1.0), (5, 1.0)] {
        problem.set_weight(vertex, price);
    }
    (0..3).for_each(|vertex| problem.require(vertex));
    (1..3).for_each(|sensor| problem.set_leaf(sensor));
    for (method, objective) in [(Method::Psta, 2.5), (Method::Gka, 2.5), (Method::Rrpl, 8.375), (Method::Osrp, 8.375)] {
        assert_eq!(solved(&problem, method).objective, objective, "{method}");
    }
}

#[test]
fn psta_finds_the_one_relay_that_covers_all_sensors() {
    // Gateway 0, and relay 1 for all 30 sensors. Each also has a nearer relay of its own, so hanging the sensors by
    // random fluxes would keep about half of those.
    let own = |sensor: u32| [(0, sensor + 30, 0.125), (sensor + 30, sensor, 0.125), (1, sensor, 0.25)];
    let mut problem = graph(62, &(2..32).flat_map(own).chain([(0, 1, 0.25)]).collect::<Vec<_>>());
    (32..62).chain([1]).for_each(|relay| problem.set_weight(relay, 8.0));
    (2..32).chain([0]).for_each(|vertex| problem.require(vertex));
    (2..32).for_each(|sensor| problem.set_leaf(sensor));
    assert_eq!(solved(&problem, Method::Psta).objective, 8.0 + 31.0 * 0.25);
}

#[test]
fn a_parameter_out_of_range_is_named() {
    let mut options = options(Method::Pm);
    options.pm.growth = 1.0;
    assert!(solve(&Problem::new(1), &options, &Control::new()).unwrap_err().to_string().starts_with("pm.growth is 1"));
}
