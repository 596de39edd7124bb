//! Joins a layer of addresses to the footprints.

use rayon::prelude::*;
use spanwright_gis::{Layer, Value};

use super::{FootprintIndex, Others};

#[derive(Debug, Default)]
pub(crate) struct Addresses {
    /// For each address, its feature among the buildings.
    pub(crate) buildings: Vec<usize>,
    /// The buildings from this index on are addresses that lie in no footprint.
    pub(crate) first_alone: usize,
}

impl Addresses {
    /// Appends to the buildings each address that lies in none of them. Both layers are in the frame.
    pub(crate) fn join(buildings: &mut Layer, addresses: &Layer, others: &Others) -> Self {
        let first_alone = buildings.features.len();
        if addresses.features.is_empty() {
            return Self { buildings: Vec::new(), first_alone };
        }
        let index = FootprintIndex::new(buildings, |building| others.get(building).is_none());
        let found: Vec<_> = addresses.features.par_iter().map(|address| index.holding(address.position()?)).collect();

        let rows: Vec<_> =
            addresses.features.iter().zip(&found).filter(|(_, found)| found.is_none()).map(|(row, _)| row).collect();
        let is_filled = |column: &usize| rows.iter().any(|row| row.values[*column] != Value::Null);
        let filled: Vec<usize> = (0..addresses.columns.len()).filter(is_filled).collect();
        let mut alone = Layer::new("", addresses.shape, None, &[]);
        alone.columns = filled.iter().map(|&column| addresses.columns[column].clone()).collect();
        for row in rows {
            alone.push(row.geometry.clone(), filled.iter().map(|&column| row.values[column].clone()).collect());
        }
        buildings.append(alone);
        let mut numbers = first_alone..;
        Self {
            buildings: found.into_iter().filter_map(|found| found.or_else(|| numbers.next())).collect(),
            first_alone,
        }
    }
}
