//! What a mixed export or a drawing has among its buildings.

use geo::Geometry;
use spanwright_gis::Layer;

use crate::attribute::Attribute;

/// OpenStreetMap's keys for things that are no buildings unless they say so.
const OTHER_KEYS: [&str; 26] = [
    "highway",
    "railway",
    "waterway",
    "aeroway",
    "public_transport",
    "traffic_sign",
    "barrier",
    "power",
    "telecom",
    "man_made",
    "emergency",
    "advertising",
    "entrance",
    "landuse",
    "natural",
    "leisure",
    "boundary",
    "place",
    "amenity",
    "tourism",
    "historic",
    "shop",
    "office",
    "craft",
    "building:part",
    "indoor",
];
/// Tags that only OpenStreetMap has, by which its export is known even if no feature is called a building.
const FURNITURE: [(&str, &[&str]); 4] = [
    ("highway", &["street_lamp", "bus_stop", "traffic_signals"]),
    ("amenity", &["bench", "waste_basket", "post_box"]),
    ("natural", &["tree"]),
    ("power", &["pole"]),
];
/// Overture's types of feature other than buildings and addresses.
const OTHER_TYPES: [&str; 9] =
    ["building_part", "segment", "connector", "land", "land_use", "land_cover", "water", "infrastructure", "place"];
/// Registers keep the buildings that are gone: a column, its words for them, and their meaning.
const GONE: [(&str, &[&str], &str); 7] = [
    ("gstat", &["1005", "1007", "1008"], "unusable, demolished or never built"),
    ("buildingStatus", &["1005", "1007", "1008"], "unusable, demolished or never built"),
    ("conditionOfConstruction", &["ruin"], "a ruin"),
    ("conditionOfConstruction", &["demolished"], "demolished"),
    ("etat_de_l_objet", &["en ruine"], "a ruin"),
    ("status", &["pand gesloopt", "demolished"], "demolished"),
    ("status", &["niet gerealiseerd pand", "pand ten onrechte opgevoerd"], "never built"),
];
const OSM_ADDRESS: [&str; 3] = ["addr:housenumber", "addr:housename", "addr:flats"];

pub(crate) struct Others<'a> {
    layer: &'a Layer,
    building: Attribute<'a>,
    address: [Attribute<'a>; 3],
    keys: Vec<Attribute<'a>>,
    overture_type: Option<Attribute<'a>>,
    cad_text: Option<Attribute<'a>>,
    conditions: [Attribute<'a>; GONE.len()],
}

impl<'a> Others<'a> {
    pub(crate) fn of(layer: &'a Layer) -> Self {
        let named = |name| Attribute::named(layer, name);
        let is_used =
            |column: Attribute| column.name().is_some() && (0..layer.features.len()).any(|row| column.has(row));
        let (building, address) = (named("building"), OSM_ADDRESS.map(named));
        // In any other table, a column such as "place" or "landuse" describes the building.
        let occurs = |(key, words): (&'static str, &[&str])| {
            let column = named(key);
            (0..layer.features.len()).filter_map(|row| column.word(row)).any(|word| words.contains(&word.as_str()))
        };
        let is_osm = is_used(building) || address.into_iter().any(is_used) || FURNITURE.into_iter().any(occurs);
        let keys = OTHER_KEYS.into_iter().map(named).filter(|key| is_osm && key.name().is_some()).collect();
        // Where a drawing has nothing but house numbers, they stand for the houses.
        let has_shapes =
            |text: &Attribute| (0..layer.features.len()).any(|row| !text.has(row) || !is_point(layer, row));
        let cad_text = named("cad_layer").name().map(|_| named("Text")).filter(has_shapes);
        let overture_type = named("theme").name().or(named("sources").name()).map(|_| named("type"));
        let conditions = GONE.map(|(column, ..)| named(column));
        Self { layer, building, address, keys, overture_type, cad_text, conditions }
    }

    /// What has become of a building that does not stand. Any homes that it states are those that it had.
    pub(crate) fn fate(&self, index: usize) -> Option<&'static str> {
        self.conditions.iter().zip(GONE).find_map(|(column, (_, words, fate))| {
            column.word(index).filter(|word| words.contains(&word.as_str())).map(|_| fate)
        })
    }

    /// Why a feature is no building, if it is none.
    pub(crate) fn reason(&self, index: usize) -> Option<String> {
        if let Some(fate) = self.fate(index) {
            return Some(format!("It does not stand: {fate}"));
        }
        let (feature, is_point) = (&self.layer.features[index], is_point(self.layer, index));
        let is_set = |column: &&Attribute| column.word(index).is_some_and(|word| word != "no");
        let overture_type = self.overture_type.and_then(|column| column.word(index));
        let what = if !is_point && feature.polygons().is_empty() && feature.lines().iter().any(|line| !line.is_closed())
        {
            "a line".to_owned()
        } else if is_point && self.cad_text.is_some_and(|text| text.has(index)) {
            "text".to_owned()
        } else if let Some(kind) = overture_type.filter(|kind| OTHER_TYPES.contains(&kind.as_str())) {
            kind
        } else if let Some(kind) = self.building.word(index) {
            ["no", "entrance"]
                .contains(&kind.as_str())
                .then(|| format!("building={kind}"))
                .filter(|_| !self.is_address(index))?
        } else {
            self.keys.iter().find(is_set).filter(|_| !self.is_address(index))?.name()?.to_owned()
        };
        Some(format!("It is no building: {what}"))
    }

    fn is_address(&self, index: usize) -> bool {
        is_point(self.layer, index) && self.address.iter().any(|column| column.has(index))
    }
}

fn is_point(layer: &Layer, index: usize) -> bool {
    matches!(layer.features[index].geometry, Some(Geometry::Point(_) | Geometry::MultiPoint(_)))
}
