//! Existing ducts. One that follows a road becomes a second way along that road, so that it serves the same buildings.

use std::collections::HashMap;

use geo::{Coord, LineString};

use super::duct_pools::DuctPools;
use super::snap::Snapper;
use super::{Barriers, Carriageways, Edge, Kind, SAME_POINT_M, SegmentIndex, Spot, StreetGraph, apart, dot};
use crate::settings::Streets;

/// How often a duct is compared with the roads, in metres.
const STEP_M: f64 = 2.0;
/// How far a duct may stray over the middle of a street and still belong to its first side, in metres.
const SWERVE_M: f64 = 1.0;
/// Keeps a duct with a stray vertex on another continent from filling the memory.
const MOST_STEPS: f64 = 5000.0;

/// A point of a duct: on its road, if it has one.
#[derive(Clone, Copy)]
enum Place {
    Road(Spot),
    Open(Coord),
}

/// A part of a road edge with a duct beside it.
struct Cover {
    duct: u32,
    ends: [Spot; 2],
}

impl StreetGraph {
    /// Adds the ducts, each with its feature's index. Those that share a road or a line are pooled.
    pub(crate) fn add_ducts(
        &mut self,
        ducts: &[(u32, &LineString)],
        settings: &Streets,
        barriers: &Barriers,
        carriageways: &Carriageways,
    ) -> DuctPools {
        let index = self.index(|edge| edge.road.is_some() && !matches!(edge.kind, Kind::StreetCrossing | Kind::Step));
        // A duct under a carriageway is reached from its kerb, however wide that is.
        let beside = |at: Coord| {
            settings.duct_beside_m.max(carriageways.width_at(at, 0).map_or(0.0, |width| width / 2.0 + SWERVE_M))
        };
        let (mut covers, mut own) = (Vec::new(), Vec::new());
        for &(duct, line) in ducts {
            let places = self.places(line, &index, beside);
            for (from, to) in places.iter().zip(places.iter().skip(1)) {
                let followed = matches!((from, to), (Place::Road(from), Place::Road(to)) if self.follow(duct, *from, *to, &mut covers));
                if !followed {
                    own.push((Some(duct), [*from, *to]));
                }
            }
            for &end in places.first().into_iter().chain(places.last()) {
                let Place::Open(at) = end else { continue };
                let road = index.outward(at, settings.gap_m).find(|spot| barriers.allow_digging(at, spot.at));
                own.extend(road.map(|spot| (None, [end, Place::Road(spot)])));
            }
        }

        let on_road = |place: Place| if let Place::Road(spot) = place { Some(spot) } else { None };
        let mut spots: Vec<Spot> = covers.iter().flat_map(|cover| cover.ends).collect();
        spots.extend(own.iter().flat_map(|(_, ends)| ends.map(on_road)).flatten());
        let first_new_edge = self.edges.len();
        let nodes = self.split(&spots);
        let mut pools = DuctPools::default();
        self.mark_covers(&covers, &nodes, first_new_edge, &mut pools);

        let mut road_nodes = nodes[2 * covers.len()..].iter().copied();
        let (mut snapper, mut laid) = (Snapper::new(settings.snap_m), HashMap::new());
        for (duct, ends) in own {
            let [from, to] = ends.map(|place| match place {
                Place::Road(_) => road_nodes.next().unwrap_or_default(),
                Place::Open(at) => snapper.node(self, at, 0),
            });
            // Where a duct only steps from one road to the next, a trench may go beside it as it may along them.
            let steps_over = matches!(ends, [Place::Road(a), Place::Road(b)]
                if self.edge(a.segment).level == self.edge(b.segment).level && barriers.allow_digging(a.at, b.at));
            if from != to {
                let kind = if duct.is_none() || steps_over { Kind::Gap } else { Kind::Duct };
                let edge = Edge::new(from, to, kind);
                let id = *laid.entry((edge.pair(), kind == Kind::Duct)).or_insert_with(|| {
                    self.edges.push(edge);
                    self.edges.len() - 1
                });
                let pool = self.edges[id].duct;
                self.edges[id].duct = duct.map(|duct| pools.with(pool, duct)).or(pool);
            }
        }
        self.join_branches(Kind::Duct, settings.snap_m.max(SAME_POINT_M));
        pools
    }

