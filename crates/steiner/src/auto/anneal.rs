//! Simulated annealing on the set of vertices. It suits dense graphs with shallow trees, where bounds are weak.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::graph::VertexId;
use crate::instance::Instance;
use crate::local_search::editor::Editor;
use crate::tree::Tree;

/// The share of its heat at which a run ends.
const FINAL_HEAT: f64 = 0.1;

/// Cools from `heat` times the tree's mean edge cost over about `work` steps. Gives the best tree that it met.
pub(super) fn anneal(
    instance: &Instance,
    tree: &Tree,
    heat: f64,
    work: u64,
    random: &mut Random,
    budget: &mut Budget,
) -> Tree {
    let optional: Vec<VertexId> = instance.graph.vertices().filter(|&vertex| !instance.is_required(vertex)).collect();
    let Some(mut editor) = Editor::new(instance, &instance.costs, tree) else { return tree.clone() };
    let weights: f64 = tree.vertices(&instance.graph).map(|vertex| instance.weight(vertex)).sum();
    let scale = (tree.edges.iter().map(|&edge| instance.cost(edge)).sum::<f64>() + weights / 2.0)
        / tree.edges.len().max(1) as f64;
    let (mut best, mut above_best) = (tree.clone(), 0.0);
    let (mut done, mut suspects) = (0, Vec::new());
    while done < work && !budget.is_spent() {
        let temperature = scale * heat * FINAL_HEAT.powf(done as f64 / work as f64);
        for _ in 0..256 {
            let Some(&vertex) = optional.choose(random) else { return best };
            if !editor.focus(vertex) {
                continue;
            }
            let allowance = -temperature * random.random::<f64>().ln();
            let moved = if editor.holds(vertex) {
                editor.eliminate(vertex)
            } else {
                swap_in(instance, &mut editor, vertex, &mut suspects, random)
            };
            if !moved || editor.trim() > allowance {
                editor.roll_back();
                continue;
            }
            above_best += editor.change();
            editor.commit();
            if above_best < -1e-9 * scale {
                (best, above_best) = (editor.tree(), 0.0);
            }
        }
        let steps = editor.take_work() + 1024;
        budget.spend(steps);
        done += steps as u64;
    }
    best
}

/// Inserts the vertex, then drops those that it took edges from wherever that costs nothing.
fn swap_in(
    instance: &Instance,
    editor: &mut Editor,
    vertex: VertexId,
    suspects: &mut Vec<VertexId>,
    random: &mut Random,
) -> bool {
    if !editor.insert(vertex, || random.random()) {
        return false;
    }
    suspects.clear();
    suspects.extend(editor.loosened.iter().copied().filter(|&other| other != vertex && !instance.is_required(other)));
    suspects.sort_unstable();
    suspects.dedup();
    for &suspect in suspects.iter() {
        if editor.holds(suspect) {
            let (mark, before) = (editor.mark(), editor.change());
            if !editor.eliminate(suspect) || editor.change() > before {
                editor.return_to(mark);
            }
        }
    }
    true
}
