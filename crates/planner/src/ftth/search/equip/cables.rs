//! Choosing the cables from one hub or cabinet, by dynamic programming from the far ends.
//!
//! At most one cable on an edge, the trunk, is opened further up. Where a trunk meets another it runs on, or is spliced
//! to the other in a closure, or runs unopened all the way to the source. Splicing a trunk to a new one tapers it. A
//! *label* is a way to cable a subtree: its cost, the size and the lit fibres of its trunk, and where a route on the way to
//! the source has little room, how many cables run there unopened.

use super::forest::Forest;
use super::history::{History, Trace};
use crate::ftth::catalogue::{Size, Sizes};
use crate::ftth::model::{Limit, Model};

/// How many labels are kept for each size of trunk.
const LABELS: usize = 5;
/// With no more buildings than this, there is time to keep all.
const FEW_BUILDINGS: usize = 24;
/// A route with room for more cables than this is taken to have room for any number.
const MOST_COUNTED: u32 = 48;

/// A terminal or cabinet to feed.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) node: u32,
    /// Those that it keeps, in the units of its tier.
    pub(super) fibres: u32,
    /// Whether its light is so weak that it gets a cable of its own, with no loops or joints for others.
    pub(super) is_frail: bool,
}

/// A cable before it is cut to its drums. Its ends and stops are vertices.
pub(super) struct Run {
    pub(super) head: usize,
    pub(super) tail: usize,
    pub(super) size: Size,
    /// From the tail to the head.
    pub(super) stops: Vec<Stop>,
}

pub(super) struct Stop {
    pub(super) vertex: usize,
    pub(super) fibres: u32,
    pub(super) taker: Taker,
}

pub(super) enum Taker {
    /// The index of a terminal or cabinet among the targets.
    Target(usize),
    Branch(Run),
}

impl Run {
    pub(super) fn fibres(&self) -> u32 {
        self.stops.iter().map(|stop| stop.fibres).sum()
    }
}

/// Those of a target's fibres that fit one cable.
#[derive(Clone, Copy)]
struct Parcel {
    vertex: usize,
    target: usize,
    fibres: u32,
    is_frail: bool,
}

#[derive(Clone, Copy, Default)]
struct Label {
    cost: f64,
    /// The trunk's, as an index of the catalogue. At a vertex, `None` with lit fibres is a trunk that is yet to start.
    size: Option<usize>,
    lit: u32,
    /// The cables that run unopened from here to the source, as far as their number matters.
    through: u32,
    /// What is done to the trunk at the vertex.
    work: Work,
    /// Of the two parts that it was merged from.
    traces: [Trace; 2],
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    #[default]
    None,
    Tap,
    Joint,
}

#[derive(Clone, Copy)]
enum Choice {
    /// A trunk of this size ends at this vertex.
    End(usize, usize),
    /// The trunk to this vertex is spliced to another at its parent.
    Splice(usize),
    /// The trunk to this vertex comes unopened from the source.
    Express(usize),
    /// This parcel has a cable of its own.
    Own(usize),
}

pub(super) struct Cabling<'a> {
    model: &'a Model<'a>,
    /// Those of its tier. All its counts of fibres are in units of `unit`.
    pub(super) catalogue: &'a Sizes,
    pub(super) unit: u32,
    pub(super) forest: Forest,
    /// For each vertex: the number of cables from which every limit on the way to the source is exceeded, and what each
    /// further one costs there.
    ceilings: Vec<(u32, f64)>,
    /// Of the cables, their joints and the splices at their starts.
    pub(super) cost: f64,
    parcels: Vec<Parcel>,
    history: History<Choice>,
    trace: Trace,
}

