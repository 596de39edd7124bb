//! The link budget: a preset's figures, with the user's in their place.

use crate::Settings;
use crate::settings::Preset;
use crate::wsn::sites::Kind;

const LORA_SENSITIVITY_DBM: [f64; 6] = [-124.0, -127.0, -130.0, -133.0, -135.0, -137.0];
/// Metres a microsecond.
const SPEED_OF_LIGHT: f64 = 299.792_458;

#[derive(Clone, Copy, Debug)]
pub(in crate::wsn) struct Budget {
    /// These two are in the order of [`Kind`].
    powers_dbm: [f64; 3],
    heights_m: [f64; 3],
    gain_dbi: f64,
    pub(super) sensitivity_dbm: f64,
    pub(in crate::wsn) fade_margin_db: f64,
    loss_at_1m_db: f64,
    exponent: f64,
    frequency_mhz: f64,
    pub(super) obstacle_loss_db: f64,
}

const OUTDOOR: Budget = Budget {
    powers_dbm: [8.0; 3],
    heights_m: [2.0, 10.0, 5.0],
    gain_dbi: 2.0,
    sensitivity_dbm: -100.0,
    fade_margin_db: 10.0,
    loss_at_1m_db: 40.2,
    exponent: 2.8,
    frequency_mhz: 2440.0,
    obstacle_loss_db: 10.0,
};

const INDOOR: Budget = Budget {
    powers_dbm: [3.0; 3],
    heights_m: [1.0, 2.5, 2.5],
    gain_dbi: 0.0,
    sensitivity_dbm: -96.0,
    exponent: 3.5,
    obstacle_loss_db: 5.0,
    ..OUTDOOR
};

/// The loss is that measured in Oulu: 128.95 dB at 1 km.
const LORA: Budget = Budget {
    powers_dbm: [14.0; 3],
    loss_at_1m_db: 59.35,
    exponent: 2.32,
    frequency_mhz: 868.0,
    obstacle_loss_db: 6.0,
    ..OUTDOOR
};

/// The paper's 1e-7, 4e-7 and 6e-10, read as watts.
const PAPER: Budget = Budget {
    powers_dbm: [-40.0, -33.979_4, -33.979_4],
    heights_m: [0.0; 3],
    gain_dbi: 0.0,
    sensitivity_dbm: -62.218_5,
    fade_margin_db: 0.0,
    loss_at_1m_db: 0.0,
    exponent: 2.0,
    ..OUTDOOR
};

impl Budget {
    pub(in crate::wsn) fn new(settings: &Settings) -> Self {
        let radio = &settings.radio;
        let preset = match radio.preset {
            Preset::Outdoor => OUTDOOR,
            Preset::Indoor => INDOOR,
            Preset::Lora => {
                Self { sensitivity_dbm: LORA_SENSITIVITY_DBM[radio.spreading_factor.clamp(7, 12) as usize - 7], ..LORA }
            }
            Preset::Paper => PAPER,
        };
        let powers = [radio.sensor_power_dbm, radio.gateway_power_dbm, radio.relay_power_dbm];
        let heights = [settings.sensors.height_m, settings.gateways.height_m, settings.relays.height_m];
        Self {
            powers_dbm: std::array::from_fn(|kind| powers[kind].unwrap_or(preset.powers_dbm[kind])),
            heights_m: std::array::from_fn(|kind| heights[kind].unwrap_or(preset.heights_m[kind])),
            gain_dbi: radio.antenna_gain_dbi.unwrap_or(preset.gain_dbi),
            sensitivity_dbm: radio.sensitivity_dbm.unwrap_or(preset.sensitivity_dbm),
            fade_margin_db: radio.fade_margin_db.unwrap_or(preset.fade_margin_db),
            loss_at_1m_db: radio.loss_at_1m_db.unwrap_or(preset.loss_at_1m_db),
            exponent: radio.path_loss_exponent.unwrap_or(preset.exponent),
            frequency_mhz: radio.frequency_mhz.unwrap_or(preset.frequency_mhz),
            obstacle_loss_db: radio.obstacle_loss_db.unwrap_or(preset.obstacle_loss_db),
        }
    }

    pub(in crate::wsn) fn power_dbm(&self, kind: Kind) -> f64 {
        self.powers_dbm[kind as usize]
    }

    pub(in crate::wsn) fn height_m(&self, kind: Kind) -> f64 {
        self.heights_m[kind as usize]
    }

    pub(super) fn path_loss(&self, metres: f64) -> f64 {
        self.loss_at_1m_db + 10.0 * self.exponent * metres.max(1.0).log10()
    }

    /// The mean received power, in dB above the sensitivity.
    pub(super) fn margin(&self, power_dbm: f64, loss_db: f64) -> f64 {
        power_dbm + 2.0 * self.gain_dbi - loss_db - self.sensitivity_dbm
    }

    /// How far a transmitter meets the fade margin with nothing in the way, in metres.
    pub(in crate::wsn) fn range(&self, power_dbm: f64) -> f64 {
        let spare = self.margin(power_dbm, self.loss_at_1m_db) - self.fade_margin_db;
        10f64.powf(spare.max(0.0) / (10.0 * self.exponent))
    }

    pub(super) fn wavelength(&self) -> f64 {
        SPEED_OF_LIGHT / self.frequency_mhz
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_presets_have_their_documented_ranges() {
        let presets = [("802.15.4", 161.1), ("802.15.4-indoor", 24.8), ("lora", 1353.5), ("paper", 12.9)];
        let mut settings = Settings::default();
        let range = |settings: &Settings, kind| {
            let budget = Budget::new(settings);
            (budget.range(budget.power_dbm(kind)) * 10.0).round() / 10.0
        };
        for (preset, metres) in presets {
            settings.set("radio.preset", preset).unwrap();
            assert_eq!(range(&settings, Kind::Sensor), metres, "{preset}");
        }
        assert_eq!(range(&settings, Kind::Relay), 25.8);
        settings.radio.path_loss_exponent = Some(1.0);
        assert_eq!(range(&settings, Kind::Sensor), 166.7);
    }
}
