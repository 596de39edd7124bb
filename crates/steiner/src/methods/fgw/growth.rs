//! The growth phase of Goemans and Williamson, with dynamic edge splitting (Algorithm 5 of Sun 2019).

use crate::control::Run;
use crate::graph::{EdgeId, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;
use crate::methods::fgw::cluster::{Cluster, Kind, Part};
use crate::methods::fgw::halves::Halves;

/// The paper's mu, as a share: an edge with less slack than this is tight.
const TIGHT: f64 = 1e-12;
/// In the queue, the kind of event stands above this many bits of the cluster's id.
const ID_BITS: u32 = 30;

pub(super) struct Grown {
    pub(super) forest: Vec<EdgeId>,
    /// The sum of all duals.
    pub(super) total: f64,
    /// For each vertex, the duals of the sets that hold it.
    pub(super) moats: Vec<f64>,
    /// Whether the run stopped it early. The duals are feasible all the same.
    pub(super) cut_short: bool,
}

#[derive(Clone, Copy)]
struct Member {
    /// Its first half that has not been queued or passed over.
    half: u32,
    /// The next one round the ring of the cluster's members.
    next: VertexId,
    /// Its moats, less the cluster's clock.
    offset: f64,
}

struct Growth<'a> {
    instance: &'a Instance,
    halves: &'a Halves,
    members: Vec<Member>,
    clusters: Vec<Cluster>,
    /// Each vertex's cluster. It is read for every half, so it is kept small and apart.
    cluster_of: Vec<u32>,
    splits: Vec<u32>,
    events: MinHeap,
    now: f64,
    active: usize,
    forest: Vec<EdgeId>,
}

/// Grows until one cluster is active or, with a root, whose cluster never is, until none is.
pub(super) fn grow(instance: &Instance, halves: &Halves, root: Option<VertexId>, run: &Run) -> Grown {
    let mut growth = Growth::new(instance, halves, root);
    let (mut total, mut steps, mut cut_short) = (0.0, 0u32, false);
    while growth.active > usize::from(root.is_none()) && !cut_short {
        let Some((time, entry)) = growth.events.pop() else { break };
        let id = entry % (1 << ID_BITS);
        let cluster = &mut growth.clusters[id as usize];
        let is_this = |event: &mut (f64, Kind)| event.0 == time && event.1 as u32 == entry >> ID_BITS;
        let Some((_, kind)) = cluster.scheduled.take_if(is_this) else { continue };
        total += (time - growth.now) * growth.active as f64;
        growth.now = time;
        if kind == Kind::RunsOut {
            cluster.active = false;
            growth.active -= 1;
        } else {
            growth.edge_event(id);
        }
        growth.schedule(growth.cluster_of[id as usize]);
        steps = steps.wrapping_add(1);
        cut_short = steps % 16384 == 0 && run.should_stop();
    }
    let moats = instance.graph.vertices().map(|vertex| growth.moats(vertex)).collect();
    Grown { forest: growth.forest, total, moats, cut_short }
}

impl<'a> Growth<'a> {
    fn new(instance: &'a Instance, halves: &'a Halves, root: Option<VertexId>) -> Self {
        let graph = &instance.graph;
        let alone = |vertex| {
            let holds_root = root == Some(vertex);
            let until = if holds_root { 0.0 } else { instance.prize(vertex) };
            Cluster { size: 1, until, active: until > 0.0, holds_root, ..Cluster::default() }
        };
        let clusters: Vec<Cluster> = graph.vertices().map(alone).collect();
        let mut growth = Self {
            instance,
            halves,
            members: graph.vertices().map(|vertex| Member { half: 0, next: vertex, offset: 0.0 }).collect(),
            active: clusters.iter().filter(|cluster| cluster.active).count(),
            clusters,
            cluster_of: graph.vertices().collect(),
            splits: vec![0; graph.edge_count()],
            events: MinHeap::default(),
            now: 0.0,
            forest: Vec::new(),
        };
        for vertex in graph.vertices() {
            growth.queue_next_half(vertex);
            growth.schedule(vertex);
        }
        growth
    }

    fn moats(&self, vertex: VertexId) -> f64 {
        self.clusters[self.cluster_of[vertex as usize] as usize].clock(self.now) + self.members[vertex as usize].offset
    }

