//! The drops of a received network, and the homes at their ends.

use geo::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_network::fibre::RouteKind;
use spanwright_network::plane::{LineIndex, apart};
use spanwright_network::received::{Records, Site, SiteKind, named};

use super::placing::Placed;
use super::{Map, UNPLACED};
use crate::Settings;
use crate::design::{Issues, grouped};

/// A drop may end on the wall, and the point of its building be this far inside, in metres.
const TO_ITS_POINT_M: f64 = 25.0;
/// How many of the points round a drop's end may be its building's.
const NEAR_POINTS: usize = 4;

/// A drop at its node.
#[derive(Default)]
pub(super) struct Lead {
    pub(super) label: Option<String>,
    /// The name of its building.
    pub(super) building: String,
    pub(super) node: usize,
    /// From the routes to the building.
    pub(super) line: Vec<Coord>,
    /// 0 while they are not known.
    pub(super) homes: u32,
    pub(super) businesses: u32,
    /// Among the records' sites.
    pub(super) terminal: Option<usize>,
    pub(super) is_overhead: Option<bool>,
    pub(super) is_assumed: bool,
}

impl Lead {
    fn wall(&self) -> Coord {
        self.line[self.line.len() - 1]
    }

    fn serve(&mut self, home: &Site) {
        self.building.clone_from(&home.label);
        (self.homes, self.businesses, self.terminal) =
            (home.size.unwrap_or(self.homes), home.businesses, home.terminal);
    }
}

pub(super) fn place(placed: &mut Placed, records: &Records, settings: &Settings, map: &dyn Map, issues: &mut Issues) {
    let (index, snap_m) = (placed.graph.index(), placed.graph.snap_m);
    let mut leads = drawn(records, &index, snap_m);
    let points: Vec<&Site> = records.sites.iter().filter(|site| site.kind == SiteKind::Home).collect();
    let others = find_buildings(&mut leads, &points, snap_m, &mut placed.notes);
    // Where the records say whom they serve, the other buildings are only passed.
    let serves_all = leads.is_empty() && points.iter().all(|home| home.terminal.is_none());
    for home in others {
        let start = match home.terminal {
            Some(terminal) => Some(records.sites[terminal].at),
            None => index.outward(home.at, settings.drops.max_m).next().filter(|_| serves_all).map(|foot| {
                let piece = &placed.graph.pieces[foot.line];
                let poles = [foot.segment, foot.segment + 1].map(|vertex| piece.line[vertex]).into_iter();
                let pole = poles.min_by(|&a, &b| apart(a, home.at).total_cmp(&apart(b, home.at)));
                pole.filter(|_| piece.kind == RouteKind::Aerial).unwrap_or(foot.at)
            }),
        };
        let Some(start) = start else {
            placed.unserved.push(home.clone());
            continue;
        };
        let mut lead = Lead { line: vec![start, home.at], is_assumed: true, ..Lead::default() };
        lead.serve(home);
        leads.push(lead);
    }

    let starts: Vec<Coord> = leads.iter().map(|lead| lead.line[0]).collect();
    for (mut lead, node) in leads.into_iter().zip(placed.nodes_at(&starts, 1.0, settings.drops.max_m)) {
        let Some(node) = node else {
            let message = format!(
                "{} is left out: it is far from every route.",
                named("drop", lead.label.as_deref().unwrap_or_default())
            );
            issues.add(UNPLACED, Some(lead.wall()), message);
            continue;
        };
        let start = placed.graph.nodes[node];
        if lead.is_assumed || apart(start, lead.line[0]) <= 2.0 * snap_m {
            lead.line[0] = start;
        } else {
            lead.line.insert(0, start);
        }
        placed.drops.push(Lead { node, ..lead });
    }
    count_homes(placed, map);
}

/// Each runs from the routes.
fn drawn(records: &Records, routes: &LineIndex, snap_m: f64) -> Vec<Lead> {
    let distance = |at: Coord| routes.outward(at, f64::INFINITY).next().map_or(0.0, |foot| foot.distance);
    let lead = |drop: &spanwright_network::received::DropLine| {
        let (mut line, first) = (drop.line.clone(), distance(drop.line[0]));
        if first > snap_m && distance(line[line.len() - 1]) < first {
            line.reverse();
        }
        let label = Some(drop.label.clone()).filter(|label| !label.is_empty());
        Lead { label, line, homes: drop.homes.unwrap_or(0), is_overhead: drop.is_overhead, ..Lead::default() }
    };
    records.drops.iter().map(lead).collect()
}

/// Gives each drop the point at its end, the nearest pairs first. Returns the points that are left.
fn find_buildings<'a>(
    leads: &mut Vec<Lead>,
    points: &[&'a Site],
    snap_m: f64,
    notes: &mut Vec<String>,
) -> Vec<&'a Site> {
    let tree = RTree::bulk_load(
        points.iter().zip(0_usize..).map(|(home, index)| GeomWithData::new(<[f64; 2]>::from(home.at), index)).collect(),
    );
    let mut pairs = Vec::new();
    for (lead, wall) in leads.iter().map(Lead::wall).enumerate() {
        let near = tree
            .nearest_neighbor_iter(wall.into())
            .take(NEAR_POINTS)
            .map(|point| (apart(points[point.data].at, wall), lead, point.data));
        pairs.extend(near.filter(|pair| pair.0 <= TO_ITS_POINT_M));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    // For each point, the drops that end at it; for each drop, whether it is the first of those, if it has any.
    let (mut drops, mut is_first) = (vec![0; points.len()], vec![None; leads.len()]);
    for is_exact in [true, false] {
        for &(_, lead, point) in pairs.iter().filter(|pair| (pair.0 <= snap_m) == is_exact) {
            if drops[point] == 0 && is_first[lead].is_none() {
                (drops[point], is_first[lead]) = (1, Some(true));
                leads[lead].serve(points[point]);
            }
        }
        // Each flat of a building may have a cable of its own.
        for &(_, lead, point) in pairs.iter().filter(|pair| is_exact && pair.0 <= snap_m) {
            if is_first[lead].is_none() && drops[point] < points[point].size.unwrap_or(1) {
                (drops[point], is_first[lead]) = (drops[point] + 1, Some(false));
            }
        }
    }
    let (count, mut kept) = (leads.len(), is_first.into_iter());
    leads.retain(|_| kept.next() != Some(Some(false)));
    let merged = count - leads.len();
    notes.extend(
        (merged > 0).then(|| {
            format!("Drop cables that share the drop of another to their building: {}.", grouped(merged as f64))
        }),
    );
    points.iter().zip(drops).filter(|(_, drops)| *drops == 0).map(|(&home, _)| home).collect()
}

fn count_homes(placed: &mut Placed, map: &dyn Map) {
    let unknown: Vec<&mut Lead> = placed.drops.iter_mut().filter(|lead| lead.homes == 0).collect();
    let (walls, mut guessed): (Vec<Coord>, _) = (unknown.iter().map(|lead| lead.wall()).collect(), 0);
    for (lead, found) in unknown.into_iter().zip(map.homes_at(&walls)) {
        guessed += u32::from(found.is_none());
        let [homes, businesses] = found.unwrap_or([1, 0]);
        (lead.homes, lead.businesses) = ((homes + businesses).max(1), businesses);
    }
    let words = format!("Drops whose homes are not given, and are taken to serve one: {}.", grouped(guessed.into()));
    placed.notes.extend((guessed > 0).then_some(words));
    if placed.drops.is_empty() {
        placed.notes.push("Its records have no drops and no homes, so it serves nobody yet.".to_owned());
    }
}
