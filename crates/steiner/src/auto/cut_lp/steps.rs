//! One round of the primal-dual hybrid gradient method on the pool's cuts.
//!
//! Steps are scaled for each row and column (Pock and Chambolle, 2011), reflected, and drawn back towards the round's
//! start as in Halpern's iteration (Lu and Yang, 2024).
//!
//! Most cuts differ from the one before them in a few arcs, so only those differences are stored. A row's sum is then
//! a difference of two running sums.

use crate::auto::arcs::feeders;
use crate::auto::cut_pool::Pool;
use crate::budget::Budget;
use crate::graph::{Graph, VertexId};

const ITERATIONS: u32 = 25;
/// A column without a share sits the round out if more than this many usual duals are left of its cost.
const NEAR: f64 = 4.0;

#[derive(Clone, Copy)]
struct Column {
    cost: f32,
    step: f32,
    start: f32,
    value: f32,
}

#[derive(Clone, Copy)]
struct Row {
    /// Its entries, which add up to its columns.
    first: u32,
    end: u32,
    /// The column that its entries must add up to.
    need: u32,
    step: f32,
    start: f32,
    value: f32,
}

/// What a round does not change.
#[derive(Clone, Copy)]
pub(super) struct Program<'a> {
    pub(super) graph: &'a Graph,
    pub(super) root: VertexId,
    pub(super) costs: &'a [f64],
    pub(super) reduced: &'a [f64],
    pub(super) scale: f64,
}

/// Moves the shares, and the duals of the cuts and of the feeds.
pub(super) fn run(program: Program, shares: &mut [f64], pool: &mut Pool, feeds: &mut [f64], budget: &mut Budget) {
    let Program { graph, root, costs, reduced, scale } = program;
    let mut place = vec![u32::MAX; costs.len()];
    let active: Vec<usize> = (0..costs.len())
        .filter(|&id| shares[id] > 0.0 || reduced[id] < NEAR * scale || feeds.get(id) > Some(&0.0))
        .collect();
    (0..).zip(&active).for_each(|(at, &id)| place[id] = at);
    // Costs are in units of the scale, which keeps them within single precision.
    let column = |&id: &usize| Column {
        cost: (costs[id] / scale) as f32,
        step: 0.0,
        start: shares[id] as f32,
        value: shares[id] as f32,
    };
    let mut columns: Vec<Column> = active.iter().map(column).collect();
    // A last column that is always 1 is what the cuts need.
    let one = columns.len() as u32;
    let mut matrix = Matrix::new(columns.len() + 1);
    let mut add_row = |ids: &mut dyn Iterator<Item = usize>, need: u32, dual: f64| {
        matrix.add_row(ids.map(|id| place[id]).filter(|&at| at != u32::MAX), need, (dual / scale) as f32);
    };
    for (cut, dual) in pool.iter() {
        add_row(&mut cut.iter().map(|&id| id as usize), one, dual);
    }
    let fed: Vec<usize> =
        active.iter().copied().filter(|&id| id < feeds.len() && feeders(graph, root, id).is_some()).collect();
    for &id in &fed {
        add_row(&mut feeders(graph, root, id).into_iter().flatten(), place[id], feeds[id]);
    }
    let Matrix { mut rows, entries, counts, .. } = matrix;
    columns.iter_mut().zip(counts).for_each(|(column, count)| column.step = 1.0 / count.max(1.0));

    iterate(&mut columns, &mut rows, &entries);
    budget.spend(ITERATIONS as usize * (entries.len() + 2 * rows.len() + columns.len()) / 8 + pool.entries());
    pool.set_duals(rows.iter().map(|row| f64::from(row.value) * scale));
    fed.iter().zip(&rows[pool.len()..]).for_each(|(&id, row)| feeds[id] = f64::from(row.value) * scale);
    active.iter().zip(&columns).for_each(|(&id, column)| shares[id] = column.value.into());
}

