use std::collections::BTreeMap;

group! {
    /// What a price book says of each item besides its price.
    Book {
        /// The code of each item, such as { "cable 24" = "FO-24" }.
        #[schemars(title = "Codes", extend("x-headings" = ["Item", "Code"], "additionalProperties" = { "type": "string" }))]
        codes: BTreeMap<String, String> = BTreeMap::new(),
        /// What the bill calls each item.
        #[schemars(title = "Descriptions", extend("x-headings" = ["Item", "Description"], "additionalProperties" = { "type": "string" }))]
        descriptions: BTreeMap<String, String> = BTreeMap::new(),
        /// The part of each item's price that is labour. The rest is material.
        #[schemars(title = "Labour", extend("x-headings" = ["Item", "Labour"], "x-unit" = "%", "additionalProperties" = { "type": "number", "minimum": 0, "maximum": 100 }))]
        labour_percent: BTreeMap<String, f64> = BTreeMap::new(),
    }
}

/// What it says of one item. All is empty for one that it lacks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) code: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) labour_percent: Option<f64>,
}

impl Entry {
    pub(crate) fn is_listed(&self) -> bool {
        self.code.is_some() || self.description.is_some() || self.labour_percent.is_some()
    }
}

impl Book {
    pub(crate) fn is_empty(&self) -> bool {
        self.codes.is_empty() && self.descriptions.is_empty() && self.labour_percent.is_empty()
    }

    /// Under the first of the `keys` that it has.
    pub(crate) fn entry(&self, keys: impl Iterator<Item = String>) -> Entry {
        let mut entries = keys.map(|key| Entry {
            code: self.codes.get(&key).cloned(),
            description: self.descriptions.get(&key).cloned(),
            labour_percent: self.labour_percent.get(&key).copied(),
        });
        entries.find(Entry::is_listed).unwrap_or_default()
    }
}
