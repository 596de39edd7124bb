use std::collections::BTreeMap;

group! {
    /// What civil works and fibre cost.
    Prices {
        /// What is shown with each amount of money, such as EUR or $. Nothing is converted.
        #[schemars(title = "Currency", extend("x-any-job" = true, "x-common" = true))]
        currency: Option<String> = None,
        /// Digging a new trench, ducts and reinstatement included.
        #[schemars(title = "Trench", range(min = 0), extend("x-unit" = "per m", "x-common" = true))]
        trench_per_m: f64 = 50.0,
        /// The line from the street to a building, its cable included.
        #[schemars(title = "Drop", range(min = 0), extend("x-unit" = "per m", "x-common" = true))]
        drop_per_m: f64 = 20.0,
        /// A drop that hangs from a pole, its cable included.
        #[schemars(title = "Overhead drop", range(min = 0), extend("x-unit" = "per m"))]
        overhead_drop_per_m: f64 = 10.0,
        /// Setting up for a street crossing, besides its metres.
        #[schemars(title = "Setting up a street crossing", range(min = 0), extend("x-unit" = "each"))]
        street_crossing: f64 = 0.0,
        /// Digging under a carriageway, from one side to the other, where streets have both their sides.
        #[schemars(title = "Street crossing", range(min = 0), extend("x-unit" = "per m"))]
        street_crossing_per_m: f64 = 150.0,
        /// One fibre, from the hub to a home's drop. With `pon`, the cables are priced instead.
        #[schemars(title = "Fibre", range(min = 0), extend("x-unit" = "per m", "x-common" = true))]
        fibre_per_m: f64 = 0.03,
        /// The fibre of a business. Unset: as for a home.
        #[schemars(title = "Business fibre", range(min = 0), extend("x-unit" = "per m"))]
        business_fibre_per_m: Option<f64> = None,
        /// Using an existing duct that has no price of its own.
        #[schemars(title = "Existing duct", range(min = 0), extend("x-unit" = "per m"))]
        duct_per_m: f64 = 5.0,
        /// A span between poles.
        #[schemars(title = "Aerial span", range(min = 0), extend("x-unit" = "per m"))]
        aerial_per_m: f64 = 23.0,
        /// The rent of an existing duct, as one sum for the time that you plan for.
        #[schemars(title = "Duct rent", range(min = 0), extend("x-unit" = "per m"))]
        duct_rent_per_m: f64 = 0.0,
        /// The fee for hanging spans on an existing pole, as one sum.
        #[schemars(title = "Pole attachment", range(min = 0), extend("x-unit" = "each"))]
        attachment: f64 = 0.0,
        /// A new pole, for a long overhead drop.
        #[schemars(title = "New pole", range(min = 0), extend("x-unit" = "each"))]
        pole: f64 = 700.0,
        /// The factor on the price of a trench or span along a private road.
        #[schemars(title = "Factor on private roads", range(min = 0))]
        private_factor: f64 = 1.5,
        /// Using a route again: paid for each building beyond it but the first. One with both homes and businesses counts
        /// as two.
        #[schemars(title = "Reuse", range(min = 0), extend("x-unit" = "per m"))]
        reuse_per_m: f64 = 0.0,
        /// Crossing a line of the barriers layer, such as a railway or a river. Unset: only barriers with a price of
        /// their own may be crossed.
        #[schemars(title = "Crossing", range(min = 0), extend("x-unit" = "each"))]
        crossing: Option<f64> = None,
        /// Factors on the trench price by road class, such as { primary = 1.5, track = 0.4 }. Others count as 1.
        #[schemars(title = "Factor by road class", extend("x-headings" = ["Class", "Factor"], "additionalProperties" = { "type": "number", "minimum": 0 }))]
        road_class: BTreeMap<String, f64> = BTreeMap::new(),
        /// Factors on the trench price by surface, such as { sett = 2, gravel = 0.6 }. Others count as 1.
        #[schemars(title = "Factor by surface", extend("x-headings" = ["Surface", "Factor"], "additionalProperties" = { "type": "number", "minimum": 0 }))]
        surface: BTreeMap<String, f64> = BTreeMap::new(),
    }
}
