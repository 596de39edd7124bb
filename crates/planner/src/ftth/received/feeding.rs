//! Which way the light runs in each received cable, and from which hub or cabinet.
//!
//! The light spreads from the hubs to the cabinets, and then from those. A cable is fed at the end that it reaches first,
//! and rather in a closure than where it merely passes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_network::received::{Records, SiteKind, Splice, Tier, named};

use super::UNPLACED;
use super::placing::Placed;
use crate::design::Issues;

/// What speaks against feeding a cable at a place, as metres: that it is drawn the other way, that no closure is there but
/// the end of a cable, only a terminal, or nothing at all.
const REVERSED_M: f64 = 200.0;
const AT_AN_END_M: f64 = 1e4;
const IN_A_TERMINAL_M: f64 = 1e5;
const IN_NOTHING_M: f64 = 1e6;

#[derive(Clone, Copy)]
pub(super) struct Feed {
    /// Its hub or cabinet, among the stands.
    pub(super) source: usize,
    /// A cable comes after all that may feed it.
    pub(super) turn: usize,
    /// From the source to its start.
    pub(super) metres: f64,
    parent: Option<usize>,
}

pub(super) struct Feeds {
    /// For each run; `None` if no light reaches it.
    pub(super) of_runs: Vec<Option<Feed>>,
    /// The fed runs that can be opened at each node, each with the metres from its source.
    pub(super) passing: FxHashMap<usize, Vec<(usize, f64)>>,
    /// For each stand, the cabinet that its label names.
    pub(super) owners: Vec<Option<usize>>,
    /// For each stand, the runs that are recorded to end in it.
    pub(super) ending: Vec<Vec<usize>>,
    /// Between runs, the one with the light first.
    pub(super) splices: Vec<Splice>,
}

struct Spreader<'a> {
    placed: &'a mut Placed,
    feeds: Vec<Option<Feed>>,
    turns: usize,
    /// The runs with an end at each node.
    ends: FxHashMap<usize, Vec<usize>>,
    /// What speaks against a joint at each node that has an enclosure.
    housings: FxHashMap<usize, f64>,
    /// For each run.
    owners: Vec<Option<usize>>,
    offers: BinaryHeap<Reverse<(u64, usize)>>,
    /// Each is a run, the node at which it would be fed, and how.
    offered: Vec<(usize, usize, Feed)>,
}

/// Turns each run to start where it is fed.
pub(super) fn feed(placed: &mut Placed, records: &Records, issues: &mut Issues) -> Feeds {
    let cabinets = cabinets_by_name(placed);
    let owner = |label: &str| {
        let ends = label.char_indices().filter(|(_, letter)| !letter.is_alphanumeric()).map(|(end, _)| end);
        ends.rev().find_map(|end| *cabinets.get(&label[..end])?)
    };
    let owners = placed.stands.iter().map(|stand| owner(&stand.site.label)).collect();
    let of_runs = placed.runs.iter().map(|run| owner(&run.label)).collect();
    let mut spreader = Spreader::new(placed, of_runs);
    spreader.spread(SiteKind::Hub, Tier::Feeder);
    spreader.keep_only_feeders();
    spreader.spread(SiteKind::Cabinet, Tier::Distribution);

    let (of_runs, ending) = (spreader.feeds, vec![Vec::new(); placed.stands.len()]);
    let mut feeds = Feeds { of_runs, passing: FxHashMap::default(), owners, ending, splices: Vec::new() };
    let stands: FxHashMap<usize, usize> =
        placed.stands.iter().zip(0..).filter_map(|(stand, index)| Some((stand.record?, index))).collect();
    for (index, run) in placed.runs.iter().enumerate() {
        let Some(feed) = feeds.of_runs[index] else {
            let message = format!(
                "{} gets no light: neither end meets a hub, a cabinet or a cable with light. If it is drawn loosely, raise `received.snap_m`.",
                named("cable", &run.label)
            );
            issues.add("dark_cable", Some(placed.graph.nodes[run.start]), message);
            continue;
        };
        for (node, metres) in stops(placed, index, feed.metres) {
            feeds.passing.entry(node).or_default().push((index, metres));
        }
        let named =
            run.record.into_iter().flat_map(|record| &records.cables[record].sites).filter_map(|site| stands.get(site));
        named
            .filter(|&&stand| placed.stands[stand].node == run.end())
            .for_each(|&stand| feeds.ending[stand].push(index));
    }
    feeds.splices = splices(placed, &feeds.of_runs, records, issues);
    feeds
}