    fn schedule(&mut self, id: u32) {
        let cluster = &mut self.clusters[id as usize];
        let (time, kind) = cluster.next_event(self.now);
        if cluster.active && time.is_finite() && cluster.scheduled != Some((time, kind)) {
            cluster.scheduled = Some((time, kind));
            self.events.push(time, (kind as u32) << ID_BITS | id);
        }
    }

    fn queue_next_half(&mut self, from: VertexId) {
        let (member, cluster) = (&mut self.members[from as usize], self.cluster_of[from as usize]);
        for half in &self.halves.of(from)[member.half as usize..] {
            member.half += 1;
            if self.cluster_of[half.to as usize] != cluster {
                let part = Part {
                    due: half.share - member.offset,
                    from,
                    to: half.to,
                    edge: half.edge,
                    splits: 0,
                    kind: Kind::Edge,
                };
                return self.clusters[cluster as usize].parts.push(part);
            }
        }
    }

    fn edge_event(&mut self, id: u32) {
        let Some(part) = self.clusters[id as usize].parts.pop() else { return };
        let other = self.cluster_of[part.to as usize];
        if other != id && self.splits[part.edge as usize] == part.splits {
            let cost = self.instance.cost(part.edge);
            let slack = cost - self.moats(part.from) - self.moats(part.to);
            if slack <= TIGHT * cost.max(self.now) {
                self.forest.push(part.edge);
                self.merge(id, other);
            } else {
                self.split_again(part, slack, [id, other]);
            }
        }
        if part.splits == 0 {
            self.queue_next_half(part.from);
        }
    }

    /// Shares the slack so that both parts run out together, if both clusters stay as active as they are.
    fn split_again(&mut self, part: Part, slack: f64, [near, far]: [u32; 2]) {
        self.splits[part.edge as usize] += 1;
        let far_grows = self.clusters[far as usize].active;
        let (far_share, kind, far_kind) =
            if far_grows { (slack / 2.0, Kind::Edge, Kind::Edge) } else { (0.0, Kind::EdgeToIdle, Kind::EdgeFromIdle) };
        for (id, share, from, to, kind) in
            [(near, slack - far_share, part.from, part.to, kind), (far, far_share, part.to, part.from, far_kind)]
        {
            let cluster = &mut self.clusters[id as usize];
            let due = cluster.clock(self.now) + share;
            cluster.parts.push(Part { due, from, to, edge: part.edge, splits: part.splits + 1, kind });
        }
        self.schedule(far);
    }

    /// Moves the smaller cluster into the larger, so that nothing moves more than a logarithmic number of times.
    fn merge(&mut self, a: u32, b: u32) {
        let bulk = |id: u32| self.clusters[id as usize].size as usize + self.clusters[id as usize].parts.len();
        let (large_id, small_id) = if bulk(a) >= bulk(b) { (a, b) } else { (b, a) };
        let small = std::mem::take(&mut self.clusters[small_id as usize]);
        let (large, now) = (&mut self.clusters[large_id as usize], self.now);
        let (clock, shift) = (large.clock(now), small.clock(now) - large.clock(now));

        let mut vertex = small_id;
        for _ in 0..small.size {
            let member = &mut self.members[vertex as usize];
            self.cluster_of[vertex as usize] = large_id;
            (member.offset, vertex) = (member.offset + shift, member.next);
        }
        let rings = [small_id, large_id].map(|id| self.members[id as usize].next);
        (self.members[large_id as usize].next, self.members[small_id as usize].next) = rings.into();

        self.active -= usize::from(large.active) + usize::from(small.active);
        large.holds_root |= small.holds_root;
        large.active = !large.holds_root;
        self.active += usize::from(large.active);
        large.until = if large.active { now + large.slack(now) + small.slack(now) } else { now };
        (large.lag, large.size, large.scheduled) = (now - clock, large.size + small.size, None);
        // A first half stays even inside the cluster, because it stands for its vertex's later ones.
        let open = |part: &Part| part.splits == 0 || self.cluster_of[part.to as usize] != large_id;
        for part in small.parts.into_iter().filter(open) {
            large.parts.push(Part { due: part.due - shift, ..part });
        }
    }
}
