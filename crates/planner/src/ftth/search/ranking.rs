//! The order in which to connect a tree's customers so that each stage is cheap for the homes that it reaches.

use std::collections::BinaryHeap;

use disjoint::DisjointSet;
use spanwright_steiner::Link;

use super::knapsack::{Item, Knapsack};
use crate::ftth::layout::{Shares, Tree};
use crate::ftth::model::Model;

/// How many blocks that overshoot a goal are passed over in turn, to see whether smaller ones meet it for less.
const PASSES: [usize; 3] = [0, 1, usize::MAX];

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    /// At least this many homes, for the least cost.
    Homes(u64),
    /// The most homes for at most this cost.
    Cost(f64),
}

/// Customers that are worth connecting together or not at all, such as a hamlet at the end of a long road.
struct Block {
    customers: Vec<usize>,
    homes: u64,
    cost: f64,
}

pub(super) struct Selection {
    /// For each customer.
    pub(super) chosen: Vec<bool>,
    pub(super) homes: u64,
    pub(super) cost: f64,
    /// For each link of the tree.
    built: Vec<bool>,
}

impl Goal {
    /// Whether `a` serves the goal better than `b`.
    pub(super) fn prefers(self, a: &Selection, b: &Selection) -> bool {
        let rank = |selection: &Selection| match self {
            Self::Homes(homes) => (selection.homes.min(homes), -selection.cost),
            Self::Cost(_) => (selection.homes, -selection.cost),
        };
        rank(a) > rank(b)
    }
}

pub(super) struct Ranking<'a> {
    model: &'a Model<'a>,
    pub(super) tree: Tree,
    /// For each link: its fixed cost and, at a customer, its equipment and what its demand costs on the whole route.
    costs: Vec<f64>,
    /// Those that are connected whatever the goal.
    given: Vec<usize>,
    /// Cheapest for each home first.
    blocks: Vec<Block>,
    /// For each link, the customer to choose or not at its end.
    owners: Vec<Option<usize>>,
    exact: Option<Knapsack>,
}

impl<'a> Ranking<'a> {
    pub(super) fn new(model: &'a Model<'a>, tree: Tree, shares: &Shares, is_given: impl Fn(usize) -> bool) -> Self {
        let cables = |link: &Link| {
            if model.is_street(link.to) && !model.way(link.edge).is_held {
                shares.per_m * model.way(link.edge).length
            } else {
                0.0
            }
        };
        let mut costs: Vec<f64> = tree.links.iter().map(|link| model.way(link.edge).cost() + cables(link)).collect();
        let (mut owners, mut given) = (vec![None; costs.len()], Vec::new());
        for (index, customer, drop) in tree.served(model) {
            let Some(link) = tree.link_index(customer.door) else { continue };
            let [home, business] = if model.settings.is_pon() { [0.0; 2] } else { model.fibre_prices };
            let per_metre = home * f64::from(customer.homes()) + business * f64::from(customer.businesses);
            costs[link] +=
                shares.each[index] + tree.place(drop.from).metres * (per_metre + model.settings.prices.reuse_per_m);
            owners[link] = Some(index).filter(|&index| !is_given(index));
            given.extend(Some(index).filter(|&index| is_given(index)));
        }
        let mut ranking = Self { model, tree, costs, given, blocks: Vec::new(), owners, exact: None };
        ranking.blocks = ranking.merge_blocks();
        let built = ranking.start().built;
        let items = ranking.tree.links.iter().enumerate().map(|(index, link)| Item {
            feeder: ranking.tree.link_index(link.from),
            cost: if built[index] { 0.0 } else { ranking.costs[index] },
            homes: ranking.homes_at(index) as usize,
        });
        ranking.exact = Knapsack::new(&items.collect::<Vec<_>>());
        ranking
    }

    fn homes_at(&self, link: usize) -> u64 {
        self.owners[link].map_or(0, |index| self.model.customers[index].demand.into())
    }

