//! The rules under which projects and designs of format 1 were made.

use super::{Outbuildings, Plots, Settings};

impl Settings {
    /// The defaults, but with the rules that came later turned off. What is stored is read over these, and so gives the
    /// design and the bill that it gave.
    pub(crate) fn of_format_1() -> Self {
        let mut settings = Self::default();
        settings.drops.plots = Plots::Any;
        settings.buildings.outbuildings = Outbuildings::Serve;
        settings.buildings.address_within_m = 0.0;
        settings.pon.wavelength_nm = Some(1310);
        settings.poles.max_drop_m = 0.0;
        settings.routes.side_change = 0.0;
        settings.streets.private.clear();
        settings
    }
}
