//! Reading the links. Each names its nodes and is drawn between them, and an edit may have changed only one of the two.
//!
//! A line that still has its stated length was not touched, so its ids count, and it follows a node that was moved.
//! Any other line was drawn by hand, and joins the nodes at its ends.

use geo::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;
use spanwright_files::{Frame, Layer};

use super::nodes::NO_ID;
use crate::sensors::{Deleted, Link, LinkSurvey, Node, Origin, SAME_PLACE_M, SensorNetwork, apart};
use crate::{Row, rows};

/// A line that is drawn by hand may end this far from its node, in metres.
const SNAP_M: f64 = 5.0;

struct Finder<'a> {
    nodes: &'a [Node],
    by_id: FxHashMap<u32, usize>,
    by_place: RTree<GeomWithData<[f64; 2], usize>>,
}

impl<'a> Finder<'a> {
    fn new(nodes: &'a [Node]) -> Self {
        let numbered = nodes.iter().enumerate().filter(|(_, node)| node.id != NO_ID);
        let places = nodes.iter().enumerate().map(|(index, node)| GeomWithData::new(node.at.into(), index));
        Self {
            nodes,
            by_id: numbered.map(|(index, node)| (node.id, index)).collect(),
            by_place: RTree::bulk_load(places.collect()),
        }
    }

    /// The node at a line's end. Of several on one spot, it is the one that the line names.
    fn end(&self, named: Option<usize>, drawn: Option<Coord>, is_untouched: bool) -> Option<usize> {
        let Some(at) = drawn else { return named };
        if named.is_some_and(|node| is_untouched || self.nodes[node].is_at(at)) {
            return named;
        }
        let reach = if is_untouched { SAME_PLACE_M } else { SNAP_M };
        let nearest = self.by_place.nearest_neighbor(at.into()).map(|entry| entry.data);
        nearest.filter(|&node| apart(self.nodes[node].at, at) <= reach).or(named)
    }
}

pub(super) fn read(network: &mut SensorNetwork, layers: &[Layer], frame: &Frame) {
    let (nodes, finder) = (&network.nodes, Finder::new(&network.nodes));
    // Whether all links of a node say that it was moved.
    let mut is_moved: Vec<Option<bool>> = vec![None; nodes.len()];
    for row in rows(layers, "links").chain(rows(layers, "backup_links")) {
        let ids = ["from_node", "to_node"].map(|column| row.count(column));
        let named = ids.map(|id| finder.by_id.get(&id?).copied());
        let drawn = drawn_ends(row);
        let has_stated_length = |[start, end]: [Coord; 2]| {
            row.number("length_m").is_some_and(|length| (frame.distance(start, end) - length).abs() <= SAME_PLACE_M)
        };
        let is_untouched = drawn.is_some_and(has_stated_length);
        let found = [0, 1].map(|end| finder.end(named[end], drawn.map(|drawn| drawn[end]), is_untouched));

        let ends = match found {
            [Some(near), Some(far)] if near != far => [near, far],
            _ => {
                let loose = [0, 1].into_iter().filter(|&end| found[end].is_none() && ids[end].is_some());
                for at in loose.filter_map(|end| Some(drawn?[end])).filter(|_| is_untouched) {
                    network.deleted.extend(Some(Deleted::At(at)).filter(|place| !network.deleted.contains(place)));
                }
                let label = found.map(|end| end.map_or("?", |node| &nodes[node].label)).join("-");
                network.loose_ends.push((label, drawn.map(|drawn| drawn[usize::from(found[0].is_some())])));
                continue;
            }
        };
        let survey = survey(row).filter(|_| found == named);
        let is_drawn_to = |node: usize| drawn.into_iter().flatten().any(|at| nodes[node].is_at(at));
        let is_stretched = !has_stated_length(ends.map(|end| nodes[end].at));
        for node in ends.into_iter().filter(|_| survey.is_some()) {
            // A line that was dragged along does not tell which end went. Inputs say where the other nodes are.
            let says_moved = if is_untouched { !is_drawn_to(node) } else { is_stretched && nodes[node].is_chosen };
            is_moved[node] = Some(says_moved && is_moved[node] != Some(false));
        }
        let is_edited = survey.is_none() || is_stretched || (is_untouched && !ends.into_iter().all(is_drawn_to));
        network.links.push(Link { ends, is_backup: row.layer.name != "links", survey, is_edited });
    }
    for (node, _) in network.nodes.iter_mut().zip(is_moved).filter(|(_, is_moved)| *is_moved == Some(true)) {
        node.origin = Origin::Hand;
    }
    for (far, uplink) in network.routes().uplinks.into_iter().enumerate() {
        if let Some(link) = uplink.map(|link| &mut network.links[link]) {
            link.ends = [link.other_end(far), far];
        }
    }
}

/// Radio goes straight, whatever corners the line has.
fn drawn_ends(row: Row) -> Option<[Coord; 2]> {
    let lines = row.feature().lines();
    let ends = [*lines.first()?.0.first()?, *lines.last()?.0.last()?];
    ends.iter().all(|at| at.x.is_finite() && at.y.is_finite()).then_some(ends)
}

fn survey(row: Row) -> Option<LinkSurvey> {
    let decibels = |column| row.number(column).filter(|decibels| decibels.abs() < 1e4);
    Some(LinkSurvey {
        length_m: row.number("length_m")?,
        margin_db: decibels("margin_db")?,
        spreading_factor: row.count("spreading"),
        is_measured: row.flag("measured"),
        excess_db: decibels("excess_db"),
    })
}
