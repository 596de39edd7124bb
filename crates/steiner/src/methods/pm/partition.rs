//! The Voronoi partition, and the rounds that merge its parts (sections 3.1 and 3.2).

use disjoint::DisjointSet;
use rand::seq::SliceRandom;

use crate::control::Random;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::{Instance, REQUIRED};
use crate::methods::reach::Reach;
use crate::parameters::MergeRule;
use crate::shortest_paths::ShortestPaths;

pub(super) struct Partition<'a> {
    instance: &'a Instance,
    reach: &'a Reach,
    /// Each vertex's nearest terminal.
    cell: Vec<VertexId>,
    parts: DisjointSet,
    sizes: Vec<usize>,
    /// The sizes that parts had when they were last handed out.
    handed_out: Vec<usize>,
    /// The cells at each edge between two parts, by the distance of their terminals through it.
    cuts: Vec<[VertexId; 2]>,
    pub(super) count: usize,
}

/// One part as a problem of its own, in which every terminal is required.
pub(super) struct Part {
    pub(super) instance: Instance,
    /// Its edges in the whole graph.
    pub(super) edges: Vec<EdgeId>,
}

impl<'a> Partition<'a> {
    pub(super) fn voronoi(instance: &'a Instance, reach: &'a Reach, random: &mut Random) -> Self {
        let paths = ShortestPaths::new(instance, &instance.costs, reach.wanted(instance));
        let mut cuts: Vec<(f64, [VertexId; 2])> = Vec::new();
        for &edge in &reach.edges {
            let ends = instance.graph.ends(edge).map(|end| end as usize);
            if paths.source[ends[0]] != paths.source[ends[1]] {
                let distance = paths.distance[ends[0]] + instance.cost(edge) + paths.distance[ends[1]];
                cuts.push((distance, ends.map(|end| paths.source[end])));
            }
        }
        cuts.shuffle(random);
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sizes = vec![0; instance.graph.vertex_count()];
        for &cell in paths.source.iter().filter(|&&cell| cell != NONE) {
            sizes[cell as usize] += 1;
        }
        Self {
            instance,
            reach,
            cell: paths.source,
            parts: DisjointSet::with_len(sizes.len()),
            handed_out: sizes.clone(),
            sizes,
            cuts: cuts.into_iter().map(|cut| cut.1).collect(),
            count: reach.wanted(instance).count(),
        }
    }

    /// Merges neighbours until no two together have at most `limit` vertices. Sizes only grow, so one pass will do.
    pub(super) fn merge_round(&mut self, rule: MergeRule, limit: f64, random: &mut Random) {
        for cut in &mut self.cuts {
            let [a, b] = cut.map(|cell| self.parts.root_of(cell as usize) as u32);
            *cut = [a.min(b), a.max(b)];
        }
        self.cuts.retain(|[a, b]| a != b);
        if rule == MergeRule::Random {
            self.cuts.sort_unstable();
            self.cuts.dedup();
        }
        if rule != MergeRule::MinDistance {
            self.cuts.shuffle(random);
        }
        for cut in &self.cuts {
            let [a, b] = cut.map(|cell| self.parts.root_of(cell as usize));
            let size = self.sizes[a] + self.sizes[b];
            if size as f64 <= limit && self.parts.join(a, b) {
                self.sizes[self.parts.root_of(a)] = size;
                self.count -= 1;
            }
        }
    }

    /// The parts that have grown since the last call.
    pub(super) fn grown_parts(&mut self) -> Vec<Part> {
        let (instance, count) = (self.instance, self.cell.len());
        let (mut slot_of_part, mut places, mut worths) =
            (vec![NONE; count], vec![(NONE, NONE); count], Vec::<Vec<f64>>::new());
        for vertex in instance.graph.vertices().filter(|&vertex| self.reach.holds(vertex)) {
            let part = self.parts.root_of(self.cell[vertex as usize] as usize);
            if std::mem::replace(&mut self.handed_out[part], self.sizes[part]) != self.sizes[part] {
                slot_of_part[part] = worths.len() as u32;
                worths.push(Vec::new());
            }
            if let Some(worth) = worths.get_mut(slot_of_part[part] as usize) {
                places[vertex as usize] = (slot_of_part[part], worth.len() as VertexId);
                worth.push(if instance.is_wanted(vertex) { REQUIRED } else { instance.worth[vertex as usize] });
            }
        }
        let mut inside = vec![Vec::new(); worths.len()];
        for &edge in &self.reach.edges {
            let [a, b] = instance.graph.ends(edge).map(|end| places[end as usize].0);
            if a == b && a != NONE {
                inside[a as usize].push(edge);
            }
        }
        let part = |(edges, worth): (Vec<EdgeId>, Vec<f64>)| {
            let ends = edges.iter().map(|&edge| instance.graph.ends(edge).map(|end| places[end as usize].1)).collect();
            Part {
                instance: Instance::plain(ends, edges.iter().map(|&edge| instance.cost(edge)).collect(), worth),
                edges,
            }
        };
        inside.into_iter().zip(worths).map(part).collect()
    }
}
