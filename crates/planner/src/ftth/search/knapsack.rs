//! The cheapest part of a tree for each number of homes, exactly.

/// The most links times homes to work through. Past it single buildings matter little, and a greedy choice is close.
const MOST_CELLS: usize = 20_000_000;

/// A link of the tree. Each comes after the one that feeds it.
pub(super) struct Item {
    pub(super) feeder: Option<usize>,
    pub(super) cost: f64,
    pub(super) homes: usize,
}

pub(super) struct Knapsack {
    /// The least cost of exactly each number of homes; infinite where no choice adds up to it.
    pub(super) least: Vec<f64>,
    /// In depth-first order: each item, its homes, and the position after all that it feeds.
    order: Vec<(usize, usize, usize)>,
    /// For each position, and each number of homes to find from there on, whether its item is taken.
    taken: Vec<Vec<bool>>,
}

impl Knapsack {
    /// `None` if the tree is too large.
    pub(super) fn new(items: &[Item]) -> Option<Self> {
        let homes: usize = items.iter().map(|item| item.homes).sum();
        if items.len().saturating_mul(homes) > MOST_CELLS {
            return None;
        }
        let order = depth_first(items);
        let mut last_use: Vec<usize> = (0..=order.len()).map(|position| position.saturating_sub(1)).collect();
        for (position, &(_, _, after)) in order.iter().enumerate().rev() {
            last_use[after] = position;
        }
        // From the back: an item is either taken, or passed over with all that it feeds.
        let (mut rows, mut taken) = (vec![Vec::new(); order.len()], vec![Vec::new(); order.len()]);
        rows.push(vec![0.0]);
        for (position, &(item, homes, after)) in order.iter().enumerate().rev() {
            let mut row = rows[after].clone();
            row.resize(rows[position + 1].len() + homes, f64::INFINITY);
            taken[position] = vec![false; row.len()];
            let cells = row.iter_mut().zip(&mut taken[position]).skip(homes);
            for ((least, taken), rest) in cells.zip(&rows[position + 1]) {
                let cost = rest + items[item].cost;
                (*taken, *least) = (cost < *least, cost.min(*least));
            }
            rows[position] = row;
            for done in [position + 1, after].into_iter().filter(|&row| last_use[row] == position) {
                rows[done] = Vec::new();
            }
        }
        Some(Self { least: rows.swap_remove(0), order, taken })
    }

    /// The items of the cheapest choice with exactly this many homes.
    pub(super) fn choice(&self, mut homes: usize) -> Vec<usize> {
        let (mut position, mut chosen) = (0, Vec::new());
        while let Some(&(item, own, after)) = self.order.get(position) {
            if self.taken[position][homes] {
                chosen.push(item);
                (position, homes) = (position + 1, homes - own);
            } else {
                position = after;
            }
        }
        chosen
    }
}

fn depth_first(items: &[Item]) -> Vec<(usize, usize, usize)> {
    let mut sizes = vec![1; items.len()];
    for (index, item) in items.iter().enumerate().rev() {
        if let Some(feeder) = item.feeder {
            sizes[feeder] += sizes[index];
        }
    }
    let (mut order, mut free, mut free_at_top) = (vec![(0, 0, 0); items.len()], vec![0; items.len()], 0);
    for (index, item) in items.iter().enumerate() {
        let next = item.feeder.map_or(&mut free_at_top, |feeder| &mut free[feeder]);
        let position = std::mem::replace(next, *next + sizes[index]);
        free[index] = position + 1;
        order[position] = (index, item.homes, position + sizes[index]);
    }
    order
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn each_number_of_homes_costs_what_brute_force_finds() {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for _ in 0..100 {
            let item = |index: usize| Item {
                feeder: random.random_range(0..=index).checked_sub(1),
                cost: random.random_range(0..9).into(),
                homes: random.random_range(0..4),
            };
            let items: Vec<Item> = (0..9).map(item).collect();
            let totals = |chosen: &[usize]| {
                let fed = chosen.iter().all(|&index| items[index].feeder.is_none_or(|feeder| chosen.contains(&feeder)));
                let chosen = chosen.iter().map(|&index| &items[index]);
                fed.then(|| chosen.fold((0, 0.0), |(homes, cost), item| (homes + item.homes, cost + item.cost)))
            };
            let knapsack = Knapsack::new(&items).unwrap();
            let mut least = vec![f64::INFINITY; knapsack.least.len()];
            let sets = (0..512).map(|set| (0..9).filter(|index| set >> index & 1 == 1).collect::<Vec<_>>());
            for (homes, cost) in sets.filter_map(|set| totals(&set)) {
                least[homes] = cost.min(least[homes]);
            }
            assert_eq!(knapsack.least, least);
            for (homes, cost) in least.into_iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                assert_eq!(totals(&knapsack.choice(homes)), Some((homes, cost)));
            }
        }
    }
}
