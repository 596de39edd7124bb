//! The search for relays, against brute force and cases worked by hand.

use disjoint::DisjointSet;
use rand::{Rng, SeedableRng};

use super::cover::Cover;
use super::cuts::Cuts;
use super::potentials::Potentials;
use super::refit::Refitter;
use super::sites::Sites;
use super::{access, prices, search, suits};
use crate::budget::Budget;
use crate::control::{Random, Run};
use crate::instance::Instance;
use crate::methods::sph;
use crate::normalise::normalise;
use crate::testing::{Features, close, optimum, random_problem, solved, with_budget};
use crate::tree::RootedTree;
use crate::{Control, Method, Options, Problem};

/// Small random problems with dear relays and many leaves, each with its instance and optimum.
fn small_problems() -> impl Iterator<Item = (u64, Problem, Instance, f64)> {
    (0..2500).filter_map(|seed| {
        let features = Features { leaves: true, roots: seed as u32 % 3, ..Features::default() };
        let (mut problem, mut random) = (random_problem(seed, 12, features), Random::seed_from_u64(!seed));
        for vertex in features.roots..problem.vertex_count() as u32 {
            if problem.vertices[vertex as usize].required && random.random_bool(0.7) {
                problem.set_leaf(vertex);
                problem.add_edge(vertex, random.random_range(0..problem.vertex_count() as u32), 1.0);
            }
            problem.set_weight(vertex, [0.0, 50.0, 50.0, 80.0][random.random_range(0..4)]);
        }
        let (instance, unreachable) = normalise(&problem).ok()?;
        let optimum = optimum(&problem).filter(|_| unreachable.is_empty())?;
        Some((seed, problem, instance, optimum))
    })
}

#[test]
fn the_search_keeps_a_feasible_tree_and_auto_finds_the_optimum() {
    let (options, control, mut suited) = (Options::default(), Control::new(), 0);
    for (seed, problem, instance, optimum) in small_problems() {
        let start = sph::solve(&instance);
        if instance.admits(&start) {
            let tree =
                search(&instance, &start, 2000, &mut Random::seed_from_u64(seed), &Run::start(&options, &control)).0;
            let spanned =
                tree.anchor.map_or(0, |root| RootedTree::new(&instance.graph, &tree.edges, root).order.len() - 1);
            assert!(instance.admits(&tree) && spanned == tree.edges.len(), "seed {seed}");
        }
        let solution = solved(&problem, Method::Auto);
        assert!(solution.is_optimal() && close(solution.objective, optimum), "seed {seed}");
        suited += usize::from(suits(&instance));
    }
    assert!(suited > 200, "{suited}");
}

#[test]
fn prices_on_leaves_never_exceed_the_optimum() {
    let (options, control, mut telling) = (Options::default(), Control::new(), [0, 0]);
    for (seed, _, instance, optimum) in small_problems().filter(|found| found.2.root.is_some()) {
        let (sites, run) = (Sites::new(&instance), Run::start(&options, &control));
        for (bound, telling) in
            [prices::by_prices(&sites, 1 << 20, &run), access::by_access(&sites, &run)].into_iter().zip(&mut telling)
        {
            assert!(bound <= optimum + 1e-9, "seed {seed}: {bound} above {optimum}");
            *telling += usize::from(bound >= instance.offset + 50.0);
        }
    }
    assert!(telling.iter().all(|&count| count > 100), "{telling:?}");
}

#[test]
fn potentials_never_exceed_the_optimum_and_mostly_come_near_it() {
    let (mut bounded, mut near) = (0, 0);
    for (seed, _, instance, optimum) in small_problems() {
        let tree = sph::solve(&instance);
        let root = instance.required_root().filter(|_| instance.admits(&tree));
        let Some(mut potentials) = root.and_then(|root| Potentials::new(&instance, root, &tree, 1 << 20)) else {
            continue;
        };
        with_budget(|budget| potentials.advance(budget));
        assert!(potentials.bound <= optimum + 1e-9, "seed {seed}: {} above {optimum}", potentials.bound);
        bounded += 1;
        near += usize::from(potentials.bound >= 0.8 * optimum);
    }
    assert!(bounded > 500 && 2 * near > bounded, "{near} of {bounded}");
}

