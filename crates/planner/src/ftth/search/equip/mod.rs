//! Equipping a tree: terminals, then cabinets, then cables, each by dynamic programming with the prices that it causes
//! in the next. A [`Guide`] varies those prices, and the bill decides between the results.

mod cabinets;
mod cables;
mod chambers;
mod crowding;
mod feeding;
mod forest;
mod grouping;
mod history;
mod keeping;
mod kept;
mod laying;
mod spares;
mod stock;
mod terminals;

use crowding::Limits;
pub(super) use forest::Forest;
use grouping::{Demand, Facilities, Group};
pub(super) use grouping::{Fed, Grouping};
pub(in crate::ftth) use kept::Kept;
use rustc_hash::FxHashMap;
pub(super) use stock::Stock;
pub(super) use terminals::TerminalPrices;

use crate::ftth::layout::Tree;
use crate::ftth::layout::{Cabinet, Contents, Light, Plant, Terminal};
use crate::ftth::model::{Customer, Ground, Model};
use crate::settings::Pon;
use crate::streets::apart;

/// Outweighs any saving, so that a pin gets its equipment if anyone can be served from there.
const PIN_BONUS: f64 = 1e10;
/// How often the equipment is placed again for the routes that it overfills, and for the buildings that it leaves too dim.
const RETRIES: usize = 4;
/// The splices that even the plainest path has: at both ends of a feeder and of a distribution cable. It has as many loops.
const PLAIN_SPLICES: u32 = 4;

/// What the stages assume of those after them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Guide {
    /// A factor on the likely price of a fork in the distribution cables.
    pub(super) fork: f64,
    /// A factor on the least price of a metre of distribution fibre.
    pub(super) carry: f64,
    /// Whether each cabinet's real cables are priced for the sites near it.
    pub(super) moves_cabinets: bool,
    /// Whether a held cabinet that is full gets another beside it, so that its spare ports and fibres can be used.
    pub(super) adds_cabinets: bool,
}

impl Guide {
    pub(super) const USUAL: Self = Self { fork: 1.0, carry: 2.0, moves_cabinets: false, adds_cabinets: true };
}

struct Equipper<'a> {
    model: &'a Model<'a>,
    tree: &'a Tree,
    guide: Guide,
    /// The earlier plant, to change as little as can be.
    kept: Option<&'a Kept>,
    stock: Option<&'a Stock<'a>>,
    /// For each customer, metres that its route is taken to be longer than it is, because it was too dim.
    handicaps: Vec<f64>,
    longest_m: f64,
    limits: Limits,
    /// The cables that were found in each link that its drop cables overfill.
    passing: FxHashMap<u32, u32>,
}

/// What the terminals leave to the cabinets and the cables.
#[derive(Clone, Copy)]
struct Setting<'a> {
    /// For each node.
    has_chamber: &'a [bool],
    /// Beside the drop cables.
    limits: &'a Limits,
}

/// What one kind of facility is to serve.
struct Tier<'a> {
    demands: Vec<Demand>,
    /// One for each demand.
    nodes: Vec<u32>,
    earlier: Vec<Group>,
    pins: Vec<u32>,
    step_m: f64,
    limits: &'a Limits,
}

pub(super) fn equip(model: &Model, tree: &Tree, guide: Guide, kept: Option<&Kept>, stock: Option<&Stock>) -> Plant {
    let pon = &model.settings.pon;
    let longest_m = longest_lit_m(pon);
    let (handicaps, limits) = (vec![0.0; model.customers.len()], Limits::of(model, tree));
    let mut equipper =
        Equipper { model, tree, guide, kept, stock, handicaps, longest_m, limits, passing: FxHashMap::default() };
    let mut best = equipper.plant();
    for _ in 0..RETRIES {
        let contents = best.overfull.iter().map(|&link| (link, best.contents[link as usize]));
        let has_more = |(link, contents): &(u32, Contents)| {
            contents.drop_cables > 0 && contents.cables > equipper.passing.get(link).copied().unwrap_or(1)
        };
        let more: Vec<_> = contents.filter(has_more).map(|(link, contents)| (link, contents.cables)).collect();
        if more.is_empty() {
            break;
        }
        equipper.passing.extend(more);
        best = equipper.plant();
    }
    let mut last = None;
    for _ in 0..RETRIES {
        let plant: &Plant = last.as_ref().unwrap_or(&best);
        let mut can_help = false;
        for customer in plant.too_dim(pon) {
            let (place, signal) = (tree.place(model.customers[customer].door), plant.light.signals[customer]);
            // Even a cabinet at its door needs the hub's two splices and one more.
            can_help |= place.metres <= pon.longest_route(least_splitters_db(pon), PLAIN_SPLICES - 1);
            let spare = (longest_m - place.metres - equipper.handicaps[customer]).max(0.0);
            equipper.handicaps[customer] += signal.map_or(0.0, |signal| signal.excess_m(pon)).max(spare / 2.0) + 1.0;
        }
        if !can_help {
            break;
        }
        let plant = equipper.plant();
        if plant.too_dim(pon).len() < best.too_dim(pon).len() {
            (best, last) = (plant, None);
        } else {
            last = Some(plant);
        }
    }
    best
}

