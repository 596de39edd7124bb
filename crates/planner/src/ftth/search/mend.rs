//! Mending an earlier tree without the solver, for a draft.
//!
//! The tree grows from the hubs by shortest paths, on which the earlier ways are free (Takahashi and Matsuyama 1980). So
//! what still hangs together stays, each piece that an edit cut off is joined whole, and new buildings get their drops.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Result;
use crate::ftth::layout::{Feeds, Tree};
use crate::ftth::model::{Junctions, Model};

/// `None` where capacities or a target decide who is served, or where too little of the earlier tree is left.
pub(super) fn mend(model: &Model, earlier: &[u32]) -> Result<Option<Tree>> {
    let count = model.problem.vertex_count();
    let (mut was_used, mut was_reached) = (vec![false; model.ways.len()], vec![false; count]);
    for &way in earlier {
        was_used[way as usize] = true;
        model.way(way).ends.into_iter().for_each(|end| was_reached[end as usize] = true);
    }
    let mut is_wanted = vec![false; count];
    let (mut waiting, mut new) = (0, 0);
    for customer in &model.customers {
        let (door, was_served) = (customer.door as usize, was_reached[customer.door as usize]);
        is_wanted[door] = was_served || model.stake(customer).is_none();
        (waiting, new) = (waiting + usize::from(is_wanted[door]), new + usize::from(is_wanted[door] && !was_served));
    }
    if model.is_limited() || model.settings.target.is_set() || 2 * new >= waiting {
        return Ok(None);
    }

    let junctions = Junctions::new(model);
    let (mut feeds, mut is_held) = (Feeds::new(model, &[]), vec![false; count]);
    let (mut costs, mut via) = (vec![f64::INFINITY; count], vec![0; count]);
    // Vertices that have just joined the tree, and those beside it. The bits of a float that is not negative sort as it does.
    let (mut joined, mut heap): (Vec<u32>, BinaryHeap<Reverse<(u64, u32)>>) =
        (model.hub_nodes().collect(), BinaryHeap::new());
    for &hub in &joined {
        (is_held[hub as usize], costs[hub as usize]) = (true, 0.0);
    }
    while waiting > 0 {
        let from = if let Some(vertex) = joined.pop() {
            waiting -= usize::from(is_wanted[vertex as usize]);
            vertex
        } else {
            let Some(Reverse((bits, mut vertex))) = heap.pop() else { break };
            if f64::from_bits(bits) > costs[vertex as usize] {
                continue;
            }
            if was_reached[vertex as usize] || is_wanted[vertex as usize] {
                while !std::mem::replace(&mut is_held[vertex as usize], true) {
                    feeds.hang(vertex, via[vertex as usize]);
                    costs[vertex as usize] = 0.0;
                    joined.push(vertex);
                    vertex = model.way(via[vertex as usize]).other_end(vertex);
                }
                continue;
            }
            vertex
        };
        for id in junctions.at(from).filter(|_| model.is_street(from)) {
            let (way, is_free) = (model.way(id), was_used[id as usize]);
            let (to, cost) = (way.other_end(from), costs[from as usize] + way.cost());
            let index = to as usize;
            // A building whose drop is still there keeps it.
            if is_held[index] || (!model.is_street(to) && !is_free && (was_reached[index] || !is_wanted[index])) {
                continue;
            }
            if is_free && is_held[from as usize] {
                (is_held[index], costs[index]) = (true, 0.0);
                feeds.hang(to, id);
                joined.push(to);
            } else if cost < costs[index] {
                (costs[index], via[index]) = (cost, id);
                heap.push(Reverse((cost.to_bits(), to)));
            }
        }
    }
    feeds.tree(model, |_| true).map(Some)
}
