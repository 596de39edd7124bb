//! Moves of routes and drops that cost a little more digging, and may save a terminal, a chamber or a cable.
//!
//! A move adds a path and takes one away: another drop for a building, another place to open a ring of streets, or a
//! building that is taken on or left out. Its gain is found by placing the terminals round it anew, before and after.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use spanwright_steiner::Link;

use super::equip::{Fed, Forest, Grouping, TerminalPrices, pinned_nodes};
use super::plan::Plan;
use super::solver::Search;
use crate::ftth::layout::Plant;
use crate::ftth::layout::{Feeds, Tree};
use crate::ftth::model::{Ground, Junctions, Model, Paths};

/// The terminals are placed anew as far from a move as this many buildings, or this many metres.
const NEAR_BUILDINGS: u32 = 12;
const NEAR_M: f64 = 200.0;
/// How many places are tried for opening each ring.
const OPENINGS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Move {
    /// From a vertex of the tree outward.
    added: Vec<u32>,
    /// The vertex at which `added` starts.
    anchor: u32,
    /// From the far end inward.
    removed: Vec<u32>,
}

struct Scout<'a> {
    search: &'a Search<'a>,
    junctions: &'a Junctions,
    tree: &'a Tree,
    plant: &'a Plant,
    /// For each way.
    is_built: Vec<bool>,
    /// For each vertex, the links that leave it.
    leaving: Vec<u32>,
    prices: TerminalPrices<'a>,
}

/// Of the cheapest moves that were not weighed yet, those that gain and keep apart, the best first. `None` if there is
/// no more to weigh.
pub(super) fn good_moves(
    search: &Search,
    junctions: &Junctions,
    plan: &Plan,
    weighed: &mut HashSet<Move>,
    most: usize,
) -> Option<Vec<Move>> {
    let (model, scout) = (search.model, Scout::new(search, junctions, plan)?);
    let mut moves = scout.moves(scout.prices.most_saved());
    moves.retain(|(_, other)| !weighed.contains(other));
    moves.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    moves.truncate(most);
    moves.first()?;
    let gain = |(price, change): (f64, Move)| {
        let near = scout.near(&change);
        (scout.equipment(&near, None) - scout.equipment(&near, Some(&change)) - price, near, change)
    };
    let mut moves: Vec<_> = moves.into_par_iter().map(gain).collect();
    moves.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut good, mut is_touched) = (Vec::new(), vec![false; model.problem.vertex_count()]);
    for (gain, near, change) in moves {
        let is_good = gain > 1e-6;
        if is_good && near.iter().any(|&node| is_touched[node as usize]) {
            continue;
        }
        weighed.insert(change.clone());
        if is_good {
            for &node in &near {
                is_touched[node as usize] = true;
            }
            good.push(change);
        }
    }
    Some(good)
}

/// Every move that the saving of a cabinet might repay, the cheapest first.
pub(super) fn all_moves(search: &Search, junctions: &Junctions, plan: &Plan) -> Vec<Move> {
    let Some(scout) = Scout::new(search, junctions, plan) else { return Vec::new() };
    let mut moves = scout.moves(scout.prices.most_saved() + search.model.catalogue.cabinets.price(1));
    moves.sort_by(|a, b| a.0.total_cmp(&b.0));
    moves.into_iter().map(|(_, change)| change).collect()
}

/// The tree after some moves that keep apart, if the capacities allow it.
pub(super) fn apply(model: &Model, tree: &Tree, moves: &[Move]) -> Option<Tree> {
    let mut feeds = Feeds::new(model, &tree.links);
    for change in moves {
        let (mut path, mut ways) = (vec![change.anchor], change.added.clone());
        for &way in &ways {
            path.push(model.way(way).other_end(path[path.len() - 1]));
        }
        let fed_by = |&way: &u32| model.way(way).ends.into_iter().find(|&end| feeds.way(end) == Some(way));
        let cut = change.removed.first().and_then(fed_by);
        let upward = |from: u32| std::iter::successors(Some(from), |&at| Some(model.way(feeds.way(at)?).other_end(at)));
        // What hangs on the way that is taken out must hold exactly one end of the new path, and is turned to hang on that.
        let is_cut_off = [path[0], path[ways.len()]].map(|end| upward(end).any(|at| Some(at) == cut));
        let turned: Vec<u32> = match (cut, is_cut_off) {
            (Some(door), _) if ways.is_empty() => {
                feeds.cut(door);
                continue;
            }
            (None, _) if change.removed.is_empty() => Vec::new(),
            (Some(cut), [a, b]) if a != b => {
                if a {
                    path.reverse();
                    ways.reverse();
                }
                upward(path[ways.len()]).take_while(|&at| at != cut).filter_map(|at| feeds.way(at)).collect()
            }
            _ => continue,
        };
        ways.into_iter().chain(turned).fold(path[0], |at, way| {
            let next = model.way(way).other_end(at);
            feeds.hang(next, way);
            next
        });
    }
    feeds.tree(model, |_| true).ok()
}

