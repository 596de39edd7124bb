//! A rule that a network breaks.

use geo::{Coord, Point};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_files::ColumnKind::Text;
use spanwright_files::{Crs, Layer, Shape};

/// A rule that a network breaks, and where.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Violation {
    /// The rule, as one word.
    pub kind: String,
    /// The item that breaks it.
    pub label: String,
    /// What is wrong, and what to do.
    pub message: String,
    #[serde(skip)]
    at: Option<Coord>,
}

impl Violation {
    #[doc(hidden)]
    pub fn new(kind: &str, label: impl Into<String>, at: Option<Coord>, message: impl Into<String>) -> Self {
        Self { kind: kind.to_owned(), label: label.into(), message: message.into(), at }
    }

    #[doc(hidden)]
    pub fn place(&self) -> Option<Coord> {
        self.at
    }

    /// The layer `violations`.
    #[doc(hidden)]
    pub fn layer(violations: &[Self], crs: &Crs) -> Layer {
        let columns = [("kind", Text), ("label", Text), ("message", Text)];
        let mut layer = Layer::new("violations", Shape::Point, Some(crs.clone()), &columns);
        for Self { kind, label, message, at } in violations {
            let values = [kind, label, message].map(|text| text.as_str().into());
            layer.push(at.map(|at| Point(at).into()), values.to_vec());
        }
        layer
    }
}
