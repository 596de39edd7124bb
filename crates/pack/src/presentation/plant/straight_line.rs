//! A cabinet's cables as SVG, straightened: each runs down the page past its stops, and a branch steps to the right.

use std::fmt::{self, Write};

use super::{Kind, Owner, Plant, ranges};
use crate::Presentation;
use crate::presentation::markup::Escaped;

const ROW: u32 = 20;
const LANE: u32 = 22;
const TEXT_WIDTH: u32 = 600;
const CABLE: &str = "#0072b2";

enum Step {
    /// A cable, its lane, and the height of the row that it branches from.
    Cable(usize, u32, u32),
    /// A cable, the number of its stop, its lane, and the height down to which it is drawn.
    Stop(usize, usize, u32, u32),
}

struct Drawing<'a> {
    plant: &'a Plant<'a>,
    shown: &'a Presentation,
    lines: String,
    marks: String,
    y: u32,
    lanes: u32,
}

pub(crate) fn write(svg: &mut String, plant: &Plant, cabinet: usize, shown: &Presentation) -> fmt::Result {
    let mut drawing = Drawing { plant, shown, lines: String::new(), marks: String::new(), y: 0, lanes: 0 };
    for cable in
        drawing.cables(cabinet, false).into_iter().filter(|&cable| plant.cables[cable].row.text("tier") == "feeder")
    {
        let (label, fibres) = (plant.cables[cable].label, drawing.fibres(cable, cabinet));
        drawing.row(0, &format!("Feeder {label}"), &format!("fibres {fibres}"))?;
    }
    let row = plant.enclosures[cabinet].row;
    let [homes, room, splitters, split] = ["demand", "capacity", "splitters", "split"].map(|name| row.whole(name));
    let splitters = if splitters > 0 { format!(" · {splitters} × 1:{split} splitter") } else { String::new() };
    drawing.enclosure(cabinet, 0, &format!("{homes} of {room} homes{splitters}"))?;
    let top = drawing.y;
    let is_own = |&other: &usize| other != cabinet && plant.enclosures[other].cabinet == Some(cabinet);
    let is_patched = |&other: &usize| {
        plant.enclosures[other].kind == Kind::Terminal
            && drawing.cables(other, false).iter().all(|&cable| plant.cables[cable].row.text("tier") == "feeder")
    };
    let beside: Vec<usize> =
        plant.at(plant.enclosures[cabinet].node).iter().copied().filter(is_own).filter(is_patched).collect();
    for terminal in beside {
        drawing.branch(1, top)?;
        drawing.enclosure(terminal, 1, "at the cabinet")?;
    }

    // Branches are found by node, since one may be spliced in another cabinet or in the hub.
    let id = row.whole("id");
    let mut waiting: Vec<usize> =
        (0..plant.cables.len()).filter(|&cable| plant.cables[cable].row.whole("cabinet") == id).collect();
    let mut starting_at = |node: u32, lane: u32, y: u32| {
        let found: Vec<usize> =
            waiting.extract_if(.., |cable| plant.cables[*cable].row.whole("from_node") == node).collect();
        found.into_iter().rev().map(move |cable| Step::Cable(cable, lane, y))
    };
    let mut steps: Vec<Step> = starting_at(plant.enclosures[cabinet].node, 1, top).collect();
    while let Some(step) = steps.pop() {
        match step {
            Step::Cable(cable, lane, from) => {
                drawing.branch(lane, from)?;
                drawing.cable(cable, lane)?;
                steps.push(Step::Stop(cable, 0, lane, drawing.y));
            }
            Step::Stop(cable, number, lane, from) => {
                let Some(&(stop, metres)) = plant.cables[cable].stops.get(number) else { continue };
                let words = format!("{} · fibres {}", shown.length_text(metres), drawing.fibres(cable, stop));
                drawing.enclosure(stop, lane, &words)?;
                write!(drawing.lines, "M{} {from}V{}", x(lane), drawing.y)?;
                steps.push(Step::Stop(cable, number + 1, lane, drawing.y));
                if plant.enclosures[stop].kind != Kind::Terminal {
                    steps.extend(starting_at(plant.enclosures[stop].node, lane + 1, drawing.y));
                }
            }
        }
    }
    let (label, width, height) = (Escaped(plant.label(cabinet)), x(drawing.lanes) + TEXT_WIDTH, drawing.y + ROW);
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
    /// Those that end or start in an enclosure.
    fn cables(&self, enclosure: usize, are_starting: bool) -> Vec<usize> {
        let joints = self.plant.enclosures[enclosure].joints.iter().map(|&joint| &self.plant.joints[joint]);
        let owners = joints.map(|joint| if are_starting { joint.to.0 } else { joint.from.0 });
        let mut cables: Vec<usize> =
            owners.filter_map(|owner| if let Owner::Cable(cable) = owner { Some(cable) } else { None }).collect();
        cables.sort_unstable();
        cables.dedup();
        cables
    }

    /// Those that an enclosure takes from a cable.
    fn fibres(&self, cable: usize, enclosure: usize) -> String {
        let ends = self.plant.enclosures[enclosure].joints.iter().map(|&joint| self.plant.joints[joint].from);
        let mut fibres: Vec<u32> = ends.filter(|end| end.0 == Owner::Cable(cable)).map(|end| end.1).collect();
        fibres.sort_unstable();
        ranges(&fibres)
    }

    /// From the lane before, at the height `from`, to the next row.
    fn branch(&mut self, lane: u32, from: u32) -> fmt::Result {
        write!(self.lines, "M{} {from}V{}H{}", x(lane - 1), self.y + ROW, x(lane))
    }

    fn cable(&mut self, cable: usize, lane: u32) -> fmt::Result {
        let (label, row) = (self.plant.cables[cable].label, self.plant.cables[cable].row);
        let length = self.shown.length_text(row.number("laid_m").unwrap_or_default());
        self.row(
            lane,
            label,
            &format!("cable of {} fibres, {} lit · {length} with slack", row.whole("size"), row.whole("used")),
        )
    }

    fn enclosure(&mut self, enclosure: usize, lane: u32, words: &str) -> fmt::Result {
        let (plant, row) = (self.plant, self.plant.enclosures[enclosure].row);
        let (shape, fill, more) = match plant.enclosures[enclosure].kind {
            Kind::Hub | Kind::Cabinet => ("m-7-7h14v14h-14z", "currentColor", String::new()),
            Kind::Closure => {
                let branches: Vec<_> =
                    self.cables(enclosure, true).into_iter().map(|cable| plant.cables[cable].label).collect();
                ("m0-7l7 7l-7 7l-7-7z", "#cc79a7", format!(" · closure, to {}", branches.join(", ")))
            }
            Kind::Terminal => {
                let splitters = if row.whole("splitters") > 0 { " · splitter" } else { "" };
                (
                    "m0-7l7 13h-14z",
                    "#e69f00",
                    format!(" · {} of {} ports{splitters}", row.whole("used"), row.whole("ports")),
                )
            }
        };
        self.row(lane, plant.label(enclosure), &format!("{words}{more}"))?;
        write!(self.marks, "<path d=\"M{} {}{shape}\" fill=\"{fill}\"/>", x(lane), self.y)
    }

    fn row(&mut self, lane: u32, label: &str, words: &str) -> fmt::Result {
        (self.y, self.lanes) = (self.y + ROW, self.lanes.max(lane));
        let (x, y, label, words) = (x(lane) + 14, self.y + 4, Escaped(label), Escaped(words));
        write!(
            self.marks,
            "<text x=\"{x}\" y=\"{y}\"><tspan font-weight=\"600\">{label}</tspan><tspan dx=\"8\">{words}</tspan></text>"
        )
    }
}
