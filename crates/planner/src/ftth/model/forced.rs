//! Routes that the user forces. They are paid for whatever the tree, so the solver gets them for nothing.

use std::collections::BTreeMap;

use spanwright_steiner::Problem;

use super::Model;

impl Model<'_> {
    /// The cheaper way along each forced edge, by the number of its edit.
    pub(in crate::ftth) fn forced_stretches(&self) -> BTreeMap<u32, Vec<u32>> {
        let mut stretches: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for (id, way) in (0..).zip(&self.ways).take_while(|_| !self.town.clicks.is_empty()) {
            let Some(number) =
                self.street(way).and_then(|edge| edge.forced).filter(|number| !self.given_up.contains(number))
            else {
                continue;
            };
            let ways = stretches.entry(number).or_default();
            match ways.last_mut().filter(|twin| self.way(**twin).ends == way.ends) {
                Some(twin) if way.cost() < self.way(*twin).cost() => *twin = id,
                Some(_) => {}
                None => ways.push(id),
            }
        }
        stretches
    }

    /// Takes the price of the forced routes off the problem, and returns it.
    pub(super) fn prepay(&self, problem: &mut Problem) -> f64 {
        let mut prepaid = 0.0;
        for id in self.forced_stretches().into_values().flatten() {
            let way = self.way(id);
            for twin in self.twin(id).into_iter().chain([id]) {
                problem.set_cost(twin, (self.way(twin).cost() - way.cost()).max(0.0));
            }
            prepaid += way.cost();
        }
        prepaid
    }
}
