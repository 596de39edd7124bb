//! Where the input was faulty or was repaired.

use std::borrow::Cow;
use std::collections::BTreeMap;

use geo::{Coord, Point};
use spanwright_gis::ColumnKind::Text;
use spanwright_gis::{Crs, Layer, Shape};

use crate::Inputs;

#[derive(Clone, Debug)]
struct Issue {
    kind: Cow<'static, str>,
    at: Option<Coord>,
    message: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Issues {
    list: Vec<Issue>,
}

impl Issues {
    /// What the readers found.
    pub(crate) fn of_inputs(inputs: &Inputs) -> Self {
        let mut issues = Self::default();
        for (role, layer) in inputs.layers() {
            for note in &layer.notes {
                issues.add("input", None, format!("The {role}: {note}"));
            }
            for (index, feature) in layer.features.iter().enumerate() {
                if let Some(fault) = &feature.fault {
                    let (number, at) = (layer.row(index), feature.position());
                    let kind = if at.is_some() { "invalid_geometry" } else { "no_geometry" };
                    issues.add(kind, at, format!("Feature {number} of the {role}: {fault}."));
                }
            }
        }
        issues
    }

    pub(crate) fn add(&mut self, kind: impl Into<Cow<'static, str>>, at: Option<Coord>, message: impl Into<String>) {
        self.list.push(Issue { kind: kind.into(), at, message: message.into() });
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.list.extend_from_slice(&other.list);
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn messages(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|issue| issue.message.as_str())
    }

    pub(super) fn counts(&self) -> BTreeMap<String, usize> {
        let mut counts = BTreeMap::new();
        for issue in &self.list {
            *counts.entry(issue.kind.to_string()).or_default() += 1;
        }
        counts
    }

    pub(crate) fn layer(&self, crs: &Crs) -> Layer {
        let mut layer = Layer::new("issues", Shape::Point, Some(crs.clone()), &[("kind", Text), ("message", Text)]);
        for issue in &self.list {
            layer.push(issue.at.map(|at| Point(at).into()), vec![(*issue.kind).into(), issue.message.as_str().into()]);
        }
        layer
    }
}