impl<'a> Scout<'a> {
    fn new(search: &'a Search, junctions: &'a Junctions, plan: &'a Plan) -> Option<Self> {
        let (model, tree) = (search.model, &plan.layout.tree);
        let (mut is_built, mut leaving) = (vec![false; model.ways.len()], vec![0; model.problem.vertex_count()]);
        for link in &tree.links {
            is_built[link.edge as usize] = true;
            leaving[link.from as usize] += 1;
        }
        let prices = TerminalPrices::new(model, plan.style.guide, pinned_nodes(model, tree, false));
        Some(Self { search, junctions, tree, plant: plan.layout.plant.as_ref()?, is_built, leaving, prices })
    }

    /// Each move whose price is below `most`, with that price: its routes, less the revenue that it wins.
    fn moves(&self, most: f64) -> Vec<(f64, Move)> {
        let (model, tree) = (self.search.model, self.tree);
        let is_free = |way: u32| !self.is_built[way as usize] && model.street(model.way(way)).is_some();
        let streets = tree.links.iter().map(|link| link.to).filter(|&node| model.is_street(node));
        let weight = |way: u32| if is_free(way) { model.way(way).cost() } else { f64::INFINITY };
        let paths = self.junctions.paths(model, model.hub_nodes().chain(streets), weight);

        let rings = (0..model.ways.len() as u32).into_par_iter().filter(|&way| is_free(way));
        let mut moves: Vec<_> = rings.flat_map_iter(|way| self.ring_moves(&paths, way, most)).collect();
        let of_customers =
            (0..model.customers.len()).into_par_iter().flat_map_iter(|index| self.drop_moves(&paths, index));
        moves.par_extend(of_customers.filter(|(price, _)| *price < most));
        moves
    }

    /// The cheapest new path from the tree to a node, and where it starts.
    fn path_to(&self, paths: &Paths, mut node: u32) -> (Vec<u32>, u32) {
        let mut ways = Vec::new();
        while let Some(way) = paths.via[node as usize] {
            ways.push(way);
            node = self.search.model.way(way).other_end(node);
        }
        ways.reverse();
        (ways, node)
    }

    fn cost(&self, ways: &[u32]) -> f64 {
        ways.iter().map(|&way| self.search.model.way(way).cost()).sum()
    }

    fn is_forced(&self, ways: &[u32]) -> bool {
        let model = self.search.model;
        ways.iter()
            .map(|&way| model.way(way))
            .any(|way| way.is_held || model.street(way).is_some_and(|edge| edge.forced.is_some()))
    }

    fn drop_moves(&self, paths: &Paths, index: usize) -> Vec<(f64, Move)> {
        let (model, tree) = (self.search.model, self.tree);
        let (customer, mut moves) = (&model.customers[index], Vec::new());
        // The links that serve it alone, down to a node that is to stay.
        let own_links = |staying: u32| {
            let before = |link: &&Link| {
                let is_its_own = self.leaving[link.from as usize] == 1 && link.from != staying;
                tree.link_to(link.from).filter(|before| is_its_own && !model.way(before.edge).is_held)
            };
            std::iter::successors(tree.link_to(customer.door), before).map(|link| link.edge).collect::<Vec<_>>()
        };
        let worth = model.stake(customer).map(|revenue| revenue - self.prices.beyond_the_terminal(customer.demand));
        let is_served = tree.holds(customer.door);
        if let Some(worth) = worth.filter(|_| is_served) {
            let removed = own_links(customer.door);
            moves.push((worth - self.cost(&removed), Move { added: Vec::new(), anchor: customer.door, removed }));
        }
        for drop in self.junctions.at(customer.door).filter(|&drop| !self.is_built[drop as usize]) {
            let start = model.way(drop).other_end(customer.door);
            let won = if is_served { Some(0.0) } else { worth };
            let Some(won) = won.filter(|_| paths.weights[start as usize].is_finite()) else { continue };
            let (mut added, anchor) = self.path_to(paths, start);
            added.push(drop);
            let removed = own_links(anchor);
            let price = self.cost(&added) - self.cost(&removed) - won;
            // Taking a building on saves no equipment.
            moves.extend((is_served || price < 0.0).then_some((price, Move { added, anchor, removed })));
        }
        moves.retain(|(_, change)| !self.is_forced(&change.removed));
        moves
    }

