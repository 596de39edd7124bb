//! The one problem that every job becomes.

use crate::error::Error;
use crate::flow::{DEMAND_KINDS, EdgeFlow, Load};
use crate::graph::{EdgeId, VertexId};

/// Sums of this many costs stay finite.
pub(crate) const LARGEST_COST: f64 = 1e100;

/// A graph in which to find the cheapest tree.
///
/// The objective is the tree's edge costs, plus its vertex weights, plus its flow costs, plus the prizes that it misses.
/// With several roots the answer is a forest with one root in each tree. Flow runs from the roots to the demands.
///
/// Methods that take an id panic if the problem has no such vertex or edge, as indexing a slice does. Numbers are checked
/// by [`solve`](crate::solve).
///
/// ```
/// use spanwright_steiner::{Control, Options, Problem, solve};
///
/// // Two houses in a row from the hub. The far one does not pay for its trench.
/// let mut problem = Problem::new(3);
/// problem.add_root(0, None);
/// problem.add_edge(0, 1, 10.0);
/// problem.add_edge(1, 2, 30.0);
/// problem.set_prize(1, 25.0);
/// problem.set_prize(2, 25.0);
/// let solution = solve(&problem, &Options::default(), &Control::new())?;
/// assert_eq!(solution.objective, 10.0 + 25.0);
/// # Ok::<(), spanwright_steiner::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) ends: Vec<[VertexId; 2]>,
    pub(crate) costs: Vec<f64>,
    /// Stops at the last edge that was given terms, so that plain graphs pay nothing for it.
    pub(crate) flows: Vec<EdgeFlow>,
    pub(crate) roots: Vec<Root>,
    pub(crate) kind_prices: [f64; DEMAND_KINDS],
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vertex {
    pub(crate) weight: f64,
    pub(crate) prize: f64,
    pub(crate) demand: u32,
    pub(crate) kind: u8,
    /// Its demands of other kinds than `kind`.
    pub(crate) other_demands: [u32; DEMAND_KINDS],
    pub(crate) required: bool,
    pub(crate) leaf: bool,
}

impl Vertex {
    pub(crate) fn load(&self) -> Load {
        let mut units = self.other_demands;
        units[usize::from(self.kind)] += self.demand;
        Load { units, customers: units.iter().filter(|&&units| units > 0).count() as u32 }
    }

