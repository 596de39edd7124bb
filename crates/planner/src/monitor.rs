//! Watching and stopping a job.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use geo::{Coord, Line};
use schemars::JsonSchema;
use serde::Serialize;
use spanwright_gis::{Crs, Layer, Shape};
use spanwright_steiner::Control;

use crate::{Error, Result};

/// Sketches are this far apart, and more in a large network, as drawing one takes time from the search.
const SKETCH_PAUSE: Duration = Duration::from_millis(700);
const PAUSE_FOR_A_PLACE: Duration = Duration::from_micros(20);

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
    sketcher: Option<Arc<dyn Fn(Layer) + Send + Sync>>,
    /// The control that feeds the sketcher.
    viewed: Option<Control>,
    abandoned: Arc<AtomicBool>,
}

impl Monitor {
    /// Calls `observer`, from any thread, as the job goes on.
    pub fn new(observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..Self::default() }
    }

    /// Calls `sketcher`, from any thread and now and then in a long search, with the lines of the best network so far.
    #[must_use]
    pub fn with_sketches(self, sketcher: impl Fn(Layer) + Send + Sync + 'static) -> Self {
        Self { sketcher: Some(Arc::new(sketcher)), ..self }
    }

    /// Asks the job to end at once, with [`Error::Cancelled`] and no design.
    pub fn abandon(&self) {
        self.abandoned.store(true, Ordering::Relaxed);
        self.cancel();
    }

    /// Fails if the job was abandoned.
    pub(crate) fn check(&self) -> Result<()> {
        if self.abandoned.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The same monitor for a graph whose first vertices lie at these places, which its sketches then show.
    pub(crate) fn over(&self, places: impl Iterator<Item = Coord>, crs: &Crs) -> Self {
        let Some(sketcher) = self.sketcher.clone() else { return self.clone() };
        let (places, crs): (Vec<Coord>, _) = (places.collect(), crs.clone());
        let pause = SKETCH_PAUSE + PAUSE_FOR_A_PLACE * places.len() as u32;
        let viewed = self.control.clone().on_tree(pause, move |ends| {
            let mut layer = Layer::new("sketch", Shape::Line, Some(crs.clone()), &[]);
            for [from, to] in ends {
                if let Some((&from, &to)) = places.get(from as usize).zip(places.get(to as usize)) {
                    layer.push(Some(Line::new(from, to).into()), Vec::new());
                }
            }
            sketcher(layer);
        });
        Self { viewed: Some(viewed), ..self.clone() }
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
        let control = self.viewed.as_ref().unwrap_or(&self.control).clone();
        let Some(observer) = self.observer.clone() else { return control };
        control.on_progress(move |progress| {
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