/// By its label, and by the first word of that. `None` for a name that several have.
fn cabinets_by_name(placed: &Placed) -> FxHashMap<String, Option<usize>> {
    let mut cabinets = FxHashMap::default();
    for (index, cabinet) in placed.of_kind(SiteKind::Cabinet) {
        let label = &cabinet.site.label;
        for name in
            label.split_whitespace().take(1).chain([label.as_str()]).filter(|name| name.contains(char::is_numeric))
        {
            let known = cabinets.entry(name.to_owned()).or_insert(Some(index));
            *known = known.filter(|&known| known == index);
        }
    }
    cabinets
}

/// The nodes at which a run can be opened, each with its metres if those of the start are given.
fn stops(placed: &Placed, run: usize, mut metres: f64) -> Vec<(usize, f64)> {
    let run = &placed.runs[run];
    let mut steps = run.path.chunks(1);
    let stop = |node: usize| {
        metres += steps.next().map_or(0.0, |step| placed.graph.metres(step));
        (node, metres)
    };
    run.stops().map(stop).collect()
}

impl<'a> Spreader<'a> {
    fn new(placed: &'a mut Placed, owners: Vec<Option<usize>>) -> Self {
        let mut ends: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for (index, run) in placed.runs.iter().enumerate() {
            for end in [run.start, run.end()] {
                ends.entry(end).or_default().push(index);
            }
        }
        let kinds = [(SiteKind::Terminal, IN_A_TERMINAL_M), (SiteKind::Closure, 0.0), (SiteKind::Cabinet, 0.0)];
        let housings = kinds
            .into_iter()
            .flat_map(|(kind, metres)| placed.of_kind(kind).map(move |(_, stand)| (stand.node, metres)));
        let (housings, feeds) = (housings.collect(), vec![None; placed.runs.len()]);
        Self { placed, feeds, turns: 0, ends, housings, owners, offers: BinaryHeap::new(), offered: Vec::new() }
    }

    fn offer(&mut self, node: usize, tier: Tier, feed: Feed, against_m: f64) {
        for &index in self.ends.get(&node).into_iter().flatten() {
            let run = &self.placed.runs[index];
            let is_anothers =
                tier == Tier::Distribution && self.owners[index].is_some_and(|owner| owner != feed.source);
            if self.feeds[index].is_none() && run.tier.is_none_or(|stated| stated == tier) && !is_anothers {
                // A cable within one building comes before those that start there, which it may feed.
                let own_m = f64::from(run.start != node) * REVERSED_M + f64::from(!run.path.is_empty());
                self.offers.push(Reverse(((feed.metres + against_m + own_m).to_bits(), self.offered.len())));
                self.offered.push((index, node, feed));
            }
        }
    }

    fn spread(&mut self, from: SiteKind, tier: Tier) {
        let sources: Vec<_> = self.placed.of_kind(from).map(|(index, stand)| (index, stand.node)).collect();
        for (source, node) in sources {
            self.offer(node, tier, Feed { source, turn: 0, metres: 0.0, parent: None }, 0.0);
        }
        while let Some(Reverse((_, offer))) = self.offers.pop() {
            let (index, node, feed) = self.offered[offer];
            if self.feeds[index].is_some() {
                continue;
            }
            (self.feeds[index], self.turns) = (Some(Feed { turn: self.turns, ..feed }), self.turns + 1);
            let run = &mut self.placed.runs[index];
            if run.start != node {
                run.reverse();
            }
            let end = run.end();
            for (node, metres) in stops(self.placed, index, feed.metres) {
                let against_m = self.housings.get(&node).copied().unwrap_or(IN_NOTHING_M);
                let against_m = if node == end { against_m.min(AT_AN_END_M) } else { against_m };
                self.offer(node, tier, Feed { metres, parent: Some(index), ..feed }, against_m);
            }
        }
    }

