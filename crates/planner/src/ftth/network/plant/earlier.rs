//! Reading an earlier design's plant back from its layers, so that what stays keeps its place, label and fibres.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use geo::{Coord, Geometry};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_gis::{Layer, Value};
use spanwright_steiner::Method;

use super::Source;
use super::labels::{Spot, split_label};
use super::wiring::Circuit;
use crate::ftth::model::{Model, ROUNDING_M};
use crate::streets::apart;
use crate::{Inputs, Project, Result};

/// The layers whose features stand on a node.
const STANDING: [&str; 5] = ["hubs", "cabinets", "terminals", "closures", "chambers"];
const OTHERS: [&str; 4] = ["premises", "cables", "splitters", "connections"];

/// The layers of an earlier PON.
pub(in crate::ftth) struct EarlierPlant<'a> {
    layers: FxHashMap<&'static str, std::borrow::Cow<'a, Layer>>,
    /// Each node of its equipment, with its place.
    nodes: BTreeMap<u32, Coord>,
}

/// An earlier plant in today's graph.
#[derive(Default)]
pub(in crate::ftth) struct Kept {
    /// Each terminal's node and customers.
    pub(in crate::ftth) terminals: Vec<(u32, Vec<usize>)>,
    /// Each cabinet's node, and its terminals as indices of the above.
    pub(in crate::ftth) cabinets: Vec<(u32, Vec<usize>)>,
    /// The sizes of the cables, by their tier and their ends.
    pub(in crate::ftth) cables: FxHashMap<(&'static str, [u32; 2]), Vec<u32>>,
    /// Where a cable of each tier starts.
    pub(in crate::ftth) joints: FxHashSet<(&'static str, u32)>,
    /// The numbers in the labels, by what comes before them and where the item is.
    pub(super) numbers: FxHashMap<(String, Spot), Vec<u32>>,
    /// The highest number after each beginning of a label.
    pub(super) highest: FxHashMap<String, u32>,
    /// The fibre or port of each circuit, by the label of the cable, hub or splitters' housing.
    pub(super) slots: FxHashMap<String, FxHashMap<Circuit, u32>>,
}

impl<'a> EarlierPlant<'a> {
    /// `None` unless `auto` designs a PON from an earlier one that has terminals.
    pub(in crate::ftth) fn read(inputs: &Inputs, project: &Project, previous: Option<&'a [Layer]>) -> Option<Self> {
        if !project.settings.is_pon() || project.settings.solver.method != Method::Auto {
            return None;
        }
        // A layer that cannot be read is one that the design lacks: a faulty file is reported with its trenches.
        let read = |name| Some((name, Result::ok(inputs.earlier_layer(name, project, previous))??));
        let layers = STANDING.into_iter().chain(OTHERS).filter_map(read).collect();
        let mut earlier = Self { layers, nodes: BTreeMap::new() };
        let standing = STANDING.into_iter().flat_map(|name| earlier.rows(name));
        earlier.nodes = standing.filter_map(|row| Some((row.number("node")?, row.position()?))).collect();
        earlier.layers.contains_key("terminals").then_some(earlier)
    }

    /// The places to cut into the graph.
    pub(in crate::ftth) fn places(&self) -> Vec<Coord> {
        self.nodes.values().copied().collect()
    }

    /// The model's town was made with the [`places`](Self::places).
    pub(in crate::ftth) fn kept(&self, model: &Model) -> Kept {
        let customers = self.customers(model);
        let (slots, kept) = rayon::join(|| self.slots(&customers), || self.items(model, &customers));
        Kept { slots, ..kept }
    }

    fn items(&self, model: &Model, customers: &FxHashMap<u32, usize>) -> Kept {
        let nodes: FxHashMap<u32, Option<u32>> =
            self.nodes.keys().copied().zip(model.town.sites.earlier.clone()).collect();
        let node = |row: Row, column: &str| *nodes.get(&row.number(column)?)?;
        let mut kept = Kept::default();
        for row in STANDING[1..].iter().chain(&["cables"]).flat_map(|name| self.rows(name)) {
            let Some((prefix, number)) = row.text("label").as_deref().and_then(split_label) else { continue };
            let highest = kept.highest.entry(prefix.clone()).or_default();
            *highest = number.max(*highest);
            let along = || Some(Spot::Along([node(row, "from_node")?, node(row, "to_node")?], row.number("size")?));
            if let Some(spot) = node(row, "node").map(Spot::At).or_else(along) {
                kept.numbers.entry((prefix, spot)).or_default().push(number);
            }
        }

        for row in self.rows("cables") {
            let tier = if row.number("cabinet").is_some() { Source::Cabinet(0) } else { Source::Hub(0) }.tier();
            if let (Some(from), Some(to)) = (node(row, "from_node"), node(row, "to_node")) {
                kept.cables.entry((tier, [from, to])).or_default().extend(row.number("size"));
                kept.joints.insert((tier, from));
            }
        }

        let (mut cabinets, mut terminals) = (FxHashMap::default(), FxHashMap::default());
        for (row, node) in self.rows("cabinets").filter_map(|row| Some((row, node(row, "node")?))) {
            cabinets.insert(row.number("id"), kept.cabinets.len());
            kept.cabinets.push((node, Vec::new()));
        }
        for (row, node) in self.rows("terminals").filter_map(|row| Some((row, node(row, "node")?))) {
            if let Some(&cabinet) = cabinets.get(&row.number("cabinet")) {
                kept.cabinets[cabinet].1.push(kept.terminals.len());
            }
            terminals
                .insert(row.number("id"), (kept.terminals.len(), row.text("label").as_deref().and_then(split_label)));
            kept.terminals.push((node, Vec::new()));
        }
        for row in self.rows("premises") {
            let customer = row.number("id").and_then(|id| customers.get(&id));
            if let (Some(&customer), Some((terminal, label))) = (customer, terminals.get(&row.number("terminal"))) {
                let (node, members) = &mut kept.terminals[*terminal];
                members.push(customer);
                let spot = Spot::Serving(*node, customer);
                kept.numbers.extend(label.clone().map(|(prefix, number)| ((prefix, spot), vec![number])));
            }
        }
        kept
    }

    /// Today's customer for the id of each premise that was served. A new export may have other rows, so it is found by
    /// where its drop entered.
    fn customers(&self, model: &Model) -> FxHashMap<u32, usize> {
        let (walls, mut taken) = (OnceCell::new(), FxHashSet::default());
        let all_walls = || {
            let walls = model.customers.iter().enumerate().flat_map(|(index, customer)| {
                let entries = model.premise(customer).entries.iter();
                entries.map(move |entry| GeomWithData::new(<[f64; 2]>::from(entry.route.wall), index))
            });
            RTree::bulk_load(walls.collect())
        };
        let customer = |row: Row| {
            let (id, _) = (row.number("id")?, row.number("terminal")?);
            let at = row.position()?;
            let in_its_row = model.customers.binary_search_by_key(&(id as usize), |customer| customer.premise + 1).ok();
            let enters = |&index: &usize| {
                model
                    .premise(&model.customers[index])
                    .entries
                    .iter()
                    .any(|entry| apart(entry.route.wall, at) <= ROUNDING_M)
            };
            let index = in_its_row.filter(|index| enters(index) && !taken.contains(index)).or_else(|| {
                let near = walls.get_or_init(all_walls).locate_within_distance(at.into(), ROUNDING_M.powi(2));
                let rows_apart = |&index: &usize| ((model.customers[index].premise + 1).abs_diff(id as usize), index);
                near.map(|wall| wall.data).filter(|index| !taken.contains(index)).min_by_key(rows_apart)
            })?;
            taken.insert(index);
            Some((id, index))
        };
        self.rows("premises").filter_map(customer).collect()
    }

    fn slots(&self, customers: &FxHashMap<u32, usize>) -> FxHashMap<String, FxHashMap<Circuit, u32>> {
        let by_id =
            |name| self.rows(name).filter_map(|row| Some((row.number("id")?, row))).collect::<FxHashMap<_, _>>();
        let (cables, splitters) = (by_id("cables"), by_id("splitters"));
        let end = |row: Row, [kind, id, port]: [&str; 3]| {
            let Value::Text(kind) = row.value(kind)? else { return None };
            Some((
                ["hub", "cable", "splitter", "premise"].into_iter().find(|known| known == kind)?,
                row.number(id)?,
                row.number(port)?,
            ))
        };
        let joint =
            |row| Some((end(row, ["from_kind", "from_id", "from_port"])?, end(row, ["to_kind", "to_id", "to_port"])?));
        let joints: FxHashMap<_, _> = self.rows("connections").filter_map(joint).collect();
        let mut slots: FxHashMap<String, FxHashMap<Circuit, u32>> = FxHashMap::default();
        let mut remember = |(kind, id, port): &(&str, u32, u32), to| {
            // A design that was edited by hand may hold a ring.
            let mut onward = std::iter::successors(Some(to), |&end| joints.get(end)).take(joints.len());
            let circuit = match onward.find(|end: &&(&str, u32, u32)| end.0 != "cable")? {
                (kind, id, _) if *kind == "splitter" => Circuit::Splitter(splitters.get(id)?.text("label")?),
                &(_, premise, home) => Circuit::Home { customer: *customers.get(&premise)?, home },
            };
            let (owner, slot) = match *kind {
                "hub" => (format!("H{id}"), *port),
                "cable" => (cables.get(id)?.text("label")?, *port),
                _ => {
                    let splitter = splitters.get(id)?;
                    let (housing, number) = split_label(&splitter.text("label")?)?;
                    (housing, number.checked_sub(1)?.checked_mul(splitter.number("outputs")?)?.checked_add(*port)?)
                }
            };
            slots.entry(owner).or_default().insert(circuit, slot)
        };
        for (from, to) in &joints {
            remember(from, to);
        }
        slots
    }

    fn rows(&self, name: &str) -> impl Iterator<Item = Row<'_>> + use<'_> {
        let layer = self.layers.get(name);
        layer.into_iter().flat_map(|layer| (0..layer.features.len()).map(move |index| Row { layer, index }))
    }
}

#[derive(Clone, Copy)]
struct Row<'a> {
    layer: &'a Layer,
    index: usize,
}

impl<'a> Row<'a> {
    fn value(self, column: &str) -> Option<&'a Value> {
        let column = self.layer.columns.iter().position(|other| other.name == column)?;
        self.layer.features[self.index].values.get(column)
    }

    fn number(self, column: &str) -> Option<u32> {
        self.value(column)?.count().ok()?
    }

    fn text(self, column: &str) -> Option<String> {
        Some(self.value(column)?.text()?.into_owned())
    }

    fn position(self) -> Option<Coord> {
        match &self.layer.features[self.index].geometry {
            Some(Geometry::Point(point)) => Some(point.0),
            _ => self.layer.features[self.index].position(),
        }
    }
}
