//! Spiders: a centre, and its shortest paths to the nearest components.

use crate::budget::Budget;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::heap::MinHeap;
use crate::methods::reach::Reach;
use crate::methods::relay::bought::Bought;

/// A Dijkstra search that meets components one by one. Its arrays are reused, so a short search is cheap.
pub(super) struct Legs<'a> {
    distance: Vec<f64>,
    via: Vec<EdgeId>,
    met: Vec<bool>,
    touched: Vec<VertexId>,
    heap: MinHeap,
    pub(super) budget: Budget<'a>,
}

impl<'a> Legs<'a> {
    pub(super) fn new(vertex_count: usize, budget: Budget<'a>) -> Self {
        let (distance, via) = (vec![f64::INFINITY; vertex_count], vec![NONE; vertex_count]);
        Self { distance, via, met: vec![false; vertex_count], touched: Vec::new(), heap: MinHeap::default(), budget }
    }

    /// Starts from a vertex that is not bought, or from the whole component that it names.
    pub(super) fn start(&mut self, bought: &Bought, reach: &Reach, centre: VertexId) {
        for vertex in self.touched.drain(..) {
            (self.distance[vertex as usize], self.met[vertex as usize]) = (f64::INFINITY, false);
        }
        self.heap.clear();
        let alone = [centre];
        let sources = if bought.component(centre).is_some() { bought.members(centre) } else { &alone };
        for &source in sources {
            (self.distance[source as usize], self.via[source as usize]) = (0.0, NONE);
        }
        self.touched.extend(sources);
        for &source in sources.iter().filter(|&&source| bought.is_open(source)) {
            self.scan(bought, reach, source);
        }
    }

    /// The distance to the next component and the vertex where it is met, if that is nearer than `limit`.
    pub(super) fn next(&mut self, bought: &Bought, reach: &Reach, limit: f64) -> Option<(f64, VertexId)> {
        while let Some((distance, vertex)) = self.heap.pop().filter(|&(distance, _)| distance < limit) {
            if distance > self.distance[vertex as usize] {
                continue;
            }
            let Some(component) = bought.component(vertex) else {
                self.scan(bought, reach, vertex);
                continue;
            };
            if !std::mem::replace(&mut self.met[component as usize], true) {
                self.touched.push(component);
                return Some((distance, vertex));
            }
        }
        None
    }

    pub(super) fn path(&self, bought: &Bought, mut vertex: VertexId) -> Vec<EdgeId> {
        let mut path = Vec::new();
        while self.via[vertex as usize] != NONE {
            path.push(self.via[vertex as usize]);
            vertex = bought.instance.graph.other_end(self.via[vertex as usize], vertex);
        }
        path
    }

    fn scan(&mut self, bought: &Bought, reach: &Reach, from: VertexId) {
        let instance = bought.instance;
        self.budget.spend(1 + instance.graph.neighbours(from).len());
        for next in instance.graph.neighbours(from) {
            let (to, two_leaves) = (next.vertex, instance.is_leaf(from) && instance.is_leaf(next.vertex));
            let distance = self.distance[from as usize] + instance.cost(next.edge) + bought.price(to);
            if distance < self.distance[to as usize] && reach.holds(to) && bought.is_open(to) && !two_leaves {
                (self.distance[to as usize], self.via[to as usize]) = (distance, next.edge);
                self.touched.push(to);
                self.heap.push(distance, to);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Spider {
    /// Its cost over the components that it joins.
    pub(super) ratio: f64,
    centre: VertexId,
    /// The components that it joins, its centre's own included.
    pub(super) size: usize,
}

impl Spider {
    pub(super) fn paths(self, bought: &Bought, reach: &Reach, legs: &mut Legs) -> Vec<Vec<EdgeId>> {
        legs.start(bought, reach, self.centre);
        let count = self.size - usize::from(bought.component(self.centre).is_some());
        let feet: Vec<_> = (0..count).filter_map(|_| legs.next(bought, reach, f64::INFINITY)).collect();
        feet.into_iter().map(|(_, foot)| legs.path(bought, foot)).collect()
    }
}

/// The spiders of least ratio that join at least two components, and at least three. A ratio is infinite if there is none.
pub(super) fn best_spiders(bought: &Bought, reach: &Reach, legs: &mut Legs) -> [Spider; 2] {
    let instance = bought.instance;
    let mut best = [Spider { ratio: f64::INFINITY, centre: NONE, size: 0 }; 2];
    for centre in instance.graph.vertices().filter(|&vertex| reach.holds(vertex)) {
        let component = bought.component(centre);
        let lone_leaf = instance.is_leaf(centre) && bought.members(centre).len() <= 1;
        if lone_leaf || component.is_some_and(|name| name != centre) {
            continue;
        }
        if best[0].size > 0 && legs.budget.is_spent() {
            break;
        }
        legs.start(bought, reach, centre);
        let (mut cost, mut size) = (bought.price(centre), usize::from(component.is_some()));
        loop {
            // Later legs are no shorter, so one beyond this length cannot lead to a better spider.
            let useful = |spider: Spider, least: usize| match least.checked_sub(size) {
                Some(missing @ 1..) => spider.ratio.max((spider.ratio * least as f64 - cost) / missing as f64),
                _ => spider.ratio,
            };
            let Some((length, _)) = legs.next(bought, reach, useful(best[0], 2).max(useful(best[1], 3))) else { break };
            (cost, size) = (cost + length, size + 1);
            let ratio = cost / size as f64;
            for (spider, least) in best.iter_mut().zip([2, 3]) {
                if size >= least && (ratio < spider.ratio || (ratio == spider.ratio && centre == spider.centre)) {
                    *spider = Spider { ratio, centre, size };
                }
            }
        }
    }
    best
}
