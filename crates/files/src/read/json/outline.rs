//! One quick pass over JSON text that checks the limits and finds where each feature starts and ends.

use std::ops::Range;
use std::path::Path;

use crate::{Result, limits};

/// A top-level object.
pub(super) struct Object {
    pub(super) whole: Range<usize>,
    /// The objects in its `features` array.
    pub(super) features: Vec<Range<usize>>,
}

/// The result means something only if the text is valid JSON, which the caller checks.
pub(super) fn of(file: &Path, text: &str) -> Result<Vec<Object>> {
    let bytes = text.as_bytes();
    let (mut objects, mut features) = (Vec::new(), Vec::new());
    let (mut depth, mut arrays, mut found) = (0_usize, 0, 0);
    let (mut object_start, mut feature_start, mut in_features) = (0, 0, false);
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at] {
            b'"' => {
                let start = at;
                at += 1;
                while at < bytes.len() && bytes[at] != b'"' {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
                if depth == 1 {
                    in_features = bytes.get(start + 1..at) == Some(b"features");
                }
            }
            opening @ (b'{' | b'[') => {
                match depth {
                    0 => object_start = at,
                    2 => feature_start = at,
                    _ => {}
                }
                depth += 1;
                // Each vertex is an array.
                arrays += usize::from(opening == b'[');
                limits::JSON_DEPTH.check(file, depth)?;
                limits::VERTICES.check(file, arrays)?;
            }
            closing @ (b'}' | b']') if depth > 0 => {
                depth -= 1;
                if depth == 0 && closing == b'}' {
                    found += usize::from(features.is_empty());
                    objects.push(Object { whole: object_start..at + 1, features: std::mem::take(&mut features) });
                } else if depth == 2 && in_features && closing == b'}' {
                    found += 1;
                    features.push(feature_start..at + 1);
                }
                limits::FEATURES.check(file, found)?;
            }
            // Some exporters leave this in place of a feature that they could not write.
            b'n' if depth == 2 && in_features => {
                found += 1;
                features.push(at..at + "null".len());
                limits::FEATURES.check(file, found)?;
            }
            _ => {}
        }
        at += 1;
    }
    Ok(objects)
}
