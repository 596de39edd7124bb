//! Reading a user's column. A value that cannot be used becomes an issue, never a silent guess.

use spanwright_gis::{Layer, Value};

use crate::design::Issues;
use crate::{Result, Settings};

/// Larger amounts are taken for slips; sums of them would lose their cents.
const LARGEST_AMOUNT: f64 = 1e12;

/// A column that a layer may or may not have.
#[derive(Clone, Copy)]
pub(crate) struct Attribute<'a> {
    layer: &'a Layer,
    column: Option<usize>,
    /// Whether its amounts are for a metre.
    per_metre: bool,
}

impl<'a> Attribute<'a> {
    /// The column that the setting at `key` names, which must exist, or else the first of its usual names that does.
    pub(crate) fn find(layer: &'a Layer, settings: &Settings, key: &str) -> Result<Self> {
        Ok(Self::all(layer, settings, key)?.first().copied().unwrap_or(Self { layer, column: None, per_metre: false }))
    }

    /// As [`find`](Self::find), but for a setting whose usual columns stand in for each other, all of those.
    pub(crate) fn all(layer: &'a Layer, settings: &Settings, key: &str) -> Result<Vec<Self>> {
        let ((named, usual), has) = (settings.column(key), |mark| Settings::is_marked(key, mark));
        let attribute = |column| Self { layer, column: Some(column), per_metre: has("x-per-metre") };
        // Sites that were all placed by hand have no columns to choose from.
        if let Some(name) = named.filter(|_| !layer.path.as_os_str().is_empty()) {
            return Ok(vec![attribute(layer.column(&name)?)]);
        }
        let mut columns = Vec::new();
        for column in usual.iter().filter_map(|name| layer.find_column(name)) {
            let mut texts = layer.features.iter().filter_map(|feature| feature.values[column].text());
            // A column "units" may as well hold "m" or "ft".
            let is_doubtful = has("x-count") && layer.find_column(usual[0]) != Some(column);
            if texts.any(|text| !is_doubtful || text.contains(char::is_numeric)) && !columns.contains(&column) {
                columns.push(column);
            }
        }
        Ok(columns.into_iter().take(if has("x-several") { usize::MAX } else { 1 }).map(attribute).collect())
    }

    /// A column whose name is fixed.
    pub(crate) fn named(layer: &'a Layer, name: &str) -> Self {
        Self { layer, column: layer.find_column(name), per_metre: false }
    }

    pub(crate) fn name(self) -> Option<&'a str> {
        Some(&self.layer.columns[self.column?].name)
    }

    pub(crate) fn has(self, feature: usize) -> bool {
        self.column.is_some_and(|column| self.layer.features[feature].values[column].text().is_some())
    }

    pub(crate) fn text(self, feature: usize) -> Option<String> {
        Some(self.layer.features.get(feature)?.values[self.column?].text()?.into_owned())
    }

    /// A feature's text in lower case.
    pub(crate) fn word(self, feature: usize) -> Option<String> {
        Some(self.layer.features[feature].values[self.column?].text()?.to_lowercase())
    }

    pub(crate) fn count(self, feature: usize, issues: &mut Issues) -> Option<u32> {
        self.read(feature, issues, Value::count)
    }

    pub(crate) fn flag(self, feature: usize, issues: &mut Issues) -> Option<bool> {
        self.read(feature, issues, Value::flag)
    }

    /// The metres of the unit that ends its name, as in `price_per_ft` or `Width (ft)`; 1 if there is none.
    pub(crate) fn unit_m(self) -> f64 {
        let name = self.name().unwrap_or_default();
        let word = name.rsplit(|letter: char| !letter.is_alphabetic()).find(|word| !word.is_empty());
        word.and_then(Value::metres_of).unwrap_or(1.0)
    }

    /// A price, a revenue or a factor. A unit after the number counts before that of the column.
    pub(crate) fn amount(self, feature: usize, issues: &mut Issues) -> Option<f64> {
        self.read(feature, issues, |value| match value.price(self.per_metre)? {
            Some(amount) if amount < 0.0 => Err(format!("{value} is negative")),
            Some(amount) if amount > LARGEST_AMOUNT => Err(format!("{amount:e} is too large")),
            Some(amount) if self.per_metre && !value.has_unit() => Ok(Some(amount / self.unit_m())),
            amount => Ok(amount),
        })
    }

    pub(crate) fn read<T>(
        self,
        feature: usize,
        issues: &mut Issues,
        parse: impl FnOnce(&Value) -> std::result::Result<Option<T>, String>,
    ) -> Option<T> {
        let (column, row) = (self.column?, &self.layer.features[feature]);
        parse(&row.values[column]).unwrap_or_else(|why| {
            let (layer, column) = (&self.layer.name, &self.layer.columns[column].name);
            let message =
                format!("Feature {} of {layer}, column {column}: {why}. It counts as empty.", self.layer.row(feature));
            issues.add("unusable_value", row.position(), message);
            None
        })
    }
}
