//! The potentials of a few terminals, and their steps (Adam; Kingma and Ba, 2015).

use std::collections::VecDeque;

use super::arcs::{Arcs, Shares};
use super::lanes::{LANES, Lanes, above_zero, is_raised};
use crate::budget::Budget;
use crate::graph::VertexId;

/// The weights of the latest gradient in its mean and in the mean of its square.
const LATEST: [f32; 2] = [0.1, 0.05];
/// A gradient well below this part of a terminal's flow moves a potential less than a whole step.
const SMALL_FLOW: f32 = 0.01;
/// The bands of equal height into which a potential is cut to be stretched.
const BANDS: usize = 24;
/// A relay's own work is that of so many arcs.
const ARCS_A_RELAY: usize = 30;

pub(super) struct Group {
    /// For each lane, the relays at which its terminal is reached, each with the cost of that last link.
    pub(super) ends: Vec<Vec<(VertexId, f32)>>,
    /// The relays at which its potentials may be above 0, and one cell for each.
    pub(super) relays: Vec<VertexId>,
    pub(super) cells: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) potential: Lanes,
    momentum: Lanes,
    variance: Lanes,
}

/// The group at hand, by vertex. The potentials are all 0 between groups.
pub(super) struct Spread {
    potentials: Vec<Lanes>,
    gradients: Vec<Lanes>,
}

impl Spread {
    pub(super) fn new(vertices: usize) -> Self {
        Self { potentials: vec![[0.0; LANES]; vertices], gradients: vec![[0.0; LANES]; vertices] }
    }
}

impl Group {
    /// It takes the relays at its ends, and those the fewest hops from them until they have so many arcs; never the root.
    pub(super) fn new(
        ends: Vec<Vec<(VertexId, f32)>>,
        all: &Arcs,
        most_arcs: usize,
        root: VertexId,
        is_taken: &mut [bool],
    ) -> Self {
        let mut take = |relay: &VertexId| *relay != root && !std::mem::replace(&mut is_taken[*relay as usize], true);
        let mut pending: VecDeque<VertexId> = ends.iter().flatten().map(|end| end.0).filter(&mut take).collect();
        let (fewest, mut relays, mut arcs) = (pending.len(), Vec::new(), 0);
        while let Some(relay) = pending.pop_front_if(|_| relays.len() < fewest || arcs < most_arcs) {
            let near = &all.tails[all.entering(relay)];
            pending.extend(near.iter().copied().filter(&mut take));
            relays.push(relay);
            arcs += near.len() + ARCS_A_RELAY;
        }
        relays.iter().chain(&pending).for_each(|&relay| is_taken[relay as usize] = false);
        relays.sort_unstable();
        Self { cells: vec![Cell::default(); relays.len()], ends, relays }
    }

    /// In arcs.
    pub(super) fn size(&self, all: &Arcs) -> usize {
        self.relays.iter().map(|&relay| all.entering(relay).len() + ARCS_A_RELAY).sum()
    }

    fn spread_over(&self, potentials: &mut [Lanes]) {
        self.relays.iter().zip(&self.cells).for_each(|(&relay, cell)| potentials[relay as usize] = cell.potential);
    }

    /// The gradient is what flows out of a relay, less what flows in. A terminal's flow takes every chosen arc that climbs.
    fn find_gradients(&self, Spread { potentials, gradients }: &mut Spread, shares: &Shares, length: f32) {
        self.spread_over(potentials);
        self.relays.iter().for_each(|&relay| gradients[relay as usize] = [0.0; LANES]);
        for (lane, ends) in self.ends.iter().enumerate() {
            let charge = |&(relay, cost): &(VertexId, f32)| cost + potentials[relay as usize][lane];
            let least = ends.iter().map(charge).fold(f32::INFINITY, f32::min);
            let weight = |end| ((least - charge(end)) / length).max(-30.0).exp();
            let sum: f32 = ends.iter().map(weight).sum();
            for end in ends {
                gradients[end.0 as usize][lane] += weight(end) / sum;
            }
        }
        let sharpness = 0.5 / length;
        for &head in self.relays.iter().filter(|&&head| is_raised(&potentials[head as usize])) {
            let (to, mut inflow) = (potentials[head as usize], [0.0; LANES]);
            for &(tail, share) in shares.entering(head) {
                let (from, gradient) = (potentials[tail as usize], &mut gradients[tail as usize]);
                for lane in 0..LANES {
                    let part = above_zero((to[lane] - from[lane]) * sharpness);
                    let flow = share * if part < 1.0 { part } else { 1.0 };
                    gradient[lane] += flow;
                    inflow[lane] += flow;
                }
            }
            gradients[head as usize].iter_mut().zip(inflow).for_each(|(gradient, inflow)| *gradient -= inflow);
        }
    }

