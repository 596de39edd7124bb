//! The optical plant on a tree of trenches.
//!
//! Light runs from a hub through feeder cables to a cabinet, through distribution cables to a terminal, and through a
//! drop cable to a building. A *shared* fibre comes from one of the cabinet's splitters; a *direct* one passes them by.

mod earlier;
mod labels;
mod light;
mod verify;
mod wiring;

pub(in crate::ftth) use earlier::{EarlierPlant, Kept};
pub(in crate::ftth) use labels::Labels;
pub(in crate::ftth) use light::Light;
use spanwright_steiner as steiner;
pub(in crate::ftth) use verify::verify;
pub(in crate::ftth) use wiring::{End, Wiring};

use super::Network;
use crate::Result;
use crate::ftth::model::Model;
use crate::settings::Pon;

/// Lengths that are summed in another order differ by up to this, in metres.
pub(in crate::ftth) const LEEWAY_M: f64 = 1e-6;

#[derive(Clone)]
pub(in crate::ftth) struct Plant {
    pub(in crate::ftth) terminals: Vec<Terminal>,
    pub(in crate::ftth) cabinets: Vec<Cabinet>,
    /// Each after the one that it is spliced to.
    pub(in crate::ftth) cables: Vec<Cable>,
    /// The nodes at which cables are joined outside a cabinet or hub.
    pub(in crate::ftth) closures: Vec<u32>,
    pub(in crate::ftth) chambers: Vec<Chamber>,
    pub(in crate::ftth) light: Light,
    /// For each node, of the link that feeds it.
    pub(in crate::ftth) contents: Vec<Contents>,
}

/// A finished plant with its labels and its fibres assigned, checked by the verifier.
pub(in crate::ftth) struct Schedule<'a> {
    pub(in crate::ftth) plant: &'a Plant,
    pub(in crate::ftth) labels: Labels,
    pub(in crate::ftth) wiring: Wiring,
    /// For each joint.
    pub(in crate::ftth) losses_db: Vec<f64>,
}

impl<'a> Schedule<'a> {
    /// `None` if the network is no PON.
    pub(in crate::ftth) fn of(model: &Model, network: &'a Network, kept: Option<&Kept>) -> Result<Option<Self>> {
        let Network { tree, plant: Some(plant) } = network else { return Ok(None) };
        let labels = Labels::new(model, tree, plant, kept);
        let wiring = Wiring::new(model, tree, plant, &labels, kept);
        let losses_db = verify(model, tree, plant, &wiring).map_err(steiner::Error::Rejected)?;
        Ok(Some(Self { plant, labels, wiring, losses_db }))
    }
}

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Terminal {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) customers: Vec<usize>,
    /// Whether it belongs to one large building.
    pub(in crate::ftth) is_own: bool,
    pub(in crate::ftth) cabinet: usize,
    /// Its ports in use: one for each home or business.
    pub(in crate::ftth) used: u32,
    /// Those of them that pass no splitter.
    pub(in crate::ftth) unsplit: u32,
    /// The outputs of each of its splitters; 1 if it has none.
    pub(in crate::ftth) split: u32,
    /// Whether the fibres for its other ports are direct too.
    pub(in crate::ftth) is_direct: bool,
    pub(in crate::ftth) taps: Vec<Tap>,
}

impl Terminal {
    /// The fibres that feed its ports, the unsplit ones aside.
    pub(in crate::ftth) fn split_fibres(&self) -> u32 {
        (self.used - self.unsplit).div_ceil(self.split)
    }

    pub(in crate::ftth) fn fibres(&self) -> u32 {
        self.split_fibres() + self.unsplit
    }

    pub(in crate::ftth) fn shared_fibres(&self) -> u32 {
        if self.is_direct { 0 } else { self.split_fibres() }
    }

    pub(in crate::ftth) fn splitters(&self) -> u32 {
        if self.split > 1 { self.split_fibres() } else { 0 }
    }

    pub(in crate::ftth) fn splices(&self, cabinet: &Cabinet) -> u32 {
        let is_cabled = self.taps.iter().any(|tap| tap.cable.is_some()) || (self.is_direct && cabinet.has_feeder());
        self.fibres() - if is_cabled { 0 } else { self.splitters() }
    }
}

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Cabinet {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) terminals: Vec<usize>,
    /// The homes and businesses of its terminals.
    pub(in crate::ftth) demand: u32,
    /// The homes that it has room for, if it is there already.
    pub(in crate::ftth) existing: Option<u32>,
    /// The outputs of each of its splitters.
    pub(in crate::ftth) split: u32,
    pub(in crate::ftth) splitters: u32,
    /// The fibres that feed it, each from a port of the hub.
    pub(in crate::ftth) fibres: u32,
    pub(in crate::ftth) taps: Vec<Tap>,
}

