//! Cutting the tree into contiguous cabinet areas, and siting each cabinet.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::branching::Branching;
use crate::ftth::model::Model;
use crate::ftth::network::Tree;
use crate::streets::apart;

/// A customer, where its drop leaves the street.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) customer: usize,
    pub(super) node: u32,
    pub(super) demand: u32,
    pub(super) drop_m: f64,
}

pub(super) struct Area {
    /// Where its cabinet stands.
    pub(super) node: u32,
    pub(super) members: Vec<Member>,
    pub(super) pinned: bool,
}

impl Area {
    pub(super) fn seen_from(&self, tree: &Tree, node: u32) -> Branching {
        Branching::new(tree, node, self.members.iter().map(|member| (member.node, member.demand)))
    }
}

/// Customers that are not yet in an area, on their way towards the hub.
#[derive(Default)]
struct Group {
    members: Vec<Member>,
    demand: u32,
    farthest: f64,
}

pub(super) fn areas(model: &Model, tree: &Tree) -> Vec<Area> {
    let mut areas = partition(model, tree);
    areas.par_iter_mut().for_each(|area| centre(model, tree, area));
    for &pin in &model.town.pins {
        apply_pin(model, tree, pin, &mut areas);
    }
    areas.sort_by(|a, b| tree.place(a.node).metres.total_cmp(&tree.place(b.node).metres));
    areas
}

/// From the far ends inward, what meets at a node is packed into cabinets, and only the emptiest goes on to be filled.
/// So no street belongs to two areas.
fn partition(model: &Model, tree: &Tree) -> Vec<Area> {
    let pon = &model.settings.pon;
    let largest = pon.cabinets.keys().copied().max().unwrap_or(1);
    let mut waiting: Vec<Vec<Group>> = (0..model.town.graph.nodes.len()).map(|_| Vec::new()).collect();
    for (index, customer, drop) in tree.served(model) {
        let member =
            Member { customer: index, node: drop.from, demand: customer.demand, drop_m: model.way(drop.edge).length };
        waiting[drop.from as usize].push(Group { members: vec![member], demand: customer.demand, farthest: 0.0 });
    }
    let mut areas = Vec::new();
    let streets = tree.links.iter().rev().filter(|link| model.is_street(link.to)).map(|link| (link.to, Some(link)));
    for (node, link) in streets.chain(model.town.hubs.iter().map(|hub| (hub.node, None))) {
        let mut packed = pack(std::mem::take(&mut waiting[node as usize]), largest);
        if let Some(link) = link {
            let length = model.way(link.edge).length;
            let goes_on = |group: &mut Group| group.demand < largest && group.farthest + length <= pon.cabinet_reach_m;
            waiting[link.from as usize]
                .extend(packed.pop_if(goes_on).map(|group| Group { farthest: group.farthest + length, ..group }));
        }
        areas.extend(packed.into_iter().map(|group| Area { node, members: group.members, pinned: false }));
    }
    areas
}

/// First fit, largest first. The emptiest comes last.
fn pack(mut groups: Vec<Group>, largest: u32) -> Vec<Group> {
    groups.sort_by_key(|group| Reverse(group.demand));
    let (mut open, mut full): (Vec<Group>, Vec<Group>) = (Vec::new(), Vec::new());
    let smallest = groups.last().map_or(0, |group| group.demand);
    for mut group in groups {
        let index = open.iter().position(|bin| bin.demand + group.demand <= largest).unwrap_or(open.len());
        if let Some(bin) = open.get_mut(index) {
            bin.members.append(&mut group.members);
            bin.demand += group.demand;
            bin.farthest = bin.farthest.max(group.farthest);
        } else {
            open.push(group);
        }
        if open[index].demand + smallest > largest {
            full.push(open.remove(index));
        }
    }
    full.append(&mut open);
    full.sort_by_key(|group| Reverse(group.demand));
    full
}

/// Moves the cabinet from the area's entrance to where its homes need least fibre, as far as reach allows.
fn centre(model: &Model, tree: &Tree, area: &mut Area) {
    let from_top = area.seen_from(tree, area.node);
    let total = from_top.twigs[0].fibres;
    let mut path: Vec<u32> =
        from_top.twigs.iter().filter(|twig| twig.fibres > total / 2).map(|twig| twig.node).collect();
    while let [_, .., node] = path[..] {
        let seen = area.seen_from(tree, node);
        if area.members.iter().all(|member| reaches(model, tree, &seen, member)) {
            area.node = node;
            return;
        }
        path.truncate(path.len() * 2 / 3);
    }
}

fn reaches(model: &Model, tree: &Tree, from_cabinet: &Branching, member: &Member) -> bool {
    let (pon, metres) = (&model.settings.pon, from_cabinet.metres_to(member.node));
    let feeder = tree.place(from_cabinet.twigs[0].node).metres;
    metres <= pon.cabinet_reach_m && feeder + metres + member.drop_m <= pon.longest_route()
}

/// The cabinet of the area at the pin moves there. Homes that it cannot reach, or that are nearer to another pin, stay.
fn apply_pin(model: &Model, tree: &Tree, pin: geo::Coord, areas: &mut Vec<Area>) {
    let distance = |node: u32| apart(model.town.graph.at(node), pin);
    let nodes = tree.links.iter().map(|link| link.from).filter(|&node| model.is_street(node));
    let Some(node) = nodes.min_by(|&a, &b| distance(a).total_cmp(&distance(b))) else { return };
    let under_this_hub = areas.iter().enumerate().filter(|(_, area)| tree.place(area.node).hub == tree.place(node).hub);
    let members =
        under_this_hub.flat_map(|(index, area)| area.members.iter().map(move |member| (index, distance(member.node))));
    let Some((index, _)) = members.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };

    let area = &mut areas[index];
    let (from_pin, from_cabinet) = (area.seen_from(tree, node), area.seen_from(tree, area.node));
    let nearer =
        |member: &Member| !area.pinned || from_pin.metres_to(member.node) < from_cabinet.metres_to(member.node);
    let (members, staying) =
        area.members.iter().partition(|member| nearer(member) && reaches(model, tree, &from_pin, member));
    area.members = staying;
    areas.push(Area { node, members, pinned: true });
    areas.retain(|area| !area.members.is_empty());
}
