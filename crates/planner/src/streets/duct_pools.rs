//! Ducts that lie side by side, and so are used as one.

use std::collections::HashMap;

/// Sets of ducts, each duct as its feature's index.
#[derive(Default)]
pub(crate) struct DuctPools {
    pools: Vec<Vec<u32>>,
    ids: HashMap<Vec<u32>, u32>,
}

impl DuctPools {
    /// The pool of another pool's ducts and one more.
    pub(super) fn with(&mut self, pool: Option<u32>, duct: u32) -> u32 {
        let mut ducts = pool.map(|pool| self.ducts(pool).to_vec()).unwrap_or_default();
        if let Err(place) = ducts.binary_search(&duct) {
            ducts.insert(place, duct);
        }
        *self.ids.entry(ducts).or_insert_with_key(|ducts| {
            self.pools.push(ducts.clone());
            self.pools.len() as u32 - 1
        })
    }

    pub(crate) fn ducts(&self, pool: u32) -> &[u32] {
        &self.pools[pool as usize]
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Vec<u32>> {
        self.pools.iter()
    }
}
