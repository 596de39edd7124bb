//! The cheapest one or two paths from a sensor that share no forwarder (Suurballe's method, on vertices).
//!
//! A path may end at a gateway, or at a forwarder that has enough routes itself: two paths to two such forwarders
//! survive any one failure. That keeps the search near the sensor. The second search may run back along the first path,
//! which undoes that stretch; the first search's distances keep its keys from falling.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::wsn::site::NONE;
use crate::wsn::survey::Graph;

/// The cost up to a site with its own price, and the site before it.
type Label = (f64, u32);
const UNSEEN: Label = (f64::INFINITY, NONE);

pub(super) struct Paths<'a> {
    graph: &'a Graph<'a>,
    labels: [Vec<Label>; 2],
    /// For each site on the first path, the one before it.
    before: Vec<u32>,
    pub(super) steps: usize,
}

impl<'a> Paths<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        let count = graph.sites.len();
        Self { graph, labels: [vec![UNSEEN; count], vec![UNSEEN; count]], before: vec![NONE; count], steps: 0 }
    }

    /// The sites that the paths need, and perhaps a few more; none if they would cost more than `most`. Every `price`
    /// is above 0, and infinite for a site that cannot be used.
    pub(super) fn find(
        &mut self,
        sensor: u32,
        routes: u32,
        most: f64,
        price: &impl Fn(u32) -> f64,
        is_end: &impl Fn(u32) -> bool,
    ) -> Option<Vec<u32>> {
        let (graph, mut seen) = (self.graph, Vec::new());
        let first = self.search(sensor, None, most, price, is_end, &mut seen);
        let found = first.and_then(|(cost, first)| {
            if routes == 1 || (first.len() == 1 && graph.kind(first[0]).is_gateway()) {
                return Some(first);
            }
            first
                .iter()
                .zip(first[1..].iter().chain([&sensor]))
                .for_each(|(&site, &before)| self.before[site as usize] = before);
            let second = self.search(sensor, Some((cost, first[0])), most - cost, price, is_end, &mut seen);
            for &site in &first {
                self.before[site as usize] = NONE;
            }
            let pair = second.map(|(more, second)| (cost + more, [first, second].concat()));
            // A link to a gateway has no forwarder to lose, and does for both.
            let gateways = graph.neighbours(sensor).iter().filter(|next| graph.kind(next.0).is_gateway());
            let direct = gateways.map(|next| (price(next.0), vec![next.0])).filter(|way| way.0 <= most);
            direct.chain(pair).min_by(|a, b| a.0.total_cmp(&b.0)).map(|way| way.1)
        });
        for site in seen {
            (self.labels[0][site as usize], self.labels[1][site as usize]) = (UNSEEN, UNSEEN);
        }
        found
    }

    /// A path's cost, and its sites from the end back. `first` is the cost and the end of the first path, if there is one.
    fn search(
        &mut self,
        sensor: u32,
        first: Option<(f64, u32)>,
        most: f64,
        price: &impl Fn(u32) -> f64,
        is_end: &impl Fn(u32) -> bool,
        seen: &mut Vec<u32>,
    ) -> Option<(f64, Vec<u32>)> {
        let (graph, before, [one, other]) = (self.graph, &self.before, &mut self.labels);
        let (labels, earlier) = if first.is_some() { (other, &*one) } else { (one, &*other) };
        let (length, shared_end) = first.unwrap_or((0.0, NONE));
        // Both paths may end at one gateway, which is paid for once.
        let refund = first.filter(|first| graph.kind(first.1).is_gateway()).map_or(0.0, |first| price(first.1));
        let key = |site: u32, cost: f64| (cost - earlier[site as usize].0.min(length)).max(0.0);
        let (mut least, mut end) = (most, None);
        let mut heap = BinaryHeap::from([Reverse((0, sensor))]);
        labels[sensor as usize] = (0.0, NONE);
        seen.push(sensor);
        while let Some(Reverse((popped, site))) =
            heap.pop().filter(|top| f64::from_bits(top.0.0) + length - refund < least)
        {
            let cost = labels[site as usize].0;
            if popped != key(site, cost).to_bits() {
                continue;
            }
            let mut reach = |next: u32, cost: f64| {
                if cost < labels[next as usize].0 - 1e-9 * cost.abs() && next != sensor {
                    labels[next as usize] = (cost, site);
                    seen.push(next);
                    heap.push(Reverse((key(next, cost).to_bits(), next)));
                }
            };
            if before[site as usize] != NONE {
                reach(before[site as usize], cost - price(site));
            }
            self.steps += 2 * graph.neighbours(site).len();
            for &(next, _) in graph.neighbours(site) {
                let is_on_first = before[next as usize] != NONE;
                if !graph.forwards(next) || before[next as usize] == site {
                    continue;
                }
                let total = cost + if is_on_first { 0.0 } else { price(next) };
                if is_on_first {
                    reach(before[next as usize], cost);
                }
                if if is_on_first { next == shared_end && refund > 0.0 } else { is_end(next) } {
                    if total < least {
                        (least, end) = (total, Some([next, site]));
                    }
                } else if !is_on_first {
                    reach(next, total);
                }
            }
        }
        let [goal, site] = end?;
        let back = std::iter::successors(Some(site), |&site| Some(labels[site as usize].1)).take(labels.len());
        Some((least, [goal].into_iter().chain(back.take_while(|&site| site != sensor)).collect()))
    }
}
