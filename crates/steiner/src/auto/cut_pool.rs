//! The cuts in use, each with its dual.
//!
//! Most cuts differ from the one before them in a few arcs. So the pool keeps no list for each cut, but the runs of cuts
//! that each column is in. Any sum over a run is then a difference of two running sums.

use std::ops::Range;

use crate::graph::NONE;

/// Shares that add up to this meet a cut.
const MET: f64 = 1.0 - 1e-6;

#[derive(Default)]
pub(super) struct Pool {
    spans: Vec<Span>,
    pub(super) duals: Vec<f64>,
    /// Each column's latest span, which the next cut may lengthen.
    latest: Vec<u32>,
}

/// A column, and a run of cuts that all hold it.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) column: u32,
    pub(super) first: u32,
    pub(super) end: u32,
}

impl Pool {
    pub(super) fn new(columns: usize) -> Self {
        Self { spans: Vec::new(), duals: Vec::new(), latest: vec![NONE; columns] }
    }

    pub(super) fn push(&mut self, columns: impl IntoIterator<Item = usize>, dual: f64) {
        let cut = self.len();
        self.duals.push(dual);
        columns.into_iter().for_each(|column| self.hold(column, cut..cut + 1));
    }

    /// Puts a column into some cuts, which come after all that it is in.
    pub(super) fn hold(&mut self, column: usize, cuts: Range<usize>) {
        let (first, end) = (cuts.start as u32, cuts.end as u32);
        match self.spans.get_mut(self.latest[column] as usize) {
            _ if cuts.is_empty() => {}
            Some(span) if span.end == first => span.end = end,
            _ => {
                self.latest[column] = self.spans.len() as u32;
                self.spans.push(Span { column: column as u32, first, end });
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.duals.len()
    }

    pub(super) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// Takes each dual from the costs of its columns, and gives the sum of the duals.
    pub(super) fn charge(&self, costs: &mut [f64]) -> f64 {
        let before = running_sums(self.duals.iter().copied());
        for span in &self.spans {
            costs[span.column as usize] -= before[span.end as usize] - before[span.first as usize];
        }
        before[self.len()]
    }

    /// Drops the cuts that have no dual and that the shares meet.
    pub(super) fn retire(&mut self, shares: &[f64]) {
        let mut changes = vec![0.0; self.len() + 1];
        for span in &self.spans {
            changes[span.first as usize] += shares[span.column as usize];
            changes[span.end as usize] -= shares[span.column as usize];
        }
        let crossings = running_sums(changes);
        let is_kept = |cut: &usize| self.duals[*cut] > 0.0 || crossings[cut + 1] < MET;
        let kept_before = running_sums((0..self.len()).map(|cut| u32::from(is_kept(&cut))));
        self.duals = (0..self.len()).filter(is_kept).map(|cut| self.duals[cut]).collect();
        self.latest.fill(NONE);
        for Span { column, first, end } in std::mem::take(&mut self.spans) {
            self.hold(column as usize, kept_before[first as usize] as usize..kept_before[end as usize] as usize);
        }
    }
}

/// The sum of the terms before each one, and then of them all.
fn running_sums<T: Copy + Default + std::ops::AddAssign>(terms: impl IntoIterator<Item = T>) -> Vec<T> {
    let sums = terms.into_iter().scan(T::default(), |sum, term| {
        *sum += term;
        Some(*sum)
    });
    [T::default()].into_iter().chain(sums).collect()
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::control::Random;

    #[test]
    fn runs_of_cuts_charge_and_retire_as_plain_lists_do() {
        for seed in 0..200 {
            let (mut random, mut pool) = (Random::seed_from_u64(seed), Pool::new(6));
            let mut lists: Vec<(Vec<usize>, f64)> = Vec::new();
            for _ in 0..6 {
                for _ in 0..5 {
                    let columns: Vec<usize> = (0..6).filter(|_| random.random_bool(0.7)).collect();
                    let dual = f64::from(random.random_range(0..2) * random.random_range(1..9));
                    pool.push(columns.iter().copied(), dual);
                    lists.push((columns, dual));
                }
                let shares: Vec<f64> = (0..6).map(|_| f64::from(random.random_range(0..3)) / 4.0).collect();
                pool.retire(&shares);
                lists.retain(|(columns, dual)| *dual > 0.0 || columns.iter().map(|&at| shares[at]).sum::<f64>() < 1.0);
                let charged = |column| lists.iter().filter(|cut| cut.0.contains(&column)).map(|cut| cut.1).sum();
                let mut left: Vec<f64> = (0..6).map(charged).collect();
                assert_eq!(pool.charge(&mut left), lists.iter().map(|cut| cut.1).sum::<f64>(), "seed {seed}");
                assert_eq!((left, pool.len()), (vec![0.0; 6], lists.len()), "seed {seed}");
            }
        }
    }
}
