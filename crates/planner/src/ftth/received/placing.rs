//! Putting the recorded equipment and cables on the routes, and adding what no network can do without.

use geo::Coord;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};
use spanwright_gis as gis;
use spanwright_network::fibre::RouteKind;
use spanwright_network::plane::{apart, length, middle};
use spanwright_network::received::{CableLine, Graph, Records, Site, SiteKind, Step, Tier, named};

use super::drops::{self, Lead};
use super::{Map, UNPLACED};
use crate::design::Issues;
use crate::{Result, Settings};

/// Equipment this near to a route belongs to it, in metres.
const FARTHEST_M: f64 = 25.0;
/// In tolerances: enclosures this near stand at one place, and a cable that ends this near to one ends in it.
const ONE_PLACE: f64 = 1.75;
const INTO_AN_ENCLOSURE: f64 = 5.0;
/// The tolerance for records that name their nodes, in metres.
const EXACT_M: f64 = 0.2;
/// A way along the routes is not that of a cable if it is this many times as long as its line, and this many metres more.
const DETOUR_FACTOR: f64 = 2.0;
const DETOUR_M: f64 = 50.0;

/// A site at its node.
pub(super) struct Stand {
    pub(super) site: Site,
    pub(super) node: usize,
    /// Its index among the records' sites.
    pub(super) record: Option<usize>,
}

/// A cable along the routes.
pub(super) struct Run {
    /// Its index among the records' cables.
    pub(super) record: Option<usize>,
    pub(super) label: String,
    pub(super) tier: Option<Tier>,
    pub(super) size: Option<u32>,
    pub(super) spare: Option<u32>,
    pub(super) start: usize,
    pub(super) path: Vec<Step>,
}

/// All of it reaches a hub.
pub(super) struct Placed {
    pub(super) graph: Graph,
    pub(super) stands: Vec<Stand>,
    pub(super) runs: Vec<Run>,
    pub(super) drops: Vec<Lead>,
    /// The buildings that have no drop.
    pub(super) unserved: Vec<Site>,
    /// For each node that a hub reaches, the metres to the nearest and the step towards it.
    pub(super) homeward: FxHashMap<usize, (f64, Option<Step>)>,
    pub(super) notes: Vec<String>,
}

impl Run {
    pub(super) fn end(&self) -> usize {
        self.path.last().map_or(self.start, |step| step.1)
    }

    /// Where it can be opened. A cable within one building has only its one node.
    pub(super) fn stops(&self) -> impl Iterator<Item = usize> {
        self.path.iter().map(|step| step.1).chain(self.path.is_empty().then_some(self.start))
    }

    pub(super) fn reverse(&mut self) {
        let (end, nodes): (_, Vec<usize>) = (self.end(), [self.start].into_iter().chain(self.stops()).collect());
        self.path = self.path.iter().map(|step| step.0).zip(nodes).rev().collect();
        self.start = end;
    }
}

impl Placed {
    pub(super) fn new(records: &Records, settings: &Settings, map: &dyn Map, issues: &mut Issues) -> Result<Self> {
        let snap_m = settings.received.snap_m.min(if records.is_exact { EXACT_M } else { f64::INFINITY });
        let (graph, (stands, runs, drops, unserved, homeward, notes)) =
            (Graph::new(records, snap_m), Default::default());
        let mut placed = Self { graph, stands, runs, drops, unserved, homeward, notes };
        let lead_ins = placed.place_sites(records, settings);
        let ends = placed.cable_ends(records);
        drops::place(&mut placed, records, settings, map, issues);
        placed.graph.link();
        for ends in lead_ins {
            placed.graph.add_piece(ends, &[], RouteKind::LeadIn);
        }
        placed.lay_cables(records, &ends);
        placed.find_hubs(records)?;
        placed.leave_out_the_unreached(records, issues);
        placed.find_terminals();
        placed.find_cabinets(issues);
        placed.assume_cables();
        Ok(placed)
    }

    /// With their indices.
    pub(super) fn of_kind(&self, kind: SiteKind) -> impl Iterator<Item = (usize, &Stand)> + Clone {
        self.stands.iter().enumerate().filter(move |(_, stand)| stand.site.kind == kind)
    }

