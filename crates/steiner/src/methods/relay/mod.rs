//! Relay placement (Sun 2020): the paper's method and its three rivals.
//!
//! The paper keeps sensors from relaying by a huge cost on their edges. Here no path passes through a leaf.

mod bought;
pub(crate) mod gka;
mod kou;
pub(crate) mod osrp;
pub(crate) mod psta;
pub(crate) mod rrpl;
mod spider;

use crate::graph::VertexId;
use crate::instance::Instance;
use crate::methods::reach::Reach;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Gateway,
    Sensor,
    Relay,
}

fn role(instance: &Instance, reach: &Reach, vertex: VertexId) -> Role {
    // A sensor with a single link has lost its leaf flag.
    let ends_a_path = instance.is_leaf(vertex) || instance.graph.neighbours(vertex).len() == 1;
    match (instance.is_wanted(vertex), ends_a_path && vertex != reach.centre) {
        (false, _) => Role::Relay,
        (true, true) => Role::Sensor,
        (true, false) => Role::Gateway,
    }
}
