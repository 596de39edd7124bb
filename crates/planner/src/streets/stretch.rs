//! The stretch of street that a click means.

use super::{Edge, Kind, StreetGraph};

impl StreetGraph {
    /// For each edge, all the edges from the junction before it to the junction after it.
    ///
    /// A span between poles is a stretch by itself.
    pub(crate) fn stretches(&self, edges: &[u32]) -> Vec<Vec<u32>> {
        let is_street = |edge: &Edge| !matches!(edge.kind, Kind::LeadIn | Kind::Aerial);
        let mut meeting = vec![Vec::new(); self.nodes.len()];
        for (id, edge) in (0..).zip(&self.edges).filter(|(_, edge)| is_street(edge)) {
            for end in edge.ends {
                meeting[end as usize].push(id);
            }
        }
        let stretch = |&first: &u32| {
            let mut edges = vec![first];
            for mut node in self.edge(first).ends.into_iter().filter(|_| is_street(self.edge(first))) {
                let mut last = first;
                while let [a, b] = meeting[node as usize][..] {
                    last = if a == last { b } else { a };
                    if last == first {
                        // A ring with no junction.
                        return edges;
                    }
                    edges.push(last);
                    let [from, to] = self.edge(last).ends;
                    node = if from == node { to } else { from };
                }
            }
            edges
        };
        edges.iter().map(stretch).collect()
    }
}
