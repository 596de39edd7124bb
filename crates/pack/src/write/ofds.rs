//! The Open Fibre Data Standard 0.4. A span is a cable from one stop to the next or, with no cables, a trench.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io::Write;
use std::path::Path;

use geo::{Coord, Geometry};
use serde_json::{Value as Json, json};
use spanwright_network::fibre::{Kind, RouteKind};
use spanwright_network::{Row, State, rows};
use uuid::Uuid;

use super::{Contents, Document, Placed, Written, with_file};
use crate::presentation::plant::{Place, Plant};

const SCHEMA: &str = "https://standard.ofds.info/en/0__4__0/network-schema.json";
/// Seven decimals of a degree are a centimetre.
const ROUNDING: f64 = 1e7;

/// Each member is held as its JSON, which takes a tenth of the memory.
#[derive(Default)]
struct Network {
    nodes: BTreeMap<u32, String>,
    spans: Vec<String>,
    phases: BTreeSet<u32>,
    /// The nodes at which a built span ends.
    built_nodes: HashSet<u32>,
}

/// `layers` are in longitude and latitude.
pub(super) fn write(path: &Path, contents: &Contents, layers: &[Placed], title: &str, credit: Option<&str>) -> Written {
    let mut network = Network::default();
    match contents.plant.as_ref().filter(|plant| !plant.network.cables.is_empty()) {
        Some(plant) => network.add_cables(plant, layers),
        None => network.add_trenches(contents.document, layers),
    }
    let phases: Vec<Json> = network.phases.iter().map(|&number| phase(number)).collect();
    let [nodes, spans] = [network.nodes.into_values().collect(), network.spans].map(|members| members.join(",\n"));
    let mut head = json!({
        // The same design always has the same id.
        "id": Uuid::new_v5(&Uuid::NAMESPACE_OID, format!("{title}{spans}").as_bytes()).to_string(),
        "name": title,
        "crs": { "name": "urn:ogc:def:crs:OGC::CRS84", "uri": "http://www.opengis.net/def/crs/OGC/1.3/CRS84" },
        "links": [{ "href": SCHEMA, "rel": "describedby" }],
    });
    // The standard has no field for a credit or a warning, and its validator reports fields of one's own.
    let remarks =
        credit.map(|credit| format!("Planned on map data {credit}")).into_iter().chain(contents.warning.clone());
    if let Some(remarks) = remarks.reduce(|first, second| format!("{first}. {second}")) {
        head["accuracyDetails"] = remarks.into();
    }
    if !phases.is_empty() {
        head["phases"] = phases.into();
    }
    with_file(path, |file| {
        write!(file, "{{\"networks\":[{}", head.to_string().strip_suffix('}').unwrap_or_default())?;
        // The standard allows no empty list.
        if !spans.is_empty() {
            write!(file, ",\n\"nodes\":[\n{nodes}],\n\"spans\":[\n{spans}]")?;
        }
        Ok(file.write_all(b"}]}\n")?)
    })
}

fn phase(number: u32) -> Json {
    json!({ "id": number.to_string(), "name": format!("Phase {number}") })
}

fn position(at: Coord) -> [f64; 2] {
    [at.x, at.y].map(|degrees| (degrees * ROUNDING).round() / ROUNDING)
}

/// The vertices of each feature of a layer of points or lines.
fn shapes(layers: &[Placed], name: &str) -> Vec<Vec<Coord>> {
    let vertices = |(geometry, _): (Option<&Geometry>, _)| match geometry {
        Some(Geometry::Point(point)) => vec![point.0],
        Some(Geometry::LineString(line)) => line.0.clone(),
        _ => Vec::new(),
    };
    layers.iter().filter(|layer| layer.name == name).flat_map(Placed::rows).map(vertices).collect()
}

/// The number that the layers give the node of a hub or an enclosure.
fn node_number(plant: &Plant, place: Place) -> Option<u32> {
    match place {
        Place::Hub(index) => Some(plant.stated.hubs[index].node),
        Place::Equipment(index) => Some(plant.stated.equipment[index].node),
        Place::Bare(_) => None,
    }
}

