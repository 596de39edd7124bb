//! What the search counts besides money: the detours on the way to a home, and main routes that change sides.
//!
//! A detour is what a route is longer than the shortest that the map allows. So a far home is not held against itself.

use spanwright_network::fibre::RouteKind;
use spanwright_steiner::Link;

use super::{Junctions, Model, Premise, Town, Way};
use crate::Settings;
use crate::ftth::network::Scope;
use crate::settings::Routes;

impl Model<'_> {
    /// The weights that the objective has. A budget, a profit or an NPV is money, and no weight may cost it a home.
    pub(super) fn weights_for(town: &Town, settings: &Settings) -> Routes {
        let may_be_left_out =
            |premise: &Premise| premise.left_out.is_none() && premise.revenue.is_some() && !premise.compulsory;
        let is_for_profit = !settings.target.is_set() && town.premises.iter().any(may_be_left_out);
        if is_for_profit || settings.business.maximise_npv || settings.target.budget.is_some() {
            return Routes { detour_per_m: 0.0, side_change: 0.0 };
        }
        settings.routes.clone()
    }

    /// Whether the settings have weights that the objective leaves out.
    pub(in crate::ftth) fn defers_weights(&self) -> bool {
        self.weights != self.settings.routes
    }

    /// For each connection that passes a way along a street.
    pub(super) fn weight(&self, way: &Way) -> f64 {
        self.weight_under(way, &self.weights)
    }

    pub(in crate::ftth) fn weight_under(&self, way: &Way, routes: &Routes) -> f64 {
        let changes_sides =
            way.kind() == RouteKind::StreetCrossing && self.street(way).is_some_and(|edge| edge.is_mid_block);
        way.length * routes.detour_per_m + f64::from(changes_sides) * routes.side_change
    }

    /// Whether the objective has any such weight.
    pub(in crate::ftth) fn is_weighted(&self) -> bool {
        self.ways.iter().any(|way| self.street(way).is_some() && self.weight(way) > 0.0)
    }

    /// For each premise, the weight of one connection on its shortest route.
    pub(super) fn least_weights(&self) -> Vec<f64> {
        let per_m = self.weights.detour_per_m;
        if per_m == 0.0 {
            return vec![0.0; self.town.premises.len()];
        }
        let length = |way: u32| self.street(self.way(way)).map_or(f64::INFINITY, |_| self.way(way).length);
        let paths = Junctions::new(self).paths(self, self.hub_nodes(), length);
        let least = |premise: &Premise| {
            let routes = premise.entries.iter().map(|entry| paths.weights[entry.node as usize]);
            per_m * routes.filter(|metres| metres.is_finite()).reduce(f64::min).unwrap_or_default()
        };
        self.town.premises.iter().map(least).collect()
    }

    /// Of a tree's links, with the homes that are held but not built.
    pub(in crate::ftth) fn weight_of(&self, links: &[Link]) -> f64 {
        let mut sum = 0.0;
        for link in links {
            let way = self.way(link.edge);
            if let super::Use::Drop { premise, .. } = way.usage {
                sum -= f64::from(link.demand) * self.least_weights[premise as usize];
            } else {
                sum += (f64::from(link.demand) + f64::from(self.planned_load(way))) * self.weight(way);
            }
        }
        if let Some(held) = self.held {
            let mut drops: Vec<_> = held.drops.iter().collect();
            drops.sort_unstable();
            for (&premise, &drop) in drops {
                sum -= f64::from(Scope::New.demand(&held.network.drops[drop])) * self.least_weights[premise];
            }
        }
        sum.max(0.0)
    }

    /// The homes beyond a held way that are not connected yet.
    fn planned_load(&self, way: &Way) -> u32 {
        let route = self.street(way).and_then(|edge| self.held_route(edge)).filter(|_| way.is_held);
        let built = |end: usize| self.held.map_or(0, |held| held.measures.built_loads[end].demand());
        route.map_or(0, |(route, load)| load.demand() - built(route.ends[1]))
    }
}
