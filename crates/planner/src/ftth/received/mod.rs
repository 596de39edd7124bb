//! From the records of someone else's network to a network like our own. What they leave out is worked out, and marked
//! as assumed.

mod drops;
mod feeding;
mod placing;
mod plant;
mod routes;
mod seating;
mod seats;
mod wiring;

use geo::{Coord, Point};
use spanwright_gis::ColumnKind::{Integer, Text};
use spanwright_gis::{Frame, Layer, Shape, Value};
use spanwright_network::Origin;
use spanwright_network::fibre::{Kind, Network, Reading, RouteKind, Terms};
use spanwright_network::received::Records;

use super::catalogue::Catalogue;
use crate::Result;
use crate::design::{Issues, grouped, length_text};
use placing::Placed;

/// The kind of issue for what is in the records and not in the network.
const UNPLACED: &str = "unplaced";

/// What a map knows that the records may not. Without one, nothing.
pub(super) trait Map {
    /// For the end of each of some drops, the homes and the businesses of its building.
    fn homes_at(&self, walls: &[Coord]) -> Vec<Option<[u32; 2]>> {
        vec![None; walls.len()]
    }

    /// Gives a route the price and the room that the map has along it, and one that is assumed the duct or span there.
    fn lay(&self, _line: &[Coord], _is_assumed: bool, _terms: &mut Terms) {}
}

impl Map for () {}

pub(super) struct Received {
    pub(super) reading: Reading,
    /// The buildings that the records know of, as the layer of a design.
    pub(super) premises: Layer,
    pub(super) issues: Issues,
}

/// The records are in the frame.
pub(super) fn receive(
    (mut records, is_pon): (Records, bool),
    frame: &Frame,
    catalogue: &Catalogue,
    map: &dyn Map,
) -> Result<Received> {
    let (doubled_m, records) = (records.tidy(catalogue.settings.received.snap_m), &records);
    let mut issues = Issues::default();
    records.unplaced.iter().for_each(|(at, message)| issues.add(UNPLACED, *at, message));
    let mut placed = Placed::new(records, catalogue.settings, map, &mut issues)?;
    if !is_pon {
        placed.leave_out_the_plant(&mut issues);
    }
    let feeds = feeding::feed(&mut placed, records, &mut issues);
    let seats = seating::seat(&placed, &feeds, catalogue);
    let mut routes = routes::Unroller::new(&placed, records, frame, catalogue.settings, map);
    let plant = plant::Plant::new(&mut routes, &placed, &feeds, &seats, catalogue);
    let (mut network, free, rings) = routes.finish();
    if network.routes.is_empty() {
        let remedy = "Check its coordinate system and `received.snap_m`, and draw a route from its hub";
        return Err(spanwright_gis::Error::input(&records.path, "no route leaves its hub", remedy).into());
    }
    network.is_pon = is_pon;
    plant.complete(&mut network, &free, catalogue);

    let mut notes = [&records.notes[..], &placed.notes].concat();
    notes.extend(assumptions(&network, catalogue));
    let doubled = length_text(doubled_m, catalogue.settings.output.units);
    notes.extend((doubled_m > 0.0).then(|| format!("Routes that are drawn on others, and count once: {doubled}.")));
    let has_ducts = !records.is_exact && records.routes.iter().any(|route| route.kind == RouteKind::Duct);
    let words = "Its ducts are taken to be there already, unless they are called new or are drawn on a trench.";
    notes.extend(has_ducts.then(|| words.to_owned()));
    let counts = [
        (rings, "Rings of routes, each taken to be open where no cable needs it closed"),
        (issues.len(), "Not a part of the network or of its bill, and listed among the issues"),
    ];
    notes.extend(
        counts.iter().filter(|count| count.0 > 0).map(|(count, words)| format!("{words}: {}.", grouped(*count as f64))),
    );
    let premises = premises(&network, &placed, frame);
    Ok(Received { reading: Reading { network, notes, ..Reading::default() }, premises, issues })
}

/// One sentence on all that the records lack.
fn assumptions(network: &Network, catalogue: &Catalogue) -> Option<String> {
    let is_assumed = |origin: Origin| origin == Origin::Assumed;
    let routes =
        network.routes.iter().filter(|route| is_assumed(route.mark.origin) && route.terms.own_price != Some(0.0));
    let metres: f64 = routes.map(|route| route.length_m).sum();
    let equipment = Kind::ALL
        .map(|kind| (kind.layer(), network.of_kind(kind).filter(|(_, item)| is_assumed(item.mark.origin)).count()));
    let counts = [
        ("cables", network.cables.iter().filter(|cable| is_assumed(cable.mark.origin)).count()),
        ("drops", network.drops.iter().filter(|drop| is_assumed(drop.mark.origin)).count()),
        ("sizes", network.marks().filter(|mark| mark.origin == Origin::SizeAssumed).count()),
        ("splitters", network.splitters.iter().filter(|splitter| is_assumed(splitter.mark.origin)).count()),
        ("joints", network.joints.iter().filter(|joint| is_assumed(joint.origin)).count()),
    ];
    let counts = equipment.into_iter().chain(counts).filter(|count| count.1 > 0);
    let routes = (metres >= 0.5).then(|| format!("routes {}", length_text(metres, catalogue.settings.output.units)));
    let parts: Vec<String> =
        routes.into_iter().chain(counts.map(|(what, count)| format!("{what} {}", grouped(count as f64)))).collect();
    (!parts.is_empty()).then(|| {
        format!(
            "Not in its records, and so assumed (see the column `origin`): {}. Its bill and its broken rules rest on that.",
            parts.join("; ")
        )
    })
}

fn premises(network: &Network, placed: &Placed, frame: &Frame) -> Layer {
    let columns = [("id", Integer), ("demand", Integer), ("status", Text), ("reason", Text), ("name", Text)];
    let mut layer = Layer::new("premises", Shape::Point, Some(frame.crs().clone()), &columns);
    let served = network
        .drops
        .iter()
        .zip(&placed.drops)
        .map(|(drop, lead)| (drop.wall(), drop.demand, &lead.building, "connected"));
    let others = placed.unserved.iter().map(|home| (home.at, home.size.unwrap_or(1), &home.label, "unreachable"));
    for (id, (at, homes, name, status)) in (1_u32..).zip(served.chain(others)) {
        let reason = (status != "connected").then_some("The records give it no drop");
        let name = if name.is_empty() { Value::Null } else { name.as_str().into() };
        layer.push(Some(Point(at).into()), vec![id.into(), homes.into(), status.into(), reason.into(), name]);
    }
    layer
}