    /// Returns the ends of the lead-ins that hubs need.
    fn place_sites(&mut self, records: &Records, settings: &Settings) -> Vec<[usize; 2]> {
        let graph = &mut self.graph;
        let sites = records.sites.iter().enumerate().filter(|(_, site)| site.kind != SiteKind::Home);
        let (poles, housings): (Vec<_>, Vec<_>) = sites.partition(|(_, site)| site.kind == SiteKind::Pole);
        let places: Vec<Coord> = housings.iter().map(|(_, site)| site.at).collect();
        let groups = Graph::groups(&places, ONE_PLACE * graph.snap_m);
        let middle =
            |group: &Vec<usize>| group.iter().fold(Coord::zero(), |sum, &at| sum + places[at]) / group.len() as f64;
        let (middles, mut lead_ins): (Vec<Coord>, _) = (groups.iter().map(middle).collect(), Vec::new());
        for ((group, &at), node) in groups.iter().zip(&middles).zip(graph.attach(&middles, FARTHEST_M)) {
            let is_hub = group.iter().any(|&index| housings[index].1.kind == SiteKind::Hub);
            let on_the_route =
                node.filter(|&node| !is_hub || apart(graph.nodes[node], at) <= INTO_AN_ENCLOSURE * graph.snap_m);
            let own = on_the_route.unwrap_or_else(|| {
                let foot =
                    is_hub.then(|| node.or_else(|| graph.attach(&[at], settings.streets.lead_in_m)[0])).flatten();
                let own = graph.add_node(at);
                lead_ins.extend(foot.map(|foot| [own, foot]));
                own
            });
            let stand =
                |&index: &usize| Stand { site: housings[index].1.clone(), node: own, record: Some(housings[index].0) };
            self.stands.extend(group.iter().map(stand));
        }
        let places: Vec<Coord> = poles.iter().map(|(_, site)| site.at).collect();
        for ((record, site), node) in poles.into_iter().zip(graph.attach(&places, INTO_AN_ENCLOSURE * graph.snap_m)) {
            let node = node.unwrap_or_else(|| graph.add_node(site.at));
            self.stands.push(Stand { site: site.clone(), node, record: Some(record) });
        }
        self.stands.sort_by_key(|stand| stand.record);
        lead_ins
    }

    /// The node of each place: that of the enclosure there, or else one on the routes.
    pub(super) fn nodes_at(&mut self, places: &[Coord], tolerances: f64, farthest_m: f64) -> Vec<Option<usize>> {
        let enclosures =
            self.stands.iter().filter(|stand| !matches!(stand.site.kind, SiteKind::Chamber | SiteKind::Pole));
        let tree = RTree::bulk_load(
            enclosures.map(|stand| GeomWithData::new(<[f64; 2]>::from(stand.site.at), stand.node)).collect(),
        );
        let enclosure = |&at: &Coord| {
            let nearest = tree.nearest_neighbor(at.into())?;
            (apart((*nearest.geom()).into(), at) <= tolerances * self.graph.snap_m).then_some(nearest.data)
        };
        let nodes: Vec<Option<usize>> = places.iter().map(enclosure).collect();
        let others: Vec<Coord> =
            places.iter().zip(&nodes).filter(|(_, node)| node.is_none()).map(|(&at, _)| at).collect();
        let mut others = self.graph.attach(&others, farthest_m).into_iter();
        nodes.into_iter().map(|node| node.or_else(|| others.next()?)).collect()
    }

    fn cable_ends(&mut self, records: &Records) -> Vec<usize> {
        let places: Vec<Coord> =
            records.cables.iter().flat_map(|cable| [cable.line[0], cable.line[cable.line.len() - 1]]).collect();
        let nodes = self.nodes_at(&places, INTO_AN_ENCLOSURE, FARTHEST_M);
        nodes.into_iter().zip(places).map(|(node, at)| node.unwrap_or_else(|| self.graph.add_node(at))).collect()
    }

    /// A cable whose ends the routes do not join gets a route of its own.
    fn lay_cables(&mut self, records: &Records, ends: &[usize]) {
        let find = |graph: &Graph, cable: &CableLine, ends: [usize; 2]| {
            let mut lines: Vec<&[Coord]> = cable.routes.iter().map(|&route| &records.routes[route].line[..]).collect();
            lines.extend((lines.is_empty() && cable.is_drawn).then_some(&cable.line[..]));
            let longest = if cable.is_drawn { DETOUR_FACTOR * length(&cable.line) + DETOUR_M } else { f64::INFINITY };
            graph.path(ends, &lines).filter(|path| graph.metres(path) <= longest)
        };
        let ends = |index: usize| [ends[2 * index], ends[2 * index + 1]];
        let paths: Vec<_> =
            records.cables.par_iter().enumerate().map(|(index, cable)| find(&self.graph, cable, ends(index))).collect();
        for (index, (cable, path)) in records.cables.iter().zip(paths).enumerate() {
            let path = path.or_else(|| find(&self.graph, cable, ends(index)));
            let bends = &cable.line[1..cable.line.len() - 1];
            let path = path.unwrap_or_else(|| vec![self.graph.add_piece(ends(index), bends, cable.laid)]);
            let (label, &CableLine { tier, size, spare, .. }) = (cable.label.clone(), cable);
            self.runs.push(Run { record: Some(index), label, tier, size, spare, start: ends(index)[0], path });
        }
    }

