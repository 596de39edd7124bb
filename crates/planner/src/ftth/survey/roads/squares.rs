//! Pedestrian squares. They are mapped as polygons, and can be passed along their edges.

use geo::MultiLineString;
use spanwright_gis::{Feature, Layer, Value};

use super::classes::Classes;
use super::levels::Levels;
use crate::Settings;
use crate::attribute::Attribute;
use crate::design::Issues;

const SQUARES: [&str; 2] = ["pedestrian", "footway"];

/// Turns those among the roads into lines, and adds those of their `surroundings` that lie in the open.
pub(crate) fn add_squares(roads: &mut Layer, surroundings: &[Layer]) {
    for index in squares_in(roads) {
        roads.features[index].geometry = Some(edges(&roads.features[index]).into());
    }
    let Some(&tag) = roads.columns_meaning("road_tag", &[]).first() else { return };
    for layer in surroundings {
        let (levels, class) = (Levels::of(layer), Attribute::first(layer, "road_tag"));
        for index in squares_in(layer).into_iter().filter(|&index| levels.of_road(index, &mut Issues::default()) == 0) {
            let mut values = vec![Value::Null; roads.columns.len()];
            values[tag] = class.text(index).into();
            roads.push(Some(edges(&layer.features[index]).into()), values);
        }
    }
}

fn squares_in(layer: &Layer) -> Vec<usize> {
    let mut polygons: Vec<usize> =
        (0..layer.features.len()).filter(|&index| !layer.features[index].polygons().is_empty()).collect();
    if let Some(classes) = (!polygons.is_empty()).then(|| Classes::of(layer, &Settings::default()).ok()).flatten() {
        polygons
            .retain(|&index| classes.of_road(index).kinds.first().is_some_and(|kind| SQUARES.contains(&kind.as_str())));
    }
    polygons
}

fn edges(square: &Feature) -> MultiLineString {
    square.polygons().into_iter().map(|part| part.exterior().clone()).collect()
}
