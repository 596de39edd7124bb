//! The loss among the roofs or crops round an antenna: the height-gain correction of ITU-R P.2108, section 3.1.

use super::diffraction::edge_loss;

const STREET_WIDTH_M: f64 = 27.0;
/// The correction is meant for long paths. It is phased in from the width of a street to this length.
const WHOLE_FROM_M: f64 = 1000.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Clutter {
    pub(super) height_m: f64,
    /// Fields, where the loss is that of a low antenna, and not of the way over a roof.
    pub(super) is_open: bool,
}

impl Clutter {
    pub(super) fn loss(self, antenna_m: f64, frequency_mhz: f64) -> f64 {
        let (below, gigahertz) = (self.height_m - antenna_m, frequency_mhz / 1000.0);
        if below <= 0.0 {
            return 0.0;
        }
        let loss = if self.is_open {
            (21.8 + 6.2 * gigahertz.log10()) * (self.height_m / antenna_m.max(0.5)).log10()
        } else {
            edge_loss(0.342 * (gigahertz * below * (below / STREET_WIDTH_M).atan().to_degrees()).sqrt()) - 6.03
        };
        loss.max(0.0)
    }

    /// How much of the loss a link of this length has, from 0 to 1.
    pub(super) fn share(metres: f64) -> f64 {
        (metres / STREET_WIDTH_M).log(WHOLE_FROM_M / STREET_WIDTH_M).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_antenna_below_the_clutter_loses_as_worked_out_by_hand() {
        // 13 m below the roofs is 25.71 degrees, so v is 7.658 at 1.5 GHz. In the open, 22.89 dB a decade.
        let loss = |height_m, is_open, antenna_m| Clutter { height_m, is_open }.loss(antenna_m, 1500.0);
        assert!((loss(15.0, false, 2.0) - 24.5).abs() < 0.05 && (loss(10.0, true, 2.0) - 16.0).abs() < 0.05);
        assert_eq!((loss(15.0, false, 15.0), Clutter::share(20.0), Clutter::share(5000.0)), (0.0, 0.0, 1.0));
    }
}