impl Network {
    fn add_cables(&mut self, plant: &Plant, layers: &[Placed]) {
        let hubs = shapes(layers, "hubs");
        let equipment = ["cabinets", "closures", "terminals"].map(|name| shapes(layers, name)).concat();
        let site = |place: Place| {
            let points = if let Place::Hub(index) = place { &hubs[index] } else { &equipment[place.equipment()?] };
            Some((node_number(plant, place)?, *points.first()?))
        };
        // The node of the network, and the position, for each number.
        let mut ends: BTreeMap<u32, (usize, Coord)> = BTreeMap::new();
        for (index, line) in shapes(layers, "cables").into_iter().enumerate().filter(|(_, line)| line.len() > 1) {
            let (cable, stated) = (&plant.network.cables[index], &plant.stated.cables[index]);
            let stops = plant.openings[index].stops.iter().filter(|stop| stop.1 < stated.length_m);
            let stops = stops.filter_map(|&(place, metres)| Some((plant.node(place), site(place)?, metres)));
            // A cable runs on to its end even if no fibre is taken there.
            let end = (cable.ends[1], (stated.ends[1], line[line.len() - 1]), stated.length_m);
            let mut stops: Vec<_> = stops.filter(|stop| !cable.ends.contains(&stop.0)).chain([end]).collect();
            stops.dedup_by_key(|stop| stop.0);
            let slack = stated.laid_m / stated.length_m.max(1e-9);
            let (mut from, mut vertex, mut before) = ((cable.ends[0], stated.ends[0]), 0, 0.0);
            for (count, (node, (number, at), metres)) in (1..).zip(stops) {
                let away = |&index: &usize| (line[index] - at).x.hypot((line[index] - at).y);
                let Some(end) = (vertex + 1..line.len()).min_by(|a, b| away(a).total_cmp(&away(b))) else { break };
                let routes = plant.forest.path(from.0, node).into_iter().flatten();
                let are_aerial = routes.map(|(route, _)| plant.network.routes[route].terms.kind == RouteKind::Aerial);
                let name = format!("{}.{count}", cable.label);
                let mut span = self.span(&name, [from.1, number], &line[vertex..=end], are_aerial, cable.mark.state);
                span["fibreCount"] = cable.size.into();
                self.add_span(span, (metres - before) * slack, cable.mark.phase);
                ends.entry(from.1).or_insert((from.0, line[vertex]));
                ends.entry(number).or_insert((node, line[end]));
                (from, vertex, before) = ((node, number), end, metres);
            }
        }
        for place in plant.in_order(|kind| kind.is_some()) {
            if let Some((number, at)) = site(place) {
                ends.entry(number).or_insert((plant.node(place), at));
            }
        }
        for (number, (node, at)) in ends {
            self.add_enclosures(plant, plant.at(node), number, at);
        }
    }

    /// All that stands on a node is one node of the standard.
    fn add_enclosures(&mut self, plant: &Plant, places: &[Place], number: u32, at: Coord) {
        let marks = || places.iter().filter_map(|place| Some(plant.network.equipment[place.equipment()?].mark));
        let is_built = self.built_nodes.contains(&number) || marks().any(|mark| mark.state.is_built());
        let is_access_point =
            places.iter().any(|&place| !matches!(place, Place::Bare(_)) && plant.kind(place) != Some(Kind::Closure));
        let mut node = node(number, at, is_access_point, is_built);
        if let Some(&first) = places.first().filter(|first| !matches!(first, Place::Bare(_))) {
            node["name"] = places.iter().map(|&place| plant.label(place)).collect::<Vec<_>>().join(", ").into();
            let mount = first.equipment().map(|index| plant.stated.equipment[index].mount.as_str());
            node["type"] = json!([if mount.is_none() { "pop" } else { "aggregationPoint" }]);
            let support = match (plant.kind(first), mount) {
                (None, _) | (_, Some("building")) => "building",
                (Some(Kind::Cabinet), _) => "cabinet",
                (_, Some("pole")) => "pole",
                _ => "cableWell",
            };
            node["supportingInfrastructure"] = json!({ "type": support });
        }
        let of_place = |&place: &Place| match place {
            Place::Hub(index) => plant.stated.hubs[index].phase,
            _ => plant.network.equipment[place.equipment()?].mark.phase,
        };
        self.set_phase(&mut node, places.iter().map(of_place).min().flatten());
        self.nodes.insert(number, node.to_string());
    }

