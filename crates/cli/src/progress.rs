//! Progress on standard error, and Ctrl-C.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use spanwright_planner::{Monitor, Progress};

use crate::failure::Failure;

/// How often a line is added where standard error is a file or a pipe. Quick jobs stay silent.
const LINE_INTERVAL: Duration = Duration::from_secs(1);
/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Shows a job's progress until it is dropped.
pub(crate) struct Watch {
    pub(crate) monitor: Monitor,
    bar: ProgressBar,
}

impl Watch {
    /// The first Ctrl-C then ends the search with its best result, and the second ends the program.
    pub(crate) fn start(time_limit: Option<f64>) -> Result<Self, Failure> {
        let (bar, monitor) =
            if io::stderr().is_terminal() { on_a_terminal(time_limit)? } else { (ProgressBar::hidden(), in_lines()) };
        let (stopper, shown) = (monitor.clone(), bar.clone());
        ctrlc::set_handler(move || {
            if stopper.is_cancelled() {
                std::process::exit(INTERRUPTED);
            }
            stopper.cancel();
            let _ = shown.suspend(|| {
                writeln!(io::stderr(), "Stopping with the best result so far. Press Ctrl-C again to quit.")
            });
        })
        .map_err(Failure::other)?;
        Ok(Self { monitor, bar })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// The bar fills with the time limit or, without one, as the bound closes in on the cost.
fn on_a_terminal(time_limit: Option<f64>) -> Result<(ProgressBar, Monitor), Failure> {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} [{bar:20}] {wide_msg}").map_err(Failure::other)?;
    let bar = ProgressBar::new(1000).with_style(style.progress_chars("=> "));
    bar.enable_steady_tick(Duration::from_millis(100));
    let shown = bar.clone();
    let monitor = Monitor::new(move |progress| {
        if let Some(cost) = progress.cost {
            let share = time_limit.map_or(progress.lower_bound.unwrap_or(0.0) / cost, |limit| progress.seconds / limit);
            shown.set_position((1000.0 * share) as u64);
        }
        shown.set_message(words(progress));
    });
    Ok((bar, monitor))
}

fn in_lines() -> Monitor {
    let last = Mutex::new(Instant::now());
    Monitor::new(move |progress| {
        if let Ok(mut last) = last.lock()
            && last.elapsed() >= LINE_INTERVAL
        {
            *last = Instant::now();
            let _ = writeln!(io::stderr(), "{}", words(progress));
        }
    })
}

fn words(progress: &Progress) -> String {
    let figure = |name: &str, value: Option<f64>| {
        value.map(|value| format!(", {name} {value:.*}", if value.abs() < 1000.0 { 3 } else { 0 })).unwrap_or_default()
    };
    format!("{}{}{}", progress.stage, figure("cost", progress.cost), figure("bound", progress.lower_bound))
}
