//! A PON as its layers give it, indexed for the schedules and diagrams that are drawn from it.

mod details;
pub(crate) mod splice_diagram;
pub(crate) mod splices;
pub(crate) mod straight_line;
mod trenches;

use std::collections::HashMap;

use spanwright_files::Layer;

pub use details::Details;
pub(crate) use trenches::Trenches;

use crate::presentation::row::{Row, Rows, named, rows};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Hub,
    Cabinet,
    Closure,
    Terminal,
}

/// Something that fibres are joined in.
pub(crate) struct Enclosure<'a> {
    pub(crate) kind: Kind,
    pub(crate) label: String,
    pub(crate) node: u32,
    pub(crate) row: Row<'a>,
    /// The index of the cabinet in whose area it is. The feeder's closures have none.
    pub(crate) cabinet: Option<usize>,
    pub(crate) joints: Vec<usize>,
}

pub(crate) struct Cable<'a> {
    pub(crate) label: &'a str,
    pub(crate) size: u32,
    pub(crate) row: Row<'a>,
    /// The enclosure in which its fibres are fed.
    pub(crate) start: Option<usize>,
    /// Those that take fibres from it, from its start on, each with how far along its route it is, in metres.
    pub(crate) stops: Vec<(usize, f64)>,
}

pub(crate) struct Splitter<'a> {
    pub(crate) label: &'a str,
    pub(crate) outputs: u32,
    pub(crate) housing: usize,
}

/// What a port belongs to. A premise is named by its id, and the others by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Owner {
    Hub(usize),
    Cable(usize),
    Splitter(usize),
    Premise(u32),
}

/// A hub's port, a cable's fibre, a splitter's input or output, or a premise's home, from 1.
pub(crate) type End = (Owner, u32);

pub(crate) struct Joint<'a> {
    pub(crate) from: End,
    pub(crate) to: End,
    /// The enclosure in which it is made.
    pub(crate) place: usize,
    pub(crate) row: Row<'a>,
}

pub(crate) struct Plant<'a> {
    /// The hubs, the cabinets, the closures and the terminals, each in the order of their layer.
    pub(crate) enclosures: Vec<Enclosure<'a>>,
    pub(crate) cables: Vec<Cable<'a>>,
    pub(crate) splitters: Vec<Splitter<'a>>,
    pub(crate) joints: Vec<Joint<'a>>,
    pub(crate) trenches: Trenches<'a>,
    /// The enclosures at each node.
    at_node: HashMap<u32, Vec<usize>>,
    /// The terminal of each premise.
    terminals: HashMap<u32, usize>,
    feeds: HashMap<End, usize>,
}

