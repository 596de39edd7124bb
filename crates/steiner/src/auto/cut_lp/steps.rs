//! One round of the primal-dual hybrid gradient method on the pool's cuts.
//!
//! Steps are scaled for each row and column (Pock and Chambolle, 2011), reflected, and drawn back towards the round's
//! start as in Halpern's iteration (Lu and Yang, 2024).

use crate::auto::arcs::arc;
use crate::auto::cut_pool::{Pool, Span};
use crate::budget::Budget;
use crate::graph::{Graph, NONE, VertexId};

const ITERATIONS: usize = 25;
/// A column without a share sits the round out if more than this share of the scale is left of its cost.
const NEAR: f64 = 0.7;

/// What a round does not change.
#[derive(Clone, Copy)]
pub(super) struct Program<'a> {
    pub(super) graph: &'a Graph,
    pub(super) root: VertexId,
    pub(super) costs: &'a [f64],
    pub(super) reduced: &'a [f64],
    /// A cost that balances the steps of the duals against those of the shares.
    pub(super) scale: f64,
}

/// The shares of the columns, or the duals of the rows.
struct Side {
    /// A column's cost, or what a row must add up to.
    targets: Vec<f32>,
    steps: Vec<f32>,
    starts: Vec<f32>,
    values: Vec<f32>,
}

impl Side {
    fn new(targets: Vec<f32>, sizes: impl Iterator<Item = f32>, values: Vec<f32>) -> Self {
        Self { targets, steps: sizes.map(f32::recip).collect(), starts: values.clone(), values }
    }

    /// `stepped` gives a value after its step, from what it is paired with, the value, its step and its target.
    #[inline]
    fn advance(&mut self, paired: &mut [f32], pull: Option<f32>, stepped: impl Fn(&mut f32, f32, f32, f32) -> f32) {
        let fixed = self.steps.iter().zip(&self.targets).zip(&self.starts);
        let [new_weight, old_weight, start_weight] =
            pull.map_or([1.0, 0.0, 0.0], |pull| [2.0 - 2.0 * pull, pull - 1.0, pull]);
        for ((value, paired), ((&step, &target), start)) in self.values.iter_mut().zip(paired).zip(fixed) {
            *value = new_weight * stepped(paired, *value, step, target) + old_weight * *value + start_weight * start;
        }
    }
}

/// Moves the shares, and the duals of the cuts and of the feeds.
pub(super) fn run(program: Program, shares: &mut [f64], pool: &mut Pool, feeds: &mut [f64], budget: &mut Budget) {
    let Program { costs, reduced, scale, .. } = program;
    let mut place = vec![NONE; costs.len()];
    let active: Vec<usize> = (0..costs.len())
        .filter(|&id| shares[id] > 0.0 || reduced[id] < NEAR * scale || feeds.get(id) > Some(&0.0))
        .collect();
    (0..).zip(&active).for_each(|(at, &id)| place[id] = at);
    let placed = |&span: &Span| Span { column: place[span.column as usize], ..span };
    let mut spans: Vec<Span> = pool.spans().iter().map(placed).filter(|span| span.column != NONE).collect();
    let fed = add_feeds(program, &place, pool.len(), &mut spans);

    let (mut column_sizes, mut changes) = (vec![0.0_f32; active.len()], vec![0; pool.len() + fed.len() + 1]);
    for &Span { column, first, end } in &spans {
        column_sizes[column as usize] += first.abs_diff(end) as f32;
        changes[first.min(end) as usize] += 1;
        changes[first.max(end) as usize] -= 1;
    }
    let row_sizes = changes.iter().scan(0, |size, change| {
        *size += change;
        Some(if *size == 0 { ITERATIONS as f32 } else { *size as f32 })
    });
    // Costs are in units of the scale, which keeps them within single precision.
    let scaled = |cost: f64| (cost / scale) as f32;
    let mut columns = Side::new(
        active.iter().map(|&id| scaled(costs[id])).collect(),
        column_sizes.into_iter().map(|size| size.max(1.0)),
        active.iter().map(|&id| shares[id] as f32).collect(),
    );
    let mut rows = Side::new(
        (0..pool.len() + fed.len()).map(|row| f32::from(row < pool.len())).collect(),
        row_sizes,
        pool.duals.iter().copied().chain(fed.iter().map(|&id| feeds[id])).map(scaled).collect(),
    );

    iterate(&mut columns, &mut rows, &spans);
    budget.spend(ITERATIONS * (spans.len() + rows.values.len()) / 8 + pool.spans().len());
    let mut duals = rows.values.iter().map(|&dual| f64::from(dual) * scale);
    pool.duals.iter_mut().zip(duals.by_ref()).for_each(|(old, dual)| *old = dual);
    fed.iter().zip(duals).for_each(|(&id, dual)| feeds[id] = dual);
    active.iter().zip(columns.values).for_each(|(&id, share)| shares[id] = share.into());
}

