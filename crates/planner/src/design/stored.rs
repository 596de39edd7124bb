//! Reading the layers of a design that was written, and may have been edited since.

use std::path::Path;

use rayon::prelude::*;
use spanwright_gis::{self as gis, Frame, Layer, ReadOptions, Shape, Source};
use spanwright_network::received::Delivery;

use crate::{Job, Result};

/// The layers of someone else's network; `None` if the file is a design of ours.
pub(crate) fn received(source: &Source, options: &ReadOptions) -> Result<Option<Delivery>> {
    if source.filter.is_some() {
        let remedy = "Leave out \"where\", and save the rows that count in a file of their own";
        return Err(gis::Error::input(&source.path, "a network takes no filter", remedy).into());
    }
    let is_geopackage = source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gpkg"));
    if is_geopackage && gis::read_record(&source.path)?.iter().any(|(name, _)| name == "settings") {
        return Ok(None);
    }
    // Any layer stands for its whole network, and none of that is to be cut off.
    let (mut source, mut options) = (source.clone(), options.clone());
    (source.layer, options.window) = (None, None);
    let delivery = Delivery::read(&source, &options)?;
    let has = |layer: &str, column: &str| {
        delivery.layer(layer).is_some_and(|layer| layer.columns.iter().any(|own| own.name == column))
    };
    let has_joints = has("connections", "from_kind") || delivery.layer("terminals").is_none();
    let is_ours = (has("trenches", "from_node") && has("drops", "premise") && has_joints)
        || (has("nodes", "role") && has("nodes", "status"));
    if is_ours && source.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        return Err(gis::Error::input(&source.path, "it is a pack", "Unpack it, and give its GeoPackage").into());
    }
    Ok((!is_ours).then_some(delivery))
}

/// The kind of network that a file holds, and those of the named layers that it has, each in its own CRS.
pub(crate) fn read_layers(
    file: &Path,
    names: impl Fn(Job, &str) -> bool,
    options: &ReadOptions,
) -> Result<(Job, Vec<Layer>)> {
    let mut held: Vec<String> = gis::list_layers(file, options)?.into_iter().map(|layer| layer.name).collect();
    let has = |name: &str| held.iter().any(|held| held == name);
    let job = match (has("trenches") || has("drops"), has("nodes")) {
        (true, _) => Job::Ftth,
        (_, true) => Job::Wsn,
        _ => {
            let cause = "it is no design, as it has neither the layer \"trenches\" nor \"nodes\"";
            return Err(gis::Error::input(file, cause, "Give a GeoPackage that Spanwright wrote").into());
        }
    };
    held.retain(|name| names(job, name));
    let read = |name: String| {
        let mut source = Source::new(file);
        source.layer = Some(name);
        gis::read(&source, gis::Role::Any, options)
    };
    // Gathered first, so that the error is always that of the first layer.
    let layers: Vec<_> = held.into_par_iter().map(read).collect();
    Ok((job, layers.into_iter().collect::<gis::Result<_>>()?))
}

/// The named layers of a file that must hold this kind of network, in the frame.
pub(crate) fn read_design(
    file: &Path,
    (job, names): (Job, &[&str]),
    frame: &Frame,
    options: &ReadOptions,
) -> Result<Vec<Layer>> {
    let (held, mut layers) = read_layers(file, |held, name| held == job && names.contains(&name), options)?;
    if held != job {
        let [fibre, sensors] = ["a fibre network", "a sensor network"];
        let (is, wanted) = if held == Job::Ftth { (fibre, sensors) } else { (sensors, fibre) };
        return Err(gis::Error::input(file, format!("it is {is}"), format!("Give the design of {wanted}")).into());
    }
    adopt_all(&mut layers, frame)?;
    Ok(layers)
}

pub(crate) fn adopt_all(layers: &mut [Layer], frame: &Frame) -> Result<()> {
    let elsewhere = layers.par_iter_mut().filter(|layer| needs_adopting(layer, frame));
    Ok(elsewhere.map(|layer| frame.adopt(layer)).collect::<Vec<_>>().into_iter().collect::<gis::Result<()>>()?)
}

pub(crate) fn needs_adopting(layer: &Layer, frame: &Frame) -> bool {
    layer.shape != Shape::Table && layer.crs.is_some() && layer.crs.as_ref() != Some(frame.crs())
}
