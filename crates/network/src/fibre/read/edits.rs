//! Listing what was edited by hand since a design was written.

use geo::Coord;

use super::Reader;
use crate::fibre::Mark;
use crate::{Change, ChangeKind};

/// An item that is not as its row says.
#[derive(Clone, Debug)]
pub struct HandEdit {
    /// With no cost.
    pub change: Change,
    /// Then it corrects the record of what stands, and is no work.
    pub is_built: bool,
}

impl HandEdit {
    /// An item with no label yet is called by what it is.
    pub fn new(kind: ChangeKind, (layer, label): (&'static str, &str), at: Coord, done: &str, mark: Mark) -> Self {
        let label = if label.is_empty() { format!("A new {}", layer.trim_end_matches('s')) } else { label.to_owned() };
        let change = Change { kind, layer, label, detail: format!("{done} by hand"), cost: 0.0, at, line: None };
        Self { change, is_built: mark.state.is_built() }
    }
}

impl Reader<'_> {
    /// `how` says what was done to an item that was there before, and is `None` for one that was added.
    pub(super) fn edited(&mut self, item: (&'static str, &str), at: Coord, how: Option<&str>, mark: Mark) {
        let kind = if how.is_some() { ChangeKind::Altered } else { ChangeKind::Added };
        self.found.is_edited = true;
        self.found.edits.push(HandEdit::new(kind, item, at, how.unwrap_or("drawn"), mark));
    }
}