impl<'a> Plant<'a> {
    /// `None` unless the design has its fibres assigned.
    pub(crate) fn of(layers: &'a [Layer]) -> Option<Self> {
        let connections = named(layers, "connections")?;
        let (enclosures, cables, splitters, joints, at_node, terminals, feeds) = Default::default();
        let trenches = Trenches::of(layers);
        let mut plant = Self { enclosures, cables, splitters, joints, trenches, at_node, terminals, feeds };
        let kinds = [Kind::Hub, Kind::Cabinet, Kind::Closure, Kind::Terminal];
        for (kind, layer) in kinds.into_iter().zip(["hubs", "cabinets", "closures", "terminals"]) {
            for row in rows(layers, layer) {
                let label = if kind == Kind::Hub { format!("H{}", row.whole("id")) } else { row.text("label").into() };
                let (node, index) = (row.whole("node"), plant.enclosures.len());
                let cabinet = match kind {
                    Kind::Cabinet => Some(index),
                    Kind::Terminal => plant.numbered(Kind::Cabinet, row.whole("cabinet")),
                    Kind::Hub | Kind::Closure => None,
                };
                plant.at_node.entry(node).or_default().push(index);
                plant.enclosures.push(Enclosure { kind, label, node, row, cabinet, joints: Vec::new() });
            }
        }
        let cable = |row: Row<'a>| Cable {
            label: row.text("label"),
            size: row.whole("size"),
            row,
            start: None,
            stops: Vec::new(),
        };
        plant.cables = rows(layers, "cables").map(cable).collect();
        for row in rows(layers, "splitters") {
            let (label, mut here) = (row.text("label"), plant.at(row.whole("node")).iter().copied());
            let housing = here
                .find(|&index| Some(&*plant.enclosures[index].label) == label.rsplit_once('-').map(|parts| parts.0))?;
            plant.splitters.push(Splitter { label, outputs: row.whole("outputs"), housing });
        }
        let terminal = |row: Row| Some((row.whole("id"), plant.numbered(Kind::Terminal, row.whole("terminal"))?));
        plant.terminals = rows(layers, "premises").filter_map(terminal).collect();
        connections.rows().try_for_each(|row| plant.add_joint(row))?;
        plant.measure_stops();
        Some(plant)
    }

    /// The enclosure in this row of its layer, from 1.
    pub(crate) fn numbered(&self, kind: Kind, number: u32) -> Option<usize> {
        let first = self.enclosures.partition_point(|enclosure| enclosure.kind < kind);
        Some(first + (number as usize).checked_sub(1)?)
            .filter(|&index| self.enclosures.get(index).is_some_and(|found| found.kind == kind))
    }

    pub(crate) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> {
        (0..self.enclosures.len()).filter(move |&index| self.enclosures[index].kind == kind)
    }

    /// The enclosures of these kinds as a crew meets them: the feeder, then each cabinet with what it feeds.
    pub(crate) fn in_order(&self, kinds: &[Kind]) -> Vec<usize> {
        let mut indices: Vec<usize> = kinds.iter().flat_map(|&kind| self.of_kind(kind)).collect();
        indices.sort_by_key(|&index| {
            let Enclosure { kind, label, cabinet, .. } = &self.enclosures[index];
            (cabinet.map(|cabinet| (self.label(cabinet).len(), self.label(cabinet))), *kind, label.len(), label)
        });
        indices
    }

    pub(crate) fn label(&self, enclosure: usize) -> &str {
        &self.enclosures[enclosure].label
    }

    pub(crate) fn at(&self, node: u32) -> &[usize] {
        self.at_node.get(&node).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn terminal_of(&self, premise: u32) -> Option<usize> {
        self.terminals.get(&premise).copied()
    }

    /// The joints from a home, or any other end, back to the hub.
    pub(crate) fn trace(&self, end: End) -> impl Iterator<Item = &Joint<'a>> {
        let feeding = |end: End| self.feeds.get(&end).map(|&index| &self.joints[index]);
        let before = move |joint: &&Joint| match joint.from {
            (owner @ Owner::Splitter(_), _) => feeding((owner, 1)),
            end => feeding(end),
        };
        // A stored design may have been edited into a ring.
        std::iter::successors(feeding(end), before).take(self.joints.len())
    }

    pub(crate) fn name(&self, owner: Owner) -> String {
        match owner {
            Owner::Hub(index) => self.label(index).to_owned(),
            Owner::Cable(index) => self.cables[index].label.to_owned(),
            Owner::Splitter(index) => self.splitters[index].label.to_owned(),
            Owner::Premise(id) => format!("Building {id}"),
        }
    }

    fn add_joint(&mut self, row: Row<'a>) -> Option<()> {
        let node = row.whole("node");
        let here = |kind: Kind| self.at(node).iter().copied().find(|&index| self.enclosures[index].kind == kind);
        let end = |[kind, id, port]: [&str; 3]| {
            let index = |count: usize| (row.whole(id) as usize).checked_sub(1).filter(|&index| index < count);
            let owner = match row.text(kind) {
                "hub" => Owner::Hub(here(Kind::Hub)?),
                "cable" => Owner::Cable(index(self.cables.len())?),
                "splitter" => Owner::Splitter(index(self.splitters.len())?),
                _ => Owner::Premise(row.whole(id)),
            };
            Some((owner, row.whole(port)))
        };
        let (from, to) = (end(["from_kind", "from_id", "from_port"])?, end(["to_kind", "to_id", "to_port"])?);
        let cabinet_of = |cable: usize| self.numbered(Kind::Cabinet, self.cables[cable].row.whole("cabinet"));
        let place = match (from.0, to.0) {
            (_, Owner::Premise(id)) => self.terminal_of(id),
            (_, Owner::Splitter(index)) | (Owner::Splitter(index), _) => Some(self.splitters[index].housing),
            (Owner::Hub(hub), _) | (_, Owner::Hub(hub)) => Some(hub),
            (_, Owner::Cable(index)) => {
                let own = cabinet_of(index).filter(|&cabinet| self.enclosures[cabinet].node == node);
                own.or_else(|| [Kind::Closure, Kind::Cabinet, Kind::Hub].into_iter().find_map(here))
            }
        }?;
        let index = self.joints.len();
        if let Owner::Cable(cable) = to.0 {
            if self.enclosures[place].kind == Kind::Closure {
                self.enclosures[place].cabinet = self.enclosures[place].cabinet.or(cabinet_of(cable));
            }
            // A cable from a cabinet at the hub may have fibres straight from the hub too.
            self.cables[cable].start = self.cables[cable].start.max(Some(place));
        }
        // A patch from one enclosure to another on its node is on the sheets of both.
        let source = match from.0 {
            Owner::Hub(hub) => hub,
            Owner::Splitter(splitter) => self.splitters[splitter].housing,
            Owner::Cable(cable) => {
                self.cables[cable].stops.push((place, 0.0));
                place
            }
            Owner::Premise(_) => return None,
        };
        self.enclosures[place].joints.push(index);
        self.enclosures[source].joints.extend((source != place).then_some(index));
        self.feeds.insert(to, index);
        self.joints.push(Joint { from, to, place, row });
        Some(())
    }

    fn measure_stops(&mut self) {
        for cable in &mut self.cables {
            cable.stops.sort_by_key(|stop| stop.0);
            cable.stops.dedup_by_key(|stop| stop.0);
            let start = cable.row.whole("from_node");
            for (enclosure, metres) in &mut cable.stops {
                *metres = self.trenches.metres_between(start, self.enclosures[*enclosure].node);
            }
            // Of those on one node, the cable ends in the one in which the next may start.
            let is_terminal = |stop: &(usize, f64)| self.enclosures[stop.0].kind == Kind::Terminal;
            cable.stops.sort_by(|a, b| a.1.total_cmp(&b.1).then(is_terminal(b).cmp(&is_terminal(a))));
        }
    }
}

/// Numbers in rising order, as `1–4, 9`.
pub(crate) fn ranges(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| range(run[0], run[run.len() - 1])).collect::<Vec<_>>().join(", ")
}

pub(crate) fn range(first: u32, last: u32) -> String {
    if first == last { first.to_string() } else { format!("{first}–{last}") }
}
