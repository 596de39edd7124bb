//! RRPL (Bagaa 2017): cover the sensors with few relays, then join those to the gateways.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::VertexId;
use crate::instance::Instance;
use crate::methods::reach::{Reach, within_reach};
use crate::methods::relay::{Role, kou, role};
use crate::tree::Tree;

pub(crate) fn solve(instance: &Instance) -> Tree {
    within_reach(instance, |reach| {
        let (sensors, mut terminals): (Vec<_>, Vec<_>) =
            reach.wanted(instance).partition(|&vertex| role(instance, reach, vertex) == Role::Sensor);
        terminals.extend(cover(instance, reach, &sensors, &terminals));
        let mut held = kou::join(instance, reach, &instance.costs, &terminals);
        for sensor in sensors {
            held[sensor as usize] = true;
        }
        kou::span(instance, reach, &held)
    })
}

/// Takes the relay that reaches most of the sensors still without a link, and of those the one with the least outage.
fn cover(instance: &Instance, reach: &Reach, sensors: &[VertexId], gateways: &[VertexId]) -> Vec<VertexId> {
    let graph = &instance.graph;
    let mut waiting = vec![false; graph.vertex_count()];
    for &sensor in sensors {
        waiting[sensor as usize] = true;
    }
    let serve = |waiting: &mut [bool], vertex| {
        for next in graph.neighbours(vertex) {
            waiting[next.vertex as usize] = false;
        }
    };
    for &gateway in gateways {
        serve(&mut waiting, gateway);
    }
    let merit = |waiting: &[bool], relay: VertexId| {
        let links = graph.neighbours(relay).iter().filter(|next| waiting[next.vertex as usize]);
        let (count, outage) = links.fold((0, 0.0), |(count, sum), next| (count + 1, sum + instance.cost(next.edge)));
        (count, Reverse(f64::to_bits(outage)), Reverse(relay))
    };
    let may_relay = |&v: &VertexId| reach.holds(v) && !instance.is_leaf(v) && role(instance, reach, v) == Role::Relay;
    let mut queue: BinaryHeap<_> = graph.vertices().filter(may_relay).map(|relay| merit(&waiting, relay)).collect();
    let mut chosen = Vec::new();
    // Merits only fall, so an entry that is still true when it comes out is the best.
    while let Some(entry @ (1.., _, Reverse(relay))) = queue.pop() {
        let current = merit(&waiting, relay);
        if current == entry {
            serve(&mut waiting, relay);
            chosen.push(relay);
        } else {
            queue.push(current);
        }
    }
    chosen
}
