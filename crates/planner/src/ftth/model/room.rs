//! The cables that a duct or a span has room for, and what it costs to exceed that.

use spanwright_network::fibre::RouteKind;

use super::{Model, Way};

/// For a metre. It outweighs any saving, so a route that cannot be dug beside is overfull only if nothing else will do.
const OVERFULL_PER_M: f64 = 1e6;
/// The same for each cable beyond `pon.max_cables`.
const CROWDED_PER_M: f64 = 1e4;
/// A very short way counts as this long, in metres.
const SHORTEST_M: f64 = 2.0;

/// What a way still takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::ftth) struct Limit {
    /// In cables of any kind, and the price of having more.
    pub(in crate::ftth) room: u32,
    pub(in crate::ftth) overfull: f64,
    /// In feeder and distribution cables, and the price of each further one.
    pub(in crate::ftth) most: u32,
    pub(in crate::ftth) each: f64,
}

impl Limit {
    pub(in crate::ftth) const NONE: Self = Self { room: u32::MAX, overfull: 0.0, most: u32::MAX, each: 0.0 };

    pub(in crate::ftth) fn has_room_limit(self) -> bool {
        self.room != u32::MAX
    }

    /// The cables that it takes for nothing.
    pub(in crate::ftth) fn free(self) -> u32 {
        self.room.min(self.most)
    }

    pub(in crate::ftth) fn price(self, cables: u32) -> f64 {
        f64::from(cables > self.room) * self.overfull + f64::from(cables.saturating_sub(self.most)) * self.each
    }

    /// What is left beside some cables and drop cables.
    #[must_use]
    pub(in crate::ftth) fn less(self, cables: u32, drop_cables: u32) -> Self {
        let less = |limit: u32, used: u32| if limit == u32::MAX { limit } else { limit.saturating_sub(used) };
        Self { room: less(self.room, cables + drop_cables), most: less(self.most, cables), ..self }
    }
}

impl Model<'_> {
    pub(in crate::ftth) fn limit(&self, id: u32) -> Limit {
        let (way, most) = (self.way(id), self.settings.pon.max_cables);
        let (metres, held) = (way.length.max(SHORTEST_M), self.held_contents(way));
        let beside = self.kept_route(way).and_then(|route| route.built_tubes).unwrap_or(0);
        let digging = if self.is_built_duct(way) {
            Some(way.length * self.catalogue.usual_per_m(RouteKind::New))
        } else {
            self.trench_beside(id).map(|trench| (self.way(trench).cost() - way.cost()).max(0.0))
        };
        let whole = Limit {
            room: way.room.map_or(u32::MAX, |room| room.saturating_add(beside)),
            overfull: digging.unwrap_or(OVERFULL_PER_M * metres),
            most: most.unwrap_or(u32::MAX),
            each: most.map_or(0.0, |_| CROWDED_PER_M * metres),
        };
        whole.less(held.cables, held.drop_cables)
    }

    /// The trench that can take the place of a duct with too little room.
    pub(in crate::ftth) fn trench_beside(&self, duct: u32) -> Option<u32> {
        let way = self.way(duct);
        self.twin(duct).filter(|_| way.kind() == RouteKind::Duct && way.room.is_some())
    }

    /// Such a duct stays, and gets tubes in a new trench beside it when it is full.
    pub(in crate::ftth) fn is_built_duct(&self, way: &Way) -> bool {
        way.kind() == RouteKind::Duct && self.kept_route(way).is_some_and(|route| route.mark.state.is_built())
    }
}
