//! The priority queue of every shortest-path search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A min-heap of ids by non-negative key; ties go to the lower id. It has no decrease-key: push again, and skip stale
/// entries when they come out.
#[derive(Clone, Debug, Default)]
pub(crate) struct MinHeap {
    // Non-negative floats order like their bits, so an entry compares as one integer.
    entries: BinaryHeap<Reverse<u128>>,
}

impl MinHeap {
    #[inline]
    pub(crate) fn push(&mut self, key: f64, id: u32) {
        debug_assert!(key >= 0.0, "heap key {key}");
        self.entries.push(Reverse(u128::from(key.abs().to_bits()) << 64 | u128::from(id)));
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(f64, u32)> {
        self.entries.pop().map(unpack)
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<(f64, u32)> {
        self.entries.peek().copied().map(unpack)
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
    }
}

#[inline]
fn unpack(Reverse(entry): Reverse<u128>) -> (f64, u32) {
    (f64::from_bits((entry >> 64) as u64), entry as u32)
}
