//! Fitting the path loss to measured links, by least squares on the logarithm of the distance.
//!
//! Where a link's ends are known, the loss that the model gives its terrain, buildings and woods is taken off first.
//! The design adds that loss again, and must not count it twice.

use std::collections::{BTreeMap, BTreeSet};

use geo::Coord;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::{self as gis, Terrain};

use super::{Channel, Sites, measurements};
use crate::design::Issues;
use crate::settings::Radio;
use crate::streets::apart;
use crate::wsn::radio::Budget;
use crate::wsn::site::{Kind, Site};
use crate::{Inputs, Project, Result, Role};

/// The links that a scatter needs, beyond one for each figure that is fitted.
const SPARE_LINKS: usize = 3;
/// The longest link must be this many times the shortest, or the exponent is a guess.
const LEAST_SPREAD: f64 = 2.0;
/// The same for the exponent's standard error.
const WORST_EXPONENT_ERROR: f64 = 1.5;
/// Antennas this far above each other, in metres, have links of their own.
const FLOOR_M: f64 = 2.0;

/// The path loss that a site survey gives. A figure that the settings fix is kept, and the others are fitted to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Calibration {
    /// The measurements that were used.
    pub links: usize,
    /// The path loss at one metre.
    pub loss_at_1m_db: f64,
    /// How fast the loss grows with distance.
    pub path_loss_exponent: f64,
    /// The standard deviation of the measurements about the fit, unless they are too few to tell.
    pub shadowing_db: Option<f64>,
}

impl Calibration {
    pub(super) fn applied_to(self, budget: &Budget, radio: &Radio) -> Budget {
        let shadowing_db = radio.shadowing_db.or(self.shadowing_db).unwrap_or(0.0);
        budget.fitted(self.loss_at_1m_db, self.path_loss_exponent, shadowing_db)
    }
}

pub(in crate::wsn) struct Sample {
    pub(in crate::wsn) feature: usize,
    pub(in crate::wsn) distance_m: f64,
    pub(in crate::wsn) rssi_dbm: f64,
    /// Without that of terrain, buildings and woods.
    pub(in crate::wsn) loss_db: f64,
}

pub(in crate::wsn) struct Fit {
    pub(in crate::wsn) calibration: Calibration,
    pub(in crate::wsn) samples: Vec<Sample>,
}

