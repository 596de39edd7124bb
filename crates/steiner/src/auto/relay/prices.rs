//! A lower bound for relays that each serve many leaves, where dual ascent is slow and weak.
//!
//! On its way from the root to a leaf, a tree steps from a relay that does not reach the leaf to one that does. So each
//! leaf may be given a price, as long as no arc newly reaches more than its edge and its head's weight cost. Dual ascent
//! gives all that room to the first leaf that asks; here the prices grow together.

use rayon::prelude::*;

use crate::control::Run;
use crate::graph::VertexId;

use super::sites::{QUICK_STEPS, Sites};

/// The instance must have a required vertex that may relay.
pub(super) fn by_prices(sites: &Sites, work: u64, run: &Run) -> f64 {
    let instance = sites.instance;
    let served = sites.served();
    let cheapest_edge =
        |&leaf: &VertexId| sites.relays[leaf as usize].iter().map(|near| near.1).fold(f64::INFINITY, f64::min);
    let base = instance.offset + sites.leaves.iter().map(cheapest_edge).sum::<f64>();
    let pairs: usize = served.iter().flatten().map(|&leaf| sites.relays[leaf as usize].len()).sum();
    let rounds = ((QUICK_STEPS * work) as usize / pairs.max(1)).clamp(3, 30);

    let mut prices = vec![0.0; served.len()];
    served.iter().flatten().for_each(|&leaf| prices[leaf as usize] = 1.0);
    let mut best = 0.0f64;
    for round in (0..rounds).take_while(|_| !run.should_stop()) {
        let loads = loads(sites, &served, &prices);
        // A price follows a norm of the loads on the leaf's relays, which comes ever nearer to the heaviest of them.
        let power = if round + 2 >= rounds { i32::MAX } else { 10 + (20 * round / rounds) as i32 };
        let mut total = 0.0;
        for &leaf in &sites.leaves {
            let near = || sites.relays[leaf as usize].iter().map(|near| loads[near.0 as usize]);
            let (price, heaviest) = (&mut prices[leaf as usize], near().fold(0.0, f64::max));
            if *price > 0.0 && heaviest > 0.0 {
                *price /= heaviest;
                total += *price;
                let crowd: f64 = near().map(|load| (load / heaviest).powi(power)).sum();
                *price /= crowd.max(1.0).powf(1.0 / f64::from(power));
            }
        }
        best = best.max(total);
    }
    base + best
}

/// For each relay, the largest share of an arc into it that the prices use.
fn loads(sites: &Sites, served: &[Vec<VertexId>], prices: &[f64]) -> Vec<f64> {
    let load = |reached: &mut Vec<f64>, (head, leaves): (usize, &Vec<VertexId>)| {
        let tails = &sites.relays[head];
        for &(tail, _) in tails {
            reached[tail as usize] = 0.0;
        }
        let mut all = 0.0;
        for &leaf in leaves {
            all += prices[leaf as usize];
            sites.relays[leaf as usize].iter().for_each(|near| reached[near.0 as usize] += prices[leaf as usize]);
        }
        let weight = sites.instance.weight(head as VertexId);
        tails.iter().map(|&(tail, cost)| (all - reached[tail as usize]) / (weight + cost)).fold(0.0, f64::max)
    };
    served.par_iter().enumerate().with_min_len(512).map_init(|| vec![0.0; served.len()], load).collect()
}
