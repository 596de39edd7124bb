//! The cuts in use, each with its dual.

/// A cut that has had no dual and has not been violated for this many rounds is dropped.
const MOST_IDLE: u8 = 2;

#[derive(Default)]
pub(super) struct Pool {
    /// The columns of all the cuts, one after another.
    columns: Vec<u32>,
    cuts: Vec<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    /// Where its columns end.
    end: usize,
    dual: f64,
    idle: u8,
}

impl Pool {
    pub(super) fn push(&mut self, columns: impl IntoIterator<Item = u32>, dual: f64) {
        self.columns.extend(columns);
        self.cuts.push(Cut { end: self.columns.len(), dual, idle: 0 });
    }

    pub(super) fn len(&self) -> usize {
        self.cuts.len()
    }

    pub(super) fn entries(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&[u32], f64)> {
        let starts = [0].into_iter().chain(self.cuts.iter().map(|cut| cut.end));
        starts.zip(&self.cuts).map(|(start, cut)| (&self.columns[start..cut.end], cut.dual))
    }

    pub(super) fn set_duals(&mut self, duals: impl Iterator<Item = f64>) {
        self.cuts.iter_mut().zip(duals).for_each(|(cut, dual)| cut.dual = dual);
    }

    /// Takes each dual from the costs of its columns, and gives the sum of the duals.
    pub(super) fn charge(&self, costs: &mut [f64]) -> f64 {
        let mut sum = 0.0;
        for (columns, dual) in self.iter().filter(|&(_, dual)| dual > 0.0) {
            for &column in columns {
                costs[column as usize] -= dual;
            }
            sum += dual;
        }
        sum
    }

    pub(super) fn retire(&mut self, shares: &[f64]) {
        let (columns, mut start, mut kept) = (&mut self.columns, 0, 0);
        self.cuts.retain_mut(|cut| {
            let range = std::mem::replace(&mut start, cut.end)..cut.end;
            let is_met = || columns[range.clone()].iter().map(|&column| shares[column as usize]).sum::<f64>() >= 1.0;
            cut.idle = if cut.dual == 0.0 && is_met() { cut.idle + 1 } else { 0 };
            if cut.idle < MOST_IDLE {
                columns.copy_within(range.clone(), kept);
                kept += range.len();
                cut.end = kept;
            }
            cut.idle < MOST_IDLE
        });
        columns.truncate(kept);
    }
}
