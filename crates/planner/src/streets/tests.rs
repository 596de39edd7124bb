//! Seeded random roads, compared with what every pair of their lines says.

use disjoint::DisjointSet;
use geo::{Coord, Distance, Euclidean, Intersects, LineString, Point, coord};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{Barriers, Kind, RoadLine, StreetGraph, apart};
use crate::design::Issues;

const TOLERANCE: f64 = 0.5;

/// Most points lie on or near a coarse grid, so that lines overlap, touch and just miss.
fn point(random: &mut Pcg64Mcg) -> Coord {
    let noise = [0.0, 0.0, 0.4, 10.0][random.random_range(0..4)];
    let mut value = || f64::from(random.random_range(0..8)) * 20.0 + noise * random.random_range(-1.0..1.0);
    coord! { x: value(), y: value() }
}

fn for_random_roads(check: impl Fn(u64, &[LineString], StreetGraph)) {
    for seed in 0..300 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut lines: Vec<LineString> = (0..random.random_range(2..10))
            .map(|_| (0..random.random_range(2..4)).map(|_| point(&mut random)).collect())
            .collect();
        lines.retain(|line| apart(line[0], line[1]) > 2.0);
        let roads: Vec<_> =
            (0..).zip(&lines).map(|(road, line)| RoadLine { points: &line.0, road, level: 0 }).collect();
        check(seed, &lines, StreetGraph::from_lines(&roads, TOLERANCE, |_| 0, &mut Issues::default()));
    }
}

/// The lines in sets, joined wherever two come within `distance`.
fn touching(lines: &[LineString], distance: f64) -> DisjointSet {
    let mut sets = DisjointSet::with_len(lines.len());
    for (a, first) in lines.iter().enumerate() {
        for (b, _) in lines.iter().enumerate().filter(|&(_, second)| Euclidean.distance(first, second) <= distance) {
            sets.join(a, b);
        }
    }
    sets
}

fn assert_pieces_between(seed: u64, lines: &[LineString], graph: &StreetGraph, joined: f64, separate: f64) {
    let (index, pieces) = (graph.index(|_| true), graph.pieces());
    let piece = |line: usize| pieces[graph.edge(index.nearest(lines[line][0]).unwrap().segment).ends[0] as usize];
    let (must, may) = (touching(lines, joined), touching(lines, separate));
    for (a, b) in (0..lines.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!(piece(a) == piece(b) || !must.is_joined(a, b), "seed {seed}: lines {a} and {b} are apart");
        assert!(piece(a) != piece(b) || may.is_joined(a, b), "seed {seed}: lines {a} and {b} are joined");
    }
}

#[test]
fn lines_are_joined_if_they_meet_and_not_if_they_are_well_apart() {
    for_random_roads(|seed, lines, graph| assert_pieces_between(seed, lines, &graph, 0.0, 3.0 * TOLERANCE));
}

#[test]
fn gaps_are_bridged_up_to_the_widest() {
    for_random_roads(|seed, lines, mut graph| {
        graph.bridge_gaps(10.0, &Barriers::default(), &mut Issues::default());
        assert_pieces_between(seed, lines, &graph, 10.0 - 3.0 * TOLERANCE, 10.0 + 3.0 * TOLERANCE);
        let mut gaps = graph.edges.iter().filter(|edge| edge.kind == Kind::Gap).map(|edge| graph.line(edge));
        assert!(gaps.all(|gap| apart(gap.start, gap.end) <= 10.02), "seed {seed}");
    });
}

#[test]
fn the_graph_covers_the_roads_and_keeps_to_them() {
    for_random_roads(|seed, lines, graph| {
        let index = graph.index(|_| true);
        for segment in lines.iter().flat_map(LineString::lines) {
            let probes = [0.0, 0.3, 0.7, 1.0].map(|share| segment.start + segment.delta() * share);
            assert!(probes.iter().all(|&at| index.nearest(at).unwrap().distance <= 2.0 * TOLERANCE), "seed {seed}");
        }
        for edge in &graph.edges {
            let middle = Point((graph.at(edge.ends[0]) + graph.at(edge.ends[1])) / 2.0);
            assert!(Euclidean.distance(&middle, &lines[edge.road.unwrap() as usize]) <= 2.0 * TOLERANCE, "seed {seed}");
        }
    });
}

#[test]
fn edges_cross_only_at_nodes_or_within_the_tolerance_of_one() {
    for_random_roads(|seed, _, graph| {
        for (id, first) in graph.edges.iter().enumerate() {
            for second in &graph.edges[..id] {
                assert_ne!(first.pair(), second.pair(), "seed {seed}");
                let beside = |ends: [u32; 2], edge| {
                    ends.iter().any(|&end| Euclidean.distance(graph.at(end), &graph.line(edge)) <= 2.0 * TOLERANCE)
                };
                let excused = beside(first.ends, second) || beside(second.ends, first);
                assert!(excused || !graph.line(first).intersects(&graph.line(second)), "seed {seed}");
            }
        }
    });
}

#[test]
fn splitting_keeps_the_length_and_puts_a_node_at_each_spot() {
    for_random_roads(|seed, _, mut graph| {
        let length = |graph: &StreetGraph| -> f64 {
            graph.edges.iter().map(|edge| apart(graph.at(edge.ends[0]), graph.at(edge.ends[1]))).sum()
        };
        let (mut random, index, before) = (Pcg64Mcg::seed_from_u64(!seed), graph.index(|_| true), length(&graph));
        let spots: Vec<_> = (0..40).filter_map(|_| index.nearest(point(&mut random))).collect();
        let nodes = graph.split(&spots);
        assert!(nodes.iter().zip(&spots).all(|(&node, spot)| apart(graph.at(node), spot.at) <= 0.01), "seed {seed}");
        assert!((length(&graph) - before).abs() < 1e-6, "seed {seed}");
    });
}
