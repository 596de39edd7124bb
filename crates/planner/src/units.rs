//! Lengths, in metres.

pub(crate) const FOOT_M: f64 = 0.3048;
