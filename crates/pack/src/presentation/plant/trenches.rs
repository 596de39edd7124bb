//! The trenches of a design as a forest.

use std::collections::HashMap;

use spanwright_files::Layer;

use crate::presentation::row::{Row, rows};

#[derive(Clone, Copy)]
struct Arrival<'a> {
    from: u32,
    depth: u32,
    metres: f64,
    row: Row<'a>,
}

/// For each node, the trench that leads to it.
pub(crate) struct Trenches<'a>(HashMap<u32, Arrival<'a>>);

impl<'a> Trenches<'a> {
    pub(crate) fn of(layers: &'a [Layer]) -> Self {
        let mut arrivals: HashMap<u32, Arrival> = HashMap::new();
        // Each is listed after the one that feeds it.
        for row in rows(layers, "trenches") {
            let from = row.whole("from_node");
            let depth = arrivals.get(&from).map_or(0, |before| before.depth) + 1;
            let metres = row.number("length_m").unwrap_or_default();
            arrivals.insert(row.whole("to_node"), Arrival { from, depth, metres, row });
        }
        Self(arrivals)
    }

    fn arrivals(&self, mut a: u32, mut b: u32) -> impl Iterator<Item = &Arrival<'a>> {
        let step = move || {
            let [to_a, to_b] = [a, b].map(|node| self.0.get(&node));
            let is_deeper = to_a.map(|arrival| arrival.depth) >= to_b.map(|arrival| arrival.depth);
            let arrival = if is_deeper { to_a } else { to_b }.filter(|_| a != b)?;
            *(if is_deeper { &mut a } else { &mut b }) = arrival.from;
            Some(arrival)
        };
        std::iter::from_fn(step).take(self.0.len())
    }

    /// In no order.
    pub(crate) fn between(&self, a: u32, b: u32) -> impl Iterator<Item = Row<'a>> {
        self.arrivals(a, b).map(|arrival| arrival.row)
    }

    pub(crate) fn metres_between(&self, a: u32, b: u32) -> f64 {
        self.arrivals(a, b).fold(0.0, |sum, arrival| sum + arrival.metres)
    }
}
