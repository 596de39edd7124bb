//! The formulas of the radio model. They know nothing of the map.

mod budget;
mod clutter;
pub(super) mod diffraction;
mod fading;
mod modem;

pub(super) use budget::Budget;
pub(super) use fading::{Fading, Interferer, survival};
pub(super) use modem::Rate;