    /// Of the cables whose tier is not stated, only those that lead to a cabinet are feeders.
    fn keep_only_feeders(&mut self) {
        let (placed, feeds) = (&*self.placed, &mut self.feeds);
        let mut reaching: FxHashMap<usize, Vec<usize>> =
            placed.of_kind(SiteKind::Cabinet).map(|(_, stand)| (stand.node, Vec::new())).collect();
        placed.of_kind(SiteKind::Hub).for_each(|(_, hub)| _ = reaching.remove(&hub.node));
        for (index, run) in placed.runs.iter().enumerate().filter(|&(index, _)| feeds[index].is_some()) {
            run.stops().for_each(|node| reaching.get_mut(&node).into_iter().for_each(|runs| runs.push(index)));
        }
        let rank = |node: usize, index: usize| {
            let run = &placed.runs[index];
            (run.tier.is_none(), run.end() != node, feeds[index].map(|feed| feed.turn))
        };
        let lasts =
            reaching.iter().filter_map(|(&node, runs)| runs.iter().copied().min_by_key(|&index| rank(node, index)));
        let stated = (0..placed.runs.len()).filter(|&index| placed.runs[index].tier == Some(Tier::Feeder));
        let is_needed: FxHashSet<usize> = lasts
            .chain(stated)
            .flat_map(|last| std::iter::successors(Some(last), |&index| feeds[index]?.parent))
            .collect();
        let has_cabinets = placed.of_kind(SiteKind::Cabinet).next().is_some();
        feeds
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| has_cabinets && !is_needed.contains(index))
            .for_each(|(_, feed)| *feed = None);
    }
}

/// Those of the records that can be made: where one cable starts on the other, between fibres that exist and are free.
fn splices(placed: &Placed, feeds: &[Option<Feed>], records: &Records, issues: &mut Issues) -> Vec<Splice> {
    let runs: FxHashMap<usize, usize> =
        placed.runs.iter().zip(0..).filter_map(|(run, index)| Some((run.record?, index))).collect();
    let (mut feeds_it, mut taken) = (FxHashMap::default(), [FxHashSet::default(), FxHashSet::default()]);
    let (mut splices, mut misfits) = (Vec::new(), std::collections::BTreeMap::<_, u32>::new());
    for splice in &records.splices {
        let mut leads = |from: usize, to: usize| {
            *feeds_it.entry((from, to)).or_insert_with(|| {
                let is_before = feeds[from].zip(feeds[to]).is_some_and(|(a, b)| a.turn < b.turn);
                is_before && placed.runs[from].stops().any(|node| node == placed.runs[to].start)
            })
        };
        let [a, b] = splice.fibres.map(|(cable, fibre)| {
            Some((*runs.get(&cable)?, fibre))
                .filter(|&(run, fibre)| placed.runs[run].size.is_none_or(|size| fibre <= size))
        });
        let fibres = a.zip(b).and_then(|(a, b)| [[a, b], [b, a]].into_iter().find(|[from, to]| leads(from.0, to.0)));
        match fibres.filter(|[from, to]| !taken[0].contains(from) && !taken[1].contains(to)) {
            Some(fibres) => {
                taken.iter_mut().zip(fibres).for_each(|(taken, fibre)| _ = taken.insert(fibre));
                splices.push(Splice { fibres, ..*splice });
            }
            None => *misfits.entry(splice.fibres.map(|fibre| fibre.0)).or_default() += 1,
        }
    }
    for (cables, count) in misfits {
        let [a, b] = cables.map(|cable| &records.cables[cable]);
        let message = format!(
            "Joints of the cables \"{}\" and \"{}\" that are left out: {count}. Neither starts on the other, or a fibre does \
             not exist or is joined twice.",
            a.label, b.label
        );
        issues.add(UNPLACED, Some(b.line[0]), message);
    }
    splices
}
