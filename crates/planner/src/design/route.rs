//! The way from a building or sensor to its hub or gateway.

use std::collections::HashMap;

use super::Design;

impl Design {
    /// The lines between a feature of `premises` or `nodes`, or a piece of equipment, and its hub or gateway, from the feature on,
    /// each as its layer and its index there. Empty for a feature that is not served, or of another layer.
    pub fn route(&self, layer: &str, index: usize) -> Vec<(&'static str, usize)> {
        self.trace(layer, index).unwrap_or_default()
    }

    fn trace(&self, layer: &str, index: usize) -> Option<Vec<(&'static str, usize)>> {
        let at = |layer, column, index: usize| self.ids(layer, column)?.into_iter().nth(index);
        let mut route = Vec::new();
        let (lines, mut node) = match layer {
            "premises" => {
                let premise = at(layer, "id", index)?;
                let drop = self.ids("drops", "premise")?.iter().position(|id| *id == premise)?;
                route.push(("drops", drop));
                ("trenches", at("drops", "node", drop)?)
            }
            "cabinets" | "terminals" | "closures" | "chambers" => ("trenches", at(layer, "node", index)?),
            "nodes" => ("links", at(layer, "id", index)?),
            _ => return None,
        };
        let starts = self.ids(lines, "from_node")?;
        let mut arriving: HashMap<_, _> = self.ids(lines, "to_node")?.into_iter().zip(0..).collect();
        // Each line is taken once, so the walk ends even in a stored design that was edited into a ring.
        while let Some(line) = arriving.remove(&node) {
            route.push((lines, line));
            node.clone_from(&starts[line]);
        }
        Some(route)
    }

    fn ids(&self, layer: &str, column: &str) -> Option<Vec<String>> {
        let layer = self.layer(layer)?;
        let column = layer.find_column(column)?;
        Some(layer.features.iter().map(|feature| feature.values[column].to_string()).collect())
    }
}
