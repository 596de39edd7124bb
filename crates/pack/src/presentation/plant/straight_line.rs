//! A cabinet's cables as SVG, straightened: each runs down the page past its stops, and a branch steps to the right.

use std::fmt::{self, Write};

use spanwright_network::State;
use spanwright_network::fibre::{Kind, Owner};

use super::{Place, Plant, ranges};
use crate::Presentation;
use crate::presentation::markup::Escaped;

const ROW: u32 = 20;
const LANE: u32 = 22;
const TEXT_WIDTH: u32 = 600;
const CABLE: &str = "#0072b2";
const BUILT: &str = "#8a919b";

enum Step {
    /// A cable, its lane, and the height of the row that it branches from, if any leads to it.
    Cable(usize, u32, Option<u32>),
    /// A cable, the number of its stop, its lane, and the height down to which it is drawn.
    Stop(usize, usize, u32, u32),
}

struct Drawing<'a> {
    plant: &'a Plant,
    shown: &'a Presentation,
    lines: String,
    marks: String,
    y: u32,
    lanes: u32,
    /// The cables and the enclosures of the area that are yet to be drawn.
    waiting_cables: Vec<usize>,
    waiting_places: Vec<Place>,
}

pub(crate) fn write(svg: &mut String, plant: &Plant, cabinet: usize, shown: &Presentation) -> fmt::Result {
    let network = &plant.network;
    let places = (0..network.equipment.len()).map(Place::Equipment);
    let mut drawing = Drawing {
        plant,
        shown,
        lines: String::new(),
        marks: String::new(),
        y: 0,
        lanes: 0,
        waiting_cables: (0..network.cables.len()).filter(|&at| network.cables[at].cabinet == Some(cabinet)).collect(),
        waiting_places: places.filter(|&place| plant.cabinet(place) == Some(cabinet)).collect(),
    };
    let top = drawing.cabinet(cabinet)?;
    let steps = drawing.starting_at(network.equipment[cabinet].node, 1, top);
    drawing.follow(steps)?;
    // What no fibre leads to stands apart, below the rest.
    while !drawing.waiting_cables.is_empty() {
        let cable = drawing.waiting_cables.remove(0);
        drawing.follow(vec![Step::Cable(cable, 1, None)])?;
    }
    for place in std::mem::take(&mut drawing.waiting_places) {
        drawing.enclosure(place, 1, "on no cable of this cabinet")?;
    }
    let label = Escaped(&network.equipment[cabinet].label);
    let (width, height) = (x(drawing.lanes) + TEXT_WIDTH, drawing.y + ROW);
    writeln!(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" width=\"{width}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         aria-label=\"Straight-line diagram of {label}\" font-size=\"12\" fill=\"currentColor\">\
         <path d=\"{}\" fill=\"none\" stroke=\"{CABLE}\" stroke-width=\"2\"/>{}</svg>",
        drawing.lines, drawing.marks
    )
}

fn x(lane: u32) -> u32 {
    10 + LANE * lane
}

