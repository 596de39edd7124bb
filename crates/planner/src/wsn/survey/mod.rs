//! What the map allows: the sites, and the radio links between them.

mod calibration;
mod channel;
mod columns;
mod graph;
mod interference;
mod length;
mod measurements;
mod obstacles;
mod ray;
mod sites;
mod stored;
mod walls;
mod woods;

pub use calibration::Calibration;
pub(super) use calibration::Fit;
pub(super) use channel::Channel;
pub(super) use graph::{Graph, Link};
pub(super) use interference::{Noise, heard};
pub(super) use sites::{SiteIndex, Sites};

use super::radio::Budget;
use super::start::Start;
use crate::design::Issues;
use crate::settings::Preset;
use crate::{Inputs, Project, Result};

const OUTDOOR_RADIO: &str =
    "The radio's figures are for outdoors. Inside a building, set radio.preset=802.15.4-indoor.";

pub(super) struct Survey<'a> {
    pub(super) sites: Sites<'a>,
    pub(super) channel: Channel<'a>,
    /// With measurements.
    pub(super) fit: Option<Fit>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        inputs: &'a Inputs,
        project: &Project,
        start: Option<&Start>,
        issues: &mut Issues,
    ) -> Result<Self> {
        let settings = &project.settings;
        let mut channel = Channel::new(Budget::new(settings), inputs, settings, issues)?;
        let mut sites = Sites::given(inputs, project, &channel.budget, issues)?;
        sites.check(inputs)?;
        let fit = calibration::calibrate(&mut sites, &mut channel, inputs, project, issues)?;
        channel.terrain = sites.complete(inputs, project, &channel.budget, start, issues)?;
        channel.equip(&mut sites.list);
        if inputs.frame().crs().is_local() && settings.radio.preset == Preset::Outdoor && fit.is_none() {
            sites.notes.push(OUTDOOR_RADIO.to_owned());
        }
        sites::thin(&mut sites, &channel, settings.relays.link_allowance);
        Ok(Self { sites, channel, fit })
    }
}
