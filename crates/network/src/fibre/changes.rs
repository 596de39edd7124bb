//! The change order from one fibre network to another.

use std::collections::BTreeMap;

use geo::{Coord, LineString};
use rustc_hash::{FxHashMap, FxHashSet};

use super::renumber::namesakes;
use super::{Enclosures, Equipment, Kind, Mark, Network};
use crate::plane::{self, ROUNDING_M, apart, middle};
use crate::{Change, ChangeKind};

/// A difference in money that is only rounding.
const CENT: f64 = 0.005;

/// What each item of a network adds to the bill.
#[derive(Clone, Debug, Default)]
pub struct Costs {
    pub routes: Vec<f64>,
    pub drops: Vec<f64>,
    pub equipment: Vec<f64>,
    pub cables: Vec<f64>,
    pub splitters: Vec<f64>,
    pub joints: Vec<f64>,
}

/// The changes, and what they undo.
#[derive(Clone, Debug, Default)]
pub struct ChangeOrder {
    pub changes: Vec<Change>,
    /// The price of what is removed, moved or resized, and of the joints that are undone.
    pub disturbed: f64,
    /// Those of the changes that undo an edit by hand.
    pub overruled: Vec<usize>,
}

struct Comparison<'a> {
    before: &'a Network,
    after: &'a Network,
    costs: [&'a Costs; 2],
    /// Words a length.
    metres: &'a dyn Fn(f64) -> String,
    order: ChangeOrder,
}

/// Both are labelled, and name their buildings alike. The costs of the changes add up to the difference of the bills.
pub fn changes(networks: [&Network; 2], costs: [&Costs; 2], metres: &dyn Fn(f64) -> String) -> ChangeOrder {
    let [before, after] = networks;
    let mut comparison = Comparison { before, after, costs, metres, order: ChangeOrder::default() };
    comparison.routes();
    comparison.drops();
    comparison.enclosures();
    comparison.cables();
    comparison.splitters();
    comparison.order
}

/// Each item with its namesake, as indices before and after.
fn pairs<K: std::hash::Hash + Eq>(
    before: impl Iterator<Item = K>,
    after: impl Iterator<Item = K>,
) -> Vec<[Option<usize>; 2]> {
    let mut earlier: FxHashMap<K, usize> = before.zip(0..).collect();
    let mut pairs: Vec<_> = after.enumerate().map(|(index, key)| [earlier.remove(&key), Some(index)]).collect();
    let mut gone: Vec<_> = earlier.into_values().map(|index| [Some(index), None]).collect();
    gone.sort_unstable();
    pairs.append(&mut gone);
    pairs
}

/// One item in both networks, or in one of them.
struct Entry<'a> {
    layer: &'static str,
    label: String,
    /// What it is, if it is added or removed; and else how it was altered.
    details: Vec<String>,
    /// Before and after.
    costs: [Option<f64>; 2],
    /// The earlier item's, if that was undone in any way.
    undone: Option<Mark>,
    at: Coord,
    line: Option<&'a [Coord]>,
}

/// The joints of one enclosure that differ.
#[derive(Clone, Copy, Default)]
struct Splicing {
    made: usize,
    undone: usize,
    cost: f64,
}