/// Adds a row, from `first_row` on, for each arc with a place: its feeders' shares less its own. Gives those arcs.
///
/// A span that runs backwards counts against its rows.
fn add_feeds(
    Program { graph, root, .. }: Program,
    place: &[u32],
    first_row: usize,
    spans: &mut Vec<Span>,
) -> Vec<usize> {
    let mut fed = Vec::new();
    for tail in graph.vertices().filter(|&tail| tail != root) {
        let leaving = || graph.neighbours(tail).iter().map(|head| arc(head.edge, tail, head.vertex));
        let first = (first_row + fed.len()) as u32;
        let (mut row, end) = (first, first + leaving().filter(|&id| place[id] != NONE).count() as u32);
        let mut hold = |column: u32, first: u32, end: u32| {
            spans.extend((column != NONE && first != end).then_some(Span { column, first, end }));
        };
        for id in leaving() {
            if place[id] == NONE {
                hold(place[id ^ 1], first, end);
            } else {
                // An arc feeds all that leave its head, but for the one that leads back.
                hold(place[id ^ 1], first, row);
                hold(place[id ^ 1], row + 1, end);
                hold(place[id], row + 1, row);
                fed.push(id);
                row += 1;
            }
        }
    }
    fed
}

fn iterate(columns: &mut Side, rows: &mut Side, spans: &[Span]) {
    // In turn, what the duals take from each column and its share one step ahead.
    let (mut by_column, mut by_row) = (vec![0.0_f32; columns.values.len()], vec![0.0_f32; rows.values.len()]);
    let mut running = vec![0.0_f64; rows.values.len() + 1];
    for iteration in 1..=ITERATIONS {
        let pull = (iteration < ITERATIONS).then(|| 1.0 / (iteration + 1) as f32);
        let mut sum = 0.0;
        running[0] = sum;
        for (running, &dual) in running[1..].iter_mut().zip(&rows.values) {
            sum += f64::from(dual);
            *running = sum;
        }
        by_column.fill(0.0);
        for span in spans {
            by_column[span.column as usize] += (running[span.end as usize] - running[span.first as usize]) as f32;
        }
        columns.advance(&mut by_column, pull, |charged, share, step, cost| {
            let new = (share - step * (cost - *charged)).clamp(0.0, 1.0);
            *charged = 2.0 * new - share;
            new
        });
        running.fill(0.0);
        for span in spans {
            let ahead = f64::from(by_column[span.column as usize]);
            running[span.first as usize] += ahead;
            running[span.end as usize] -= ahead;
        }
        sum = 0.0;
        for (crossing, change) in by_row.iter_mut().zip(&running) {
            sum += change;
            *crossing = sum as f32;
        }
        rows.advance(&mut by_row, pull, |crossing, dual, step, need| (dual + step * (need - *crossing)).max(0.0));
    }
}
