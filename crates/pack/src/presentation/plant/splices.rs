//! What happens to each fibre in an enclosure.

use std::collections::BTreeSet;

use spanwright_network::fibre::{End, Owner};

use super::{Place, Plant};
use crate::Presentation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FibreUse {
    Spliced,
    Patched,
    ToSplitter,
    ToDrop,
    /// It is taken by another enclosure on the same node.
    Elsewhere(Place),
    Uncut,
    Stored,
    /// A splitter's output that feeds nothing.
    Spare,
}

/// Neighbouring fibres of a cable, or ports.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) owner: Owner,
    pub(crate) first: u32,
    pub(crate) last: u32,
}

pub(crate) struct Line {
    pub(crate) from: Option<Run>,
    pub(crate) fibre_use: FibreUse,
    pub(crate) to: Option<Run>,
    /// The index of the joint, if anything is joined.
    pub(crate) joint: Option<usize>,
}

impl Plant {
    /// Every fibre of each cable that is opened or starts in a place, once, and every output of its splitters.
    pub(crate) fn splices(&self, place: Place, shown: &Presentation) -> Vec<Line> {
        let (network, node) = (&self.network, self.node(place));
        let sources: BTreeSet<Owner> = self.joints_in(place).map(|(_, joint)| joint.from.owner).collect();
        let mut lines = Vec::new();
        for owner in sources {
            let (size, rest) = match owner {
                Owner::Cable(index) => {
                    let cable = &network.cables[index];
                    (cable.size, if cable.ends[1] == node { FibreUse::Stored } else { FibreUse::Uncut })
                }
                Owner::Splitter(index) if Place::Equipment(network.splitters[index].housing) == place => {
                    (network.splitters[index].outputs, FibreUse::Spare)
                }
                _ => (0, FibreUse::Spare),
            };
            let others = self.at(node).iter().copied().filter(|&other| size > 0 && other != place);
            let joints = others.chain([place]).flat_map(|place| self.joints_in(place));
            // A port that is joined twice breaks a rule, and both joints are shown.
            let taken: BTreeSet<(u32, usize)> = joints
                .filter(|(_, joint)| joint.from.owner == owner)
                .map(|(index, joint)| (joint.from.port, index))
                .collect();
            let first = lines.len();
            lines.extend(taken.iter().map(|&(_, joint)| self.line(joint, place)));
            let is_taken = |port: u32| taken.range((port, 0)..=(port, usize::MAX)).next().is_some();
            let free = free_runs(owner, size, is_taken, shown);
            lines.extend(free.map(|run| Line { from: Some(run), fibre_use: rest, to: None, joint: None }));
            lines[first..].sort_by_key(|line| line.from.map(|run| run.first));
        }
        let fed: BTreeSet<Owner> = self.joints_in(place).map(|(_, joint)| joint.to.owner).collect();
        for owner in fed {
            let Owner::Cable(cable) = owner else { continue };
            let size = if self.openings[cable].start == Some(place) { network.cables[cable].size } else { 0 };
            let dark = free_runs(owner, size, |fibre| self.feeds.contains_key(&owner.port(fibre)), shown);
            lines.extend(dark.map(|run| Line { from: None, fibre_use: FibreUse::Stored, to: Some(run), joint: None }));
        }
        lines
    }

    fn line(&self, index: usize, place: Place) -> Line {
        let (joint, made_in) = (&self.network.joints[index], self.made_in[index]);
        let fibre_use = match joint.to.owner {
            _ if made_in != place => FibreUse::Elsewhere(made_in),
            Owner::Splitter(_) => FibreUse::ToSplitter,
            Owner::Drop(_) => FibreUse::ToDrop,
            _ if joint.is_splice => FibreUse::Spliced,
            _ => FibreUse::Patched,
        };
        let [from, to] = [joint.from, joint.to].map(|End { owner, port }| Some(Run { owner, first: port, last: port }));
        Line { from, fibre_use, to, joint: Some(index) }
    }

    pub(crate) fn words(&self, line: &Line) -> String {
        let fibre_use = match line.fibre_use {
            FibreUse::Spliced => "spliced",
            FibreUse::Patched => "patched",
            FibreUse::ToSplitter => "to splitter",
            FibreUse::ToDrop => "to drop",
            FibreUse::Elsewhere(other) => &format!("in {}", self.label(other)),
            FibreUse::Uncut => "uncut",
            FibreUse::Stored => "stored",
            FibreUse::Spare => "spare",
        };
        let spare = if self.is_spare(line) { ", spare" } else { "" };
        match line.joint.map(|joint| self.network.joints[joint].attenuator_db).filter(|&db| db > 0.0) {
            Some(db) => format!("{fibre_use}, {db} dB attenuator{spare}"),
            None => format!("{fibre_use}{spare}"),
        }
    }

    /// Whether it is a joint that lights no home.
    pub(super) fn is_spare(&self, line: &Line) -> bool {
        line.joint.is_some_and(|joint| self.stated.joints[joint].is_spare)
    }

    /// Whether its joint is built or new, where there are both kinds of work.
    pub(crate) fn state_of(&self, line: &Line) -> Option<&'static str> {
        self.state_word(self.network.joints[line.joint?].state)
    }
}

/// The runs that are not taken. One of fibres lies within a tube, or is of whole tubes.
fn free_runs(
    owner: Owner,
    size: u32,
    is_taken: impl Fn(u32) -> bool,
    shown: &Presentation,
) -> impl Iterator<Item = Run> {
    let tube = if matches!(owner, Owner::Cable(_)) { shown.tube_fibres.max(1) } else { u32::MAX };
    let free: Vec<u32> = (1..=size).filter(|&port| !is_taken(port)).collect();
    let is_whole =
        |run: &Run| (run.first - 1).is_multiple_of(tube) && (run.last.is_multiple_of(tube) || run.last == size);
    let mut runs: Vec<Run> = Vec::new();
    for ports in free.chunk_by(|a, b| a + 1 == *b && a % tube != 0) {
        let run = Run { owner, first: ports[0], last: ports[ports.len() - 1] };
        match runs.last_mut() {
            Some(before) if before.last + 1 == run.first && is_whole(before) && is_whole(&run) => {
                before.last = run.last;
            }
            _ => runs.push(run),
        }
    }
    runs.into_iter()
}

impl Run {
    /// The tube, its colour and the fibre's colour; empty but for a cable.
    pub(crate) fn colours(self, shown: &Presentation) -> [String; 3] {
        if !matches!(self.owner, Owner::Cable(_)) {
            return Default::default();
        }
        let [(first_tube, first), (last_tube, last)] = [self.first, self.last].map(|fibre| shown.tube_of(fibre));
        let span = |first: u32, last: u32| {
            let [from, to] = [first, last].map(|place| shown.colour_name(place));
            if first == last { from } else { format!("{from} to {to}") }
        };
        let is_whole = first_tube != last_tube || (first < last && last - first + 1 == shown.tube_fibres);
        [
            super::range(first_tube, last_tube),
            span(first_tube, last_tube),
            if is_whole { "all".into() } else { span(first, last) },
        ]
    }
}
