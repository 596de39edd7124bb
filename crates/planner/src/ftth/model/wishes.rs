//! Who is to be served, and at what worth.

use spanwright_steiner::Problem;

use super::{Customer, Model};

/// What the solver is asked to do for a customer.
#[derive(Clone, Copy)]
pub(in crate::ftth) enum Wish {
    Serve,
    /// Serve it if that costs less than this.
    Worth(f64),
}

impl Model<'_> {
    /// What a customer earns, if it is served only where that pays.
    pub(in crate::ftth) fn stake(&self, customer: &Customer) -> Option<f64> {
        let premise = self.premise(customer);
        premise.revenue.filter(|_| !premise.compulsory && !self.settings.target.is_set())
    }

    /// The least that a home costs on top of its route, wherever it is.
    pub(in crate::ftth) fn equipment_per_home(&self) -> f64 {
        if self.settings.is_pon() { self.settings.pon.equipment_per_home() } else { 0.0 }
    }

    /// What the settings ask for, a target aside: everyone, or those that pay.
    pub(in crate::ftth) fn wish(&self, customer: &Customer) -> Wish {
        let equipment = self.equipment_per_home() * f64::from(customer.demand);
        self.stake(customer).map_or(Wish::Serve, |revenue| Wish::Worth((revenue - equipment).max(0.0)))
    }

    /// The problem for these wishes, and the price of the forced routes, which it leaves out.
    pub(in crate::ftth) fn pose(&self, wish: impl Fn(&Customer) -> Wish) -> (Problem, f64) {
        let mut problem = self.problem.clone();
        for customer in &self.customers {
            match wish(customer) {
                Wish::Serve => problem.require(customer.door),
                Wish::Worth(prize) => problem.set_prize(customer.door, prize),
            }
        }
        let prepaid = self.prepay(&mut problem);
        (problem, prepaid)
    }
}
