//! What happens to each fibre in an enclosure.

use std::collections::{BTreeMap, BTreeSet};

use super::{Joint, Owner, Plant};
use crate::Presentation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FibreUse {
    Spliced,
    Patched,
    ToSplitter,
    ToDrop,
    /// It is taken by another enclosure on the same node.
    Elsewhere(usize),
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
    pub(crate) attenuator_db: Option<f64>,
}

impl Plant<'_> {
    /// Every fibre of each cable that is opened or starts in an enclosure, once, and every output of its splitters.
    pub(crate) fn splices(&self, enclosure: usize, shown: &Presentation) -> Vec<Line> {
        let node = self.enclosures[enclosure].node;
        let joints_of = |enclosure: usize| self.enclosures[enclosure].joints.iter().map(|&joint| &self.joints[joint]);
        let sources: BTreeSet<Owner> = joints_of(enclosure).map(|joint| joint.from.0).collect();
        let at_the_node = || self.at(node).iter().flat_map(|&other| joints_of(other));
        let mut lines = Vec::new();
        for owner in sources {
            let (size, rest) = match owner {
                Owner::Cable(cable) if self.cables[cable].row.whole("to_node") == node => {
                    (self.cables[cable].size, FibreUse::Stored)
                }
                Owner::Cable(cable) => (self.cables[cable].size, FibreUse::Uncut),
                Owner::Splitter(index) if self.splitters[index].housing == enclosure => {
                    (self.splitters[index].outputs, FibreUse::Spare)
                }
                _ => (0, FibreUse::Spare),
            };
            let joints: Vec<&Joint> = if size > 0 { at_the_node().collect() } else { joints_of(enclosure).collect() };
            let taken: BTreeMap<u32, &Joint> =
                joints.into_iter().filter(|joint| joint.from.0 == owner).map(|joint| (joint.from.1, joint)).collect();
            let first = lines.len();
            lines.extend(taken.values().map(|joint| Self::line(joint, enclosure)));
            let free = free_runs(owner, size, |port| taken.contains_key(&port), shown);
            lines.extend(free.map(|run| Line { from: Some(run), fibre_use: rest, to: None, attenuator_db: None }));
            lines[first..].sort_by_key(|line| line.from.map(|run| run.first));
        }
        let fed: BTreeSet<Owner> = joints_of(enclosure).map(|joint| joint.to.0).collect();
        for owner in fed {
            let Owner::Cable(cable) = owner else { continue };
            let size = if self.cables[cable].start == Some(enclosure) { self.cables[cable].size } else { 0 };
            let dark = free_runs(owner, size, |fibre| self.feeds.contains_key(&(owner, fibre)), shown);
            lines.extend(dark.map(|run| Line {
                from: None,
                fibre_use: FibreUse::Stored,
                to: Some(run),
                attenuator_db: None,
            }));
        }
        lines
    }

    fn line(joint: &Joint, enclosure: usize) -> Line {
        let fibre_use = match joint.to.0 {
            _ if joint.place != enclosure => FibreUse::Elsewhere(joint.place),
            Owner::Splitter(_) => FibreUse::ToSplitter,
            Owner::Premise(_) => FibreUse::ToDrop,
            _ if joint.row.text("joint") == "splice" => FibreUse::Spliced,
            _ => FibreUse::Patched,
        };
        let [from, to] = [joint.from, joint.to].map(|(owner, port)| Some(Run { owner, first: port, last: port }));
        Line { from, fibre_use, to, attenuator_db: joint.row.number("attenuator_db") }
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
        line.attenuator_db.map_or(fibre_use.to_owned(), |db| format!("{fibre_use}, {db} dB attenuator"))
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
