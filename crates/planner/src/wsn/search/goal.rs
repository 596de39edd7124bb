//! What the search is for.

/// From this alpha up, the search is for the cheapest network, and outage only breaks ties.
pub(super) const CHEAPEST: f64 = 10.0;

/// What is asked for, besides the model's limits.
#[derive(Clone, Copy)]
pub(in crate::wsn) struct Goal {
    pub(in crate::wsn) alpha: f64,
    pub(in crate::wsn) two_routes: bool,
    /// With a design to start from, the share of their price that its sites are cheaper by.
    pub(in crate::wsn) inertia: Option<f64>,
}
