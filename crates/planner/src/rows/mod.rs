//! Which rows of a layer count, by what their columns say.

mod hints;
mod status;

pub(crate) use hints::unused_columns;
pub(crate) use status::{Fate, fates, leave_out};
