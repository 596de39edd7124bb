//! Settles a layer's CRS, and refuses one that its coordinates contradict.

use geo::{Coord, MapCoordsInPlace, coord};

use crate::{Crs, Error, Feature, Layer, ReadOptions, Result, Source};

/// No coordinate in metres or feet is this large.
const BEYOND_ANY_GRID: f64 = 7e7;

/// How far `Layer::crs` can be trusted as a reader leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CrsEvidence {
    /// It is what the file states, if anything.
    Stated,
    /// The file states none, and its format's default is degrees.
    DegreesByDefault,
    /// The file states none, but its columns are named for longitude and latitude.
    DegreesByName,
}

/// On a fault of the file the layer is left without a CRS.
pub(super) fn settle(layer: &mut Layer, evidence: CrsEvidence, source: &Source, options: &ReadOptions) -> Result<()> {
    if source.swap_xy == Some(true) {
        for geometry in layer.features.iter_mut().filter_map(|feature| feature.geometry.as_mut()) {
            geometry.map_coords_in_place(swapped);
        }
    }
    let points: Vec<Coord> = layer.features.iter().filter_map(Feature::first_vertex).collect();
    // Failed geocodes say nothing of the CRS.
    let is_placed = points.iter().any(|&point| point != Coord::zero());
    let points: Vec<Coord> = points.into_iter().filter(|&point| !is_placed || point != Coord::zero()).collect();
    let mostly = |test: fn(Coord) -> bool| points.iter().filter(|&&point| test(point)).count() * 2 >= points.len();
    let (degrees, degrees_if_swapped) = (mostly(is_degrees), mostly(|point| is_degrees(swapped(point))));
    let example = points.iter().find(|&&point| !is_degrees(point)).map(|point| format!("({}, {})", point.x, point.y));
    let not_degrees = format!("coordinates such as {} cannot be longitude and latitude", example.unwrap_or_default());

    let stated = layer.crs.take();
    let default = options.default_crs.as_deref().map(Crs::parse).transpose()?;
    let crs = match (source.crs.as_deref().map(Crs::parse).transpose()?.or(stated), default) {
        (Some(crs), _) => crs,
        (None, Some(default)) if evidence == CrsEvidence::Stated || !degrees || default.is_geographic() => default,
        (None, Some(default)) if evidence == CrsEvidence::DegreesByDefault && default.is_local() => default,
        (None, _) if evidence != CrsEvidence::Stated && (degrees || degrees_if_swapped) => Crs::wgs84(),
        (None, _)
            if evidence == CrsEvidence::DegreesByName
                && mostly(|point| point.x.abs().max(point.y.abs()) > BEYOND_ANY_GRID) =>
        {
            let cause = format!("{not_degrees}; they seem to have lost their decimal marks in a spreadsheet");
            return Err(Error::input(&layer.path, cause, "Export the table again, or import its coordinates as text"));
        }
        (None, _) => {
            // Without its database, GDAL finds no CRS in a file that names one by its code.
            crate::crs::prepare()?;
            let cause =
                if degrees { "it states no CRS".to_owned() } else { format!("it states no CRS, and {not_degrees}") };
            return Err(Error::MissingCrs { path: layer.path.clone(), cause });
        }
    };

    let override_crs = "Add the right CRS to the path, as in \"|crs=EPSG:3067\"";
    if crs.is_geographic() && !degrees {
        let (cause, remedy) = if degrees_if_swapped {
            let remedy = "Put the longitude first, or add \"|swap_xy=true\" to the path";
            (format!("{not_degrees}, unless they are swapped"), remedy)
        } else {
            (format!("its CRS is {crs}, in degrees, but {not_degrees}; they look like metres or feet"), override_crs)
        };
        return Err(Error::input(&layer.path, cause, remedy));
    }
    if !crs.is_geographic() && !crs.is_local() && degrees && is_speck(layer) {
        let cause = format!("its CRS is {crs}, but its coordinates look like degrees");
        return Err(Error::input(&layer.path, cause, "Add the right CRS to the path, as in \"|crs=EPSG:4326\""));
    }
    if crs.is_geographic() {
        for feature in &mut layer.features {
            if let Some(point) = feature.first_vertex().filter(|&point| !is_degrees(point)) {
                feature.discard_geometry(&format!("({}, {}) cannot be longitude and latitude", point.x, point.y));
            }
        }
    }
    if !crs.is_local() {
        discard_failed_geocodes(layer, if crs.is_geographic() { 1.0 } else { 100_000.0 });
    }
    layer.crs = Some(crs);
    Ok(())
}

/// A geocoder answers 0, 0 for an address that it cannot find. That is a place only if other features lie `near` it.
fn discard_failed_geocodes(layer: &mut Layer, near: f64) {
    let is_at_origin = |feature: &Feature| feature.vertex_count() == 1 && feature.first_vertex() == Some(Coord::zero());
    if !layer.features.iter().any(is_at_origin) {
        return;
    }
    let others = layer.features.iter().filter(|feature| !is_at_origin(feature)).filter_map(Feature::first_vertex);
    if others.map(|point| point.x.hypot(point.y)).reduce(f64::min).is_some_and(|nearest| nearest > near) {
        for feature in layer.features.iter_mut().filter(|feature| is_at_origin(feature)) {
            feature.discard_geometry("it lies at 0, 0, far from all others, as after a failed geocode");
        }
    }
}

/// Longitudes run up to 360 in data that crosses the 180th meridian.
fn is_degrees(point: Coord) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

fn swapped(point: Coord) -> Coord {
    coord! { x: point.y, y: point.x }
}

/// Whether everything lies within one unit: a town in degrees, but nothing real in metres.
fn is_speck(layer: &Layer) -> bool {
    layer.bounds().map(|bounds| bounds.width().max(bounds.height())).is_some_and(|size| size > 0.0 && size < 1.0)
}
