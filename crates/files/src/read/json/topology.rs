//! TopoJSON: shapes that share their arcs. GDAL's reader holds the whole file as parsed JSON.

use std::fmt;
use std::path::Path as FilePath;
use std::sync::atomic::{AtomicUsize, Ordering};

use geo::{Coord, Geometry, LineString, MultiLineString, MultiPoint, MultiPolygon, Polygon};
use geojson::JsonObject;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;
use serde_json::value::RawValue;

use super::path::{Path, Position};
use super::properties::Table;
use super::{batches, faults};
use crate::{ColumnKind, Error, Feature, Layer, Result, limits};

#[derive(Deserialize)]
struct Topology<'a> {
    transform: Option<Transform>,
    #[serde(default)]
    arcs: Vec<Path>,
    #[serde(borrow, deserialize_with = "members")]
    objects: Vec<Member<'a>>,
}

/// An object, with its name if it has one.
type Member<'a> = (Option<String>, &'a RawValue);

#[derive(Clone, Copy, Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Collection<'a> {
    #[serde(borrow)]
    geometries: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    id: Option<Json>,
    properties: Option<JsonObject>,
    #[serde(borrow)]
    arcs: Option<&'a RawValue>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
}

struct Arcs {
    lines: Vec<LineString>,
    transform: Option<Transform>,
    /// The vertices of all features so far. An arc may be used any number of times, so the text's length is no bound.
    used: AtomicUsize,
}

/// Reads the first collection or, if there is none, all single objects.
pub(super) fn read(file: &FilePath, text: String) -> Result<Layer> {
    let topology: Topology = serde_json::from_str(&text).map_err(|error| Error::damaged(file, error))?;
    let (mut names, mut objects): (Vec<_>, Vec<_>) = topology.objects.into_iter().unzip();
    let mut notes = Vec::new();
    let collections = objects.iter().map(|&object| serde_json::from_str::<Collection>(object.get()).ok());
    let first = collections.enumerate().find_map(|(at, collection)| Some((at, collection?)));
    if let Some((at, collection)) = first {
        names.remove(at);
        if !names.is_empty() {
            let others: Vec<_> =
                names.drain(..).map(|name| name.unwrap_or_else(|| "one without a name".into())).collect();
            let others = others.join(", ");
            notes.push(format!(
                "Only the first collection is read, and not: {others}. To use another, save it as a file of its own."
            ));
        }
        objects = collection.geometries;
    }
    let pieces = objects.into_iter().map(|object| batches::range_in(&text, object.get())).collect();
    let arcs = Arcs::new(topology.arcs, topology.transform);
    let mut table = Table::default();
    table.declare("id", ColumnKind::Text);
    let mut layer = batches::read(file, text, pieces, table, |piece| arcs.parse(piece))?;
    layer.notes.extend(notes);
    // As in GDAL, a single object is known by its name.
    for (feature, name) in layer.features.iter_mut().zip(names) {
        if let Some(name) = name {
            feature.values[0] = name.into();
        }
    }
    limits::VERTICES.check(file, arcs.used.into_inner())?;
    Ok(layer)
}

/// The members of an object, in their order.
fn members<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Vec<Member<'de>>, D::Error> {
    struct Members;
    impl<'de> Visitor<'de> for Members {
        type Value = Vec<Member<'de>>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("named objects")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry::<String, _>().transpose())
                .map(|entry| entry.map(|(name, object)| (Some(name), object)))
                .collect()
        }

        // Early versions of the format have a list.
        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Self::Value, A::Error> {
            std::iter::from_fn(|| list.next_element().transpose()).map(|object| Ok((None, object?))).collect()
        }
    }
    deserializer.deserialize_any(Members)
}

impl Transform {
    fn apply(self, Coord { x, y }: Coord) -> Coord {
        Coord { x: x * self.scale[0] + self.translate[0], y: y * self.scale[1] + self.translate[1] }
    }
}

impl Arcs {
    fn new(paths: Vec<Path>, transform: Option<Transform>) -> Self {
        let mut lines: Vec<LineString> = paths.into_iter().map(|path| path.line).collect();
        if let Some(transform) = transform {
            for line in &mut lines {
                // With a transform, each position of an arc is the step from the one before.
                let mut sum = Coord::zero();
                for vertex in &mut line.0 {
                    sum = sum + *vertex;
                    *vertex = transform.apply(sum);
                }
            }
        }
        Self { lines, transform, used: AtomicUsize::new(0) }
    }

    fn parse(&self, text: &str) -> (Feature, JsonObject) {
        let invalid = |error| faults::invalid("TopoJSON", &error);
        match serde_json::from_str::<Object>(text) {
            Err(error) => (invalid(error), JsonObject::new()),
            Ok(object) => {
                let feature = match self.geometry(&object) {
                    Ok(geometry) => geometry.map_or_else(Feature::without_geometry, |at| Feature::located(at, None)),
                    Err(error) => invalid(error),
                };
                let mut properties = object.properties.unwrap_or_default();
                if let Some(id) = object.id {
                    properties.entry("id").or_insert(id);
                }
                (feature, properties)
            }
        }
    }

    fn geometry(&self, object: &Object) -> serde_json::Result<Option<Geometry>> {
        let [arcs, coordinates] = [object.arcs, object.coordinates].map(|member| member.map_or("[]", RawValue::get));
        let point = |vertex: Coord| self.transform.map_or(vertex, |transform| transform.apply(vertex));
        let lines = |all: Vec<Vec<i32>>| all.iter().map(|arcs| self.line(arcs)).collect::<serde_json::Result<Vec<_>>>();
        let polygon = |rings| {
            let mut rings = lines(rings)?.into_iter();
            Ok(Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect()))
        };
        Ok(Some(match object.kind.as_deref() {
            Some("Point") => Geometry::Point(point(serde_json::from_str::<Position>(coordinates)?.vertex()).into()),
            Some("MultiPoint") => {
                serde_json::from_str::<Path>(coordinates)?.line.into_iter().map(point).collect::<MultiPoint>().into()
            }
            Some("LineString") => self.line(&serde_json::from_str::<Vec<i32>>(arcs)?)?.into(),
            Some("MultiLineString") => MultiLineString(lines(serde_json::from_str(arcs)?)?).into(),
            Some("Polygon") => polygon(serde_json::from_str(arcs)?)?.into(),
            Some("MultiPolygon") => {
                let polygons = serde_json::from_str::<Vec<_>>(arcs)?.into_iter().map(polygon);
                MultiPolygon(polygons.collect::<serde_json::Result<_>>()?).into()
            }
            _ => return Ok(None),
        }))
    }

    /// Joins arcs end to end. A negative number is the complement of an arc that runs backward.
    fn line(&self, numbers: &[i32]) -> serde_json::Result<LineString> {
        let mut vertices: Vec<Coord> = Vec::new();
        for &number in numbers {
            let missing = || serde::de::Error::custom(format!("there is no arc {number}"));
            let arc = &self.lines.get(number.max(!number) as usize).ok_or_else(missing)?.0;
            let shared = usize::from(!vertices.is_empty() && !arc.is_empty());
            if self.used.fetch_add(arc.len() - shared, Ordering::Relaxed) as u64 > limits::VERTICES.most {
                break;
            } else if number < 0 {
                vertices.extend(arc.iter().rev().skip(shared));
            } else {
                vertices.extend(&arc[shared..]);
            }
        }
        vertices.shrink_to_fit();
        Ok(LineString(vertices))
    }
}
