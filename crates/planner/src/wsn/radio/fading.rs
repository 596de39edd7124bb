//! The chance that a packet is lost to Rayleigh fading or to interference.

/// So that no link is certain to fail, which would make its delay undefined.
const WORST_OUTAGE: f64 = 1.0 - 1e-9;

/// `count` transmitters that are each heard at the same mean level, and fade on their own.
#[derive(Clone, Copy)]
pub(super) struct Interferer {
    /// In dB above the sensitivity.
    pub(super) level_db: f64,
    pub(super) activity: f64,
    pub(super) count: u32,
}

fn linear(decibels: f64) -> f64 {
    10f64.powf(decibels / 10.0)
}

pub(super) fn outage(margin_db: f64, capture_db: f64, interferers: impl Iterator<Item = Interferer>) -> f64 {
    let survives = |other: Interferer| {
        let when_active = 1.0 / (1.0 + linear(capture_db + other.level_db - margin_db));
        (1.0 - other.activity + other.activity * when_active).powi(other.count as i32)
    };
    (1.0 - (-linear(-margin_db)).exp() * interferers.map(survives).product::<f64>()).min(WORST_OUTAGE)
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn outage_agrees_with_a_simulation_of_the_fading() {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let busy = [
            Interferer { level_db: 5.0, activity: 0.3, count: 2 },
            Interferer { level_db: 12.0, activity: 0.05, count: 1 },
        ];
        for (margin, interferers) in [(10.0, &busy[..0]), (20.0, &busy[..0]), (10.0, &busy[..]), (20.0, &busy[..])] {
            let mut is_lost = || {
                // A Rayleigh amplitude is the length of two normal components, so its power is exponential.
                let mut faded = |level_db: f64, activity: f64| {
                    if random.random_bool(activity) {
                        -linear(level_db) * (1.0 - random.random::<f64>()).ln()
                    } else {
                        0.0
                    }
                };
                let each = interferers.iter().flat_map(|other| std::iter::repeat_n(other, other.count as usize));
                let interference: f64 = each.map(|other| faded(other.level_db, other.activity)).sum();
                faded(margin, 1.0) < 1.0 + linear(3.0) * interference
            };
            let simulated = (0..100_000).filter(|_| is_lost()).count() as f64 / 1e5;
            let computed = outage(margin, 3.0, interferers.iter().copied());
            assert!((simulated - computed).abs() < 4.0 * (computed / 1e5).sqrt(), "{simulated} against {computed}");
        }
    }
}
