//! What lies behind a feature of a PON.

use serde::Serialize;
use spanwright_files::Layer;

use super::splices::Run;
use super::{Kind, Owner, Plant, splice_diagram, straight_line};
use crate::Presentation;
use crate::presentation::row::{Row, rows};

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
        let mut details = Self::default();
        let kind = match layer {
            "cabinets" => Some(Kind::Cabinet),
            "closures" => Some(Kind::Closure),
            "terminals" => Some(Kind::Terminal),
            "premises" | "trenches" => None,
            _ => return details,
        };
        let Some((plant, row)) = Plant::of(layers).zip(rows(layers, layer).nth(index)) else { return details };
        if let Some(enclosure) = kind.and_then(|kind| plant.numbered(kind, index as u32 + 1)) {
            let draw = if kind == Some(Kind::Cabinet) { straight_line::write } else { splice_diagram::write };
            let mut svg = String::new();
            details.diagram = draw(&mut svg, &plant, enclosure, shown).ok().map(|()| svg);
        } else if layer == "premises" {
            details.trace = trace(&plant, row, shown);
        } else if layer == "trenches" {
            let passes = |cable: Row| {
                let mut trenches = plant.trenches.between(cable.whole("from_node"), cable.whole("to_node"));
                trenches.any(|trench| std::ptr::eq(trench.feature, row.feature))
            };
            let cables = plant.cables.iter().filter(|cable| passes(cable.row));
            details.cables =
                cables.map(|cable| (cable.label.to_owned(), cable.size, cable.row.whole("used"))).collect();
        }
        details
    }
}

fn trace(plant: &Plant, premise: Row, shown: &Presentation) -> Vec<(String, String, Option<f64>)> {
    let homes = (1..=premise.whole("demand")).map(|home| (Owner::Premise(premise.whole("id")), home));
    let loss = |end| plant.trace(end).next().and_then(|joint| joint.row.number("loss_db")).unwrap_or_default();
    let Some(worst) = homes.max_by(|&a, &b| loss(a).total_cmp(&loss(b))) else { return Vec::new() };
    let words = |(owner, port): super::End, is_source: bool| match owner {
        Owner::Hub(_) => format!("port {port}"),
        Owner::Cable(_) => {
            let [_, tube, fibre] = Run { owner, first: port, last: port }.colours(shown);
            format!("{} fibre {port} ({tube} / {fibre})", plant.name(owner))
        }
        Owner::Splitter(index) if is_source => format!("output {port} of 1:{}", plant.splitters[index].outputs),
        Owner::Splitter(_) => format!("splitter {}", plant.name(owner)),
        Owner::Premise(_) => "the home".to_owned(),
    };
    let steps = plant.trace(worst).map(|joint| {
        let from = if matches!(joint.from.0, Owner::Cable(_)) {
            String::new()
        } else {
            format!(" from {}", words(joint.from, true))
        };
        let attenuator =
            joint.row.number("attenuator_db").map(|db| format!(", {db} dB attenuator")).unwrap_or_default();
        let work = format!("{}{from} to {}{attenuator}", joint.row.text("joint"), words(joint.to, false));
        (plant.label(joint.place).to_owned(), work, joint.row.number("loss_db"))
    });
    let mut steps: Vec<_> = steps.collect();
    steps.reverse();
    steps
}
