use geo::{BoundingRect, Geometry, Rect};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Statement, params};
use spanwright_files::{ColumnKind, Shape, Value};

use super::{index, quoted, rows};
use crate::write::{Placed, Written, qgis, wkb};

pub(super) fn write(database: &Connection, layer: &Placed, srs_id: i32) -> Written {
    let (kind, as_multi) = geometry_type(layer);
    let [key, geometry] = ["fid", "geom"].map(|name| free_name(layer, name));
    let mut columns = vec![format!("{key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL")];
    columns.extend((!layer.is_table()).then(|| format!("{geometry} {kind}")));
    columns.extend(layer.columns.iter().map(|column| format!("{} {}", quoted(&column.name), sql_type(column.kind))));
    let table = quoted(layer.name);
    database.execute(&format!("CREATE TABLE {table} ({})", columns.join(", ")), [])?;

    let first_value = if layer.is_table() { 1 } else { 2 };
    let (mut bytes, mut boxes) = (Vec::new(), Vec::new());
    let bind =
        |insert: &mut Statement, first: usize, (row, (shape, values)): (usize, (Option<&Geometry>, &[Value]))| {
            let id = row as i64 + 1;
            insert.raw_bind_parameter(first, id)?;
            if !layer.is_table() {
                let located = shape.and_then(|shape| Some((shape, shape.bounding_rect()?)));
                if let Some((shape, bounds)) = located {
                    start_blob(shape, bounds, srs_id, &mut bytes);
                    wkb::append(shape, as_multi, &mut bytes)?;
                    boxes.push(index::Cell::new(id, bounds));
                }
                insert.raw_bind_parameter(first + 1, located.map(|_| bytes.as_slice()))?;
            }
            for position in 0..layer.columns.len() {
                let value = values.get(position).map_or(ValueRef::Null, sql_value);
                insert.raw_bind_parameter(first + first_value + position, value)?;
            }
            Written::Ok(())
        };
    rows::insert(database, &table, columns.len(), layer.rows().enumerate(), bind)?;

    if layer.is_table() {
        let contents = "INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES (?1, 'attributes', ?1)";
        database.execute(contents, [layer.name])?;
        return Ok(());
    }
    let (min, max) = layer.bounds().map(|bounds| (bounds.min(), bounds.max())).unzip();
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) \
         VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6)",
        params![layer.name, min.map(|at| at.x), min.map(|at| at.y), max.map(|at| at.x), max.map(|at| at.y), srs_id],
    )?;
    let described = params![layer.name, geometry, kind, srs_id];
    database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", described)?;
    database.execute(
        "INSERT INTO layer_styles (f_table_name, f_geometry_column, styleName, styleQML, useAsDefault) \
         VALUES (?1, ?2, ?1, ?3, 1)",
        [layer.name, &geometry, &qgis::style(layer)?],
    )?;
    Ok(index::write(database, layer.name, &key, &geometry, boxes)?)
}

/// Replaces `bytes` by the header that GeoPackage puts before a geometry. A point is its own box.
fn start_blob(geometry: &Geometry, bounds: Rect, srs_id: i32, bytes: &mut Vec<u8>) {
    let has_box = !matches!(geometry, Geometry::Point(_));
    bytes.clear();
    bytes.extend([b'G', b'P', 0, 1 | u8::from(has_box) << 1]);
    bytes.extend(srs_id.to_le_bytes());
    if has_box {
        for edge in [bounds.min().x, bounds.max().x, bounds.min().y, bounds.max().y] {
            bytes.extend(edge.to_le_bytes());
        }
    }
}

/// `name`, lengthened until no attribute bears it.
fn free_name(layer: &Placed, name: &str) -> String {
    let mut name = name.to_owned();
    while layer.columns.iter().any(|column| column.name.eq_ignore_ascii_case(&name)) {
        name.push('_');
    }
    name
}

/// The type of the geometry column, and whether single parts must be wrapped to be of that type.
fn geometry_type(layer: &Placed) -> (&'static str, bool) {
    let (mut shape, mut multi) = (None, false);
    for geometry in layer.geometries.iter().flatten() {
        let own = Shape::of(geometry);
        shape = Some(if shape.is_none_or(|shape| shape == own) { own } else { Shape::Mixed });
        multi |=
            matches!(**geometry, Geometry::MultiPoint(_) | Geometry::MultiLineString(_) | Geometry::MultiPolygon(_));
    }
    match shape.unwrap_or(layer.shape) {
        Shape::Point => (if multi { "MULTIPOINT" } else { "POINT" }, multi),
        Shape::Line => (if multi { "MULTILINESTRING" } else { "LINESTRING" }, multi),
        Shape::Polygon => (if multi { "MULTIPOLYGON" } else { "POLYGON" }, multi),
        Shape::Mixed | Shape::Table => ("GEOMETRY", false),
    }
}

fn sql_type(kind: ColumnKind) -> &'static str {
    match kind {
        ColumnKind::Integer => "INTEGER",
        ColumnKind::Real => "REAL",
        ColumnKind::Text => "TEXT",
        ColumnKind::Boolean => "BOOLEAN",
    }
}

fn sql_value(value: &Value) -> ValueRef<'_> {
    match value {
        Value::Null => ValueRef::Null,
        Value::Boolean(flag) => ValueRef::Integer(i64::from(*flag)),
        Value::Integer(number) => ValueRef::Integer(*number),
        Value::Real(number) => ValueRef::Real(*number),
        Value::Text(text) => ValueRef::Text(text.as_bytes()),
    }
}
