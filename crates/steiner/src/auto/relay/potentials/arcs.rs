//! The arcs between relays with their loads, and how the smoothed bound chooses among them.

use std::ops::Range;

use crate::graph::VertexId;

/// An arc whose weight is below e to this power is left out of the gradient.
const LEAST_EXPONENT: f32 = -11.0;
/// The log of the odds against a relay whose best arc is just full: the first, the least and the most, and its pace.
const ODDS: [f32; 3] = [4.0, 2.0, 8.0];
const ODDS_PACE: f32 = 0.03;

/// Sorted by head.
#[derive(Default)]
pub(super) struct Arcs {
    firsts: Vec<usize>,
    pub(super) tails: Vec<VertexId>,
    /// With the head's weight.
    costs: Vec<f32>,
    pub(super) loads: Vec<f32>,
}

impl Arcs {
    /// From each head's arcs, as their tails, costs and loads.
    pub(super) fn new(heads: impl Iterator<Item = impl Iterator<Item = (VertexId, f32, f32)>>) -> Self {
        let mut arcs = Self { firsts: vec![0], ..Self::default() };
        for entering in heads {
            for (tail, cost, load) in entering {
                arcs.tails.push(tail);
                arcs.costs.push(cost);
                arcs.loads.push(load);
            }
            arcs.firsts.push(arcs.tails.len());
        }
        arcs
    }

    #[inline]
    pub(super) fn entering(&self, head: VertexId) -> Range<usize> {
        self.firsts[head as usize]..self.firsts[head as usize + 1]
    }

    fn slacks(&self, head: VertexId) -> impl Iterator<Item = f32> {
        self.costs[self.entering(head)].iter().zip(&self.loads[self.entering(head)]).map(|(cost, load)| cost - load)
    }

    fn least_slack(&self, head: VertexId) -> f32 {
        self.slacks(head).fold(f32::INFINITY, |least, slack| if slack < least { slack } else { least })
    }

    /// The least that the vertices add to the bound, with the loads multiplied by a factor.
    pub(super) fn least_entries(&self, is_entered: &[bool], factor: f64) -> f64 {
        let slack = |arc: usize| f64::from(self.costs[arc]) - factor * f64::from(self.loads[arc]);
        let entry = |(head, &is_entered): (VertexId, &bool)| {
            self.entering(head).map(slack).fold(if is_entered { f64::INFINITY } else { 0.0 }, f64::min)
        };
        (0..).zip(is_entered).map(entry).sum()
    }

    /// Those that are within a margin of being chosen.
    pub(super) fn nearly_full(&self, is_entered: &[bool], margin: f32) -> Self {
        Self::new((0..).zip(is_entered).map(|(head, &is_entered)| {
            let most = margin + self.least_slack(head).min(if is_entered { f32::INFINITY } else { 0.0 });
            let near = self.entering(head).zip(self.slacks(head)).filter(move |&(_, slack)| slack < most);
            near.map(|(arc, _)| (self.tails[arc], self.costs[arc], self.loads[arc]))
        }))
    }
}

/// A fractional tree: the share of each arc.
pub(super) struct Shares {
    firsts: Vec<usize>,
    arcs: Vec<(VertexId, f32)>,
    odds: Vec<f32>,
}

impl Shares {
    pub(super) fn new(vertices: usize) -> Self {
        Self { firsts: Vec::new(), arcs: Vec::new(), odds: vec![ODDS[0]; vertices] }
    }

    /// Each as its tail and its share.
    #[inline]
    pub(super) fn entering(&self, head: VertexId) -> &[(VertexId, f32)] {
        &self.arcs[self.firsts[head as usize]..self.firsts[head as usize + 1]]
    }

    /// Shares each vertex out among its arcs, and being left out, by a softmax of their slacks.
    pub(super) fn choose(&mut self, arcs: &Arcs, is_entered: &[bool], temperature: f32) {
        self.arcs.clear();
        self.firsts.clear();
        for ((head, &is_entered), odds) in (0..).zip(is_entered).zip(&mut self.odds) {
            let (first, slack) = (self.arcs.len(), arcs.least_slack(head) / temperature);
            self.firsts.push(first);
            // At even odds every relay that is seldom entered would keep some slack, and the bound would lack it all.
            *odds = (*odds + ODDS_PACE * slack.clamp(-3.0, 3.0)).clamp(ODDS[1], ODDS[2]);
            let left_out = if is_entered { f32::INFINITY } else { -*odds };
            let least = slack.min(left_out);
            let mut sum = (least - left_out).exp();
            for (arc, slack) in arcs.entering(head).zip(arcs.slacks(head)) {
                let exponent = least - slack / temperature;
                if exponent > LEAST_EXPONENT {
                    let weight = exponent.exp();
                    self.arcs.push((arcs.tails[arc], weight));
                    sum += weight;
                }
            }
            self.arcs[first..].iter_mut().for_each(|arc| arc.1 /= sum);
        }
        self.firsts.push(self.arcs.len());
    }
}
