use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A kind of radio, in a kind of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum Preset {
    /// 2.4 GHz, outdoors in a town.
    #[serde(rename = "802.15.4")]
    Outdoor,
    /// 2.4 GHz, indoors.
    #[serde(rename = "802.15.4-indoor")]
    Indoor,
    /// LoRa at 868 MHz, in a town.
    #[serde(rename = "lora")]
    Lora,
    /// The figures of the relay placement paper (Sun 2020).
    #[serde(rename = "paper")]
    Paper,
}

group! {
    /// The link budget. Each figure that is unset comes from the preset.
    Radio {
        /// The kind of radio, and of place.
        #[schemars(title = "Radio", extend("x-common" = true))]
        preset: Preset = Preset::Outdoor,
        /// With `lora`: a higher one hears weaker signals.
        #[schemars(title = "Spreading factor", range(min = 7, max = 12))]
        spreading_factor: u32 = 7,
        /// The transmit power of a sensor that states none.
        #[schemars(title = "Sensor power", range(min = -60, max = 40), extend("x-unit" = "dBm"))]
        sensor_power_dbm: Option<f64> = None,
        /// The transmit power of a relay that states none.
        #[schemars(title = "Relay power", range(min = -60, max = 40), extend("x-unit" = "dBm"))]
        relay_power_dbm: Option<f64> = None,
        /// The transmit power of a gateway that states none.
        #[schemars(title = "Gateway power", range(min = -60, max = 40), extend("x-unit" = "dBm"))]
        gateway_power_dbm: Option<f64> = None,
        /// The gain of each antenna, so it counts twice in a link.
        #[schemars(title = "Antenna gain", range(min = -30, max = 40), extend("x-unit" = "dBi"))]
        antenna_gain_dbi: Option<f64> = None,
        /// The weakest signal that is received.
        #[schemars(title = "Sensitivity", range(min = -170, max = 0), extend("x-unit" = "dBm"))]
        sensitivity_dbm: Option<f64> = None,
        /// How far the mean signal must exceed the sensitivity for a link to count. 10 dB allows an outage of 9.5%.
        #[schemars(title = "Fade margin", range(min = 0, max = 100), extend("x-unit" = "dB", "x-common" = true))]
        fade_margin_db: Option<f64> = None,
        /// The path loss at one metre.
        #[schemars(title = "Loss at 1 m", range(min = 0, max = 200), extend("x-unit" = "dB"))]
        loss_at_1m_db: Option<f64> = None,
        /// How fast the loss grows with distance: 2 in the open, 2.7 to 4 in towns and indoors.
        #[schemars(title = "Path loss exponent", range(min = 1, max = 8))]
        path_loss_exponent: Option<f64> = None,
        /// It sets the size of the Fresnel zone over terrain. The path loss has its own two figures.
        #[schemars(title = "Frequency", range(min = 10, max = 100_000), extend("x-unit" = "MHz"))]
        frequency_mhz: Option<f64> = None,
        /// The loss for each building of the obstacles layer that a link crosses.
        #[schemars(title = "Obstacle loss", range(min = 0, max = 200), extend("x-unit" = "dB"))]
        obstacle_loss_db: Option<f64> = None,
    }
}

group! {
    /// Other transmitters on the same channel. They raise a link's outage, but not its margin.
    Interference {
        /// The share of the time that each sensor transmits unscheduled, and so disturbs the receivers near it.
        #[schemars(title = "Sensor activity", range(min = 0, max = 1))]
        sensor_activity: f64 = 0.0,
        /// How many foreign transmitters each receiver hears.
        #[schemars(title = "Foreign transmitters", range(max = 1000))]
        foreign_count: u32 = 0,
        /// The mean power at which each of them is heard.
        #[schemars(title = "Foreign power", range(min = -170, max = 0), extend("x-unit" = "dBm"))]
        foreign_dbm: f64 = -90.0,
        /// The share of the time that each of them transmits.
        #[schemars(title = "Foreign activity", range(min = 0, max = 1))]
        foreign_activity: f64 = 0.1,
        /// How far a signal must exceed the interference to be received.
        #[schemars(title = "Capture ratio", range(min = -40, max = 40), extend("x-unit" = "dB"))]
        capture_db: f64 = 3.0,
    }
}

group! {
    /// What delay, goodput and lifetime are worked out for. It does not change the design.
    Traffic {
        /// How often a packet is sent on one hop before it is given up.
        #[schemars(title = "Attempts", range(min = 1, max = 1000))]
        attempts: u32 = 3,
        /// The share of the time that a node's queue is busy.
        #[schemars(title = "Load", range(min = 0, max = 0.99))]
        load: f64 = 0.1,
        /// The time of one attempt.
        #[schemars(title = "Frame", range(min = 0, max = 1_000_000), extend("x-unit" = "ms"))]
        frame_ms: f64 = 30.0,
        /// How many transmissions a sensor's battery holds.
        #[schemars(title = "Battery", range(min = 0), extend("x-unit" = "transmissions"))]
        battery: f64 = 1e7,
    }
}
