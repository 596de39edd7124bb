//! The lines of a graph file that describe the problem.

use crate::flow::{DEMAND_KINDS, EdgeFlow};
use crate::graph::VertexId;
use crate::problem::Problem;
use crate::stp::fields::Fields;

const MOST_VERTICES: usize = 10_000_000;
const MOST_EDGES: usize = 50_000_000;

pub(super) struct Statements {
    problem: Problem,
    has_nodes: bool,
    stated_edges: Option<usize>,
    stated_terminals: Option<usize>,
    terminals: usize,
    weights: usize,
    is_root: Vec<bool>,
}

impl Statements {
    pub(super) fn new() -> Self {
        Self {
            problem: Problem::new(0),
            has_nodes: false,
            stated_edges: None,
            stated_terminals: None,
            terminals: 0,
            weights: 0,
            is_root: Vec::new(),
        }
    }

    /// Says whether the keyword is known.
    pub(super) fn read(&mut self, keyword: &[u8], fields: &mut Fields) -> Result<bool, String> {
        match keyword {
            b"E" => {
                let most = self.stated_edges.unwrap_or(MOST_EDGES);
                if self.problem.edge_count() >= most {
                    let remedy =
                        if most < MOST_EDGES { "Correct the Edges line" } else { "That is the limit; split the graph" };
                    return Err(format!("there are more than {most} edges. {remedy}"));
                }
                let (u, v) = (self.vertex(fields)?, self.vertex(fields)?);
                self.problem.add_edge(u, v, fields.cost("cost")?);
            }
            b"NODES" if self.has_nodes => return Err("Nodes is given twice. Keep one graph in a file".into()),
            b"NODES" => {
                self.problem = Problem::new(fields.whole("number of nodes", 0, MOST_VERTICES)?);
                (self.has_nodes, self.is_root) = (true, vec![false; self.problem.vertex_count()]);
            }
            b"EDGES" => self.stated_edges = Some(fields.whole("number of edges", 0, MOST_EDGES)?),
            b"TERMINALS" => self.stated_terminals = Some(fields.whole("number of terminals", 0, 2 * MOST_VERTICES)?),
            b"A" | b"ARCS" => return Err("directed arcs are not supported. Write each as an edge, E u v cost".into()),
            b"T" | b"TL" | b"TP" => self.read_terminal(keyword, fields)?,
            b"ROOT" | b"ROOTP" => {
                let root = self.vertex(fields)?;
                if !std::mem::replace(&mut self.is_root[root as usize], true) {
                    self.problem.add_root(root, None);
                }
            }
            b"NW" => {
                let vertex = self.problem.vertices.get_mut(self.weights);
                vertex.ok_or("there are more NW lines than nodes. Give one for each node")?.weight =
                    fields.signed_cost("weight")?;
                self.weights += 1;
            }
            b"L" => {
                let vertex = self.vertex(fields)?;
                self.problem.set_leaf(vertex);
            }
            _ => return self.read_flow(keyword, fields),
        }
        Ok(true)
    }

    fn read_terminal(&mut self, keyword: &[u8], fields: &mut Fields) -> Result<(), String> {
        let id = self.vertex(fields)?;
        let vertex = &mut self.problem.vertices[id as usize];
        self.terminals += 1;
        if keyword == b"TP" {
            let prize = fields.cost("prize")?;
            if vertex.prize != 0.0 && vertex.prize != prize {
                return Err(format!("node {} already has the prize {}. Keep one", id + 1, vertex.prize));
            }
            vertex.prize = prize;
        } else {
            vertex.required = true;
            vertex.leaf |= keyword == b"TL";
        }
        Ok(())
    }

    fn read_flow(&mut self, keyword: &[u8], fields: &mut Fields) -> Result<bool, String> {
        let kind = |fields: &mut Fields| fields.id("kind of demand", DEMAND_KINDS).map(|kind| kind as u8);
        match keyword {
            b"F" if self.problem.flows.len() == self.problem.edge_count() => {
                return Err("there are more F lines than edges. Give one for each edge, after the edges".into());
            }
            b"F" => self.problem.flows.push(EdgeFlow::new(fields.cost("unit cost")?).with_capacity(fields.capacity()?)),
            b"D" => {
                let vertex = self.vertex(fields)?;
                let demand = fields.whole("demand", 0, i32::MAX as usize)? as u32;
                let before = self.problem.vertices[vertex as usize].demand;
                if before != 0 && before != demand {
                    return Err(format!("node {} already has the demand {before}. Keep one", vertex + 1));
                }
                self.problem.set_demand(vertex, demand);
            }
            b"DK" => {
                let vertex = self.vertex(fields)?;
                self.problem.set_demand_kind(vertex, kind(fields)?);
            }
            b"DA" => {
                let (vertex, kind) = (self.vertex(fields)?, kind(fields)?);
                let units = fields.whole("demand", 0, i32::MAX as usize)? as u32;
                self.problem.vertices[vertex as usize].other_demands[usize::from(kind)] = units;
            }
            b"KP" => self.problem.set_kind_price(kind(fields)?, fields.cost("price factor")?),
            b"FX" => {
                let edge = fields.id("F line", self.problem.flows.len())?;
                let flow = &mut self.problem.flows[edge as usize];
                flow.reuse_cost = fields.cost("reuse cost")?;
                flow.overflow_cost = fields.optional_cost("overflow cost")?;
                for capacity in &mut flow.kind_capacity {
                    *capacity = fields.capacity()?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn vertex(&self, fields: &mut Fields) -> Result<VertexId, String> {
        if !self.has_nodes {
            return Err("a node is named before the Nodes line. Put Nodes first".into());
        }
        fields.id("node", self.problem.vertex_count())
    }

    pub(super) fn has_terminals(&self) -> bool {
        self.terminals > 0 || self.stated_terminals.is_some() || !self.problem.roots.is_empty()
    }

    pub(super) fn finish(self) -> Result<Problem, String> {
        let problem = self.problem;
        if !self.has_nodes {
            return Err("there is no Nodes line. Check that this is an STP or PACE graph file".into());
        }
        // Some collections count the root among the terminals, and some do not.
        let stated_terminals = self.stated_terminals.filter(|&stated| stated != self.terminals + problem.roots.len());
        let counts = [
            ("E", problem.edge_count(), self.stated_edges),
            ("terminal", self.terminals, stated_terminals),
            ("NW", self.weights, (self.weights > 0).then_some(problem.vertex_count())),
            ("F", problem.flows.len(), (!problem.flows.is_empty()).then_some(problem.edge_count())),
        ];
        for (kind, found, due) in counts {
            if let Some(due) = due.filter(|&due| due != found) {
                return Err(format!(
                    "the file has {found} {kind} lines, but should have {due}. Check that it is complete"
                ));
            }
        }
        if let Some(root) = problem.roots.iter().find(|root| problem.vertices[root.vertex as usize].leaf) {
            return Err(format!("node {} is both a root and a leaf. Keep one of the two", root.vertex + 1));
        }
        Ok(problem)
    }
}
