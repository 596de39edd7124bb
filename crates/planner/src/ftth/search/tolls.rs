//! The optics' reach as prices that the solver understands: a Lagrangian relaxation of the limit on a route's length.
//!
//! A building whose route is too long pays a toll for each metre of it, as a further demand. The solver then weighs a
//! straighter route against its digging, and opens the rings that this closes wherever is cheapest.

use spanwright_steiner::{Method, Problem};

use super::equip::longest_lit_m;
use crate::ftth::layout::Tree;
use crate::ftth::model::{Customer, Junctions, Model, Service};

/// The first round's tolls add up to this share of the price of a trench, and each round doubles that.
const FIRST_SHARE: f64 = 0.04;
const ROUNDS: u32 = 8;
/// The share of the reach that is left for loops and joints on the way.
const MARGIN: f64 = 0.025;
/// The solver takes demands of up to 2³¹ in all.
const MOST_UNITS: f64 = 1e9;

pub(super) struct Tolls<'a> {
    model: &'a Model<'a>,
    /// For each customer, the longest route that it is to have.
    longest: Vec<f64>,
    /// For each customer, in units of demand.
    units: Vec<u32>,
    round: u32,
}

impl<'a> Tolls<'a> {
    /// `None` if no route of the tree is too long, or if further demand would take up capacity or cost nothing.
    pub(super) fn new(model: &'a Model<'a>, tree: &Tree) -> Option<Self> {
        let (settings, longest) = (model.settings, longest_lit_m(&model.settings.pon) * (1.0 - MARGIN));
        let applies = settings.is_pon() && settings.solver.method == Method::Auto && model.flow_prices[0] > 0.0;
        tree.served(model).find(|(_, customer, _)| applies && tree.place(customer.door).metres > longest)?;
        let paths = Junctions::new(model).paths(model, model.hub_nodes(), |way| model.way(way).length);
        let longest = model.customers.iter().map(|customer| longest.max(1.01 * paths.metres[customer.door as usize]));
        let tolls = Self { model, longest: longest.collect(), units: vec![0; model.customers.len()], round: 0 };
        Some(tolls).filter(|tolls| !model.is_limited() && !tolls.too_long(tree).is_empty())
    }

    /// The customers whose routes are too long.
    pub(super) fn too_long(&self, tree: &Tree) -> Vec<usize> {
        let customers = self.model.customers.iter().enumerate();
        customers
            .filter(|(index, customer)| tree.place(customer.door).metres > self.longest[*index])
            .map(|(index, _)| index)
            .collect()
    }

    /// Shares a round's tolls among the routes that are too long. False if there is none, or no round is left.
    pub(super) fn raise(&mut self, tree: &Tree) -> bool {
        let too_long = self.too_long(tree);
        if too_long.is_empty() || self.round == ROUNDS {
            return false;
        }
        let price = FIRST_SHARE * self.model.settings.prices.trench_per_m.max(1.0) * f64::from(1 << self.round);
        let units = (price / self.model.flow_prices[0]).min(MOST_UNITS / f64::from(ROUNDS));
        for &index in &too_long {
            self.units[index] += (units / too_long.len() as f64).ceil() as u32;
        }
        self.round += 1;
        true
    }

    /// A building that is served only where it pays gets back the toll of the longest route that it may have.
    pub(super) fn pose(&self, equipment: &[f64], service: impl Fn(&Customer) -> Service) -> Problem {
        let refund = |index: usize| f64::from(self.units[index]) * self.model.flow_prices[0] * self.longest[index];
        let equipment: Vec<f64> = equipment.iter().enumerate().map(|(index, least)| least - refund(index)).collect();
        let mut problem = self.model.pose(&equipment, service).0;
        for (customer, &units) in self.model.customers.iter().zip(&self.units) {
            problem.add_demand(customer.door, 0, units);
        }
        problem
    }
}
