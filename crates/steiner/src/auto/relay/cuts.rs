//! Into which pieces a connected graph falls without any one vertex, by Tarjan's low points.

use crate::graph::NONE;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its subtree is this run of the depth-first order, which counts from 1.
    first: u32,
    end: u32,
    low: u32,
    /// A linked list of the children whose subtrees hang from it alone.
    first_cut: u32,
    next_cut: u32,
}

#[derive(Default)]
pub(super) struct Cuts {
    nodes: Vec<Node>,
    stack: Vec<(u32, usize)>,
}

impl Cuts {
    /// Vertices are numbers below `count`; those that `start` does not reach are ignored.
    pub(super) fn survey<'a>(&mut self, count: usize, start: u32, neighbours: impl Fn(u32) -> &'a [u32]) {
        let found = |place: u32| Node { first: place, end: 0, low: place, first_cut: NONE, next_cut: NONE };
        self.nodes.clear();
        self.nodes.resize(count, Node::default());
        self.nodes[start as usize] = found(1);
        self.stack.push((start, 0));
        let mut place = 1;
        while let Some((vertex, done)) = self.stack.pop() {
            if let Some(&next) = neighbours(vertex).get(done) {
                self.stack.push((vertex, done + 1));
                match self.nodes[next as usize].first {
                    0 => {
                        place += 1;
                        self.nodes[next as usize] = found(place);
                        self.stack.push((next, 0));
                    }
                    first => self.nodes[vertex as usize].low = self.nodes[vertex as usize].low.min(first),
                }
                continue;
            }
            self.nodes[vertex as usize].end = place + 1;
            if let Some(&(parent, _)) = self.stack.last() {
                let low = self.nodes[vertex as usize].low;
                let parent = &mut self.nodes[parent as usize];
                parent.low = parent.low.min(low);
                if low >= parent.first {
                    let earlier = std::mem::replace(&mut parent.first_cut, vertex);
                    self.nodes[vertex as usize].next_cut = earlier;
                }
            }
        }
    }

    /// Whether one piece is left without the vertex.
    pub(super) fn can_spare(&self, vertex: u32) -> bool {
        self.hanging(vertex).count() == usize::from(self.nodes[vertex as usize].first == 1)
    }

    /// Whether each piece that is left without the vertex holds one of `others`.
    pub(super) fn are_bridged(&self, vertex: u32, others: &[u32]) -> bool {
        let mut in_the_rest = others.len() - usize::from(others.contains(&vertex));
        for piece in self.hanging(vertex) {
            let is_inside = |other: &&u32| (piece.first..piece.end).contains(&self.nodes[**other as usize].first);
            match others.iter().filter(is_inside).count() {
                0 => return false,
                inside => in_the_rest -= inside,
            }
        }
        in_the_rest > 0 || self.nodes[vertex as usize].first == 1
    }

    fn hanging(&self, vertex: u32) -> impl Iterator<Item = &Node> {
        let node = |id: u32| self.nodes.get(id as usize);
        std::iter::successors(node(self.nodes[vertex as usize].first_cut), move |child| node(child.next_cut))
    }
}
