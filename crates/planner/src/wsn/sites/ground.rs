//! Putting the sites on the terrain.

use spanwright_gis::{self as gis, Terrain};

use super::{Kind, Sites};
use crate::design::{Issues, grouped};
use crate::{Inputs, Project, Result, Role};

/// A sensor or gateway with no ground under it stops the job. Such a site for a relay is left out.
pub(super) fn put_on_terrain(
    sites: &mut Sites,
    inputs: &Inputs,
    project: &Project,
    issues: &mut Issues,
) -> Result<Option<Terrain>> {
    let Some(source) = project.inputs.get(&Role::Terrain) else { return Ok(None) };
    let places: Vec<_> = sites.list.iter().map(|site| site.at).collect();
    let terrain = Terrain::read(source, &inputs.options, &places, inputs.frame().crs())?;
    let mut generated_off = 0.0;
    for (index, mut site) in std::mem::take(&mut sites.list).into_iter().enumerate() {
        if let Some(ground) = terrain.elevation(index) {
            (site.ground, site.on_terrain) = (ground, index);
            sites.list.push(site);
            continue;
        }
        let (layer, number) = (&sites.layers[site.kind as usize], site.feature + 1);
        let place = if terrain.covers(index) { "on a cell with no data in" } else { "outside" };
        if site.kind != Kind::Relay {
            let cause = format!("{} {number} lies {place} the terrain {}", site.kind.name(), source.path.display());
            let path = if layer.path.as_os_str().is_empty() { &source.path } else { &layer.path };
            return Err(gis::Error::input(
                path,
                cause,
                "Give a terrain with data under every sensor and gateway, or move this one",
            )
            .into());
        } else if site.pinned || site.feature < layer.features.len() {
            issues.add(
                "off_terrain",
                Some(site.at),
                format!("Candidate site {number} lies {place} the terrain, and is not used."),
            );
        } else {
            generated_off += 1.0;
        }
    }
    if generated_off > 0.0 {
        sites
            .notes
            .push(format!("{} generated sites have no terrain under them, and are not used.", grouped(generated_off)));
    }
    Ok(Some(terrain))
}
