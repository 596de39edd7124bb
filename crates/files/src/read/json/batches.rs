//! Turns the texts of features into a layer, a batch at a time: parsed JSON takes up to 40 times the room of its text.

use std::ops::Range;
use std::path::Path;

use geojson::JsonObject;
use rayon::prelude::*;

use super::properties::Table;
use crate::{Feature, Layer, Result, Shape, limits};

const BATCH_BYTES: usize = 2_000_000;
/// A longer text is given up piece by piece, so that it and the layer are never both whole.
const KEPT_BYTES: usize = 150_000_000;

/// Where a part of `text` lies in it.
pub(super) fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// `pieces` are the features' places in `text`.
pub(super) fn read(
    file: &Path,
    text: String,
    pieces: Vec<Range<usize>>,
    table: Table,
    parse: impl Fn(&str) -> (Feature, JsonObject) + Sync,
) -> Result<Layer> {
    if text.len() <= KEPT_BYTES {
        return gather(file, pieces.into_iter().map(|piece| &text[piece]), table, parse);
    }
    let copies: Vec<Box<str>> = pieces.into_iter().map(|piece| text[piece].into()).collect();
    drop(text);
    gather(file, copies.into_iter(), table, parse)
}

fn gather<T: AsRef<str> + Send>(
    file: &Path,
    mut pieces: impl ExactSizeIterator<Item = T>,
    mut table: Table,
    parse: impl Fn(&str) -> (Feature, JsonObject) + Sync,
) -> Result<Layer> {
    let (count, mut vertices) = (pieces.len(), 0);
    limits::check_table(file, count, table.width())?;
    let mut layer = Layer::new("", Shape::Mixed, None, &[]);
    layer.features.reserve_exact(count);
    while pieces.len() > 0 {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while bytes < BATCH_BYTES
            && let Some(piece) = pieces.next()
        {
            bytes += piece.as_ref().len() + size_of::<Feature>();
            batch.push(piece);
        }
        let parsed: Vec<_> = batch.into_par_iter().map(|piece| parse(piece.as_ref())).collect();
        for (mut feature, properties) in parsed {
            feature.values = table.row(properties);
            limits::check_table(file, count, table.width())?;
            vertices += feature.vertex_count();
            limits::VERTICES.check(file, vertices)?;
            layer.features.push(feature);
        }
    }
    table.finish(&mut layer);
    Ok(layer)
}
