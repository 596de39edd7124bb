use geo::{ConcaveHull, Coord, MultiPoint, coord};
use rayon::prelude::*;
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Crs, Layer, Shape};

use super::premises::wall;
use crate::ftth::model::Model;
use crate::ftth::network::{Layout, Tree};

/// How far an area's outline stands off its buildings, in metres, so that even a single one has an area.
const MARGIN_M: f64 = 4.0;

pub(super) fn pon(model: &Model, tree: &Tree, layout: &Layout, crs: &Crs) -> [Layer; 3] {
    [cabinets(model, tree, layout, crs), cables(model, layout, crs), areas(model, tree, layout, crs)]
}

fn cabinets(model: &Model, tree: &Tree, layout: &Layout, crs: &Crs) -> Layer {
    let names = ["id", "node", "demand", "capacity", "splitters", "split", "hub"];
    let mut layer = Layer::new("cabinets", Shape::Point, Some(crs.clone()), &names.map(|name| (name, Integer)));
    for (id, cabinet) in (1..).zip(&layout.cabinets) {
        let hub = model.town.hubs[tree.place(cabinet.node).hub as usize].id() as u32;
        let values =
            [id, cabinet.node + 1, cabinet.demand, cabinet.capacity(), cabinet.splitters(), cabinet.split, hub];
        layer.push(Some(super::point(model.town, cabinet.node)), values.map(Into::into).into());
    }
    layer
}

fn cables(model: &Model, layout: &Layout, crs: &Crs) -> Layer {
    let columns = [("id", Integer), ("tier", Text), ("size", Integer), ("used", Integer), ("length_m", Real)];
    let mut layer = Layer::new("cables", Shape::Line, Some(crs.clone()), &columns);
    for (id, cable) in (1_u32..).zip(&layout.cables) {
        let values =
            vec![id.into(), cable.tier.name().into(), cable.size.into(), cable.used.into(), cable.metres.into()];
        layer.push(Some(super::line(model.town, &cable.nodes)), values);
    }
    layer
}

fn areas(model: &Model, tree: &Tree, layout: &Layout, crs: &Crs) -> Layer {
    let mut places: Vec<Vec<Coord>> =
        layout.cabinets.iter().map(|cabinet| vec![model.town.graph.at(cabinet.node)]).collect();
    for (index, _, drop) in tree.served(model) {
        if let Some(signal) = layout.signals[index] {
            places[signal.cabinet].extend([wall(model, drop), model.town.graph.at(drop.from)]);
        }
    }
    let margins = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| coord! { x: x, y: y } * MARGIN_M);
    let outlines: Vec<_> = places
        .into_par_iter()
        .map(|places| {
            places
                .into_iter()
                .flat_map(|place| margins.map(|margin| place + margin))
                .collect::<MultiPoint>()
                .concave_hull()
        })
        .collect();
    let mut layer =
        Layer::new("cabinet_areas", Shape::Polygon, Some(crs.clone()), &[("id", Integer), ("demand", Integer)]);
    for ((id, outline), cabinet) in (1_u32..).zip(outlines).zip(&layout.cabinets) {
        layer.push(Some(outline.into()), vec![id.into(), cabinet.demand.into()]);
    }
    layer
}
