//! Demand, and what it costs to carry it from a root.

use std::ops::{Add, AddAssign, Sub, SubAssign};

use crate::graph::EdgeId;

/// How many kinds of demand (homes, businesses, ...) a problem can tell apart.
pub const DEMAND_KINDS: usize = 4;

/// What an edge charges for the demand that crosses it, and how much it holds. The default is free and unlimited.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct EdgeFlow {
    /// The cost of each unit of demand, before its kind's price factor.
    pub unit_cost: f64,
    /// The cost of each vertex with demand that is served through the edge, after the first.
    pub reuse_cost: f64,
    /// The most units of all kinds together.
    pub capacity: Option<u32>,
    /// The most units of each kind.
    pub kind_capacity: [Option<u32>; DEMAND_KINDS],
    /// Paid once if any capacity is exceeded. Without it the capacities are hard.
    pub overflow_cost: Option<f64>,
}

impl EdgeFlow {
    /// An edge of unlimited capacity.
    pub fn new(unit_cost: f64) -> Self {
        Self { unit_cost, ..Self::default() }
    }

    /// The same edge, holding at most `capacity` units.
    #[must_use]
    pub fn with_capacity(self, capacity: Option<u32>) -> Self {
        Self { capacity, ..self }
    }

    pub(crate) fn is_limited(&self) -> bool {
        self.capacity.is_some() || self.kind_capacity.iter().any(Option::is_some)
    }

    pub(crate) fn is_hard_limited(&self) -> bool {
        self.overflow_cost.is_none() && self.is_limited()
    }

    /// The units that must leave for the load to fit.
    #[inline]
    pub(crate) fn excess(&self, load: Load) -> u32 {
        let over = |units: u32, capacity: Option<u32>| units.saturating_sub(capacity.unwrap_or(u32::MAX));
        let by_kind = load.units.iter().zip(self.kind_capacity).map(|(&units, capacity)| over(units, capacity)).sum();
        over(load.total(), self.capacity).max(by_kind)
    }
}

/// The demand of one vertex or of a whole branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Load {
    pub(crate) units: [u32; DEMAND_KINDS],
    /// How many vertices with demand it comes from.
    pub(crate) customers: u32,
}

impl Load {
    #[inline]
    pub(crate) fn total(self) -> u32 {
        self.units.iter().sum()
    }
}

impl Add for Load {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let units = std::array::from_fn(|kind| self.units[kind] + other.units[kind]);
        Self { units, customers: self.customers + other.customers }
    }
}

impl Sub for Load {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        let units = std::array::from_fn(|kind| self.units[kind] - other.units[kind]);
        Self { units, customers: self.customers - other.customers }
    }
}

impl AddAssign for Load {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Load {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// The flow side of an instance.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    pub(crate) edges: Vec<EdgeFlow>,
    pub(crate) demands: Vec<Load>,
    pub(crate) kind_prices: [f64; DEMAND_KINDS],
}

impl Flow {
    /// The load's units, each times its kind's price factor.
    #[inline]
    pub(crate) fn priced(&self, load: Load) -> f64 {
        load.units.iter().zip(self.kind_prices).map(|(&units, price)| f64::from(units) * price).sum()
    }

    /// What the load adds to the edge's fixed cost. A broken hard capacity is not priced.
    pub(crate) fn cost(&self, edge: EdgeId, load: Load) -> f64 {
        let terms = &self.edges[edge as usize];
        let overflow = terms.overflow_cost.filter(|_| terms.excess(load) > 0).unwrap_or(0.0);
        terms.unit_cost * self.priced(load) + terms.reuse_cost * f64::from(load.customers.saturating_sub(1)) + overflow
    }

    /// The units by which the load breaks the edge's hard capacities.
    pub(crate) fn hard_excess(&self, edge: EdgeId, load: Load) -> u32 {
        let terms = &self.edges[edge as usize];
        if terms.overflow_cost.is_some() { 0 } else { terms.excess(load) }
    }
}
