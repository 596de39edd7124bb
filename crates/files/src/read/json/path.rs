//! A list of positions, read straight into the vertices of a line.

use std::fmt;

use geo::{Coord, LineString};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// x and y, then perhaps a height and a measure.
#[derive(Deserialize)]
pub(super) struct Position(f64, f64, #[serde(default)] Option<f64>, #[serde(default)] Unread);

#[derive(Default, Deserialize)]
struct Unread(serde::de::IgnoredAny);

impl Position {
    pub(super) fn vertex(&self) -> Coord {
        Coord { x: self.0, y: self.1 }
    }
}

pub(super) struct Path {
    pub(super) line: LineString,
    /// The third number of those positions that have one.
    pub(super) heights: Box<[f32]>,
}

impl<'de> Deserialize<'de> for Path {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Positions)
    }
}

struct Positions;

impl<'de> Visitor<'de> for Positions {
    type Value = Path;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list of positions")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut positions: A) -> Result<Path, A::Error> {
        let (mut vertices, mut heights) = (Vec::new(), Vec::new());
        while let Some(position) = positions.next_element::<Position>()? {
            vertices.push(position.vertex());
            heights.extend(position.2.map(|z| z as f32));
        }
        vertices.shrink_to_fit();
        Ok(Path { line: LineString(vertices), heights: heights.into() })
    }
}
