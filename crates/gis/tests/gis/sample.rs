//! A small design to write.

use std::path::PathBuf;

use geo::{line_string, point, polygon};
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Column, Crs, Document, Layer, Result, Shape, Value, WriteOptions, write};

use crate::folder::Folder;

/// In EPSG:3067. `text` is the title, a reason, an item of the bill, a setting, and a user's column and its value.
pub(crate) fn design(text: &str) -> Document {
    let crs = Crs::parse("EPSG:3067").ok();
    let (x, y) = (385_611.317, 6_672_118.38);
    let mut trenches = Layer::new("trenches", Shape::Line, crs.clone(), &[("kind", Text), ("fibres", Integer)]);
    let bend = line_string![(x: x, y: y), (x: x + 50.123, y: y), (x: x + 60.0, y: y + 70.456)];
    trenches.push(Some(bend.into()), vec!["new".into(), 12.into()]);

    let columns = [("id", Integer), ("status", Text), ("reason", Text)];
    let mut premises = Layer::new("premises", Shape::Point, crs.clone(), &columns);
    let theirs = ["ID", "fid", "building:levels", text];
    premises.add_user_columns(&theirs.map(|name| Column { name: name.to_owned(), kind: Text }));
    for (id, status, at) in [(1, "connected", Some(point!(x: x + 5.0, y: y + 9.0))), (2, "invalid", None)] {
        let values = [status, text, "007", "same", "3", text].map(Value::from);
        premises.push(at.map(Into::into), [&[id.into()], &values[..]].concat());
    }

    let mut areas = Layer::new("cabinet_areas", Shape::Polygon, crs, &[("id", Integer)]);
    areas.push(Some(polygon![(x: x, y: y), (x: x, y: y + 80.0), (x: x + 80.0, y: y)].into()), vec![1.into()]);

    let mut bill = Layer::new("bom", Shape::Table, None, &[("category", Text), ("item", Text), ("cost", Real)]);
    bill.push(None, vec!["trench".into(), text.into(), 6063.25.into()]);
    Document {
        title: text.to_owned(),
        layers: vec![trenches, premises, areas, bill],
        record: vec![("seed".to_owned(), "4711".to_owned()), ("settings".to_owned(), format!("a = 1\nb = {text}"))],
        summary: vec![("Proof".to_owned(), "At most 0.4% above the cheapest".to_owned())],
    }
}

/// Writes over any earlier output.
pub(crate) fn save(folder: &Folder, name: &str, document: &Document) -> Result<Vec<PathBuf>> {
    let mut options = WriteOptions::default();
    options.overwrite = true;
    write(&folder.path(name), document, &options)
}

pub(crate) fn saved(name: &str, text: &str) -> Folder {
    let folder = Folder::new();
    save(&folder, name, &design(text)).unwrap();
    folder
}
