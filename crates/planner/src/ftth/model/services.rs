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

    /// What the settings ask for, a target aside: everyone, or those that pay.
    pub(in crate::ftth) fn wish(&self, customer: &Customer) -> Wish {
        self.stake(customer).map_or(Wish::Serve, Wish::Worth)
    }

    /// The problem for these wishes, and the price of the forced routes, which it leaves out.
    ///
    /// `equipment` is the least that each customer needs besides its route, which its worth must pay for first.
    pub(in crate::ftth) fn pose(&self, equipment: &[f64], wish: impl Fn(&Customer) -> Wish) -> (Problem, f64) {
        let mut problem = self.problem.clone();
        for (customer, least) in self.customers.iter().zip(equipment) {
            match wish(customer) {
                Wish::Serve => problem.require(customer.door),
                Wish::Worth(worth) => problem.set_prize(customer.door, (worth - least).max(0.0)),
            }
        }
        let prepaid = self.prepay(&mut problem);
        (problem, prepaid)
    }
}
