//! A plausible way from each received drop to a hub: its terminal, that one's cable, and so on. It keeps to the stated
//! sizes where it can, and makes the others small.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use spanwright_network::received::SiteKind;

use super::feeding::Feeds;
use super::placing::Placed;
use super::seats::{Load, Seat, Seats};
use crate::ftth::catalogue::{Catalogue, Sizes};

/// How many of the terminals in its reach a drop may go to.
const MOST_OPTIONS: usize = 8;
/// If this share of the drops start at terminals, each is drawn from its own.
const FROM_TERMINALS: f64 = 0.9;

/// How a terminal or a cabinet shares its light.
#[derive(Clone, Copy, Default)]
pub(super) struct Split {
    pub(super) outputs: u32,
    /// Whether a terminal's light passes its cabinet's splitters by.
    pub(super) is_direct: bool,
}

/// The items are the stands, then the runs, then the drops.
pub(super) struct Seating {
    pub(super) items: Vec<Seat>,
    /// For each stand.
    pub(super) splits: Vec<Split>,
}

struct Seater<'a> {
    placed: &'a Placed,
    feeds: &'a Feeds,
    catalogue: &'a Catalogue<'a>,
    first_run: usize,
    first_drop: usize,
}

pub(super) fn seat(placed: &Placed, feeds: &Feeds, catalogue: &Catalogue) -> Seating {
    let (first_run, pon) = (placed.stands.len(), &catalogue.settings.pon);
    let seater = Seater { placed, feeds, catalogue, first_run, first_drop: first_run + placed.runs.len() };
    let mut items = vec![Seat::default(); seater.first_drop + placed.drops.len()];
    let own = seater.offer_terminals(&mut items[seater.first_drop..]);
    let splits = seater.splits(&own);
    for (index, item) in items[..seater.first_drop].iter_mut().enumerate() {
        (item.is_cable, item.room) = (index >= first_run, seater.room(index).filter(|_| !own.contains_key(&index)));
    }
    // With no homes to go by, each port of a terminal is taken to have one.
    for (index, terminal) in placed.of_kind(SiteKind::Terminal).filter(|_| placed.drops.is_empty()) {
        let sizes = catalogue.terminals.sizes();
        let usual = sizes.get(sizes.len() / 2).map_or(1, |size| size.holds);
        items[index].load.homes =
            terminal.site.size.map_or(usual, |size| catalogue.terminals.holds(size, 0).unwrap_or(size));
    }
    let passes = |index: usize, load: Load| match placed.stands.get(index).map(|stand| (&stand.site, splits[index])) {
        Some((site, Split { outputs, is_direct })) if site.kind == SiteKind::Terminal => {
            let (fibres, ports) =
                (load.homes.div_ceil(outputs), site.size.unwrap_or(catalogue.terminals.capacity(load.homes)));
            let kept =
                if catalogue.reserves() { catalogue.reserved([fibres, load.homes, ports], outputs) } else { fibres };
            let (shared, direct) = if is_direct { (0, fibres) } else { (fibres, 0) };
            Load { shared, direct, kept, ..load }
        }
        Some((site, Split { outputs, .. })) if site.kind == SiteKind::Cabinet => {
            let direct = load.direct + load.shared.div_ceil(outputs.min(pon.split));
            Load { shared: 0, direct, kept: direct, ..load }
        }
        _ => load,
    };
    let mut seats = Seats::new(items, passes);
    seater.seat_drops(&mut seats);
    seater.seat_plant(&mut seats);
    (0..seater.first_drop).for_each(|item| _ = seats.relieve(item));
    seater.shrink(&mut seats);
    let items = seats.items.clone();
    drop(seats);
    Seating { items, splits }
}

