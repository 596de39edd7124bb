//! Fresh trees from perturbed costs, to be recombined with the best one.

use rand::Rng;
use rand::seq::IteratorRandom;

use crate::budget::Budget;
use crate::control::Random;
use crate::instance::Instance;
use crate::local_search::improve_for;
use crate::methods::sph;
use crate::prune::prune;
use crate::tree::Tree;

use super::dual::ascend;

pub(super) fn fresh_tree(instance: &Instance, random: &mut Random, budget: &mut Budget) -> Option<Tree> {
    let graph = &instance.graph;
    let may_start = |vertex: &u32| !instance.is_leaf(*vertex);
    let root = instance.required().filter(may_start).choose(random);
    let tree = if random.random_bool(0.5) {
        ascend(instance, root, random.random_range(1.2..3.0), budget).guided_tree(instance, budget)?
    } else {
        // Noise on vertices moves whole forks; noise on edges alone averages out along a path.
        let noise = random.random_range(0.06..0.6);
        let factors: Vec<f64> = graph.vertices().map(|_| 0.5 + noise * random.random::<f64>()).collect();
        let factor = |edge| graph.ends(edge).iter().map(|&end| factors[end as usize]).sum::<f64>() / (1.0 + noise);
        let costs: Vec<f64> = graph.edges().map(|edge| instance.cost(edge) * factor(edge)).collect();
        let start =
            root.or_else(|| graph.vertices().filter(may_start).filter(|&v| instance.is_wanted(v)).choose(random))?;
        let tree = sph::extend(instance, &costs, Tree::single(start));
        budget.spend(10 * graph.edge_count());
        let tree = Some(tree).filter(|tree| instance.admits(tree))?;
        improve_for(instance, &costs, prune(instance, &tree), 1, budget)
    };
    Some(improve_for(instance, &instance.costs, tree, 3, budget))
}
