//! Lengths, in metres.

pub const FOOT_M: f64 = 0.3048;
