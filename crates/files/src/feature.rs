use geo::{Centroid, Coord, CoordsIter, Geometry, LineString, Polygon};

use crate::{Shape, Value};

/// One row of a layer.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// `None` where the file has none, or none that can be used. Curves arrive as lines.
    pub geometry: Option<Geometry>,
    /// The height of a point.
    pub z: Option<f64>,
    /// The height of each vertex of [`lines`](Self::lines), in their order; empty if the file gives none.
    pub heights: Vec<f32>,
    /// One for each of the layer's columns.
    pub values: Vec<Value>,
    /// Why there is no geometry, or what is wrong with the one that is there.
    pub fault: Option<String>,
}

impl Feature {
    /// The point itself, or the centroid of anything else.
    pub fn position(&self) -> Option<Coord> {
        let geometry = self.geometry.as_ref()?;
        let centroid = geometry.centroid().map(|point| point.0).filter(|&centre| is_finite(centre));
        centroid.or_else(|| self.first_vertex())
    }

    /// Every line, also those inside multi-part geometries and collections.
    pub fn lines(&self) -> Vec<&LineString> {
        self.geometry.as_ref().map(|geometry| Parts::of(geometry).lines).unwrap_or_default()
    }

    /// Every polygon, also those inside multi-part geometries and collections.
    pub fn polygons(&self) -> Vec<&Polygon> {
        self.geometry.as_ref().map(|geometry| Parts::of(geometry).polygons).unwrap_or_default()
    }

    /// A feature as a reader found it. An empty or non-finite geometry becomes a fault.
    pub(crate) fn located(geometry: Geometry, z: Option<f64>) -> Self {
        if geometry.coords_count() == 0 {
            Self::faulty("its geometry is empty")
        } else if !geometry.coords_iter().all(is_finite) {
            Self::faulty("a coordinate is not a number")
        } else {
            Self { geometry: Some(geometry), z: z.filter(|z| z.is_finite()), ..Self::default() }
        }
    }

    /// Keeps the heights of the lines' vertices, unless they say nothing.
    pub(crate) fn with_heights(mut self, heights: Vec<f32>) -> Self {
        let vertices = || self.lines().iter().map(|line| line.0.len()).sum::<usize>();
        if heights.iter().any(|&z| z != 0.0) && heights.iter().all(|z| z.is_finite()) && heights.len() == vertices() {
            self.heights = heights;
        }
        self
    }

    /// Adds empty values up to `columns`, and no spare room: a vector that grows by itself doubles.
    pub(crate) fn widen(&mut self, columns: usize) {
        self.values.reserve_exact(columns.saturating_sub(self.values.len()));
        self.values.resize(columns, Value::Null);
    }

    pub(crate) fn faulty(fault: impl Into<String>) -> Self {
        Self { fault: Some(fault.into()), ..Self::default() }
    }

    pub(crate) fn without_geometry() -> Self {
        Self::faulty("it has no geometry")
    }

    pub(crate) fn discard_geometry(&mut self, fault: &str) {
        self.geometry = None;
        self.fault = Some(fault.to_owned());
    }

    pub(crate) fn first_vertex(&self) -> Option<Coord> {
        self.geometry.as_ref()?.coords_iter().next()
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.geometry.as_ref().map_or(0, CoordsIter::coords_count)
    }

    pub(crate) fn shape(&self) -> Option<Shape> {
        self.geometry.as_ref().map(Shape::of)
    }
}

impl Shape {
    #[doc(hidden)]
    pub fn of(geometry: &Geometry) -> Self {
        match geometry {
            Geometry::Point(_) | Geometry::MultiPoint(_) => Self::Point,
            Geometry::Line(_) | Geometry::LineString(_) | Geometry::MultiLineString(_) => Self::Line,
            Geometry::GeometryCollection(_) => Self::Mixed,
            _ => Self::Polygon,
        }
    }
}

pub(crate) fn is_finite(point: Coord) -> bool {
    point.x.is_finite() && point.y.is_finite()
}

/// A geometry taken apart into its simple members.
#[derive(Default)]
pub struct Parts<'a> {
    pub points: Vec<Coord>,
    pub lines: Vec<&'a LineString>,
    pub polygons: Vec<&'a Polygon>,
}

impl<'a> Parts<'a> {
    pub fn of(geometry: &'a Geometry) -> Self {
        let mut parts = Self::default();
        parts.add(geometry);
        parts
    }

    fn add(&mut self, geometry: &'a Geometry) {
        match geometry {
            Geometry::Point(point) => self.points.push(point.0),
            Geometry::MultiPoint(points) => self.points.extend(points.iter().map(|point| point.0)),
            Geometry::LineString(line) => self.lines.push(line),
            Geometry::MultiLineString(lines) => self.lines.extend(lines),
            Geometry::Polygon(polygon) => self.polygons.push(polygon),
            Geometry::MultiPolygon(polygons) => self.polygons.extend(polygons),
            Geometry::GeometryCollection(members) => members.iter().for_each(|member| self.add(member)),
            // No reader makes these, and `Layer::push` turns them into the kinds above.
            Geometry::Line(_) | Geometry::Rect(_) | Geometry::Triangle(_) => {}
        }
    }
}
