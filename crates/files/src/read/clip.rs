//! Keeps the part of a region that a job needs, while its features are read one by one.

use geo::{BoundingRect, Intersects, Rect};

use crate::{Feature, Layer};

/// With fewer features than this outside the window, the file is of a town, and is kept whole.
const MOST_OUTSIDE: usize = 20_000;

pub(super) struct Clip {
    window: Option<Rect>,
    seen: u32,
    outside: usize,
    /// The rows of the features inside.
    rows: Vec<u32>,
}

impl Clip {
    pub(super) fn new(window: Option<Rect>) -> Self {
        Self { window, seen: 0, outside: 0, rows: Vec::new() }
    }

    /// Whether to add the next feature to `layer`. Once there are too many outside, those so far are taken out again.
    pub(super) fn admits(&mut self, feature: &Feature, layer: &mut Layer) -> bool {
        let Some(window) = self.window else { return true };
        let is_inside = |feature: &Feature| {
            let bounds = feature.geometry.as_ref().and_then(BoundingRect::bounding_rect);
            bounds.is_none_or(|bounds| bounds.intersects(&window))
        };
        self.seen += 1;
        if is_inside(feature) {
            self.rows.push(self.seen);
            return true;
        }
        self.outside += 1;
        if self.outside == MOST_OUTSIDE {
            layer.features.retain(is_inside);
        }
        self.outside < MOST_OUTSIDE
    }

    pub(super) fn finish(self, layer: &mut Layer) {
        if self.outside >= MOST_OUTSIDE {
            layer.notes.push(format!("{} features lie far outside the area, and were not read.", self.outside));
            layer.excerpt = Some((self.rows, self.seen));
        }
    }
}
