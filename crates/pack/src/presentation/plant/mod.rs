//! A PON's network, indexed for the schedules and diagrams that are drawn from it.

mod details;
pub(crate) mod splice_diagram;
pub(crate) mod splices;
mod stated;
pub(crate) mod straight_line;

use std::borrow::Cow;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use spanwright_files::{Error, Frame, Layer, Result};
use spanwright_network::fibre::{self, Enclosures, End, Forest, Joint, Kind, Network, Owner, Reading};
use spanwright_network::{State, named};

pub use details::Details;
use stated::Stated;

/// Where fibres are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Place {
    Hub(usize),
    Equipment(usize),
    /// A node with joints but nothing to hold them, which breaks a rule.
    Bare(usize),
}

/// Where a cable is opened.
#[derive(Clone, Default)]
pub(crate) struct Openings {
    /// Where its fibres are fed.
    pub(crate) start: Option<Place>,
    /// Where fibres are taken from it, from its start on, each with how far along its route that is, in metres.
    /// It is infinite where no trench leads there.
    pub(crate) stops: Vec<(Place, f64)>,
}

/// A PON that was read from a design's layers. It takes a while to make, so keep it for as long as they are shown.
pub struct Plant {
    pub(crate) network: Network,
    pub(crate) forest: Forest,
    pub(crate) stated: Stated,
    /// For each cable.
    pub(crate) openings: Vec<Openings>,
    /// For each joint, where it is made.
    pub(crate) made_in: Vec<Place>,
    /// For each route, its row in `trenches`.
    route_rows: Vec<usize>,
    /// For each piece of equipment, the cabinet in whose area it is. The feeder's closures have none.
    cabinets: Vec<Option<usize>>,
    joints_in: FxHashMap<Place, Vec<usize>>,
    at_node: FxHashMap<usize, Vec<Place>>,
    /// The joint that feeds each fibre, splitter and home.
    feeds: FxHashMap<End, usize>,
    has_built: bool,
}

impl Plant {
    /// `None` unless the design has its fibres assigned.
    pub fn of(layers: &[Layer]) -> Result<Option<Self>> {
        let Some(connections) = named(layers, "connections") else { return Ok(None) };
        let no_hubs = || Error::input(&connections.path, "the design has no layer \"hubs\"", "Give all its layers");
        let (frame, layers) = in_ground_metres(layers, named(layers, "hubs").ok_or_else(no_hubs)?)?;
        let Reading { network, route_rows, .. } = fibre::read(&layers, &frame)?;
        let has_built = network.marks().any(|mark| mark.state.is_built());
        let mut plant = Self {
            forest: Forest::of(&network),
            stated: Stated::of(&network, &layers),
            openings: vec![Openings::default(); network.cables.len()],
            made_in: Vec::new(),
            route_rows,
            cabinets: network.equipment.iter().map(|item| item.cabinet).collect(),
            joints_in: FxHashMap::default(),
            at_node: FxHashMap::default(),
            feeds: network.joints.iter().map(|joint| joint.to).zip(0..).collect(),
            has_built,
            network,
        };
        plant.index_places();
        plant.index_joints();
        plant.order_stops();
        Ok(Some(plant))
    }

    fn index_places(&mut self) {
        let network = &self.network;
        for (index, hub) in network.hubs.iter().enumerate() {
            self.at_node.entry(hub.node).or_default().push(Place::Hub(index));
        }
        for (index, item) in network.equipment.iter().enumerate().filter(|(_, item)| item.kind != Kind::Chamber) {
            self.at_node.entry(item.node).or_default().push(Place::Equipment(index));
            if item.kind == Kind::Cabinet {
                self.cabinets[index] = Some(index);
            }
        }
    }

    fn index_joints(&mut self) {
        let (network, enclosures) = (&self.network, Enclosures::of(&self.network));
        for (index, joint) in network.joints.iter().enumerate() {
            let place = enclosures.holding(joint).map_or_else(
                || {
                    let here = self.at_node.entry(joint.node).or_default();
                    here.iter().copied().find(|place| !matches!(place, Place::Equipment(_))).unwrap_or_else(|| {
                        here.push(Place::Bare(joint.node));
                        Place::Bare(joint.node)
                    })
                },
                Place::Equipment,
            );
            if let Owner::Cable(cable) = joint.to.owner {
                // A cable from a cabinet at the hub may have fibres straight from the hub too.
                self.openings[cable].start = self.openings[cable].start.max(Some(place));
                if let Place::Equipment(item) = place {
                    self.cabinets[item] = self.cabinets[item].or(network.cables[cable].cabinet);
                }
            }
            let source = match joint.from.owner {
                Owner::Hub(hub) => Place::Hub(hub),
                Owner::Splitter(splitter) => Place::Equipment(network.splitters[splitter].housing),
                Owner::Cable(cable) => {
                    self.openings[cable].stops.push((place, 0.0));
                    place
                }
                Owner::Drop(_) => place,
            };
            // A patch from one enclosure to another on its node is on the sheets of both.
            for place in [place].into_iter().chain((source != place).then_some(source)) {
                self.joints_in.entry(place).or_default().push(index);
            }
            self.made_in.push(place);
        }
    }

