use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Crs, Layer, Shape};
use spanwright_steiner::Link;

use crate::ftth::model::{Model, Use};
use crate::ftth::network::Network;
use crate::ftth::network::plant::Plant;
use crate::streets::{Kind, Side};

struct Trench<'a> {
    first: &'a Link,
    nodes: Vec<u32>,
    length: f64,
    cost: f64,
}

/// One line from each fork, drop or piece of equipment to the next, or to where the kind, the side or the price changes.
pub(super) fn trenches(model: &Model, network: &Network, crs: &Crs) -> Layer {
    let mut leaving = vec![0_u32; model.problem.vertex_count()];
    let equipment = network.plant.iter().flat_map(Plant::nodes);
    for node in network.tree.links.iter().map(|link| link.from).chain(equipment) {
        leaving[node as usize] += 1;
    }
    let terms = |link: &Link| {
        (kind(model, link), side(model, link), model.way(link.edge).price_per_m, model.way(link.edge).capacity)
    };
    let (mut trenches, mut ending_at): (Vec<Trench>, Vec<Option<usize>>) =
        (Vec::new(), vec![None; model.town.graph.nodes.len()]);
    for link in network.trenches(model) {
        let runs_on = |&index: &usize| {
            leaving[link.from as usize] == 1
                && model.street(model.way(link.edge)).is_some_and(|edge| edge.kind != Kind::Aerial)
                && terms(trenches[index].first) == terms(link)
        };
        let index = ending_at[link.from as usize].filter(runs_on).unwrap_or(trenches.len());
        if index == trenches.len() {
            trenches.push(Trench { first: link, nodes: vec![link.from], length: 0.0, cost: 0.0 });
        }
        let (trench, way) = (&mut trenches[index], model.way(link.edge));
        trench.nodes.push(link.to);
        trench.length += way.length;
        trench.cost += way.cost();
        ending_at[link.to as usize] = Some(index);
    }

    let columns = [
        ("id", Integer),
        ("from_node", Integer),
        ("to_node", Integer),
        ("kind", Text),
        ("length_m", Real),
        ("demand", Integer),
        ("fibres", Integer),
        ("cost", Real),
        ("capacity", Integer),
        ("hub", Integer),
        ("side", Text),
        ("cables", Integer),
        ("tubes", Integer),
    ];
    let columns = &columns[..columns.len() - if network.plant.is_some() { 0 } else { 2 }];
    let mut layer = Layer::new("trenches", Shape::Line, Some(crs.clone()), columns);
    for (id, Trench { first, nodes, length, cost }) in (1_u32..).zip(trenches) {
        let mut values = vec![
            id.into(),
            (first.from + 1).into(),
            nodes.last().map(|node| node + 1).into(),
            name(kind(model, first)).into(),
            length.into(),
            first.demand.into(),
            network.fibres(first).into(),
            cost.into(),
            model.way(first.edge).capacity.into(),
            model.town.hubs[network.tree.place(first.to).hub as usize].id().into(),
            side(model, first).into(),
        ];
        let contents = network.plant.iter().map(|plant| plant.contents[first.to as usize]);
        values.extend(contents.flat_map(|contents| [contents.cables.into(), contents.tubes().into()]));
        layer.push(Some(super::line(model.town, &nodes)), values);
    }
    layer
}

fn kind(model: &Model, link: &Link) -> Kind {
    if let Use::Street { kind, .. } = model.way(link.edge).usage { kind } else { Kind::New }
}

fn side(model: &Model, link: &Link) -> Option<&'static str> {
    Some(match model.street(model.way(link.edge))?.side? {
        Side::Left => "left",
        Side::Right => "right",
    })
}

fn name(kind: Kind) -> &'static str {
    match kind {
        Kind::New | Kind::Step => "new",
        Kind::StreetCrossing => "street_crossing",
        Kind::LeadIn => "lead_in",
        Kind::Gap => "gap",
        Kind::Crossing => "crossing",
        Kind::Duct => "duct",
        Kind::Aerial => "aerial",
    }
}
