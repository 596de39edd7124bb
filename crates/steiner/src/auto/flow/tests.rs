//! `auto` with flow, against brute force and cases worked by hand.

use rand::{Rng, SeedableRng};

use super::anneal::Annealer;
use super::bound::Relaxed;
use super::branching::Branching;
use super::chord::Chord;
use super::exchange::{Acceptance, Exchanger};
use super::network::Network;
use super::reselect::reselect;
use super::skeleton::Skeleton;
use super::state::State;
use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::methods::dijkstra;
use crate::normalise::normalise;
use crate::testing::{Features, close, optimum, options, random_problem, solved, with_budget};
use crate::tree::Tree;
use crate::{Control, EdgeFlow, Effort, Method, Options, Problem, solve};

#[test]
fn moves_keep_a_tree_and_track_its_price_exactly() {
    let mut moves = 0;
    for seed in 0..600 {
        let instance = normalise(&random_problem(seed, 30, Features::with_flow(seed))).unwrap().0;
        let Some(network) = Network::of(&instance) else { continue };
        let mut random = Random::seed_from_u64(seed);
        let mut state = State::new(network, &dijkstra::solve(&instance));
        let (mut chord, mut exchanger) = (Chord::new(instance.graph.vertex_count()), Exchanger::new(network));
        let start = network.rank(&state.tree());
        for _ in 0..40 {
            let (edge, acceptance) =
                (random.random_range(instance.graph.edges()), Acceptance { temperature: 20.0, penalty: 5.0 });
            let is_loop = instance.graph.ends(edge)[0] == instance.graph.ends(edge)[1];
            if !is_loop
                && chord.through(&state, edge, &mut random)
                && exchanger.try_chord(&mut state, &mut chord, acceptance, &mut random)
            {
                let (tree, (excess, cost)) = (state.tree(), state.change);
                let rank = network.rank(&tree);
                assert!(instance.admits(&tree) && rank.0 as i64 == start.0 as i64 + excess, "seed {seed}");
                assert!(close(rank.1, start.1 + cost), "seed {seed}");
                moves += 1;
            }
        }
        state.settle();
        assert_eq!(network.rank(&state.tree()), start);
    }
    assert!(moves > 2000, "{moves}");
}

#[test]
fn the_optimum_lies_between_bound_and_cost_and_is_nearly_always_found() {
    let (mut feasible, mut optimal) = (0, 0);
    for seed in 0..640 {
        let problem = random_problem(seed, 7, Features::with_flow(seed));
        let found = solved(&problem, Method::Auto);
        let Some(optimum) = optimum(&problem) else { continue };
        feasible += 1;
        if found.unserved.is_empty() {
            assert!(found.lower_bound.unwrap() <= optimum + 1e-9 && optimum <= found.objective + 1e-9, "seed {seed}");
            optimal += usize::from(close(found.objective, optimum));
        }
    }
    assert!(optimal * 100 >= feasible * 99, "{optimal} of {feasible}");
}

#[test]
fn the_bound_with_capacities_never_exceeds_the_optimum_and_mostly_meets_it() {
    let (options, control, mut bounded, mut met) = (Options::default(), Control::new(), 0, 0);
    for seed in 0..2000 {
        let problem = random_problem(seed, 7, Features { capacities: true, ..Features::with_flow(seed) });
        let (instance, unreachable) = normalise(&problem).unwrap();
        let Some(optimum) = optimum(&problem).filter(|_| unreachable.is_empty()) else { continue };
        let Some(mut branching) = Network::of(&instance).and_then(|network| Branching::new(network, u64::MAX)) else {
            continue;
        };
        // The known cost is too high, so that a wrong bound cannot hide behind it.
        let known = optimum + 0.2 * optimum.abs() + 1.0;
        let bound = branching.advance(known, &mut Budget::new(&Run::start(&options, &control), 400_000));
        assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} above {optimum}");
        bounded += 1;
        met += usize::from(bound >= optimum - 0.01 * optimum.abs());
    }
    assert!(bounded > 500 && 10 * met > 8 * bounded, "{met} of {bounded}");
}

