use std::cell::{Cell, RefCell};

use geo::{Coord, CoordsIter, Geometry, MapCoordsInPlace, coord};
use proj::Proj;
use rayon::prelude::*;

use crate::feature::is_finite;
use crate::{Crs, Error, Layer, Result};

const CHUNK: usize = 4096;
const KEPT_TRANSFORMATIONS: usize = 16;

thread_local! {
    /// Finding a transformation takes as long as moving 20,000 points, and one cannot be shared between threads.
    static KEPT: RefCell<Vec<(Crs, Crs, Proj)>> = const { RefCell::new(Vec::new()) };
    static NETWORK_FAILED: Cell<bool> = const { Cell::new(false) };
}

/// Moves points from one CRS to another. A point that has no place in the other becomes NaN.
pub fn transform(points: &mut [Coord], from: &Crs, to: &Crs) -> Result<()> {
    for_each_moved(points, from, to, |point, proj| *point = convert(proj, *point))
}

/// Moves the geometry of each item, and tells `lost` of those that have no place in the other CRS.
pub fn transform_geometries<T: Send>(
    items: &mut [T],
    from: &Crs,
    to: &Crs,
    geometry_of: impl Fn(&mut T) -> Option<&mut Geometry> + Sync,
    lost: impl Fn(&mut T) + Sync,
) -> Result<()> {
    for_each_moved(items, from, to, |item, proj| {
        let Some(geometry) = geometry_of(item) else { return };
        geometry.map_coords_in_place(|point| convert(proj, point));
        if !geometry.coords_iter().all(is_finite) {
            lost(item);
        }
    })
}

impl Layer {
    /// Moves the layer into another CRS. A feature that has no place there loses its geometry and gets a fault.
    pub fn reproject(&mut self, to: &Crs) -> Result<()> {
        let from = self.known_crs()?.clone();
        let fault = format!("its coordinates lie outside the range of {from} or far from the other features");
        transform_geometries(
            &mut self.features,
            &from,
            to,
            |feature| feature.geometry.as_mut(),
            |feature| feature.discard_geometry(&fault),
        )
        .map_err(|error| if self.path.as_os_str().is_empty() { error } else { error.about(&self.path) })?;
        self.crs = Some(to.clone());
        Ok(())
    }

    pub(crate) fn known_crs(&self) -> Result<&Crs> {
        let missing = || Error::MissingCrs { path: self.path.clone(), cause: "it states no CRS".to_owned() };
        self.crs.as_ref().ok_or_else(missing)
    }
}

fn convert(proj: &Proj, point: Coord) -> Coord {
    let moved = proj.convert((point.x, point.y));
    if moved.as_ref().is_err_and(|error| error.to_string().contains("Network error")) {
        NETWORK_FAILED.set(true);
    }
    let moved = moved.ok().map(Coord::from).filter(|&moved| is_finite(moved));
    moved.unwrap_or(coord! { x: f64::NAN, y: f64::NAN })
}

fn for_each_moved<T: Send>(items: &mut [T], from: &Crs, to: &Crs, apply: impl Fn(&mut T, &Proj) + Sync) -> Result<()> {
    if from == to {
        return Ok(());
    }
    if from.is_local() || to.is_local() {
        let mapped = if from.is_local() { to } else { from };
        let cause = format!(
            "plain local metres have no place on the Earth, so they cannot be combined with {mapped}. \
             Use \"local\" for every layer and the output, or for none"
        );
        return Err(Error::Crs { cause });
    }
    super::prepare()?;
    items.par_chunks_mut(CHUNK).try_for_each(|chunk| {
        KEPT.with_borrow_mut(|kept| {
            let position = kept.iter().position(|(source, target, _)| source == from && target == to);
            let entry = match position {
                Some(position) => kept.remove(position),
                None => (from.clone(), to.clone(), find(from, to)?),
            };
            for item in chunk {
                apply(item, &entry.2);
                if NETWORK_FAILED.take() {
                    let cause = format!(
                        "PROJ could not fetch its grid for {from}. Check the connection, or unset PROJ_NETWORK"
                    );
                    return Err(Error::Crs { cause });
                }
            }
            kept.insert(0, entry);
            kept.truncate(KEPT_TRANSFORMATIONS);
            Ok(())
        })
    })
}

fn find(from: &Crs, to: &Crs) -> Result<Proj> {
    Proj::new_known_crs(from.wkt(), to.wkt(), None).map_err(|_| Error::Crs {
        cause: format!("there is no transformation from {from} to {to}. Save the layers in one CRS"),
    })
}