impl Cabinet {
    fn has_feeder(&self) -> bool {
        self.taps.iter().any(|tap| tap.cable.is_some())
    }

    /// Those before its splitters. The ones after them count with the cables that start there.
    pub(in crate::ftth) fn splices(&self) -> u32 {
        if self.has_feeder() { self.splitters } else { 0 }
    }

    pub(in crate::ftth) fn capacity(&self, model: &Model) -> u32 {
        self.existing.unwrap_or_else(|| model.catalogues.cabinets.capacity(self.demand))
    }
}

/// Some fibres that a terminal or cabinet takes from a cable.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Tap {
    /// `None` where it stands at its cabinet or hub.
    pub(in crate::ftth) cable: Option<usize>,
    pub(in crate::ftth) fibres: u32,
    /// From that cabinet or hub, with slack and loops.
    pub(in crate::ftth) fibre_m: f64,
    /// The cables that they run in, one after another.
    pub(in crate::ftth) cables: u32,
}

/// Where a cable's light comes from, as an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ftth) enum Source {
    Hub(usize),
    Cabinet(usize),
}

impl Source {
    pub(in crate::ftth) fn tier(self) -> &'static str {
        if matches!(self, Self::Hub(_)) { "feeder" } else { "distribution" }
    }
}

/// It runs uncut from its first node, where all its lit fibres are spliced, and is tapped on the way.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct Cable {
    pub(in crate::ftth) source: Source,
    /// The cable that it is spliced to; `None` if it starts at its source.
    pub(in crate::ftth) parent: Option<usize>,
    pub(in crate::ftth) size: u32,
    pub(in crate::ftth) nodes: Vec<u32>,
    /// The fibres that are lit on reaching each node.
    pub(in crate::ftth) lit: Vec<u32>,
    /// Along its route.
    pub(in crate::ftth) metres: f64,
    /// With slack and loops.
    pub(in crate::ftth) laid_m: f64,
}

impl Cable {
    pub(in crate::ftth) fn used(&self) -> u32 {
        self.lit[0]
    }

    pub(in crate::ftth) fn ends(&self) -> [u32; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Chamber {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) is_existing: bool,
    /// `terminal`, `building`, `cabinet`, `closure` or `spacing`.
    pub(in crate::ftth) purpose: &'static str,
}

/// What lies in a trench.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::ftth) struct Contents {
    pub(in crate::ftth) cables: u32,
    pub(in crate::ftth) drop_cables: u32,
    pub(in crate::ftth) fibres: u32,
}

impl Contents {
    pub(in crate::ftth) fn tubes(self) -> u32 {
        self.cables + self.drop_cables
    }
}

impl Plant {
    /// The customers beyond the budget or the reach, in rising order.
    pub(in crate::ftth) fn too_dim(&self, pon: &Pon) -> Vec<usize> {
        let signals = self.light.signals.iter().enumerate();
        signals.filter(|(_, signal)| signal.is_some_and(|signal| signal.is_dim(pon))).map(|(index, _)| index).collect()
    }

    /// Every joint with a cable is a splice, as is a home's port unless it is a splitter's output.
    pub(in crate::ftth) fn splices(&self) -> u64 {
        let at_terminals = self.terminals.iter().map(|terminal| terminal.splices(&self.cabinets[terminal.cabinet]));
        let at_cabinets = self.cabinets.iter().map(Cabinet::splices);
        self.cables.iter().map(Cable::used).chain(at_cabinets).chain(at_terminals).map(u64::from).sum()
    }

    /// Those at which any equipment stands.
    pub(in crate::ftth) fn nodes(&self) -> impl Iterator<Item = u32> {
        let housings =
            self.terminals.iter().map(|terminal| terminal.node).chain(self.cabinets.iter().map(|cabinet| cabinet.node));
        housings.chain(self.closures.iter().copied()).chain(self.chambers.iter().map(|chamber| chamber.node))
    }

    pub(in crate::ftth) fn hub_ports(&self) -> u32 {
        self.cabinets.iter().map(|cabinet| cabinet.fibres).sum()
    }

    /// Each kind of splitter, as its outputs, with how many stand at one place.
    pub(in crate::ftth) fn splitters(&self) -> impl Iterator<Item = (u32, u32)> {
        let in_terminals = self.terminals.iter().map(|terminal| (terminal.split, terminal.splitters()));
        self.cabinets.iter().map(|cabinet| (cabinet.split, cabinet.splitters)).chain(in_terminals)
    }
}
