//! How much work the published methods may do.

use crate::control::Run;
use crate::options::Effort;

/// The work allowed to a method that does `normal` at normal effort. Above fast effort a time limit replaces it.
pub(crate) fn work_allowed(run: &Run, normal: f64) -> f64 {
    match run.options.effort {
        Effort::Fast => normal / 10.0,
        _ if run.time_left().is_some() => f64::INFINITY,
        Effort::Normal => normal,
        Effort::Best => normal * 10.0,
    }
}
