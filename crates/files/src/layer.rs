use std::collections::HashSet;
use std::path::PathBuf;

use geo::{BoundingRect, Geometry, Rect, coord};
use serde::Serialize;

use crate::profile::Profiles;
use crate::{Crs, Error, Feature, Result, Value, suggest};

/// A map layer or a table, in memory.
///
/// ```
/// use spanwright_files::{ColumnKind, Crs, Layer, Shape};
///
/// let mut hubs = Layer::new("hubs", Shape::Point, Some(Crs::wgs84()), &[("Site name", ColumnKind::Text)]);
/// hubs.push(Some(geo::point!(x: 27.0, y: 60.5).into()), vec!["Exchange".into()]);
/// assert_eq!(hubs.find_column("site_name"), Some(0));
///
/// // 27 degrees east is the middle of this projection.
/// hubs.reproject(&Crs::parse("EPSG:3067")?)?;
/// assert_eq!(hubs.features[0].position().map(|at| at.x.round()), Some(500_000.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    pub name: String,
    /// The file that it came from; empty if it was made in memory.
    pub path: PathBuf,
    pub crs: Option<Crs>,
    pub shape: Shape,
    pub columns: Vec<Column>,
    pub features: Vec<Feature>,
    /// What the reader assumed or repaired for the layer as a whole, in sentences for the user.
    pub notes: Vec<String>,
    /// If only a part of the file was read: the row of each feature, and the rows in the file.
    pub(crate) excerpt: Option<(Vec<u32>, u32)>,
    pub(crate) profiles: Profiles,
}

/// The kind of geometry in a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    Point,
    Line,
    Polygon,
    /// Several kinds, or not known before the features are read.
    Mixed,
    /// No geometry.
    Table,
}

/// The name and the type of an attribute.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Column {
    pub name: String,
    pub kind: ColumnKind,
}

/// The type of a column's values. Dates and lists are text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ColumnKind {
    Integer,
    Real,
    Text,
    Boolean,
}

impl Layer {
    /// A layer without features.
    pub fn new(name: &str, shape: Shape, crs: Option<Crs>, columns: &[(&str, ColumnKind)]) -> Self {
        let columns = columns.iter().map(|&(name, kind)| Column { name: name.to_owned(), kind }).collect();
        Self {
            name: name.to_owned(),
            path: PathBuf::new(),
            crs,
            shape,
            columns,
            features: Vec::new(),
            notes: Vec::new(),
            excerpt: None,
            profiles: Profiles::default(),
        }
    }

    /// Adds a feature with one value for each column.
    pub fn push(&mut self, geometry: Option<Geometry>, values: Vec<Value>) {
        debug_assert_eq!(values.len(), self.columns.len(), "the values of a feature in {}", self.name);
        let geometry = geometry.map(|geometry| match geometry {
            Geometry::Line(line) => Geometry::LineString(line.into()),
            Geometry::Rect(rectangle) => rectangle.to_polygon().into(),
            Geometry::Triangle(triangle) => triangle.to_polygon().into(),
            other => other,
        });
        self.features.push(Feature { geometry, values, ..Feature::default() });
    }

    /// Appends the features of a layer in the same CRS. Columns of the same name become one.
    pub fn append(&mut self, other: Self) {
        let (mut positions, columns_before, features_before) = (Vec::new(), self.columns.clone(), self.features.len());
        for column in other.columns {
            let known = self.columns.iter().position(|own| own.name.to_lowercase() == column.name.to_lowercase());
            positions.push(known.unwrap_or(self.columns.len()));
            match known.map(|known| &mut self.columns[known]) {
                Some(own) if own.kind != column.kind => own.kind = ColumnKind::Text,
                Some(_) => {}
                None => self.columns.push(column),
            }
        }
        for mut feature in other.features {
            let given = std::mem::replace(&mut feature.values, vec![Value::Null; self.columns.len()]);
            given.into_iter().zip(&positions).for_each(|(value, &position)| feature.values[position] = value);
            self.features.push(feature);
        }
        let unchanged = if self.columns == columns_before { features_before } else { 0 };
        for feature in &mut self.features[unchanged..] {
            feature.widen(self.columns.len());
            for (value, column) in feature.values.iter_mut().zip(&self.columns) {
                if column.kind == ColumnKind::Text && !matches!(value, Value::Null | Value::Text(_)) {
                    *value = Value::Text(value.to_string());
                }
            }
        }
        self.shape = self.shape_of_features().unwrap_or(self.shape);
    }

    /// A feature's position in its file, from 1. It is `index + 1` unless a filter or [`ReadOptions::window`] left some out.
    ///
    /// [`ReadOptions::window`]: crate::ReadOptions::window
    pub fn row(&self, index: usize) -> u32 {
        let Some((rows, all)) = &self.excerpt else { return index as u32 + 1 };
        rows.get(index).copied().unwrap_or_else(|| all + (index - rows.len()) as u32 + 1)
    }

