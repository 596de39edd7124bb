//! DXF drawings. GDAL gives one layer, with each entity's CAD layer in a column.

use std::collections::BTreeSet;

use crate::{Error, Layer, Result, Source, suggest};

/// GDAL's name for the whole drawing.
const ALL: &str = "entities";

/// Keeps the CAD layer that `source` names, or else all of them.
pub(super) fn select(drawing: &mut Layer, source: &Source) -> Result<()> {
    let Some(column) = drawing.find_column("Layer") else { return Ok(()) };
    // Under GDAL's name it would be taken for the level of a bridge or tunnel.
    "cad_layer".clone_into(&mut drawing.columns[column].name);
    let names: BTreeSet<String> = drawing.features.iter().map(|entity| entity.values[column].to_string()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let Some(wanted) = source.layer.as_ref().filter(|wanted| !wanted.to_lowercase().ends_with(ALL)) else {
        let note =
            format!("All CAD layers were read ({}). To pick one, add \"|layer=NAME\".", suggest::listing(&names));
        drawing.notes.extend((names.len() > 1).then_some(note));
        return Ok(());
    };
    let lower = wanted.to_lowercase();
    drawing.features.retain(|entity| entity.values[column].to_string().to_lowercase() == lower);
    if drawing.features.is_empty() {
        return Err(Error::input(
            &source.path,
            format!("it has no layer \"{wanted}\""),
            suggest::remedy(wanted, &names),
        ));
    }
    Ok(())
}
