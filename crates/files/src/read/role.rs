use geo::{Geometry, MultiPolygon, Polygon, Validation};
use rayon::prelude::*;

use crate::feature::Parts;
use crate::{Error, Feature, Layer, Result, Shape};

/// Looking for self-intersections is quadratic, and an outline this detailed is no typing error.
const MOST_VALIDATED_VERTICES: usize = 300;

/// What a layer is wanted for. It picks the layer in a file that has several, and refuses the wrong kind of geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Anything, even without a CRS.
    #[default]
    Any,
    Roads,
    /// Footprints or address points.
    Buildings,
    /// Address points that go with footprints. There may be none.
    Addresses,
    Lines,
    /// Points, or polygons that stand for their centroids.
    Points,
    Areas,
    /// Rows, which may have a place and a CRS but need neither.
    Table,
}

impl Role {
    /// Fails if no feature is of use, and marks the faulty outlines among those that are.
    pub(super) fn admit(self, layer: &mut Layer) -> Result<()> {
        if matches!(self, Self::Buildings | Self::Areas) {
            close_outlines(layer);
            layer.features.par_iter_mut().for_each(flag_invalid);
        }
        if matches!(self, Self::Buildings | Self::Addresses | Self::Points) {
            layer.features.iter_mut().for_each(flag_scattered);
        }
        let usable = |feature: &Feature| feature.shape().is_some_and(|shape| self.accepts(shape));
        let may_be_empty = layer.features.is_empty() && !matches!(self, Self::Roads | Self::Buildings);
        if matches!(self, Self::Any | Self::Table) || may_be_empty || layer.features.iter().any(usable) {
            return Ok(());
        }
        let found = match layer.shape_of_features() {
            Some(Shape::Point) => "points",
            Some(Shape::Line) => "lines",
            Some(Shape::Polygon) => "polygons",
            Some(_) => "other kinds of geometry",
            None if layer.features.is_empty() => "no features",
            None => "no geometry",
        };
        let exchanged = "Check that it is the right file, and that roads and buildings are not exchanged";
        let (needed, remedy) = match self {
            Self::Roads => ("roads must be lines", exchanged),
            Self::Buildings => ("buildings must be polygons or points", exchanged),
            Self::Lines => ("lines are needed", "Give a layer of lines"),
            Self::Areas => ("polygons are needed", "Give a layer of polygons"),
            Self::Addresses | Self::Points | Self::Any | Self::Table => {
                ("points are needed", "Give a layer or a table of points")
            }
        };
        Err(Error::input(&layer.path, format!("it has {found}, but {needed}"), remedy))
    }

    pub(super) fn accepts(self, shape: Shape) -> bool {
        match (self, shape) {
            (Self::Any | Self::Table, _) | (_, Shape::Mixed) => true,
            (Self::Roads | Self::Lines, _) => shape == Shape::Line,
            (Self::Buildings | Self::Addresses | Self::Points, _) => matches!(shape, Shape::Point | Shape::Polygon),
            (Self::Areas, _) => shape == Shape::Polygon,
        }
    }
}

/// An outline may be drawn as a closed line. Roads have a few closed lines too, but never most.
fn close_outlines(layer: &mut Layer) {
    let is_outline =
        |feature: &Feature| feature.shape() == Some(Shape::Line) && feature.lines().iter().all(|line| line.is_closed());
    let lines = layer.features.iter().filter(|feature| feature.shape() == Some(Shape::Line)).count();
    if layer.features.iter().filter(|feature| is_outline(feature)).count() * 2 <= lines {
        return;
    }
    for feature in layer.features.iter_mut().filter(|feature| is_outline(feature)) {
        let polygons = feature.lines().into_iter().map(|ring| Polygon::new(ring.clone(), Vec::new())).collect();
        feature.geometry = Some(Geometry::MultiPolygon(MultiPolygon(polygons)));
    }
    layer.shape = layer.shape_of_features().unwrap_or(layer.shape);
}

/// A feature is one site, so several points in it would be merged without a word.
fn flag_scattered(feature: &mut Feature) {
    if let Some(Geometry::MultiPoint(points)) = &feature.geometry
        && points.0.windows(2).any(|pair| pair[0] != pair[1])
    {
        feature.fault = Some(format!("its {} points count as one site; split it to serve each", points.len()));
    }
}

fn flag_invalid(feature: &mut Feature) {
    let Some(geometry) = &feature.geometry else { return };
    if feature.fault.is_some() || feature.vertex_count() > MOST_VALIDATED_VERTICES {
        return;
    }
    // Ring by ring: relating rings that are themselves invalid is not defined.
    let polygons = Parts::of(geometry).polygons;
    let mut rings = polygons.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
    if rings.any(|ring| !Polygon::new(ring.clone(), Vec::new()).is_valid()) {
        feature.fault = Some("its outline crosses itself or has no area".to_owned());
    }
}
