//! An enclosure's splices as SVG: what comes in on the left, and what goes out on the right.

use std::fmt::{self, Write};

use spanwright_network::fibre::Owner;

use super::splices::{FibreUse, Line, Run};
use super::{Place, Plant, range};
use crate::Presentation;
use crate::presentation::markup::Escaped;

const WIDTH: u32 = 680;
const MIDDLE: u32 = WIDTH / 2;
const ROW: u32 = 18;
/// From the middle: where a fibre starts, where its tube starts, and where the words end.
const FIBRE: u32 = 90;
const TUBE: u32 = 125;
const WORDS: u32 = 133;
const INKS: [(&str, &str); 12] = [
    ("blue", "#1f5fd0"),
    ("orange", "#f28c0f"),
    ("green", "#1f9d44"),
    ("brown", "#8a5425"),
    ("grey gray slate", "#8a919b"),
    ("white natural", "#fff"),
    ("red", "#dc2626"),
    ("black", "#111"),
    ("yellow", "#f5d90a"),
    ("violet purple", "#8b3fc9"),
    ("pink rose", "#f59ac2"),
    ("turquoise aqua", "#2fd0d0"),
];

pub(crate) fn write(svg: &mut String, plant: &Plant, place: Place, shown: &Presentation) -> fmt::Result {
    let (mut body, mut y, mut heading) = (String::new(), 0, [None, None]);
    for line in plant.splices(place, shown) {
        // Each side is named where it changes.
        let owners =
            [line.from, line.to].map(|run| run.map(|run| run.owner).filter(|owner| matches!(owner, Owner::Cable(_))));
        let changed = [0, 1].map(|side| owners[side].filter(|_| owners[side] != heading[side]));
        if changed.iter().any(Option::is_some) {
            y += ROW + 6;
            for (owner, (x, anchor)) in changed.into_iter().zip([(MIDDLE - FIBRE, "end"), (MIDDLE + FIBRE, "start")]) {
                let Some(Owner::Cable(cable)) = owner else { continue };
                let cable = &plant.network.cables[cable];
                let (label, size) = (Escaped(&cable.label), cable.size);
                let state = plant.state_word(cable.mark.state).map(|word| format!(", {word}")).unwrap_or_default();
                write!(
                    body,
                    "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-weight=\"600\">{label}, {size} fibres{state}</text>"
                )?;
            }
        }
        heading = [0, 1].map(|side| owners[side].or(heading[side]));
        y += ROW;
        write_line(&mut body, plant, &line, y, shown)?;
    }
    let (label, height) = (Escaped(plant.label(place)), y + ROW);
    writeln!(
        svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" width=\"{WIDTH}\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
         aria-label=\"Splices in {label}\" font-size=\"12\" fill=\"currentColor\">{body}</svg>"
    )
}

fn write_line(svg: &mut String, plant: &Plant, line: &Line, y: u32, shown: &Presentation) -> fmt::Result {
    let (top, is_joined) = (y - 7, line.from.is_some() && line.to.is_some());
    for (run, is_left) in [(line.from, true), (line.to, false)] {
        let Some(run) = run else { continue };
        let from_middle = |near: u32, far: u32| if is_left { MIDDLE - far } else { MIDDLE + near };
        let (tube, place) = shown.tube_of(run.first);
        let is_one = run.first == run.last && matches!(run.owner, Owner::Cable(_));
        let is_one_tube = shown.tube_of(run.last).0 == tube && matches!(run.owner, Owner::Cable(_));
        let bars = [(0, FIBRE, 1, is_one.then_some(place)), (FIBRE, TUBE, 4, is_one_tube.then_some(tube))];
        for (near, far, swell, colour) in bars {
            let (x, fill) = (from_middle(near, far), colour.map_or("none", |place| ink(shown.colour(place).0)));
            let (y, width, height) = (top + 1 - swell, far - near, 3 + 2 * swell);
            write!(svg, "<path d=\"M{x} {y}h{width}v{height}h-{width}z\" fill=\"{fill}\" stroke=\"#888\"/>")?;
        }
        let anchor = if is_left { " text-anchor=\"end\"" } else { "" };
        write!(
            svg,
            "<text x=\"{}\" y=\"{y}\"{anchor}>{}</text>",
            from_middle(WORDS, WORDS),
            Escaped(&words(plant, run, shown))
        )?;
    }
    if is_joined && !matches!(line.fibre_use, FibreUse::Elsewhere(_)) {
        return write_joint(svg, plant, line, y);
    }
    let (x, anchor) = match (line.from, line.to) {
        (None, _) => (MIDDLE - 8, "end"),
        (_, None) => (MIDDLE + 8, "start"),
        _ => return Ok(()),
    };
    write!(
        svg,
        "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\" font-style=\"italic\">{}</text>",
        Escaped(&plant.words(line))
    )
}

/// A dot, which is hollow if the joint is built.
fn write_joint(svg: &mut String, plant: &Plant, line: &Line, y: u32) -> fmt::Result {
    let is_built = line.joint.is_some_and(|joint| plant.network.joints[joint].state.is_built());
    let paint = if is_built { " fill=\"#fff\" stroke=\"#888\"" } else { "" };
    write!(svg, "<circle cx=\"{MIDDLE}\" cy=\"{}\" r=\"4\"{paint}/>", y - 4)?;
    let remarks: Vec<&str> = plant.state_of(line).into_iter().chain(plant.is_spare(line).then_some("spare")).collect();
    if remarks.is_empty() {
        return Ok(());
    }
    write!(svg, "<text x=\"{}\" y=\"{}\" font-size=\"9\">{}</text>", MIDDLE + 8, y - 9, remarks.join(", "))
}

fn words(plant: &Plant, run: Run, shown: &Presentation) -> String {
    let (numbers, [tubes, tube, fibre]) = (range(run.first, run.last), run.colours(shown));
    match run.owner {
        Owner::Cable(_) if fibre == "all" => format!("{numbers}: all of tube {tubes}"),
        Owner::Cable(_) => format!("{numbers}: {tube} / {fibre}"),
        owner => format!("{}, {numbers}", plant.network.name_of(owner)),
    }
}

/// Grey for a colour of the user's that is not known.
fn ink(colour: &str) -> &'static str {
    let is_named = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(colour));
    INKS.iter().find(|(names, _)| is_named(names)).map_or("#ccc", |(_, ink)| ink)
}