    /// Joins each duct or span that ends on another, away from the roads and between the other's vertices.
    pub(super) fn join_branches(&mut self, kind: Kind, tolerance: f64) {
        let (index, degrees) = (self.index(|edge| edge.kind == kind), self.degrees());
        let ends = self.edges.iter().filter(|edge| edge.kind == kind).flat_map(|edge| edge.ends);
        let trunk_at = |tip: u32| {
            let mut near = index.outward(self.at(tip), tolerance);
            Some((tip, near.find(|spot| !self.edge(spot.segment).ends.contains(&tip))?))
        };
        let (tips, spots): (Vec<u32>, Vec<Spot>) =
            ends.filter(|&end| degrees[end as usize] == 1).filter_map(trunk_at).unzip();
        let joints: HashMap<u32, u32> = tips.into_iter().zip(self.split(&spots)).collect();
        for edge in &mut self.edges {
            edge.ends = edge.ends.map(|end| joints.get(&end).copied().unwrap_or(end));
        }
        self.edges.retain(|edge| edge.ends[0] != edge.ends[1]);
    }

    /// Records the road between two spots as covered, if they are on one edge or on neighbouring ones.
    fn follow(&self, duct: u32, from: Spot, to: Spot, covers: &mut Vec<Cover>) -> bool {
        let mut cover = |ends: [Spot; 2]| match covers.last_mut() {
            Some(last) if last.duct == duct && last.ends[1] == ends[0] => last.ends[1] = ends[1],
            _ => covers.push(Cover { duct, ends }),
        };
        if from.segment == to.segment {
            cover([from, to]);
            return true;
        }
        let shared = self.edge(from.segment).ends.into_iter().find(|end| self.edge(to.segment).ends.contains(end));
        // Roads that fork at a narrow angle share a node that may be far away.
        let close = |at: &Coord| apart(from.at, *at) + apart(*at, to.at) <= 2.0 * (apart(from.at, to.at) + STEP_M);
        let Some(at) = shared.map(|node| self.at(node)).filter(close) else { return false };
        cover([from, Spot { at, ..from }]);
        cover([Spot { at, ..to }, to]);
        true
    }

    /// Walks each cover's edge, which has been split into a chain, between the cover's two nodes.
    fn mark_covers(&mut self, covers: &[Cover], nodes: &[u32], first_new_edge: usize, pools: &mut DuctPools) {
        // Splitting adds nodes and edges in step: each new edge ends at a new node.
        let first_new_node = self.nodes.len() - (self.edges.len() - first_new_edge);
        for (cover, ends) in covers.iter().zip(nodes.chunks(2)) {
            let (mut id, mut inside) = (Some(cover.ends[0].segment as usize), false);
            while let Some(edge) = id.map(|id| &mut self.edges[id]) {
                inside ^= (ends[0] == edge.ends[1]) != (ends[1] == edge.ends[1]);
                if inside {
                    edge.duct = Some(pools.with(edge.duct, cover.duct));
                }
                id = (edge.ends[0] as usize).checked_sub(first_new_node).map(|new| first_new_edge + new);
            }
        }
    }

    /// The duct's vertices, and points every few metres where it is near a road or has just left one.
    fn places(&self, line: &LineString, roads: &SegmentIndex, beside: impl Fn(Coord) -> f64) -> Vec<Place> {
        // A duct keeps to its level while it can, so that it does not climb on to each bridge that it passes under.
        // And it keeps to its kerb, so that one down the middle of a street does not zigzag.
        let (mut level, mut kerb) = (0, None::<Coord>);
        let mut place = |at: Coord| {
            let rank = |spot: &Spot| {
                let swerves = kerb.is_some_and(|kerb| dot(kerb - at, spot.at - at) < 0.0);
                let distance = spot.distance + if swerves { 2.0 * SWERVE_M } else { 0.0 };
                (self.edge(spot.segment).level != level, distance.to_bits())
            };
            let spot = roads.outward(at, beside(at)).min_by_key(rank);
            level = spot.map_or(0, |spot| self.edge(spot.segment).level);
            kerb = spot
                .filter(|spot| self.edge(spot.segment).side.is_some() && spot.distance > STEP_M)
                .map(|spot| spot.at);
            spot.map_or(Place::Open(at), Place::Road)
        };
        let mut samples: Vec<(Place, bool)> = line.0.first().map(|&start| (place(start), true)).into_iter().collect();
        for segment in line.lines() {
            let steps = (apart(segment.start, segment.end) / STEP_M).ceil().min(MOST_STEPS) as u32;
            let point = |step: u32| segment.start + segment.delta() * (f64::from(step) / f64::from(steps));
            samples.extend((1..=steps).map(|step| (place(point(step)), step == steps)));
        }
        let near_road = |index: usize| matches!(samples.get(index), Some((Place::Road(_), _)));
        let kept = samples
            .iter()
            .enumerate()
            .filter(|&(index, &(_, is_vertex))| is_vertex || (index.saturating_sub(1)..=index + 1).any(near_road));
        kept.map(|(_, &(place, _))| place).collect()
    }
}
