//! Reading a user's column. A value that cannot be used becomes an issue, never a silent guess.

use std::collections::{HashMap, HashSet};

use spanwright_gis::{Codes, Layer, Value};

use crate::design::Issues;
use crate::{Result, Settings};

/// Larger amounts are taken for slips; sums of them would lose their cents.
const LARGEST_AMOUNT: f64 = 1e12;

const UNLIMITED: [&str; 5] = ["unlimited", "no limit", "inf", "infinite", "∞"];
const BY_THE_FOOT: [&str; 9] = ["per", "/", "price", "cost", "rate", "rent", "fee", "usd", "$"];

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
        // Edits name buildings by this column, so only the user may choose it.
        let meaning = if key == "columns.id" { "" } else { key.trim_start_matches("columns.") };
        for column in layer.columns_meaning(meaning, &usual) {
            let mut texts = layer.features.iter().filter_map(|feature| feature.values[column].text());
            // A column "units" may as well hold "m" or "ft", or the numbers of flats.
            let is_doubtful = has("x-count") && layer.find_column(usual[0]) != Some(column);
            if texts.any(|text| !is_doubtful || text.contains(char::is_numeric))
                && !(is_doubtful && names_flats(layer, column))
            {
                columns.push(column);
            }
        }
        Ok(columns.into_iter().take(if has("x-several") { usize::MAX } else { 1 }).map(attribute).collect())
    }

    /// A column whose name is fixed.
    pub(crate) fn named(layer: &'a Layer, name: &str) -> Self {
        Self { layer, column: layer.find_column(name), per_metre: false }
    }

    /// The columns that have this meaning in the layer's profiles.
    pub(crate) fn meaning(layer: &'a Layer, meaning: &str) -> Vec<Self> {
        layer
            .columns_meaning(meaning, &[])
            .into_iter()
            .map(|column| Self { layer, column: Some(column), per_metre: false })
            .collect()
    }

    /// The first of those.
    pub(crate) fn first(layer: &'a Layer, meaning: &str) -> Self {
        Self { layer, column: layer.columns_meaning(meaning, &[]).first().copied(), per_metre: false }
    }

    pub(crate) fn coded(self, meaning: &str) -> Coded<'a> {
        Coded { column: self, codes: self.layer.codes(meaning, self.column) }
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

    /// A capacity; `None` if it has none. One that cannot be read is no room at all, since "Full" may be meant.
    pub(crate) fn limit(self, feature: usize, issues: &mut Issues) -> Option<u32> {
        let value = &self.layer.features[feature].values[self.column?];
        if self.word(feature).is_some_and(|word| UNLIMITED.contains(&word.as_str())) {
            return None;
        }
        value.count().unwrap_or_else(|why| {
            self.report(feature, &format!("{why}. It counts as no room; leave it empty for no limit"), issues);
            Some(0)
        })
    }

    /// A diameter, which may have its unit after it.
    pub(crate) fn millimetres(self, feature: usize, issues: &mut Issues) -> Option<f64> {
        self.read(feature, issues, |value| {
            let text = value.text().unwrap_or_default().to_lowercase();
            let units = [("mm", 1.0), ("cm", 10.0), ("inch", 25.4), ("in", 25.4), ("\"", 25.4)];
            let stated = units.into_iter().find_map(|(unit, factor)| Some((text.strip_suffix(unit)?, factor)));
            let (number, factor) = stated.unwrap_or((&text, 1.0));
            match Value::from(number.trim_start_matches(['ø', '⌀']).trim()).number()? {
                Some(number) if number < 0.0 => Err(format!("{value} is negative")),
                number => Ok(number.map(|number| number * factor)),
            }
        })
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

    /// The same for a price. In a name that is not English, `Ft` is the forint.
    fn priced_m(self) -> f64 {
        let name = self.name().unwrap_or_default().to_lowercase();
        let is_forints =
            name.trim_end_matches([')', ']']).ends_with("ft") && !BY_THE_FOOT.iter().any(|word| name.contains(word));
        if is_forints { 1.0 } else { self.unit_m() }
    }

    /// A price, a revenue or a factor. A unit after the number counts before that of the column.
    pub(crate) fn amount(self, feature: usize, issues: &mut Issues) -> Option<f64> {
        self.read(feature, issues, |value| match value.price(self.per_metre)? {
            Some(amount) if amount < 0.0 => Err(format!("{value} is negative")),
            Some(amount) if amount > LARGEST_AMOUNT => Err(format!("{amount:e} is too large")),
            Some(amount) if self.per_metre && !value.has_unit() => Ok(Some(amount / self.priced_m())),
            amount => Ok(amount),
        })
    }

    pub(crate) fn read<T>(
        self,
        feature: usize,
        issues: &mut Issues,
        parse: impl FnOnce(&Value) -> std::result::Result<Option<T>, String>,
    ) -> Option<T> {
        parse(&self.layer.features[feature].values[self.column?]).unwrap_or_else(|why| {
            self.report(feature, &format!("{why}. It counts as empty"), issues);
            None
        })
    }

    fn report(self, feature: usize, fault: &str, issues: &mut Issues) {
        let (layer, column) = (self.layer, self.name().unwrap_or_default());
        let message = format!("Feature {} of {}, column {column}: {fault}.", layer.row(feature), layer.name);
        issues.add("unusable_value", layer.features[feature].position(), message);
    }
}

/// A column with what its values stand for.
pub(crate) struct Coded<'a> {
    pub(crate) column: Attribute<'a>,
    pub(crate) codes: Codes<'a>,
}

impl<'a> Coded<'a> {
    pub(crate) fn all(layer: &'a Layer, meaning: &str) -> Vec<Self> {
        Attribute::meaning(layer, meaning).into_iter().map(|column| column.coded(meaning)).collect()
    }

    /// Our word for a feature's value, if that is known.
    pub(crate) fn word(&self, feature: usize) -> Option<&'a str> {
        self.codes.word(&self.column.text(feature)?)
    }

    pub(crate) fn words(&self, feature: usize) -> Vec<&'a str> {
        self.column.text(feature).map(|text| self.codes.words(&text).collect()).unwrap_or_default()
    }
}

/// Whether a column that may count flats names them: it differs among the rows of one address, and is empty for most others.
fn names_flats(layer: &Layer, column: usize) -> bool {
    if !layer.columns_meaning("unit", &[]).contains(&column)
        || layer.columns_meaning("flat_list", &[]).contains(&column)
    {
        return false;
    }
    let address = Attribute::all(layer, &Settings::default(), "columns.address").unwrap_or_default();
    let (street, mut groups) = (Attribute::named(layer, "street"), HashMap::<_, Vec<_>>::new());
    for (index, feature) in layer.features.iter().enumerate() {
        let place = || feature.position().map(|at| format!("{at:?}"));
        let key =
            address.iter().find_map(|column| column.word(index)).filter(|text| text.contains(' ') || street.has(index));
        groups.entry((key.or_else(place), street.word(index))).or_default().extend(feature.values[column].text());
    }
    let (mut named, mut counted) = (0, 0);
    for values in groups.values() {
        let are_names = values.len() > 1 && values.iter().collect::<HashSet<_>>().len() == values.len();
        *if are_names { &mut named } else { &mut counted } += values.len();
    }
    named > 2 * counted.max(1)
}
