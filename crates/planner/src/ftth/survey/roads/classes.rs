//! The class of each road, in the words of its data set and in those of OpenStreetMap.

use spanwright_gis::Layer;

use crate::attribute::Attribute;
use crate::{Result, Settings};

/// Other data sets' classes that are known by their words alone, with OpenStreetMap's for them.
const WORDS: &[(&str, &str)] = &[
    // TIGER's MTFCC.
    ("s1100", "motorway"),
    ("s1630", "motorway_link"),
    ("s1200", "primary"),
    ("s1400", "residential"),
    ("s1500", "track"),
    ("s1640|s1730|s1740|s1750|s1780", "service"),
    ("s1710|s1720|s1820|s1830", "path"),
    // Ordnance Survey.
    ("a road|a road primary", "primary"),
    ("b road|b road primary", "secondary"),
    ("classified unnumbered|minor road", "tertiary"),
    ("local access road|restricted local access road|secondary access road", "service"),
    // BD TOPO.
    ("type autoroutier", "motorway"),
    ("bretelle", "motorway_link"),
    ("chemin", "track"),
    ("sentier|escalier|piste cyclable", "path"),
    // Canada's National Road Network. Its "Expressway / Highway" is any main road between towns.
    ("freeway", "motorway"),
    ("ramp", "motorway_link"),
    ("expressway / highway", "trunk"),
    ("arterial", "secondary"),
    ("collector", "tertiary"),
    ("alleyway / lane|service lane", "service"),
    ("winter", "ice_road"),
    // Geofabrik's and Overture's layers of other lines.
    ("rail|light_rail|narrow_gauge|standard_gauge|broad_gauge|subway|tram|monorail|funicular", "railway"),
    ("river|stream|canal|drain|ditch", "waterway"),
    ("l4165|bac ou liaison maritime", "ferry"),
];
/// What a column says of a line whatever its class: the column, one that tells its data set, its words, their meaning.
const MARKS: &[(&str, &str, &str, &str)] = &[
    ("indoor", "highway", "yes|room|area|corridor", "indoor"),
    ("route", "highway", "ferry", "ferry"),
    ("subtype", "class", "rail", "railway"),
    ("subtype", "class", "water", "ferry"),
    ("etat_de_l_objet", "nature", "en projet", "proposed"),
    ("etat", "nature", "en projet", "proposed"),
    // New York's street centre lines.
    ("status", "rw_type", "1|3|5|9", "proposed"),
    ("rw_type", "rw_type", "2", "motorway"),
    ("rw_type", "rw_type", "9", "motorway_link"),
    ("rw_type", "rw_type", "5|6|7", "path"),
    ("rw_type", "rw_type", "12", OTHER),
    ("rw_type", "rw_type", "14", "ferry"),
    // Digiroad.
    ("linkkityyp", "linkkityyp", "1", "motorway"),
    ("linkkityyp", "linkkityyp", "8|9", "path"),
    ("linkkityyp", "linkkityyp", "12", "track"),
    ("linkkityyp", "linkkityyp", "21", "ferry"),
];
/// OpenStreetMap's keys for lines that are no roads, unless they have a `highway` too.
const OTHER_KEYS: [&str; 13] = [
    "railway",
    "waterway",
    "aerialway",
    "aeroway",
    "barrier",
    "power",
    "man_made",
    "natural",
    "boundary",
    "landuse",
    "leisure",
    "building",
    "osm_id",
];
const OTHER: &str = "other";

pub(super) struct Class {
    /// As its column has it, in lower case.
    pub(super) word: Option<String>,
    /// OpenStreetMap's words for it. A line that osmnx has joined from several has those of all.
    pub(super) kinds: Vec<String>,
}

impl Class {
    /// The word of it that is in a list of classes.
    pub(super) fn among<'a>(&self, classes: &'a [String]) -> Option<&'a String> {
        classes.iter().find(|class| self.word.as_ref() == Some(class) || self.kinds.contains(class))
    }

    /// As [`among`](Self::among), for the kinds that are no roads. A data set's own class "Other" is a road.
    pub(super) fn among_other_lines<'a>(&self, kinds: &'a [String]) -> Option<&'a String> {
        kinds.iter().find(|&kind| (kind != OTHER && self.word.as_ref() == Some(kind)) || self.kinds.contains(kind))
    }
}

