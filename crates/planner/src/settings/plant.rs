use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::words;

const USUAL_CHOICE_M: f64 = 25.0;

/// Where the trenches of a street run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Sides {
    /// One trench along the centre line serves both sides.
    #[schemars(title = "Along the centre line")]
    Centre,
    /// A trench may run along each edge of the carriageway, and crossing it is paid for.
    #[schemars(title = "On both sides")]
    Both,
}

/// Where an existing duct can be entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DuctAccess {
    /// Anywhere along it, so that it serves the buildings that it passes.
    Anywhere,
    /// Only at its ends and at the existing chambers.
    #[schemars(title = "Only at chambers")]
    Chambers,
}

/// Whose land a drop may cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Plots {
    /// Its own plot, and public land.
    #[schemars(title = "Its own")]
    Own,
    /// A neighbour's garden too.
    #[schemars(title = "Anyone's")]
    Any,
}

group! {
    /// The lines from the street to the buildings.
    Drops {
        /// The longest drop. A building farther from every usable road is listed as unreachable.
        #[schemars(title = "Longest drop", range(min = 0, max = 10_000), extend("x-unit" = "m", "x-common" = true))]
        max_m: f64 = 150.0,
        /// A drop may start on any route that is at most this much farther from the building than the nearest allowed
        /// one. From 25 m on, streets are compared only with streets, so that no path or pole takes a house's street away.
        #[schemars(title = "Choice of drops", range(min = 0, max = 200), extend("x-unit" = "m"))]
        choice_m: f64 = USUAL_CHOICE_M,
        /// Whether a drop keeps to its own plot and public land. Without parcels, the plots are estimated.
        #[schemars(title = "Plots that a drop may cross")]
        plots: Plots = Plots::Own,
    }
}

impl Drops {
    /// Whoever narrows the choice wants short drops, even if a path must be dug for them.
    pub(crate) fn is_choice_narrow(&self) -> bool {
        self.choice_m < USUAL_CHOICE_M
    }
}

group! {
    /// How roads become a street graph.
    Streets {
        /// Whether a street has one route along its centre line, or one along each side.
        #[schemars(title = "Sides of a street", extend("x-common" = true))]
        sides: Sides = Sides::Centre,
        /// Road classes that may not be dug.
        #[schemars(title = "Roads not to dig")]
        no_dig: Vec<String> = words("motorway motorway_link"),
        /// Kinds of line among the roads that are no roads, and are never dug. `other` is fences, borders and the like.
        #[schemars(title = "Lines that are no roads")]
        not_roads: Vec<String> = words(
            "railway waterway ferry other proposed planned construction abandoned disused razed dismantled no raceway indoor corridor elevator \
             ice_road"
        ),
        /// Road classes without a carriageway. They have no sides, and drops may cross them.
        #[schemars(title = "Paths")]
        paths: Vec<String> = words("footway path cycleway steps pedestrian bridleway track corridor platform sidewalk"),
        /// The values of `columns.access`, and the kinds of service road or land use, that make a road private.
        #[schemars(title = "Private roads")]
        private: Vec<String> = words("private no military driveway"),
        /// The width of a carriageway by road class, where no column gives it. It is narrowed to keep off the buildings.
        #[schemars(title = "Width by road class", extend("x-unit" = "m", "additionalProperties" = { "type": "number", "minimum": 1, "maximum": 50 }))]
        width_m: BTreeMap<String, f64> = [
            ("motorway", 11.0), ("trunk", 9.0), ("primary", 8.0), ("secondary", 7.5), ("tertiary", 7.0),
            ("living_street", 4.5), ("service", 3.5),
        ].map(|(class, width)| (class.to_owned(), width)).into(),
        /// The width of a carriageway of any other class.
        #[schemars(title = "Width by default", range(min = 1, max = 50), extend("x-unit" = "m"))]
        default_width_m: f64 = 6.0,
        /// Roads that come this close to each other are joined.
        #[schemars(title = "Join within", range(min = 0, max = 10), extend("x-unit" = "m"))]
        snap_m: f64 = 0.5,
        /// The widest gap that a trench may bridge, between separate pieces of road or to save a dead end a long way round.
        #[schemars(title = "Widest gap", range(min = 0, max = 500), extend("x-unit" = "m"))]
        gap_m: f64 = 10.0,
        /// The longest line from a hub to its road.
        #[schemars(title = "Longest lead-in", range(min = 0, max = 50_000), extend("x-unit" = "m"))]
        lead_in_m: f64 = 500.0,
        /// A duct this close to a road runs along it, and serves its buildings.
        #[schemars(title = "Duct beside a road", range(min = 0.01, max = 50), extend("x-unit" = "m"))]
        duct_beside_m: f64 = 5.0,
        /// Where an existing duct can be entered: anywhere, or only at its ends and at the existing chambers.
        #[schemars(title = "Entering a duct")]
        duct_access: DuctAccess = DuctAccess::Anywhere,
        /// Keep the routes inside the area too. Otherwise the area only chooses the buildings.
        #[schemars(title = "Routes stay in the area")]
        stay_in_area: bool = false,
    }
}

