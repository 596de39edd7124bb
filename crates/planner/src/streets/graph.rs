use disjoint::DisjointSet;
use geo::{Coord, Line};

use super::{SAME_POINT_M, SegmentIndex, Spot, Toll, apart};

/// What kind of route an edge is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// A new trench along a road.
    New,
    /// From a road to a hub or a pole.
    LeadIn,
    /// Across a gap between roads.
    Gap,
    /// Across a barrier, at a price.
    Crossing,
    /// Under a carriageway.
    StreetCrossing,
    /// A step from a kerb to the sidewalk beside it, or to the kerb of a bridge. It is built and billed as `New`.
    Step,
    Duct,
    Aerial,
}

/// A side of a road, seen along it as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A straight piece of route.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a fact of its own")]
pub(crate) struct Edge {
    pub(crate) ends: [u32; 2],
    pub(crate) kind: Kind,
    /// 0 on the ground, above on a bridge, below in a tunnel.
    pub(crate) level: i8,
    /// The feature of the roads that it runs along.
    pub(crate) road: Option<u32>,
    /// Its entry in the graph's `overlaps`, if other roads lie on its own.
    pub(crate) overlap: Option<u32>,
    pub(crate) side: Option<Side>,
    /// The pool of ducts that it is, or that lies beside it.
    pub(crate) duct: Option<u32>,
    /// The feature of the spans that it is a part of.
    pub(crate) span: Option<u32>,
    /// The street from junction to junction that it is part of, which is what a click means.
    pub(crate) stretch: Option<u32>,
    /// Whether it leads to a hub or a pole, even where it does so as a street crossing.
    pub(crate) leads_in: bool,
    pub(crate) toll: Toll,
    /// Whether it is the piece of a street crossing that its setting up is counted on, and that is far from a junction.
    pub(crate) is_set_up: bool,
    pub(crate) is_mid_block: bool,
    /// The edit that forces it.
    pub(crate) forced: Option<u32>,
    /// The route of an earlier network that it is a part of.
    pub(crate) earlier: Option<u32>,
    /// Whether it may not be used. Closing an edge keeps the ids of the others.
    pub(crate) closed: bool,
}

impl Edge {
    pub(crate) fn new(from: u32, to: u32, kind: Kind) -> Self {
        Self {
            ends: [from, to],
            kind,
            level: 0,
            road: None,
            overlap: None,
            side: None,
            duct: None,
            span: None,
            stretch: None,
            leads_in: kind == Kind::LeadIn,
            toll: Toll::default(),
            is_set_up: false,
            is_mid_block: false,
            forced: None,
            earlier: None,
            closed: false,
        }
    }

    pub(crate) fn other_end(&self, end: u32) -> u32 {
        self.ends[usize::from(self.ends[0] == end)]
    }

    /// Whether it is a road that may be dug.
    pub(crate) fn is_open_road(&self) -> bool {
        self.kind == Kind::New && !self.closed
    }

    /// The ends in rising order, the same for both directions.
    pub(super) fn pair(&self) -> [u32; 2] {
        [self.ends[0].min(self.ends[1]), self.ends[0].max(self.ends[1])]
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StreetGraph {
    pub(crate) nodes: Vec<Coord>,
    pub(crate) edges: Vec<Edge>,
    /// Sets of roads that lie on one another.
    pub(crate) overlaps: Vec<Vec<u32>>,
}

impl StreetGraph {
    pub(crate) fn add_node(&mut self, at: Coord) -> u32 {
        self.nodes.push(at);
        self.nodes.len() as u32 - 1
    }

    pub(crate) fn at(&self, node: u32) -> Coord {
        self.nodes[node as usize]
    }

    pub(crate) fn edge(&self, id: u32) -> &Edge {
        &self.edges[id as usize]
    }

    pub(crate) fn line(&self, edge: &Edge) -> Line {
        Line::new(self.at(edge.ends[0]), self.at(edge.ends[1]))
    }

    /// The features of the roads that an edge runs along.
    pub(crate) fn roads_along(&self, edge: &Edge) -> impl Iterator<Item = u32> {
        let all = edge.overlap.map(|set| &self.overlaps[set as usize]);
        edge.road.into_iter().chain(all.into_iter().flatten().copied())
    }

    /// A spatial index of some edges. It holds until edges are split or removed.
    pub(crate) fn index(&self, wanted: impl Fn(&Edge) -> bool) -> SegmentIndex {
        SegmentIndex::new(
            (0..).zip(&self.edges).filter(|(_, edge)| wanted(edge)).map(|(id, edge)| (id, self.line(edge))),
        )
    }

    pub(crate) fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.nodes.len()];
        self.edges.iter().flat_map(|edge| edge.ends).for_each(|end| degrees[end as usize] += 1);
        degrees
    }

    /// For each node, a node that stands for its connected piece.
    pub(crate) fn pieces(&self) -> Vec<u32> {
        let mut sets = DisjointSet::with_len(self.nodes.len());
        for edge in self.edges.iter().filter(|edge| !edge.closed) {
            sets.join(edge.ends[0] as usize, edge.ends[1] as usize);
        }
        (0..self.nodes.len()).map(|node| sets.root_of(node) as u32).collect()
    }

    /// Splits edges at the spots, and returns each spot's node.
    pub(crate) fn split(&mut self, spots: &[Spot]) -> Vec<u32> {
        let along = |spot: &Spot| apart(self.at(self.edge(spot.segment).ends[0]), spot.at);
        let mut order: Vec<_> =
            spots.iter().enumerate().map(|(index, spot)| (spot.segment, along(spot), index)).collect();
        order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
        let mut nodes = vec![0; spots.len()];
        for (id, _, index) in order {
            let at = spots[index].at;
            let close = self.edge(id).ends.into_iter().find(|&end| apart(self.at(end), at) <= SAME_POINT_M);
            nodes[index] = close.unwrap_or_else(|| {
                let node = self.add_node(at);
                self.cut(id, node);
                node
            });
        }
        nodes
    }

    /// Makes the two nodes of each pair one.
    pub(super) fn merge(&mut self, pairs: impl IntoIterator<Item = (u32, u32)>) {
        let mut same = DisjointSet::with_len(self.nodes.len());
        for (a, b) in pairs {
            same.join(a as usize, b as usize);
        }
        for edge in &mut self.edges {
            edge.ends = edge.ends.map(|end| same.root_of(end as usize) as u32);
        }
        self.edges.retain(|edge| edge.ends[0] != edge.ends[1]);
    }

    /// Makes the start of an edge, up to `node`, an edge of its own. The rest keeps the id, so cut from the start on.
    pub(super) fn cut(&mut self, id: u32, node: u32) {
        let rest = &mut self.edges[id as usize];
        let start =
            Edge { ends: [rest.ends[0], node], toll: Toll::default(), is_set_up: false, is_mid_block: false, ..*rest };
        rest.ends[0] = node;
        self.edges.push(start);
    }
}
