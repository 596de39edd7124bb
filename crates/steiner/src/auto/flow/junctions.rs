//! The junctions of a network, with what a first bound has left uncounted on the ways between them.
//!
//! The [bound on detours](super::detours) searches the whole graph once for each group of customers, so the graph is made
//! small first: dead ends and leaves go, and each chain becomes one way in either direction. A route to a customer ends by
//! one of a few junctions, its entrances, and never costs less here than in the network.

use crate::chains::for_each_chain;
use crate::dead_ends::{Peeled, peel};
use crate::graph::{Graph, NONE, VertexId};
use crate::tree::Tree;

use super::super::arcs::arc;
use super::super::dual::Dual;
use super::network::Network;

/// One direction of a chain.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    /// What it adds, for a unit of flow, to the cheapest route to its head; infinite if no tree can take it.
    pub(super) detour: f64,
    /// The part of its fixed cost that the first bound has not used.
    pub(super) slack: f64,
}

pub(super) struct Customer {
    pub(super) units: f64,
    /// What leaving it out would add to the first bound.
    pub(super) prize: f64,
    /// Its route comes by one of these junctions, and from there on adds this much to the first bound.
    pub(super) entrances: Vec<(VertexId, f64)>,
}

pub(super) struct Junctions {
    pub(super) graph: Graph,
    pub(super) root: VertexId,
    /// By [`arc`].
    pub(super) ways: Vec<Way>,
    /// In the depth-first order of a good tree, so that a run of them shares most of its route.
    pub(super) customers: Vec<Customer>,
}

impl Junctions {
    /// `distance` is the cost of each vertex's cheapest route for a unit of flow.
    pub(super) fn new(network: Network, tree: &Tree, dual: &Dual, distance: &[f64]) -> Self {
        let (graph, rooted) = (&network.instance.graph, network.rooted(tree));
        // No route passes a leaf, so its edges make no junctions.
        let mut stems = Vec::new();
        let Peeled { gone, degree } = peel(graph, network.instance.leaf.clone(), |tip, next| {
            stems.extend((tip != network.root).then_some((tip, next.vertex)));
            tip != network.root
        });
        // Where the tree stops is a junction too, so that a customer's two entrances lie on its own branch.
        let is_junction = |&vertex: &VertexId| {
            let stops = graph.neighbours(vertex).iter().any(|next| {
                !gone[next.vertex as usize] && rooted.edge(vertex) != next.edge && rooted.edge(next.vertex) != next.edge
            });
            vertex == network.root || degree[vertex as usize] != 2 || (stops && rooted.holds(vertex))
        };
        let mut entrances = vec![[(NONE, 0.0); 2]; graph.vertex_count()];
        let (mut new_id, mut count) = (vec![NONE; graph.vertex_count()], 0);
        for vertex in graph.vertices().filter(|&vertex| !gone[vertex as usize]).filter(is_junction) {
            (new_id[vertex as usize], entrances[vertex as usize]) = (count, [(count, 0.0); 2]);
            count += 1;
        }

        let (mut ends, mut ways) = (Vec::new(), Vec::new());
        // A chain is met from its lower end first, and found again by its last edge.
        let mut chain_of = vec![NONE; graph.edge_count()];
        for_each_chain(
            graph,
            &gone,
            |vertex| new_id[vertex as usize] != NONE,
            |start, steps| {
                let (mut way, mut tail, from) = (Way::default(), start, new_id[start as usize]);
                for step in steps {
                    let slack = dual.reduced[arc(step.edge, tail, step.vertex)];
                    let reached = distance[tail as usize] + network.flow.edges[step.edge as usize].unit_cost;
                    let is_open = slack.is_finite() && reached.is_finite();
                    way.detour +=
                        if is_open { (reached - distance[step.vertex as usize]).max(0.0) } else { f64::INFINITY };
                    way.slack += if is_open { slack } else { 0.0 };
                    tail = step.vertex;
                    if new_id[tail as usize] == NONE {
                        let sides = &mut entrances[tail as usize];
                        sides[usize::from(sides[0].0 != NONE)] = (from, way.detour);
                    }
                }
                let to = new_id[tail as usize];
                if from < to {
                    chain_of[steps[steps.len() - 1].edge as usize] = ends.len() as u32;
                    ends.push([from, to]);
                    ways.extend([way; 2]);
                } else if to < from {
                    ways[arc(chain_of[steps[0].edge as usize], from, to)] = way;
                }
            },
        );

        for &(vertex, stem) in stems.iter().rev() {
            entrances[vertex as usize] = entrances[stem as usize];
        }
        let mut customers = Vec::new();
        for vertex in rooted.below_root() {
            let at = vertex as usize;
            let units = network.flow.priced(network.flow.demands[at]);
            let Some(prize) = dual.prizes[at].filter(|&prize| prize > 0.0 && units > 0.0) else { continue };
            let priced = |sides: [(VertexId, f64); 2], slack: f64| {
                sides.map(|(junction, detour)| (junction, slack + units * detour))
            };
            let mut entrances: Vec<(VertexId, f64)> = if network.instance.is_leaf(vertex) {
                let feet = graph.neighbours(vertex).iter().filter(|foot| !network.instance.is_leaf(foot.vertex));
                feet.flat_map(|foot| {
                    priced(entrances[foot.vertex as usize], dual.reduced[arc(foot.edge, foot.vertex, vertex)])
                })
                .collect()
            } else {
                priced(entrances[at], 0.0).into()
            };
            // What has no junction is out of the root's reach.
            entrances.retain(|&(junction, _)| junction != NONE);
            entrances.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            entrances.dedup_by_key(|entrance| entrance.0);
            customers.push(Customer { units, prize, entrances });
        }
        Self { graph: Graph::new(count as usize, ends), root: new_id[network.root as usize], ways, customers }
    }
}