impl<'a> Cabling<'a> {
    /// The forest has one root, the source. `vertices` are those of the targets.
    pub(super) fn new(
        (model, is_feeder): (&'a Model<'a>, bool),
        (forest, vertices): (Forest, &[usize]),
        targets: &[Target],
        joint_price: impl Fn(u32) -> f64,
        limit: impl Fn([u32; 2]) -> Limit,
    ) -> Self {
        let (catalogue, unit) = model.catalogue.tier(is_feeder);
        let (mut limits, mut ceilings) = (vec![Limit::NONE], vec![(0, 0.0)]);
        for vertex in &forest.vertices[1..] {
            let (own, (ceiling, each)) =
                (limit([vertex.node, forest.vertices[vertex.parent].node]), ceilings[vertex.parent]);
            let binding = [own.room, own.most].into_iter().filter(|&most| most <= MOST_COUNTED).max();
            ceilings.push((ceiling.max(binding.map_or(0, |most| most + 1)), each + own.each));
            limits.push(own);
        }
        let most = catalogue.most();
        let mut parcels = Vec::new();
        for (target, (&vertex, &Target { fibres, is_frail, .. })) in vertices.iter().zip(targets).enumerate() {
            let count = if vertex == 0 { 1 } else { fibres.div_ceil(most) };
            parcels.extend((0..count).map(|nth| Parcel { vertex, target, fibres: (fibres + nth) / count, is_frail }));
        }
        parcels.sort_by_key(|parcel| parcel.vertex);
        let mut cabling = Self {
            model,
            catalogue,
            unit,
            forest,
            ceilings,
            cost: 0.0,
            parcels,
            history: History::new(),
            trace: Trace::default(),
        };
        let (mut branches, mut next) = (cabling.forest.branches(), cabling.parcels.len());
        // A vertex with one branch and no target is passed by.
        cabling.parcels.iter().map(|parcel| parcel.vertex).chain([0]).for_each(|vertex| branches[vertex] = 2);
        let mut fronts: Vec<Vec<Label>> = vec![Vec::new(); branches.len()];
        for index in (1..branches.len()).rev() {
            let (vertex, mut front) = (cabling.forest.vertices[index], std::mem::take(&mut fronts[index]));
            if branches[index] != 1 {
                while next > 0 && cabling.parcels[next - 1].vertex == index {
                    next -= 1;
                    front = cabling.tap(front, next);
                }
                front = cabling.finish(&front, index, joint_price(vertex.node));
            }
            for label in &mut front {
                label.cost += label.size.map_or(0.0, |size| cabling.per_metre(cabling.sizes()[size]) * vertex.length)
                    + limits[index].price(label.through + u32::from(label.size.is_some()));
            }
            let siblings = std::mem::take(&mut fronts[vertex.parent]);
            fronts[vertex.parent] =
                if branches[vertex.parent] == 1 { front } else { cabling.merge(siblings, &front, index) };
        }
        let best = fronts[0].first().copied().unwrap_or_default();
        let cabled: u32 = cabling.parcels[next..].iter().map(|parcel| parcel.fibres).sum();
        cabling.cost = best.cost + f64::from(cabled) * cabling.splice();
        cabling.trace = best.traces[0];
        cabling
    }

