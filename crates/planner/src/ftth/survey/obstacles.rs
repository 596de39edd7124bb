//! The barriers that the user gives, and the motorways, railways and water that the map shows.

use geo::LineString;
use spanwright_gis::{Feature, Layer};

use super::Road;
use super::roads::Levels;
use crate::attribute::{Attribute, Coded};
use crate::design::Issues;
use crate::streets::{Barrier, Barriers, Obstacle};
use crate::{Inputs, Project, Result, Role, Settings};

pub(super) fn read_barriers(
    inputs: &Inputs,
    roads: &[Road],
    project: &Project,
    issues: &mut Issues,
) -> Result<Barriers> {
    let (settings, layer) = (&project.settings, super::drawn::layer(inputs, &project.edits, Role::Barriers)?);
    let given = layer.as_deref().map(|layer| given(layer, settings, issues)).transpose()?;
    let road_layer = inputs.roads();
    let motorways = road_layer.features.iter().zip(roads).filter(|(_, road)| road.is_motorway && road.level == 0);
    let mut obstacles: Vec<(&LineString, Obstacle)> =
        motorways.flat_map(|(feature, _)| feature.lines()).map(|line| (line, Obstacle::Motorway)).collect();
    for layer in inputs.surroundings.iter().chain([road_layer]) {
        obstacles.extend(mapped(layer));
    }
    Ok(Barriers::new(&given.unwrap_or_default(), settings.prices.crossing.is_some(), &obstacles))
}

fn given<'a>(layer: &'a Layer, settings: &Settings, issues: &mut Issues) -> Result<Vec<Barrier<'a>>> {
    let price = Attribute::find(layer, settings, "columns.crossing_price")?;
    let (levels, name) = (Levels::of(layer), layer.find_column("name"));
    let is_water = Attribute::named(layer, "waterway");
    let mut barrier = |(index, feature): (usize, &'a Feature)| {
        let (lines, areas) = (feature.lines(), feature.polygons());
        if lines.is_empty() && areas.is_empty() && feature.geometry.is_some() {
            issues.add(
                "not_a_line",
                feature.position(),
                format!("Barrier {} is a point, and is not used.", layer.row(index)),
            );
        }
        let own_name = name.and_then(|column| feature.values[column].text()).map(|name| format!(" ({name})"));
        let name = format!("barrier {}{}", layer.row(index), own_name.unwrap_or_default());
        // Mappers put rivers on layer -1 to draw them under bridges, though they lie open.
        let lies_open = is_water.word(index).is_some() && !levels.is_bridge_or_tunnel(index);
        let level = if lies_open { 0 } else { levels.of_road(index, issues) };
        Barrier { name, level, price: price.amount(index, issues), lines, areas }
    };
    Ok(layer.features.iter().enumerate().map(&mut barrier).collect())
}

/// The railways and the water on the ground.
fn mapped(layer: &Layer) -> Vec<(&LineString, Obstacle)> {
    let (kinds, levels, mut found) = (Coded::all(layer, "land"), Levels::of(layer), Vec::new());
    for (index, feature) in layer.features.iter().enumerate() {
        let obstacle = kinds.iter().find_map(|coded| Obstacle::named(coded.word(index)?));
        if let Some(obstacle) = obstacle.filter(|_| !levels.is_bridge_or_tunnel(index)) {
            let shores =
                feature.polygons().into_iter().flat_map(|area| [area.exterior()].into_iter().chain(area.interiors()));
            found.extend(feature.lines().into_iter().chain(shores).map(|line| (line, obstacle)));
        }
    }
    found
}
