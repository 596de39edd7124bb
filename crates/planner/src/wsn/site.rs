//! A place with a radio: a sensor, a gateway, or a site where a gateway or a relay may stand.

use geo::Coord;
use spanwright_network::State;
use spanwright_network::sensors::{Device, Node, Role};

/// No site, no link, no route or no limit.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Sensor,
    /// One that the user has given.
    Gateway,
    GatewaySite,
    Relay,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [Self::Sensor, Self::Gateway, Self::GatewaySite, Self::Relay];

    /// Its place in lists of sensor, gateway and relay.
    pub(super) fn device(self) -> usize {
        [0, 1, 1, 2][self as usize]
    }

    pub(super) fn of(node: &Node) -> Self {
        match node.role {
            Role::Sensor => Self::Sensor,
            Role::Gateway if node.is_chosen => Self::GatewaySite,
            Role::Gateway => Self::Gateway,
            Role::Relay => Self::Relay,
        }
    }

    pub(super) fn role(self) -> Role {
        [Role::Sensor, Role::Gateway, Role::Relay][self.device()]
    }

    pub(super) fn name(self) -> &'static str {
        self.role().name()
    }

    pub(super) fn is_gateway(self) -> bool {
        matches!(self, Self::Gateway | Self::GatewaySite)
    }

    /// Whether the design decides on it.
    pub(super) fn is_optional(self) -> bool {
        matches!(self, Self::GatewaySite | Self::Relay)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Antenna {
    /// Above the ground, in metres.
    pub(super) height: f64,
    pub(super) power_dbm: f64,
    pub(super) gain_dbi: f64,
    pub(super) sensitivity_dbm: f64,
}

impl Antenna {
    /// With the figures that a stored device states in place of its own.
    pub(super) fn as_stated(self, device: &Device) -> Self {
        Self {
            height: device.height_m.unwrap_or(self.height),
            power_dbm: device.power_dbm.unwrap_or(self.power_dbm),
            gain_dbi: device.gain_dbi.unwrap_or(self.gain_dbi),
            sensitivity_dbm: device.sensitivity_dbm.unwrap_or(self.sensitivity_dbm),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Site {
    pub(super) kind: Kind,
    /// Its place among those of its kind. Generated and pinned sites follow the layer's features.
    pub(super) feature: usize,
    pub(super) at: Coord,
    /// The elevation of the ground, and the site's place in the terrain's list.
    pub(super) ground: f64,
    pub(super) on_terrain: usize,
    pub(super) antenna: Antenna,
    pub(super) clutter_db: f64,
    /// No link that it sends on to a sensor, a gateway or a relay is longer, unless it was measured.
    pub(super) reach_m: [f64; 3],
    /// The end of a measured link that it stands on.
    pub(super) spot: Option<u32>,
    pub(super) price: f64,
    /// The most sensors that may report to a gateway.
    pub(super) capacity: Option<u32>,
    /// Whether it takes the packets of others.
    pub(super) forwards: bool,
    pub(super) pinned: bool,
    /// The node of the network to start from that it is.
    pub(super) earlier: Option<u32>,
    pub(super) state: State,
    /// Whether someone put it here by editing a design.
    pub(super) by_hand: bool,
}

impl Site {
    /// Whether the network to start from chose it.
    pub(super) fn was_chosen(&self) -> bool {
        self.kind.is_optional() && self.earlier.is_some()
    }

    pub(super) fn top(&self) -> f64 {
        self.ground + self.antenna.height
    }
}
