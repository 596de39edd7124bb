//! What a layer of buildings holds whatever the settings: footprints, the addresses in them, and things that are neither.

mod addresses;
mod index;
mod others;
mod tracts;

pub(crate) use addresses::Addresses;
pub(crate) use index::FootprintIndex;
pub(crate) use others::{GONE, NO_BUILDING, NOT_IN_FORCE, Others};
