//! What a register, a mixed export or a drawing has among its buildings.

use geo::Geometry;
use spanwright_gis::Layer;

use super::tracts;
use crate::Role;
use crate::attribute::{Attribute, Coded};
use crate::rows::{Fate, fates};

pub(crate) const GONE: &str = "It does not stand";
pub(crate) const NOT_IN_FORCE: &str = "It is not in force";
pub(crate) const NO_BUILDING: &str = "It is no building";

/// Why a feature is no building.
#[derive(Debug)]
pub(crate) struct Other {
    pub(crate) reason: String,
    /// Whether any homes that it states are those that it had.
    pub(crate) is_past: bool,
}

/// For each feature of a layer of buildings or addresses.
#[derive(Debug, Default)]
pub(crate) struct Others(Vec<Option<Other>>);

impl Others {
    /// The layers are in the frame.
    pub(crate) fn of(layer: &Layer, roads: Option<&Layer>) -> Self {
        let (tags, rows) = (Tags::of(layer), 0..layer.features.len());
        let no_building = |what: &str| Other { reason: format!("{NO_BUILDING}: {what}"), is_past: false };
        // In any other table, a column such as `place` or `amenity` describes the building.
        let is_mixed = rows.into_iter().any(|index| tags.shows_a_mixed_export(index));
        let of_row = |(index, fate): (usize, Option<Fate>)| {
            let by_tag = || tags.other_tag(index).filter(|_| is_mixed).map(String::from);
            fate.map(|fate| not_in_force(&fate))
                .or_else(|| tags.what(index).or_else(by_tag).map(|what| no_building(&what)))
        };
        let mut others: Vec<_> = fates(layer, Role::Buildings).into_iter().enumerate().map(of_row).collect();
        for (index, what) in tracts::find(layer, roads, |index| others[index].is_none()) {
            others[index] = Some(no_building(what));
        }
        Self(others)
    }

    pub(crate) fn get(&self, index: usize) -> Option<&Other> {
        self.0.get(index)?.as_ref()
    }
}

fn not_in_force(Fate { word, column }: &Fate) -> Other {
    let start = match word.as_str() {
        "demolished" | "ruin" | "never built" => GONE,
        "no building" => NO_BUILDING,
        _ => NOT_IN_FORCE,
    };
    Other { reason: format!("{start}: {word}, by the column {column}"), is_past: true }
}

struct Tags<'a> {
    layer: &'a Layer,
    building: Attribute<'a>,
    address: Vec<Attribute<'a>>,
    others: Vec<Coded<'a>>,
    feature_types: Vec<Coded<'a>>,
    cad_text: Option<Attribute<'a>>,
}

impl<'a> Tags<'a> {
    fn of(layer: &'a Layer) -> Self {
        let named = |name| Attribute::named(layer, name);
        // Where a drawing has nothing but house numbers, they stand for the houses.
        let has_shapes =
            |text: &Attribute| (0..layer.features.len()).any(|row| !text.has(row) || !is_point(layer, row));
        Self {
            layer,
            building: Attribute::meaning(layer, "building_tag").first().copied().unwrap_or(named("building")),
            address: Attribute::meaning(layer, "address_tag"),
            others: Coded::all(layer, "other_tag"),
            feature_types: Coded::all(layer, "feature_type"),
            cad_text: named("cad_layer").name().map(|_| named("Text")).filter(has_shapes),
        }
    }

    /// What it is by its shape or its type, if that is no building.
    fn what(&self, index: usize) -> Option<String> {
        let (feature, is_point) = (&self.layer.features[index], is_point(self.layer, index));
        if !is_point && feature.polygons().is_empty() && feature.lines().iter().any(|line| !line.is_closed()) {
            return Some("a line".to_owned());
        }
        if is_point && self.cad_text.is_some_and(|text| text.has(index)) {
            return Some("text".to_owned());
        }
        let of_another_type = self.feature_types.iter().find(|coded| coded.word(index) == Some("other"));
        let denied = self.building.word(index).filter(|kind| ["no", "entrance"].contains(&kind.as_str()));
        let denied = denied.filter(|_| !self.is_address(index)).map(|kind| format!("building={kind}"));
        of_another_type.and_then(|coded| coded.column.word(index)).or(denied)
    }

    /// The first of its tags for other things, unless it is a building or an address too.
    fn other_tag(&self, index: usize) -> Option<&'a str> {
        if self.building.has(index) || self.is_address(index) {
            return None;
        }
        self.others.iter().find(|coded| coded.column.word(index).is_some_and(|word| word != "no"))?.column.name()
    }

    fn shows_a_mixed_export(&self, index: usize) -> bool {
        self.building.has(index)
            || self.address.iter().any(|column| column.has(index))
            || self.others.iter().any(|coded| coded.word(index) == Some("other"))
    }

    fn is_address(&self, index: usize) -> bool {
        is_point(self.layer, index) && self.address.iter().any(|column| column.has(index))
    }
}

fn is_point(layer: &Layer, index: usize) -> bool {
    matches!(layer.features[index].geometry, Some(Geometry::Point(_) | Geometry::MultiPoint(_)))
}
