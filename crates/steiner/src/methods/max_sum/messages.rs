//! The reinforced max-sum equations (21 to 29 of Biazzo 2012), one vertex at a time.
//!
//! Each arc has rows with one cell for each depth of the vertex that owns it. Messages are shifted so that the paper's
//! D is 0, which leaves two rows to send.

use rand::Rng;

use crate::control::Random;
use crate::graph::{EdgeId, NONE, VertexId};
use crate::instance::Instance;

/// The score of a state that cannot be taken. It is finite, so that differences stay numbers.
const BARRED: f32 = -1e12;
const LANES: usize = 4;
pub(super) const BYTES_PER_CELL: usize = 3 * size_of::<f32>();

pub(super) struct Messages<'a> {
    instance: &'a Instance,
    depth: usize,
    first_arc: Vec<u32>,
    opposite: Vec<u32>,
    /// What the arc's owner pays to take it as the way to its parent.
    price: Vec<f32>,
    prize: Vec<f32>,
    /// Two rows for each arc: what the neighbour gains as a possible child (E), and what it gains as the parent instead
    /// (A one level up, less E).
    inbox: Vec<f32>,
    /// The total field F of each arc as the way to the parent, and G of each vertex being left out.
    fields: Vec<f32>,
    absent: Vec<f32>,
    scratch: Vec<f32>,
    /// Each vertex's edge to its parent, by its total field.
    pub(super) choices: Vec<EdgeId>,
}

#[inline]
fn max(a: f32, b: f32) -> f32 {
    // Unlike `f32::max`, this is one vector instruction.
    if a > b { a } else { b }
}

fn largest(row: &[f32], floor: f32) -> f32 {
    let (chunks, rest) = row.as_chunks::<LANES>();
    let lanes =
        chunks.iter().fold([floor; LANES], |best, chunk| std::array::from_fn(|lane| max(best[lane], chunk[lane])));
    rest.iter().copied().fold(max(max(lanes[0], lanes[1]), max(lanes[2], lanes[3])), max)
}

impl<'a> Messages<'a> {
    /// `prizes` must be finite. Costs get up to `noise` of themselves added, to break ties.
    pub(super) fn new(
        instance: &'a Instance,
        root: VertexId,
        prizes: &[f64],
        depth: usize,
        noise: f64,
        random: &mut Random,
    ) -> Self {
        let graph = &instance.graph;
        let mut costs: Vec<f64> = instance.costs.iter().copied().filter(|&cost| cost > 0.0).collect();
        costs.sort_unstable_by(f64::total_cmp);
        let unit = costs.get(costs.len() / 2).copied().unwrap_or(1.0);
        let scaled = |amount: f64| (amount / unit).min(f64::from(-BARRED) * 1e-3) as f32;
        let shaken: Vec<f64> =
            instance.costs.iter().map(|cost| cost + (cost + 0.1 * unit) * noise * random.random::<f64>()).collect();

        let (mut first_arc, mut opposite, mut price) = (vec![0], Vec::new(), Vec::new());
        let mut seen = vec![NONE; graph.edge_count()];
        for vertex in graph.vertices() {
            for next in graph.neighbours(vertex) {
                let arc = opposite.len() as u32;
                let other = std::mem::replace(&mut seen[next.edge as usize], arc);
                opposite.push(other);
                if other != NONE {
                    opposite[other as usize] = arc;
                }
                price.push(scaled(shaken[next.edge as usize] + instance.weight(vertex)));
            }
            first_arc.push(opposite.len() as u32);
        }
        let mut inbox = [vec![0.0; depth], vec![BARRED; depth]].concat().repeat(opposite.len());
        for arc in first_arc[root as usize]..first_arc[root as usize + 1] {
            inbox[(2 * opposite[arc as usize] as usize + 1) * depth] = 0.0;
        }
        Self {
            instance,
            depth,
            first_arc,
            price,
            prize: prizes.iter().map(|&prize| scaled(prize)).collect(),
            inbox,
            fields: vec![0.0; opposite.len() * depth],
            opposite,
            absent: vec![0.0; graph.vertex_count()],
            scratch: vec![0.0; 5 * depth + 2],
            choices: vec![NONE; graph.vertex_count()],
        }
    }

    pub(super) fn cells(&self) -> usize {
        self.fields.len()
    }

    /// How much worse it is than the vertex's best state to hang at depth 1 by its last edge.
    pub(super) fn loss_as_top(&self, vertex: VertexId) -> f32 {
        -self.fields[(self.first_arc[vertex as usize + 1] as usize - 1) * self.depth]
    }

