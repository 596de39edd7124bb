//! Dual ascent on directed cuts (Wong, 1984), in the order of Pajor, Uchoa and Werneck (2018).
//!
//! A terminal's set is all that reaches it by saturated arcs: those with nothing left of their cost. Every tree enters
//! that set, so the bound may rise by as much as is taken from each arc into it. Terminals take turns, those with the
//! fewest arcs into their sets first, until the root is in every set.
//!
//! No reduced cost or prize ever falls below 0, so the bound holds at whatever point the ascent stops.

use crate::budget::Budget;
use crate::graph::{NONE, VertexId};
use crate::heap::MinHeap;
use crate::instance::Instance;

use super::arcs::arc;
use super::cut_pool::Pool;

/// A set with more vertices than this may be put off for one that it nearly holds.
const LARGE_SET: usize = 64;
/// Sets are put off this many times at most.
const DEFERRALS: usize = 6;
/// For each further entry of the guide, a set counts as having this many times more arcs.
const REENTRY: i64 = 4;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// No terminal, or one that has nothing more to raise.
    Idle,
    Active,
    /// Its set holds this active terminal, whose smaller set is raised in its place.
    Waiting(VertexId),
    /// Its set holds the gate of an active terminal, and will most likely reach the root when that one's does.
    ///
    /// Leaves, and terminals at the end of dear edges, never come to hold each other. Without this, each of them would
    /// search the whole graph.
    Deferred,
    /// The root reaches it by saturated arcs.
    Rooted,
}

#[derive(Clone, Copy)]
struct Node {
    /// In the current turn, how much had been raised when the vertex joined the set.
    joined_at: f64,
    /// The last turn that reached it, doubled, plus 1 if it joined.
    stamp: u32,
    state: State,
    /// The required terminal whose cheapest arc comes from here.
    gate_of: VertexId,
    /// No arc leaves a leaf, and not reading those arcs halves the time among many leaves.
    is_leaf: bool,
}

pub(super) struct Ascent<'a> {
    instance: &'a Instance,
    root: Option<VertexId>,
    may_defer: bool,
    pub(super) bound: f64,
    pub(super) reduced: Vec<f64>,
    pub(super) prizes: Vec<Option<f64>>,
    /// The sum of the duals of the sets that hold each vertex.
    pub(super) covered: Vec<f64>,
    /// Where to keep the cuts that are raised, if they are wanted.
    pub(super) cuts: Option<Pool>,
    /// Each vertex's parent in a good tree, if one is known. That tree pays twice for a set that it enters twice, so
    /// such a set is put off, and will often have grown together with the other branch by its next turn.
    pub(super) guide: Vec<VertexId>,
    /// How often the guide enters the set at hand.
    entering: i64,
    nodes: Vec<Node>,
    /// Linked lists of the terminals that wait for each one: its first waiter, and its own next fellow waiter.
    waiters: Vec<[VertexId; 2]>,
    /// For a waiting terminal, a terminal that reaches it by saturated arcs.
    reached_from: Vec<VertexId>,
    queue: MinHeap,
    turn: u32,
    members: Vec<VertexId>,
    payers: Vec<VertexId>,
    level: Vec<VertexId>,
    outside: Vec<(f64, VertexId)>,
    frontier: MinHeap,
}

