//! OSRP (Chelli 2016): the fewest relays, in one step.

use crate::instance::Instance;
use crate::methods::reach::within_reach;
use crate::methods::relay::{Role, kou, role};
use crate::tree::Tree;

pub(crate) fn solve(instance: &Instance) -> Tree {
    within_reach(instance, |reach| {
        let graph = &instance.graph;
        let weight = |edge| match graph.ends(edge).map(|end| role(instance, reach, end)) {
            [Role::Relay, Role::Relay] => 2.0,
            [Role::Relay, Role::Gateway] | [Role::Gateway, Role::Relay] => 1.0,
            [Role::Gateway, _] | [_, Role::Gateway] => 0.0,
            _ => graph.vertex_count() as f64,
        };
        let (weights, terminals): (Vec<_>, Vec<_>) =
            (graph.edges().map(weight).collect(), reach.wanted(instance).collect());
        kou::span(instance, reach, &kou::join(instance, reach, &weights, &terminals))
    })
}
