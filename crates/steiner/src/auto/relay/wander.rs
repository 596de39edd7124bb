//! Annealing on the shape of the relays' tree: each step changes the shape at random, and refits it.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::VertexId;

use super::refit::Refitter;
use super::sites::Sites;

/// The temperature, and the noise that lets relays drift among equal places, as shares of a relay's weight.
const HEAT: f64 = 0.2;
const NOISE: f64 = 0.05;
const MOST_WALKS: usize = 3;
const LONGEST_WALK: usize = 3;

/// The lightest relays that it meets.
pub(super) fn wander(
    sites: &Sites,
    refitter: &mut Refitter,
    mut relays: Vec<VertexId>,
    random: &mut Random,
    budget: &mut Budget,
) -> Vec<VertexId> {
    let mut weight = sites.weight(&relays);
    let mean = weight / relays.iter().filter(|&&relay| sites.instance.weight(relay) > 0.0).count().max(1) as f64;
    let mut best = (weight, relays.clone());
    while best.0 > 0.0 && !budget.is_spent() {
        let mut trial = relays.clone();
        for _ in 0..random.random_range(0..=MOST_WALKS) {
            add_walk(sites, &mut trial, random);
        }
        let trial = refitter.shake(&trial, relays.len(), NOISE * mean, random);
        budget.spend(refitter.take_work());
        let trial_weight = sites.weight(&trial);
        if trial_weight <= weight - HEAT * mean * random.random::<f64>().ln() {
            (weight, relays) = (trial_weight, trial);
            if weight <= best.0 {
                best = (weight, relays.clone());
            }
        }
    }
    best.1
}

/// A short random walk from a relay may close a cycle or pass a leaf, and so allow another shape.
fn add_walk(sites: &Sites, relays: &mut Vec<VertexId>, random: &mut Random) {
    let mut at = relays.choose(random).copied();
    for _ in 0..random.random_range(1..=LONGEST_WALK) {
        at = at.and_then(|at| sites.relays[at as usize].choose(random)).map(|near| near.0);
        relays.extend(at.filter(|at| !relays.contains(at)));
    }
}
