//! Layers that are each sound, but leave nothing to design when put together.

use spanwright_gis as gis;

use super::steering::read_area;
use super::town::Town;
use crate::design::grouped;
use crate::streets::{Edge, Kind, StreetGraph};
use crate::{Error, Inputs, Project, Result, Role};

/// If even the nearest building is this far from the roads, in metres, the two are not of one place.
const ELSEWHERE_M: f64 = 1000.0;

pub(super) fn check_some_route(graph: &StreetGraph, inputs: &Inputs, project: &Project) -> Result<()> {
    let is_route =
        |edge: &Edge| edge.is_open_road() || (!edge.closed && matches!(edge.kind, Kind::Duct | Kind::Aerial));
    if graph.edges.iter().any(is_route) || (project.built.is_some() && !inputs.has_routes()) {
        return Ok(());
    }
    let Some(roads) = inputs.layer(Role::Roads) else {
        return Err(Error::project(
            "there are no roads, and the ducts, poles and spans give no route. Add the roads (--roads FILE), or see \
             `poles.max_span_m`.",
        ));
    };
    let remedy = "Check its coordinate system, `streets.no_dig`, the barriers, the area and the forbidden routes";
    Err(gis::Error::input(&roads.path, "it has no road that may be dug", remedy).into())
}

impl Town {
    pub(in crate::ftth) fn check_fit(&self, inputs: &Inputs, project: &Project) -> Result<()> {
        if self.premises.iter().any(|premise| premise.left_out.is_none()) {
            return Ok(());
        }
        let buildings = inputs.required(Role::Buildings)?;
        let places = || self.premises.iter().filter_map(|premise| premise.at);
        let index = self.graph.index(|edge| matches!(edge.kind, Kind::New | Kind::Duct | Kind::Aerial));
        let nearest = places().filter_map(|at| Some(index.nearest(at)?.distance)).reduce(f64::min);
        if let Some(metres) = nearest.filter(|&metres| metres > ELSEWHERE_M.max(project.settings.drops.max_m)) {
            let roads = inputs.layer(Role::Roads).map(|roads| format!("roads of {}", roads.path.display()));
            let cause = format!(
                "its nearest building is {} m from the {}",
                grouped(metres),
                roads.as_deref().unwrap_or("routes")
            );
            let remedy = "Check that both are of the same place and have the right CRS, or raise `drops.max_m`";
            return Err(gis::Error::input(&buildings.path, cause, remedy).into());
        }
        if read_area(inputs, project)?.is_some_and(|area| !places().any(|at| area.contain(at))) {
            let path = buildings.path.display();
            return Err(Error::project(format!("no building of {path} lies in the area. Check the area and its CRS.")));
        }
        Ok(())
    }
}
