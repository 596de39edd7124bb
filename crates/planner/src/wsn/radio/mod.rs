//! The radio model: from two sites to the margin and the outage of the link between them.

mod budget;
mod diffraction;
mod fading;
mod obstacles;

use geo::Line;
use rayon::prelude::*;
use spanwright_gis::{Frame, Terrain};

pub(super) use budget::Budget;
use fading::{Interferer, outage};
pub(super) use obstacles::Obstacles;

use super::sites::{Kind, Site, SiteIndex};
use crate::settings::Interference;

/// The sensors further from a receiver than its nearest few add little.
const INTERFERING_SENSORS: usize = 8;
/// The frame's metres are not quite the ground's.
const RANGE_SLACK: f64 = 1.02;

pub(super) struct Channel<'a> {
    pub(super) budget: Budget,
    pub(super) frame: &'a Frame,
    pub(super) terrain: Option<Terrain>,
    pub(super) obstacles: Option<Obstacles>,
}

impl Channel<'_> {
    /// No link that the site sends on is longer than this, in the frame's metres.
    pub(super) fn reach(&self, site: &Site) -> f64 {
        self.budget.range(site.power_dbm) * RANGE_SLACK
    }

    pub(super) fn links(&self, far: &Site, near: &Site) -> bool {
        self.margins(far, near, self.budget.fade_margin_db)[0] >= self.budget.fade_margin_db
    }

    /// The margin from `far` to `near` and, unless `far` is a sensor, back; the lower of the two first.
    ///
    /// Terrain and obstacles are looked at only while the margin is still at least `floor`.
    pub(super) fn margins(&self, far: &Site, near: &Site, floor: f64) -> [f64; 2] {
        let length = self.frame.distance(far.at, near.at);
        let loss = self.budget.path_loss(length.hypot(far.top() - near.top()));
        let back = if far.kind == Kind::Sensor { far.power_dbm } else { near.power_dbm };
        let mut margin = self.budget.margin(far.power_dbm.min(back), loss);
        if let Some(terrain) = self.terrain.as_ref().filter(|_| margin >= floor) {
            let profile = terrain.profile(far.on_terrain, near.on_terrain);
            margin -= diffraction::loss(profile, [far.top(), near.top()], length, self.budget.wavelength());
        }
        if let Some(obstacles) = self.obstacles.as_ref().filter(|_| margin >= floor) {
            let enough = ((margin - floor) / self.budget.obstacle_loss_db) as usize;
            let crossed = obstacles.crossed(Line::new(far.at, near.at), [far.height, near.height], enough);
            margin -= crossed as f64 * self.budget.obstacle_loss_db;
        }
        [margin, margin + (far.power_dbm - back).abs()]
    }
}

/// What each site hears besides the signal that it wants.
pub(super) struct Noise<'a> {
    settings: &'a Interference,
    sites: &'a [Site],
    /// For each site, its nearest sensors and their mean power there, in dB above the sensitivity.
    sensors: Vec<Vec<(u32, f64)>>,
    sensitivity_dbm: f64,
}

impl<'a> Noise<'a> {
    pub(super) fn new(settings: &'a Interference, channel: &Channel, sites: &'a [Site]) -> Self {
        let index = SiteIndex::new(sites, |_, site| site.kind == Kind::Sensor && settings.sensor_activity > 0.0);
        let heard = |site: &Site| {
            let nearest = index.outward(site).take(if site.kind == Kind::Sensor { 0 } else { INTERFERING_SENSORS });
            nearest.map(|id| (id, channel.margins(&sites[id as usize], site, -40.0)[0])).collect()
        };
        let sensors = sites.par_iter().map(heard).collect();
        Self { settings, sites, sensors, sensitivity_dbm: channel.budget.sensitivity_dbm }
    }

    /// A link's outage: of the uplink for a sensor, else the mean of its two directions.
    pub(super) fn link_outage(&self, far: u32, near: u32, [weaker, stronger]: [f64; 2]) -> f64 {
        let (sender, receiver) = (&self.sites[far as usize], &self.sites[near as usize]);
        if sender.kind == Kind::Sensor {
            return self.outage(far, near, weaker);
        }
        let [up, down] = if sender.power_dbm <= receiver.power_dbm { [weaker, stronger] } else { [stronger, weaker] };
        self.outage(far, near, up).midpoint(self.outage(near, far, down))
    }

    fn outage(&self, sender: u32, receiver: u32, margin_db: f64) -> f64 {
        let Interference { sensor_activity, foreign_count, foreign_dbm, foreign_activity, capture_db } = *self.settings;
        let others = self.sensors[receiver as usize].iter().filter(|&&(id, _)| id != sender);
        let own = others.map(|&(_, level_db)| Interferer { level_db, activity: sensor_activity, count: 1 });
        let foreign = Interferer {
            level_db: foreign_dbm - self.sensitivity_dbm,
            activity: foreign_activity,
            count: foreign_count,
        };
        outage(margin_db, capture_db, own.chain((foreign_count > 0).then_some(foreign)))
    }
}
