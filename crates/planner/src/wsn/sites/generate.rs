//! Sites for relays where the user gives none: along the roads, or else on a grid.

use std::collections::HashSet;

use geo::{BoundingRect, Coord, LineString, Polygon, Rect, coord};
use spanwright_gis::{Feature, Layer};

use super::{Kind, Site};
use crate::design::grouped;
use crate::streets::{Zones, apart};
use crate::wsn::radio::Budget;
use crate::{Error, Inputs, Project, Result, Role};

const MOST_SITES: f64 = 500_000.0;
/// A grid aims at this many sites, within the two spacings below.
const GRID_SITES: f64 = 10_000.0;
/// As shares of the radio's range. At the coarsest, a grid's diagonals are still links.
const FINEST: f64 = 1.0 / 6.0;
const COARSEST: f64 = 0.65;

pub(super) struct Generated {
    /// Each with its antenna's height.
    pub(super) places: Vec<(Coord, f64)>,
    pub(super) note: String,
}

pub(super) fn generate(
    ends: &[Site],
    area: Option<&[Polygon]>,
    inputs: &Inputs,
    project: &Project,
    budget: &Budget,
) -> Result<Generated> {
    let range = budget.range(budget.power_dbm(Kind::Sensor).min(budget.power_dbm(Kind::Relay)));
    let (asked, roads) = (project.settings.relays.spacing_m, inputs.layer(Role::Roads));
    let bounds = match area {
        Some(area) => {
            around(area.iter().filter_map(BoundingRect::bounding_rect).flat_map(|rect| [rect.min(), rect.max()]), 0.0)
        }
        None => around(ends.iter().map(|site| site.at), range / 2.0),
    };
    let for_grid = (bounds.width() * bounds.height() / GRID_SITES).sqrt().clamp(range * FINEST, range * COARSEST);
    let spacing = asked.unwrap_or_else(|| rounded(if roads.is_some() { range * FINEST } else { for_grid }));
    let heights = heights(ends, budget, range * COARSEST, inputs.frame().crs().is_local());

    let lines = |roads: &Layer| {
        roads.features.iter().flat_map(Feature::lines).map(|line| inputs.frame().length(&line.0)).sum::<f64>()
    };
    let in_grid = (bounds.width() / spacing + 1.0) * (bounds.height() / spacing + 1.0);
    let count = roads.map_or(in_grid, |roads| lines(roads) / spacing) * heights.0;
    if count > MOST_SITES {
        let (count, most) = (grouped(count), grouped(MOST_SITES));
        let remedy = "Raise it, give candidate sites or a smaller area, or choose a radio of longer range";
        let cause = format!("a site for relays every {spacing} m gives {count} sites, and the limit is {most}");
        return Err(Error::setting("relays.spacing_m", format!("{cause}. {remedy}.")));
    }
    let mut places = roads.map_or_else(|| grid(bounds, spacing), |roads| along(roads, spacing));
    let allowed = area.map(Zones::new);
    let buildings = inputs.layer(Role::Obstacles).filter(|_| !inputs.frame().crs().is_local());
    let buildings = Zones::new(buildings.iter().flat_map(|layer| &layer.features).flat_map(Feature::polygons));
    places.retain(|&at| allowed.as_ref().is_none_or(|zones| zones.contain(at)) && !buildings.contain(at));

    let levels = || (0..heights.0 as u32).map(|level| heights.1 + f64::from(level) * range * COARSEST);
    let places: Vec<_> = places.into_iter().flat_map(|at| levels().map(move |height| (at, height))).collect();
    let (count, how) = (grouped(places.len() as f64), if roads.is_some() { "along the roads" } else { "on a grid" });
    Ok(Generated {
        places,
        note: format!("No candidates were given, so {count} sites were laid {how}, {spacing} m apart."),
    })
}

fn around(points: impl Iterator<Item = Coord>, margin: f64) -> Rect {
    let bounds =
        points.collect::<LineString>().bounding_rect().unwrap_or_else(|| Rect::new(Coord::zero(), Coord::zero()));
    let margin = coord! { x: margin, y: margin };
    Rect::new(bounds.min() - margin, bounds.max() + margin)
}

/// Down to two digits, so that a small change of the input leaves the sites where they are.
fn rounded(metres: f64) -> f64 {
    let digits = 10f64.powf(1.0 - metres.log10().floor());
    let kept = (metres * digits).floor();
    if digits >= 1.0 { kept / digits } else { kept * digits.recip().round() }
}

/// How many levels of sites there are, and the height of the lowest. Only a tall building has more than one.
fn heights(ends: &[Site], budget: &Budget, step: f64, indoors: bool) -> (f64, f64) {
    let usual = budget.height_m(Kind::Relay);
    let (lowest, highest) =
        ends.iter().fold((f64::MAX, f64::MIN), |(low, high), site| (low.min(site.height), high.max(site.height)));
    if !indoors || (usual - lowest).max(highest - usual) <= step {
        return (1.0, usual);
    }
    let gaps = ((highest - lowest) / step).floor();
    (gaps + 1.0, lowest.midpoint(highest) - gaps * step / 2.0)
}

fn grid(bounds: Rect, spacing: f64) -> Vec<Coord> {
    let ticks = |low: f64, high: f64| {
        ((low / spacing).ceil() as i64..=(high / spacing).floor() as i64).map(|tick| tick as f64 * spacing)
    };
    let row = |y| ticks(bounds.min().x, bounds.max().x).map(move |x| coord! { x: x, y: y });
    ticks(bounds.min().y, bounds.max().y).flat_map(row).collect()
}

/// A site at each road's start and then every `spacing`, but only one to a square of half that size.
fn along(roads: &Layer, spacing: f64) -> Vec<Coord> {
    let mut places = Vec::new();
    for line in roads.features.iter().flat_map(Feature::lines) {
        let mut ahead = 0.0;
        for segment in line.lines() {
            let length = apart(segment.start, segment.end);
            while ahead < length {
                places.push(segment.start + segment.delta() * (ahead / length));
                ahead += spacing;
            }
            ahead -= length;
        }
        places.extend(line.0.last().filter(|_| ahead < spacing / 2.0));
    }
    let mut taken = HashSet::new();
    places.retain(|at| taken.insert([at.x, at.y].map(|along| (2.0 * along / spacing).floor() as i64)));
    places
}