    /// The index of the feature in this [`row`](Self::row) of its file, if that was read.
    pub fn index_of_row(&self, row: u32) -> Option<usize> {
        let index = match &self.excerpt {
            Some((rows, all)) if row <= *all => rows.binary_search(&row).ok()?,
            Some((rows, all)) => rows.len() + (row - all - 1) as usize,
            None => row.checked_sub(1)? as usize,
        };
        (index < self.features.len()).then_some(index)
    }

    /// Whether a filter or [`ReadOptions::window`](crate::ReadOptions::window) left features out.
    pub fn is_excerpt(&self) -> bool {
        self.excerpt.is_some()
    }

    /// Keeps the features at some indices, each with its [`row`](Self::row).
    #[doc(hidden)]
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let count = self.features.len();
        let rows: Vec<u32> = (0..count).filter(|&index| keep(index)).map(|index| self.row(index)).collect();
        if rows.len() < count {
            self.excerpt = Some((rows, self.row(count) - 1));
            let mut indices = 0..;
            self.features.retain(|_| indices.next().is_some_and(&keep));
            self.shape = self.shape_of_features().unwrap_or(self.shape);
        }
    }

    /// Appends a user's columns. One whose name is taken, in any letter case, gets `input_` before it.
    pub fn add_user_columns(&mut self, columns: &[Column]) {
        let lower =
            |columns: &[Column]| columns.iter().map(|column| column.name.to_lowercase()).collect::<HashSet<_>>();
        let theirs = lower(columns);
        let mut taken = lower(&self.columns);
        // A GeoPackage keeps its row number and its geometry under these names.
        taken.extend(["fid".to_owned(), "geom".to_owned()]);
        for column in columns {
            let mut name = column.name.clone();
            while (name != column.name && theirs.contains(&name.to_lowercase())) || !taken.insert(name.to_lowercase()) {
                name = format!("input_{name}");
            }
            self.columns.push(Column { name, kind: column.kind });
        }
    }

    /// The position of a column, whatever its letter case, padding and punctuation, or as a Shapefile shortens it.
    pub fn find_column(&self, name: &str) -> Option<usize> {
        let position = |matches: &dyn Fn(&str) -> bool| self.columns.iter().position(|column| matches(&column.name));
        let wanted = comparable(name);
        position(&|known| known == name)
            .or_else(|| position(&|known| comparable(known) == wanted))
            .or_else(|| position(&|known| known.len() == 10 && wanted.starts_with(&comparable(known))))
    }

    /// As [`find_column`](Self::find_column), for a column that the user asked for by name.
    pub fn column(&self, name: &str) -> Result<usize> {
        self.find_column(name).ok_or_else(|| {
            let known: Vec<&str> = self.columns.iter().map(|column| column.name.as_str()).collect();
            Error::input(&self.path, format!("it has no column \"{name}\""), suggest::remedy(name, &known))
        })
    }

    /// The box round all features, if any has a geometry.
    pub fn bounds(&self) -> Option<Rect> {
        self.features.iter().filter_map(|feature| feature.geometry.as_ref()?.bounding_rect()).reduce(union)
    }

    /// Removes the column of exactly this name, if all its values are `needless`.
    pub(crate) fn remove_column_if(&mut self, name: &str, needless: impl Fn(&Value) -> bool) {
        let Some(column) = self.columns.iter().position(|column| column.name == name) else { return };
        if self.features.iter().all(|feature| needless(&feature.values[column])) {
            self.columns.remove(column);
            for feature in &mut self.features {
                feature.values.remove(column);
            }
        }
    }

    /// The kind that all geometries share, if there are any.
    pub(crate) fn shape_of_features(&self) -> Option<Shape> {
        self.features.iter().filter_map(Feature::shape).reduce(|a, b| if a == b { a } else { Shape::Mixed })
    }
}

pub fn union(a: Rect, b: Rect) -> Rect {
    Rect::new(
        coord! { x: a.min().x.min(b.min().x), y: a.min().y.min(b.min().y) },
        coord! { x: a.max().x.max(b.max().x), y: a.max().y.max(b.max().y) },
    )
}

/// A name in lower case, with `_` for the marks that formats replace.
pub(crate) fn comparable(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '\u{a0}', ':', '-', '.'], "_")
}

/// Gives every column a name of its own, as formats that ignore letter case need.
pub fn name_apart(columns: &mut [Column]) {
    let mut taken = HashSet::new();
    for (position, column) in columns.iter_mut().enumerate() {
        column.name = column.name.trim().replace(char::is_control, " ");
        if column.name.is_empty() {
            column.name = format!("column_{}", position + 1);
        }
        while !taken.insert(column.name.to_lowercase()) {
            column.name = format!("{}_{}", column.name, position + 1);
        }
    }
}
