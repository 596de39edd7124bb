//! Watching and stopping a job.

use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;
use spanwright_steiner::Control;

/// Where a job stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for the user.
    pub stage: &'static str,
    /// The time that the search has taken; 0 outside it.
    pub seconds: f64,
    /// The objective of the best design so far.
    pub cost: Option<f64>,
    /// No design has a lower objective.
    pub lower_bound: Option<f64>,
}

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// A handle to watch a job and to stop it from another thread. Clones share the one stop flag.
#[derive(Clone, Default)]
pub struct Monitor {
    control: Control,
    observer: Option<Observer>,
}

impl Monitor {
    /// Calls `observer`, from any thread, as the job goes on.
    pub fn new(observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { control: Control::new(), observer: Some(Arc::new(observer)) }
    }

    /// Asks the job to finish with the best design so far.
    pub fn cancel(&self) {
        self.control.cancel();
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.control.is_cancelled()
    }

    /// Tells the observer that another stage has begun.
    pub fn stage(&self, stage: &'static str) {
        if let Some(observer) = &self.observer {
            observer(&Progress { stage, seconds: 0.0, cost: None, lower_bound: None });
        }
    }

    /// A solver's handle that reports to this monitor and stops with it.
    pub fn control(&self) -> Control {
        let Some(observer) = self.observer.clone() else { return self.quiet_control() };
        self.quiet_control().on_progress(move |progress| {
            observer(&Progress {
                stage: "Solving",
                seconds: progress.elapsed.as_secs_f64(),
                cost: Some(progress.objective),
                lower_bound: progress.lower_bound,
            });
        })
    }

    /// For side searches, whose objectives would mean nothing to the user.
    pub(crate) fn quiet_control(&self) -> Control {
        self.control.clone()
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Monitor").field("control", &self.control).finish_non_exhaustive()
    }
}
