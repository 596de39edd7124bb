//! The Open Fibre Data Standard 0.4. A span is a cable from one stop to the next or, with no cables, a trench.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io::Write;
use std::path::Path;

use geo::{Coord, Geometry};
use serde_json::{Value as Json, json};
use uuid::Uuid;

use super::{Document, Placed, Written, with_file};
use crate::presentation::plant::{Kind, Plant};
use crate::presentation::row::{Row, rows};

const SCHEMA: &str = "https://standard.ofds.info/en/0__4__0/network-schema.json";
/// Seven decimals of a degree are a centimetre.
const ROUNDING: f64 = 1e7;

/// Each member is held as its JSON, which takes a tenth of the memory.
#[derive(Default)]
struct Network {
    nodes: BTreeMap<u32, String>,
    spans: Vec<String>,
    phases: BTreeSet<u32>,
}

/// `layers` are in longitude and latitude.
pub(super) fn write(path: &Path, document: &Document, layers: &[Placed], title: &str, credit: Option<&str>) -> Written {
    let mut network = Network::default();
    match Plant::of(&document.layers).filter(|plant| !plant.cables.is_empty()) {
        Some(plant) => network.add_cables(&plant, layers),
        None => network.add_trenches(document, layers),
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
    if let Some(credit) = credit {
        // The standard has no field for a credit, and its validator reports fields of one's own.
        head["accuracyDetails"] = format!("Planned on map data {credit}").into();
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

impl Network {
    fn add_cables(&mut self, plant: &Plant, layers: &[Placed]) {
        let places: Vec<Vec<Coord>> =
            ["hubs", "cabinets", "closures", "terminals"].into_iter().flat_map(|name| shapes(layers, name)).collect();
        for (cable, line) in plant.cables.iter().zip(shapes(layers, "cables")) {
            let (row, mut stops) = (cable.row, cable.stops.clone());
            stops.dedup_by_key(|stop| plant.enclosures[stop.0].node);
            let slack = row.number("laid_m").unwrap_or_default() / row.number("length_m").unwrap_or_default().max(1e-9);
            let (mut from, mut vertex, mut before) = (row.whole("from_node"), 0, 0.0);
            for (number, (stop, metres)) in (1..).zip(stops) {
                let (to, Some(&place)) = (plant.enclosures[stop].node, places[stop].first()) else { continue };
                let away = |&index: &usize| (line[index] - place).x.hypot((line[index] - place).y);
                let Some(end) = (vertex + 1..line.len()).min_by(|a, b| away(a).total_cmp(&away(b))) else { break };
                let kinds = plant.trenches.between(from, to).map(|trench| trench.text("kind"));
                let mut span = span(&format!("{}.{number}", cable.label), [from, to], &line[vertex..=end], kinds);
                span["fibreCount"] = cable.size.into();
                self.add_span(span, (metres - before) * slack, row);
                for (node, at) in [(from, line[vertex]), (to, line[end])] {
                    self.add_enclosures(plant, node, at);
                }
                (from, vertex, before) = (to, end, metres);
            }
        }
    }

    /// All that stands on a node is one node of the standard.
    fn add_enclosures(&mut self, plant: &Plant, number: u32, at: Coord) {
        let all = || plant.at(number).iter().map(|&index| &plant.enclosures[index]);
        let Some(first) = all().next().filter(|_| !self.nodes.contains_key(&number)) else { return };
        let mut node = node(number, at, all().any(|enclosure| enclosure.kind != Kind::Closure));
        node["name"] = all().map(|enclosure| enclosure.label.as_str()).collect::<Vec<_>>().join(", ").into();
        node["type"] = json!([if first.kind == Kind::Hub { "pop" } else { "aggregationPoint" }]);
        let support = match (first.kind, first.row.text("mount")) {
            (Kind::Hub, _) | (_, "building") => "building",
            (Kind::Cabinet, _) => "cabinet",
            (_, "pole") => "pole",
            _ => "cableWell",
        };
        node["supportingInfrastructure"] = json!({ "type": support });
        let built = all().map(|enclosure| enclosure.row.whole("phase")).min().filter(|&phase| phase > 0);
        self.phases.extend(built);
        if let Some(number) = built {
            node["phase"] = phase(number);
        }
        self.nodes.insert(number, node.to_string());
    }

    fn add_trenches(&mut self, document: &Document, layers: &[Placed]) {
        let nodes_of = |layer| rows(&document.layers, layer).map(|row| row.whole("node")).collect::<HashSet<u32>>();
        let (hubs, drops) = (nodes_of("hubs"), nodes_of("drops"));
        for (row, line) in rows(&document.layers, "trenches").zip(shapes(layers, "trenches")) {
            let (ends, [first, .., last]) = ([row.whole("from_node"), row.whole("to_node")], &line[..]) else {
                continue;
            };
            let mut span = span(&format!("Trench {}", row.whole("id")), ends, &line, [row.text("kind")].into_iter());
            span["fibreCount"] = row.whole("fibres").into();
            self.add_span(span, row.number("length_m").unwrap_or_default(), row);
            for (number, &at) in ends.into_iter().zip([first, last]) {
                self.nodes.entry(number).or_insert_with(|| {
                    let mut node = node(number, at, hubs.contains(&number) || drops.contains(&number));
                    if hubs.contains(&number) {
                        node["type"] = json!(["pop"]);
                    }
                    node.to_string()
                });
            }
        }
    }

    fn add_span(&mut self, mut span: Json, fibre_m: f64, row: Row) {
        span["fibreLength"] = ((fibre_m * 100.0).round() / 1e5).into();
        let built = Some(row.whole("phase")).filter(|&phase| phase > 0);
        self.phases.extend(built);
        if let Some(number) = built {
            span["phase"] = phase(number);
        }
        self.spans.push(span.to_string());
    }
}

fn node(number: u32, at: Coord, is_access_point: bool) -> Json {
    let location = json!({ "type": "Point", "coordinates": position(at) });
    json!({ "id": number.to_string(), "status": "proposed", "location": location, "accessPoint": is_access_point })
}

/// `kinds` are those of the trenches that it runs along.
fn span<'a>(name: &str, [start, end]: [u32; 2], line: &[Coord], kinds: impl Iterator<Item = &'a str>) -> Json {
    let deployment: BTreeSet<_> =
        kinds.map(|kind| if kind == "aerial" { "aboveGround" } else { "belowGround" }).collect();
    json!({
        "id": name,
        "name": name,
        "status": "proposed",
        "start": start.to_string(),
        "end": end.to_string(),
        "route": { "type": "LineString", "coordinates": line.iter().copied().map(position).collect::<Vec<_>>() },
        "transmissionMedium": ["fibre"],
        "deployment": deployment,
    })
}
