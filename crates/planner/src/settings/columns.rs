use super::Settings;
use super::keys::{self, SCHEMA};

group! {
    /// Which column of an input holds what. While one is unset, the columns of the layer's profiles are tried too.
    Columns {
        /// Buildings: an id of your own, by which edits and the pack name them. Rows with one id are one premise. Unset: edits name them by their rows.
        #[schemars(title = "Id", extend("x-column" = "buildings"))]
        id: Option<String> = None,
        /// Buildings: the number of homes.
        #[schemars(title = "Homes", extend("x-column" = "buildings", "x-count" = true, "x-several" = true, "x-usual" = ["homes", "dwellings", "units", "flats", "households"]))]
        homes: Option<String> = None,
        /// Buildings: the number of businesses.
        #[schemars(title = "Businesses", extend("x-column" = "buildings", "x-usual" = ["businesses"]))]
        businesses: Option<String> = None,
        /// Buildings: the type, for `buildings.exclude`.
        #[schemars(title = "Building type", extend("x-column" = "buildings", "x-several" = true, "x-usual" = ["building", "building_type", "class", "subtype", "type"]))]
        building_type: Option<String> = None,
        /// Buildings: the number of levels, for `buildings.floor_area_per_home_m2`.
        #[schemars(title = "Levels", extend("x-column" = "buildings", "x-usual" = ["levels", "floors", "storeys"]))]
        levels: Option<String> = None,
        /// Buildings: the address or house number. Rows with one address and unit are one premise.
        #[schemars(title = "Address", extend("x-column" = "buildings", "x-several" = true, "x-usual" = ["housenumber", "house_number", "address"]))]
        address: Option<String> = None,
        /// Buildings: the street of the address.
        #[schemars(title = "Street", extend("x-column" = "buildings", "x-usual" = ["street", "street_name"]))]
        street: Option<String> = None,
        /// Buildings: what the whole building earns. Where it is empty, `revenue.per_home` counts.
        #[schemars(title = "Revenue", extend("x-column" = "buildings"))]
        revenue: Option<String> = None,
        /// Buildings: yes for those to connect whether they pay or not.
        #[schemars(title = "Compulsory", extend("x-column" = "buildings", "x-usual" = ["compulsory"]))]
        compulsory: Option<String> = None,
        /// Roads: the class.
        #[schemars(title = "Road class", extend("x-column" = "roads", "x-several" = true, "x-usual" = ["highway", "road_class", "class", "road_type", "type"]))]
        road_class: Option<String> = None,
        /// Roads: the name, for the plan sheets and the permits.
        #[schemars(title = "Road name", extend("x-column" = "roads", "x-usual" = ["name", "street", "street_name", "fullname"]))]
        road_name: Option<String> = None,
        /// Roads: the width of the carriageway, in metres unless a value or the name ends in ft.
        #[schemars(title = "Road width", extend("x-column" = "roads", "x-usual" = ["width", "width_m"]))]
        road_width: Option<String> = None,
        /// Roads: who may use it, for `streets.private`.
        #[schemars(title = "Access", extend("x-column" = "roads", "x-usual" = ["access", "ownership"]))]
        access: Option<String> = None,
        /// Roads: the surface.
        #[schemars(title = "Surface", extend("x-column" = "roads", "x-usual" = ["surface", "road_surface"]))]
        surface: Option<String> = None,
        /// Roads: the trench price for a metre, in place of the price by class and surface.
        #[schemars(title = "Trench price", extend("x-column" = "roads", "x-per-metre" = true))]
        trench_price: Option<String> = None,
        /// Roads: a further factor on the trench price.
        #[schemars(title = "Trench factor", extend("x-column" = "roads"))]
        trench_factor: Option<String> = None,
        /// Roads: the connections that a trench along it holds.
        #[schemars(title = "Trench capacity", extend("x-column" = "roads"))]
        trench_capacity: Option<String> = None,
        /// Ducts: the connections to spare.
        #[schemars(title = "Duct capacity", extend("x-column" = "ducts", "x-usual" = ["spare", "spare_capacity", "capacity"]))]
        duct_capacity: Option<String> = None,
        /// Ducts: the cables that it has room for, or its free tubes.
        #[schemars(title = "Duct room in cables", extend("x-column" = "ducts", "x-usual" = ["free_cables", "spare_cables", "free_tubes", "spare_tubes"]))]
        duct_cables: Option<String> = None,
        /// Ducts: the free inner diameter in millimetres, where no room in cables is given.
        #[schemars(title = "Duct diameter", extend("x-column" = "ducts", "x-usual" = ["free_diameter", "free_diameter_mm"]))]
        duct_diameter: Option<String> = None,
        /// Spans: the further cables that it can carry.
        #[schemars(title = "Span room in cables", extend("x-column" = "spans", "x-usual" = ["free_cables", "spare_cables"]))]
        span_cables: Option<String> = None,
        /// Ducts: the price of using a metre.
        #[schemars(title = "Duct price", extend("x-column" = "ducts", "x-usual" = ["price_per_m", "price"], "x-per-metre" = true))]
        duct_price: Option<String> = None,
        /// Hubs: the connections that it can serve.
        #[schemars(title = "Hub capacity", extend("x-column" = "hubs", "x-usual" = ["capacity"]))]
        hub_capacity: Option<String> = None,
        /// Cabinets: the homes that it has room for. Where it is empty, as many as the largest of `pon.cabinets`.
        #[schemars(title = "Cabinet capacity", extend("x-column" = "cabinets", "x-usual" = ["spare", "spare_capacity", "capacity"]))]
        cabinet_capacity: Option<String> = None,
        /// Barriers: the price of crossing it.
        #[schemars(title = "Crossing price", extend("x-column" = "barriers", "x-usual" = ["crossing_price", "price"]))]
        crossing_price: Option<String> = None,
    }
}

impl Settings {
    /// The column that the setting at `key` names, and the names to try if it is unset.
    pub(crate) fn column(&self, key: &str) -> (Option<String>, Vec<&'static str>) {
        let named = self.values().pointer(&keys::pointer(key)).and_then(|name| name.as_str().map(String::from));
        (named, keys::usual_names(node(key)))
    }

    /// Whether the schema of the setting at `key` has a mark such as `x-per-metre`.
    pub(crate) fn is_marked(key: &str, mark: &str) -> bool {
        node(key)[mark] == true
    }
}

fn node(key: &str) -> &'static serde_json::Value {
    key.split('.').fold(&*SCHEMA, |group, name| &group["properties"][name])
}
