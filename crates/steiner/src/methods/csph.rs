//! The capacitated shortest path heuristic (Algorithm 2 and section 5 of Van den Eynde 2022).

use crate::bottleneck::serve_where_room;
use crate::flow::{Flow, Load};
use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::methods::sph;
use crate::prune::prune;
use crate::tree::{RootedTree, Tree};

pub(crate) fn solve(instance: &Instance) -> Tree {
    match (&instance.flow, instance.root) {
        (Some(flow), Some(root)) => complete(instance, flow, 1.0, &instance.seed_tree(root)),
        _ => sph::solve(instance),
    }
}

/// Extends a tree that keeps the capacities to every wanted vertex that fits, and prunes what does not pay.
///
/// Paths are priced for `foresight` times the mean demand; the paper's value is 1.
pub(crate) fn complete(instance: &Instance, flow: &Flow, foresight: f64, tree: &Tree) -> Tree {
    let grown = |tree: &Tree, wants: &dyn Fn(VertexId) -> bool| grow(instance, flow, foresight, tree, wants);
    let required = |vertex| instance.is_required(vertex);
    if !instance.has_prizes() {
        return serve_where_room(instance, grown(tree, &required));
    }
    let wanted = |vertex| instance.is_wanted(vertex);
    if !flow.edges.iter().any(crate::EdgeFlow::is_hard_limited) {
        return grown(tree, &wanted);
    }
    // Optional vertices must not take the room of required ones, and pruning them may make room again.
    serve_where_room(instance, grown(&grown(&grown(tree, &required), &wanted), &required))
}

/// As [`complete`], but only to the vertices that it `wants`.
pub(crate) fn grow(
    instance: &Instance,
    flow: &Flow,
    foresight: f64,
    tree: &Tree,
    wants: &dyn Fn(VertexId) -> bool,
) -> Tree {
    let wanted = instance.graph.vertices().filter(|&vertex| instance.is_wanted(vertex));
    let all = wanted.fold(Load::default(), |sum, vertex| sum + flow.demands[vertex as usize]);
    let typical = foresight * flow.priced(all) / f64::from(all.customers.max(1));
    let mut growth = Growth::new(instance, flow, typical, tree);
    growth.serve_all(wants);
    prune(instance, &growth.tree)
}

/// The solution tree, and the search tree that hangs from it.
struct Growth<'a> {
    instance: &'a Instance,
    flow: &'a Flow,
    typical_demand: f64,
    tree: Tree,
    held: Vec<bool>,
    distance: Vec<f64>,
    via: Vec<EdgeId>,
    /// For a tree vertex, the next one towards the root (or itself) whose edge has a capacity.
    limited: Vec<VertexId>,
    /// The load beyond each vertex in `limited`.
    loads: Vec<Load>,
    full: Vec<bool>,
    heap: MinHeap,
}

impl<'a> Growth<'a> {
    fn new(instance: &'a Instance, flow: &'a Flow, typical_demand: f64, tree: &Tree) -> Self {
        let graph = &instance.graph;
        let rooted = RootedTree::new(graph, &tree.edges, instance.root.unwrap_or(0));
        Self {
            instance,
            flow,
            typical_demand,
            tree: tree.clone(),
            held: tree.vertex_mask(graph),
            distance: vec![f64::INFINITY; graph.vertex_count()],
            via: graph.vertices().map(|vertex| rooted.edge(vertex)).collect(),
            limited: rooted.nearest_above(|edge| flow.edges[edge as usize].is_limited()),
            loads: rooted.loads(flow),
            full: vec![false; graph.edge_count()],
            heap: MinHeap::default(),
        }
    }

    /// An edge that is full for one demand may still hold a smaller one, or another kind. So after the paper's search,
    /// each demand that is left gets a search of its own.
    fn serve_all(&mut self, wants: &dyn Fn(VertexId) -> bool) {
        self.search(wants);
        let flow = self.flow;
        while self.full.contains(&true) {
            let left = self.instance.graph.vertices().filter(|&vertex| wants(vertex) && !self.held[vertex as usize]);
            let mut demands: Vec<Load> = left.map(|vertex| flow.demands[vertex as usize]).collect();
            demands.sort_unstable_by_key(|demand| (demand.total(), *demand));
            demands.dedup();
            let size = self.tree.edges.len();
            for demand in demands {
                self.full.fill(false);
                self.search(&|vertex| wants(vertex) && flow.demands[vertex as usize] == demand);
            }
            if self.tree.edges.len() == size {
                break;
            }
        }
    }

    fn search(&mut self, wants: &dyn Fn(VertexId) -> bool) {
        let graph = &self.instance.graph;
        let mut missing = graph.vertices().filter(|&vertex| wants(vertex) && !self.held[vertex as usize]).count();
        self.distance.fill(f64::INFINITY);
        self.heap.clear();
        if let Some(root) = self.instance.root {
            self.label(root, 0.0);
        }
        while missing > 0
            && let Some((key, vertex)) = self.heap.pop()
        {
            if key != self.distance[vertex as usize] {
                continue;
            }
            if self.held[vertex as usize] || !wants(vertex) {
                self.scan(vertex);
                continue;
            }
            let path = self.path_to(vertex);
            let blocked = self.newly_full(&path);
            if blocked.is_empty() {
                missing -= path.iter().filter(|&&joined| wants(joined)).count();
                self.adapt(&path);
            }
            for &below in &blocked {
                self.full[self.via[below as usize] as usize] = true;
            }
            if let Some(&highest) = blocked.last() {
                self.reset(highest);
            }
        }
    }

