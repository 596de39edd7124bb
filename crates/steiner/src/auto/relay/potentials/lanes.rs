//! Terminals near each other are worked on together, so that the compiler can use vector instructions.

pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f32; LANES];

/// Unlike `max`, this is one instruction.
#[inline]
pub(super) fn above_zero(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

#[inline]
#[expect(clippy::needless_bitwise_bool, reason = "a branch for each lane is slower")]
pub(super) fn is_raised(lanes: &Lanes) -> bool {
    lanes.iter().fold(false, |any, &lane| any | (lane > 0.0))
}
