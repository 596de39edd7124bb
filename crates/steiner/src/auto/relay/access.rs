//! A lower bound for cheap relays, where the leaves' own edges matter: Erlenkotter's ascent for facility location.
//!
//! Each leaf has a price, and gives what that leaves after an edge towards the weight of the relay at its end. While no
//! relay is given more than its weight, no tree costs less than the prices.

use crate::control::Run;

use super::sites::Sites;

pub(super) fn by_access(sites: &Sites, run: &Run) -> f64 {
    let instance = sites.instance;
    let mut unpaid: Vec<f64> = instance.graph.vertices().map(|vertex| instance.weight(vertex)).collect();
    let by_cost = |&leaf: &u32| {
        let mut edges = sites.relays[leaf as usize].clone();
        edges.sort_by(|a, b| a.1.total_cmp(&b.1));
        edges
    };
    let mut rising: Vec<_> = sites.leaves.iter().map(by_cost).filter(|edges| !edges.is_empty()).collect();
    let mut bound = instance.offset + rising.iter().map(|edges| edges[0].1).sum::<f64>();
    // In each round, prices rise from one edge's cost to the next, and stop for good at a relay that is paid.
    for reached in (1..).take_while(|_| !run.should_stop()) {
        rising.retain(|edges| {
            let step = edges.get(reached).map_or(f64::INFINITY, |next| next.1 - edges[reached - 1].1);
            let rise = edges[..reached].iter().map(|&(relay, _)| unpaid[relay as usize]).fold(step, f64::min);
            for &(relay, _) in &edges[..reached] {
                unpaid[relay as usize] -= rise;
            }
            bound += rise;
            rise == step
        });
        if rising.is_empty() {
            break;
        }
    }
    bound
}