    fn label(&mut self, vertex: VertexId, distance: f64) {
        self.distance[vertex as usize] = distance;
        self.heap.push(distance, vertex);
    }

    fn parent(&self, vertex: VertexId) -> VertexId {
        self.instance.graph.other_end(self.via[vertex as usize], vertex)
    }

    /// What one more customer pays to enter `to` by the edge.
    fn step(&self, edge: EdgeId, to: VertexId) -> f64 {
        let terms = &self.flow.edges[edge as usize];
        let held = self.held[to as usize];
        let opening = if held { terms.reuse_cost } else { self.instance.cost(edge) + self.instance.weight(to) };
        let penalty = if self.full[edge as usize] { terms.overflow_cost.unwrap_or(f64::INFINITY) } else { 0.0 };
        opening + self.typical_demand * terms.unit_cost + penalty
    }

    fn scan(&mut self, from: VertexId) {
        if self.instance.is_leaf(from) {
            return;
        }
        for next in self.instance.graph.neighbours(from) {
            let to = next.vertex as usize;
            // A tree vertex keeps its parent, or the result would not be a tree.
            if self.held[to] && self.via[to] != next.edge {
                continue;
            }
            let distance = self.distance[from as usize] + self.step(next.edge, next.vertex);
            if distance < self.distance[to] {
                self.via[to] = next.edge;
                self.label(next.vertex, distance);
            }
        }
    }

    /// The vertices from this one up to the tree.
    fn path_to(&self, vertex: VertexId) -> Vec<VertexId> {
        std::iter::successors(Some(vertex), |&below| Some(self.parent(below)).filter(|&up| !self.held[up as usize]))
            .collect()
    }

    /// The tree vertices from `vertex` to the root whose edges have a capacity.
    fn limited_above(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        let first = |vertex: VertexId| Some(self.limited[vertex as usize]).filter(|&found| found != NONE);
        std::iter::successors(first(vertex), move |&below| first(self.parent(below)))
    }

    /// The vertices, lowest first, whose edge the path's demand would overfill without the search having known.
    fn newly_full(&self, path: &[VertexId]) -> Vec<VertexId> {
        let overfills = |vertex: VertexId, before: Load, extra: Load| {
            let edge = self.via[vertex as usize] as usize;
            let terms = &self.flow.edges[edge];
            !self.full[edge] && terms.excess(before + extra) > 0 && terms.excess(before) == 0
        };
        let mut extra = Load::default();
        let mut blocked = Vec::new();
        for &vertex in path {
            extra += self.flow.demands[vertex as usize];
            blocked.extend(overfills(vertex, Load::default(), extra).then_some(vertex));
        }
        let above = self.limited_above(self.parent(path[path.len() - 1]));
        blocked.extend(above.filter(|&vertex| overfills(vertex, self.loads[vertex as usize], extra)));
        blocked
    }

    /// The ADAPT phase. A joined vertex restarts at its flow cost from the root, not at 0.
    fn adapt(&mut self, path: &[VertexId]) {
        let mut extra = Load::default();
        for &vertex in path {
            extra += self.flow.demands[vertex as usize];
            self.loads[vertex as usize] = extra;
        }
        let above: Vec<VertexId> = self.limited_above(self.parent(path[path.len() - 1])).collect();
        for &vertex in &above {
            self.loads[vertex as usize] += extra;
        }
        for &vertex in above.iter().rev().chain(path.iter().rev()) {
            let (edge, parent) = (self.via[vertex as usize], self.parent(vertex));
            let terms = &self.flow.edges[edge as usize];
            let joins = !std::mem::replace(&mut self.held[vertex as usize], true);
            if joins {
                self.tree.edges.push(edge);
                self.limited[vertex as usize] = if terms.is_limited() { vertex } else { self.limited[parent as usize] };
            }
            let overflow_is_paid = self.full[edge as usize] && terms.excess(self.loads[vertex as usize]) > 0;
            self.full[edge as usize] &= !overflow_is_paid;
            if joins || overflow_is_paid {
                let distance = self.distance[parent as usize] + self.step(edge, vertex);
                self.label(vertex, distance.min(self.distance[vertex as usize]));
            }
        }
    }

    /// The RESET phase: forgets the search below a vertex, and takes it up again from around there.
    fn reset(&mut self, top: VertexId) {
        let graph = &self.instance.graph;
        let mut forgotten = vec![top];
        self.distance[top as usize] = f64::INFINITY;
        let mut index = 0;
        while let Some(&vertex) = forgotten.get(index) {
            for next in graph.neighbours(vertex) {
                let to = next.vertex as usize;
                if self.via[to] == next.edge && self.distance[to].is_finite() {
                    self.distance[to] = f64::INFINITY;
                    forgotten.push(next.vertex);
                }
            }
            index += 1;
        }
        for next in forgotten.into_iter().flat_map(|vertex| graph.neighbours(vertex)) {
            if self.distance[next.vertex as usize].is_finite() {
                self.heap.push(self.distance[next.vertex as usize], next.vertex);
            }
        }
    }
}
