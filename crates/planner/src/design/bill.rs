//! The bill of materials.

use std::collections::BTreeMap;

use spanwright_gis::ColumnKind::{Real, Text};
use spanwright_gis::{ColumnKind, Layer, Shape, Value};

/// What a part of a fibre network is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Bringing fibre to the street in front of a home.
    Passing,
    /// Taking it from there to the home.
    Connecting,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) category: &'static str,
    pub(crate) item: String,
    pub(crate) unit: &'static str,
    pub(crate) quantity: f64,
    pub(crate) unit_price: f64,
    pub(crate) stage: Option<Stage>,
}

impl Row {
    fn cost(&self) -> f64 {
        self.quantity * self.unit_price
    }
}

/// A row with no quantity is not listed, but its category still gets a total.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bill {
    pub(crate) rows: Vec<Row>,
}

impl Bill {
    pub(crate) const COLUMNS: [(&'static str, ColumnKind); 7] = [
        ("category", Text),
        ("item", Text),
        ("unit", Text),
        ("quantity", Real),
        ("unit_price", Real),
        ("cost", Real),
        ("stage", Text),
    ];

    /// Adds a row that belongs to no stage.
    pub(crate) fn add(
        &mut self,
        category: &'static str,
        item: &str,
        unit: &'static str,
        quantity: f64,
        unit_price: f64,
    ) {
        self.rows.push(Row { category, item: item.to_owned(), unit, quantity, unit_price, stage: None });
    }

    pub(crate) fn total(&self) -> f64 {
        self.rows.iter().fold(0.0, |sum, row| sum + row.cost())
    }

    pub(crate) fn total_of(&self, stage: Stage) -> f64 {
        self.rows.iter().filter(|row| row.stage == Some(stage)).fold(0.0, |sum, row| sum + row.cost())
    }

    /// The cost of each category, and the `total`.
    pub(crate) fn costs(&self) -> BTreeMap<String, f64> {
        let mut costs = BTreeMap::from([("total".to_owned(), self.total())]);
        for row in &self.rows {
            *costs.entry(row.category.to_owned()).or_default() += row.cost();
        }
        costs
    }

    /// The values of each row that is listed, for the [`COLUMNS`](Self::COLUMNS). The last is left out if it is empty.
    pub(crate) fn values(&self) -> impl Iterator<Item = Vec<Value>> {
        self.rows.iter().filter(|row| row.quantity > 0.0).map(|row| {
            let texts = [row.category, &row.item, row.unit].map(Into::into);
            let numbers = [row.quantity, row.unit_price, row.cost()].map(Into::into);
            let stage = row.stage.map(|stage| if stage == Stage::Passing { "passing" } else { "connecting" }.into());
            texts.into_iter().chain(numbers).chain(stage).collect()
        })
    }

    pub(super) fn layer(&self) -> Layer {
        let has_stages = self.rows.iter().any(|row| row.stage.is_some());
        let mut layer = Layer::new("bom", Shape::Table, None, &Self::COLUMNS[..6 + usize::from(has_stages)]);
        self.values().for_each(|values| layer.push(None, values));
        layer
    }
}
