//! Where a street may be crossed: at both ends of each stretch, and opposite each house.

use geo::{Coord, Line, coord};
use rayon::prelude::*;

use super::Centre;
use crate::streets::stretch::Chain;
use crate::streets::{SegmentIndex, Spot, StreetGraph, apart, heading};

/// Crossings nearer to each other than this, in metres, would add to the search but not to the choice.
const SPACING_M: f64 = 5.0;
/// How far into a stretch its junction may reach, and the steps in which its end is looked for, in metres.
const JUNCTION_M: f64 = 25.0;
const STEP_M: f64 = 0.5;
/// How far a kerb may be from the centre line, in metres, where carriageways lie side by side.
const FARTHEST_KERB_M: f64 = 40.0;
/// A house farther from a street than this, in metres, gets no crossing of its own.
const FARTHEST_HOUSE_M: f64 = 150.0;

pub(super) struct Crossing {
    /// The edge of the centre line.
    pub(super) street: u32,
    /// On the two outlines.
    pub(super) ends: [Spot; 2],
}

pub(super) struct Sites {
    pub(super) crossings: Vec<Crossing>,
    /// For each edge of the centre lines: its point nearest to the stretch's start, and the range of metres from there
    /// that lies between the junctions.
    clear: Vec<(Coord, [f64; 2])>,
}

/// A stretch of carriageway, measured along its centre line.
struct Street<'a> {
    centre: &'a Centre<'a>,
    chain: Chain,
    /// For each node.
    metres: Vec<f64>,
}

impl Sites {
    /// `outlines` holds nothing but the outlines of the carriageways.
    pub(super) fn new(centre: &Centre, outlines: &StreetGraph, houses: &[Coord]) -> Self {
        let graph = centre.graph;
        let ground = SegmentIndex::new(
            centre.edges.iter().filter(|&&id| graph.edge(id).level == 0).map(|&id| (id, graph.line(graph.edge(id)))),
        );
        let mut feet: Vec<Vec<Coord>> = vec![Vec::new(); graph.edges.len()];
        let nearest: Vec<Spot> = houses.par_iter().filter_map(|&house| ground.nearest(house)).collect();
        for spot in nearest.into_iter().filter(|spot| spot.distance <= FARTHEST_HOUSE_M) {
            feet[spot.segment as usize].push(spot.at);
        }
        // A path that meets the street from both sides is a crossing already.
        let (mut path_arms, mut street_arms) = (vec![0; graph.nodes.len()], vec![0; graph.nodes.len()]);
        for (edge, width) in graph.edges.iter().zip(centre.widths) {
            let arms = if width.is_some() { &mut street_arms } else { &mut path_arms };
            edge.ends.iter().for_each(|&end| arms[end as usize] += 1);
        }
        let is_mapped = |node: u32| path_arms[node as usize] >= 2 && street_arms[node as usize] <= 2;

        let streets = StreetGraph::streets(centre);
        let index = outlines.index(|_| true);
        let laid: Vec<_> = (streets.par_iter())
            .map(|street| {
                let across = |metres: f64| street.across(metres, outlines, &index);
                let clear = street.between_junctions(&across);
                let nodes = street.chain.nodes.iter().zip(&street.metres);
                let mut taken: Vec<f64> = nodes.filter(|&(&node, _)| is_mapped(node)).map(|(_, &at)| at).collect();
                let mut wanted: Vec<f64> = Vec::new();
                for (step, &id) in street.chain.edges.iter().enumerate() {
                    let start = graph.at(street.chain.nodes[step]);
                    wanted.extend(feet[id as usize].iter().map(|&foot| street.metres[step] + apart(start, foot)));
                }
                wanted.sort_by(f64::total_cmp);
                let ends = clear.unwrap_or([street.length() / 2.0; 2]);
                wanted.retain(|metres| clear.is_none() || (ends[0]..=ends[1]).contains(metres));
                let is_free = |metres: &f64| {
                    let free = taken.iter().all(|other| (other - metres).abs() >= SPACING_M);
                    taken.extend(free.then_some(*metres));
                    free
                };
                let crossings: Vec<_> = ends.into_iter().chain(wanted).filter(is_free).filter_map(across).collect();
                (crossings, clear.unwrap_or([0.0, street.length()]))
            })
            .collect();

        let mut sites = Self { crossings: Vec::new(), clear: vec![Default::default(); graph.edges.len()] };
        for (street, (crossings, clear)) in streets.iter().zip(laid) {
            sites.crossings.extend(crossings);
            for (step, &id) in street.chain.edges.iter().enumerate() {
                sites.clear[id as usize] =
                    (graph.at(street.chain.nodes[step]), clear.map(|at| at - street.metres[step]));
            }
        }
        sites
    }

