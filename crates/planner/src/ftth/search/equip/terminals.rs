//! Placing the drop terminals.

use super::grouping::{Demand, Facilities, Group, Terms};
use super::{Equipper, Guide, PIN_BONUS, Tier};
use crate::ftth::catalogue::USUAL_RUN_M;
use crate::ftth::layout::Terminal;
use crate::ftth::model::{Ground, Model};

/// Between drops and forks, a terminal is tried about this often, in metres.
const STEP_M: f64 = 15.0;

/// The terminals' prices, with what each causes in the cables before it.
pub(in crate::ftth::search) struct TerminalPrices<'a> {
    model: &'a Model<'a>,
    terms: Terms,
    /// For each load, without the chamber.
    by_load: Vec<f64>,
    pins: Vec<u32>,
    /// With the tree, the length of route that the light has left at each node.
    light: Option<&'a Equipper<'a>>,
}

impl<'a> TerminalPrices<'a> {
    pub(in crate::ftth::search) fn new(model: &'a Model<'a>, guide: Guide, pins: Vec<u32>) -> Self {
        let (pon, catalogue) = (&model.settings.pon, &model.catalogue);
        let (capacity, tube) = (catalogue.most_on_a_terminal(), catalogue.bundles.least_for_each());
        let cable = catalogue.cables.price(1);
        // With one stage a home's fibre costs the same on any terminal.
        let fibre = if pon.terminal_split > 1 { catalogue.distribution_fibre() } else { 0.0 };
        let price = |load: u32| {
            catalogue.terminals.price(load)
                + pon.slack_loop_m * cable
                + fibre * f64::from(load.div_ceil(pon.terminal_split))
        };
        let supply_per_m = cable * pon.slack() + tube;
        let terms = Terms {
            capacity,
            per_load: (price(capacity) + catalogue.chamber()) / f64::from(capacity),
            carry_per_m: model.catalogue.drop_cable_per_m() * pon.slack() + tube,
            cross_per_m: 0.0,
            supply_per_m,
            fork: guide.fork * (catalogue.closure() + catalogue.chamber()).min(USUAL_RUN_M * supply_per_m),
            weighs_cables: true,
        };
        Self { model, terms, by_load: (0..=capacity).map(price).collect(), pins, light: None }
    }

    /// What a customer asks of a terminal; `None` if it needs one of its own.
    pub(in crate::ftth::search) fn demand(&self, customer: usize, vertex: usize, drop_m: f64) -> Option<Demand> {
        let load = self.model.customers[customer].demand;
        (load <= self.terms.capacity).then_some(Demand { vertex, load, weight: 1.0, uses: [0.0, drop_m] })
    }

    /// The terminal of a building that needs one of its own.
    pub(in crate::ftth::search) fn of_its_own(&self, customer: usize, node: u32) -> f64 {
        let (model, homes) = (self.model, self.model.customers[customer].demand);
        model.catalogue.terminals.price(homes) + model.chamber_price(node, true)
    }

    /// About what some homes add in splices, splitters and cabinets.
    pub(in crate::ftth::search) fn beyond_the_terminal(&self, homes: u32) -> f64 {
        let catalogue = &self.model.catalogue;
        let fibre = if self.model.settings.pon.terminal_split > 1 { 0.0 } else { catalogue.distribution_fibre() };
        f64::from(homes) * (catalogue.cabinets.least_for_each() + fibre)
    }

    /// About the most that a change of route can save: a terminal with its chamber, and the branch of cable to it.
    pub(in crate::ftth::search) fn most_saved(&self) -> f64 {
        self.by_load[1] + self.model.catalogue.chamber() + self.terms.fork + USUAL_RUN_M * self.terms.supply_per_m
    }
}

impl Facilities for TerminalPrices<'_> {
    fn terms(&self) -> Terms {
        self.terms
    }

    fn reach(&self, node: u32) -> [f64; 2] {
        let pon = &self.model.settings.pon;
        [pon.drop_reach_m.min(pon.cabinet_reach_m), self.light.map_or(f64::INFINITY, |light| light.left_at(node))]
    }

    fn price(&self, node: u32, load: u32, is_first: bool) -> f64 {
        let bonus = if is_first && self.pins.contains(&node) { PIN_BONUS } else { 0.0 };
        self.by_load[load as usize] + self.model.chamber_price(node, is_first) - bonus
    }

    fn is_special(&self, node: u32) -> bool {
        self.pins.contains(&node) || self.model.town.sites.ground(node) == Ground::Chamber
    }
}

impl Equipper<'_> {
    /// The terminals of all but the `joined` customers, with no cabinets or cables yet.
    pub(super) fn terminals(&self, joined: &rustc_hash::FxHashSet<usize>) -> Vec<Terminal> {
        let (model, tree) = (self.model, self.tree);
        let prices = TerminalPrices { light: Some(self), ..TerminalPrices::new(model, self.guide, self.pins(false)) };
        let (mut demands, mut nodes, mut customers, mut own) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut demand_of = vec![None; model.customers.len()];
        for (customer, _, drop) in tree.served(model).filter(|served| !joined.contains(&served.0)) {
            if let Some(demand) = prices.demand(customer, 0, model.way(drop.edge).length + self.handicaps[customer]) {
                demand_of[customer] = Some(demands.len());
                demands.push(demand);
                nodes.push(drop.from);
                customers.push(customer);
            } else {
                own.push(self.terminal(drop.from, vec![customer], true));
            }
        }
        let earlier = self.kept.into_iter().flat_map(|kept| &kept.terminals).map(|(node, customers)| Group {
            node: *node,
            members: customers.iter().filter_map(|&customer| demand_of[customer]).collect(),
        });
        // The programme counts one cable on its way to each terminal.
        let limits = self.limits.less(|link| [self.passing.get(&link).map_or(0, |cables| cables - 1), 0]);
        let tier = Tier {
            demands,
            nodes,
            earlier: earlier.collect(),
            pins: prices.pins.clone(),
            step_m: STEP_M,
            limits: &limits,
        };
        let (groups, _) = self.group(tier, own.iter().map(|terminal| terminal.node), &prices);
        let shared = |group: Group| {
            let mut members: Vec<usize> = group.members.into_iter().map(|member| customers[member]).collect();
            members.sort_unstable();
            self.terminal(group.node, members, false)
        };
        groups.into_iter().map(shared).chain(own).collect()
    }

    pub(super) fn terminal(&self, node: u32, customers: Vec<usize>, is_own: bool) -> Terminal {
        let (model, pon) = (self.model, &self.model.settings.pon);
        let served = || customers.iter().map(|&customer| &model.customers[customer]);
        let used = served().map(|customer| customer.demand).sum();
        let unsplit = served().map(|customer| model.unsplit(customer)).sum();
        let whole_split = pon
            .splitters_up_to(pon.split)
            .next()
            .filter(|&split| is_own && model.catalogue.pays_to_split_inside(used - unsplit, split));
        let (split, is_direct) =
            whole_split.map_or((pon.terminal_split, pon.cabinet_split() == 1), |split| (split, true));
        Terminal { node, customers, is_own, cabinet: 0, used, unsplit, split, is_direct, taps: Vec::new(), spare: None }
    }
}