    pub(crate) fn total_demand(&self) -> u64 {
        self.other_demands.into_iter().chain([self.demand]).map(u64::from).sum()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Root {
    pub(crate) vertex: VertexId,
    pub(crate) capacity: Option<u32>,
}

impl Problem {
    /// A problem with optional vertices `0..vertex_count` and no edges.
    pub fn new(vertex_count: usize) -> Self {
        Self {
            vertices: vec![Vertex::default(); vertex_count],
            ends: Vec::new(),
            costs: Vec::new(),
            flows: Vec::new(),
            roots: Vec::new(),
            kind_prices: [1.0; DEMAND_KINDS],
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// Adds an optional vertex.
    pub fn add_vertex(&mut self) -> VertexId {
        self.vertices.push(Vertex::default());
        self.vertices.len() as VertexId - 1
    }

    /// Adds an undirected edge with a fixed cost. Parallel edges, loops and zero costs are allowed.
    pub fn add_edge(&mut self, u: VertexId, v: VertexId, cost: f64) -> EdgeId {
        self.ends.push([u, v]);
        self.costs.push(cost);
        self.ends.len() as EdgeId - 1
    }

    /// Changes an edge's fixed cost.
    pub fn set_cost(&mut self, edge: EdgeId, cost: f64) {
        self.costs[edge as usize] = cost;
    }

    /// Sets what an edge charges for flow, and how much it holds.
    pub fn set_flow(&mut self, edge: EdgeId, flow: EdgeFlow) {
        let known = self.ends[..=edge as usize].len().max(self.flows.len());
        self.flows.resize(known, EdgeFlow::default());
        self.flows[edge as usize] = flow;
    }

    /// The tree must hold this vertex.
    pub fn require(&mut self, vertex: VertexId) {
        self.vertices[vertex as usize].required = true;
    }

    /// The tree may end at this vertex, but not pass through it.
    pub fn set_leaf(&mut self, vertex: VertexId) {
        self.vertices[vertex as usize].leaf = true;
    }

    /// Sets what it costs to leave the vertex out.
    pub fn set_prize(&mut self, vertex: VertexId, prize: f64) {
        self.vertices[vertex as usize].prize = prize;
    }

    /// Sets what it costs to use the vertex; it may be negative.
    pub fn set_weight(&mut self, vertex: VertexId, weight: f64) {
        self.vertices[vertex as usize].weight = weight;
    }

    /// Sets the units that flow to the vertex if the tree holds it.
    pub fn set_demand(&mut self, vertex: VertexId, units: u32) {
        self.vertices[vertex as usize].demand = units;
    }

    /// Sets the kind of the vertex's demand, below [`DEMAND_KINDS`]. The default is 0.
    pub fn set_demand_kind(&mut self, vertex: VertexId, kind: u8) {
        self.vertices[vertex as usize].kind = kind;
    }

    /// Adds units of one kind to the vertex's demand, which may so have several kinds. For reuse, each kind counts as a
    /// vertex. Panics unless the kind is below [`DEMAND_KINDS`].
    pub fn add_demand(&mut self, vertex: VertexId, kind: u8, units: u32) {
        let vertex = &mut self.vertices[vertex as usize];
        let other = &mut vertex.other_demands[usize::from(kind)];
        if units > 0 && (vertex.demand == 0 || vertex.kind == kind) {
            (vertex.demand, vertex.kind) = (vertex.demand.saturating_add(units), kind);
        } else {
            *other = other.saturating_add(units);
        }
    }

    /// Sets the factor on every edge's unit cost for one kind of demand. The default is 1.
    pub fn set_kind_price(&mut self, kind: u8, factor: f64) {
        self.kind_prices[usize::from(kind)] = factor;
    }

    /// Adds a root that serves at most `capacity` units. Any root will do for any vertex.
    pub fn add_root(&mut self, vertex: VertexId, capacity: Option<u32>) {
        self.roots.push(Root { vertex, capacity });
    }

    pub(crate) fn flow(&self, edge: EdgeId) -> EdgeFlow {
        self.flows.get(edge as usize).copied().unwrap_or_default()
    }

    /// Whether demand can change the cost or the feasibility of a tree.
    pub(crate) fn has_flow(&self) -> bool {
        let charged = self.flows.iter().any(|flow| *flow != EdgeFlow::default());
        (charged || self.roots.iter().any(|root| root.capacity.is_some()))
            && self.vertices.iter().any(|v| v.total_demand() > 0)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let fail = |message: String| Err(Error::Invalid(message));
        let usable = |cost: f64| (0.0..=LARGEST_COST).contains(&cost);
        let range = format!("a number from 0 to {LARGEST_COST:e}");
        let count = self.vertex_count();
        for (edge, (ends, &cost)) in self.ends.iter().zip(&self.costs).enumerate() {
            if ends.iter().any(|&end| end as usize >= count) {
                return fail(format!("edge {edge} joins vertices {ends:?}, but there are only {count}"));
            }
            if !usable(cost) {
                return fail(format!("edge {edge} costs {cost}; it must be {range}"));
            }
        }
        for (edge, flow) in self.flows.iter().enumerate() {
            if ![flow.unit_cost, flow.reuse_cost, flow.overflow_cost.unwrap_or(0.0)].into_iter().all(usable) {
                return fail(format!("each flow cost of edge {edge} must be {range}"));
            }
        }
        for (id, vertex) in self.vertices.iter().enumerate() {
            if !usable(vertex.prize) || !usable(vertex.weight.abs()) {
                return fail(format!("the prize of vertex {id}, and the size of its weight, must be {range}"));
            }
            if usize::from(vertex.kind) >= DEMAND_KINDS {
                return fail(format!("the demand kind of vertex {id} must be below {DEMAND_KINDS}"));
            }
        }
        if !self.kind_prices.into_iter().all(usable) {
            return fail(format!("each kind's price factor must be {range}"));
        }
        if self.vertices.iter().map(Vertex::total_demand).sum::<u64>() > i32::MAX as u64 {
            return fail(format!("the demands add up to more than {}", i32::MAX));
        }
        self.validate_roots()
    }

    fn validate_roots(&self) -> Result<(), Error> {
        if self.roots.is_empty() && self.has_flow() {
            return Err(Error::Invalid("flow costs and capacities need a root".into()));
        }
        let mut seen = vec![false; self.vertex_count()];
        for root in &self.roots {
            let fault = match self.vertices.get(root.vertex as usize) {
                None => "is not a vertex",
                Some(_) if seen[root.vertex as usize] => "is given twice",
                Some(vertex) if vertex.leaf => "cannot also be a leaf",
                Some(vertex) if root.capacity.is_some_and(|most| vertex.total_demand() > u64::from(most)) => {
                    "cannot hold its own demand"
                }
                Some(_) => {
                    seen[root.vertex as usize] = true;
                    continue;
                }
            };
            return Err(Error::Invalid(format!("root {} {fault}", root.vertex)));
        }
        Ok(())
    }
}
