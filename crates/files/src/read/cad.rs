//! DXF drawings. GDAL gives one layer, with each entity's CAD layer in a column.

use std::collections::{BTreeMap, BTreeSet};

use geo::{Area, Geometry, Polygon};

use crate::{Error, Feature, Layer, Result, Role, Shape, Source, suggest};

/// GDAL's name for the whole drawing.
const ALL: &str = "entities";
const COLUMN: &str = "cad_layer";

fn picked(source: &Source) -> Option<&String> {
    source.layer.as_ref().filter(|wanted| !wanted.to_lowercase().ends_with(ALL))
}

/// Keeps the CAD layer that `source` names, or else all of them.
pub(super) fn select(drawing: &mut Layer, source: &Source) -> Result<()> {
    let Some(column) = drawing.find_column("Layer") else { return Ok(()) };
    // Under GDAL's name it would be taken for the level of a bridge or tunnel.
    COLUMN.clone_into(&mut drawing.columns[column].name);
    let names: BTreeSet<String> = drawing.features.iter().map(|entity| entity.values[column].to_string()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let Some(wanted) = picked(source) else { return Ok(()) };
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

/// Gives entities the shapes that they stand for. Unless a CAD layer was picked, keeps those that suit the role.
pub(super) fn narrow(drawing: &mut Layer, source: &Source, role: Role) {
    let Some(column) = drawing.find_column(COLUMN) else { return };
    let text = drawing.find_column("Text");
    // For each CAD layer, the entities that suit the role less those that do not.
    let mut balance: BTreeMap<String, i64> = BTreeMap::new();
    for entity in &drawing.features {
        let is_text = entity.shape() == Some(Shape::Point) && text.is_some_and(|at| entity.values[at].text().is_some());
        let is_line = entity.lines().len() == 1 && outline(entity).is_none();
        let suits = match role {
            Role::Roads | Role::Lines => is_line,
            Role::Buildings | Role::Addresses | Role::Points => !is_line,
            Role::Areas => outline(entity).is_some() || entity.shape() == Some(Shape::Polygon),
            Role::Any | Role::Table => true,
        };
        *balance.entry(entity.values[column].to_string()).or_default() += if is_text {
            0
        } else if suits {
            1
        } else {
            -1
        };
    }
    let suiting: Vec<&String> = balance.keys().filter(|name| balance[*name] > 0).collect();
    if picked(source).is_none() && balance.len() > 1 {
        let all = suggest::listing(&balance.keys().collect::<Vec<_>>());
        let read = if role == Role::Any || suiting.is_empty() || suiting.len() == balance.len() {
            format!("All CAD layers were read ({all})")
        } else {
            drawing.features.retain(|entity| balance[&entity.values[column].to_string()] > 0);
            format!("Of the CAD layers {all}, those with the right shapes were read ({})", suggest::listing(&suiting))
        };
        drawing.notes.push(format!("{read}. To pick one, add \"|layer=NAME\"."));
    }
    if matches!(role, Role::Buildings | Role::Areas) && !suiting.is_empty() {
        drawing.features.iter_mut().for_each(close);
    }
}

/// A drawing has no polygons. The outline of an entity, or of a block with all its parts, is its largest closed line.
fn outline(entity: &Feature) -> Option<Polygon> {
    let rings = entity.lines().into_iter().filter(|line| line.is_closed() && line.0.len() > 3);
    let polygons = rings.map(|ring| Polygon::new(ring.clone(), Vec::new()));
    polygons.max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))
}

fn close(entity: &mut Feature) {
    let lines = entity.lines();
    if let Some(outline) = outline(entity) {
        entity.geometry = Some(outline.into());
    } else if lines.len() > 1 && entity.polygons().is_empty() {
        // A symbol drawn with separate strokes.
        entity.geometry = entity.position().map(|centre| Geometry::Point(centre.into()));
    }
}
