//! Someone else's network, as its records give it: points and lines that are joined only by where they lie.
//!
//! [`Delivery::into_records`] finds out what each of them is, and [`Graph`] joins up the routes. What needs prices and rules, such
//! as the fibres that the records leave out, is the planner's to work out.

mod cover;
mod gracethd;
mod graph;
mod layers;
mod ofds;
mod tidy;
mod words;

use std::path::PathBuf;

use geo::Coord;
pub use graph::{Graph, Piece, Step};
use spanwright_files::{Crs, Error, Found, Frame, Layer, ReadOptions, Result, Shape, Source, read_all};

use crate::fibre::RouteKind;

/// Places are in a metric frame.
#[derive(Clone, Debug, Default)]
pub struct Records {
    pub path: PathBuf,
    pub sites: Vec<Site>,
    pub routes: Vec<RouteLine>,
    pub cables: Vec<CableLine>,
    pub drops: Vec<DropLine>,
    pub splices: Vec<Splice>,
    /// Whether its lines and points meet exactly, since they name their nodes.
    pub is_exact: bool,
    /// What is in the file and cannot be a part of the network, each as a sentence.
    pub unplaced: Vec<(Option<Coord>, String)>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SiteKind {
    Hub,
    Cabinet,
    Closure,
    Terminal,
    Chamber,
    Pole,
    Splitter,
    Home,
}

/// Something that stands at one place.
#[derive(Clone, Debug)]
pub struct Site {
    pub kind: SiteKind,
    pub label: String,
    pub at: Coord,
    /// A terminal's ports, or the homes of anything else.
    pub size: Option<u32>,
    /// Those of them that are free.
    pub spare: Option<u32>,
    /// The outputs of its splitters.
    pub split: Option<u32>,
    /// Those of a building's homes that are businesses.
    pub businesses: u32,
    /// The site that a building is served from.
    pub terminal: Option<usize>,
    /// Whether it was there before the network.
    pub is_existing: bool,
    /// Whether the records lack it.
    pub is_assumed: bool,
}

#[derive(Clone, Debug)]
pub struct RouteLine {
    pub kind: RouteKind,
    pub label: String,
    pub line: Vec<Coord>,
    /// The further cables that it takes.
    pub free: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    Feeder,
    Distribution,
}

#[derive(Clone, Debug)]
pub struct CableLine {
    pub label: String,
    pub tier: Option<Tier>,
    pub size: Option<u32>,
    pub spare: Option<u32>,
    /// Only its two ends, if it is not drawn.
    pub line: Vec<Coord>,
    pub is_drawn: bool,
    /// The routes that it is said to lie in.
    pub routes: Vec<usize>,
    /// The sites that it is said to end in.
    pub sites: Vec<usize>,
    /// What its route is, where none is drawn.
    pub laid: RouteKind,
}

#[derive(Clone, Debug, Default)]
pub struct DropLine {
    pub label: String,
    pub line: Vec<Coord>,
    pub homes: Option<u32>,
    pub is_overhead: Option<bool>,
}

/// Two fibres that are joined, each as a cable and a number from 1.
#[derive(Clone, Copy, Debug)]
pub struct Splice {
    pub fibres: [(usize, u32); 2],
    /// If not, they are one fibre that runs through an enclosure.
    pub is_cut: bool,
}

impl SiteKind {
    pub fn name(self) -> &'static str {
        ["hub", "cabinet", "closure", "terminal", "chamber", "pole", "splitter", "home"][self as usize]
    }
}

impl Site {
    pub fn new(kind: SiteKind, label: String, at: Coord) -> Self {
        let (size, spare, split, terminal) = (None, None, None, None);
        Self { kind, label, at, size, spare, split, businesses: 0, terminal, is_existing: false, is_assumed: false }
    }
}

/// A count of fibres, also as `48.0`.
fn whole(text: &str) -> Option<u32> {
    let number = text.replace(',', ".").parse::<f64>().ok();
    number.filter(|number| number.fract() == 0.0 && (0.0..=1e5).contains(number)).map(|number| number as u32)
}