    /// One step. [`load`](Self::load) must follow, to clear the spread.
    pub(super) fn climb(&mut self, spread: &mut Spread, shares: &Shares, length: f32, stretch: Option<f32>) {
        self.find_gradients(spread, shares, length);
        if let Some(rate) = stretch {
            self.stretch(&spread.gradients, rate);
        }
        for (&relay, Cell { potential, momentum, variance }) in self.relays.iter().zip(&mut self.cells) {
            let gradient = spread.gradients[relay as usize];
            if !is_raised(potential) && !is_raised(&gradient) {
                *momentum = [0.0; LANES];
                continue;
            }
            for lane in 0..LANES {
                // The tiny terms keep the means from becoming subnormal, which is slow.
                momentum[lane] += LATEST[0] * (gradient[lane] - momentum[lane]) - 1e-20;
                variance[lane] += LATEST[1] * (gradient[lane] * gradient[lane] - variance[lane]) + 1e-20;
                let step = length * momentum[lane] / (variance[lane].sqrt() + SMALL_FLOW);
                potential[lane] = above_zero(potential[lane] + step);
            }
        }
    }

    /// Steepens each band of a potential into which less than a unit flows, and flattens the others. Steps at single
    /// relays would take very long to lift all that lies above the band.
    fn stretch(&mut self, gradients: &[Lanes], rate: f32) {
        let higher = |a: Lanes, b: Lanes| std::array::from_fn(|lane| if a[lane] > b[lane] { a[lane] } else { b[lane] });
        let tops = self.cells.iter().map(|cell| cell.potential).fold([1e-9; LANES], higher);
        let scales = tops.map(|top| (BANDS as f32 - 0.01) / top);
        let place = |cell: &Cell, lane: usize| {
            let height = cell.potential[lane] * scales[lane];
            (usize::from(height as u8).min(BANDS - 1), height - f32::from(height as u8))
        };
        // For each band: its gradients, and the same weighted by how high in it they lie.
        let mut bands = [[(0.0f32, 0.0f32); BANDS]; LANES];
        for (&relay, cell) in self.relays.iter().zip(&self.cells).filter(|(_, cell)| is_raised(&cell.potential)) {
            for (lane, gradient) in gradients[relay as usize].into_iter().enumerate() {
                let (band, part) = place(cell, lane);
                bands[lane][band].0 += gradient;
                bands[lane][band].1 += gradient * part;
            }
        }
        // From here on: how far its foot rises, and how much higher it grows.
        for (bands, top) in bands.iter_mut().zip(tops) {
            let (mut above, mut foot) = (0.0, 0.0);
            for band in bands.iter_mut().rev() {
                (band.1, above) = (rate * (above + band.1).clamp(-2.0, 1.0) * top / BANDS as f32, above + band.0);
            }
            for band in bands {
                (band.0, foot) = (foot, foot + band.1);
            }
        }
        for cell in self.cells.iter_mut().filter(|cell| is_raised(&cell.potential)) {
            for (lane, bands) in bands.iter().enumerate() {
                let (band, part) = place(cell, lane);
                cell.potential[lane] = above_zero(cell.potential[lane] + bands[band].0 + bands[band].1 * part);
            }
        }
    }

    /// Adds its part to the loads, and gives its charges.
    pub(super) fn load(&self, Spread { potentials, .. }: &mut Spread, arcs: &mut Arcs, budget: &mut Budget) -> f64 {
        self.spread_over(potentials);
        let mut work = 8 * self.relays.len();
        for &head in self.relays.iter().filter(|&&head| is_raised(&potentials[head as usize])) {
            let (to, entering) = (potentials[head as usize], arcs.entering(head));
            work += entering.len();
            for (&tail, load) in arcs.tails[entering.clone()].iter().zip(&mut arcs.loads[entering]) {
                let from = &potentials[tail as usize];
                let rise = |lane: usize| above_zero(to[lane] - from[lane]);
                let halves: [f32; 4] = std::array::from_fn(|lane| rise(lane) + rise(lane + 4));
                *load += (halves[0] + halves[2]) + (halves[1] + halves[3]);
            }
        }
        budget.spend(work / 5);
        let charge = |(lane, ends): (usize, &Vec<(VertexId, f32)>)| {
            let charge =
                |&(relay, cost): &(VertexId, f32)| f64::from(cost) + f64::from(potentials[relay as usize][lane]);
            ends.iter().map(charge).fold(f64::INFINITY, f64::min)
        };
        let charges = self.ends.iter().enumerate().map(charge).sum();
        self.relays.iter().for_each(|&relay| potentials[relay as usize] = [0.0; LANES]);
        charges
    }
}
