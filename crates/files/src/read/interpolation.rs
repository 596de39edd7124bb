//! The houses between two house numbers that a line joins, as OpenStreetMap's `addr:interpolation` gives them.

use std::collections::{HashMap, HashSet};

use geo::{Coord, Euclidean, Geometry, InterpolateLine, LineString};

use crate::{ColumnKind, Layer, Value};

/// More houses than this between two numbers are a slip.
const MOST_HOUSES: u32 = 200;

/// The lines of a layer that stand for houses, each with the step from one number to the next.
pub(super) fn lines(layer: &Layer) -> Vec<(LineString, u32)> {
    let Some(&column) = layer.columns_meaning("interpolation", &[]).first() else { return Vec::new() };
    let (codes, mut lines) = (layer.codes("interpolation", Some(column)), Vec::new());
    for feature in &layer.features {
        let step = feature.values[column].text().and_then(|text| codes.word(&text).unwrap_or(&text).parse().ok());
        if let Some(step @ 1..) = step {
            lines.extend(feature.lines().into_iter().map(|line| (line.clone(), step)));
        }
    }
    lines
}

/// Appends a point for each number that the layer lacks.
pub(super) fn add_houses(layer: &mut Layer, lines: &[(LineString, u32)]) {
    let [number, street] = ["address", "street"].map(|meaning| layer.columns_meaning(meaning, &[]).first().copied());
    let Some(number) = number.filter(|_| !lines.is_empty()) else { return };
    let (mut at_places, mut known) = (HashMap::new(), HashSet::new());
    for feature in &layer.features {
        let Ok(Some(own)) = feature.values[number].count() else { continue };
        let address = (own, street.and_then(|street| feature.values[street].text()).map(String::from));
        if let Some(Geometry::Point(point)) = &feature.geometry {
            at_places.insert(bits(point.0), address.clone());
        }
        known.extend(address.1.is_some().then_some(address));
    }
    let before = layer.features.len();
    for (line, step) in lines {
        let stops: Vec<_> =
            line.0.iter().enumerate().filter_map(|(at, &place)| Some((at, at_places.get(&bits(place))?))).collect();
        for pair in stops.windows(2) {
            let [(start, (first, name)), (end, (last, _))] = [pair[0], pair[1]];
            let (part, gaps) = (LineString(line.0[start..=end].to_vec()), first.abs_diff(*last) / step);
            for house in (1..gaps).filter(|_| gaps <= MOST_HOUSES) {
                let own = if first < last { first + house * step } else { first - house * step };
                if name.is_some() && !known.insert((own, name.clone())) {
                    continue;
                }
                let mut values = vec![Value::Null; layer.columns.len()];
                values[number] =
                    if layer.columns[number].kind == ColumnKind::Text { own.to_string().into() } else { own.into() };
                if let Some(street) = street {
                    values[street] = name.clone().into();
                }
                let place = Euclidean.point_at_ratio_from_start(&part, f64::from(house) / f64::from(gaps));
                layer.push(place.map(Into::into), values);
            }
        }
    }
    let added = layer.features.len() - before;
    layer
        .notes
        .extend((added > 0).then(|| format!("{added} addresses were added between the ends of interpolation lines.")));
}

fn bits(place: Coord) -> [u64; 2] {
    [place.x, place.y].map(f64::to_bits)
}
