//! What it costs to dig each road, and which may not be dug.

use std::collections::BTreeMap;

use spanwright_gis::{self as gis, Layer};

use crate::attribute::Attribute;
use crate::design::Issues;
use crate::streets::{Kind, RoadLine, StreetGraph};
use crate::{Result, Settings};

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Road {
    pub(in crate::ftth) price_per_m: f64,
    /// The class and the surface, where they changed the price.
    pub(in crate::ftth) priced_as: String,
    pub(in crate::ftth) capacity: Option<u32>,
}

pub(super) fn read(layer: &Layer, settings: &Settings, issues: &mut Issues) -> Result<(Vec<Road>, StreetGraph)> {
    let prices = &settings.prices;
    let class = Attribute::find(layer, settings, "columns.road_class")?;
    let surface = Attribute::find(layer, settings, "columns.surface")?;
    let price = Attribute::find(layer, settings, "columns.trench_price")?;
    let factor = Attribute::find(layer, settings, "columns.trench_factor")?;
    let capacity = Attribute::find(layer, settings, "columns.trench_capacity")?;
    let levels = Levels::of(layer);
    let no_dig: Vec<String> = settings.streets.no_dig.iter().map(|class| class.to_lowercase()).collect();
    let tables = [(class, lower_case(&prices.road_class)), (surface, lower_case(&prices.surface))];
    for ((column, table), key) in tables.iter().zip(["road_class", "surface"]) {
        report_unused(layer, *column, table, key, issues);
    }

    let (mut roads, mut lines) = (Vec::new(), Vec::new());
    for (index, feature) in layer.features.iter().enumerate() {
        let own_price = price.amount(index, issues);
        let factors = tables.iter().filter(|_| own_price.is_none());
        let (words, factors): (Vec<&str>, Vec<f64>) = factors
            .filter_map(|(column, table)| table.get_key_value(&column.word(index)?))
            .map(|(word, &factor)| (word.as_str(), factor))
            .unzip();
        let factor = factors.iter().product::<f64>() * factor.amount(index, issues).unwrap_or(1.0);
        roads.push(Road {
            price_per_m: own_price.unwrap_or(prices.trench_per_m) * factor,
            priced_as: words.join(", "),
            capacity: capacity.count(index, issues).or(settings.capacity.trench),
        });
        let parts = feature.lines();
        if parts.is_empty() && feature.geometry.is_some() {
            issues.add("not_a_line", feature.position(), format!("Road {} is not a line, and is not used.", index + 1));
        } else if class.word(index).is_none_or(|class| !no_dig.contains(&class)) {
            let level = levels.of_road(index, issues);
            lines.extend(parts.into_iter().map(|line| RoadLine { points: &line.0, road: index as u32, level }));
        }
    }
    let prices: Vec<f64> = roads.iter().map(|road| road.price_per_m).collect();
    Ok((roads, StreetGraph::from_lines(&lines, &prices, settings.streets.snap_m, issues)))
}

pub(super) fn check_some_left(graph: &StreetGraph, layer: &Layer) -> Result<()> {
    if graph.edges.iter().any(|edge| edge.kind == Kind::New) {
        return Ok(());
    }
    let remedy = "Check its coordinate system, `streets.no_dig`, the barriers, the area and the forbidden routes";
    Err(gis::Error::input(&layer.path, "it has no road that may be dug", remedy).into())
}

fn lower_case(table: &BTreeMap<String, f64>) -> BTreeMap<String, f64> {
    table.iter().map(|(word, &factor)| (word.to_lowercase(), factor)).collect()
}

/// A factor that fits no road is most likely misspelt.
fn report_unused(layer: &Layer, column: Attribute, table: &BTreeMap<String, f64>, key: &str, issues: &mut Issues) {
    if table.is_empty() {
        return;
    }
    let mut words: Vec<String> = (0..layer.features.len()).filter_map(|index| column.word(index)).collect();
    words.sort_unstable();
    words.dedup();
    for unused in table.keys().filter(|word| words.binary_search(word).is_err()) {
        let hint = gis::closest(unused, words.iter().map(String::as_str)).map(|word| format!(" Did you mean {word}?"));
        issues.add("unused_setting", None, format!("No road fits prices.{key}.{unused}.{}", hint.unwrap_or_default()));
    }
}

/// OpenStreetMap's three ways to say that a road is above or below the ground.
struct Levels<'a> {
    layer: Attribute<'a>,
    bridge: Attribute<'a>,
    tunnel: Attribute<'a>,
}

impl<'a> Levels<'a> {
    fn of(roads: &'a Layer) -> Self {
        let [layer, bridge, tunnel] = ["layer", "bridge", "tunnel"].map(|name| Attribute::named(roads, name));
        Self { layer, bridge, tunnel }
    }

    fn of_road(&self, index: usize, issues: &mut Issues) -> i8 {
        // In CAD files and merged layers, `layer` holds a name, which says nothing of height.
        let layer = self.layer.read(index, issues, |value| match value.text() {
            Some(text) if text.contains(char::is_alphabetic) => Ok(None),
            _ => Ok(value.number()?.filter(|level| level.abs() <= 10.0)),
        });
        let is = |column: Attribute| {
            let on_the_ground = ["no", "n", "false", "f", "0", "none", "null", "nan", "building_passage"];
            column.word(index).is_some_and(|word| !on_the_ground.contains(&word.as_str()))
        };
        match layer.map(|level| level as i8) {
            Some(level) if level != 0 => level,
            _ => i8::from(is(self.bridge)) - i8::from(is(self.tunnel)),
        }
    }
}
