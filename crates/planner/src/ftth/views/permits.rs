//! The places where someone's leave is needed: crossings, and the poles that are used.

use std::collections::BTreeMap;

use geo::{Coord, Line, Point};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Layer, Shape};
use spanwright_steiner::Link;

use crate::attribute::Attribute;
use crate::design::own_ids;
use crate::ftth::bill::Part;
use crate::ftth::model::{Model, Use};
use crate::ftth::network::Network;
use crate::ftth::rollout::Phasing;
use crate::streets::{Kind, middle};
use crate::{Inputs, Result, Role};

/// Crossings of one thing this near along a route, in metres, are one: two banks, or several tracks.
const SAME_CROSSING_M: f64 = 80.0;
/// A street's name is taken from a road this near, in metres.
const NAMED_WITHIN_M: f64 = 30.0;

struct Permit {
    at: Coord,
    kind: &'static str,
    /// `trench`, `span` or `drop`.
    by: &'static str,
    /// Of the barrier or the pole.
    name: Option<String>,
    length_m: Option<f64>,
    part: Part,
}

/// `None` if there are none.
pub(super) fn permits(
    model: &Model,
    network: &Network,
    phasing: Option<&Phasing>,
    inputs: &Inputs,
) -> Result<Option<Layer>> {
    let (mut permits, survey) = (along_routes(model, network), &model.town.survey);
    permits.extend(of_drops(model, network));
    permits.extend(poles(model, network, inputs));
    let names = Attribute::find(inputs.required(Role::Roads)?, model.settings, "columns.road_name")?;
    let street = |at: Coord| {
        let near = survey.index.outward(at, NAMED_WITHIN_M).take_while(|_| names.name().is_some());
        near.filter_map(|spot| survey.graph.edge(spot.segment).road).find_map(|road| names.text(road as usize))
    };
    let columns = [
        ("id", Integer),
        ("kind", Text),
        ("by", Text),
        ("name", Text),
        ("street", Text),
        ("length_m", Real),
        ("premise", Integer),
        ("phase", Integer),
    ];
    let columns = &columns[..7 + usize::from(phasing.is_some())];
    let mut layer = Layer::new("permits", Shape::Point, Some(inputs.frame().crs().clone()), columns);
    for (id, Permit { at, kind, by, name, length_m, part }) in (1_u32..).zip(permits) {
        let premise = if let Part::Customer(index) = part { Some(model.customers[index].premise + 1) } else { None };
        let mut values =
            vec![id.into(), kind.into(), by.into(), name.into(), street(at).into(), length_m.into(), premise.into()];
        values.extend(phasing.map(|phasing| phasing.of(part).into()));
        layer.push(Some(Point(at).into()), values);
    }
    Ok(Some(layer).filter(|layer| !layer.features.is_empty()))
}

fn kind(model: &Model, link: &Link) -> Option<Kind> {
    if let Use::Street { kind, .. } = model.way(link.edge).usage { Some(kind) } else { None }
}

fn along_routes(model: &Model, network: &Network) -> Vec<Permit> {
    let (graph, mut permits) = (&model.town.graph, Vec::<Permit>::new());
    // For each node, the last permit on the way to it and how far from the hub that is.
    let mut last: Vec<Option<(usize, f64)>> = vec![None; graph.nodes.len()];
    for link in network.trenches(model) {
        let (line, part) = (Line::new(graph.at(link.from), graph.at(link.to)), Part::Route(link.to));
        let [start, end] = [link.from, link.to].map(|node| network.tree.place(node).metres);
        let mut before = last[link.from as usize];
        let by = if kind(model, link) == Some(Kind::Aerial) { "span" } else { "trench" };
        if kind(model, link) == Some(Kind::StreetCrossing) {
            let goes_on = before.filter(|&(index, metres)| metres == start && permits[index].kind == "street");
            let index = goes_on.map_or(permits.len(), |(index, _)| index);
            let new = Permit { at: middle(line), kind: "street", by, name: None, length_m: Some(0.0), part };
            permits.extend(goes_on.is_none().then_some(new));
            permits[index].length_m = permits[index].length_m.map(|length| length + end - start);
            before = Some((index, end));
        }
        let crossed = model.town.survey.barriers.passed_by(line).filter(|_| kind(model, link) != Some(Kind::Duct));
        for (at, kind, name) in crossed {
            let is_same = |&(index, metres): &(usize, f64)| {
                (permits[index].kind, permits[index].name.as_deref()) == (kind, name)
                    && start - metres < SAME_CROSSING_M
            };
            let index = before.filter(is_same).map_or(permits.len(), |(index, _)| index);
            if index == permits.len() {
                permits.push(Permit { at, kind, by, name: name.map(String::from), length_m: None, part });
            }
            before = Some((index, end));
        }
        last[link.to as usize] = before;
    }
    permits
}

fn of_drops<'a>(model: &'a Model<'a>, network: &'a Network) -> impl Iterator<Item = Permit> {
    network.tree.served(model).filter_map(|(index, _, drop)| Some((index, &model.entry(drop.edge)?.route))).flat_map(
        |(index, route)| {
            let (at, part) = ((route.start.at() + route.wall) / 2.0, Part::Customer(index));
            let street = (route.crossed_m > 0.0).then_some(("street", Some(route.crossed_m)));
            let crossed = street.into_iter().chain(route.through.map(|obstacle| (obstacle.name(), None)));
            crossed.map(move |(kind, length_m)| Permit { at, kind, by: "drop", name: None, length_m, part })
        },
    )
}

/// Each is named by the user's own id, or else by its row.
fn poles(model: &Model, network: &Network, inputs: &Inputs) -> Vec<Permit> {
    let Some(layer) = inputs.layer(Role::Poles) else { return Vec::new() };
    let mut used: BTreeMap<u32, Part> = BTreeMap::new();
    let (mut is_pole, tree) = (vec![false; model.problem.vertex_count()], &network.tree);
    model.town.survey.poles.iter().for_each(|&pole| is_pole[pole as usize] = true);
    let is_hung = |link: &&Link| {
        kind(model, link) == Some(Kind::Aerial)
            || model.entry(link.edge).is_some_and(|entry| entry.route.start.is_pole())
    };
    let ends = tree.links.iter().filter(is_hung).flat_map(|link| [link.from, link.to]);
    let terminals = network.plant.iter().flat_map(|plant| &plant.terminals).map(|terminal| terminal.node);
    used.extend(ends.chain(terminals).filter(|&node| is_pole[node as usize]).map(|node| (node, Part::Route(node))));

    let placed = layer.features.iter().enumerate().filter_map(|(index, pole)| Some((pole.position()?, index)));
    let rows = RTree::bulk_load(placed.map(|(at, index)| GeomWithData::new(<[f64; 2]>::from(at), index)).collect());
    let ids = own_ids(layer);
    let permit = |(node, part): (u32, Part)| {
        let at = model.town.graph.at(node);
        let index = rows.nearest_neighbor(at.into()).map(|row| row.data);
        let name = index.map(|index| ids.text(index).unwrap_or_else(|| format!("row {}", layer.row(index))));
        Permit { at, kind: "pole", by: "span", name, length_m: None, part }
    };
    used.into_iter().map(permit).collect()
}