    /// Horn's rule for jobs in a tree: the cluster that is cheapest for each home goes right after the one that feeds it.
    fn merge_blocks(&self) -> Vec<Block> {
        let mut done = self.start().built;

        let mut clusters: Vec<(f64, u64)> =
            (0..done.len()).map(|link| (self.costs[link], self.homes_at(link))).collect();
        // Each cluster is a list of links that starts at its top one.
        let (mut next, mut last): (Vec<Option<usize>>, Vec<usize>) = (0..done.len()).map(|link| (None, link)).unzip();
        let (mut sets, mut tops) = (DisjointSet::with_len(done.len()), last.clone());
        let key = |(cost, homes): (f64, u64)| std::cmp::Reverse((cost / homes as f64).to_bits());
        let mut heap: BinaryHeap<_> =
            (0..done.len()).filter(|&link| clusters[link].1 > 0).map(|link| (key(clusters[link]), link)).collect();
        let (mut merged, mut blocks) = (vec![false; done.len()], Vec::new());
        while let Some((price, top)) = heap.pop() {
            if done[top] || merged[top] || price != key(clusters[top]) {
                continue;
            }
            let (cost, homes) = clusters[top];
            let feeder = self.tree.link_index(self.tree.links[top].from).map(|link| tops[sets.root_of(link)]);
            if let Some(feeder) = feeder.filter(|&feeder| !done[feeder]) {
                merged[top] = true;
                next[last[feeder]] = Some(top);
                last[feeder] = last[top];
                sets.join(feeder, top);
                tops[sets.root_of(top)] = feeder;
                clusters[feeder] = (clusters[feeder].0 + cost, clusters[feeder].1 + homes);
                heap.push((key(clusters[feeder]), feeder));
            } else {
                done[top] = true;
                let links = std::iter::successors(Some(top), |&link| next[link]);
                blocks.push(Block { customers: links.filter_map(|link| self.owners[link]).collect(), homes, cost });
            }
        }
        blocks
    }

    /// What a home must be worth for the network to grow to this many homes.
    pub(super) fn worth_at(&self, homes: u64) -> Option<f64> {
        let mut reached = self.start().homes;
        let last = self.blocks.iter().find(|block| {
            reached += block.homes;
            reached >= homes
        });
        last.or(self.blocks.last()).map(|block| block.cost / block.homes as f64)
    }

    pub(super) fn select(&self, goal: Goal) -> Selection {
        let mut best = self.start();
        if let Some(exact) = &self.exact {
            let mut choices = exact.least.iter().enumerate();
            let found = match goal {
                Goal::Homes(homes) => {
                    choices.skip(homes.saturating_sub(best.homes) as usize).rev().min_by(|a, b| a.1.total_cmp(b.1))
                }
                Goal::Cost(cost) => choices.rfind(|&(homes, least)| homes == 0 || best.cost + least <= cost),
            };
            let links = exact.choice(found.map_or(exact.least.len() - 1, |(homes, _)| homes));
            let customers: Vec<usize> = links.into_iter().filter_map(|link| self.owners[link]).collect();
            self.take(&customers, Goal::Homes(u64::MAX), &mut best);
            return best;
        }
        for passes in PASSES {
            let (mut selection, mut passed) = (self.start(), Vec::new());
            for block in &self.blocks {
                let overshoots = match goal {
                    Goal::Homes(homes) => selection.homes + block.homes > homes,
                    Goal::Cost(cost) => selection.cost + block.cost > cost,
                };
                if overshoots && passed.len() < passes {
                    passed.push(block);
                } else {
                    self.take(&block.customers, goal, &mut selection);
                }
            }
            for block in passed {
                self.take(&block.customers, goal, &mut selection);
            }
            if goal.prefers(&selection, &best) {
                best = selection;
            }
        }
        best
    }

    fn start(&self) -> Selection {
        let (chosen, built) = (vec![false; self.model.customers.len()], vec![false; self.costs.len()]);
        let mut selection = Selection { chosen, homes: 0, cost: 0.0, built };
        self.take(&self.given, Goal::Homes(u64::MAX), &mut selection);
        selection
    }

    /// Connects the customers in turn, as far as the goal needs or allows.
    fn take(&self, customers: &[usize], goal: Goal, selection: &mut Selection) {
        let mut path = Vec::new();
        for &index in customers {
            let allowance = match goal {
                Goal::Homes(homes) if selection.homes >= homes => return,
                Goal::Homes(_) => f64::INFINITY,
                Goal::Cost(cost) => cost - selection.cost,
            };
            let customer = &self.model.customers[index];
            let (mut vertex, mut cost) = (customer.door, 0.0);
            path.clear();
            while let Some(link) =
                self.tree.link_index(vertex).filter(|&link| !selection.built[link] && cost <= allowance)
            {
                path.push(link);
                cost += self.costs[link];
                vertex = self.tree.links[link].from;
            }
            if cost <= allowance {
                for &link in &path {
                    selection.built[link] = true;
                }
                selection.chosen[index] = true;
                selection.homes += u64::from(customer.demand);
                selection.cost += cost;
            }
        }
    }
}
