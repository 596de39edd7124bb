//! The microduct bundles of the trenches, and which cable lies in which tube.

use spanwright_network::fibre::{Network, Part, RouteKind};

use super::Measures;
use crate::settings::Pon;

/// For each piece of new trench, the tubes to lay. A piece is its ends and the tubes in use, and comes after the one that
/// feeds it. `forks` has for each node the routes that leave it.
pub(in crate::ftth) fn tubes_to_lay(
    pieces: impl Iterator<Item = ([usize; 2], u32)>,
    forks: &[u32],
    pon: &Pon,
) -> Vec<u32> {
    let (ends, used): (Vec<_>, Vec<u32>) = pieces.unzip();
    let (stretches, mut most) = (stretches(&ends, forks, pon), vec![0; used.len()]);
    for (&stretch, &tubes) in stretches.iter().zip(&used) {
        most[stretch] = most[stretch].max(tubes);
    }
    stretches.into_iter().map(|stretch| most[stretch] + pon.spare_tubes).collect()
}

/// For each piece, the first of those with the same bundles.
fn stretches(pieces: &[[usize; 2]], forks: &[u32], pon: &Pon) -> Vec<usize> {
    let mut arriving = vec![None; forks.len()];
    let stretch = |(index, &[from, to]): (usize, &[usize; 2])| {
        let stretch = arriving[from].filter(|_| pon.one_bundle_size && forks[from] == 1).unwrap_or(index);
        arriving[to] = Some(stretch);
        stretch
    };
    pieces.iter().enumerate().map(stretch).collect()
}

fn forks(network: &Network, measures: &Measures) -> Vec<u32> {
    let mut forks = vec![0; network.nodes.len()];
    measures.forest.order.iter().for_each(|&route| forks[network.routes[route].ends[0]] += 1);
    forks
}

/// For each route. A built one needs only those in use: its spares are there to be taken.
pub(super) fn tubes_of_routes(network: &Network, measures: &Measures, pon: &Pon) -> Vec<u32> {
    let mut tubes: Vec<u32> = measures.contents.iter().map(|contents| contents.tubes()).collect();
    if pon.spare_tubes > 0 || pon.one_bundle_size {
        let is_new =
            |&index: &usize| network.routes[index].terms.kind.is_dug() && !network.is_built(Part::Route(index));
        let new: Vec<usize> = measures.forest.order.iter().copied().filter(is_new).collect();
        let laid = tubes_to_lay(
            new.iter().map(|&index| (network.routes[index].ends, tubes[index])),
            &forks(network, measures),
            pon,
        );
        new.into_iter().zip(laid).for_each(|(index, count)| tubes[index] = count);
    }
    tubes
}

/// The routes of each cable and each drop cable.
fn paths<'a>(
    network: &'a Network,
    measures: &'a Measures,
) -> impl Iterator<Item = (Part, Option<Vec<(usize, usize)>>)> + 'a {
    let cables = measures.runs.iter().enumerate().map(|(index, run)| (Part::Cable(index), run.path.clone()));
    let drops = network.drops.iter().enumerate().map(|(index, drop)| {
        (Part::Drop(index), drop.terminal.and_then(|at| measures.forest.path(network.equipment[at].node, drop.node)))
    });
    cables.chain(drops)
}

/// Gives each built duct that has no room for its new cables their tubes, in a trench beside it.
pub(in crate::ftth) fn dig_beside_full_ducts(network: &mut Network, measures: &Measures) {
    let is_full = |index: usize| {
        let route = &network.routes[index];
        let room = route.terms.room.filter(|_| route.terms.kind == RouteKind::Duct && route.mark.state.is_built());
        room.is_some_and(|room| measures.contents[index].tubes() > room + route.built_tubes.unwrap_or(0))
    };
    if !(0..network.routes.len()).any(is_full) {
        return;
    }
    let new = paths(network, measures).filter(|&(part, _)| !network.is_built(part));
    let full: Vec<usize> =
        new.filter_map(|(_, path)| path).flatten().map(|step| step.0).filter(|&route| is_full(route)).collect();
    for index in full {
        let route = &mut network.routes[index];
        route.built_tubes.get_or_insert(0);
        route.tubes = route.terms.room.map(|room| measures.contents[index].tubes() - room);
    }
}

/// A cable or a drop cable in one tube, along some trenches.
pub(in crate::ftth) struct Occupant {
    pub(in crate::ftth) part: Part,
    /// The first and the last of those routes.
    pub(in crate::ftth) routes: [usize; 2],
    /// From 1.
    pub(in crate::ftth) tube: u32,
}

/// Each keeps its tube as far as the bundles run. What is built is numbered first, and so keeps the tubes that it had.
pub(in crate::ftth) fn occupants(network: &Network, measures: &Measures, pon: &Pon) -> Vec<Occupant> {
    let laid: Vec<usize> =
        measures.forest.order.iter().copied().filter(|&index| network.routes[index].tubes.is_some()).collect();
    let ends: Vec<_> = laid.iter().map(|&index| network.routes[index].ends).collect();
    // For each route, its stretch and its place in `laid`, which rises along a stretch.
    let mut places = vec![None; network.routes.len()];
    for (place, stretch) in stretches(&ends, &forks(network, measures), pon).into_iter().enumerate() {
        places[laid[place]] = Some((stretch, place));
    }
    let mut spans: Vec<(usize, [usize; 2], Part)> = Vec::new();
    for (part, path) in paths(network, measures) {
        let steps: Vec<(usize, usize)> = path.into_iter().flatten().filter_map(|(route, _)| places[route]).collect();
        for run in steps.chunk_by(|a, b| a.0 == b.0) {
            let [first, last] = [run[0].1, run[run.len() - 1].1];
            spans.push((run[0].0, [first.min(last), first.max(last)], part));
        }
    }
    spans.sort_by_key(|&(stretch, [first, _], part)| (stretch, !network.is_built(part), first));
    let mut occupants = Vec::with_capacity(spans.len());
    for stretch in spans.chunk_by(|a, b| a.0 == b.0) {
        let mut tubes: Vec<Vec<[usize; 2]>> = Vec::new();
        for &(_, span @ [first, last], part) in stretch {
            let is_free = |taken: &Vec<[usize; 2]>| taken.iter().all(|other| other[1] < first || other[0] > last);
            let tube = tubes.iter().position(is_free).unwrap_or(tubes.len());
            tubes.resize(tubes.len().max(tube + 1), Vec::new());
            tubes[tube].push(span);
            occupants.push(Occupant { part, routes: span.map(|place| laid[place]), tube: tube as u32 + 1 });
        }
    }
    occupants
}
