//! The places where the new work needs someone's leave: crossings, private land, and the poles that are used.

use std::collections::{BTreeMap, HashMap};

use geo::{Coord, Line, Point};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spanwright_gis::ColumnKind::{Integer, Real, Text};
use spanwright_gis::{Layer, Shape};
use spanwright_network::fibre::{Kind, Part, RouteKind};

use super::NetworkView;
use crate::attribute::Attribute;
use crate::design::own_ids;
use crate::ftth::survey::Survey;
use crate::streets::{ON_THE_SPAN_M, Obstacle, apart, middle};
use crate::{Inputs, Result, Role};

/// Crossings of one thing this near along a route, in metres, are one: two banks, or several tracks.
const SAME_CROSSING_M: f64 = 80.0;
/// A street's name is taken from a road this near, in metres.
const NAMED_WITHIN_M: f64 = 30.0;

struct Permit<'a> {
    at: Coord,
    kind: &'a str,
    /// `trench`, `span` or `drop`.
    by: &'static str,
    /// Of the barrier or the pole.
    name: Option<String>,
    length_m: Option<f64>,
    part: Part,
}

/// `None` if there are none.
pub(super) fn permits(view: NetworkView, survey: &Survey, inputs: &Inputs) -> Result<Option<Layer>> {
    let mut permits = along_routes(view, survey);
    permits.extend(of_drops(view));
    permits.extend(wayleaves(view, survey, inputs)?);
    permits.extend(poles(view, survey, inputs));
    let (settings, phasing) = (view.billing.catalogue.settings, view.phasing);
    let names = Attribute::find(inputs.roads(), settings, "columns.road_name")?;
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
        let premise =
            if let (Part::Drop(index), "drop") = (part, by) { Some(view.network().drops[index].premise) } else { None };
        let mut values =
            vec![id.into(), kind.into(), by.into(), name.into(), street(at).into(), length_m.into(), premise.into()];
        values.extend(phasing.map(|phasing| phasing.of(part).into()));
        layer.push(Some(Point(at).into()), values);
    }
    Ok(Some(layer).filter(|layer| !layer.features.is_empty()))
}

fn along_routes<'a>(view: NetworkView, survey: &'a Survey) -> Vec<Permit<'a>> {
    let (network, forest, mut permits) = (view.network(), &view.measures().forest, Vec::<Permit>::new());
    // For each node, the last permit on the way to it and how far from the hub that is.
    let mut last: Vec<Option<(usize, f64)>> = vec![None; network.nodes.len()];
    for &index in forest.order.iter().filter(|&&index| view.billing.is_billed(Part::Route(index))) {
        let (route, part) = (&network.routes[index], Part::Route(index));
        let (mut before, [mut start, end]) = (last[route.ends[0]], route.ends.map(|node| forest.metres(node)));
        let by = if route.terms.kind == RouteKind::Aerial { "span" } else { "trench" };
        let lines = route.line.windows(2).map(|pair| Line::new(pair[0], pair[1]));
        if route.terms.kind == RouteKind::StreetCrossing {
            let goes_on = before.filter(|&(index, metres)| metres == start && permits[index].kind == "street");
            let index = goes_on.map_or(permits.len(), |(index, _)| index);
            let at = middle(Line::new(route.line[0], route.line[1]));
            permits.extend(goes_on.is_none().then_some(Permit {
                at,
                kind: "street",
                by,
                name: None,
                length_m: Some(0.0),
                part,
            }));
            permits[index].length_m = permits[index].length_m.map(|length| length + route.length_m);
            before = Some((index, end));
        }
        for line in lines.filter(|_| route.terms.kind != RouteKind::Duct) {
            let further = start + apart(line.start, line.end);
            for (at, kind, name) in survey.barriers.passed_by(line) {
                let is_same = |&(index, metres): &(usize, f64)| {
                    (permits[index].kind, permits[index].name.as_deref()) == (kind, name)
                        && start - metres < SAME_CROSSING_M
                };
                let index = before.filter(is_same).map_or(permits.len(), |(index, _)| index);
                if index == permits.len() {
                    permits.push(Permit { at, kind, by, name: name.map(String::from), length_m: None, part });
                }
                before = Some((index, further));
            }
            start = further;
        }
        last[route.ends[1]] = before;
    }
    permits
}

