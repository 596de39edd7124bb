//! Items that each hang on one of a few others, and take of its room: drops on terminals, terminals on cables, and so on.
//!
//! An item that is overloaded is relieved by moving something under it elsewhere, which may in turn need room made for it.

/// How many moves are tried to relieve one item, and how long a chain of them may be.
const MOST_TRIES: u32 = 3000;
const LONGEST_CHAIN: usize = 12;
/// How many of the items under one are tried.
const MOST_MOVABLE: usize = 600;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Load {
    pub(super) homes: u32,
    /// The lit fibres that come from a cabinet's splitters, and those that pass them by.
    pub(super) shared: u32,
    pub(super) direct: u32,
    /// The fibres that it takes in a cable, with its spares.
    pub(super) kept: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Seat {
    pub(super) parent: Option<usize>,
    /// What it may hang on, the best first.
    pub(super) options: Vec<usize>,
    pub(super) children: Vec<usize>,
    pub(super) load: Load,
    /// In homes, or for a cable in fibres; `None` for any load.
    pub(super) room: Option<u32>,
    pub(super) is_cable: bool,
}

pub(super) struct Seats<'a> {
    pub(super) items: Vec<Seat>,
    /// What an item with a load takes of the one that it hangs on.
    passes: Box<dyn Fn(usize, Load) -> Load + 'a>,
    /// Each move since the last that was kept, as the item and what it hung on.
    journal: Vec<(usize, Option<usize>)>,
    tries: u32,
}

impl Load {
    fn changed(self, from: Self, to: Self) -> Self {
        Self {
            homes: self.homes + to.homes - from.homes,
            shared: self.shared + to.shared - from.shared,
            direct: self.direct + to.direct - from.direct,
            kept: self.kept + to.kept - from.kept,
        }
    }
}

impl Seat {
    pub(super) fn used(&self) -> u32 {
        if self.is_cable { self.load.kept } else { self.load.homes }
    }

    pub(super) fn excess(&self) -> u32 {
        self.room.map_or(0, |room| self.used().saturating_sub(room))
    }
}

impl<'a> Seats<'a> {
    pub(super) fn new(items: Vec<Seat>, passes: impl Fn(usize, Load) -> Load + 'a) -> Self {
        Self { items, passes: Box::new(passes), journal: Vec::new(), tries: 0 }
    }

    pub(super) fn takes(&self, item: usize) -> Load {
        (self.passes)(item, self.items[item].load)
    }