/// How a message names an item.
pub fn named(what: &str, label: &str) -> String {
    if label.is_empty() { format!("A {what} with no name") } else { format!("The {what} \"{label}\"") }
}

/// The layers of a file, a folder or an archive, before anything is made of them.
#[derive(Debug)]
pub struct Delivery {
    path: PathBuf,
    found: Vec<Found>,
}

impl Delivery {
    pub fn read(source: &Source, options: &ReadOptions) -> Result<Self> {
        let found = match ofds::layers(source)? {
            Some(found) => found,
            None => read_all(source, options, &gracethd::is_register)?,
        };
        Ok(Self { path: source.path.clone(), found })
    }

    /// The layer of this name, in any letter case.
    pub fn layer(&self, name: &str) -> Option<&Layer> {
        let named = self.found.iter().filter(|found| found.names[0].eq_ignore_ascii_case(name));
        // A table may come beside the map of the same name.
        named.filter_map(|found| found.layer.as_ref().ok()).min_by_key(|layer| layer.bounds().is_none())
    }

    fn maps(&mut self) -> impl Iterator<Item = &mut Layer> {
        let layers = self.found.iter_mut().filter_map(|found| found.layer.as_mut().ok());
        layers.filter(|layer| layer.shape != Shape::Table && layer.bounds().is_some())
    }

    /// Makes records of it in a frame, or else in one of its own. Also returns that frame, and the file's coordinate system.
    pub fn into_records(mut self, frame: Option<&Frame>) -> Result<(Records, Frame, Option<Crs>)> {
        let mut records = Records { path: self.path.clone(), ..Records::default() };
        let (is_gracethd, stated) = (gracethd::is_one(&self), self.maps().find_map(|layer| layer.crs.clone()));
        let crs = match stated {
            None if is_gracethd => gracethd::usual_crs(&self, &mut records)?,
            stated => stated,
        };
        let path = self.path.clone();
        for layer in self.maps().filter(|layer| layer.crs.is_none()) {
            let missing = || Error::MissingCrs { path: path.clone(), cause: "it states no CRS".to_owned() };
            layer.crs = Some(crs.clone().ok_or_else(missing)?);
            layer.notes.clear();
            records.notes.extend(
                (!is_gracethd)
                    .then(|| format!("The layer \"{}\" states no CRS, and has that of the others.", layer.name)),
            );
        }
        let frame = match (frame, self.maps().max_by_key(|layer| layer.features.len())) {
            (Some(frame), Some(_)) => frame.clone(),
            (None, Some(largest)) => Frame::around(largest)?,
            (_, None) => {
                return Err(self
                    .found
                    .into_iter()
                    .find_map(|found| found.layer.err())
                    .unwrap_or_else(|| no_network(&records)));
            }
        };
        self.maps().try_for_each(|layer| frame.adopt(layer))?;
        for (name, error) in self.found.iter().filter_map(|found| Some((&found.names[0], found.layer.as_ref().err()?)))
        {
            records.unplaced.push((None, format!("The layer \"{name}\" cannot be read: {error}")));
        }
        if is_gracethd {
            gracethd::read(&self, &mut records);
        } else {
            layers::read(&self.found, &mut records);
        }
        if records.routes.is_empty() && records.cables.is_empty() {
            return Err(no_network(&records));
        }
        Ok((records, frame, crs))
    }
}

fn no_network(records: &Records) -> Error {
    let remedy = "Give a design that Spanwright wrote, or lines whose folders, names or column `part` say what they are, \
                  such as trench, duct or cable. \"|profile=own.toml\" after the path can give your own words";
    Error::input(&records.path, "it is no design, and none of its lines is known to be a route or a cable", remedy)
}

impl Records {
    /// Where homes are reached with no plant on the way, each has a fibre of its own.
    pub fn is_pon(&self) -> bool {
        let has = |kinds: &[SiteKind]| self.sites.iter().any(|site| kinds.contains(&site.kind));
        let has_homes = !self.drops.is_empty() || has(&[SiteKind::Home]);
        has(&[SiteKind::Cabinet, SiteKind::Terminal, SiteKind::Splitter]) || !(has_homes || self.cables.is_empty())
    }
}
