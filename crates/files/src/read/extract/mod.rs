//! What GDAL passes over in an OpenStreetMap extract: deleted objects, missing nodes, and a server's remarks.

mod element;
mod pbf;
mod xml;

use std::collections::HashMap;
use std::path::Path;

pub(super) use xml::tidy_copy;

use super::files::first_bytes;
use crate::{Layer, Result};
use element::Element;

pub(super) fn is_xml(file: &Path) -> bool {
    !first_bytes(file).unwrap_or_default().windows(9).any(|bytes| bytes == b"OSMHeader")
}

/// Marks the features whose ways lack nodes: GDAL joins those that it finds, and drops a way that has too few.
///
/// `ways` gives the feature for the id of each way that GDAL read, and `key` is the tag that they all have.
pub(super) fn report_missing_nodes(
    file: &Path,
    key: &str,
    ways: &HashMap<i64, usize>,
    layer: &mut Layer,
) -> Result<()> {
    let scan = if is_xml(file) { xml::scan } else { pbf::scan };
    // Two passes, so that only the nodes of these ways are in memory, and not those of a whole region.
    let (mut wanted, is_whole) = (Vec::new(), layer.excerpt.is_none());
    scan(file, Some(key), &mut |element| match element {
        Element::Way { id, nodes } if is_whole || ways.contains_key(&id) => wanted.push((id, nodes.to_vec())),
        _ => {}
    })?;
    let mut needed = Vec::with_capacity(wanted.iter().map(|(_, nodes)| nodes.len()).sum());
    needed.extend(wanted.iter().flat_map(|(_, nodes)| nodes).copied());
    needed.sort_unstable();
    needed.dedup();
    let mut found = vec![false; needed.len()];
    scan(file, None, &mut |element| {
        if let Element::Node(id) = element
            && let Ok(position) = needed.binary_search(&id)
        {
            found[position] = true;
        }
    })?;
    let (mut missing, mut found) = (needed, found.into_iter());
    missing.retain(|_| found.next() == Some(false));
    let (mut cut, mut lost) = (0, 0);
    for (id, nodes) in wanted.iter().filter(|_| !missing.is_empty()) {
        match (nodes.iter().filter(|node| missing.binary_search(node).is_ok()).count(), ways.get(id)) {
            (0, _) => {}
            (_, None) => lost += 1,
            (count, Some(&feature)) => {
                cut += 1;
                let fault = format!("way {id} lacks {count} of its {} nodes, so its shape is incomplete", nodes.len());
                layer.features[feature].fault = Some(fault);
            }
        }
    }
    if cut + lost > 0 {
        layer.notes.push(format!(
            "The extract is incomplete: nodes are missing from {} of its ways, of which {lost} could not be drawn at all. \
             If they matter, cut it again with complete ways.",
            cut + lost
        ));
    }
    Ok(())
}