pub(super) struct Classes<'a> {
    columns: Vec<Attribute<'a>>,
    marks: Vec<(Attribute<'a>, &'static str, &'static str)>,
    highway: Attribute<'a>,
    other_keys: Vec<(Attribute<'a>, &'static str)>,
    is_osm: bool,
}

impl<'a> Classes<'a> {
    pub(super) fn of(layer: &'a Layer, settings: &Settings) -> Result<Self> {
        let (named, has) = (|name| Attribute::named(layer, name), |name| layer.find_column(name).is_some());
        let marks = MARKS.iter().filter(|(column, telling, ..)| has(column) && has(telling));
        let is_osm = has("highway") && (0..layer.features.len()).any(|row| named("highway").has(row));
        Ok(Self {
            columns: Attribute::all(layer, settings, "columns.road_class")?,
            marks: marks.map(|&(column, _, words, kind)| (named(column), words, kind)).collect(),
            highway: named("highway"),
            other_keys: OTHER_KEYS.into_iter().filter(|key| has(key)).map(|key| (named(key), key)).collect(),
            is_osm,
        })
    }

    pub(super) fn of_road(&self, index: usize) -> Class {
        let words = self
            .columns
            .iter()
            .map(|column| listed(*column, index))
            .find(|words| !words.is_empty())
            .unwrap_or_default();
        let mut kinds: Vec<String> =
            words.iter().filter(|&word| word != OTHER).map(|word| in_osm(word).to_owned()).collect();
        let marked =
            self.marks.iter().find(|(column, words, _)| column.word(index).is_some_and(|word| is_in(words, &word)));
        // In other data such a column may describe a road, so only OpenStreetMap's own words count there.
        let is_tagged = |(column, key): &&(Attribute, &str)| {
            column.word(index).is_some_and(|word| self.is_osm || in_osm(&word) == *key)
        };
        // In merged layers a road may have its class in another column. OpenStreetMap's own `type` is no class.
        let is_classed = self.columns.iter().any(|column| column.name() != Some("type") && column.has(index));
        let keys = self.other_keys.iter().filter(|(_, key)| *key != "osm_id" || !is_classed);
        let other = keys.filter(|_| !self.highway.has(index)).find(is_tagged);
        let other = other.map(|&(_, key)| if ["railway", "waterway"].contains(&key) { key } else { OTHER });
        if let Some(kind) = marked.map(|&(.., kind)| kind).or(other) {
            kinds.insert(0, kind.to_owned());
        }
        Class { word: words.into_iter().next(), kinds }
    }
}

fn is_in(words: &str, word: &str) -> bool {
    words.split('|').any(|known| known == word)
}

fn in_osm(word: &str) -> &str {
    let is_mtfcc = word.len() == 5 && word.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    match WORDS.iter().find(|(words, _)| is_in(words, word)) {
        Some((_, kind)) => kind,
        None if is_mtfcc && word.starts_with("r10") => "railway",
        None if is_mtfcc && word.starts_with("h30") => "waterway",
        // Pipelines, power lines, fences, shores and boundaries.
        None if is_mtfcc
            && ["l40", "l41", "p000", "c30", "k24", "h11", "h20"].iter().any(|start| word.starts_with(start)) =>
        {
            OTHER
        }
        None => word,
    }
}

/// The words of a value in lower case. osmnx writes `['a', 'b']` or `nan`, and GDAL a list as `(2:a,b)`.
pub(super) fn listed(column: Attribute, index: usize) -> Vec<String> {
    let Some(text) = column.word(index).filter(|text| text != "nan") else { return Vec::new() };
    let gdal_list =
        text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.split_once(':')).map(|(_, items)| items);
    let Some(items) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).or(gdal_list) else {
        return vec![text];
    };
    let words = items.split(',').map(|item| item.trim().trim_matches(['\'', '"']));
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}