    /// The moves that close a ring of streets through an unbuilt way, and open it elsewhere.
    fn ring_moves(&self, paths: &Paths, way: u32, most: f64) -> Vec<(f64, Move)> {
        let (model, tree, [a, b]) = (self.search.model, self.tree, self.search.model.way(way).ends);
        let price = paths.weights[a as usize] + model.way(way).cost() + paths.weights[b as usize];
        if !price.is_finite() || [a, b].iter().any(|&end| paths.via[end as usize] == Some(way)) {
            return Vec::new();
        }
        let ((mut added, anchor), (back, end)) = (self.path_to(paths, a), self.path_to(paths, b));
        added.push(way);
        added.extend(back.into_iter().rev());
        // The ring's stretches between forks and drops, from either end up to where the two ways meet.
        let (mut tips, mut open, mut stretches) = ([anchor, end], [Vec::new(), Vec::new()], Vec::new());
        while tips[0] != tips[1] {
            let side = usize::from(tree.place(tips[1]).depth > tree.place(tips[0]).depth);
            let Some(link) = tree.link_to(tips[side]) else { break };
            open[side].push(link.edge);
            tips[side] = link.from;
            if self.leaving[link.from as usize] > 1 {
                let extra = price - self.cost(&open[side]);
                stretches.extend((extra < most).then(|| (extra, open[side].clone())));
                open[side].clear();
            }
        }
        stretches.extend(open.into_iter().filter(|ways| !ways.is_empty()).map(|ways| (price - self.cost(&ways), ways)));
        stretches.retain(|(extra, ways)| *extra < most && !self.is_forced(ways));
        stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
        let change = |(extra, removed)| (extra, Move { added: added.clone(), anchor, removed });
        stretches.into_iter().take(OPENINGS).map(change).collect()
    }

    /// The nodes of a move and those round it, such that no drop cable leaves them. In rising order.
    fn near(&self, change: &Move) -> Vec<u32> {
        let (model, tree) = (self.search.model, self.tree);
        let ends = change.added.iter().chain(&change.removed).flat_map(|&way| model.way(way).ends);
        let mut open: Vec<(u32, u32, f64)> =
            ends.filter(|&end| model.is_street(end)).map(|end| (end, 0, 0.0)).collect();
        let (mut near, mut next): (HashSet<u32>, _) = (open.iter().map(|seed| seed.0).collect(), 0);
        while let Some(&(node, buildings, metres)) = open.get(next) {
            next += 1;
            let ways = || self.junctions.at(node).filter(|&way| self.is_built[way as usize]).map(|way| model.way(way));
            let buildings = buildings + ways().filter(|way| model.street(way).is_none()).count() as u32;
            for way in ways().filter(|way| model.street(way).is_some()) {
                let other = way.other_end(node);
                let lower = if tree.place(other).depth > tree.place(node).depth { other } else { node };
                let is_near = buildings < NEAR_BUILDINGS && metres < NEAR_M;
                if (is_near || self.plant.contents[lower as usize].drop_cables > 0) && near.insert(other) {
                    open.push((other, buildings, metres + way.length));
                }
            }
        }
        let mut near: Vec<u32> = near.into_iter().collect();
        near.sort_unstable();
        near
    }

    /// What the terminals and their cables cost among some nodes, with a move or without.
    fn equipment(&self, near: &[u32], change: Option<&Move>) -> f64 {
        let model = self.search.model;
        let is_built = |way: &u32| match change {
            Some(change) if change.added.contains(way) => true,
            Some(change) if change.removed.contains(way) => false,
            _ => self.is_built[*way as usize],
        };
        let ways = |node: u32| self.junctions.at(node).filter(is_built).map(|way| model.way(way));
        let is_outside = |node: u32| model.is_street(node) && near.binary_search(&node).is_err();
        let exits = |node: u32| {
            let is_hub = model.town.sites.ground(node) == Ground::Hub;
            ways(node).filter(|way| is_outside(way.other_end(node))).count() as u32 + u32::from(is_hub)
        };
        let (mut forest, mut vertices) = (Forest::default(), HashMap::new());
        let (mut fed, mut demands, mut own) = (Vec::new(), Vec::new(), 0.0);
        // Each piece is fed through one of its exits, and feeds the others.
        for &root in near.iter().filter(|&&node| exits(node) > 0) {
            let first = forest.vertices.len();
            vertices.entry(root).or_insert_with(|| forest.add(root, None));
            while let Some(node) = forest.vertices.get(fed.len()).map(|vertex| vertex.node) {
                let index = fed.len();
                fed.push(Fed { is_here: false, onward: exits(node) - u32::from(index == first) });
                for (way, other) in
                    ways(node).map(|way| (way, way.other_end(node))).filter(|&(_, other)| !is_outside(other))
                {
                    if model.is_street(other) {
                        vertices.entry(other).or_insert_with(|| forest.add(other, Some((index, way.length))));
                    } else if let Ok(customer) = model.customers.binary_search_by_key(&other, |customer| customer.door)
                    {
                        let demand = self.prices.demand(customer, index, 0.0);
                        fed[index].is_here |= demand.is_none();
                        own += if demand.is_none() { self.prices.of_its_own(customer, node) } else { 0.0 };
                        demands.extend(demand);
                    }
                }
            }
        }
        own + Grouping::new((&forest, &[]), &demands, &fed, &self.prices).cost
    }
}