/// Gives the channel the fitted law and the measured links, and marks the sites at their ends.
pub(super) fn calibrate(
    sites: &mut Sites,
    channel: &mut Channel,
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Option<Fit>> {
    let Some(layer) = inputs.layer(Role::Measurements) else { return Ok(None) };
    let gateways: Vec<Coord> = sites.of(Kind::Gateway).map(|(_, site)| site.at).collect();
    let only_gateway = if let [only] = gateways[..] { Some(only) } else { None };
    let measurements = measurements::read(layer, only_gateway, inputs, project, issues)?;
    let places: Vec<Coord> = measurements.iter().flat_map(|link| link.ends.unwrap_or_default()).collect();
    let source = project.inputs.get(&Role::Terrain).filter(|_| measurements.iter().any(|link| link.ends.is_some()));
    channel.terrain =
        source.map(|source| Terrain::read(source, &inputs.options, &places, inputs.frame().crs())).transpose()?;
    channel.budget = channel.budget.fitted(0.0, 2.0, 0.0);

    let (spots, mut sums) = (Spots::new(&sites.list, project.settings.measurements.match_m), BTreeMap::new());
    let mut samples = Vec::new();
    for (index, link) in measurements.iter().enumerate() {
        let [sender, receiver] = [(0, Kind::Sensor), (1, Kind::Gateway)].map(|(end, kind)| {
            let (on_terrain, at) = (2 * index + end, places[2 * index + end]);
            let spot = link.ends.and_then(|_| spots.at(at));
            let antenna = spot.map_or(channel.budget.antenna(kind), |id| sites.list[id as usize].antenna);
            let ground = channel.terrain.as_ref().map_or(Some(0.0), |terrain| terrain.elevation(on_terrain));
            Site { at, on_terrain, spot, antenna, ground: ground.unwrap_or(f64::NAN), ..Site::default() }
        });
        if let Some(at) = link.ends.into_iter().flatten().find(|&at| spots.is_stack(at)) {
            let message = format!(
                "Measurement {} ends where sites stand above each other, so it counts in the fit, but as no link of theirs.",
                link.feature + 1
            );
            issues.add("unused_measurement", Some(at), message);
        }
        let sent = link.power_dbm.unwrap_or(sender.antenna.power_dbm) + sender.antenna.gain_dbi;
        let whole = sent + receiver.antenna.gain_dbi - link.rssi_dbm;
        let (length, rise) = (channel.frame.distance(sender.at, receiver.at), sender.top() - receiver.top());
        let is_traced = link.ends.is_some() && !rise.is_nan();
        let obstruction = if is_traced { channel.obstruction(&sender, &receiver, length, f64::INFINITY) } else { 0.0 };
        let distance_m = link.distance_m.unwrap_or(if is_traced { length.hypot(rise) } else { length }).max(1.0);
        samples.push(Sample {
            feature: link.feature,
            distance_m,
            rssi_dbm: link.rssi_dbm,
            loss_db: whole - obstruction,
        });
        for pair in
            sender.spot.zip(receiver.spot).filter(|(a, b)| a != b).into_iter().flat_map(|(a, b)| [[a, b], [b, a]])
        {
            let sum = sums.entry(pair).or_insert((0.0, 0.0));
            *sum = (sum.0 + whole, sum.1 + 1.0);
        }
    }
    let radio = &project.settings.radio;
    let calibration = fit(&samples, radio).map_err(|(cause, remedy)| gis::Error::input(&layer.path, cause, remedy))?;
    channel.budget = calibration.applied_to(&channel.budget, radio);
    channel.measured = sums.into_iter().map(|(pair, (sum, count))| (pair, sum / count)).collect();
    for site in &mut sites.list {
        site.spot = spots.at(site.at).filter(|&spot| channel.measured.range([spot, 0]..[spot + 1, 0]).next().is_some());
    }
    Ok(Some(Fit { calibration, samples }))
}

/// The places of the given sites. Those on one place share a spot, which the first of them names.
struct Spots {
    tree: rstar::RTree<rstar::primitives::GeomWithData<[f64; 2], u32>>,
    match_m: f64,
    /// Those with devices of one kind on several floors, of which a place cannot tell which was measured.
    stacks: BTreeSet<u32>,
}

impl Spots {
    fn new(sites: &[Site], match_m: f64) -> Self {
        let (mut firsts, mut heights, mut stacks) = (BTreeMap::new(), BTreeMap::new(), BTreeSet::new());
        let mut entries = Vec::new();
        for (id, site) in (0u32..).zip(sites) {
            let spot = *firsts.entry([site.at.x, site.at.y].map(f64::to_bits)).or_insert(id);
            if spot == id {
                entries.push(rstar::primitives::GeomWithData::new(site.at.into(), id));
            }
            let first_height: f64 = *heights.entry((spot, site.kind.device())).or_insert(site.antenna.height);
            if (site.antenna.height - first_height).abs() >= FLOOR_M {
                stacks.insert(spot);
            }
        }
        Self { tree: rstar::RTree::bulk_load(entries), match_m, stacks }
    }

    fn at(&self, place: Coord) -> Option<u32> {
        self.nearest(place).filter(|spot| !self.stacks.contains(spot))
    }

    fn is_stack(&self, place: Coord) -> bool {
        self.nearest(place).is_some_and(|spot| self.stacks.contains(&spot))
    }

    fn nearest(&self, place: Coord) -> Option<u32> {
        let nearest = self.tree.nearest_neighbor(place.into())?;
        (apart((*nearest.geom()).into(), place) <= self.match_m).then_some(nearest.data)
    }
}

/// The error is a cause and a remedy.
pub(super) fn fit(samples: &[Sample], radio: &Radio) -> std::result::Result<Calibration, (String, &'static str)> {
    const HOLD_EXPONENT: &str =
        "Measure more links, both short and long, or set radio.path_loss_exponent to fit the loss alone";
    let (fixed_loss, fixed_exponent, links) = (radio.loss_at_1m_db, radio.path_loss_exponent, samples.len());
    let fitted = usize::from(fixed_loss.is_none()) + usize::from(fixed_exponent.is_none());
    if fitted > 0 && links < fitted + SPARE_LINKS {
        let cause = format!("{links} measured links are too few for a fit, which needs {}", fitted + SPARE_LINKS);
        return Err((
            cause,
            "Measure more, or set radio.loss_at_1m_db and radio.path_loss_exponent to use them without a fit",
        ));
    }
    let distances = || samples.iter().map(|sample| sample.distance_m);
    let (shortest, longest) = (distances().fold(f64::MAX, f64::min), distances().fold(0.0, f64::max));
    let too_similar =
        format!("the links, from {shortest:.0} to {longest:.0} m, are too similar in length to give an exponent");
    if fitted == 2 && longest < LEAST_SPREAD * shortest {
        return Err((too_similar, HOLD_EXPONENT));
    }

    let points = || samples.iter().map(|sample| (10.0 * sample.distance_m.log10(), sample.loss_db));
    let sum = |term: &dyn Fn((f64, f64)) -> f64| points().map(term).sum::<f64>();
    // The line passes through the fixed loss at 1 m, or else through the mean of the points.
    let pivot = fixed_loss.map_or((sum(&|p| p.0) / links as f64, sum(&|p| p.1) / links as f64), |loss| (0.0, loss));
    let spread = sum(&|(x, _)| (x - pivot.0).powi(2));
    let exponent = fixed_exponent.unwrap_or_else(|| sum(&|(x, y)| (x - pivot.0) * (y - pivot.1)) / spread);
    let loss = pivot.1 - exponent * pivot.0;
    let squares = sum(&|(x, y)| (y - loss - exponent * x).powi(2));
    let scatter = (links >= fitted + SPARE_LINKS).then(|| (squares / (links - fitted) as f64).sqrt());
    if fixed_exponent.is_none() && scatter.is_some_and(|scatter| scatter >= WORST_EXPONENT_ERROR * spread.sqrt()) {
        return Err((format!("{too_similar} beside their scatter of {:.1} dB", scatter.unwrap_or(0.0)), HOLD_EXPONENT));
    }
    if !(1.0..=8.0).contains(&exponent) {
        let cause = format!("the links give an exponent of {exponent:.2}, and real ones lie between 1 and 8");
        return Err((
            cause,
            "Check the distances and the powers, or set radio.path_loss_exponent to fit the loss alone",
        ));
    }
    Ok(Calibration { links, loss_at_1m_db: loss, path_loss_exponent: exponent, shadowing_db: scatter })
}