impl Comparison<'_> {
    fn add(&mut self, Entry { layer, label, mut details, costs, undone, at, line }: Entry) {
        let cost = costs[1].unwrap_or_default() - costs[0].unwrap_or_default();
        let kind = match costs {
            [None, _] => ChangeKind::Added,
            [_, None] => ChangeKind::Removed,
            _ if details.is_empty() && cost.abs() < CENT => return,
            _ => ChangeKind::Altered,
        };
        if details.is_empty() {
            let of_routes = "what it carries changes its price";
            details.push(if layer == "trenches" { of_routes } else { "its fibre changes in length" }.to_owned());
        }
        if let Some(mark) = undone {
            self.order.disturbed += costs[0].unwrap_or_default();
            self.order.overruled.extend(mark.by_hand.then_some(self.order.changes.len()));
        }
        let line = line.map(|line| LineString(line.to_vec()));
        self.order.changes.push(Change { kind, layer, label, detail: details.join("; "), cost, at, line });
    }

    fn routes(&mut self) {
        let (before, after, costs) = (self.before, self.after, self.costs);
        let lines =
            [before, after].map(|network| network.routes.iter().map(|route| &route.line[..]).collect::<Vec<_>>());
        let runs = plane::runs([&lines[0], &lines[1]]);
        // For each earlier route, what its kept part cost and costs, and a route that has taken its place.
        let mut kept: BTreeMap<usize, ([f64; 2], usize)> = BTreeMap::new();
        for (side, runs) in runs.iter().enumerate() {
            let (own, other) = if side == 0 { (before, after) } else { (after, before) };
            for run in runs {
                let (route, whole) = (&own.routes[run.line], plane::length(lines[side][run.line]));
                let share = if whole > 0.0 { plane::length(&run.points) / whole } else { 1.0 };
                let cost = costs[side].routes[run.line] * share;
                if let Some(twin) = run.along.filter(|&twin| other.routes[twin].terms.kind == route.terms.kind) {
                    let (earlier, later) = if side == 0 { (run.line, twin) } else { (twin, run.line) };
                    kept.entry(earlier).or_insert(([0.0; 2], later)).0[side] += cost;
                    continue;
                }
                let details = vec![format!("{}, {}", route.terms.kind.title(), (self.metres)(route.length_m * share))];
                let (label, costs) =
                    (format!("Trench {}", run.line + 1), [0, 1].map(|at| (at == side).then_some(cost)));
                let (undone, at) = ((side == 0).then_some(route.mark), middle(&run.points));
                self.add(Entry { layer: "trenches", label, details, costs, undone, at, line: Some(&run.points) });
            }
        }
        for (earlier, (costs, later)) in kept {
            let (was, route) = (&before.routes[earlier], &after.routes[later]);
            let tubes = was.tubes.zip(route.tubes).filter(|(was, now)| was != now);
            let words = if route.mark.state.is_built() { "dug open again: " } else { "" };
            let details = tubes.map(|(was, now)| format!("{words}{was} to {now} tubes")).into_iter().collect();
            let (label, at) = (format!("Trench {}", later + 1), middle(&was.line));
            let line = Some(&was.line[..]);
            self.add(Entry { layer: "trenches", label, details, costs: costs.map(Some), undone: None, at, line });
        }
    }

    fn drops(&mut self) {
        let (before, after) = (self.before, self.after);
        let premises = [before, after].map(|network| network.drops.iter().map(|drop| drop.premise));
        let [earlier, later] = premises;
        for [old, new] in pairs(earlier, later) {
            let [was, now] = [old.map(|index| &before.drops[index]), new.map(|index| &after.drops[index])];
            let Some(drop) = now.or(was) else { continue };
            let (mut details, mut undone) = (Vec::new(), was.filter(|_| now.is_none()).map(|was| was.mark));
            if let Some((was, now)) = was.zip(now) {
                let has_moved = apart(was.line[0], now.line[0]).max(apart(was.wall(), now.wall())) > ROUNDING_M;
                if has_moved || (was.length_m - now.length_m).abs() > ROUNDING_M {
                    details.push(format!(
                        "rerouted, {} to {}",
                        (self.metres)(was.length_m),
                        (self.metres)(now.length_m)
                    ));
                    undone = Some(was.mark);
                }
                details.extend((was.demand != now.demand).then(|| format!("{} to {} homes", was.demand, now.demand)));
                let terminals =
                    [(before, was), (after, now)].map(|(of, drop)| Some(&of.equipment[drop.terminal?].label));
                if let [old, Some(new)] = terminals
                    && old != Some(new)
                {
                    undone = undone.or(Some(was.mark).filter(|mark| mark.by_hand && old.is_some()));
                    details.push(old.map_or_else(|| format!("on {new}"), |old| format!("from {old} to {new}")));
                }
            } else {
                details.push(format!("Drop, {}", (self.metres)(drop.length_m)));
            }
            let costs = [old.map(|index| self.costs[0].drops[index]), new.map(|index| self.costs[1].drops[index])];
            let (label, line) = (format!("Building {}", drop.premise), Some(&drop.line[..]));
            self.add(Entry { layer: "drops", label, details, costs, undone, at: drop.wall(), line });
        }
    }

    /// By the label of the enclosure or hub that they are made in.
    fn splicing(&mut self) -> BTreeMap<String, Splicing> {
        let (before, after) = (self.before, self.after);
        let namesake = namesakes(before, after);
        let mut earlier: FxHashMap<_, usize> = FxHashMap::default();
        for (index, joint) in before.joints.iter().enumerate() {
            earlier.extend(namesake(joint.from).zip(namesake(joint.to)).map(|ends| (ends, index)));
        }
        let (places, mut kept) = ([before, after].map(Enclosures::of), FxHashSet::default());
        let mut splicing: BTreeMap<String, Splicing> = BTreeMap::new();
        for (joint, &cost) in after.joints.iter().zip(&self.costs[1].joints) {
            let same = earlier.get(&(joint.from, joint.to)).copied();
            kept.extend(same);
            let cost = cost - same.map_or(0.0, |index| self.costs[0].joints[index]);
            if same.is_none() || cost.abs() >= CENT {
                let work = splicing.entry(places[1].label(joint)).or_default();
                (work.made, work.cost) = (work.made + 1, work.cost + cost);
            }
        }
        for (index, joint) in before.joints.iter().enumerate().filter(|(index, _)| !kept.contains(index)) {
            let work = splicing.entry(places[0].label(joint)).or_default();
            (work.undone, work.cost) = (work.undone + 1, work.cost - self.costs[0].joints[index]);
            self.order.disturbed += self.costs[0].joints[index];
        }
        splicing
    }

    fn enclosures(&mut self) {
        let (before, after, mut splicing) = (self.before, self.after, self.splicing());
        let mut work = |label: &str, is_built: bool, details: &mut Vec<String>| {
            let Splicing { made, undone, cost } = splicing.remove(label).unwrap_or_default();
            let count = |count: usize, done: &str| {
                (count > 0).then(|| format!("{count} joint{} {done}", if count == 1 { "" } else { "s" }))
            };
            details.extend((is_built && made + undone > 0).then(|| "opened".to_owned()));
            details.extend(count(made, "made").into_iter().chain(count(undone, "undone")));
            cost
        };
        let [earlier, later] =
            [before, after].map(|network| network.equipment.iter().map(|item| (item.kind, &item.label)));
        for [old, new] in pairs(earlier, later) {
            let [was, now] = [old.map(|index| &before.equipment[index]), new.map(|index| &after.equipment[index])];
            let Some(item) = now.or(was) else { continue };
            let mut details = match was.zip(now) {
                Some((was, now)) => self.alterations(was, now),
                None => vec![describe(item)],
            };
            let undone = was.map(|was| was.mark).filter(|_| !details.is_empty());
            let joints = work(&item.label, item.mark.state.is_built(), &mut details);
            let mut costs =
                [old.map(|index| self.costs[0].equipment[index]), new.map(|index| self.costs[1].equipment[index])];
            match &mut costs {
                [_, Some(after)] => *after += joints,
                [before, None] => *before = before.map(|cost| cost - joints),
            }
            let (label, at) = (item.label.clone(), if now.is_some() { after } else { before }.at(item.node));
            self.add(Entry { layer: item.kind.layer(), label, details, costs, undone, at, line: None });
        }
        let [earlier, later] = [before, after].map(|network| network.hubs.iter().map(|hub| &hub.label));
        for [old, new] in pairs(earlier, later) {
            let sites = [(before, old), (after, new)]
                .map(|(of, index)| index.map(|index| (&of.hubs[index], of.at(of.hubs[index].node))));
            let Some((hub, at)) = sites[1].or(sites[0]) else { continue };
            let mut details = match sites {
                [Some((_, was)), Some(_)] => self.moved(was, at).into_iter().collect(),
                _ => vec!["Hub".to_owned()],
            };
            let joints = work(&hub.label, false, &mut details);
            let costs = [old.map(|_| if new.is_some() { 0.0 } else { -joints }), new.map(|_| joints)];
            self.add(Entry { layer: "hubs", label: hub.label.clone(), details, costs, undone: None, at, line: None });
        }
    }

    fn moved(&self, from: Coord, to: Coord) -> Option<String> {
        (apart(from, to) > ROUNDING_M).then(|| format!("moved {}", (self.metres)(apart(from, to))))
    }

    fn alterations(&self, was: &Equipment, now: &Equipment) -> Vec<String> {
        let unit = if now.kind == Kind::Terminal { "ports" } else { "homes" };
        let resized = (was.size != now.size).then(|| format!("{} to {} {unit}", was.size, now.size));
        let reused = (was.is_existing != now.is_existing)
            .then(|| format!("now {}", if now.is_existing { "an existing one" } else { "a new one" }));
        [self.moved(self.before.at(was.node), self.after.at(now.node)), resized, reused].into_iter().flatten().collect()
    }

    fn cables(&mut self) {
        let (before, after) = (self.before, self.after);
        let [earlier, later] = [before, after].map(|network| network.cables.iter().map(|cable| &cable.label));
        for [old, new] in pairs(earlier, later) {
            let [was, now] = [old.map(|index| &before.cables[index]), new.map(|index| &after.cables[index])];
            let Some(cable) = now.or(was) else { continue };
            let details: Vec<String> = if let Some((was, now)) = was.zip(now) {
                let ends = [0, 1].map(|end| self.moved(before.at(was.ends[end]), after.at(now.ends[end])));
                let ends = ["its start", "its end"]
                    .into_iter()
                    .zip(ends)
                    .filter_map(|(end, moved)| Some(format!("{end} {}", moved?)));
                (was.size != now.size)
                    .then(|| format!("{} to {} fibres", was.size, now.size))
                    .into_iter()
                    .chain(ends)
                    .collect()
            } else {
                vec![format!("Cable of {} fibres", cable.size)]
            };
            let undone = was.map(|was| was.mark).filter(|_| !details.is_empty());
            let costs = [old.map(|index| self.costs[0].cables[index]), new.map(|index| self.costs[1].cables[index])];
            let at = if now.is_some() { after } else { before }.at(cable.ends[1]);
            self.add(Entry { layer: "cables", label: cable.label.clone(), details, costs, undone, at, line: None });
        }
    }

    fn splitters(&mut self) {
        let (before, after) = (self.before, self.after);
        let [earlier, later] = [before, after].map(|network| network.splitters.iter().map(|splitter| &splitter.label));
        for [old, new] in pairs(earlier, later) {
            let [was, now] = [old.map(|index| &before.splitters[index]), new.map(|index| &after.splitters[index])];
            let Some(splitter) = now.or(was) else { continue };
            let details: Vec<String> = match was.zip(now) {
                Some((was, now)) if was.outputs == now.outputs => Vec::new(),
                Some((was, now)) => vec![format!("1:{} to 1:{}", was.outputs, now.outputs)],
                None => vec![format!("Splitter 1:{}", splitter.outputs)],
            };
            let undone = was.map(|was| was.mark).filter(|_| !details.is_empty());
            let costs =
                [old.map(|index| self.costs[0].splitters[index]), new.map(|index| self.costs[1].splitters[index])];
            let network = if now.is_some() { after } else { before };
            let (label, at) = (splitter.label.clone(), network.at(network.equipment[splitter.housing].node));
            self.add(Entry { layer: "splitters", label, details, costs, undone, at, line: None });
        }
    }
}

fn describe(item: &Equipment) -> String {
    match item.kind {
        Kind::Cabinet => format!("Cabinet for {} homes", item.size),
        Kind::Terminal => format!("Terminal with {} ports", item.size),
        Kind::Closure => "Closure".to_owned(),
        Kind::Chamber => if item.is_existing { "Existing chamber" } else { "Chamber" }.to_owned(),
    }
}
