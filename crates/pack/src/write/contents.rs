//! A document with what several writers read from it, read once.

use std::sync::atomic::AtomicUsize;

use spanwright_network::Revision;

use super::{Document, Format};
use crate::presentation::figure;
use crate::presentation::plant::Plant;

pub(super) struct Contents<'a> {
    pub(super) document: &'a Document,
    pub(super) revision: u32,
    /// Of a PON, if the format has a use for it.
    pub(super) plant: Option<Plant>,
    /// What the sheets and diagrams lack, and why. The rest of the pack is still worth having.
    pub(super) warning: Option<String>,
    /// How many plan sheets there are, once its GeoPackage is written.
    pub(super) sheets: AtomicUsize,
}

impl<'a> Contents<'a> {
    pub(super) fn of(document: &'a Document, format: Format) -> Self {
        let has_plant = matches!(format, Format::Xlsx | Format::Html | Format::Ofds | Format::Zip);
        let (plant, warning) = match if has_plant { Plant::of(&document.layers) } else { Ok(None) } {
            Ok(plant) => {
                let strays = plant.as_ref().map(|plant| plant.stated.stray_joints).filter(|&count| count > 0);
                (plant, strays.map(stray_joints))
            }
            Err(error) => {
                // Layers that a program made have no file to name.
                let cause = error.to_string().trim_start_matches(": ").to_owned();
                (None, Some(format!("The cables and joints could not be read, and are left out: {cause}")))
            }
        };
        Self {
            document,
            revision: Revision::read(&document.layers).number,
            plant,
            warning,
            sheets: AtomicUsize::new(0),
        }
    }
}

fn stray_joints(count: usize) -> String {
    format!(
        "Joints that are left out, as they name something that is not in the design: {}. Run `spanwright check` on it.",
        figure(count as f64, 0)
    )
}