/// The longest route that the smallest splitters light, on the plainest path.
pub(super) fn longest_lit_m(pon: &Pon) -> f64 {
    pon.longest_route(least_splitters_db(pon), PLAIN_SPLICES) - f64::from(PLAIN_SPLICES) * pon.slack_loop_m
}

fn least_splitters_db(pon: &Pon) -> f64 {
    pon.least_splitter_loss(pon.cabinet_split()) + pon.splitter_loss(pon.terminal_split)
}

/// The node of the tree at which each pin of one kind is followed: its own, or else the nearest.
pub(super) fn pinned_nodes(model: &Model, tree: &Tree, of_cabinets: bool) -> Vec<u32> {
    let (graph, sites) = (&model.town.graph, &model.town.sites);
    let nearest = |pin: u32| {
        let distance = |node: &u32| apart(graph.at(*node), graph.at(pin));
        let nodes = tree.links.iter().map(|link| link.from).filter(|&node| sites.ground(node) != Ground::Sealed);
        if tree.holds(pin) { Some(pin) } else { nodes.min_by(|a, b| distance(a).total_cmp(&distance(b))) }
    };
    sites.pins.iter().filter(|pin| pin.is_cabinet == of_cabinets).filter_map(|pin| nearest(pin.node)).collect()
}

