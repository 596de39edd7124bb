//! Chains of edges between junctions, and the stretch of street that a click means.

use super::{Edge, Kind, StreetGraph};

/// Edges end to end, with no junction between them.
pub(crate) struct Chain {
    pub(crate) edges: Vec<u32>,
    /// One more than the edges. In a ring the last is the first.
    pub(crate) nodes: Vec<u32>,
}

impl StreetGraph {
    /// The chains of the wanted edges. They end where other than two of those meet, or two that are not `alike`.
    pub(crate) fn chains(&self, wanted: impl Fn(&Edge) -> bool, alike: impl Fn(&Edge, &Edge) -> bool) -> Vec<Chain> {
        let ids = || (0..).zip(&self.edges).filter(|(_, edge)| wanted(edge));
        let mut meeting = vec![(0_u32, [0_u32; 2]); self.nodes.len()];
        for (id, end) in ids().flat_map(|(id, edge)| edge.ends.map(|end| (id, end))) {
            let (count, pair) = &mut meeting[end as usize];
            pair[*count as usize % 2] = id;
            *count += 1;
        }
        let passing = |node: u32| match meeting[node as usize] {
            (2, [a, b]) if alike(self.edge(a), self.edge(b)) => Some([a, b]),
            _ => None,
        };
        let from_junctions = ids().flat_map(|(id, edge)| edge.ends.map(|end| (id, end)));
        let from_junctions = from_junctions.filter(|&(_, end)| passing(end).is_none());
        let (mut chains, mut taken) = (Vec::new(), vec![false; self.edges.len()]);
        // What no junction leads to is a ring.
        for (first, mut node) in from_junctions.chain(ids().map(|(id, edge)| (id, edge.ends[0]))) {
            if taken[first as usize] {
                continue;
            }
            let (mut chain, mut next) = (Chain { edges: Vec::new(), nodes: vec![node] }, Some(first));
            while let Some(id) = next.filter(|&id| !std::mem::replace(&mut taken[id as usize], true)) {
                node = self.edge(id).other_end(node);
                chain.edges.push(id);
                chain.nodes.push(node);
                next = passing(node).map(|[a, b]| if a == id { b } else { a });
            }
            chains.push(chain);
        }
        chains
    }

    /// The chains that each run along one road.
    pub(crate) fn road_chains(&self) -> Vec<Chain> {
        self.chains(|_| true, |a, b| self.roads_along(a).eq(self.roads_along(b)) && a.level == b.level)
    }

    /// Numbers the stretches of the routes that have none yet. A span between poles is a stretch by itself.
    pub(crate) fn number_stretches(&mut self) {
        let is_street = |edge: &Edge| !matches!(edge.kind, Kind::LeadIn | Kind::Aerial | Kind::Step);
        // What was made for the sides of a street is numbered there, or belongs to a junction.
        let lacks = |edge: &Edge| {
            edge.stretch.is_none() && edge.side.is_none() && (edge.kind != Kind::StreetCrossing || edge.duct.is_some())
        };
        let chains = self.chains(is_street, |a, b| lacks(a) == lacks(b)).into_iter().map(|chain| chain.edges);
        let spans = (0..).zip(&self.edges).filter(|(_, edge)| edge.kind == Kind::Aerial).map(|(id, _)| vec![id]);
        let stretches: Vec<Vec<u32>> = chains.chain(spans).filter(|edges| lacks(self.edge(edges[0]))).collect();
        let first = self.edges.iter().filter_map(|edge| edge.stretch).max().map_or(0, |last| last + 1);
        for (number, edges) in (first..).zip(stretches) {
            for id in edges {
                self.edges[id as usize].stretch = Some(number);
            }
        }
    }
}
