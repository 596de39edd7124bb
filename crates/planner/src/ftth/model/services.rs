//! Who is to be served, and at what worth.

use spanwright_steiner::Problem;

use super::{Customer, Model};

/// What the solver is asked to do for a customer.
#[derive(Clone, Copy)]
pub(in crate::ftth) enum Service {
    Required,
    /// Serve it if that costs less than this.
    Optional(f64),
}

impl Model<'_> {
    /// What a customer earns, if it is served only where that pays.
    pub(in crate::ftth) fn stake(&self, customer: &Customer) -> Option<f64> {
        let premise = self.premise(customer);
        premise.revenue_of(customer.demand).filter(|_| !premise.compulsory && !self.settings.target.is_set())
    }

    /// Whether some buildings are served only where that pays.
    pub(in crate::ftth) fn is_for_profit(&self) -> bool {
        self.customers.iter().any(|customer| self.stake(customer).is_some())
    }

    /// What the settings ask for, a target aside: everyone, or those that pay.
    pub(in crate::ftth) fn service(&self, customer: &Customer) -> Service {
        self.stake(customer).map_or(Service::Required, Service::Optional)
    }

    /// The problem for these services, and the price of the forced routes, which it leaves out.
    ///
    /// `equipment` is the least that each customer needs besides its route, which its worth must pay for first.
    pub(in crate::ftth) fn pose(&self, equipment: &[f64], service: impl Fn(&Customer) -> Service) -> (Problem, f64) {
        let mut problem = self.problem.clone();
        for (customer, least) in self.customers.iter().zip(equipment) {
            match service(customer) {
                Service::Required => problem.require(customer.door),
                Service::Optional(worth) => problem.set_prize(customer.door, (worth - least).max(0.0)),
            }
        }
        let prepaid = self.prepay(&mut problem);
        (problem, prepaid)
    }
}