    /// An item, and those that it hangs on in turn.
    pub(super) fn chain(&self, item: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(item), |&item| self.items[item].parent)
    }

    pub(super) fn hang(&mut self, item: usize, parent: Option<usize>) {
        let (takes, before) = (self.takes(item), std::mem::replace(&mut self.items[item].parent, parent));
        if let Some(before) = before {
            self.items[before].children.retain(|&child| child != item);
            self.pass_on(before, takes, Load::default());
        }
        if let Some(parent) = parent {
            self.items[parent].children.push(item);
            self.pass_on(parent, Load::default(), takes);
        }
    }

    fn pass_on(&mut self, first: usize, mut from: Load, mut to: Load) {
        let mut next = Some(first);
        while let Some(item) = next.filter(|_| from != to) {
            let before = self.takes(item);
            self.items[item].load = self.items[item].load.changed(from, to);
            (from, to, next) = (before, self.takes(item), self.items[item].parent);
        }
    }

    /// Moves what it can from under an overloaded item, and overloads no other. Says whether that was enough.
    pub(super) fn relieve(&mut self, item: usize) -> bool {
        self.journal.clear();
        self.tries = 0;
        self.make_room(item, 0, &mut vec![item], 0)
    }

    /// Gives an item less room, if what is under it can be moved to fit.
    pub(super) fn try_room(&mut self, item: usize, room: u32) {
        let before = self.items[item].room.replace(room);
        if !self.relieve(item) {
            self.undo(0);
            self.items[item].room = before;
        }
    }

    fn undo(&mut self, kept: usize) {
        for (item, parent) in self.journal.split_off(kept).into_iter().rev() {
            self.hang(item, parent);
        }
    }

    /// Until its excess is at most `allowed`. `seen` are the items that this search has tried to relieve.
    fn make_room(&mut self, item: usize, allowed: u32, seen: &mut Vec<usize>, depth: usize) -> bool {
        while self.items[item].excess() > allowed {
            let moves = self.moves_from(item);
            let may_chain = [false, true].into_iter().take(if depth < LONGEST_CHAIN { 2 } else { 1 });
            let mut trials = may_chain.flat_map(|may_chain| moves.iter().map(move |&change| (change, may_chain)));
            if !trials.any(|(change, may_chain)| self.try_move(item, change, may_chain.then_some((&mut *seen, depth))))
            {
                return false;
            }
        }
        true
    }

    /// Each item under one with each of its options that is not, the lowest items first. Nothing is left with no load.
    fn moves_from(&self, item: usize) -> Vec<(usize, usize)> {
        let (mut under, mut done) = (vec![item], 0);
        while let Some(&next) = under.get(done).filter(|_| under.len() < MOST_MOVABLE) {
            under.extend(&self.items[next].children);
            done += 1;
        }
        let has_siblings =
            |&&child: &&usize| self.items[child].parent.is_some_and(|parent| self.items[parent].children.len() > 1);
        let options = |&child: &usize| {
            let elsewhere =
                self.items[child].options.iter().filter(|&&option| self.chain(option).all(|above| above != item));
            elsewhere.map(move |&option| (child, option))
        };
        under[1..].iter().rev().filter(has_siblings).flat_map(options).collect()
    }

    fn try_move(
        &mut self,
        item: usize,
        (child, option): (usize, usize),
        mut further: Option<(&mut Vec<usize>, usize)>,
    ) -> bool {
        self.tries += 1;
        if self.tries > MOST_TRIES {
            return false;
        }
        let (kept, excess) = (self.journal.len(), self.items[item].excess());
        let above: Vec<(usize, u32)> = self.chain(option).map(|above| (above, self.items[above].excess())).collect();
        self.journal.push((child, self.items[child].parent));
        self.hang(child, Some(option));
        let mut holds = self.items[item].excess() < excess;
        for (above, before) in above {
            if holds && self.items[above].excess() > before {
                holds = further.as_mut().is_some_and(|(seen, depth)| {
                    let is_new = !seen.contains(&above);
                    seen.extend(is_new.then_some(above));
                    is_new && self.make_room(above, before, seen, *depth + 1)
                });
            }
        }
        let is_better = holds && self.items[item].excess() < excess;
        if !is_better {
            self.undo(kept);
        }
        is_better
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn room_is_made_by_a_chain_of_moves_or_not_at_all() {
        // Three terminals of two ports in a row, and six drops that each reach two neighbours. The first has three.
        let terminal = Seat { room: Some(2), ..Seat::default() };
        let drop = |options: [usize; 2]| Seat {
            options: options.into(),
            load: Load { homes: 1, ..Load::default() },
            ..Seat::default()
        };
        let drops = [[0, 0], [0, 0], [0, 1], [1, 1], [1, 2], [2, 2]].map(drop);
        let mut seats = Seats::new([&vec![terminal; 3][..], &drops].concat(), |_, load| load);
        (3..9).for_each(|drop| seats.hang(drop, Some(seats.items[drop].options[0])));
        assert!(seats.relieve(0));
        let parents = |seats: &Seats| seats.items[3..].iter().map(|drop| drop.parent.unwrap()).collect::<Vec<_>>();
        assert_eq!(parents(&seats), [0, 0, 1, 1, 2, 2]);
        seats.try_room(1, 1);
        assert_eq!((parents(&seats), seats.items[1].room), (vec![0, 0, 1, 1, 2, 2], Some(2)));
    }
}
