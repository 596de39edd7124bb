//! Local search on fixed costs, with the moves of Uchoa and Werneck: vertex insertion and elimination, key-path exchange
//! and key-vertex elimination. Flow is ignored.

pub(crate) mod editor;
mod elimination;
mod exchange;
mod insertion;
mod key_paths;
mod reconnect;

use crate::budget::Budget;
use crate::instance::Instance;
use crate::methods::sph;
use crate::prune::prune;
use crate::solve::TOLERANCE;
use crate::spanning::respan;
use crate::tree::Tree;

use editor::Editor;

/// Descends until no move gains on `costs`, or the budget is spent. The result never costs more than the tree given.
pub(crate) fn improve(instance: &Instance, costs: &[f64], tree: Tree, budget: &mut Budget) -> Tree {
    improve_for(instance, costs, tree, usize::MAX, budget)
}

/// As [`improve`], with at most this many passes of each move.
pub(crate) fn improve_for(instance: &Instance, costs: &[f64], tree: Tree, passes: usize, budget: &mut Budget) -> Tree {
    let has_prizes = instance.has_prizes();
    let mut best = Best { cost: instance.fixed_cost(costs, &tree), tree, instance, costs };
    best.offer(tidy(instance, costs, &best.tree, budget));
    for _ in 0..passes {
        if budget.is_spent() {
            break;
        }
        let mut gained = exchange::pass(instance, costs, &best.tree, budget).is_some_and(|tree| best.offer(tree));
        gained |= vertex_pass(instance, costs, &best.tree, budget).is_some_and(|tree| best.offer(tree));
        if has_prizes && !budget.is_spent() {
            budget.spend(6 * instance.graph.edge_count());
            gained |= best.offer(prune(instance, &sph::extend(instance, costs, best.tree.clone())));
        }
        if !gained {
            break;
        }
        best.offer(tidy(instance, costs, &best.tree, budget));
    }
    best.tree
}

/// Spans the tree's vertices afresh, and prunes.
pub(crate) fn tidy(instance: &Instance, costs: &[f64], tree: &Tree, budget: &mut Budget) -> Tree {
    budget.spend(instance.graph.edge_count() + 8 * tree.edges.len());
    prune(instance, &respan(instance, costs, tree))
}

struct Best<'a> {
    instance: &'a Instance,
    costs: &'a [f64],
    tree: Tree,
    cost: f64,
}

impl Best<'_> {
    /// Takes a tree that is no worse, and says whether it is better.
    fn offer(&mut self, tree: Tree) -> bool {
        let cost = self.instance.fixed_cost(self.costs, &tree);
        let better = cost < self.cost - TOLERANCE * self.cost.abs();
        if cost <= self.cost {
            (self.tree, self.cost) = (tree, cost);
        }
        better
    }
}

/// Tries to add each vertex beside the tree, and to drop each prized or weighted one in it.
fn vertex_pass(instance: &Instance, costs: &[f64], tree: &Tree, budget: &mut Budget) -> Option<Tree> {
    let mut editor = Editor::new(instance, costs, tree)?;
    let mut changed = false;
    for vertex in instance.graph.vertices() {
        if vertex % 1024 == 0 {
            budget.spend(editor.take_work());
            if budget.is_spent() {
                break;
            }
        }
        let is_candidate = if editor.holds(vertex) {
            !instance.is_required(vertex) && instance.worth[vertex as usize] != 0.0
        } else {
            // With fewer neighbours in the tree, adding a vertex without a prize is a key-path exchange.
            editor.held_neighbours(vertex) >= if instance.is_wanted(vertex) { 1 } else { 3 }
        };
        if is_candidate && editor.focus(vertex) {
            let moved = if editor.holds(vertex) { editor.eliminate(vertex) } else { editor.insert(vertex, || false) };
            if moved && editor.trim() < 0.0 {
                editor.commit();
                changed = true;
            } else {
                editor.roll_back();
            }
        }
    }
    budget.spend(editor.take_work() + instance.graph.edge_count());
    changed.then(|| editor.tree())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::dijkstra;
    use crate::normalise::normalise;
    use crate::testing::{Features, optimum, random_problem, with_budget};
    use crate::tree::RootedTree;

    fn descend(instance: &Instance) -> (Tree, Tree) {
        let start = dijkstra::solve(instance);
        (start.clone(), with_budget(|budget| improve(instance, &instance.costs, start, budget)))
    }

    #[test]
    fn every_move_leaves_a_feasible_tree_that_is_no_worse() {
        for seed in 0..3000 {
            let Ok((instance, _)) = normalise(&random_problem(seed, 60, Features::fixed_costs(seed))) else { continue };
            let (start, end) = descend(&instance);
            let spanned =
                end.anchor.map_or(0, |root| RootedTree::new(&instance.graph, &end.edges, root).order.len() - 1);
            assert!(instance.admits(&end) && spanned == end.edges.len(), "seed {seed}");
            assert!(instance.objective(&end) <= instance.objective(&start), "seed {seed}");
        }
    }

    #[test]
    fn small_trees_nearly_always_end_at_the_optimum() {
        let is_optimal = |&seed: &u64| {
            let problem = random_problem(seed, 12, Features::default());
            let instance = normalise(&problem).unwrap().0;
            instance.objective(&descend(&instance).1) <= optimum(&problem).unwrap() + 1e-9
        };
        assert!((0..400).filter(is_optimal).count() >= 392);
    }
}
