//! The optical plant on a tree of trenches.
//!
//! Light runs from a hub through feeder cables to a cabinet, through distribution cables to a terminal, and through a
//! drop cable to a building. A *shared* fibre comes from one of the cabinet's splitters; a *direct* one passes them by.

use spanwright_network::fibre::End;

use super::Light;
use crate::ftth::catalogue::Catalogue;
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
    /// The nodes whose links lack the room for what is laid in them, in rising order.
    pub(in crate::ftth) overfull: Vec<u32>,
    /// Whether a route has more than `pon.max_cables`.
    pub(in crate::ftth) is_crowded: bool,
}

/// A terminal or cabinet that is held, and takes more homes.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct Spare {
    /// Among the held equipment.
    pub(in crate::ftth) index: usize,
    /// The ends in it that have light and lead nowhere, such as free outputs of its splitters.
    pub(in crate::ftth) live: Vec<End>,
    /// The way of that light from its cabinet or hub.
    pub(in crate::ftth) path: Tap,
    /// The dark fibres that a terminal keeps on that way.
    pub(in crate::ftth) reserved: u32,
}

impl Spare {
    /// What is left of some fibres that are wanted once the live ends are used.
    pub(in crate::ftth) fn short_of(spare: Option<&Self>, fibres: u32) -> u32 {
        fibres.saturating_sub(spare.map_or(0, |spare| spare.live.len() as u32))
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
    pub(in crate::ftth) spare: Option<Spare>,
}

impl Terminal {
    /// The fibres that feed its ports, the unsplit ones aside.
    pub(in crate::ftth) fn split_fibres(&self) -> u32 {
        Spare::short_of(self.spare.as_ref(), self.used - self.unsplit).div_ceil(self.split)
    }

    pub(in crate::ftth) fn fibres(&self) -> u32 {
        self.split_fibres() + self.unsplit
    }

    /// The fibres that it keeps in new cables, or in held ones beyond those that it has.
    pub(in crate::ftth) fn reserved(&self, catalogue: &Catalogue) -> u32 {
        match &self.spare {
            _ if !catalogue.reserves() => self.fibres(),
            Some(spare) if self.fibres() <= spare.reserved => 0,
            _ => catalogue.reserved([self.fibres(), self.used, catalogue.terminals.capacity(self.used)], self.split),
        }
    }

    pub(in crate::ftth) fn shared_fibres(&self) -> u32 {
        if self.is_direct { 0 } else { self.split_fibres() }
    }

    pub(in crate::ftth) fn splitters(&self) -> u32 {
        if self.split > 1 { self.split_fibres() } else { 0 }
    }

    pub(in crate::ftth) fn splices(&self, cabinet: &Cabinet) -> u32 {
        let is_cabled = self.taps.iter().any(|tap| tap.cables > 0) || (self.is_direct && cabinet.has_feeder());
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
    pub(in crate::ftth) spare: Option<Spare>,
}

impl Cabinet {
    /// With no splitters or cables yet. Its `members` are indices of the terminals.
    pub(in crate::ftth) fn new(node: u32, members: Vec<usize>, terminals: &[Terminal], split: u32) -> Self {
        let demand = members.iter().map(|&terminal| terminals[terminal].used).sum();
        Self {
            node,
            terminals: members,
            demand,
            existing: None,
            split,
            splitters: 0,
            fibres: 0,
            taps: Vec::new(),
            spare: None,
        }
    }

    pub(in crate::ftth) fn is_bought(&self) -> bool {
        self.existing.is_none() && self.spare.is_none()
    }

    fn has_feeder(&self) -> bool {
        self.taps.iter().any(|tap| tap.cables > 0)
    }

    /// Those before its splitters. The ones after them count with the cables that start there.
    pub(in crate::ftth) fn splices(&self) -> u32 {
        if self.has_feeder() { self.splitters } else { 0 }
    }

    pub(in crate::ftth) fn capacity(&self, model: &Model) -> u32 {
        self.existing.unwrap_or_else(|| model.catalogue.cabinets.capacity(self.demand))
    }
}

/// Some fibres that a terminal or cabinet takes from a cable.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Tap {
    /// A new cable, or else a held one. Neither where it stands at its cabinet or hub.
    pub(in crate::ftth) cable: Option<usize>,
    pub(in crate::ftth) spare: Option<usize>,
    /// Those that are lit, and those that are kept, the lit ones among them.
    pub(in crate::ftth) fibres: u32,
    pub(in crate::ftth) reserved: u32,
    /// From that cabinet or hub, with slack and loops.
    pub(in crate::ftth) fibre_m: f64,
    /// The cables that they run in, one after another.
    pub(in crate::ftth) cables: u32,
}

impl Tap {
    pub(in crate::ftth) const AT_THE_SOURCE: Self =
        Self { cable: None, spare: None, fibres: 0, reserved: 0, fibre_m: 0.0, cables: 0 };
}

/// Where a cable's light comes from, as an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ftth) enum Source {
    Hub(usize),
    Cabinet(usize),
}

impl Source {
    pub(in crate::ftth) fn is_hub(self) -> bool {
        matches!(self, Self::Hub(_))
    }
}

/// It runs uncut from its first node, and is tapped on the way.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct Cable {
    pub(in crate::ftth) source: Source,
    /// The new cable that it is spliced to, or else the held one. Neither if it starts at its source.
    pub(in crate::ftth) parent: Option<usize>,
    pub(in crate::ftth) spare: Option<usize>,
    pub(in crate::ftth) size: u32,
    pub(in crate::ftth) nodes: Vec<u32>,
    /// The fibres that are spliced at its start: the lit ones, and where it branches off another the spares too.
    pub(in crate::ftth) spliced: u32,
    /// With slack and loops.
    pub(in crate::ftth) laid_m: f64,
}

impl Cable {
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
        self.cables.iter().map(|cable| cable.spliced).chain(at_cabinets).chain(at_terminals).map(u64::from).sum()
    }

    /// Those at which any equipment stands.
    pub(in crate::ftth) fn nodes(&self) -> impl Iterator<Item = u32> {
        let housings =
            self.terminals.iter().map(|terminal| terminal.node).chain(self.cabinets.iter().map(|cabinet| cabinet.node));
        housings.chain(self.closures.iter().copied()).chain(self.chambers.iter().map(|chamber| chamber.node))
    }
}