fn of_drops(view: NetworkView<'_>) -> impl Iterator<Item = Permit<'_>> {
    let drops = view.network().drops.iter().enumerate();
    drops.filter(move |&(index, _)| view.billing.is_billed(Part::Drop(index))).flat_map(|(index, drop)| {
        let (at, part) = ((drop.line[0] + drop.wall()) / 2.0, Part::Drop(index));
        let street = (drop.crossed_m > 0.0).then_some(("street", Some(drop.crossed_m)));
        let through = drop.through.as_deref().filter(|&obstacle| obstacle != Obstacle::Parcel.name());
        let pole = drop.overhead.filter(|&poles| poles > 0).map(|_| "new_pole");
        let crossed = street.into_iter().chain(through.into_iter().chain(pole).map(|kind| (kind, None)));
        crossed.map(move |(kind, length_m)| Permit { at, kind, by: "drop", name: None, length_m, part })
    })
}

/// One for each neighbour's parcel that drops cross, and one for each private road that is used.
fn wayleaves(view: NetworkView, survey: &Survey, inputs: &Inputs) -> Result<Vec<Permit<'static>>> {
    let (network, buildings, roads) = (view.network(), inputs.required(Role::Buildings)?, inputs.roads());
    let name = |layer: &Layer, what: &str, index: usize| {
        let own = (index < layer.features.len())
            .then(|| own_ids(layer).text(index).unwrap_or_else(|| format!("in row {}", layer.row(index))));
        Some(own.map_or_else(|| "drawn route".to_owned(), |own| format!("{what} {own}")))
    };
    let is_sooner = |part: Part, other: Part| view.phasing.is_some_and(|phasing| phasing.of(part) < phasing.of(other));
    let mut found: BTreeMap<(bool, usize), Permit> = BTreeMap::new();
    let mut users: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    let mut add = |key: (bool, usize), permit: Permit<'static>| {
        let metres = permit.length_m;
        let first =
            found.entry(key).or_insert(Permit { length_m: metres.map(|_| 0.0), name: permit.name.clone(), ..permit });
        first.length_m = first.length_m.zip(metres).map(|(sum, more)| sum + more);
        first.part = if is_sooner(permit.part, first.part) { permit.part } else { first.part };
    };
    for (index, drop) in network.drops.iter().enumerate().filter(|(_, drop)| drop.through.is_some()) {
        let (Some(parcels), Some(building)) = (inputs.layer(Role::Parcels), buildings.index_of_row(drop.premise))
        else {
            continue;
        };
        let part = Part::Drop(index);
        for (parcel, metres) in
            survey.wayleaves(building, &drop.line).into_iter().filter(|_| view.billing.is_billed(part))
        {
            let (at, name) =
                (parcels.features[parcel].position().unwrap_or(drop.wall()), name(parcels, "parcel", parcel));
            add((false, parcel), Permit { at, kind: "wayleave", by: "drop", name, length_m: Some(metres), part });
            users.entry(parcel).or_default().push(drop.premise.to_string());
        }
    }
    for (index, route) in network.routes.iter().enumerate().filter(|(_, route)| route.terms.is_private) {
        let (part, by) = (Part::Route(index), if route.terms.kind == RouteKind::Aerial { "span" } else { "trench" });
        for piece in route.line.windows(2).filter(|_| view.billing.is_billed(part)) {
            let at = middle(Line::new(piece[0], piece[1]));
            let mut near =
                survey.index.outward(at, NAMED_WITHIN_M).filter_map(|spot| survey.graph.edge(spot.segment).road);
            let road =
                near.find(|&road| survey.roads[road as usize].is_private).map_or(usize::MAX, |road| road as usize);
            let (name, length_m) = (name(roads, "private road", road), Some(inputs.frame().length(piece)));
            add((true, road), Permit { at, kind: "wayleave", by, name, length_m, part });
        }
    }
    for (parcel, buildings) in users.into_iter().filter(|(_, buildings)| buildings.len() > 1) {
        if let Some(name) = found.get_mut(&(false, parcel)).and_then(|permit| permit.name.as_mut()) {
            *name = format!("{name}, for buildings {}", buildings.join(", "));
        }
    }
    Ok(found.into_values().collect())
}

/// Each is named by the user's own id, or else by its row.
fn poles(view: NetworkView, survey: &Survey, inputs: &Inputs) -> Vec<Permit<'static>> {
    let Some(layer) = inputs.layer(Role::Poles).or(inputs.layer(Role::Spans)) else { return Vec::new() };
    let (network, exactly) = (view.network(), |at: Coord| [at.x, at.y].map(f64::to_bits));
    let poles: HashMap<_, u32> = survey.poles.iter().map(|&pole| (exactly(survey.graph.at(pole)), pole)).collect();
    let spans =
        view.measures().forest.order.iter().filter(|&&index| network.routes[index].terms.kind == RouteKind::Aerial);
    let spans = spans.flat_map(|&index| network.routes[index].line.iter().map(move |&at| (at, Part::Route(index))));
    let drops = network.drops.iter().enumerate().map(|(index, drop)| (drop.line[0], Part::Drop(index)));
    let terminals =
        network.of_kind(Kind::Terminal).map(|(index, item)| (network.at(item.node), Part::Equipment(index)));
    // For each pole, the first of the work that needs it.
    let mut used: BTreeMap<u32, Part> = BTreeMap::new();
    for (at, part) in spans.chain(drops).chain(terminals).filter(|&(_, part)| view.billing.is_billed(part)) {
        let Some(&pole) = poles.get(&exactly(at)) else { continue };
        let first = used.entry(pole).or_insert(part);
        if view.phasing.is_some_and(|phasing| phasing.of(part) < phasing.of(*first)) {
            *first = part;
        }
    }

    let given = layer.features.iter().enumerate().filter(|_| inputs.layer(Role::Poles).is_some());
    let placed = given.filter_map(|(index, pole)| Some((pole.position()?, index)));
    let rows = RTree::bulk_load(placed.map(|(at, index)| GeomWithData::new(<[f64; 2]>::from(at), index)).collect());
    let ids = own_ids(layer);
    let permit = |(node, part): (u32, Part)| {
        let at = survey.graph.at(node);
        let row = rows.nearest_neighbor(at.into()).filter(|row| apart((*row.geom()).into(), at) <= ON_THE_SPAN_M);
        let index = row.map(|row| row.data);
        let name = index.map(|index| ids.text(index).unwrap_or_else(|| format!("row {}", layer.row(index))));
        Permit { at, kind: "pole", by: "span", name, length_m: None, part }
    };
    used.into_iter().map(permit).collect()
}