    fn order_stops(&mut self) {
        let mut openings = std::mem::take(&mut self.openings);
        for (cable, Openings { stops, .. }) in self.network.cables.iter().zip(&mut openings) {
            stops.sort_by_key(|stop| stop.0);
            stops.dedup_by_key(|stop| stop.0);
            for (place, metres) in stops.iter_mut() {
                *metres = self.forest.metres_between(cable.ends[0], self.node(*place));
            }
            // Of those on one node, the cable ends in the one in which the next may start.
            let is_terminal = |stop: &(Place, f64)| self.kind(stop.0) == Some(Kind::Terminal);
            stops.sort_by(|a, b| a.1.total_cmp(&b.1).then(is_terminal(b).cmp(&is_terminal(a))));
        }
        self.openings = openings;
    }

    /// The places of the wanted kinds as a crew meets them: the feeder, then each cabinet with what it feeds.
    pub(crate) fn in_order(&self, is_wanted: impl Fn(Option<Kind>) -> bool) -> Vec<Place> {
        let mut places: Vec<Place> =
            self.at_node.values().flatten().copied().filter(|&place| is_wanted(self.kind(place))).collect();
        let by_label = |place: Place| (self.label(place).len(), self.label(place));
        places.sort_by_cached_key(|&place| {
            let area = self.cabinet(place).map(|cabinet| by_label(Place::Equipment(cabinet)));
            (area, self.kind(place), by_label(place), place)
        });
        places
    }

    pub(crate) fn label(&self, place: Place) -> &str {
        match place {
            Place::Hub(index) => &self.network.hubs[index].label,
            Place::Equipment(index) => &self.network.equipment[index].label,
            Place::Bare(_) => "No enclosure",
        }
    }

    pub(crate) fn node(&self, place: Place) -> usize {
        match place {
            Place::Hub(index) => self.network.hubs[index].node,
            Place::Equipment(index) => self.network.equipment[index].node,
            Place::Bare(node) => node,
        }
    }

    pub(crate) fn kind(&self, place: Place) -> Option<Kind> {
        Some(self.network.equipment[place.equipment()?].kind)
    }

    /// The cabinet in whose area it is.
    pub(crate) fn cabinet(&self, place: Place) -> Option<usize> {
        self.cabinets[place.equipment()?]
    }

    /// Hubs come first, then cabinets, closures and terminals.
    pub(crate) fn at(&self, node: usize) -> &[Place] {
        self.at_node.get(&node).map_or(&[], Vec::as_slice)
    }

    /// With their indices.
    pub(crate) fn joints_in(&self, place: Place) -> impl Iterator<Item = (usize, &Joint)> {
        self.joints_in.get(&place).into_iter().flatten().map(|&index| (index, &self.network.joints[index]))
    }

    /// What a cable ends in, even if that takes no fibre from it.
    pub(crate) fn end_of(&self, cable: usize) -> Option<Place> {
        let end = self.network.cables[cable].ends[1];
        let last_stop = self.openings[cable].stops.last().map(|stop| stop.0);
        last_stop.filter(|&stop| self.node(stop) == end).or_else(|| self.at(end).first().copied())
    }

    /// The joints from a home back to the hub, or as far as they go.
    pub(crate) fn trace(&self, mut end: End) -> Vec<usize> {
        let mut joints = Vec::new();
        // A design may have been edited into a ring.
        while let Some(&index) = self.feeds.get(&end).filter(|&index| !joints.contains(index)) {
            joints.push(index);
            end = self.network.joints[index].from.input();
        }
        joints
    }

    /// The word for a state. Where nothing is built, there is nothing to tell apart.
    pub(crate) fn state_word(&self, state: State) -> Option<&'static str> {
        self.has_built.then_some(if state.is_built() { "built" } else { "new" })
    }
}

impl Place {
    pub(crate) fn equipment(self) -> Option<usize> {
        if let Self::Equipment(index) = self { Some(index) } else { None }
    }
}

/// A new design is in its frame already. A stored one is in the system that it was written in.
fn in_ground_metres<'a>(layers: &'a [Layer], hubs: &Layer) -> Result<(Frame, Cow<'a, [Layer]>)> {
    let is_read = |layer: &&Layer| fibre::LAYERS.contains(&layer.name.as_str());
    let share_a_system = layers.iter().filter(is_read).all(|layer| layer.crs.is_none() || layer.crs == hubs.crs);
    if let Some(frame) = Frame::holding(hubs).filter(|_| share_a_system) {
        return Ok((frame, Cow::Borrowed(layers)));
    }
    let frame = Frame::around(hubs)?;
    let moved = layers.par_iter().filter(is_read).map(|layer| {
        let mut layer = layer.clone();
        if layer.crs.is_some() {
            layer.reproject(frame.crs())?;
        }
        Ok(layer)
    });
    let moved: Vec<Layer> = moved.collect::<Result<_>>()?;
    Ok((frame, Cow::Owned(moved)))
}

/// Numbers in rising order, as `1–4, 9`.
pub(crate) fn ranges(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a.checked_add(1) == Some(*b));
    runs.map(|run| range(run[0], run[run.len() - 1])).collect::<Vec<_>>().join(", ")
}

pub(crate) fn range(first: u32, last: u32) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}