/// A column, and 1 or -1.
type Entry = (u32, f32);

struct Matrix {
    rows: Vec<Row>,
    entries: Vec<Entry>,
    /// For each column, the number of its rows and the last of them, counted from 2.
    counts: Vec<f32>,
    last_rows: Vec<u32>,
    /// The columns of the last row and of the one before.
    latest: [Vec<u32>; 2],
}

impl Matrix {
    fn new(columns: usize) -> Self {
        let (rows, entries, latest) = Default::default();
        Self { rows, entries, counts: vec![0.0; columns], last_rows: vec![0; columns], latest }
    }

    fn add_row(&mut self, columns: impl Iterator<Item = u32>, need: u32, dual: f32) {
        let (number, mut first) = (self.rows.len() as u32 + 2, self.entries.len());
        self.latest.swap(0, 1);
        let [own, before] = &mut self.latest;
        own.clear();
        own.extend(columns);
        for &at in &*own {
            self.counts[at as usize] += 1.0;
            if std::mem::replace(&mut self.last_rows[at as usize], number) + 1 != number {
                self.entries.push((at, 1.0));
            }
        }
        let shared = own.len() - (self.entries.len() - first);
        if let Some(last) = self.rows.last().filter(|_| 2 * shared > before.len()) {
            self.entries
                .extend(before.iter().filter(|&&at| self.last_rows[at as usize] != number).map(|&at| (at, -1.0)));
            first = last.first as usize;
        } else if shared > 0 {
            self.entries.truncate(first);
            self.entries.extend(own.iter().map(|&at| (at, 1.0)));
        }
        self.counts[need as usize] += 1.0;
        let size = own.len() + usize::from(need as usize + 1 != self.counts.len());
        let step = if own.is_empty() { 1.0 / ITERATIONS as f32 } else { 1.0 / size as f32 };
        self.rows.push(Row {
            first: first as u32,
            end: self.entries.len() as u32,
            need,
            step,
            start: dual,
            value: dual,
        });
    }
}

fn iterate(columns: &mut [Column], rows: &mut [Row], entries: &[Entry]) {
    let mut ahead = vec![1.0_f32; columns.len() + 1];
    // What the rows' duals take from each column, and the running sums.
    let (mut charged, mut sums) = (vec![0.0_f32; columns.len() + 1], vec![0.0_f64; entries.len() + 1]);
    for iteration in 1..=ITERATIONS {
        let is_last = iteration == ITERATIONS;
        let pull = 1.0 / (iteration + 1) as f32;
        let next = |old: f32, new: f32, start: f32| {
            if is_last { new } else { (1.0 - pull) * (2.0 * new - old) + pull * start }
        };
        sums.fill(0.0);
        for row in &*rows {
            sums[row.first as usize] += f64::from(row.value);
            sums[row.end as usize] -= f64::from(row.value);
            charged[row.need as usize] -= row.value;
        }
        let mut dual = 0.0;
        for (&(at, sign), change) in entries.iter().zip(&sums) {
            dual += change;
            charged[at as usize] += sign * dual as f32;
        }
        for ((column, ahead), charged) in columns.iter_mut().zip(&mut ahead).zip(&mut charged) {
            let share = (column.value - column.step * (column.cost - std::mem::take(charged))).clamp(0.0, 1.0);
            *ahead = 2.0 * share - column.value;
            column.value = next(column.value, share, column.start);
        }
        let mut total = 0.0;
        sums[0] = total;
        for (&(at, sign), sum) in entries.iter().zip(&mut sums[1..]) {
            total += f64::from(sign * ahead[at as usize]);
            *sum = total;
        }
        for row in &mut *rows {
            let lack = ahead[row.need as usize] - (sums[row.end as usize] - sums[row.first as usize]) as f32;
            row.value = next(row.value, (row.value + row.step * lack).max(0.0), row.start);
        }
    }
}