impl<'a> Ascent<'a> {
    /// Also gives what each vertex adds to the arcs into it: its weight, or as much of its prize as they all can bear.
    pub(super) fn new(instance: &'a Instance, root: Option<VertexId>) -> (Self, Vec<f64>) {
        let graph = &instance.graph;
        let count = graph.vertex_count();
        let mut ascent = Self {
            instance,
            root,
            may_defer: root.is_some(),
            bound: instance.offset,
            reduced: vec![f64::INFINITY; 2 * graph.edge_count()],
            prizes: vec![None; count],
            covered: vec![0.0; if root.is_some() { 0 } else { count }],
            cuts: None,
            guide: Vec::new(),
            entering: 0,
            nodes: instance
                .leaf
                .iter()
                .map(|&is_leaf| Node { joined_at: 0.0, stamp: 0, state: State::Idle, gate_of: NONE, is_leaf })
                .collect(),
            waiters: vec![[NONE; 2]; count],
            reached_from: vec![NONE; count],
            queue: MinHeap::default(),
            turn: 0,
            members: Vec::new(),
            payers: Vec::new(),
            level: Vec::new(),
            outside: Vec::new(),
            frontier: MinHeap::default(),
        };
        let mut entry = vec![0.0; count];
        for head in graph.vertices() {
            if Some(head) == root {
                ascent.nodes[head as usize].state = State::Rooted;
                continue;
            }
            let arcs = || graph.neighbours(head).iter().filter(|tail| !instance.is_leaf(tail.vertex));
            let (prize, mut shift) = (instance.prize(head), 0.0);
            if prize > 0.0 && !instance.is_required(head) {
                shift = arcs().map(|tail| instance.cost(tail.edge)).fold(prize, f64::min);
            }
            ascent.bound += shift;
            entry[head as usize] = instance.weight(head) - shift;
            for tail in arcs() {
                ascent.reduced[arc(tail.edge, tail.vertex, head)] = instance.cost(tail.edge) + entry[head as usize];
            }
            if instance.is_required(head)
                && let Some(gate) = arcs().min_by(|a, b| instance.cost(a.edge).total_cmp(&instance.cost(b.edge)))
            {
                ascent.nodes[gate.vertex as usize].gate_of = head;
            }
            if prize > shift {
                ascent.prizes[head as usize] = Some(prize - shift);
                ascent.nodes[head as usize].state = State::Active;
                ascent.queue.push(graph.neighbours(head).len() as f64, head);
            }
        }
        (ascent, entry)
    }

    pub(super) fn run(&mut self, patience: f64, budget: &mut Budget) {
        for phase in 1.. {
            self.take_turns(patience, budget);
            if self.nodes.iter().all(|node| node.state != State::Deferred) || budget.is_spent() {
                break;
            }
            self.may_defer = phase < DEFERRALS;
            self.mark_rooted();
            for (terminal, node) in (0..).zip(&mut self.nodes).filter(|(_, node)| node.state == State::Deferred) {
                node.state = State::Active;
                self.queue.push(0.0, terminal);
            }
        }
    }

    fn mark_rooted(&mut self) {
        let mut seen = vec![false; self.nodes.len()];
        let mut pending: Vec<VertexId> = self.root.into_iter().collect();
        while let Some(tail) = pending.pop() {
            self.nodes[tail as usize].state = State::Rooted;
            for head in self.instance.graph.neighbours(tail) {
                let is_saturated = self.reduced[arc(head.edge, tail, head.vertex)] == 0.0;
                if is_saturated && !std::mem::replace(&mut seen[head.vertex as usize], true) {
                    pending.push(head.vertex);
                }
            }
        }
    }

    fn take_turns(&mut self, patience: f64, budget: &mut Budget) {
        let mut work = 4 * self.instance.graph.edge_count();
        while let Some((_, terminal)) = self.queue.pop() {
            let limit = self.queue.peek().map_or(f64::INFINITY, |(score, _)| score * patience);
            work += self.take_turn(terminal, limit);
            if work > 20_000 {
                budget.spend(std::mem::take(&mut work));
                if budget.is_spent() {
                    break;
                }
            }
        }
        budget.spend(work);
    }

    /// The terminal at the head of the line that a vertex waits in, or the vertex itself. Asking spares a search for it.
    #[inline]
    fn leader(&mut self, vertex: VertexId) -> VertexId {
        let mut leader = vertex;
        while let State::Waiting(_) = self.nodes[leader as usize].state {
            leader = self.reached_from[leader as usize];
        }
        let mut follower = vertex;
        while follower != leader {
            follower = std::mem::replace(&mut self.reached_from[follower as usize], leader);
        }
        leader
    }

    /// Of the set at hand, which this many edges leave. The least goes first.
    fn priority(&self, edges: i64) -> f64 {
        (edges * (1 + REENTRY * (self.entering - 1).max(0))) as f64
    }

