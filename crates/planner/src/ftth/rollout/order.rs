//! The order of building that brings the best return first.
//!
//! An area can be lit once all the works that it needs stand, and works are shared. Taking the best single area each
//! time would put off a whole town behind one long feeder. So the areas are first split into blocks, each the group
//! with the most worth for its cost once the blocks before it stand (Sidney 1975). Such a group is found as a minimum
//! cut (Rhys 1970). Within a block, the best single area comes next.

use petgraph::Graph;
use petgraph::algo::dinics;
use petgraph::graph::NodeIndex;
use petgraph::visit::Dfs;

/// Flows are whole numbers, of which a block's cost is this many.
const RESOLUTION: f64 = 1e12;

#[derive(Clone)]
pub(super) struct Works {
    /// Of each work, or 0 once it stands.
    costs: Vec<f64>,
    /// The works that each area needs.
    needs: Vec<Vec<usize>>,
}

impl Works {
    /// Each work is its cost, and the areas that need it.
    pub(super) fn new<'a>(areas: usize, works: impl Iterator<Item = (f64, &'a [u32])>) -> Self {
        let (mut costs, mut needs) = (Vec::new(), vec![Vec::new(); areas]);
        for (cost, needed_by) in works.filter(|&(cost, _)| cost > 0.0) {
            for &area in needed_by {
                needs[area as usize].push(costs.len());
            }
            costs.push(cost);
        }
        Self { costs, needs }
    }

    /// What an area adds to what stands.
    pub(super) fn cost_of(&self, area: usize) -> f64 {
        self.needs[area].iter().map(|&work| self.costs[work]).sum()
    }

    pub(super) fn build(&mut self, area: usize) {
        self.needs[area].iter().for_each(|&work| self.costs[work] = 0.0);
    }

    /// `worths` has one for each area.
    pub(super) fn best_order(mut self, worths: &[f64]) -> Vec<usize> {
        let (mut order, mut blocks) = (Vec::new(), vec![(0..worths.len()).collect::<Vec<_>>()]);
        while let Some(mut block) = blocks.pop() {
            let (better, worse) = self.above_average(&block, worths);
            if !better.is_empty() && !worse.is_empty() {
                blocks.extend([worse, better]);
                continue;
            }
            let price = |works: &Self, area: usize| works.cost_of(area) / worths[area].max(f64::MIN_POSITIVE);
            while let Some((_, best)) =
                block.iter().map(|&area| price(&self, area)).zip(0..).min_by(|a, b| a.0.total_cmp(&b.0))
            {
                self.build(block[best]);
                order.push(block.remove(best));
            }
        }
        order
    }

    /// The group whose worth, at the block's own cost for a unit of it, exceeds its cost by the most; and the others.
    fn above_average(&self, block: &[usize], worths: &[f64]) -> (Vec<usize>, Vec<usize>) {
        let mut works: Vec<usize> = block.iter().flat_map(|&area| &self.needs[area]).copied().collect();
        works.retain(|&work| self.costs[work] > 0.0);
        works.sort_unstable();
        works.dedup();
        let worth: f64 = block.iter().map(|&area| worths[area]).sum();
        let cost: f64 = works.iter().map(|&work| self.costs[work]).sum();

        // The nodes are the source, the sink, the areas and the works.
        let (source, sink, first_work) = (0, 1, 2 + block.len());
        let mut arcs = Vec::new();
        for (node, &area) in (2..).zip(block) {
            arcs.push((source, node, (RESOLUTION * worths[area] / worth) as u64));
            let needed = self.needs[area].iter().filter_map(|work| works.binary_search(work).ok());
            arcs.extend(needed.map(|work| (node, first_work + work, 2 * RESOLUTION as u64)));
        }
        let paid = works.iter().map(|&work| (RESOLUTION * self.costs[work] / cost).ceil() as u64);
        arcs.extend((first_work..).zip(paid).map(|(node, cost)| (node, sink, cost)));
        let arcs: Vec<_> = arcs.into_iter().map(|(from, to, room)| (from as u32, to as u32, room)).collect();
        if arcs.is_empty() {
            return (Vec::new(), Vec::new());
        }
        let [source, sink] = [source, sink].map(NodeIndex::new);
        let (_, flows) = dinics(&Graph::<(), u64>::from_edges(&arcs), source, sink);

        let mut residual = Graph::<(), ()>::from_edges([(0, (first_work + works.len() - 1) as u32)]);
        residual.clear_edges();
        for (&(from, to, room), flow) in arcs.iter().zip(flows) {
            residual.extend_with_edges(
                (flow < room).then_some((from, to)).into_iter().chain((flow > 0).then_some((to, from))),
            );
        }
        let mut search = Dfs::new(&residual, source);
        while search.next(&residual).is_some() {}
        let mut nodes = 2..;
        block.iter().partition(|_| nodes.next().is_some_and(|node| search.discovered.contains(node)))
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_town_behind_one_long_feeder_comes_before_the_farms_by_the_hub() {
        // Each of the town's three areas alone costs 4 for a home, all three cost 2, and the farms cost 3.
        let works: [(f64, &[u32]); 5] =
            [(300.0, &[0]), (300.0, &[1, 2, 3]), (100.0, &[1]), (90.0, &[2]), (110.0, &[3])];
        assert_eq!(Works::new(4, works.into_iter()).best_order(&[100.0; 4]), [2, 1, 3, 0]);
    }

    #[test]
    fn no_group_has_a_better_return_than_the_best_start_of_the_order() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(14);
        for _ in 0..200 {
            let areas = random.random_range(1..8_u32);
            let mut sets: Vec<Vec<u32>> = (0..areas).map(|area| vec![area]).collect();
            sets.extend((0..6).map(|_| (0..areas).filter(|_| random.random_bool(0.4)).collect::<Vec<_>>()));
            let costs: Vec<f64> = sets.iter().map(|_| random.random_range(1.0..100.0)).collect();
            let worths: Vec<f64> = (0..areas).map(|_| random.random_range(1.0..100.0)).collect();
            let rate = |group: u32| {
                let has = |area: &u32| group >> area & 1 == 1;
                let cost: f64 = sets.iter().zip(&costs).filter(|(set, _)| set.iter().any(has)).map(|work| work.1).sum();
                (0..areas).filter(has).map(|area| worths[area as usize]).sum::<f64>() / cost
            };
            let works = Works::new(areas as usize, costs.iter().copied().zip(sets.iter().map(Vec::as_slice)));
            let order = works.best_order(&worths);
            let starts = (1..=order.len()).map(|end| order[..end].iter().map(|area| 1 << area).sum());
            let (ours, best) = (starts.map(rate).fold(0.0, f64::max), (1..1 << areas).map(rate).fold(0.0, f64::max));
            assert!(order.len() == areas as usize && ours > best - 1e-9, "{ours} against {best}");
        }
    }
}