    /// Whether a point of a centre line lies before its stretch's first crossing, or after its last.
    pub(super) fn is_in_junction(&self, street: u32, at: Coord) -> bool {
        let (start, [from, to]) = self.clear[street as usize];
        !(from - 1e-6..=to + 1e-6).contains(&apart(start, at))
    }
}

impl StreetGraph {
    /// The carriageways from one junction of carriageways to the next.
    fn streets<'a>(centre: &'a Centre<'a>) -> Vec<Street<'a>> {
        let edges = centre.edges.iter().map(|&id| *centre.graph.edge(id)).collect();
        let driven = Self { nodes: centre.graph.nodes.clone(), edges, overlaps: Vec::new() };
        let street = |mut chain: Chain| {
            chain.edges.iter_mut().for_each(|id| *id = centre.edges[*id as usize]);
            let mut metres = vec![0.0];
            for pair in chain.nodes.windows(2) {
                metres.push(metres[metres.len() - 1] + apart(driven.at(pair[0]), driven.at(pair[1])));
            }
            Street { centre, chain, metres }
        };
        driven.chains(|_| true, |a, b| a.level == b.level).into_iter().map(street).collect()
    }
}

impl Street<'_> {
    fn length(&self) -> f64 {
        self.metres[self.metres.len() - 1]
    }

    /// The crossing square to the street, this far along it.
    fn across(&self, metres: f64, outlines: &StreetGraph, index: &SegmentIndex) -> Option<Crossing> {
        let step = self.metres.partition_point(|&start| start <= metres).clamp(1, self.chain.edges.len()) - 1;
        let [from, to] = [step, step + 1].map(|step| self.centre.graph.at(self.chain.nodes[step]));
        let (street, along) = (self.chain.edges[step], heading(from, to));
        let (at, level) = (from + along * (metres - self.metres[step]), self.centre.graph.edge(street).level);
        let width = self.centre.widths[street as usize]?;
        let kerb = |sign: f64| {
            [width, FARTHEST_KERB_M].into_iter().find_map(|reach| {
                let ray = Line::new(at, at + coord! { x: -along.y, y: along.x } * (sign * reach));
                let hits = index.crossed_by(ray).filter(|&(id, _)| outlines.edge(id).level == level);
                let hits = hits.map(|(segment, hit)| Spot { segment, at: hit, distance: apart(at, hit) });
                hits.min_by(|a, b| a.distance.total_cmp(&b.distance))
            })
        };
        Some(Crossing { street, ends: [kerb(1.0)?, kerb(-1.0)?] })
    }

    /// The first and the last place where the street has its own width.
    fn between_junctions(&self, across: &impl Fn(f64) -> Option<Crossing>) -> Option<[f64; 2]> {
        let is_clear = |&metres: &f64| {
            across(metres).is_some_and(|crossing| {
                let width = self.centre.widths[crossing.street as usize].unwrap_or_default();
                crossing.ends.iter().all(|end| end.distance <= width / 2.0 + STEP_M)
            })
        };
        let steps = || (0..=(JUNCTION_M.min(self.length()) / STEP_M) as u32).map(|step| f64::from(step) * STEP_M);
        let (first, last) = (steps().find(is_clear), steps().map(|metres| self.length() - metres).find(is_clear));
        let [first, last] = [first.or(last.map(|_| 0.0))?, last.unwrap_or(self.length())];
        Some([first.min(last), first.max(last)])
    }
}
