//! A tree with its loads, which changes one cycle at a time and can go back to its best moment.

use crate::flow::Load;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::tree::Tree;

use super::super::patch::Patch;
use super::network::Network;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) parent: VertexId,
    /// The edge to the parent.
    pub(super) edge: EdgeId,
    pub(super) children: u32,
    pub(super) load: Load,
}

const OUTSIDE: Node = Node { parent: NONE, edge: NONE, children: 0, load: Load { units: [0; _], customers: 0 } };

pub(super) struct State<'a> {
    pub(super) network: Network<'a>,
    pub(super) nodes: Vec<Node>,
    /// Since the last `keep`: the change in units over hard capacities, and in cost.
    pub(super) change: (i64, f64),
    /// Each vertex that has changed since then, as it was.
    log: Vec<(VertexId, Node)>,
    is_logged: Vec<bool>,
    /// Edges that went (-1) and came (+1) since the last patch; the first `kept` of them are final.
    history: Vec<(EdgeId, i32)>,
    kept: usize,
}

impl<'a> State<'a> {
    /// Branches that lead to nobody are left out.
    pub(super) fn new(network: Network<'a>, tree: &Tree) -> Self {
        let rooted = network.rooted(tree);
        let loads = rooted.loads(network.flow);
        let mut nodes = vec![OUTSIDE; loads.len()];
        for vertex in rooted.below_root().rev() {
            let (parent, children) = (rooted.parent(vertex), nodes[vertex as usize].children);
            if children > 0 || !network.is_plain(vertex) {
                nodes[vertex as usize] =
                    Node { parent, edge: rooted.edge(vertex), children, load: loads[vertex as usize] };
                nodes[parent as usize].children += 1;
            }
        }
        let is_logged = vec![false; nodes.len()];
        Self { network, nodes, change: (0, 0.0), log: Vec::new(), is_logged, history: Vec::new(), kept: 0 }
    }

    pub(super) fn tree(&self) -> Tree {
        let edges = self.nodes.iter().map(|node| node.edge).filter(|&edge| edge != NONE).collect();
        Tree { edges, anchor: Some(self.network.root) }
    }

    #[inline]
    pub(super) fn holds(&self, vertex: VertexId) -> bool {
        self.nodes[vertex as usize].parent != NONE || vertex == self.network.root
    }

    #[inline]
    fn edit(&mut self, vertex: VertexId) -> &mut Node {
        if !std::mem::replace(&mut self.is_logged[vertex as usize], true) {
            self.log.push((vertex, self.nodes[vertex as usize]));
        }
        &mut self.nodes[vertex as usize]
    }

    /// Adds or takes away what the vertex's edge costs at its load.
    #[inline]
    fn count(&mut self, vertex: VertexId, sign: i32) {
        let (Node { edge, load, .. }, Network { instance, flow, .. }) = (self.nodes[vertex as usize], self.network);
        self.change.0 += i64::from(sign) * i64::from(flow.hard_excess(edge, load));
        self.change.1 += f64::from(sign) * (instance.cost(edge) + instance.weight(vertex) + flow.cost(edge, load));
    }

    pub(super) fn set_load(&mut self, vertex: VertexId, load: Load) {
        self.count(vertex, -1);
        self.edit(vertex).load = load;
        self.count(vertex, 1);
    }

    /// Takes away the edge to the vertex's parent.
    pub(super) fn cut(&mut self, vertex: VertexId) {
        self.count(vertex, -1);
        let node = self.edit(vertex);
        let (parent, edge) = (std::mem::replace(&mut node.parent, NONE), std::mem::replace(&mut node.edge, NONE));
        self.edit(parent).children -= 1;
        self.history.push((edge, -1));
    }

    pub(super) fn link(&mut self, vertex: VertexId, parent: VertexId, edge: EdgeId, load: Load) {
        let node = self.edit(vertex);
        (node.parent, node.edge, node.load) = (parent, edge, load);
        self.edit(parent).children += 1;
        self.count(vertex, 1);
        self.history.push((edge, 1));
    }

    /// Makes this the moment to go back to.
    pub(super) fn keep(&mut self) {
        self.log.drain(..).for_each(|(vertex, _)| self.is_logged[vertex as usize] = false);
        (self.change, self.kept) = ((0, 0.0), self.history.len());
    }

    /// Goes back to the last `keep`, and gives all that was kept since the last call, if anything was.
    pub(super) fn settle(&mut self) -> Option<Patch> {
        self.log.iter().for_each(|&(vertex, node)| self.nodes[vertex as usize] = node);
        self.history.truncate(self.kept);
        self.history.sort_unstable();
        let mut patch = Patch { removed: Vec::new(), added: Vec::new(), anchor: self.network.root };
        for steps in self.history.chunk_by(|a, b| a.0 == b.0) {
            match steps.iter().map(|step| step.1).sum() {
                1 => patch.added.push(steps[0].0),
                -1 => patch.removed.push(steps[0].0),
                _ => {}
            }
        }
        self.history.clear();
        self.keep();
        (!patch.added.is_empty()).then_some(patch)
    }
}