    /// Recomputes the fields and messages of a vertex other than the root, and says whether its choice changed.
    pub(super) fn update(&mut self, vertex: VertexId, gamma: f32) -> bool {
        let (depth, id) = (self.depth, vertex as usize);
        let arcs = self.first_arc[id] as usize..self.first_arc[id + 1] as usize;
        let (children, rest) = self.scratch.split_at_mut(depth);
        let (best, rest) = rest.split_at_mut(depth);
        let (second, rest) = rest.split_at_mut(depth);
        let (a, c) = rest.split_at_mut(depth + 1);
        children.fill(0.0);
        best.fill(4.0 * BARRED);
        second.fill(4.0 * BARRED);

        for arc in arcs.clone() {
            let (as_child, as_parent) = self.inbox[2 * arc * depth..][..2 * depth].split_at(depth);
            gather(
                as_child,
                as_parent,
                &mut self.fields[arc * depth..][..depth],
                [gamma, self.price[arc]],
                children,
                best,
                second,
            );
        }
        let absent = gamma * self.absent[id] - self.prize[id];
        let (mut top, mut level) = (absent, None);
        for (cell, score) in children.iter().zip(&*best).map(|(children, best)| children + best).enumerate() {
            if score > top {
                (top, level) = (score, Some(cell));
            }
        }
        self.absent[id] = max(absent - top, BARRED);

        let before = std::mem::replace(&mut self.choices[id], NONE);
        (a[0], c[depth]) = (4.0 * BARRED, 4.0 * BARRED);
        for (arc, next) in arcs.zip(self.instance.graph.neighbours(vertex)) {
            let (as_child, as_parent) = self.inbox[2 * arc * depth..][..2 * depth].split_at(depth);
            let own = &mut self.fields[arc * depth..][..depth];
            if level.is_some_and(|cell| own[cell] + as_parent[cell] == best[cell]) {
                self.choices[id] = next.edge;
            }
            exclude([as_child, as_parent, children, best, second], top, own, &mut a[1..], c);
            let outbox = &mut self.inbox[2 * self.opposite[arc] as usize * depth..][..2 * depth];
            let (as_child, as_parent) = outbox.split_at_mut(depth);
            send(a, &c[1..], largest(&a[1..], absent), as_child, as_parent);
        }
        self.choices[id] != before
    }
}

/// Adds one neighbour to the sum over children and to the two best parents. `own` becomes its reinforced price.
fn gather(
    as_child: &[f32],
    as_parent: &[f32],
    own: &mut [f32],
    [gamma, price]: [f32; 2],
    children: &mut [f32],
    best: &mut [f32],
    second: &mut [f32],
) {
    let size = own.len();
    let (as_child, as_parent) = (&as_child[..size], &as_parent[..size]);
    let (children, best, second) = (&mut children[..size], &mut best[..size], &mut second[..size]);
    for cell in 0..size {
        own[cell] = gamma * own[cell] - price;
        let score = own[cell] + as_parent[cell];
        children[cell] += as_child[cell];
        second[cell] = max(second[cell], if score < best[cell] { score } else { best[cell] });
        best[cell] = max(best[cell], score);
    }
}

/// The paper's A and C towards one neighbour, which is taken out of the totals again. `own` becomes its field F.
fn exclude(rows: [&[f32]; 5], top: f32, own: &mut [f32], a: &mut [f32], c: &mut [f32]) {
    let size = own.len();
    let (as_child, as_parent, children) = (&rows[0][..size], &rows[1][..size], &rows[2][..size]);
    let (best, second, a, c) = (&rows[3][..size], &rows[4][..size], &mut a[..size], &mut c[..size]);
    for cell in 0..size {
        let (score, others) = (own[cell] + as_parent[cell], children[cell] - as_child[cell]);
        let (best, second) = (best[cell], second[cell]);
        a[cell] = others + if score == best { second } else { best };
        c[cell] = others + own[cell];
        own[cell] = max(children[cell] + score - top, BARRED);
    }
}

/// `above` is A one level up, and `below` is C one level down.
fn send(above: &[f32], below: &[f32], d: f32, as_child: &mut [f32], as_parent: &mut [f32]) {
    for (((child, parent), above), below) in as_child.iter_mut().zip(as_parent).zip(above).zip(below) {
        // Round a cycle the same prize is counted again and again, so gains need a ceiling.
        let gain = max(below - d, 0.0);
        *child = if gain < -1e-3 * BARRED { gain } else { -1e-3 * BARRED };
        *parent = max(above - d - *child, BARRED);
    }
}
