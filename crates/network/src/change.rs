//! The change order: what one network adds to another, removes and alters.

use geo::{Coord, LineString, Point};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_files::ColumnKind::{Real, Text};
use spanwright_files::{Crs, Layer, Shape, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    Added,
    Removed,
    Altered,
}

/// What happens to one item.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub kind: ChangeKind,
    /// The layer that the item is in, or was in.
    pub layer: &'static str,
    pub label: String,
    /// In words for a crew.
    pub detail: String,
    /// What it adds to the bill at today's prices; negative for what it saves.
    pub cost: f64,
    pub at: Coord,
    /// Of a route, a drop or a link.
    pub line: Option<LineString>,
}

/// The totals of a change order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct ChangeFigures {
    /// The items that the earlier design did not have.
    pub added: usize,
    /// Those that only the earlier design had.
    pub removed: usize,
    /// Those that were moved, resized or spliced anew.
    pub altered: usize,
    /// What the changes add to the bill at today's prices; negative for a saving.
    pub cost: f64,
}

impl ChangeKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Altered => "altered",
        }
    }
}

impl Change {
    pub fn figures(changes: &[Self]) -> ChangeFigures {
        let count = |kind| changes.iter().filter(|change| change.kind == kind).count();
        ChangeFigures {
            added: count(ChangeKind::Added),
            removed: count(ChangeKind::Removed),
            altered: count(ChangeKind::Altered),
            cost: changes.iter().fold(0.0, |sum, change| sum + change.cost),
        }
    }

    /// `changes`, with a point for each, and `change_lines`, which draws those of routes, drops and links again.
    pub fn layers(changes: &[Self], crs: &Crs) -> [Layer; 2] {
        let columns = [("change", Text), ("layer", Text), ("label", Text), ("detail", Text), ("cost", Real)];
        let mut points = Layer::new("changes", Shape::Point, Some(crs.clone()), &columns);
        let mut lines = Layer::new("change_lines", Shape::Line, Some(crs.clone()), &columns[..3]);
        for change in changes {
            let names = [change.kind.name(), change.layer, &change.label].map(Value::from);
            if let Some(line) = &change.line {
                lines.push(Some(line.clone().into()), names.to_vec());
            }
            let values = names.into_iter().chain([change.detail.as_str().into(), change.cost.into()]);
            points.push(Some(Point(change.at).into()), values.collect());
        }
        [points, lines]
    }
}
