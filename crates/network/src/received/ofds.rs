//! The Open Fibre Data Standard's JSON, as ordinary layers. It has nodes and cables, but no trenches and no homes.

use geo::{Coord, Geometry, LineString, Point};
use rustc_hash::FxHashMap;
use serde_json::Value as Json;
use spanwright_files::ColumnKind::{Integer, Text};
use spanwright_files::{Crs, Error, Found, Layer, Result, Shape, Source, Value, extension, read_text};

use super::words::own_label;

/// `None` if the file is not of that standard.
pub(super) fn layers(source: &Source) -> Result<Option<Vec<Found>>> {
    if extension(&source.path) != "json" || !source.path.is_file() {
        return Ok(None);
    }
    let text = read_text(&source.path)?;
    if !text.contains("\"networks\"") {
        return Ok(None);
    }
    let damaged = |error| Error::input(&source.path, format!("it is not valid JSON ({error})"), "Export it again");
    let package: Json = serde_json::from_str(&text).map_err(damaged)?;
    let Some(networks) = package["networks"].as_array() else { return Ok(None) };
    let columns = [("label", Text), ("part", Text), ("laying", Text), ("size", Integer), ("status", Text)];
    let [mut points, mut lines] =
        [Shape::Point, Shape::Line].map(|shape| Layer::new("", shape, Some(Crs::wgs84()), &columns));
    for network in networks {
        let places: FxHashMap<String, Coord> = list(&network["nodes"])
            .filter_map(|node| Some((node["id"].to_string(), place(&node["location"]["coordinates"])?)))
            .collect();
        list(&network["nodes"]).for_each(|node| add_node(&mut points, node));
        add_spans(&mut lines, &list(&network["spans"]).collect::<Vec<_>>(), &places);
    }
    let found = |(name, mut layer): (&str, Layer)| {
        (layer.name, layer.path) = (name.to_owned(), source.path.clone());
        Found { names: vec![name.to_owned()], layer: Ok(layer) }
    };
    Ok(Some([("nodes", points), ("links", lines)].map(found).into()))
}

fn list(value: &Json) -> impl Iterator<Item = &Json> {
    value.as_array().into_iter().flatten()
}

fn place(position: &Json) -> Option<Coord> {
    Some(Coord { x: position[0].as_f64()?, y: position[1].as_f64()? })
        .filter(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0)
}

fn name(member: &Json) -> &str {
    member["name"].as_str().or(member["id"].as_str()).unwrap_or_default()
}

fn push(layer: &mut Layer, geometry: Option<Geometry>, [label, part, laying]: [&str; 3], member: &Json) {
    let size = super::whole(member["fibreCount"].to_string().trim_matches('"'));
    let status = member["status"].as_str().map_or(Value::Null, Value::from);
    let is_placed = geometry.is_some();
    layer.push(geometry, vec![label.into(), part.into(), laying.into(), size.into(), status]);
    if let Some(feature) = layer.features.last_mut().filter(|_| !is_placed) {
        feature.fault = Some("it has no place".to_owned());
    }
}

fn add_node(layer: &mut Layer, node: &Json) {
    let is = |words: &[&str]| {
        let mut types = list(&node["type"]).chain([&node["supportingInfrastructure"]["type"]]);
        types.any(|word| word.as_str().is_some_and(|word| words.contains(&word)))
    };
    let at = place(&node["location"]["coordinates"]).map(|at| Geometry::from(Point(at)));
    // All that we put at one place is one node, with the labels of each.
    let labels: Vec<_> = name(node).split(", ").map(|label| Some((label, own_label(label)?))).collect();
    let part = match () {
        () if is(&["pop", "exchange", "dataCentre", "ixp", "landingStation"]) => "hub",
        () if is(&["cabinet"]) => "cabinet",
        // In a network without cables, we write a node for each end of a trench.
        () if node["name"].is_null() && node["type"].is_null() && node["supportingInfrastructure"].is_null() => return,
        () if node["accessPoint"] == true => "terminal",
        () if is(&["chamber"]) => "chamber",
        () => "closure",
    };
    let items = labels.into_iter().collect::<Option<Vec<_>>>().unwrap_or(vec![(name(node), part)]);
    let pole = is(&["pole"]).then_some(("", "pole"));
    for (label, part) in items.into_iter().chain(pole) {
        push(layer, at.clone(), [label, part, ""], node);
    }
}

/// We write a cable as a span from each stop to the next, `H1-F01.1` and so on. Those are one again.
fn add_spans(layer: &mut Layer, spans: &[&Json], places: &FxHashMap<String, Coord>) {
    let cable = |span: &'_ Json| {
        let (label, number) = name(span).rsplit_once('.').filter(|_| span["id"] == span["name"])?;
        Some((label.to_owned(), number.parse::<u32>().ok()?))
    };
    let mut stems: Vec<_> = spans.iter().map(|&span| (cable(span), span)).collect();
    stems.sort_by(|a, b| a.0.cmp(&b.0));
    let runs_on = |(first, a): &(Option<(String, u32)>, &Json), (second, b): &(Option<(String, u32)>, &Json)| {
        let is_next =
            first.as_ref().zip(second.as_ref()).is_some_and(|(a, b)| a.0 == b.0 && a.1.checked_add(1) == Some(b.1));
        is_next && a["end"] == b["start"] && ["fibreCount", "status"].iter().all(|key| a[key] == b[key])
    };
    for run in stems.chunk_by(runs_on) {
        let line_of = |span: &Json| {
            let drawn: Vec<Coord> = list(&span["route"]["coordinates"]).filter_map(place).collect();
            let ends = ["start", "end"].into_iter().filter_map(|end| places.get(&span[end].to_string()).copied());
            if drawn.len() > 1 { drawn } else { ends.collect() }
        };
        let mut line: Vec<Coord> = run.iter().flat_map(|(_, span)| line_of(span)).collect();
        line.dedup();
        let (stem, first) = &run[0];
        let label = stem.as_ref().map(|stem| &*stem.0).filter(|&stem| run.len() > 1 || own_label(stem).is_some());
        let is_overhead = |span: &Json| list(&span["deployment"]).eq([&Json::from("aboveGround")]);
        let laying = if run.iter().all(|(_, span)| is_overhead(span)) { "overhead" } else { "" };
        let part = if name(first).starts_with("Trench ") { "trench" } else { "cable" };
        let geometry = (line.len() > 1).then(|| LineString(line).into());
        push(layer, geometry, [label.unwrap_or(name(first)), part, laying], first);
    }
}
