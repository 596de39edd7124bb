use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Role;

/// Longitude and latitude in WGS 84, or x and y in a job in `local` metres.
pub type Position = [f64; 2];

/// A change that steers the design. Edits name places and input features, so they outlive any one design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "action", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Edit {
    /// Adds a hub, gateway, sensor or candidate site after those of the input.
    Place { role: Role, at: Position },
    /// Moves the site with this position in its input, from 1.
    Move { role: Role, id: u32, to: Position },
    /// Routes the network along the nearest stretch of street, from junction to junction.
    ForceRoute { at: Position },
    /// Keeps the network off the nearest stretch of street, from junction to junction.
    ForbidRoute { at: Position },
    /// Puts a cabinet on the network here.
    PinCabinet { at: Position },
    /// Connects the building with this position in its input, whatever its type and whether it pays or not.
    Include { premise: u32 },
    /// Leaves out the building with this position in its input.
    Exclude { premise: u32 },
    /// Installs a relay here.
    PinRelay { at: Position },
    /// Keeps relays off the nearest site.
    BanRelay { at: Position },
    /// Limits the job to this polygon, in place of the area layer and of any area drawn before.
    Area { ring: Vec<Position> },
}
