//! One round of the primal-dual hybrid gradient method on the pool's cuts.
//!
//! Steps are scaled for each row and column (Pock and Chambolle, 2011), reflected, and drawn back towards the round's
//! start as in Halpern's iteration (Lu and Yang, 2024).

use super::{CutLp, feeders};
use crate::budget::Budget;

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
    end: u32,
    /// The column that its entries must add up to.
    need: u32,
    step: f32,
    start: f32,
    value: f32,
}

/// Moves the shares and the duals.
pub(super) fn run(lp: &mut CutLp, budget: &mut Budget) {
    let CutLp { pool, costs, reduced, shares, feeds, .. } = lp;
    let (scale, graph, root) = (lp.scale, &lp.instance.graph, lp.root);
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
    let (mut rows, mut entries) = (Vec::with_capacity(pool.len()), Vec::<u32>::new());
    // A last column that is always 1 is what the cuts need.
    let one = columns.len() as u32;
    let mut charged = vec![0.0_f32; columns.len() + 1];
    let mut counts = charged.clone();
    let mut add_row = |ids: &mut dyn Iterator<Item = usize>, need: u32, dual: f64| {
        let (first, dual) = (entries.len(), (dual / scale) as f32);
        entries.extend(ids.map(|id| place[id]).filter(|&at| at != u32::MAX));
        for &at in &entries[first..] {
            counts[at as usize] += 1.0;
            charged[at as usize] += dual;
        }
        counts[need as usize] += 1.0;
        charged[need as usize] -= dual;
        let size = entries.len() - first + usize::from(need != one);
        let step = if entries.len() > first { 1.0 / size as f32 } else { 1.0 / ITERATIONS as f32 };
        rows.push(Row { end: entries.len() as u32, need, step, start: dual, value: dual });
    };
    for (cut, dual) in pool.iter() {
        add_row(&mut cut.iter().map(|&id| id as usize), one, dual);
    }
    let fed: Vec<usize> =
        active.iter().copied().filter(|&id| id < feeds.len() && feeders(graph, root, id).is_some()).collect();
    for &id in &fed {
        add_row(&mut feeders(graph, root, id).into_iter().flatten(), place[id], feeds[id]);
    }
    columns.iter_mut().zip(counts).for_each(|(column, count)| column.step = 1.0 / count.max(1.0));

    iterate(&mut columns, &mut rows, &entries, charged);
    budget.spend(ITERATIONS as usize * (entries.len() + 4 * rows.len() + columns.len()) / 4 + pool.entries());
    pool.set_duals(rows.iter().map(|row| f64::from(row.value) * scale));
    fed.iter().zip(&rows[pool.len()..]).for_each(|(&id, row)| feeds[id] = f64::from(row.value) * scale);
    active.iter().zip(&columns).for_each(|(&id, column)| shares[id] = column.value.into());
}

/// `charged` is what the rows' duals take from each column.
fn iterate(columns: &mut [Column], rows: &mut [Row], entries: &[u32], mut charged: Vec<f32>) {
    let mut ahead = vec![1.0_f32; columns.len() + 1];
    for iteration in 1..=ITERATIONS {
        let is_last = iteration == ITERATIONS;
        let pull = 1.0 / (iteration + 1) as f32;
        let next = |old: f32, new: f32, start: f32| {
            if is_last { new } else { (1.0 - pull) * (2.0 * new - old) + pull * start }
        };
        for ((column, ahead), charged) in columns.iter_mut().zip(&mut ahead).zip(&mut charged) {
            let share = (column.value - column.step * (column.cost - std::mem::take(charged))).clamp(0.0, 1.0);
            *ahead = 2.0 * share - column.value;
            column.value = next(column.value, share, column.start);
        }
        let mut first = 0;
        for row in &mut *rows {
            let cut = &entries[std::mem::replace(&mut first, row.end as usize)..row.end as usize];
            let lack = ahead[row.need as usize] - cut.iter().map(|&at| ahead[at as usize]).sum::<f32>();
            row.value = next(row.value, (row.value + row.step * lack).max(0.0), row.start);
            if row.value != 0.0 {
                for &at in cut {
                    charged[at as usize] += row.value;
                }
                charged[row.need as usize] -= row.value;
            }
        }
    }
}
