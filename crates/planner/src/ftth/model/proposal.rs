//! Proposing a hub where the user gave none.

use geo::Coord;

use super::hubs::Site;
use super::premises::Premise;
use crate::Settings;
use crate::streets::{Edge, StreetGraph, apart};

/// A site on the piece of road with most homes, where their straight-line distances add up to least.
/// One that was proposed `earlier` stays where it is.
pub(super) fn propose(
    graph: &StreetGraph,
    pieces: &[u32],
    premises: &[Premise],
    earlier: Option<Coord>,
    settings: &Settings,
) -> Option<Site> {
    let has_roads = graph.edges.iter().any(Edge::is_open_road);
    let is_route = |edge: &Edge| if has_roads { edge.is_open_road() } else { !edge.closed };
    let index = graph.index(is_route);
    let wanted = premises.iter().filter(|premise| premise.left_out.is_none());
    let mut homes: Vec<(u32, Coord, f64)> = wanted
        .filter_map(|premise| {
            let road = graph.edge(index.nearest(premise.at?)?.segment);
            Some((pieces[road.ends[0] as usize], premise.at?, f64::from(premise.demand())))
        })
        .collect();
    homes.sort_by_key(|home| home.0);
    let weight = |piece: &[(u32, Coord, f64)]| piece.iter().map(|home| home.2).sum::<f64>();
    let largest = homes.chunk_by(|a, b| a.0 == b.0).max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or_default();

    // Weiszfeld's iteration for the weighted median.
    let mut middle = largest.first().map(|home| home.1).unwrap_or_default();
    for _ in 0..50 {
        let pulls = largest.iter().map(|&(_, at, homes)| (at, homes / (apart(at, middle) + 1.0)));
        let (sum, total) = pulls.fold((Coord::zero(), 0.0), |(sum, total), (at, pull)| (sum + at * pull, total + pull));
        middle = if total > 0.0 { sum / total } else { middle };
    }
    let middle = earlier.unwrap_or(middle);
    let on_the_piece = |edge: &Edge| largest.first().is_none_or(|home| pieces[edge.ends[0] as usize] == home.0);
    let on_the_ground = graph.index(|edge| is_route(edge) && edge.level == 0 && on_the_piece(edge));
    let spot = on_the_ground.nearest(middle).or_else(|| index.nearest(middle))?;
    let spot = if has_roads {
        spot
    } else {
        super::hubs::entrance(graph, spot, middle, settings, &graph.degrees()).unwrap_or(spot)
    };
    Some(Site {
        feature: None,
        row: None,
        at: spot.at,
        capacity: settings.capacity.hub,
        joins: vec![spot],
        is_proposed: true,
        earlier: None,
    })
}