#[test]
fn vertices_without_edges_hide_no_cycle() {
    let mut problem = Problem::new(10);
    problem.add_root(0, None);
    for (u, v) in [(0, 1), (1, 2), (2, 0)] {
        let edge = problem.add_edge(u, v, 1.0);
        problem.set_flow(edge, EdgeFlow { unit_cost: 1.0, ..EdgeFlow::default() });
    }
    for terminal in [1, 2] {
        problem.require(terminal);
        problem.set_demand(terminal, 1);
    }
    let instance = normalise(&problem).unwrap().0;
    let skeleton = Skeleton::new(Network::of(&instance).unwrap());
    assert_eq!(Network::of(&skeleton.instance).unwrap().cycle_count(), 1);
}

#[test]
fn auto_is_never_worse_than_csph() {
    for seed in 0..1500 {
        let problem = random_problem(seed, 30, Features::with_flow(seed));
        let fast = solve(&problem, &Options { effort: Effort::Fast, ..options(Method::Auto) }, &Control::new());
        let (fast, greedy) =
            (fast.unwrap_or_else(|error| panic!("seed {seed}: {error}")), solved(&problem, Method::Csph));
        let lacking = |solution: &crate::Solution| -> u32 {
            solution.unserved.iter().map(|missing| problem.vertices[missing.vertex as usize].demand.max(1)).sum()
        };
        assert!(lacking(&fast) <= lacking(&greedy), "seed {seed}");
        if problem.has_flow() && fast.unserved == greedy.unserved {
            assert!(fast.objective <= greedy.objective + 1e-9, "seed {seed}");
        }
    }
}

/// As in Figure 1 of Van den Eynde 2022: every edge holds one fibre, and the cheapest path to the first terminal takes
/// the only way to the second.
#[test]
fn a_terminal_that_greedy_routing_blocks_is_served() {
    let mut problem = Problem::new(5);
    for (u, v, cost) in [(0, 1, 1.0), (1, 2, 1.0), (1, 3, 10.0), (0, 4, 10.0), (4, 2, 10.0)] {
        let edge = problem.add_edge(u, v, cost);
        problem.set_flow(edge, EdgeFlow::default().with_capacity(Some(1)));
    }
    problem.add_root(0, None);
    for terminal in [2, 3] {
        problem.require(terminal);
        problem.set_demand(terminal, 1);
    }
    let blocked = solved(&problem, Method::Csph).unserved;
    assert_eq!((blocked.len(), blocked[0].vertex, blocked[0].obstacle), (1, 3, crate::Obstacle::FullEdge(0)));
    let served = solved(&problem, Method::Auto);
    assert_eq!((served.unserved.len(), served.objective), (0, 31.0));
}

#[test]
fn the_bound_with_detours_never_exceeds_the_optimum_and_often_gains() {
    let mut gained = 0;
    for seed in 0..3000 {
        let problem = random_problem(seed, 8, Features::with_flow(seed));
        let (instance, unreachable) = normalise(&problem).unwrap();
        let Some((network, optimum)) = Network::of(&instance).zip(optimum(&problem)) else { continue };
        let tree = dijkstra::solve(&instance);
        // Little work makes groups of several customers, and much work makes many rounds.
        let [without, with] = [&Tree::single(network.root), &tree].map(|tree| {
            let work = if seed % 2 == 0 { 1 } else { 1 << 20 };
            let (options, control) = (Options::default(), Control::new());
            let run = Run::start(&options, &control);
            let relaxed = Relaxed::new(network);
            let dual =
                if seed % 3 == 0 { relaxed.ascend(tree, &run) } else { relaxed.program(tree, &run).solve(work, &run) };
            relaxed.with_detours(&dual, tree, work, &run)
        });
        assert!(!unreachable.is_empty() || with <= optimum + 1e-9, "seed {seed}: {with} > {optimum}");
        gained += usize::from(with > without + 1e-9);
    }
    assert!(gained > 100, "{gained}");
}

