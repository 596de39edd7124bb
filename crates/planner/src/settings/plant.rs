use super::words;

group! {
    /// The lines from the street to the buildings.
    Drops {
        /// The longest drop. A building farther from every usable road is listed as unreachable.
        #[schemars(title = "Longest drop", range(min = 0, max = 10_000), extend("x-unit" = "m", "x-common" = true))]
        max_m: f64 = 150.0,
    }
}

group! {
    /// How roads become a street graph.
    Streets {
        /// Road classes that may not be dug.
        #[schemars(title = "Roads not to dig")]
        no_dig: Vec<String> = words("motorway motorway_link"),
        /// Roads that come this close to each other are joined.
        #[schemars(title = "Join within", range(min = 0, max = 10), extend("x-unit" = "m"))]
        snap_m: f64 = 0.5,
        /// The widest gap between separate pieces of road that a trench may bridge.
        #[schemars(title = "Widest gap", range(min = 0, max = 500), extend("x-unit" = "m"))]
        gap_m: f64 = 10.0,
        /// The longest line from a hub to its road.
        #[schemars(title = "Longest lead-in", range(min = 0, max = 50_000), extend("x-unit" = "m"))]
        lead_in_m: f64 = 500.0,
        /// A duct this close to a road runs along it, and serves its buildings.
        #[schemars(title = "Duct beside a road", range(min = 0.01, max = 50), extend("x-unit" = "m"))]
        duct_beside_m: f64 = 5.0,
        /// Keep the routes inside the area too. Otherwise the area only chooses the buildings.
        #[schemars(title = "Routes stay in the area")]
        stay_in_area: bool = false,
    }
}

group! {
    /// Aerial spans.
    Poles {
        /// The longest span between two poles.
        #[schemars(title = "Longest span", range(min = 0, max = 1000), extend("x-unit" = "m"))]
        max_span_m: f64 = 60.0,
        /// The longest trench from a road to the foot of a pole.
        #[schemars(title = "Pole to road", range(min = 0, max = 500), extend("x-unit" = "m"))]
        lead_in_m: f64 = 20.0,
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
        /// What a hub serves, where it has no capacity of its own. Unset: any number.
        #[schemars(title = "Hub", extend("x-unit" = "connections"))]
        hub: Option<u32> = None,
        /// The most homes on one route, within its capacity. Unset: no limit of their own.
        #[schemars(title = "Homes on a route", extend("x-unit" = "homes"))]
        homes: Option<u32> = None,
        /// The most businesses on one route, within its capacity. Unset: no limit of their own.
        #[schemars(title = "Businesses on a route", extend("x-unit" = "businesses"))]
        businesses: Option<u32> = None,
        /// The extra price of a route that carries more than its capacity. Unset: capacities are hard.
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