    fn add_trenches(&mut self, document: &Document, layers: &[Placed]) {
        let nodes_of = |layer| rows(&document.layers, layer).map(|row| row.whole("node")).collect::<HashSet<u32>>();
        let (hubs, drops, mut ends) = (nodes_of("hubs"), nodes_of("drops"), BTreeMap::new());
        for (row, line) in rows(&document.layers, "trenches").zip(shapes(layers, "trenches")) {
            let (numbers, &[first, .., last]) = ([row.whole("from_node"), row.whole("to_node")], &line[..]) else {
                continue;
            };
            let (name, is_aerial) = (format!("Trench {}", row.whole("id")), row.text("kind") == "aerial");
            let mut span = self.span(&name, numbers, &line, [is_aerial].into_iter(), state(row));
            span["fibreCount"] = row.whole("fibres").into();
            self.add_span(span, row.number("length_m").unwrap_or_default(), row.count("phase"));
            for (number, at) in numbers.into_iter().zip([first, last]) {
                ends.entry(number).or_insert(at);
            }
        }
        for (number, at) in ends {
            let is_access_point = hubs.contains(&number) || drops.contains(&number);
            let mut node = node(number, at, is_access_point, self.built_nodes.contains(&number));
            if hubs.contains(&number) {
                node["type"] = json!(["pop"]);
            }
            self.nodes.insert(number, node.to_string());
        }
    }

    /// `are_aerial` tells of each route that it runs along.
    fn span(
        &mut self,
        name: &str,
        [start, end]: [u32; 2],
        line: &[Coord],
        are_aerial: impl Iterator<Item = bool>,
        state: State,
    ) -> Json {
        let mut span = json!({
            "id": name,
            "name": name,
            "status": status(state.is_built()),
            "start": start.to_string(),
            "end": end.to_string(),
            "route": { "type": "LineString", "coordinates": line.iter().copied().map(position).collect::<Vec<_>>() },
            "transmissionMedium": ["fibre"],
        });
        let deployment: BTreeSet<_> =
            are_aerial.map(|is_aerial| if is_aerial { "aboveGround" } else { "belowGround" }).collect();
        if !deployment.is_empty() {
            span["deployment"] = json!(deployment);
        }
        if state.is_built() {
            self.built_nodes.extend([start, end]);
        }
        span
    }

    fn add_span(&mut self, mut span: Json, fibre_m: f64, phase: Option<u32>) {
        span["fibreLength"] = ((fibre_m * 100.0).round() / 1e5).into();
        self.set_phase(&mut span, phase);
        self.spans.push(span.to_string());
    }

    /// What is built has the phase 0, which is none of the plan's.
    fn set_phase(&mut self, member: &mut Json, number: Option<u32>) {
        if let Some(number) = number.filter(|&number| number > 0) {
            self.phases.insert(number);
            member["phase"] = phase(number);
        }
    }
}

fn state(row: Row) -> State {
    State::named(row.text("state")).unwrap_or_default()
}

fn status(is_built: bool) -> &'static str {
    if is_built { "operational" } else { "proposed" }
}

fn node(number: u32, at: Coord, is_access_point: bool, is_built: bool) -> Json {
    let location = json!({ "type": "Point", "coordinates": position(at) });
    json!({ "id": number.to_string(), "status": status(is_built), "location": location, "accessPoint": is_access_point })
}
