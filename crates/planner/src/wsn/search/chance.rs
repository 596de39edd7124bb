//! The chance in a local search: prices with noise, and taking a move that costs a little.

use rand::Rng;
use rand_pcg::Pcg64Mcg;

/// The temperature at the start, as a share of what an installed site costs on average.
const HEAT: f64 = 0.15;

/// The prices of one move.
#[derive(Default)]
pub(super) struct Noise {
    seed: u64,
    strength: f64,
    /// Sites that seem dear, so that the move does not just put them back, and sites that seem free.
    pub(super) shunned: Vec<u32>,
    pub(super) offered: Vec<u32>,
}

impl Noise {
    pub(super) fn new(random: &mut Pcg64Mcg) -> Self {
        Self { seed: random.random::<u64>() | 1, strength: random.random::<f64>().powi(3), ..Self::default() }
    }

    pub(super) fn price(&self, site: u32, weights: &[f64]) -> f64 {
        let mixed = (u64::from(site) + 1).wrapping_mul(self.seed);
        let draw = ((mixed ^ (mixed >> 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as f64 / f64::from(1 << 24);
        let factor = match (self.offered.contains(&site), self.shunned.contains(&site)) {
            (true, _) => 0.0,
            (_, true) => 3.0,
            _ => 1.0 + self.strength * draw,
        };
        weights[site as usize] * factor
    }
}

/// The temperature to start with.
pub(super) fn heat(weights: &[f64], installed: &[bool]) -> f64 {
    let bought = || weights.iter().zip(installed).filter(|&(&weight, &installed)| installed && weight > 0.0);
    HEAT * bought().map(|site| site.0).sum::<f64>() / bought().count().max(1) as f64
}

/// The rule of simulated annealing.
pub(super) fn accepts(rise: f64, temperature: f64, random: &mut Pcg64Mcg) -> bool {
    rise <= 1e-9 - temperature * (1.0 - random.random::<f64>()).ln()
}
