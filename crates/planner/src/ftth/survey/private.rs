//! The roads that need their owner's leave: by their tags, on military land, or within private parcels.

use geo::{Line, LineString};
use spanwright_gis::{Feature, Layer};

use super::parcels::Parcels;
use super::{Building, Road};
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::settings::Sides;
use crate::streets::{Zones, middle};
use crate::{Inputs, Result, Role, Settings};

/// Returns the parcels, if any are given. `layer` is that of the roads.
pub(super) fn mark(
    roads: &mut [Road],
    layer: &Layer,
    buildings: &[Building],
    inputs: &Inputs,
    settings: &Settings,
    issues: &mut Issues,
) -> Result<Option<Parcels>> {
    let words: Vec<String> = settings.streets.private.iter().map(|word| word.to_lowercase()).collect();
    let says_so = |column: Attribute, index: usize| column.word(index).is_some_and(|word| words.contains(&word));
    let columns = [Attribute::find(layer, settings, "columns.access")?, Attribute::first(layer, "service")];
    let land = Zones::new(inputs.surroundings.iter().flat_map(|areas| {
        let landuse = Attribute::named(areas, "landuse");
        let private = areas.features.iter().enumerate().filter(move |&(index, _)| says_so(landuse, index));
        private.flat_map(|(_, area)| area.polygons())
    }));
    for (index, (road, feature)) in roads.iter_mut().zip(&layer.features).enumerate() {
        let is_fenced_in = !land.is_empty() && {
            let inside = pieces(feature).filter(|&piece| land.contain(middle(piece))).count();
            2 * inside > pieces(feature).count()
        };
        road.is_private = is_fenced_in || columns.iter().any(|&column| says_so(column, index));
    }

    let Some(given) = inputs.layer(Role::Parcels) else { return Ok(None) };
    let is_street = |road: &Road| !road.is_path && !road.is_private && road.class.as_deref() != Some("service");
    let streets = roads.iter().zip(&layer.features).filter(|(road, _)| is_street(road));
    let streets: Vec<Line> = streets.flat_map(|(_, feature)| pieces(feature)).collect();
    let homes = buildings.iter().filter(|building| building.is_inhabited()).filter_map(|home| home.at);
    let parcels = Parcels::new(given, (&streets, settings.streets.sides == Sides::Both), homes, issues);
    for (road, feature) in roads.iter_mut().zip(&layer.features).filter(|(road, _)| !is_street(road)) {
        road.is_private |= parcels.hold(pieces(feature));
    }
    Ok(Some(parcels))
}

fn pieces(road: &Feature) -> impl Iterator<Item = Line> {
    road.lines().into_iter().flat_map(LineString::lines)
}
