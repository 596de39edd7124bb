//! What the columns of a building or an address say.

use spanwright_gis::{Layer, Value};

use super::{Building, MOST_HOMES, flats, kinds};
use crate::attribute::Attribute;
use crate::design::Issues;
use crate::{Result, Settings};

/// Types of footprint that have no walls for a drop to go round.
const WITHOUT_WALLS: [&str; 3] = ["roof", "carport", "ruins"];
const BLOCKS_OF_FLATS: [&str; 5] = ["apartments", "apartment", "flats", "dormitory", "multi_family"];
/// From this many levels on, a building that is only called residential is a block of flats.
const LEVELS_OF_A_BLOCK: f64 = 4.0;
const MOST_LEVELS: f64 = 200.0;
/// What makes one address in OpenStreetMap, where each shop in a house repeats it.
const OSM_ADDRESS: [&str; 6] =
    ["addr:housenumber", "addr:housename", "addr:flats", "addr:unit", "addr:door", "addr:street"];
/// The French model counts larger firms and public bodies apart from the businesses in `ad_nblpro`.
const MORE_BUSINESSES: [&str; 2] = ["ad_nblent", "ad_nblpub"];

pub(super) struct Columns<'a> {
    settings: &'a Settings,
    excluded: Vec<String>,
    homes: Vec<Attribute<'a>>,
    businesses: Vec<Attribute<'a>>,
    more_businesses: Vec<Attribute<'a>>,
    kinds: Vec<Attribute<'a>>,
    levels: Vec<Attribute<'a>>,
    address: Vec<Attribute<'a>>,
    revenue: Vec<Attribute<'a>>,
    compulsory: Vec<Attribute<'a>>,
    flats: Attribute<'a>,
    osm_address: [Attribute<'a>; 6],
}

impl<'a> Columns<'a> {
    /// A column that a setting names may be in the `other` layer instead.
    pub(super) fn of(layer: &'a Layer, other: Option<&Layer>, settings: &'a Settings) -> Result<Self> {
        let find = |key| match Attribute::all(layer, settings, key) {
            Err(_) if other.is_some_and(|other| Attribute::all(other, settings, key).is_ok()) => Ok(Vec::new()),
            found => found,
        };
        let more_businesses = MORE_BUSINESSES.into_iter().filter(|_| settings.columns.businesses.is_none());
        Ok(Self {
            settings,
            excluded: settings.buildings.exclude.iter().map(|kind| kind.to_lowercase()).collect(),
            homes: find("columns.homes")?,
            businesses: find("columns.businesses")?,
            more_businesses: more_businesses.map(|name| Attribute::named(layer, name)).collect(),
            kinds: find("columns.building_type")?,
            levels: find("columns.levels")?,
            address: find("columns.address")?,
            revenue: find("columns.revenue")?,
            compulsory: find("columns.compulsory")?,
            flats: Attribute::named(layer, "addr:flats"),
            osm_address: OSM_ADDRESS.map(|name| Attribute::named(layer, name)),
        })
    }

    /// A building with no place yet.
    pub(super) fn read(&self, index: usize, issues: &mut Issues) -> Building {
        let mut count = |columns: &[Attribute]| {
            let parser =
                |column: &Attribute| if column.name() == self.flats.name() { flats::count } else { plausible_count };
            columns.iter().find_map(|column| column.read(index, issues, parser(column)))
        };
        let homes = count(&self.homes);
        let businesses =
            [&self.businesses[..]].into_iter().chain(self.more_businesses.chunks(1)).filter_map(count).sum();
        let compulsory = self.compulsory.iter().any(|column| column.flag(index, issues) == Some(true));
        let kind = self.kind(index);
        let mut building = Building {
            at: None,
            homes: homes.unwrap_or(if businesses > 0 { 0 } else { self.settings.buildings.default_homes }),
            businesses,
            is_counted: homes.is_some() || businesses > 0,
            entrances: u32::from(homes.is_some() && self.flats.has(index)),
            unwanted: None,
            revenue: self.revenue.iter().find_map(|column| column.amount(index, issues)),
            compulsory,
            part_of: None,
            is_solid: kind.as_deref().is_none_or(|kind| !WITHOUT_WALLS.contains(&kind)),
        };
        let mut words = self.stated_kind(index).map(|(_, word)| word).into_iter().chain(kind);
        if let Some(kind) = words.find(|kind| self.excluded.contains(kind)) {
            building.leave_out(format!("Its type, {kind}, is in buildings.exclude"));
        }
        building
    }

    /// The column that gives the type, and its word.
    fn stated_kind(&self, index: usize) -> Option<(&str, String)> {
        // Geofabrik and Overture have a column that calls every row a building.
        self.kinds.iter().find_map(|column| column.name().zip(column.word(index).filter(|kind| kind != "building")))
    }

    fn kind(&self, index: usize) -> Option<String> {
        self.stated_kind(index).map(|(column, word)| kinds::in_osm(column, &word).map_or(word, String::from))
    }

    /// OpenStreetMap's `building=yes` tells no type.
    pub(super) fn has_kind(&self, index: usize) -> bool {
        self.kind(index).is_some_and(|kind| kind != "yes")
    }

    pub(super) fn is_public(&self, index: usize) -> bool {
        const PUBLIC: &str = "church chapel cathedral mosque synagogue temple religious school civic public townhall";
        self.kind(index).is_some_and(|kind| PUBLIC.split(' ').any(|public| public == kind))
    }

    pub(super) fn levels(&self, index: usize) -> Option<f64> {
        let stated = self.levels.iter().find_map(|column| Value::from(column.word(index)?).number().ok()?);
        stated.filter(|levels| (1.0..=MOST_LEVELS).contains(levels))
    }

    pub(super) fn is_block_of_flats(&self, index: usize) -> bool {
        self.kind(index).is_some_and(|kind| {
            let is_tall = || self.levels(index).is_some_and(|levels| levels >= LEVELS_OF_A_BLOCK);
            BLOCKS_OF_FLATS.contains(&kind.as_str())
                || (["residential", "résidentiel"].contains(&kind.as_str()) && is_tall())
        })
    }

    pub(super) fn has_address(&self, index: usize) -> bool {
        self.address.iter().any(|column| column.has(index))
    }

    /// Equal for two nodes of one address. `None` in other data, where equal rows may be flats.
    pub(super) fn osm_address(&self, index: usize) -> Option<[Option<String>; 6]> {
        Some(self.osm_address.map(|column| column.word(index))).filter(|words| words[..3].iter().any(Option::is_some))
    }
}

fn plausible_count(value: &Value) -> std::result::Result<Option<u32>, String> {
    match value.count()? {
        Some(count) if count > MOST_HOMES => Err(format!("{count} is more than the limit of {MOST_HOMES}")),
        count => Ok(count),
    }
}
