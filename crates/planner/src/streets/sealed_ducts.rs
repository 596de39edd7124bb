//! Existing ducts that can be entered only at their ends and at chambers. Each is a route of its own beside the road.

use std::collections::HashMap;
use std::ops::Range;

use geo::{Coord, LineString};
use rstar::RTree;

use super::duct_pools::DuctPools;
use super::snap::Snapper;
use super::{Barriers, Edge, Kind, SAME_POINT_M, Spot, StreetGraph, apart, project};
use crate::settings::Streets;

/// Two ducts between the same entrances lie side by side if their lengths differ by at most this share.
const ALIKE: f64 = 0.05;

impl StreetGraph {
    /// Adds the ducts, each with its feature's index, and a short trench from each entrance to its road.
    pub(crate) fn add_sealed_ducts(
        &mut self,
        ducts: &[(u32, &LineString)],
        chambers: &[Coord],
        settings: &Streets,
        barriers: &Barriers,
    ) -> DuctPools {
        let roads = self.index(|edge| edge.kind == Kind::New && edge.level == 0);
        let chambers = RTree::<[f64; 2]>::bulk_load(chambers.iter().map(|&at| at.into()).collect());
        let (mut snapper, mut pools, mut entrances) = (Snapper::new(settings.snap_m), DuctPools::default(), Vec::new());
        let mut laid: HashMap<[u32; 2], (f64, Range<usize>)> = HashMap::new();
        for &(duct, line) in ducts {
            for points in sections(line, &chambers, settings.duct_beside_m) {
                let [first, last] = [points[0], points[points.len() - 1]].map(|at| snapper.node(self, at, 0));
                entrances.extend([first, last]);
                let length: f64 = points.windows(2).map(|pair| apart(pair[0], pair[1])).sum();
                let pair = [first.min(last), first.max(last)];
                let beside = laid.get(&pair).filter(|(other, _)| (length - other).abs() <= ALIKE * length);
                let edges = beside.map(|(_, edges)| edges.clone()).filter(|_| first != last).unwrap_or_else(|| {
                    let inner = points[1..points.len() - 1].iter().filter(|_| first != last);
                    let inner: Vec<u32> = inner.map(|&at| self.add_node(at)).collect();
                    let (nodes, start) = ([&[first], &inner[..], &[last]].concat(), self.edges.len());
                    let steps = nodes.windows(2).filter(|pair| pair[0] != pair[1]);
                    self.edges.extend(steps.map(|pair| Edge::new(pair[0], pair[1], Kind::Duct)));
                    start..self.edges.len()
                });
                for edge in &mut self.edges[edges.clone()] {
                    edge.duct = Some(pools.with(edge.duct, duct));
                }
                laid.entry(pair).or_insert((length, edges));
            }
        }

        entrances.sort_unstable();
        entrances.dedup();
        let farthest = settings.gap_m.max(settings.duct_beside_m);
        let road = |node: u32| {
            let at = self.at(node);
            Some((node, roads.outward(at, farthest).find(|spot| barriers.allow_digging(at, spot.at))?))
        };
        let (entrances, spots): (Vec<u32>, Vec<Spot>) = entrances.into_iter().filter_map(road).unzip();
        let joins = entrances.into_iter().zip(self.split(&spots));
        let (on_the_road, beside_it): (Vec<_>, Vec<_>) =
            joins.partition(|&(entrance, road)| apart(self.at(entrance), self.at(road)) <= SAME_POINT_M);
        self.edges.extend(beside_it.into_iter().map(|(entrance, road)| Edge::new(entrance, road, Kind::Gap)));
        self.merge(on_the_road.into_iter().map(|(entrance, road)| (road, entrance)));
        pools
    }
}

/// The line from each entrance to the next. It is led into each chamber that lies within `beside` of it.
fn sections(line: &LineString, chambers: &RTree<[f64; 2]>, beside: f64) -> Vec<Vec<Coord>> {
    // For each chamber: its distance, and its place as a segment and the metres along it.
    let mut nearest: HashMap<[u64; 2], (f64, usize, f64, Coord)> = HashMap::new();
    for (index, segment) in line.lines().enumerate() {
        let radius = apart(segment.start, segment.end) / 2.0 + beside;
        for &chamber in chambers.locate_within_distance(super::middle(segment).into(), radius * radius) {
            let foot = project(chamber.into(), segment);
            let found = (apart(foot, chamber.into()), index, apart(segment.start, foot), chamber.into());
            let kept = nearest.entry(chamber.map(f64::to_bits)).or_insert(found);
            *kept = if found.0 < kept.0 { found } else { *kept };
        }
    }
    let stops =
        nearest.into_values().filter(|stop| stop.0 <= beside).map(|(_, index, along, at)| (index, along, true, at));
    let mut points: Vec<_> =
        line.0.iter().enumerate().map(|(index, &at)| (index, 0.0, false, at)).chain(stops).collect();
    points.sort_by_key(|&(index, along, is_chamber, at)| (index, along.to_bits(), is_chamber, at.x.to_bits()));
    let mut sections = vec![Vec::new()];
    for (_, _, is_chamber, at) in points {
        if let Some(section) = sections.last_mut() {
            section.pop_if(|last| apart(*last, at) <= SAME_POINT_M);
            section.push(at);
        }
        sections.extend(is_chamber.then(|| vec![at]));
    }
    sections.retain(|section| section.len() > 1);
    sections
}
