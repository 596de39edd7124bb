use std::borrow::Cow;

use geo::{BoundingRect, Geometry, Rect};
use rayon::prelude::*;
use spanwright_files::{Column, Crs, Error, Layer, Result, Shape, Value, name_apart, transform_geometries, union};

use crate::presentation::style::Style;

/// A layer with its geometry in the CRS of the output. The attributes are not copied.
pub(super) struct Placed<'a> {
    pub(super) layer: &'a Layer,
    pub(super) style: Style<'a>,
    pub(super) name: &'a str,
    pub(super) shape: Shape,
    pub(super) crs: Option<Crs>,
    pub(super) columns: Vec<Column>,
    pub(super) geometries: Vec<Option<Cow<'a, Geometry>>>,
}

impl<'a> Placed<'a> {
    pub(super) fn new(layer: &'a Layer, target: Option<&Crs>) -> Result<Self> {
        let mut geometries: Vec<_> =
            layer.features.iter().map(|feature| feature.geometry.as_ref().map(Cow::Borrowed)).collect();
        if let (Some(from), Some(to)) = (&layer.crs, target) {
            let count = |geometries: &[Option<_>]| geometries.iter().flatten().count();
            let before = count(&geometries);
            transform_geometries(
                &mut geometries,
                from,
                to,
                |item| item.as_mut().map(Cow::to_mut),
                |item| *item = None,
            )?;
            // A stray input feature may have no place there, but a design that is mostly lost is in the wrong CRS.
            if count(&geometries) * 2 < before && layer.name != "issues" && !layer.name.starts_with("base_") {
                let cause = format!("the layer {} lies outside the range of {to}. Choose another CRS", layer.name);
                return Err(Error::Crs { cause });
            }
        }
        let mut columns = layer.columns.clone();
        name_apart(&mut columns);
        let crs = layer.crs.as_ref().map(|own| target.unwrap_or(own).clone());
        Ok(Self { layer, style: Style::of(layer), name: &layer.name, shape: layer.shape, crs, columns, geometries })
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = (Option<&Geometry>, &'a [Value])> {
        let values = self.layer.features.iter().map(|feature| feature.values.as_slice());
        self.geometries.iter().map(Option::as_deref).zip(values)
    }

    pub(super) fn is_table(&self) -> bool {
        self.shape == Shape::Table
    }

    /// Whether it is no part of the design.
    pub(super) fn is_backdrop(&self) -> bool {
        self.name.starts_with("base_") || self.name == "sheets"
    }

    pub(super) fn bounds(&self) -> Option<Rect> {
        self.geometries.par_iter().filter_map(|geometry| geometry.as_ref()?.bounding_rect()).reduce_with(union)
    }
}

/// The network with a margin. Points count only where there are no lines, as a stray building can be far away.
pub(super) fn view(layers: &[&Placed]) -> Option<Rect> {
    let around = |lines_only: bool| {
        let wanted = layers.iter().filter(|layer| !layer.is_backdrop() && (!lines_only || layer.shape == Shape::Line));
        wanted.filter_map(|layer| layer.bounds()).reduce(union)
    };
    let (all, size) = (around(false)?, |bounds: Rect| bounds.width().max(bounds.height()));
    let bounds = around(true).filter(|&lines| size(all) > 5.0 * size(lines)).unwrap_or(all);
    let margin = 0.04 * if size(bounds) > 0.0 { size(bounds) } else { 1.0 };
    let margin = geo::coord! { x: margin, y: margin };
    Some(Rect::new(bounds.min() - margin, bounds.max() + margin))
}
