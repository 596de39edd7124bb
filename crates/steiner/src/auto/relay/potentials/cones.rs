//! The first potentials: round each terminal a cone, which is the flatter the more terminals are near to share its arcs.

use super::arcs::Arcs;
use super::group::Group;
use crate::graph::VertexId;

/// What a lone terminal's cone falls with each hop, in relays.
const SLOPE: f32 = 0.5;

#[derive(Clone, Copy)]
enum Place {
    Outside,
    /// With its cell in the group.
    Ahead(usize),
    Reached,
}

pub(super) fn raise(groups: &mut [Group], all: &Arcs, vertices: usize) {
    let (mut terminals_at, mut places) = (vec![0.0; vertices], vec![Place::Outside; vertices]);
    for ends in groups.iter().flat_map(|group| &group.ends) {
        for end in ends {
            terminals_at[end.0 as usize] += 1.0 / ends.len() as f32;
        }
    }
    for Group { ends, relays, cells } in groups {
        for (lane, ends) in ends.iter().enumerate() {
            let rings = rings(ends.iter().map(|end| end.0).collect(), relays, all, &mut places);
            let count = |sum: &mut f32, ring: &Vec<usize>| {
                *sum += ring.iter().map(|&cell| terminals_at[relays[cell] as usize]).sum::<f32>();
                Some(*sum)
            };
            let (within, mut height): (Vec<f32>, _) = (rings.iter().scan(0.0, count).collect(), 0.0);
            for (hops, ring) in rings.iter().enumerate().rev().skip(usize::from(rings.len() > 1)) {
                height += SLOPE / within[(2 * hops).min(within.len() - 1)].max(1.0);
                for &cell in ring {
                    cells[cell].potential[lane] = height;
                }
            }
        }
    }
}

/// The group's cells by their hops from some relays, until they meet the root or the rim of the group.
fn rings(mut next: Vec<VertexId>, relays: &[VertexId], all: &Arcs, places: &mut [Place]) -> Vec<Vec<usize>> {
    relays.iter().enumerate().for_each(|(cell, &relay)| places[relay as usize] = Place::Ahead(cell));
    let (mut rings, mut is_last) = (Vec::new(), false);
    while !is_last && !next.is_empty() {
        let mut ring = Vec::new();
        for relay in next.drain(..) {
            match places[relay as usize] {
                Place::Outside => is_last = true,
                Place::Ahead(cell) => {
                    ring.push(cell);
                    places[relay as usize] = Place::Reached;
                }
                Place::Reached => {}
            }
        }
        next.extend(ring.iter().filter(|_| !is_last).flat_map(|&cell| &all.tails[all.entering(relays[cell])]));
        rings.push(ring);
    }
    for &relay in relays {
        places[relay as usize] = Place::Outside;
    }
    rings
}
