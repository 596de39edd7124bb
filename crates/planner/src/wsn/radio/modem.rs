//! How long a packet is on the air, and what a slower rate gains.

use crate::Settings;

/// At 125 kHz, for the spreading factors from 7 to 12.
const LORA_SENSITIVITY_DBM: [f64; 6] = [-124.0, -127.0, -130.0, -133.0, -135.0, -137.0];
const LORA_PREAMBLE_SYMBOLS: f64 = 8.0 + 4.25;
/// IEEE 802.15.4 sends 250 kbit/s, and 6 bytes before each frame.
const MS_PER_BYTE: f64 = 0.032;

/// One way to send a packet.
#[derive(Clone, Copy, Debug)]
pub(in crate::wsn) struct Rate {
    pub(in crate::wsn) spreading_factor: Option<u32>,
    /// How much weaker a signal it receives than the fastest rate.
    pub(in crate::wsn) gain_db: f64,
    pub(in crate::wsn) airtime_ms: f64,
    /// The time of one attempt.
    pub(in crate::wsn) frame_ms: f64,
    /// The attempts each second that the duty cycle and the frames allow.
    pub(in crate::wsn) most_attempts: f64,
}

pub(super) fn lora_sensitivity(spreading_factor: u32, bandwidth_khz: f64) -> f64 {
    LORA_SENSITIVITY_DBM[spreading_factor.clamp(7, 12) as usize - 7] + 10.0 * (bandwidth_khz / 125.0).log10()
}

/// Semtech's formula, with a header and a checksum. Four bits are coded as `coding_rate`.
fn lora_airtime_ms(spreading_factor: u32, bandwidth_khz: f64, coding_rate: u32, bytes: u32) -> f64 {
    let symbol_ms = f64::from(1 << spreading_factor) / bandwidth_khz;
    // Symbols this long carry two bits less, against the drift of the crystal.
    let bits = spreading_factor - if symbol_ms > 16.0 { 2 } else { 0 };
    let blocks = (8 * bytes + 44).saturating_sub(4 * spreading_factor).div_ceil(4 * bits);
    (LORA_PREAMBLE_SYMBOLS + f64::from(8 + blocks * coding_rate)) * symbol_ms
}

/// The fastest first. A slower one is left out if a sensor's own messages would break the duty cycle with it.
pub(super) fn rates(settings: &Settings) -> Vec<Rate> {
    let Settings { radio, traffic, .. } = settings;
    let bytes = traffic.payload_bytes + traffic.overhead_bytes;
    let rate = |spreading_factor, gain_db, airtime_ms: f64, frame_ms: f64| {
        let most_attempts = 1000.0 * (settings.duty_cycle() / airtime_ms).min(1.0 / frame_ms);
        Rate { spreading_factor, gain_db, airtime_ms, frame_ms, most_attempts }
    };
    if !radio.preset.is_lora() {
        let airtime_ms = f64::from(bytes + 6) * MS_PER_BYTE;
        return vec![rate(None, 0.0, airtime_ms, traffic.frame_ms)];
    }
    let (fastest, sensitivity) = (radio.spreading_factor, |factor| lora_sensitivity(factor, radio.bandwidth_khz));
    let rate = |factor: u32| {
        let airtime_ms = lora_airtime_ms(factor, radio.bandwidth_khz, radio.coding_rate, bytes);
        let gain_db = sensitivity(fastest) - sensitivity(factor);
        rate(Some(factor), gain_db, airtime_ms, airtime_ms.max(traffic.frame_ms))
    };
    let allowed_ms = settings.interval_s().map_or(f64::INFINITY, |seconds| 1000.0 * seconds * settings.duty_cycle());
    let slower = (fastest + 1..=radio.max_spreading_factor.unwrap_or(0)).map(rate);
    [rate(fastest)].into_iter().chain(slower.filter(|rate| rate.airtime_ms <= allowed_ms)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_on_air_is_that_of_the_lorawan_tables() {
        // 10 bytes of payload in a LoRaWAN frame, then the longest frames that the EU868 band allows.
        let short = [61.696, 113.152, 205.824, 370.688, 823.296, 1482.752];
        let tables = (7..).zip(short).map(|(factor, ms)| (factor, 125.0, 23, ms));
        for (factor, kilohertz, bytes, ms) in tables.chain([(12, 125.0, 64, 2793.472), (7, 250.0, 235, 184.448)]) {
            let found = lora_airtime_ms(factor, kilohertz, 5, bytes);
            assert!((found - ms).abs() < 1e-6, "SF{factor}: {found}, not {ms}");
        }
    }
}