impl Seater<'_> {
    fn is_feeder(&self, run: usize) -> bool {
        self.feeds.of_runs[run].is_none_or(|feed| self.placed.stands[feed.source].site.kind == SiteKind::Hub)
    }

    /// An item's catalogue, the load in each unit of that, and its stated size and spares.
    fn sizes(&self, item: usize) -> Option<(&Sizes, u32, [Option<u32>; 2])> {
        if let Some(run) = item.checked_sub(self.first_run) {
            let (sizes, unit) = self.catalogue.tier(self.is_feeder(run));
            return Some((sizes, unit, [self.placed.runs[run].size, self.placed.runs[run].spare]));
        }
        let site = &self.placed.stands[item].site;
        match site.kind {
            SiteKind::Terminal => Some((&self.catalogue.terminals, 1, [site.size, site.spare])),
            SiteKind::Cabinet if !site.is_assumed => Some((&self.catalogue.cabinets, 1, [site.size, site.spare])),
            _ => None,
        }
    }

    fn room(&self, item: usize) -> Option<u32> {
        let (sizes, unit, [size, spare]) = self.sizes(item)?;
        let stated = size.map(|size| sizes.holds(size, 0).map_or(size, |holds| holds * unit));
        let in_use = size.zip(spare.filter(|_| item < self.first_run)).map(|(size, spare)| size.saturating_sub(spare));
        in_use.or(stated).or(Some(sizes.most() * unit))
    }

    /// Gives each drop its homes and its options. Returns the terminals that belong to one large building, with its homes.
    fn offer_terminals(&self, drops: &mut [Seat]) -> FxHashMap<usize, u32> {
        let (placed, pon) = (self.placed, &self.catalogue.settings.pon);
        let terminals: Vec<(usize, usize)> =
            placed.of_kind(SiteKind::Terminal).map(|(index, stand)| (index, stand.node)).collect();
        let mut near: FxHashMap<usize, Vec<(f64, usize)>> =
            placed.drops.iter().map(|drop| (drop.node, Vec::new())).collect();
        let reached = |&(terminal, node): &(usize, usize)| {
            let around = placed.graph.around(&[node], pon.drop_reach_m + self.catalogue.settings.received.leeway_m());
            around
                .into_iter()
                .filter(|(node, _)| near.contains_key(node))
                .map(|(node, (metres, _))| (node, metres, terminal))
                .collect::<Vec<_>>()
        };
        for (node, metres, terminal) in terminals.par_iter().flat_map_iter(reached).collect::<Vec<_>>() {
            near.entry(node).or_default().push((metres, terminal));
        }
        for list in near.values_mut() {
            list.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        let at_terminals =
            placed.drops.iter().filter(|drop| near[&drop.node].first().is_some_and(|first| first.0 == 0.0));
        let is_drawn_from_its_own = at_terminals.count() as f64 >= FROM_TERMINALS * placed.drops.len() as f64;
        let at_node: FxHashMap<usize, usize> = terminals.iter().map(|&(index, node)| (node, index)).collect();
        let by_record: FxHashMap<usize, usize> =
            terminals.iter().filter_map(|&(index, _)| Some((placed.stands[index].record?, index))).collect();
        let back = std::cell::LazyCell::new(|| {
            placed.graph.around(&terminals.iter().map(|terminal| terminal.1).collect::<Vec<_>>(), f64::INFINITY)
        });
        let nearest = |node: usize| {
            at_node.get(&std::iter::successors(Some(node), |node| Some(back.get(node)?.1?.1)).last()?).copied()
        };

        let mut own = FxHashMap::default();
        for (seat, drop) in drops.iter_mut().zip(&placed.drops) {
            let within = &near[&drop.node];
            let is_at_one = is_drawn_from_its_own && within.first().is_some_and(|first| first.0 == 0.0);
            let options = within.iter().take_while(|option| !is_at_one || option.0 == 0.0).map(|option| option.1);
            seat.options = match drop.terminal.and_then(|record| by_record.get(&record)) {
                Some(&stated) => vec![stated],
                None if within.is_empty() => nearest(drop.node).into_iter().collect(),
                None => options.take(MOST_OPTIONS).collect(),
            };
            seat.load.homes = drop.homes;
        }
        let mut large: Vec<&mut Seat> =
            drops.iter_mut().filter(|seat| seat.load.homes > self.catalogue.most_on_a_terminal()).collect();
        large.sort_by_key(|seat| std::cmp::Reverse(seat.load.homes));
        for seat in large {
            let fits = |&option: &usize| {
                !own.contains_key(&option) && placed.stands[option].site.size.is_none_or(|size| size >= seat.load.homes)
            };
            if let Some(terminal) = seat.options.iter().copied().find(fits) {
                own.insert(terminal, seat.load.homes);
                seat.options = vec![terminal];
            }
        }
        for seat in drops.iter_mut().filter(|seat| seat.options.iter().any(|option| !own.contains_key(option))) {
            seat.options.retain(|option| !own.contains_key(option));
        }
        own
    }

    /// Those that are stated, or else those of the settings. A cabinet makes up what most terminals leave of the split.
    fn splits(&self, own: &FxHashMap<usize, u32>) -> Vec<Split> {
        let (placed, pon) = (self.placed, &self.catalogue.settings.pon);
        let mut stated: Vec<u32> = placed
            .of_kind(SiteKind::Terminal)
            .map(|(_, stand)| stand.site.split.unwrap_or(pon.terminal_split))
            .collect();
        stated.sort_unstable();
        let in_cabinets = (pon.split / stated.get(stated.len() / 2).unwrap_or(&pon.terminal_split)).max(1);
        let split = |(index, stand): (usize, &super::placing::Stand)| {
            if stand.site.kind != SiteKind::Terminal {
                return Split { outputs: stand.site.split.unwrap_or(in_cabinets), is_direct: false };
            }
            let whole = pon.splitters_up_to(pon.split).next();
            let whole = whole.filter(|&whole| {
                own.get(&index).is_some_and(|&homes| self.catalogue.pays_to_split_inside(homes, whole))
            });
            let outputs = stand.site.split.or(whole).unwrap_or(pon.terminal_split);
            Split { outputs, is_direct: Some(outputs) == whole || outputs >= pon.split }
        };
        placed.stands.iter().enumerate().map(split).collect()
    }

    /// Each on its nearest terminal, and then one on each terminal that has none.
    fn seat_drops(&self, seats: &mut Seats) {
        let drops = self.first_drop..seats.items.len();
        drops.clone().for_each(|drop| seats.hang(drop, seats.items[drop].options.first().copied()));
        for rank in 1..MOST_OPTIONS {
            for drop in drops.clone() {
                let Seat { parent: Some(parent), ref options, .. } = seats.items[drop] else { continue };
                let empty = options.get(rank).copied().filter(|&option| seats.items[option].children.is_empty());
                if empty.is_some() && seats.items[parent].children.len() > 1 {
                    seats.hang(drop, empty);
                }
            }
        }
        self.placed.of_kind(SiteKind::Terminal).for_each(|(terminal, _)| _ = seats.relieve(terminal));
    }

    /// What a terminal, cabinet or run may hang on, each with the metres from its source. A source at its place is the only one.
    fn options(
        &self,
        item: usize,
        sources: &FxHashMap<usize, Vec<usize>>,
        spliced: &FxHashMap<usize, Vec<usize>>,
    ) -> Vec<(usize, f64)> {
        let (placed, feeds) = (self.placed, self.feeds);
        let passing = |node: usize| feeds.passing.get(&node).into_iter().flatten().copied();
        let as_items = |runs: &mut dyn Iterator<Item = (usize, f64)>| {
            runs.map(|(run, metres)| (self.first_run + run, metres)).collect::<Vec<_>>()
        };
        if let Some(run) = item.checked_sub(self.first_run) {
            let Some(feed) = feeds.of_runs[run] else { return Vec::new() };
            let is_before = |&(other, _): &(usize, f64)| {
                feeds.of_runs[other].is_some_and(|other| other.source == feed.source && other.turn < feed.turn)
            };
            let before = || passing(placed.runs[run].start).filter(is_before);
            let recorded =
                as_items(&mut before().filter(|(other, _)| spliced.get(&run).is_some_and(|runs| runs.contains(other))));
            return match () {
                () if !recorded.is_empty() => recorded,
                () if placed.stands[feed.source].node == placed.runs[run].start => vec![(feed.source, 0.0)],
                () => as_items(&mut before()),
            };
        }
        let (stand, owner) = (&placed.stands[item], feeds.owners[item]);
        let from = match stand.site.kind {
            SiteKind::Terminal => SiteKind::Cabinet,
            SiteKind::Cabinet => SiteKind::Hub,
            _ => return Vec::new(),
        };
        let source_of = |run: usize| {
            feeds.of_runs[run].map(|feed| feed.source).filter(|&source| placed.stands[source].site.kind == from)
        };
        let of_its_tier = || passing(stand.node).filter(|&(run, _)| source_of(run).is_some());
        let here = || {
            sources.get(&stand.node).into_iter().flatten().filter(|&&source| placed.stands[source].site.kind == from)
        };
        let choices = [
            as_items(&mut of_its_tier().filter(|(run, _)| feeds.ending[item].contains(run))),
            here().filter(|&&source| Some(source) == owner).map(|&source| (source, 0.0)).collect(),
            as_items(&mut of_its_tier().filter(|&(run, _)| owner.is_some() && source_of(run) == owner)),
            here().map(|&source| (source, 0.0)).collect(),
            as_items(&mut of_its_tier()),
        ];
        choices.into_iter().find(|options| !options.is_empty()).unwrap_or_default()
    }

    /// From the far ends of the distribution cables inward, and then the same for the feeders.
    fn seat_plant(&self, seats: &mut Seats) {
        let (placed, mut sources, mut spliced) =
            (self.placed, FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (index, stand) in placed.of_kind(SiteKind::Hub).chain(placed.of_kind(SiteKind::Cabinet)) {
            sources.entry(stand.node).or_default().push(index);
        }
        for [from, to] in self.feeds.splices.iter().map(|splice| splice.fibres.map(|fibre| fibre.0)) {
            let known = spliced.entry(to).or_default();
            known.extend((!known.contains(&from)).then_some(from));
        }
        let mut takers: Vec<_> =
            (0..self.first_drop).map(|item| (item, self.options(item, &sources, &spliced))).collect();
        takers.retain(|(_, options)| !options.is_empty());
        takers.sort_by_cached_key(|(item, options)| {
            let run = item.checked_sub(self.first_run);
            let is_of_feeders =
                run.map_or_else(|| placed.stands[*item].site.kind == SiteKind::Cabinet, |run| self.is_feeder(run));
            let turn = run.and_then(|run| self.feeds.of_runs[run]).map_or(usize::MAX, |feed| feed.turn);
            // A cable needs the one that ends at its start more than a terminal does, which any passing one can feed.
            (is_of_feeders, std::cmp::Reverse((options[0].1.to_bits(), run.is_some(), seats.takes(*item).kept, turn)))
        });
        // For each run, how far from its source it was last opened.
        let mut opened = vec![f64::INFINITY; placed.runs.len()];
        for (item, options) in takers {
            let node =
                item.checked_sub(self.first_run).map_or_else(|| placed.stands[item].node, |run| placed.runs[run].start);
            let needed = seats.takes(item).kept;
            let rank = |&(option, metres): &(usize, f64)| {
                let (Some(run), seat) = (option.checked_sub(self.first_run), &seats.items[option]) else {
                    return (false, false, 0, 0);
                };
                let left = seat.room.unwrap_or(u32::MAX).checked_sub(seat.used() + needed);
                let is_its_reason = placed.runs[run].end() == node && seat.children.is_empty();
                let growth = self.sizes(option).filter(|found| found.2[0].is_none()).map_or(0.0, |(sizes, unit, _)| {
                    let [before, after] =
                        [seat.used().max(1), seat.used() + needed].map(|fibres| sizes.price(fibres.div_ceil(unit)));
                    (after - before).max(0.0)
                });
                let nearness =
                    if is_its_reason { left.unwrap_or(0).into() } else { (opened[run] - metres).abs().to_bits() };
                (left.is_none(), !is_its_reason, growth.to_bits(), nearness)
            };
            let Some(&(best, metres)) = options.iter().min_by_key(|option| rank(option)) else { continue };
            best.checked_sub(self.first_run).into_iter().for_each(|run| opened[run] = metres);
            seats.items[item].options = options.into_iter().map(|option| option.0).collect();
            seats.hang(item, Some(best));
        }
    }

    /// What has no stated size gets the cheapest that holds its load, or a smaller one if its neighbours have room.
    fn shrink(&self, seats: &mut Seats) {
        let has_none = |&item: &usize| self.sizes(item).is_some_and(|found| found.2[0].is_none());
        let mut smaller = Vec::new();
        for item in (0..self.first_drop).filter(has_none) {
            let (Some((sizes, unit, _)), seat) = (self.sizes(item), &mut seats.items[item]) else { continue };
            let (used, holds) = (seat.used(), sizes.sizes().iter().map(|size| size.holds * unit));
            seat.room = seat.room.map(|_| holds.clone().find(|&holds| holds >= used).unwrap_or(used));
            let less = holds.rev().find(|&holds| holds < used && 2 * holds > used).filter(|_| seat.room.is_some());
            smaller.extend(less.map(|room| (used - room, item, room)));
        }
        smaller.sort_unstable();
        for (_, item, room) in smaller {
            seats.try_room(item, room);
        }
    }
}