    fn assume(&mut self, kind: SiteKind, node: usize) {
        let site = Site { is_assumed: true, ..Site::new(kind, String::new(), self.graph.nodes[node]) };
        self.stands.push(Stand { site, node, record: None });
    }

    fn follow_routes_from_hubs(&mut self) {
        let hubs: Vec<usize> = self.of_kind(SiteKind::Hub).map(|(_, hub)| hub.node).collect();
        self.homeward = self.graph.around(&hubs, f64::INFINITY);
    }

    /// Records of cabinet areas may have no hub. The light then comes from the loose end of a feeder, or from a cabinet.
    fn find_hubs(&mut self, records: &Records) -> Result<()> {
        self.follow_routes_from_hubs();
        if !self.homeward.is_empty() {
            return Ok(());
        }
        let cabinets: Vec<usize> = self.of_kind(SiteKind::Cabinet).map(|(_, cabinet)| cabinet.node).collect();
        let mut feeders: FxHashMap<usize, u32> = cabinets.iter().map(|&node| (node, 1)).collect();
        let runs = || self.runs.iter().filter(|run| run.tier == Some(Tier::Feeder));
        runs().flat_map(|run| run.stops().chain([run.start])).for_each(|node| *feeders.entry(node).or_default() += 1);
        let loose: Vec<usize> = runs().flat_map(|run| [run.start, run.end()]).filter(|end| feeders[end] == 1).collect();
        for node in loose.into_iter().chain(cabinets) {
            if !self.homeward.contains_key(&node) {
                self.assume(SiteKind::Hub, node);
                self.homeward.extend(self.graph.around(&[node], f64::INFINITY));
            }
        }
        if self.homeward.is_empty() {
            let remedy = "Add a point named \"hub\" where its fibres start, or a profile that knows its name";
            return Err(gis::Error::input(
                &records.path,
                "none of its points is known to be a hub or a cabinet",
                remedy,
            )
            .into());
        }
        let words = "It has no hub, so its light is taken to start at a cabinet or at the loose end of a feeder. Its losses \
                     lack the way to there.";
        self.notes.push(words.to_owned());
        Ok(())
    }

    fn leave_out_the_unreached(&mut self, records: &Records, issues: &mut Issues) {
        let (graph, homeward) = (&self.graph, &self.homeward);
        let mut list = |what: &str, label: &str, at: Coord| {
            let message = format!(
                "{} is left out: no route joins it to a hub. Draw one, or raise `received.snap_m`.",
                named(what, label)
            );
            issues.add(UNPLACED, Some(at), message);
        };
        let mut is_hub: FxHashSet<usize> = FxHashSet::default();
        let is_lost = |node: &usize| !homeward.contains_key(node);
        for stand in self.stands.extract_if(.., |stand| is_lost(&stand.node)) {
            list(stand.site.kind.name(), &stand.site.label, stand.site.at);
        }
        for run in self.runs.extract_if(.., |run| is_lost(&run.start)) {
            list("cable", &run.label, graph.nodes[run.start]);
        }
        for drop in self.drops.extract_if(.., |drop| is_lost(&drop.node)) {
            list("drop", drop.label.as_deref().unwrap_or(&drop.building), drop.line[drop.line.len() - 1]);
        }
        let mut listed = FxHashSet::default();
        for piece in graph.pieces.iter().filter(|piece| is_lost(&piece.ends[0])) {
            if let Some(record) = piece.record.filter(|&record| listed.insert(record)) {
                list("route", &records.routes[record].label, middle(&piece.line));
            }
        }
        for twin in self.stands.extract_if(.., |stand| stand.site.kind == SiteKind::Hub && !is_hub.insert(stand.node)) {
            issues.add(
                UNPLACED,
                Some(twin.site.at),
                format!("{} is one with the hub at its place.", named("hub", &twin.site.label)),
            );
        }
    }