    fn sizes(&self) -> &'a [Size] {
        self.catalogue.sizes()
    }

    /// Of one unit.
    fn splice(&self) -> f64 {
        self.model.catalogue.splice() * f64::from(self.unit)
    }

    /// On a metre of route, with its tube.
    fn per_metre(&self, size: Size) -> f64 {
        size.price * self.model.settings.pon.slack() + self.model.catalogue.bundles.least_for_each()
    }

    fn coil(&self, size: Size) -> f64 {
        size.price * self.model.settings.pon.slack_loop_m
    }

    /// Taking a cable from a vertex to the source, with the joints that its drums are likely to need.
    fn express(&self, size: Size, lit: u32, vertex: usize) -> f64 {
        let (pon, catalogue, metres) =
            (&self.model.settings.pon, &self.model.catalogue, self.forest.vertices[vertex].metres);
        let joints = metres * pon.slack() / pon.drum_m;
        let joints = if joints < 1.0 { 0.0 } else { joints * (catalogue.closure() + f64::from(lit) * self.splice()) };
        self.per_metre(size) * metres + self.coil(size) + joints
    }

    /// Gives a parcel its fibres from the trunk, or from a cable of its own.
    fn tap(&mut self, front: Vec<Label>, number: usize) -> Vec<Label> {
        let Parcel { vertex, fibres, is_frail, .. } = self.parcels[number];
        let size = self.catalogue.cheapest(fibres);
        let own = size.map_or(f64::INFINITY, |size| self.express(size, fibres, vertex) + self.coil(size));
        let own_trace = self.history.then(Trace::default(), Choice::Own(number));
        let labels = or_nothing(front).into_iter().flat_map(|label| {
            let tapped = Label { lit: label.lit + fibres, work: label.work.max(Work::Tap), ..label };
            let apart = Label {
                cost: label.cost + own,
                through: label.through + 1,
                traces: [label.traces[0], own_trace],
                ..label
            };
            [apart].into_iter().chain((!is_frail).then_some(tapped))
        });
        self.shortlist(labels.collect(), vertex)
    }

    /// Adds a branch, whose labels have reached the parent of the vertex `child`, to what else is there.
    fn merge(&mut self, front: Vec<Label>, branch: &[Label], child: usize) -> Vec<Label> {
        let (parent, splice) = (self.forest.vertices[child].parent, self.splice());
        let express =
            |label: &Label| label.size.map_or(0.0, |size| self.express(self.sizes()[size], label.lit, parent));
        let close = |label: &Label| {
            let through = label.through + u32::from(label.size.is_some());
            self.capped(
                Label { cost: label.cost + express(label), through, traces: label.traces, ..Label::default() },
                parent,
            )
        };
        let mut ways: Vec<Label> = or_nothing(branch.iter().map(close).collect());
        ways.sort_by(|a, b| a.through.cmp(&b.through).then(a.cost.total_cmp(&b.cost)));
        ways.dedup_by(|later, kept| later.cost >= kept.cost);
        for way in &mut ways {
            way.traces = [self.history.then(way.traces[0], Choice::Express(child)); 2];
        }
        for (&label, size) in branch.iter().filter(|_| parent != 0).filter_map(|label| Some((label, label.size?))) {
            let cost = label.cost + self.coil(self.sizes()[size]) + f64::from(label.lit) * splice;
            let traces = [self.history.then(label.traces[0], Choice::Splice(child)); 2];
            ways.extend([label, Label { cost, size: None, work: Work::Joint, traces, ..label }]);
        }
        let mut labels = Vec::new();
        for a in or_nothing(front) {
            labels.extend(ways.iter().filter(|b| a.size.is_none() || b.size.is_none()).map(|b| Label {
                cost: a.cost + b.cost,
                size: a.size.or(b.size),
                lit: a.lit + b.lit,
                through: a.through + b.through,
                work: a.work.max(b.work),
                traces: [a.traces[0], b.traces[0]],
            }));
        }
        self.shortlist(labels, parent)
    }

    /// Prices the work at a vertex, and ends a trunk there where none runs on.
    fn finish(&mut self, front: &[Label], vertex: usize, joint_price: f64) -> Vec<Label> {
        let mut labels = Vec::new();
        for &label in front {
            let cost = label.cost + if label.work == Work::Joint { joint_price } else { 0.0 };
            let done = Label { cost, work: Work::None, ..label };
            match label.size {
                Some(size) if label.work != Work::None => {
                    labels.push(Label { cost: cost + self.coil(self.sizes()[size]), ..done });
                }
                None if label.lit > 0 => {
                    for (index, &size) in self.sizes().iter().enumerate().filter(|(_, size)| size.holds >= label.lit) {
                        let traces = [self.history.then(label.traces[0], Choice::End(vertex, index)), Trace::default()];
                        labels.push(Label { cost: cost + self.coil(size), size: Some(index), traces, ..done });
                    }
                }
                _ => labels.push(done),
            }
        }
        self.shortlist(labels, vertex)
    }

    /// Pays at once for the cables that are beyond every limit, so that they need not be counted.
    fn capped(&self, label: Label, vertex: usize) -> Label {
        let (ceiling, each) = self.ceilings[vertex];
        let beyond = label.through.saturating_sub(ceiling);
        Label { cost: label.cost + f64::from(beyond) * each, through: label.through - beyond, ..label }
    }

    /// Of the labels that are alike, those that no other beats in both fibres and cost; if many, a spread of them.
    fn shortlist(&mut self, mut labels: Vec<Label>, vertex: usize) -> Vec<Label> {
        let (sizes, most) = (self.sizes(), self.catalogue.most());
        labels.retain(|label| label.lit <= label.size.map_or(most, |size| sizes[size].holds));
        labels.iter_mut().filter(|label| label.through > 0).for_each(|label| *label = self.capped(*label, vertex));
        let class = |label: &Label| (label.size, label.work, label.through);
        labels.sort_unstable_by(|a, b| (class(a), a.lit).cmp(&(class(b), b.lit)).then(a.cost.total_cmp(&b.cost)));
        labels.dedup_by(|later, kept| class(later) == class(kept) && later.cost >= kept.cost);
        let most_kept = if self.model.customers.len() <= FEW_BUILDINGS { usize::MAX } else { LABELS };
        let mut kept: Vec<Label> = Vec::new();
        for alike in labels.chunk_by(|a, b| class(a) == class(b)) {
            let (count, fewer) = (alike.len().min(most_kept), kept.len());
            for label in (0..count).map(|nth| alike[nth * (alike.len() - 1) / (count - 1).max(1)]) {
                let mut rivals =
                    kept[..fewer].iter().rev().take_while(|rival| (rival.size, rival.work) == (label.size, label.work));
                if !rivals.any(|rival| rival.lit <= label.lit && rival.cost <= label.cost) {
                    kept.push(label);
                }
            }
        }
        for label in &mut kept {
            label.traces = [self.history.both(label.traces[0], label.traces[1]), Trace::default()];
        }
        kept
    }

    /// What leaves the source: the runs, and the targets that stand there.
    pub(super) fn runs(&self) -> Vec<Stop> {
        let count = self.forest.vertices.len();
        let (mut ends, mut fates, mut owned) = (vec![None; count], vec![None; count], vec![false; self.parcels.len()]);
        for choice in self.history.choices(self.trace) {
            match choice {
                Choice::End(vertex, size) => ends[vertex] = Some(self.sizes()[size]),
                Choice::Splice(vertex) => fates[vertex] = Some(self.forest.vertices[vertex].parent),
                Choice::Express(vertex) => fates[vertex] = Some(0),
                Choice::Own(parcel) => owned[parcel] = true,
            }
        }
        let mut stops: Vec<Vec<Stop>> = (0..count).map(|_| Vec::new()).collect();
        let branch = |run: Run| Stop { vertex: run.head, fibres: run.fibres(), taker: Taker::Branch(run) };
        for (&Parcel { vertex, target, fibres, .. }, is_owned) in self.parcels.iter().zip(owned) {
            let stop = Stop { vertex, fibres, taker: Taker::Target(target) };
            match self.catalogue.cheapest(fibres).filter(|_| is_owned) {
                Some(size) => stops[0].push(branch(Run { head: 0, tail: vertex, size, stops: vec![stop] })),
                None => stops[vertex].push(stop),
            }
        }
        let mut trunks: Vec<Option<Run>> = (0..count).map(|_| None).collect();
        for index in (1..count).rev() {
            let new = ends[index].map(|size| Run { head: 0, tail: index, size, stops: Vec::new() });
            let Some(mut run) = trunks[index].take().or(new) else { continue };
            run.stops.append(&mut stops[index]);
            match fates[index] {
                Some(head) => stops[head].push(branch(Run { head, ..run })),
                None => trunks[self.forest.vertices[index].parent] = Some(run),
            }
        }
        std::mem::take(&mut stops[0])
    }
}

fn or_nothing(front: Vec<Label>) -> Vec<Label> {
    if front.is_empty() { vec![Label::default()] } else { front }
}
