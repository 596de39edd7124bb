//! TGA (Algorithm 2 of Sun 2019): adds short paths that pay for themselves.

use rayon::prelude::*;

use crate::control::Run;
use crate::graph::{Neighbour, VertexId};
use crate::instance::Instance;
use crate::tree::Tree;

/// Adds paths of at most `length` new vertices whose prizes cover their cost, until there is none.
pub(crate) fn grow(instance: &Instance, mut tree: Tree, length: u32, run: &Run) -> Tree {
    if !instance.has_prizes() {
        return tree;
    }
    let held = tree.vertex_mask(&instance.graph);
    let mut search = PathSearch { instance, held, hopes: Vec::new(), path: Vec::new(), run, steps: 0, stopped: false };
    search.estimate(length);
    let mut unchecked: Vec<VertexId> = instance.graph.vertices().filter(|&v| search.held[v as usize]).rev().collect();
    while let Some(vertex) = unchecked.pop() {
        if search.stopped {
            break;
        }
        for &first in instance.graph.neighbours(vertex).iter().filter(|_| !instance.is_leaf(vertex)) {
            if search.pays(first, 0.0, length as usize - 1) {
                tree.edges.extend(search.path.iter().map(|step| step.edge));
                unchecked.extend(search.path.drain(..).map(|step| step.vertex));
            }
        }
    }
    tree
}

struct PathSearch<'a> {
    instance: &'a Instance,
    held: Vec<bool>,
    /// `hopes[k][v]` is at least the value of any path of at most k + 1 vertices after v. It spares the search nearly
    /// all of the paper's V^n candidates.
    hopes: Vec<Vec<f64>>,
    path: Vec<Neighbour>,
    run: &'a Run<'a>,
    steps: u32,
    stopped: bool,
}

impl PathSearch<'_> {
    fn value(&self, step: Neighbour) -> f64 {
        // A required vertex outside the tree is one that capacities shut out.
        let worth =
            if self.instance.is_required(step.vertex) { 0.0 } else { self.instance.worth[step.vertex as usize] };
        worth - self.instance.cost(step.edge)
    }

    fn hope(&self, vertex: VertexId, more: usize) -> f64 {
        more.checked_sub(1).map_or(0.0, |level| self.hopes[level][vertex as usize])
    }

    fn estimate(&mut self, length: u32) {
        for more in 0..length as usize - 1 {
            let best = |vertex: VertexId| {
                let open = !self.held[vertex as usize] && !self.instance.is_leaf(vertex);
                let steps = if open { self.instance.graph.neighbours(vertex) } else { &[] };
                let outside = steps.iter().filter(|step| !self.held[step.vertex as usize]);
                outside.map(|&step| self.value(step) + self.hope(step.vertex, more)).fold(0.0, f64::max)
            };
            let hopes = self.instance.graph.vertices().into_par_iter().with_min_len(4096).map(best).collect();
            self.hopes.push(hopes);
        }
    }

    /// Takes the step and up to `more` after it, if that lifts the path's value to 0.
    fn pays(&mut self, step: Neighbour, so_far: f64, more: usize) -> bool {
        // With long paths in a dense graph, the search from one vertex can outlast any time limit.
        self.steps = self.steps.wrapping_add(1);
        self.stopped |= self.steps.is_multiple_of(65536) && self.run.should_stop();
        if self.stopped || self.held[step.vertex as usize] {
            return false;
        }
        let value = so_far + self.value(step);
        if value + self.hope(step.vertex, more) < 0.0 {
            return false;
        }
        self.held[step.vertex as usize] = true;
        self.path.push(step);
        let onward = self.instance.graph.neighbours(step.vertex);
        let pays = value >= 0.0 || onward.iter().any(|&next| self.pays(next, value, more - 1));
        if !pays {
            self.held[step.vertex as usize] = false;
            self.path.pop();
        }
        pays
    }
}