#[test]
fn where_not_all_prizes_fit_the_best_choice_of_them_is_found_and_proved() {
    // The optimum is that of an integer program. Moves that keep who is served end at 677.31.
    let problem = crate::read_stp(include_str!("full_duct.stp").as_bytes()).unwrap();
    let solution = solved(&problem, Method::Auto);
    assert!(solution.is_optimal() && close(solution.objective, 421.13), "{solution:?}");
}

/// Ten homes at the far corner of a triangle. The short cut to them costs 13 more to dig, and saves 10 in fibre.
#[test]
fn the_bound_counts_a_detour_that_is_cheaper_than_its_short_cut() {
    let mut problem = Problem::new(3);
    for (u, v, cost, unit_cost) in [(0, 1, 5.0, 1.0), (1, 2, 5.0, 1.0), (0, 2, 18.0, 1.0)] {
        let edge = problem.add_edge(u, v, cost);
        problem.set_flow(edge, EdgeFlow::new(unit_cost));
    }
    problem.add_root(0, None);
    problem.require(1);
    problem.require(2);
    problem.set_demand(2, 10);
    let solution = solved(&problem, Method::Auto);
    assert_eq!((solution.objective, solution.lower_bound), (30.0, Some(30.0)));
}

/// The root has room for four units. Four small customers are near it, and one large one, worth more, is far off.
#[test]
fn reselecting_gives_the_room_to_the_larger_prize() {
    let mut problem = Problem::new(7);
    let feeder = problem.add_edge(0, 1, 1.0);
    problem.set_flow(feeder, EdgeFlow::default().with_capacity(Some(4)));
    problem.add_root(0, None);
    for (customer, cost, prize, demand) in (2..6).map(|small| (small, 1.0, 3.0, 1)).chain([(6, 5.0, 20.0, 4)]) {
        problem.add_edge(1, customer, cost);
        problem.set_prize(customer, prize);
        problem.set_demand(customer, demand);
    }
    let instance = normalise(&problem).unwrap().0;
    let (network, options, control) = (Network::of(&instance).unwrap(), Options::default(), Control::new());
    let greedy = network.complete(1.0, &instance.seed_tree(network.root));
    let mut budget = Budget::new(&Run::start(&options, &control), 100_000);
    let found = reselect(network, &greedy, &mut Random::seed_from_u64(0), &mut budget).unwrap();
    assert_eq!([network.rank(&greedy), network.rank(&found)], [(0, 5.0 + 20.0), (0, 6.0 + 12.0)]);
}

#[test]
fn annealing_the_routes_of_a_grid_never_loses_and_often_beats_descent() {
    let (side, mut wins) = (12, 0);
    for seed in 0..20 {
        let (mut problem, mut random) = (Problem::new((side * side) as usize), Random::seed_from_u64(seed));
        problem.add_root(0, None);
        for corner in 1..side * side {
            problem.require(corner);
            problem.set_demand(corner, 10);
            let before = [(corner % side > 0).then(|| corner - 1), corner.checked_sub(side)];
            for other in before.into_iter().flatten() {
                let edge = problem.add_edge(other, corner, random.random_range(50.0..100.0));
                problem.set_flow(edge, EdgeFlow::new(random.random_range(0.01..0.2)));
            }
        }
        let instance = normalise(&problem).unwrap().0;
        let network = Network::of(&instance).unwrap();
        let mut annealer = Annealer::new(network, &crate::methods::sph::solve(&instance));
        with_budget(|budget| annealer.descend(100, &mut random, budget));
        let descended = network.rank(&annealer.tree());
        with_budget(|budget| annealer.anneal_routes(30, &mut random, budget));
        let cooled = network.rank(&annealer.tree());
        assert!(cooled.0 == 0 && cooled.1 <= descended.1 + 1e-6, "seed {seed}: {cooled:?} after {descended:?}");
        wins += usize::from(cooled.1 < descended.1 - 1e-6);
    }
    assert!(wins >= 5, "{wins}");
}
