use super::iterate::choose_root;
use super::levels::Levels;
use super::messages::Messages;
use crate::control::Run;
use crate::normalise::normalise;
use crate::testing::{Features, optimum, options, random_problem, random_tree};
use crate::{Control, Error, Method, Options, Problem, Solution, solve};

fn with_depth(depth: u32) -> Options {
    let mut options = options(Method::MaxSum);
    (options.max_sum.depth, options.max_sum.runs, options.max_sum.reinforcement) = (Some(depth), Some(1), 0.01);
    options
}

fn depth_of(problem: &Problem, solution: &Solution) -> u32 {
    let mut depths = vec![0; problem.vertex_count()];
    for link in &solution.links {
        depths[link.to as usize] = depths[link.from as usize] + 1;
    }
    depths.into_iter().max().unwrap()
}

fn close(found: f64, best: f64) -> bool {
    (found - best).abs() <= 1e-3 * best.abs() + 1e-3
}

#[test]
fn the_fields_alone_are_exact_on_trees() {
    let (options, control) = (Options::default(), Control::new());
    let run = Run::start(&options, &control);
    for seed in 0..600 {
        let problem =
            random_tree(seed, 11, Features { prizes: true, weights: seed % 2 == 0, roots: 1, ..Features::default() });
        let instance = normalise(&problem).unwrap().0;
        let levels = Levels::new(&instance, 0, 11);
        let mut messages =
            Messages::new(&instance, 0, &levels.finite_prizes(&instance), 11, 1e-4, &mut run.random(seed));
        let down = &levels.order[1..];
        for &vertex in down.iter().chain(down.iter().rev()).chain(down) {
            messages.update(vertex, 0.0);
        }
        let (tree, whole) = levels.decode(&instance, &messages.choices);
        assert!(whole && close(instance.objective(&tree), optimum(&problem).unwrap()), "seed {seed}");
    }
}

#[test]
fn the_chosen_root_is_in_an_optimal_subtree() {
    let (options, control) = (Options::default(), Control::new());
    for seed in 0..400 {
        let mut problem = random_tree(seed, 10, Features { prizes: true, ..Features::default() });
        problem.vertices.iter_mut().for_each(|vertex| vertex.required = false);
        let best = optimum(&problem).unwrap();
        if let Some(root) = choose_root(&normalise(&problem).unwrap().0, 10, &Run::start(&options, &control)) {
            problem.require(root);
            assert!(close(optimum(&problem).unwrap(), best), "seed {seed}");
        }
    }
}

#[test]
fn the_method_is_exact_on_trees_with_or_without_a_bound() {
    for seed in 0..400 {
        let problem = random_tree(
            seed,
            10,
            Features { leaves: false, roots: u32::from(seed % 3 == 0), ..Features::fixed_costs(seed) },
        );
        for options in [with_depth(10), options(Method::MaxSum)] {
            let found = solve(&problem, &options, &Control::new()).unwrap();
            assert!(close(found.objective, optimum(&problem).unwrap()), "seed {seed}");
            assert_eq!(found.converged, Some(true), "seed {seed}");
        }
    }
}

#[test]
fn the_depth_bound_is_kept_even_when_the_run_is_cut_short() {
    let (mut kept, mut refused) = (0, 0);
    for seed in 0..1200 {
        let features = Features { leaves: false, roots: 1 + u32::from(seed % 5 == 0), ..Features::fixed_costs(seed) };
        let (problem, depth) = (random_problem(seed, 40, features), 2 + seed as u32 % 4);
        let mut options = with_depth(depth);
        options.max_sum.reinforcement = [0.01, 0.8][seed as usize / 4 % 2];
        options.time_limit = (seed % 7 == 0).then_some(0.0);
        match solve(&problem, &options, &Control::new()) {
            Ok(found) => kept += usize::from(depth_of(&problem, &found) <= depth),
            Err(Error::Invalid(message)) => refused += usize::from(message.contains("raise it")),
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    assert!(kept + refused == 1200 && kept > 600 && refused > 50, "{kept} {refused}");
}

/// A ring of equal edges with a prize on each vertex but the root.
fn ring(count: u32, prize: f64) -> Problem {
    let mut problem = Problem::new(count as usize);
    problem.add_root(0, None);
    for vertex in 0..count {
        problem.add_edge(vertex, (vertex + 1) % count, 2.0);
        problem.set_prize(vertex, prize);
    }
    problem
}

#[test]
fn the_prize_multiplier_decides_what_is_collected() {
    for (multiplier, vertices, objective) in [(1.0, 1, 4.0), (3.0, 5, 8.0)] {
        let mut options = options(Method::MaxSum);
        options.max_sum.prize_multiplier = multiplier;
        let found = solve(&ring(5, 1.0), &options, &Control::new()).unwrap();
        assert_eq!((found.vertices.len(), found.objective), (vertices, objective));
    }
}

#[test]
fn what_cannot_fit_in_memory_is_refused() {
    let refusal = solve(&ring(50_000, 3.0), &with_depth(25_000), &Control::new()).unwrap_err();
    assert!(refusal.to_string().contains("may take 1 GB"), "{refusal}");
}
