//! What each building wants.

use geo::Coord;
use rayon::prelude::*;
use spanwright_gis::{Feature, Layer, Value};

use crate::attribute::Attribute;
use crate::design::Issues;
use crate::inputs::feature_index;
use crate::streets::Zones;
use crate::{Edit, Project, Result, Role};

/// More homes than this in one building is a slip, such as an id in the wrong column.
const MOST_HOMES: u32 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::ftth) enum Status {
    Connected,
    Unreachable,
    Unprofitable,
    NoCapacity,
    Excluded,
    Invalid,
}

impl Status {
    pub(in crate::ftth) const ALL: [Self; 6] =
        [Self::Connected, Self::Unreachable, Self::Unprofitable, Self::NoCapacity, Self::Excluded, Self::Invalid];

    pub(in crate::ftth) fn name(self) -> &'static str {
        match self {
            Self::Connected => "connected",
            Self::Unreachable => "unreachable",
            Self::Unprofitable => "unprofitable",
            Self::NoCapacity => "no_capacity",
            Self::Excluded => "excluded",
            Self::Invalid => "invalid",
        }
    }
}

/// Why a building is not connected.
#[derive(Clone, Debug)]
pub(in crate::ftth) struct LeftOut {
    pub(in crate::ftth) status: Status,
    pub(in crate::ftth) reason: String,
}

impl Status {
    pub(in crate::ftth) fn because(self, reason: impl Into<String>) -> LeftOut {
        LeftOut { status: self, reason: reason.into() }
    }
}

/// A way into a building: from a node of the street graph to its wall.
#[derive(Clone, Copy, Debug)]
pub(in crate::ftth) struct Entry {
    pub(in crate::ftth) node: u32,
    pub(in crate::ftth) wall: Coord,
}

#[derive(Clone, Debug)]
pub(in crate::ftth) struct Premise {
    pub(in crate::ftth) at: Option<Coord>,
    pub(in crate::ftth) homes: u32,
    pub(in crate::ftth) businesses: u32,
    /// What it earns; `None` if it is served whatever that costs.
    pub(in crate::ftth) revenue: Option<f64>,
    pub(in crate::ftth) compulsory: bool,
    /// From its road, and from its nearest pole.
    pub(in crate::ftth) entries: [Option<Entry>; 2],
    pub(in crate::ftth) left_out: Option<LeftOut>,
}

impl Premise {
    pub(in crate::ftth) fn demand(&self) -> u32 {
        self.homes + self.businesses
    }

    /// Whether it counts towards coverage.
    pub(in crate::ftth) fn is_wanted(&self) -> bool {
        self.left_out.as_ref().is_none_or(|left_out| !matches!(left_out.status, Status::Excluded | Status::Invalid))
    }
}

pub(in crate::ftth) fn read_premises(
    layer: &Layer,
    project: &Project,
    area: Option<&Zones>,
    issues: &mut Issues,
    notes: &mut Vec<String>,
) -> Result<Vec<Premise>> {
    let settings = &project.settings;
    let homes = Attribute::find(layer, settings, "columns.homes")?;
    let businesses = Attribute::find(layer, settings, "columns.businesses")?;
    let kind = Attribute::find(layer, settings, "columns.building_type")?;
    let revenue = Attribute::find(layer, settings, "columns.revenue")?;
    let compulsory = Attribute::find(layer, settings, "columns.compulsory")?;
    let excluded: Vec<String> = settings.buildings.exclude.iter().map(|kind| kind.to_lowercase()).collect();
    let chosen = chosen(layer, &project.edits)?;
    let (per_home, per_business) = (settings.revenue.per_home, settings.revenue.per_business);
    let for_profit = per_home.or(per_business).is_some() || revenue.name().is_some();

    let positions: Vec<_> = layer.features.par_iter().map(Feature::position).collect();
    let (mut premises, mut counted) = (Vec::with_capacity(positions.len()), 0);
    for (index, at) in positions.into_iter().enumerate() {
        let stated = [homes, businesses].map(|column| column.read(index, issues, plausible_count));
        counted += usize::from(stated[0].is_some());
        let (included, businesses) = (chosen[index] == Some(true), stated[1].unwrap_or(0));
        let compulsory = included || compulsory.flag(index, issues) == Some(true);
        let unwanted = kind.word(index).filter(|kind| excluded.contains(kind) && !compulsory);
        let unstated = if businesses > 0 || unwanted.is_some() { 0 } else { settings.buildings.default_homes };
        let homes = stated[0].unwrap_or(unstated).max(u32::from(included && businesses == 0));
        let left_out = match at {
            None => Some(Status::Invalid.because(format!("Not on the map: {}", fault(&layer.features[index])))),
            Some(_) if included => None,
            Some(_) if chosen[index] == Some(false) => Some(Status::Excluded.because("Excluded by an edit")),
            Some(at) if area.is_some_and(|area| !area.contain(at)) => {
                Some(Status::Excluded.because("Outside the area"))
            }
            Some(_) if homes + businesses > 0 => None,
            Some(_) => Some(Status::Excluded.because(match unwanted {
                Some(kind) => format!("Its type, {kind}, is in buildings.exclude"),
                None => "It has no homes".to_owned(),
            })),
        };
        let by_rate = f64::from(homes) * per_home.unwrap_or(0.0)
            + f64::from(businesses) * per_business.or(per_home).unwrap_or(0.0);
        let revenue = for_profit.then(|| revenue.amount(index, issues).unwrap_or(by_rate));
        premises.push(Premise { at, homes, businesses, revenue, compulsory, entries: [None; 2], left_out });
    }
    if let Some(name) = homes.name().filter(|_| settings.columns.homes.is_none() && counted > 0) {
        notes.push(format!("The column {name} gives the homes of {counted} of the buildings."));
    }
    Ok(premises)
}

fn fault(feature: &Feature) -> &str {
    feature.fault.as_deref().unwrap_or("it has no geometry")
}

fn plausible_count(value: &Value) -> std::result::Result<Option<u32>, String> {
    match value.count()? {
        Some(count) if count > MOST_HOMES => Err(format!("{count} is more than the limit of {MOST_HOMES}")),
        count => Ok(count),
    }
}

/// For each building, whether its last edit includes it or excludes it.
fn chosen(layer: &Layer, edits: &[Edit]) -> Result<Vec<Option<bool>>> {
    let mut chosen = vec![None; layer.features.len()];
    for edit in edits {
        if let Edit::Include { premise } | Edit::Exclude { premise } = *edit {
            chosen[feature_index(layer, Role::Buildings, premise)?] = Some(matches!(edit, Edit::Include { .. }));
        }
    }
    Ok(chosen)
}
