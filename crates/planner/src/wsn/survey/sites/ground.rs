//! Putting the sites on the terrain.

use spanwright_gis::{self as gis, Terrain};

use super::Sites;
use crate::design::Issues;
use crate::wsn::site::Kind;
use crate::{Inputs, Project, Result, Role};

/// A sensor, a gateway or anything built with no ground under it stops the job. Any other site is left out.
pub(super) fn put_on_terrain(
    sites: &mut Sites,
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Option<Terrain>> {
    let Some(source) = project.inputs.get(&Role::Terrain) else { return Ok(None) };
    let places: Vec<_> = sites.list.iter().map(|site| site.at).collect();
    let terrain = Terrain::read(source, &inputs.options, &places, inputs.frame().crs())?;
    for (index, mut site) in std::mem::take(&mut sites.list).into_iter().enumerate() {
        if let Some(ground) = terrain.elevation(index) {
            (site.ground, site.on_terrain) = (ground, index);
            sites.list.push(site);
            continue;
        }
        let (layer, number) = (&sites.layers[site.kind as usize], sites.row(&site));
        let place = if terrain.covers(index) { "on a cell with no data in" } else { "outside" };
        if site.state.is_built() {
            let cause = format!("a {} that is built lies {place} it", site.kind.name());
            return Err(
                gis::Error::input(&source.path, cause, "Give a terrain with data under all that is built").into()
            );
        }
        if !site.kind.is_optional() {
            let cause = format!("{} {number} lies {place} the terrain {}", site.kind.name(), source.path.display());
            let path = if layer.path.as_os_str().is_empty() { &source.path } else { &layer.path };
            return Err(gis::Error::input(
                path,
                cause,
                "Give a terrain with data under every sensor and gateway, or move this one",
            )
            .into());
        }
        let what = if site.kind == Kind::Relay { "Candidate" } else { "Gateway" };
        issues.add(
            "off_terrain",
            Some(site.at),
            format!("{what} site {number} lies {place} the terrain, and is not used."),
        );
    }
    Ok(Some(terrain))
}