impl Drawing<'_> {
    /// Draws it with its feeders and the terminals beside it, and returns the height of its row.
    fn cabinet(&mut self, cabinet: usize) -> Result<u32, fmt::Error> {
        let (plant, place) = (self.plant, Place::Equipment(cabinet));
        let is_feeder = |cable: &usize| plant.network.cables[*cable].cabinet.is_none();
        for index in self.cables(place, false).into_iter().filter(is_feeder) {
            let (cable, fibres) = (&plant.network.cables[index], self.fibres(index, place));
            self.row(0, &format!("Feeder {}", cable.label), &format!("fibres {fibres}"), Some(cable.mark.state))?;
        }
        let (item, stated) = (&plant.network.equipment[cabinet], &plant.stated.equipment[cabinet]);
        let mut words = format!("{} of {} homes", stated.used, item.size);
        if stated.splitters > 0 {
            write!(words, " · {} × 1:{} splitter", stated.splitters, item.split)?;
        }
        self.enclosure(place, 0, &words)?;
        let top = self.y;
        let is_patched = |&other: &Place| {
            plant.kind(other) == Some(Kind::Terminal)
                && plant.cabinet(other) == Some(cabinet)
                && self.cables(other, false).iter().all(is_feeder)
        };
        let beside: Vec<Place> = plant.at(item.node).iter().copied().filter(is_patched).collect();
        for terminal in beside {
            self.branch(1, top)?;
            self.enclosure(terminal, 1, "at the cabinet")?;
        }
        Ok(top)
    }

    /// Branches are found by node, since one may be spliced in another cabinet or in the hub. The first comes last.
    fn starting_at(&mut self, node: usize, lane: u32, y: u32) -> Vec<Step> {
        let cables = &self.plant.network.cables;
        let found: Vec<usize> = self.waiting_cables.extract_if(.., |cable| cables[*cable].ends[0] == node).collect();
        found.into_iter().rev().map(|cable| Step::Cable(cable, lane, Some(y))).collect()
    }

    fn follow(&mut self, mut steps: Vec<Step>) -> fmt::Result {
        let plant = self.plant;
        while let Some(step) = steps.pop() {
            match step {
                Step::Cable(cable, lane, from) => {
                    from.map_or(Ok(()), |from| self.branch(lane, from))?;
                    self.cable(cable, lane)?;
                    steps.push(Step::Stop(cable, 0, lane, self.y));
                }
                Step::Stop(cable, number, lane, from) => {
                    let Some(&(stop, metres)) = plant.openings[cable].stops.get(number) else { continue };
                    let distance = if metres.is_finite() { &self.shown.length_text(metres) } else { "no trench to it" };
                    self.enclosure(stop, lane, &format!("{distance} · fibres {}", self.fibres(cable, stop)))?;
                    write!(self.lines, "M{} {from}V{}", x(lane), self.y)?;
                    steps.push(Step::Stop(cable, number + 1, lane, self.y));
                    if plant.kind(stop) != Some(Kind::Terminal) {
                        steps.extend(self.starting_at(plant.node(stop), lane + 1, self.y));
                    }
                }
            }
        }
        Ok(())
    }

    /// Those that end or start in a place.
    fn cables(&self, place: Place, are_starting: bool) -> Vec<usize> {
        let ends = self.plant.joints_in(place).map(|(_, joint)| if are_starting { joint.to } else { joint.from });
        let mut cables: Vec<usize> =
            ends.filter_map(|end| if let Owner::Cable(cable) = end.owner { Some(cable) } else { None }).collect();
        cables.sort_unstable();
        cables.dedup();
        cables
    }

    /// Those that a place takes from a cable.
    fn fibres(&self, cable: usize, place: Place) -> String {
        let ends = self.plant.joints_in(place).map(|(_, joint)| joint.from);
        let mut fibres: Vec<u32> = ends.filter(|end| end.owner == Owner::Cable(cable)).map(|end| end.port).collect();
        fibres.sort_unstable();
        ranges(&fibres)
    }

    /// From the lane before, at the height `from`, to the next row.
    fn branch(&mut self, lane: u32, from: u32) -> fmt::Result {
        write!(self.lines, "M{} {from}V{}H{}", x(lane - 1), self.y + ROW, x(lane))
    }

    fn cable(&mut self, index: usize, lane: u32) -> fmt::Result {
        let (cable, stated) = (&self.plant.network.cables[index], &self.plant.stated.cables[index]);
        let length = self.shown.length_text(stated.laid_m);
        let words = format!("cable of {} fibres, {} lit · {length} with slack", cable.size, stated.used);
        self.row(lane, &cable.label, &words, Some(cable.mark.state))
    }

    fn enclosure(&mut self, place: Place, lane: u32, words: &str) -> fmt::Result {
        let (plant, network) = (self.plant, &self.plant.network);
        self.waiting_places.retain(|&other| other != place);
        let item = place.equipment().map(|index| (&network.equipment[index], &plant.stated.equipment[index]));
        let (shape, fill, more) = match item {
            Some((item, _)) if item.kind == Kind::Closure => {
                let branches: Vec<&str> =
                    self.cables(place, true).into_iter().map(|cable| &*network.cables[cable].label).collect();
                ("m0-7l7 7l-7 7l-7-7z", "#cc79a7", format!(" · closure, to {}", branches.join(", ")))
            }
            Some((item, stated)) if item.kind == Kind::Terminal => {
                let splitters = if stated.splitters > 0 { " · splitter" } else { "" };
                ("m0-7l7 13h-14z", "#e69f00", format!(" · {} of {} ports{splitters}", stated.used, item.size))
            }
            _ => ("m-7-7h14v14h-14z", "currentColor", String::new()),
        };
        let state = item.map(|(item, _)| item.mark.state);
        let fill = if state.is_some_and(State::is_built) { BUILT } else { fill };
        self.row(lane, plant.label(place), &format!("{words}{more}"), state)?;
        write!(self.marks, "<path d=\"M{} {}{shape}\" fill=\"{fill}\"/>", x(lane), self.y)
    }

    fn row(&mut self, lane: u32, label: &str, words: &str, state: Option<State>) -> fmt::Result {
        (self.y, self.lanes) = (self.y + ROW, self.lanes.max(lane));
        let state = state.and_then(|state| self.plant.state_word(state)).map(|word| format!("{word} · "));
        let (x, y, label, words, state) =
            (x(lane) + 14, self.y + 4, Escaped(label), Escaped(words), state.unwrap_or_default());
        write!(
            self.marks,
            "<text x=\"{x}\" y=\"{y}\"><tspan font-weight=\"600\">{label}</tspan><tspan dx=\"8\">{state}{words}</tspan></text>"
        )
    }
}
