//! Sharing out the room in the routes. Each source whose cables crowd a route gets a part of it, and is cabled again.

use rustc_hash::FxHashMap;

use super::forest::Forest;
use super::laying::Laid;
use crate::ftth::layout::{Cable, Contents, Tree};
use crate::ftth::model::{Limit, Model};

/// What each link of a tree still takes. A link is named by its lower node.
#[derive(Clone, Default)]
pub(super) struct Limits(Vec<Limit>);

/// For one source: by link, the cables that it has to leave room for.
pub(super) type Others = FxHashMap<u32, u32>;

pub(super) fn lower(tree: &Tree, [a, b]: [u32; 2]) -> u32 {
    if tree.place(b).depth > tree.place(a).depth { b } else { a }
}

/// The links that a cable lies in.
pub(super) fn links<'a>(tree: &'a Tree, cable: &'a Cable) -> impl Iterator<Item = u32> + 'a {
    cable.nodes.windows(2).map(|pair| lower(tree, [pair[0], pair[1]]))
}

impl Limits {
    pub(super) fn of(model: &Model, tree: &Tree) -> Self {
        let streets = || tree.links.iter().filter(|link| model.is_street(link.to));
        if model.settings.pon.max_cables.is_none() && streets().all(|link| model.way(link.edge).room.is_none()) {
            return Self::default();
        }
        let mut limits = vec![Limit::NONE; model.town.graph.nodes.len()];
        streets().for_each(|link| limits[link.to as usize] = model.limit(link.edge));
        Self(limits)
    }

    pub(super) fn at(&self, link: u32) -> Limit {
        self.0.get(link as usize).copied().unwrap_or(Limit::NONE)
    }

    pub(super) fn have_room_limits(&self) -> bool {
        self.0.iter().any(|limit| limit.has_room_limit())
    }

    /// `taken` gives the cables and the drop cables of a link.
    pub(super) fn less(&self, taken: impl Fn(u32) -> [u32; 2]) -> Self {
        let left = |(link, limit): (u32, &Limit)| {
            let [cables, drop_cables] = taken(link);
            limit.less(cables, drop_cables)
        };
        Self((0..).zip(&self.0).map(left).collect())
    }

    /// Marks the nodes at which the room changes.
    pub(super) fn mark_changes(&self, tree: &Tree, wanted: &mut [bool]) {
        for link in tree.links.iter().filter(|link| (link.to as usize) < self.0.len()) {
            wanted[link.from as usize] |= self.at(link.to).room != self.at(link.from).room;
        }
    }

    /// For each vertex of a forest that runs away from the hubs, the room on the way from its parent.
    pub(super) fn along(&self, tree: &Tree, forest: &Forest) -> Vec<Limit> {
        let of_vertex = |vertex: &super::forest::Vertex| {
            let limits = tree.path(vertex.node, forest.vertices[vertex.parent].node).map(|link| self.at(link.to));
            limits.filter(|limit| limit.has_room_limit()).fold(Limit::NONE, |all, limit| Limit {
                room: all.room.min(limit.room),
                overfull: all.overfull + limit.overfull,
                ..all
            })
        };
        forest.vertices.iter().map(of_vertex).collect()
    }

    /// The links whose room the new work exceeds, in rising order.
    pub(super) fn overfull(&self, contents: &[Contents]) -> Vec<u32> {
        let links = (0..).zip(self.0.iter().zip(contents));
        links.filter(|(_, (limit, contents))| contents.tubes() > limit.room).map(|(link, _)| link).collect()
    }

    /// Whether a link has more than `pon.max_cables`.
    pub(super) fn are_crowded_by(&self, contents: &[Contents]) -> bool {
        self.0.iter().zip(contents).any(|(limit, contents)| contents.cables > limit.most)
    }

    /// Gives each source what it has to leave to the others. Returns for each whether it has cables to give up.
    pub(super) fn share_out(&self, tree: &Tree, laid: &[Laid], others: &mut [Option<Others>]) -> Vec<bool> {
        let mut must_yield = vec![false; laid.len()];
        if self.0.is_empty() {
            return must_yield;
        }
        // For each link, the sources with cables in it, and how many.
        let mut users: FxHashMap<u32, Vec<(usize, u32)>> = FxHashMap::default();
        for (source, own) in laid.iter().enumerate() {
            for link in own.cables.iter().flat_map(|cable| links(tree, cable)) {
                match users.entry(link).or_default() {
                    list if list.last().is_some_and(|last| last.0 == source) => {
                        list.last_mut().into_iter().for_each(|last| last.1 += 1);
                    }
                    list => list.push((source, 1)),
                }
            }
        }
        for (&link, list) in &mut users {
            let excess = list.iter().map(|user| user.1).sum::<u32>().saturating_sub(self.at(link).free());
            for _ in 0..excess {
                if let Some((source, cables)) = list.iter_mut().filter(|user| user.1 > 1).max_by_key(|user| user.1) {
                    (*cables, must_yield[*source]) = (*cables - 1, true);
                }
            }
        }
        for (own, _) in others.iter_mut().zip(&must_yield).filter(|(_, must_yield)| **must_yield) {
            own.get_or_insert_default();
        }
        for (&link, list) in users.iter().filter(|(_, list)| list.len() > 1) {
            let all: u32 = list.iter().map(|user| user.1).sum();
            for &(source, cables) in list {
                others[source].iter_mut().for_each(|others| _ = others.insert(link, all - cables));
            }
        }
        must_yield
    }
}
