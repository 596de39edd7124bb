//! A new trench beside a full duct.
//!
//! A greedy method never goes back to swap a duct that it has filled for the trench beside it. So the duct may overflow,
//! for the difference in price, and a duct that overflows means that trench.

use spanwright_network::fibre::RouteKind;

use super::Model;

impl Model<'_> {
    /// The trench that stands in for a duct when that is full, and how much more it costs.
    pub(in crate::ftth) fn relief(&self, duct: u32) -> Option<(u32, f64)> {
        let (way, limits) = (self.way(duct), &self.settings.capacity);
        let is_limited_duct = way.kind() == RouteKind::Duct && way.capacity.is_some();
        let holds_all = |&trench: &u32| self.way(trench).capacity.or(limits.homes).or(limits.businesses).is_none();
        let trench = self.twin(duct).filter(|_| is_limited_duct).filter(holds_all)?;
        let extra = (self.way(trench).cost() - way.cost()).max(0.0);
        limits.overflow_per_m.is_none_or(|price| extra < price * way.length).then_some((trench, extra))
    }

    pub(super) fn let_ducts_overflow(&mut self) {
        for duct in 0..self.ways.len() as u32 {
            if let Some((_, extra)) = self.relief(duct) {
                let mut flow = self.flow(self.way(duct));
                flow.overflow_cost = Some(extra);
                self.problem.set_flow(duct, flow);
            }
        }
    }
}
