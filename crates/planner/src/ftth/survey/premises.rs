//! What the map says of each building.

use geo::Coord;
use rayon::prelude::*;
use spanwright_gis::{Feature, Layer, Value};

use crate::attribute::Attribute;
use crate::design::Issues;
use crate::{Result, Settings};

/// More homes than this in one building is a slip, such as an id in the wrong column.
const MOST_HOMES: u32 = 100_000;
/// Types of footprint that have no walls for a drop to go round.
const WITHOUT_WALLS: [&str; 4] = ["roof", "carport", "no", "ruins"];

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Building {
    pub(in crate::ftth) at: Option<Coord>,
    /// As stated, or else by default.
    pub(in crate::ftth) homes: u32,
    pub(in crate::ftth) businesses: u32,
    /// Its type, if that is excluded.
    pub(in crate::ftth) unwanted: Option<String>,
    /// What it states that it earns.
    pub(in crate::ftth) revenue: Option<f64>,
    pub(in crate::ftth) compulsory: bool,
    pub(super) is_solid: bool,
}

impl Building {
    pub(in crate::ftth) fn is_inhabited(&self) -> bool {
        self.homes + self.businesses > 0
    }
}

pub(in crate::ftth) fn read_buildings(
    layer: &Layer,
    settings: &Settings,
    issues: &mut Issues,
    notes: &mut Vec<String>,
) -> Result<Vec<Building>> {
    let homes = Attribute::find(layer, settings, "columns.homes")?;
    let businesses = Attribute::find(layer, settings, "columns.businesses")?;
    let kind = Attribute::find(layer, settings, "columns.building_type")?;
    let revenue = Attribute::find(layer, settings, "columns.revenue")?;
    let compulsory = Attribute::find(layer, settings, "columns.compulsory")?;
    let excluded: Vec<String> = settings.buildings.exclude.iter().map(|kind| kind.to_lowercase()).collect();

    let positions: Vec<_> = layer.features.par_iter().map(Feature::position).collect();
    let (mut buildings, mut counted) = (Vec::with_capacity(positions.len()), 0);
    for (index, at) in positions.into_iter().enumerate() {
        let stated = [homes, businesses].map(|column| column.read(index, issues, plausible_count));
        counted += usize::from(stated[0].is_some());
        let (businesses, compulsory) = (stated[1].unwrap_or(0), compulsory.flag(index, issues) == Some(true));
        let kind = kind.word(index);
        let is_solid = kind.as_deref().is_none_or(|kind| !WITHOUT_WALLS.contains(&kind));
        let unwanted = kind.filter(|kind| excluded.contains(kind) && !compulsory);
        let unstated = if businesses > 0 || unwanted.is_some() { 0 } else { settings.buildings.default_homes };
        let (homes, revenue) = (stated[0].unwrap_or(unstated), revenue.amount(index, issues));
        buildings.push(Building { at, homes, businesses, unwanted, revenue, compulsory, is_solid });
    }
    if let Some(name) = homes.name().filter(|_| settings.columns.homes.is_none() && counted > 0) {
        notes.push(format!("The column {name} gives the homes of {counted} of the buildings."));
    }
    Ok(buildings)
}

fn plausible_count(value: &Value) -> std::result::Result<Option<u32>, String> {
    match value.count()? {
        Some(count) if count > MOST_HOMES => Err(format!("{count} is more than the limit of {MOST_HOMES}")),
        count => Ok(count),
    }
}