group! {
    /// What a direct route is worth.
    Routes {
        /// For each home, and each metre by which its route is longer than the shortest.
        #[schemars(title = "Weight of a detour", range(min = 0, max = 1000), extend("x-unit" = "per m"))]
        detour_per_m: f64 = 0.0,
        /// For each home beyond a street crossing that lies between junctions. It keeps main routes on their side.
        #[schemars(title = "Weight of a change of sides", range(min = 0, max = 100_000), extend("x-unit" = "per home"))]
        side_change: f64 = 15.0,
    }
}

group! {
    /// Aerial spans.
    Poles {
        /// The longest span between two poles.
        #[schemars(title = "Longest span", range(min = 0, max = 1000), extend("x-unit" = "m"))]
        max_span_m: f64 = 60.0,
        /// The longest overhead drop from one pole. A longer one gets a new pole or is buried, and at 0 all are buried.
        #[schemars(title = "Longest overhead drop", range(min = 0, max = 1000), extend("x-unit" = "m"))]
        max_drop_m: f64 = 60.0,
        /// The longest trench from a road to the foot of a pole.
        #[schemars(title = "Pole to road", range(min = 0, max = 500), extend("x-unit" = "m"))]
        lead_in_m: f64 = 20.0,
        /// Where no poles are given, take every road to have a pole line, with a pole wherever equipment needs one.
        #[schemars(title = "Assume poles along the roads")]
        assume_along_roads: bool = false,
    }
}

group! {
    /// Limits on routes and hubs.
    Capacity {
        /// What a new trench holds, where its road has no capacity of its own. Unset: any number.
        #[schemars(title = "Trench", extend("x-unit" = "connections"))]
        trench: Option<u32> = None,
        /// What an existing duct has to spare, where it has no figure of its own. Unset: any number.
        #[schemars(title = "Duct", extend("x-unit" = "connections"))]
        duct: Option<u32> = None,
        /// What a span between poles carries. Unset: any number.
        #[schemars(title = "Aerial span", extend("x-unit" = "connections"))]
        aerial: Option<u32> = None,
        /// The cables or tubes that a duct has room for, where it has no figure of its own. A drop cable counts as one. Unset: any number.
        #[schemars(title = "Cables in a duct", extend("x-unit" = "cables"))]
        duct_cables: Option<u32> = None,
        /// The same for a span.
        #[schemars(title = "Cables on a span", extend("x-unit" = "cables"))]
        span_cables: Option<u32> = None,
        /// The diameter of a cable, for a duct whose room is given by its own. Take that of the thickest.
        #[schemars(title = "Diameter of a cable", range(min = 1, max = 200), extend("x-unit" = "mm"))]
        cable_diameter_mm: f64 = 12.0,
        /// The share of such a duct's section that cables may fill.
        #[schemars(title = "Fill of a duct", range(min = 1, max = 100), extend("x-unit" = "%"))]
        duct_fill_percent: f64 = 40.0,
        /// What a hub serves, where it has no capacity of its own. Unset: any number.
        #[schemars(title = "Hub", extend("x-unit" = "connections"))]
        hub: Option<u32> = None,
        /// The most homes on one route, within its capacity. Unset: no limit of their own.
        #[schemars(title = "Homes on a route", extend("x-unit" = "homes"))]
        homes: Option<u32> = None,
        /// The most businesses on one route, within its capacity. Unset: no limit of their own.
        #[schemars(title = "Businesses on a route", extend("x-unit" = "businesses"))]
        businesses: Option<u32> = None,
        /// The extra price of a route that carries more connections than its capacity. Unset: capacities are hard.
        #[schemars(title = "Overflow price", range(min = 0), extend("x-unit" = "per m"))]
        overflow_per_m: Option<f64> = None,
    }
}

group! {
    /// Solving again from an earlier design.
    Steering {
        /// The share of a route's price that a change must save to replace it. At 0 the earlier design is only a start.
        #[schemars(title = "Reluctance to change", range(min = 0, max = 100), extend("x-unit" = "%"))]
        inertia_percent: f64 = 20.0,
    }
}

group! {
    /// Reading someone else's network.
    Received {
        /// Lines and points this near to each other meet.
        #[schemars(title = "Join within", range(min = 0.01, max = 20), extend("x-unit" = "m"))]
        snap_m: f64 = 1.0,
        /// The most fibres that a cable has free, where its records give neither that nor its joints. Unset: all that its homes do not need.
        #[schemars(title = "Spare fibres in a cable", extend("x-unit" = "fibres"))]
        spare_fibres: Option<u32> = None,
    }
}

impl Received {
    /// By how much a length of such a network may be wrong, in metres.
    pub(crate) fn leeway_m(&self) -> f64 {
        3.0 * self.snap_m
    }
}
