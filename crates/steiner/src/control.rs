//! Watching and stopping a run.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rand::SeedableRng;

use crate::graph::VertexId;
use crate::instance::Instance;
use crate::options::Options;
use crate::tree::Tree;

/// The state of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The objective of the best tree so far.
    pub objective: f64,
    /// No tree costs less than this.
    pub lower_bound: Option<f64>,
    /// The time since solving began.
    pub elapsed: Duration,
}

/// A handle to watch a run and to stop it from another thread. Clones share the one stop flag.
#[derive(Clone, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    observer: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    viewer: Option<Arc<Viewer>>,
}

type Ends = Vec<[VertexId; 2]>;

struct Viewer {
    pause: Duration,
    /// When a tree was last shown, and its objective.
    last: Mutex<(Instant, f64)>,
    show: Box<dyn Fn(Ends) + Send + Sync>,
}

impl Control {
    /// A handle that nobody watches.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `observer`, from any thread, as the search goes on.
    #[must_use]
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Calls `viewer`, from any thread and at most once in each `pause`, with the ends of the edges of a better tree.
    #[must_use]
    pub fn on_tree(self, pause: Duration, viewer: impl Fn(Vec<[VertexId; 2]>) + Send + Sync + 'static) -> Self {
        let last = Mutex::new((Instant::now(), f64::INFINITY));
        Self { viewer: Some(Arc::new(Viewer { pause, last, show: Box::new(viewer) })), ..self }
    }

    /// Asks the run to return its best tree so far.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Control").field("cancelled", &self.is_cancelled()).finish_non_exhaustive()
    }
}

/// The solvers' generator; its output is the same on every platform.
pub(crate) type Random = rand_pcg::Pcg64Mcg;

/// What a method knows of the run that it is part of.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub(crate) options: &'a Options,
    control: &'a Control,
    started: Instant,
    limit: Option<Duration>,
    reports: bool,
}

impl<'a> Run<'a> {
    pub(crate) fn start(options: &'a Options, control: &'a Control) -> Self {
        let limit = options.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Self { options, control, started: Instant::now(), limit, reports: true }
    }

    /// Reads the clock, so call it every few thousand steps rather than on each.
    pub(crate) fn should_stop(&self) -> bool {
        self.control.is_cancelled() || self.time_left() == Some(Duration::ZERO)
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.limit.map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// The share of the time limit that has passed; 0 without one.
    pub(crate) fn progress(&self) -> f64 {
        self.limit.map_or(0.0, |limit| self.elapsed().div_duration_f64(limit).min(1.0))
    }

    /// The run of a subproblem: it gets a share of the time that is left, and reports nothing.
    pub(crate) fn part(&self, share: f64) -> Self {
        Self { reports: false, ..self.shortened(share) }
    }

    /// The same run, with a share of the time that is left.
    pub(crate) fn shortened(&self, share: f64) -> Self {
        let limit = self.time_left().map(|left| self.elapsed().saturating_add(left.mul_f64(share.min(0.999_999))));
        Self { limit, ..*self }
    }

    /// One of many independent generators. Give each parallel task its own `stream`, so that threads change nothing.
    pub(crate) fn random(&self, stream: u64) -> Random {
        Random::seed_from_u64(self.options.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ stream)
    }

    /// Shows the best tree so far, which is made only if someone wants to see it now.
    pub(crate) fn show(&self, instance: &Instance, objective: f64, tree: impl FnOnce() -> Option<Tree>) {
        let Some(viewer) = self.control.viewer.as_ref().filter(|_| self.reports) else { return };
        {
            let mut last = viewer.last.lock().unwrap_or_else(PoisonError::into_inner);
            if objective >= last.1 || last.0.elapsed() < viewer.pause {
                return;
            }
            *last = (Instant::now(), objective);
        }
        let added = instance.root.filter(|_| instance.root_is_added);
        if let Some(tree) = tree() {
            let ends = tree.edges.iter().map(|&edge| instance.graph.ends(edge));
            (viewer.show)(ends.filter(|ends| added.is_none_or(|root| !ends.contains(&root))).collect());
        }
    }

    pub(crate) fn report(&self, objective: f64, lower_bound: Option<f64>) {
        if let Some(observer) = self.control.observer.as_ref().filter(|_| self.reports) {
            let lower_bound = lower_bound.map(|bound| bound.min(objective));
            observer(Progress { objective, lower_bound, elapsed: self.elapsed() });
        }
    }
}
