//! What lies behind a feature of a PON.

use serde::Serialize;
use spanwright_files::Layer;
use spanwright_network::fibre::{End, Kind, Owner};
use spanwright_network::rows;

use super::splices::Run;
use super::{Place, Plant, splice_diagram, straight_line};
use crate::Presentation;

/// What lies behind a feature of a PON's layers. It is empty for any other.
#[derive(Clone, Debug, Default, PartialEq, Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Details {
    /// A cabinet's straight-line diagram, or the splice diagram of a closure or terminal, as SVG.
    pub diagram: Option<String>,
    /// For a building, the joints from the hub to its worst home: the enclosure, the work, and the loss so far in dB.
    pub trace: Vec<(String, String, Option<f64>)>,
    /// For a trench, each cable in it with its size and its lit fibres.
    pub cables: Vec<(String, u32, u32)>,
}

impl Details {
    /// Of the feature at `index` in the named one of a design's layers.
    pub fn of(layers: &[Layer], layer: &str, index: usize, shown: &Presentation) -> Self {
        let plant = Plant::has_details(layer).then(|| Plant::of(layers).ok()?).flatten();
        plant.map(|plant| plant.details(layers, layer, index, shown)).unwrap_or_default()
    }
}

impl Plant {
    /// Whether the features of a layer have any.
    pub fn has_details(layer: &str) -> bool {
        ["cabinets", "closures", "terminals", "premises", "trenches"].contains(&layer)
    }

    /// As [`Details::of`], with the layers that it was read from.
    pub fn details(&self, layers: &[Layer], layer: &str, index: usize, shown: &Presentation) -> Details {
        let mut details = Details::default();
        match layer {
            "premises" => {
                let id = rows(layers, layer).nth(index).and_then(|row| row.count("id"));
                let drop = self.network.drops.iter().position(|drop| Some(drop.premise) == id);
                details.trace = drop.map(|drop| self.worst_trace(drop, shown)).unwrap_or_default();
            }
            "trenches" => details.cables = self.cables_in(index),
            _ => details.diagram = self.diagram(layer, index, shown),
        }
        details
    }

    fn diagram(&self, layer: &str, row: usize, shown: &Presentation) -> Option<String> {
        let kind = [Kind::Cabinet, Kind::Closure, Kind::Terminal].into_iter().find(|kind| kind.layer() == layer)?;
        let (index, mut svg) = (self.network.of_kind(kind).nth(row)?.0, String::new());
        let drawn = if kind == Kind::Cabinet {
            straight_line::write(&mut svg, self, index, shown)
        } else {
            splice_diagram::write(&mut svg, self, Place::Equipment(index), shown)
        };
        drawn.ok().map(|()| svg)
    }

    fn cables_in(&self, trench: usize) -> Vec<(String, u32, u32)> {
        let passes = |[from, to]: [usize; 2]| {
            self.forest.path(from, to).into_iter().flatten().any(|(route, _)| self.route_rows[route] == trench)
        };
        let cables = self.network.cables.iter().zip(&self.stated.cables).filter(|(cable, _)| passes(cable.ends));
        cables.map(|(cable, stated)| (cable.label.clone(), cable.size, stated.used)).collect()
    }

    fn worst_trace(&self, drop: usize, shown: &Presentation) -> Vec<(String, String, Option<f64>)> {
        let network = &self.network;
        let homes = (1..=network.drops[drop].demand).map(|home| Owner::Drop(drop).port(home));
        let loss =
            |home: End| self.feeds.get(&home).and_then(|&joint| self.stated.joints[joint].loss_db).unwrap_or_default();
        let Some(worst) = homes.max_by(|a, b| loss(*a).total_cmp(&loss(*b))) else { return Vec::new() };
        let words = |End { owner, port }: End, is_source: bool| match owner {
            Owner::Hub(_) => format!("port {port}"),
            Owner::Cable(_) => {
                let [_, tube, fibre] = Run { owner, first: port, last: port }.colours(shown);
                format!("{} fibre {port} ({tube} / {fibre})", network.name_of(owner))
            }
            Owner::Splitter(index) if is_source => format!("output {port} of 1:{}", network.splitters[index].outputs),
            Owner::Splitter(_) => format!("splitter {}", network.name_of(owner)),
            Owner::Drop(_) => "the home".to_owned(),
        };
        let step = |index: usize| {
            let joint = &network.joints[index];
            let mut work = if joint.is_splice { "splice" } else { "connector" }.to_owned();
            if !matches!(joint.from.owner, Owner::Cable(_)) {
                work = format!("{work} from {}", words(joint.from, true));
            }
            let mut parts = vec![format!("{work} to {}", words(joint.to, false))];
            parts.extend((joint.attenuator_db > 0.0).then(|| format!("{} dB attenuator", joint.attenuator_db)));
            parts.extend(self.state_word(joint.state).map(String::from));
            (self.label(self.made_in[index]).to_owned(), parts.join(", "), self.stated.joints[index].loss_db)
        };
        self.trace(worst).into_iter().rev().map(step).collect()
    }
}