impl Equipper<'_> {
    fn plant(&self) -> Plant {
        let (model, tree) = (self.model, self.tree);
        let (mut joined, mut has_chamber) = (self.join_terminals(), vec![false; model.town.graph.nodes.len()]);
        let mut terminals = std::mem::take(&mut joined.terminals);
        terminals.extend(self.terminals(&joined.customers));
        let held = self.stock.into_iter().flat_map(|stock| stock.chambers.iter().copied());
        terminals.iter().map(|terminal| terminal.node).chain(held).for_each(|node| has_chamber[node as usize] = true);
        let mut contents = self.drop_cables(&terminals);
        let limits = self.limits.less(|link| [0, contents[link as usize].drop_cables]);
        let setting = Setting { has_chamber: &has_chamber, limits: &limits };
        let cabinets = self.seat_terminals(&terminals, joined, setting);
        let (mut terminals, mut cabinets) = self.in_order(&terminals, cabinets);
        // Smaller splitters need more fibres, which can change the cables and so the loss.
        let (cables, light) = loop {
            let cables = self.cables(&mut terminals, &mut cabinets, setting);
            let light = Light::new(model, tree, &terminals, &cabinets);
            if !self.shrink_splitters(&mut terminals, &mut cabinets, &light) {
                break (cables, light);
            }
        };
        let housed: std::collections::HashSet<u32> = cabinets.iter().map(|cabinet| cabinet.node).collect();
        let mut closures: Vec<u32> =
            cables.iter().filter(|cable| cable.parent.or(cable.spare).is_some()).map(|cable| cable.nodes[0]).collect();
        closures.sort_unstable();
        closures.dedup();
        closures.retain(|&node| !housed.contains(&node) && model.town.sites.ground(node) != Ground::Hub);
        closures.retain(|node| self.stock.is_none_or(|stock| !stock.joining.contains_key(node)));
        let chambers = chambers::chambers((model, tree, self.stock), &terminals, &cabinets, &closures);
        let links = cables.iter().flat_map(|cable| crowding::links(tree, cable));
        links.for_each(|link| contents[link as usize].cables += 1);
        let mut overfull = self.limits.overfull(&contents);
        overfull.retain(|&node| tree.link_to(node).is_some_and(|link| !model.is_built_duct(model.way(link.edge))));
        let is_crowded = self.limits.are_crowded_by(&contents);
        Plant { terminals, cabinets, cables, closures, chambers, light, contents, overfull, is_crowded }
    }

    /// The length of route that the light has left at a node.
    fn left_at(&self, node: u32) -> f64 {
        self.longest_m - self.tree.place(node).metres
    }

    fn pins(&self, of_cabinets: bool) -> Vec<u32> {
        let mut pins = pinned_nodes(self.model, self.tree, of_cabinets);
        if let Some(stock) = self.stock {
            let is_of_its_kind = |(index, _): &(&usize, _)| stock.cabinets.contains(index) == of_cabinets;
            pins.retain(|&pin| {
                stock.housings.iter().filter(|(_, housing)| housing.node == pin).find(is_of_its_kind).is_none()
            });
        }
        pins
    }

    /// The groups of a tier, and how many of the first are kept from the earlier design. `fed` get a cable anyway.
    fn group(
        &self,
        tier: Tier,
        fed: impl IntoIterator<Item = u32>,
        facilities: &impl Facilities,
    ) -> (Vec<Group>, usize) {
        let (model, tree) = (self.model, self.tree);
        let (mut groups, left) = if tier.earlier.is_empty() {
            (Vec::new(), (0..tier.demands.len()).collect())
        } else {
            keeping::keep((model, tree), tier.earlier, (&tier.demands, &tier.nodes), &tier.pins, facilities)
        };
        let (fed, kept): (Vec<u32>, _) =
            (fed.into_iter().chain(groups.iter().map(|group| group.node)).collect(), groups.len());
        let mut wanted = vec![false; model.town.graph.nodes.len()];
        let streets = tree.links.iter().map(|link| link.to).filter(|&node| model.is_street(node));
        let special =
            streets.filter(|&node| facilities.is_special(node) || model.town.sites.ground(node) == Ground::Pole);
        for node in left.iter().map(|&demand| tier.nodes[demand]).chain(special).chain(fed.iter().copied()) {
            wanted[node as usize] = true;
        }
        let is_limited = tier.limits.have_room_limits();
        if is_limited {
            tier.limits.mark_changes(tree, &mut wanted);
        }
        let (forest, vertices) = Forest::of(model, tree, &wanted, tier.step_m);
        let limits = if is_limited { tier.limits.along(tree, &forest) } else { Vec::new() };
        let mut supplied = vec![Fed::default(); forest.vertices.len()];
        for &node in &fed {
            supplied[vertices[node as usize]].is_here = true;
        }
        let demand = |&index: &usize| Demand { vertex: vertices[tier.nodes[index] as usize], ..tier.demands[index] };
        let demands: Vec<Demand> = left.iter().map(demand).collect();
        for group in Grouping::new((&forest, &limits), &demands, &supplied, facilities).groups(&forest, &demands) {
            groups.push(Group { members: group.members.into_iter().map(|member| left[member]).collect(), ..group });
        }
        (groups, kept)
    }

    /// Sorts both so that labels run along the streets, and tells each terminal its cabinet.
    fn in_order(&self, terminals: &[Terminal], mut cabinets: Vec<Cabinet>) -> (Vec<Terminal>, Vec<Cabinet>) {
        let mut wanted = vec![false; self.model.town.graph.nodes.len()];
        let nodes = terminals.iter().map(|terminal| terminal.node).chain(cabinets.iter().map(|cabinet| cabinet.node));
        nodes.for_each(|node| wanted[node as usize] = true);
        let (forest, vertices) = Forest::of(self.model, self.tree, &wanted, f64::INFINITY);
        let turns = forest.preorder();
        let turn = |terminal: &Terminal| (turns[vertices[terminal.node as usize]], terminal.customers[0]);
        for cabinet in &mut cabinets {
            cabinet.terminals.sort_by_key(|&terminal| turn(&terminals[terminal]));
        }
        cabinets
            .sort_by_key(|cabinet| (turns[vertices[cabinet.node as usize]], turn(&terminals[cabinet.terminals[0]])));
        let mut sorted = Vec::with_capacity(terminals.len());
        for (index, cabinet) in cabinets.iter_mut().enumerate() {
            for terminal in &mut cabinet.terminals {
                sorted.push(Terminal { cabinet: index, ..terminals[*terminal].clone() });
                *terminal = sorted.len() - 1;
            }
        }
        (sorted, cabinets)
    }

    /// For each node, of the link that feeds it.
    fn drop_cables(&self, terminals: &[Terminal]) -> Vec<Contents> {
        let (model, tree) = (self.model, self.tree);
        let mut contents = vec![Contents::default(); model.town.graph.nodes.len()];
        // A building that has grown keeps the drop cable that it has.
        let is_new = |customer: &&Customer| {
            let held = model.held.and_then(|held| Some(&held.network.drops[*held.drops.get(&customer.premise)?]));
            held.is_none_or(|drop| drop.terminal.is_none())
        };
        for terminal in terminals {
            for customer in terminal.customers.iter().map(|&customer| &model.customers[customer]).filter(is_new) {
                for link in tree.link_to(customer.door).into_iter().flat_map(|drop| tree.path(terminal.node, drop.from))
                {
                    contents[link.to as usize].drop_cables += 1;
                }
            }
        }
        contents
    }
}