    /// With no terminal at all, the closures at which drops start are the terminals.
    fn find_terminals(&mut self) {
        if self.of_kind(SiteKind::Terminal).next().is_none() {
            let starts: FxHashSet<usize> = self.drops.iter().map(|drop| drop.node).collect();
            for stand in &mut self.stands {
                if stand.site.kind == SiteKind::Closure && starts.contains(&stand.node) {
                    stand.site.kind = SiteKind::Terminal;
                }
            }
        }
    }

    /// A design that is point to point has routes and drops alone, and is billed by the fibre.
    pub(super) fn leave_out_the_plant(&mut self, issues: &mut Issues) {
        let why =
            "is left out: a design that is point to point has no cables or enclosures, and is billed by the fibre.";
        let is_plant = |stand: &mut Stand| !matches!(stand.site.kind, SiteKind::Hub | SiteKind::Pole);
        for Stand { site, .. } in self.stands.extract_if(.., is_plant).filter(|stand| stand.record.is_some()) {
            issues.add(UNPLACED, Some(site.at), format!("{} {why}", named(site.kind.name(), &site.label)));
        }
        for run in self.runs.drain(..).filter(|run| run.record.is_some()) {
            issues.add(UNPLACED, Some(self.graph.nodes[run.start]), format!("{} {why}", named("cable", &run.label)));
        }
    }

    /// A splitter gives its size to the enclosure that it is in. With no cabinet at all, the splitters in the field are the
    /// cabinets, or else the hubs are.
    fn find_cabinets(&mut self, issues: &mut Issues) {
        let has_cabinets = self.of_kind(SiteKind::Cabinet).next().is_some();
        let mut housings: FxHashMap<usize, usize> = FxHashMap::default();
        for (index, stand) in self.of_kind(SiteKind::Terminal).chain(self.of_kind(SiteKind::Cabinet)) {
            housings.insert(stand.node, index);
        }
        for index in 0..self.stands.len() {
            let Stand { site: Site { kind: SiteKind::Splitter, split, at, ref label, .. }, node, .. } =
                self.stands[index]
            else {
                continue;
            };
            match housings.get(&node) {
                Some(&housing) => self.stands[housing].site.split = self.stands[housing].site.split.or(split),
                None if has_cabinets => {
                    let message = format!(
                        "{} is in no cabinet or terminal, and its loss is not counted.",
                        named("splitter", label)
                    );
                    issues.add(UNPLACED, Some(at), message);
                }
                None => {
                    housings.insert(node, index);
                    self.stands[index].site.kind = SiteKind::Cabinet;
                }
            }
        }
        if self.of_kind(SiteKind::Cabinet).next().is_none() && self.of_kind(SiteKind::Terminal).next().is_some() {
            let hubs: Vec<usize> = self.of_kind(SiteKind::Hub).map(|(_, hub)| hub.node).collect();
            for node in hubs {
                self.assume(SiteKind::Cabinet, node);
            }
            self.runs.iter_mut().for_each(|run| run.tier = Some(Tier::Distribution));
            self.notes.push("It has no cabinet, so its splitters are taken to stand at the hub.".to_owned());
        }
    }

    /// Records with no cable at all get one to each far terminal or cabinet, which feeds those on its way too.
    fn assume_cables(&mut self) {
        if !self.runs.is_empty() {
            return;
        }
        for (tier, from, to) in [
            (Tier::Feeder, SiteKind::Hub, SiteKind::Cabinet),
            (Tier::Distribution, SiteKind::Cabinet, SiteKind::Terminal),
        ] {
            let [sources, mut targets] =
                [from, to].map(|kind| self.of_kind(kind).map(|(_, stand)| stand.node).collect::<Vec<_>>());
            let (back, mut is_passed) = (self.graph.around(&sources, f64::INFINITY), FxHashSet::from_iter(sources));
            targets.retain(|node| back.contains_key(node));
            targets.sort_by(|a, b| back[b].0.total_cmp(&back[a].0));
            for start in targets {
                if !is_passed.contains(&start) {
                    let path = std::iter::successors(back[&start].1, |step| back[&step.1].1).collect();
                    let mut run = Run {
                        record: None,
                        label: String::new(),
                        tier: Some(tier),
                        size: None,
                        spare: None,
                        start,
                        path,
                    };
                    run.reverse();
                    is_passed.extend(run.stops());
                    self.runs.push(run);
                }
            }
        }
    }
}