#[test]
fn potentials_count_the_relays_of_a_row() {
    // Ten relays, at 4, 8, ... 40, are the fewest that reach the sensor at 44.
    let instance = row(44, [9, 20, 31, 44].into_iter());
    let mut potentials = Potentials::new(&instance, 0, &sph::solve(&instance), 1 << 24).unwrap();
    with_budget(|budget| potentials.advance(budget));
    assert!((9.0..=10.0).contains(&potentials.bound), "{}", potentials.bound);
}

/// Sites 0 to `last` in a row, each at a price of 1 and in reach of those up to 4 away, with the gateway at 0.
fn row(last: u32, sensors: impl Iterator<Item = u32>) -> Instance {
    let mut problem = Problem::new(last as usize + 1);
    problem.add_root(0, None);
    for site in 1..=last {
        problem.set_weight(site, 1.0);
        for near in site.saturating_sub(4)..site {
            problem.add_edge(near, site, 0.0);
        }
    }
    for place in sensors {
        let sensor = problem.add_vertex();
        problem.require(sensor);
        problem.set_leaf(sensor);
        for near in place - 4..=last.min(place + 4) {
            problem.add_edge(near, sensor, 0.0);
        }
    }
    normalise(&problem).unwrap().0
}

#[test]
fn a_slack_chain_loses_a_relay_in_one_refit() {
    // No relay of 3, 6, 9 and 12 can go or be swapped for gain, but 4, 8 and 12 reach the sensor at 16 too.
    let instance = row(16, [16].into_iter());
    assert_eq!(Refitter::new(&Sites::new(&instance)).settle(&[0, 3, 6, 9, 12]), [0, 4, 8, 12]);
}

#[test]
fn swaps_thin_a_cover_to_the_fewest_relays() {
    let (instance, options, control) = (row(24, 4..=24), Options::default(), Control::new());
    let (sites, all): (_, Vec<u32>) = (Sites::new(&instance), (0..=24).collect());
    let mut budget = Budget::new(&Run::start(&options, &control), 1 << 21);
    let mut fewest = Cover::new(&sites, &all).search(&mut Random::seed_from_u64(0), &mut budget).unwrap();
    fewest.sort_unstable();
    assert_eq!(fewest, [0, 4, 8, 12, 16, 20]);
}

#[test]
fn cuts_agree_with_joining_the_rest_afresh() {
    for seed in 0..500 {
        let problem = random_problem(seed, 10, Features::default());
        let (count, mut random) = (problem.vertex_count() as u32, Random::seed_from_u64(seed));
        let across = |vertex: u32| {
            problem.ends.iter().filter(move |ends| ends.contains(&vertex)).map(move |[u, v]| u ^ v ^ vertex)
        };
        let neighbours: Vec<Vec<u32>> = (0..count).map(|vertex| across(vertex).collect()).collect();
        let mut cuts = Cuts::default();
        cuts.survey(count as usize, random.random_range(0..count), |vertex| &neighbours[vertex as usize]);
        for gone in 0..count {
            let others: Vec<u32> = (0..count).filter(|_| random.random_bool(0.4)).collect();
            let mut parts = DisjointSet::with_len(count as usize + 1);
            let mut is_whole_with = |edges: &[[u32; 2]], last: u32| {
                for &[u, v] in edges.iter().filter(|ends| !ends.contains(&gone)) {
                    parts.join(u as usize, v as usize);
                }
                let tops: Vec<usize> =
                    (0..last).filter(|&vertex| vertex != gone).map(|vertex| parts.root_of(vertex as usize)).collect();
                tops.iter().all(|&top| top == tops[0])
            };
            assert_eq!(cuts.can_spare(gone), is_whole_with(&problem.ends, count), "seed {seed}");
            let bridges: Vec<[u32; 2]> = others.iter().map(|&other| [other, count]).collect();
            assert_eq!(cuts.are_bridged(gone, &others), is_whole_with(&bridges, count + 1), "seed {seed}");
        }
    }
}
