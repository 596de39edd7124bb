//! Writes one layer of a Mapbox Vector Tile, version 2.

use std::borrow::Cow;
use std::collections::HashMap;

use spanwright_gis::Value;

/// The width of a tile in its own units.
pub(super) const EXTENT: u32 = 4096;

pub(super) type Path = Vec<[i32; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Points = 1,
    Lines = 2,
    /// Left open. Outer rings run clockwise on the screen, holes the other way.
    Rings = 3,
}

#[derive(Default)]
pub(super) struct LayerWriter {
    features: Message,
    values: Message,
    value_numbers: HashMap<Vec<u8>, u64>,
}

impl LayerWriter {
    /// `values` has one entry for each of the keys later given to `finish`.
    pub(super) fn add<'a>(
        &mut self,
        id: u64,
        kind: Kind,
        paths: &[Path],
        values: impl Iterator<Item = Cow<'a, Value>>,
    ) {
        let mut tags = Message::default();
        for (key, value) in values.enumerate() {
            if let Some(number) = self.number_of(&value) {
                tags.varint(key as u64).varint(number);
            }
        }
        let mut feature = Message::default();
        feature.integer(1, id).bytes(2, &tags.0).integer(3, kind as u64).bytes(4, &commands(kind, paths).0);
        self.features.bytes(2, &feature.0);
    }

    /// A tile is its layers' bytes, one after another.
    pub(super) fn finish<'a>(self, name: &str, keys: impl Iterator<Item = &'a str>) -> Vec<u8> {
        if self.features.0.is_empty() {
            return Vec::new();
        }
        let mut layer = self.features;
        layer.integer(15, 2).bytes(1, name.as_bytes()).integer(5, EXTENT.into());
        for key in keys {
            layer.bytes(3, key.as_bytes());
        }
        layer.0.extend(self.values.0);
        let mut tile = Message::default();
        tile.bytes(3, &layer.0);
        tile.0
    }

    fn number_of(&mut self, value: &Value) -> Option<u64> {
        let mut encoded = Message::default();
        match value {
            Value::Null => return None,
            Value::Text(text) => encoded.bytes(1, text.as_bytes()),
            Value::Real(real) => encoded.double(3, *real),
            Value::Integer(integer) => encoded.integer(6, zigzag(*integer)),
            Value::Boolean(flag) => encoded.integer(7, u64::from(*flag)),
        };
        let next = self.value_numbers.len() as u64;
        Some(*self.value_numbers.entry(encoded.0).or_insert_with_key(|bytes| {
            self.values.bytes(4, bytes);
            next
        }))
    }
}

fn commands(kind: Kind, paths: &[Path]) -> Message {
    const MOVE: u64 = 1;
    const LINE: u64 = 2;
    const CLOSE: u64 = 7;
    let mut out = Message::default();
    let mut pen = [0; 2];
    let mut draw = |command: u64, times: usize, points: &[[i32; 2]]| {
        out.varint(command | (times as u64) << 3);
        for point in points {
            out.varint(zigzag((point[0] - pen[0]).into())).varint(zigzag((point[1] - pen[1]).into()));
            pen = *point;
        }
    };
    for path in paths {
        if kind == Kind::Points {
            draw(MOVE, path.len(), path);
        } else {
            draw(MOVE, 1, &path[..1]);
            draw(LINE, path.len() - 1, &path[1..]);
        }
        if kind == Kind::Rings {
            draw(CLOSE, 1, &[]);
        }
    }
    out
}

fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

/// A protocol buffer under construction.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    fn integer(&mut self, field: u64, number: u64) -> &mut Self {
        self.varint(field << 3).varint(number)
    }

    fn double(&mut self, field: u64, number: f64) -> &mut Self {
        self.varint(field << 3 | 1).0.extend(number.to_le_bytes());
        self
    }

    fn bytes(&mut self, field: u64, bytes: &[u8]) -> &mut Self {
        self.varint(field << 3 | 2).varint(bytes.len() as u64).0.extend(bytes);
        self
    }
}