    fn prize(&self, terminal: VertexId) -> f64 {
        self.prizes[terminal as usize].unwrap_or(0.0)
    }

    /// Raises the terminal's set, and the larger ones that it grows into, until one has more than `limit` arcs into it.
    /// This is Dijkstra's search backwards on the reduced costs. Gives the work done.
    fn take_turn(&mut self, terminal: VertexId, limit: f64) -> usize {
        if self.prize(terminal) == 0.0 {
            self.exhaust(terminal);
            return 1;
        }
        self.turn += 2;
        self.members.clear();
        self.payers.clear();
        self.frontier.clear();
        self.outside.clear();
        self.level.clear();
        self.level.push(terminal);
        let (mut raised, mut funds, mut score, mut work) = (0.0, 0.0, 0i64, 0);
        let mut sees_a_gate = false;
        self.entering = 0;
        let next_state = 'grow: loop {
            while let Some(vertex) = self.level.pop() {
                let node = self.nodes[vertex as usize];
                if node.stamp > self.turn {
                    continue;
                }
                let leader = self.leader(vertex);
                match self.nodes[leader as usize].state {
                    State::Rooted => break 'grow State::Rooted,
                    State::Active if leader != terminal => break 'grow State::Waiting(leader),
                    // These two reach each other, so they have one set and can pay for it together.
                    State::Active => {
                        self.payers.push(vertex);
                        funds += self.prize(vertex);
                    }
                    _ => {}
                }
                sees_a_gate |= node.gate_of != NONE
                    && node.gate_of != terminal
                    && self.nodes[node.gate_of as usize].state == State::Active;
                if sees_a_gate && self.may_defer && self.members.len() > LARGE_SET {
                    break 'grow State::Deferred;
                }
                score += self.join(vertex, raised);
                work += self.instance.graph.neighbours(vertex).len();
            }
            if self.priority(score) > limit {
                break State::Active;
            }
            match self.next_level().filter(|&(reached, _)| reached < funds) {
                Some((reached, vertex)) => {
                    raised = reached;
                    self.level.push(vertex);
                }
                None if funds.is_finite() => {
                    raised = funds;
                    break State::Idle;
                }
                None => {
                    // Nothing leads into the set of a required vertex.
                    self.bound += if self.root.is_some() { f64::INFINITY } else { 0.0 };
                    self.nodes[terminal as usize].state = State::Idle;
                    self.raise(raised);
                    return work;
                }
            }
        };
        self.raise(raised);
        self.nodes[terminal as usize].state = next_state;
        match next_state {
            State::Active => self.queue.push(self.priority(score), terminal),
            State::Waiting(other) => {
                self.reached_from[terminal as usize] = other;
                self.waiters[terminal as usize][1] = std::mem::replace(&mut self.waiters[other as usize][0], terminal);
            }
            State::Idle => self.exhaust(terminal),
            State::Deferred | State::Rooted => {}
        }
        if raised > 0.0 { 3 * work } else { work }
    }

    /// Adds a vertex to the set, and gives the change in the number of edges that leave the set.
    #[inline]
    fn join(&mut self, head: VertexId, raised: f64) -> i64 {
        let node = &mut self.nodes[head as usize];
        (node.joined_at, node.stamp) = (raised, self.turn + 1);
        self.members.push(head);
        let mut change = 0;
        for tail in self.instance.graph.neighbours(head) {
            let node = &mut self.nodes[tail.vertex as usize];
            if node.stamp > self.turn {
                change -= 1;
                self.entering -= i64::from(self.guide.get(tail.vertex as usize) == Some(&head));
                continue;
            }
            self.entering += i64::from(self.guide.get(head as usize) == Some(&tail.vertex));
            change += 1;
            if node.is_leaf {
                continue;
            }
            let reached = raised + self.reduced[arc(tail.edge, tail.vertex, head)];
            if reached == raised {
                self.level.push(tail.vertex);
            } else if reached < f64::INFINITY && (node.stamp < self.turn || reached < node.joined_at) {
                (node.joined_at, node.stamp) = (reached, self.turn);
                self.outside.push((reached, tail.vertex));
            }
        }
        change
    }

    /// The next vertex to join, and how much has then been raised.
    fn next_level(&mut self) -> Option<(f64, VertexId)> {
        // Most vertices that were reached have joined by now, and need never enter the heap.
        for (reached, vertex) in self.outside.drain(..) {
            if self.nodes[vertex as usize].stamp == self.turn {
                self.frontier.push(reached, vertex);
            }
        }
        std::iter::from_fn(|| self.frontier.pop()).find(|&(_, vertex)| self.nodes[vertex as usize].stamp == self.turn)
    }

    /// Takes what the turn raised from the arcs and the prizes.
    fn raise(&mut self, raised: f64) {
        if raised == 0.0 {
            return;
        }
        self.bound += raised;
        if let Some(mut cuts) = self.cuts.take() {
            self.record(raised, &mut cuts);
            self.cuts = Some(cuts);
        }
        for &head in &self.members {
            let entered = self.nodes[head as usize].joined_at;
            if let Some(covered) = self.covered.get_mut(head as usize) {
                *covered += raised - entered;
            }
            for tail in self.instance.graph.neighbours(head) {
                let node = self.nodes[tail.vertex as usize];
                let left = if node.stamp > self.turn { node.joined_at } else { raised };
                if left > entered && !node.is_leaf {
                    let reduced = &mut self.reduced[arc(tail.edge, tail.vertex, head)];
                    *reduced = (entered + *reduced - left).max(0.0);
                }
            }
        }
        // In the order of joining, so that each pays only for sets that held it.
        let mut unpaid = raised;
        for &payer in &self.payers {
            let paid = self.prize(payer).min(unpaid);
            self.prizes[payer as usize] = Some(self.prize(payer) - paid);
            unpaid -= paid;
        }
    }

    /// The turn's nested sets as cuts. A new one starts wherever a vertex joins, or a payer's prize runs out.
    fn record(&self, raised: f64, cuts: &mut Pool) {
        let joined_at = |vertex: VertexId| self.nodes[vertex as usize].joined_at;
        let mut joinings = self.members.iter().map(|&member| joined_at(member));
        let (mut payers, mut payer, mut funds) = (self.payers.iter(), NONE, 0.0);
        // The level at which each cut starts.
        let (first, mut levels, mut level, mut joining) = (cuts.len(), Vec::new(), 0.0, 0.0);
        while level < raised {
            while funds <= level
                && let Some(&next) = payers.next()
            {
                (payer, funds) = (next, funds + self.prize(next));
            }
            if funds <= level {
                break;
            }
            if joining <= level {
                joining = joinings.find(|&joined_at| joined_at > level).unwrap_or(raised);
            }
            let next = joining.min(funds).min(raised);
            cuts.push(self.prize(payer).is_finite().then_some(self.reduced.len() + payer as usize), next - level);
            levels.push(std::mem::replace(&mut level, next));
        }
        let cut_at = |level: f64| first + levels.partition_point(|&start| start < level);
        for &head in &self.members {
            let entered = joined_at(head);
            for tail in self.instance.graph.neighbours(head) {
                let node = self.nodes[tail.vertex as usize];
                let left = if node.stamp > self.turn { node.joined_at } else { raised };
                if left > entered && !node.is_leaf {
                    cuts.hold(arc(tail.edge, tail.vertex, head), cut_at(entered)..cut_at(left));
                }
            }
        }
    }

    /// A terminal whose prize is spent hands over to those that wait for it.
    fn exhaust(&mut self, terminal: VertexId) {
        self.nodes[terminal as usize].state = State::Idle;
        let mut waiter = std::mem::replace(&mut self.waiters[terminal as usize][0], NONE);
        while waiter != NONE {
            if self.nodes[waiter as usize].state != State::Rooted {
                self.nodes[waiter as usize].state = State::Active;
                self.queue.push(0.0, waiter);
            }
            waiter = self.waiters[waiter as usize][1];
        }
    }
}
