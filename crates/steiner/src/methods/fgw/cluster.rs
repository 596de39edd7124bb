//! A set of vertices that grows one moat.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::graph::{EdgeId, VertexId};

/// What happens first at equal times. An idle vertex that is taken in joins all the clusters it can before the next is
/// used, and such stars come before plain edges. Where costs tie, this saves several percent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    EdgeFromIdle,
    EdgeToIdle,
    Edge,
    RunsOut,
}

/// One end's part of an edge, waiting to be paid off.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// What the cluster's clock shows by then.
    pub(super) due: f64,
    pub(super) from: VertexId,
    pub(super) to: VertexId,
    pub(super) edge: EdgeId,
    /// How often the edge had been split again. A part from before the last split is void.
    pub(super) splits: u32,
    pub(super) kind: Kind,
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.total_cmp(&self.due).then(other.kind.cmp(&self.kind))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Part {}

#[derive(Default)]
pub(super) struct Cluster {
    pub(super) parts: BinaryHeap<Part>,
    pub(super) size: u32,
    /// The time that it has spent without growing.
    pub(super) lag: f64,
    /// When its prizes are, or were, used up.
    pub(super) until: f64,
    /// When its entry in the queue of events is due.
    pub(super) scheduled: Option<(f64, Kind)>,
    pub(super) active: bool,
    pub(super) holds_root: bool,
}

impl Cluster {
    /// A clock that runs only while the cluster grows, so that stopping and starting leaves its heap as it is.
    pub(super) fn clock(&self, now: f64) -> f64 {
        now.min(self.until) - self.lag
    }

    pub(super) fn slack(&self, now: f64) -> f64 {
        (self.until - now).max(0.0)
    }

    pub(super) fn next_event(&self, now: f64) -> (f64, Kind) {
        let on_edge = self.parts.peek().map(|part| ((part.due + self.lag).max(now), part.kind));
        on_edge.filter(|&(time, _)| time <= self.until).unwrap_or((self.until, Kind::RunsOut))
    }
}
