//! Each reduction keeps the optimum, by brute force.

use super::*;
use crate::testing::{close, instance_optimum, small_instances, with_budget};

/// Checks the test on thousands of instances, and that it does something on at least `least_used` of them.
fn keeps_the_optimum(least_used: usize, test: impl Fn(&Instance, &mut Budget) -> Decisions) {
    let mut used = 0;
    for (seed, instance, optimum) in small_instances(0..4000) {
        with_budget(|budget| {
            let mut reduced = Reduced::new(&instance, &Decisions::default(), budget);
            let decisions = test(&reduced.instance, budget);
            used += usize::from(!decisions.is_empty());
            reduced.apply(&decisions, budget);

            let lifted = instance_optimum(&reduced.instance).map(|(cost, tree)| (cost, reduced.lift(&tree)));
            let best = lifted.into_iter().chain(reduced.set_aside.clone()).min_by(|a, b| a.0.total_cmp(&b.0));
            let (cost, tree) = best.unwrap_or_else(|| panic!("seed {seed}: no tree is left"));
            assert!(close(cost, optimum), "seed {seed}: {cost}, not {optimum}");
            assert!(instance.admits(&tree) && close(instance.objective(&tree), cost), "seed {seed}: lifted wrongly");
        });
    }
    assert!(used >= least_used, "only {used} instances were reduced");
}

#[test]
fn degree_tests_keep_the_optimum() {
    keeps_the_optimum(0, |_, _| Decisions::default());
}

#[test]
fn the_bottleneck_distance_test_keeps_the_optimum() {
    keeps_the_optimum(500, |instance, _| Decisions { required_edges: Vec::new(), ..terminal_distance::test(instance) });
}

#[test]
fn nearest_vertex_and_short_links_keep_the_optimum() {
    keeps_the_optimum(100, |instance, _| terminal_distance::test(instance).only_contractions());
}

#[test]
fn deleting_and_contracting_together_keeps_the_optimum() {
    keeps_the_optimum(500, |instance, _| terminal_distance::test(instance));
}

#[test]
fn the_walk_test_keeps_the_optimum() {
    keeps_the_optimum(500, walk::test);
}

impl Decisions {
    fn only_contractions(self) -> Self {
        Self { required_edges: self.required_edges, ..Self::default() }
    }
}
