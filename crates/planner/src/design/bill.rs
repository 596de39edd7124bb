//! The bill of materials.

use std::collections::BTreeMap;

use spanwright_gis::ColumnKind::{Real, Text};
use spanwright_gis::{Layer, Shape};

#[derive(Clone, Debug)]
struct Row {
    category: &'static str,
    item: String,
    unit: &'static str,
    quantity: f64,
    unit_price: f64,
}

impl Row {
    fn cost(&self) -> f64 {
        self.quantity * self.unit_price
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Bill {
    rows: Vec<Row>,
}

impl Bill {
    /// Adds a row. One with no quantity is not listed, but its category still gets a total.
    pub(crate) fn add(
        &mut self,
        category: &'static str,
        item: &str,
        unit: &'static str,
        quantity: f64,
        unit_price: f64,
    ) {
        // Adding zero turns the -0.0 of an empty sum into 0.0.
        self.rows.push(Row { category, item: item.to_owned(), unit, quantity: quantity + 0.0, unit_price });
    }

    pub(crate) fn total(&self) -> f64 {
        self.rows.iter().fold(0.0, |sum, row| sum + row.cost())
    }

    /// The cost of each category, and the `total`.
    pub(crate) fn costs(&self) -> BTreeMap<String, f64> {
        let mut costs = BTreeMap::from([("total".to_owned(), self.total())]);
        for row in &self.rows {
            *costs.entry(row.category.to_owned()).or_default() += row.cost();
        }
        costs
    }

    pub(super) fn layer(&self) -> Layer {
        let columns = [
            ("category", Text),
            ("item", Text),
            ("unit", Text),
            ("quantity", Real),
            ("unit_price", Real),
            ("cost", Real),
        ];
        let mut layer = Layer::new("bom", Shape::Table, None, &columns);
        for row in self.rows.iter().filter(|row| row.quantity > 0.0) {
            let texts = [row.category, &row.item, row.unit].map(Into::into);
            let numbers = [row.quantity, row.unit_price, row.cost()].map(Into::into);
            layer.push(None, texts.into_iter().chain(numbers).collect());
        }
        layer
    }
}
