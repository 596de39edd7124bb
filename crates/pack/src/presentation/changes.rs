//! The totals of a change order, or of a part of it.

use spanwright_network::Row;

use super::figure;
use crate::Presentation;

pub(crate) const KINDS: [&str; 3] = ["added", "removed", "altered"];

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// For each of the [`KINDS`].
    pub(crate) counts: [usize; 3],
    pub(crate) cost: f64,
}

impl Tally {
    /// Of rows of the layer `changes`.
    pub(crate) fn of<'a>(rows: impl Iterator<Item = Row<'a>>) -> Self {
        let mut tally = Self::default();
        rows.for_each(|row| tally.add(row));
        tally
    }

    pub(crate) fn add(&mut self, row: Row) {
        if let Some(kind) = KINDS.iter().position(|&kind| kind == row.text("change")) {
            self.counts[kind] += 1;
        }
        self.cost += row.number("cost").unwrap_or_default();
    }

    pub(crate) fn words(self, shown: &Presentation) -> String {
        if self.counts == [0; 3] {
            return "no change".to_owned();
        }
        let [added, removed, altered] = self.counts.map(|count| figure(count as f64, 0));
        let (money, sign) = (shown.money(self.cost.abs()), if self.cost < 0.0 { "less" } else { "more" });
        format!("{added} added, {removed} removed, {altered} altered; {money} {sign}")
    }
}
