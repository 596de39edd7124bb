//! Layers that were given but changed nothing, each with the setting that would change that.

use spanwright_network::fibre::{self, Network, RouteKind};

use crate::ftth::model::{Ground, Town};
use crate::settings::DuctAccess;
use crate::streets::{Edge, Kind, Toll};
use crate::{Edit, Inputs, Project, Role};

pub(super) fn notes(town: &Town, network: &Network, inputs: &Inputs, project: &Project) -> Vec<String> {
    let settings = &project.settings;
    let is_built = |wanted: RouteKind| network.routes.iter().any(|route| route.terms.kind == wanted);
    let is_reached = |is_wanted: &dyn Fn(&Edge) -> bool| {
        let pieces = town.graph.pieces();
        let has_hub =
            |edge: &Edge| town.hubs.iter().any(|hub| pieces[hub.node as usize] == pieces[edge.ends[0] as usize]);
        town.graph.edges.iter().any(|edge| is_wanted(edge) && has_hub(edge))
    };
    let why = |role: Role| match role {
        Role::Poles if !is_built(RouteKind::Aerial) => {
            Some(if !town.survey.graph.edges.iter().any(|edge| edge.kind == Kind::Aerial) {
                format!("no two are within `poles.max_span_m` ({} m) of each other", settings.poles.max_span_m)
            } else if !is_reached(&|edge| edge.kind == Kind::Aerial) {
                format!(
                    "none with a span is within `poles.lead_in_m` ({} m) of a road that leads to a hub",
                    settings.poles.lead_in_m
                )
            } else {
                "no span lies on the way, or is cheaper than digging at `prices.aerial_per_m`".to_owned()
            })
        }
        Role::Spans if !is_built(RouteKind::Aerial) => Some(if is_reached(&|edge| edge.span.is_some()) {
            "none lies on the way, has room (`columns.span_cables`) and is cheaper than digging at `prices.aerial_per_m`"
                .to_owned()
        } else {
            let metres = settings.poles.lead_in_m;
            format!("none has a pole within `poles.lead_in_m` ({metres} m) of a route that leads to a hub")
        }),
        Role::Ducts if !is_built(RouteKind::Duct) => Some(if is_reached(&|edge| edge.duct.is_some()) {
            "none lies on the way, has room (`columns.duct_cables`, `columns.duct_capacity`) and is cheaper than \
             digging (`columns.duct_price`, `prices.duct_per_m`)"
                .to_owned()
        } else {
            let metres = settings.streets.duct_beside_m;
            format!("none is within `streets.duct_beside_m` ({metres} m) of a road that leads to a hub")
        }),
        Role::Chambers if settings.streets.duct_access == DuctAccess::Chambers && is_built(RouteKind::Duct) => None,
        Role::Cabinets | Role::Chambers if !network.is_pon => {
            Some("only a PON has equipment (`architecture=pon`)".to_owned())
        }
        Role::Cabinets => network.of_kind(fibre::Kind::Cabinet).all(|(_, cabinet)| !cabinet.is_existing).then(|| {
            let words = "using one would cost more than it saves, or none is within `pon.cabinet_reach_m` of homes and \
                         has room for a terminal's (`columns.cabinet_capacity`)";
            words.to_owned()
        }),
        Role::Chambers => network
            .nodes
            .iter()
            .all(|node| node.ground != Ground::Chamber)
            .then(|| "the network passes none of them".to_owned()),
        Role::Barriers if !meets_barrier(town) => {
            let words = "on any road, or between a building or hub and its nearest road. Only those on the same level count, \
                         so check their CRS and the columns layer, bridge and tunnel";
            Some(words.to_owned())
        }
        Role::Parcels if !town.survey.has_parcels_under_homes() => {
            Some("no building stands on a private one. Check their CRS; one that holds a street is public".to_owned())
        }
        Role::Area if project.edits.iter().any(|edit| matches!(edit, Edit::Area { .. })) => {
            Some("an area that was drawn takes its place".to_owned())
        }
        Role::Area if !town.stays_in_area && !inputs.layer(Role::Buildings)?.is_excerpt() => {
            let mut reasons = town.premises.iter().filter_map(|premise| premise.left_out.as_ref());
            let words = "every building lies in it. `streets.stay_in_area` would keep the routes inside too";
            (!reasons.any(|why| why.reason.starts_with("Outside"))).then(|| words.to_owned())
        }
        Role::Addresses if project.inputs.get(&role) != project.inputs.get(&Role::Buildings) => {
            let words = "none lies in a footprint, so each was added as a building. Check their CRS; \
                         `buildings.need_address` would leave the footprints out";
            (town.survey.addresses_alone(inputs) == inputs.addresses.buildings.len())
                .then(|| format!("on the footprints: {words}"))
        }
        _ => None,
    };
    let note = |(role, layer): (Role, &spanwright_gis::Layer)| {
        let is_optional = matches!(role, Role::Poles | Role::Spans | Role::Ducts | Role::Barriers | Role::Addresses);
        let is_empty = is_optional && layer.features.is_empty();
        let why = why(role)?;
        Some(match role {
            _ if is_empty => format!("The {role} had no effect: the layer is empty."),
            Role::Addresses | Role::Barriers => format!("The {role} had no effect {why}."),
            _ => format!("The {role} had no effect: {why}."),
        })
    };
    inputs.layers().filter_map(note).collect()
}

fn meets_barrier(town: &Town) -> bool {
    let survey = &town.survey;
    let homes = town.premises.iter().filter(|premise| premise.is_wanted()).filter_map(|premise| premise.at);
    let mut places = homes.chain(town.hubs.iter().map(|hub| town.graph.at(hub.node)));
    !survey.severed.is_empty()
        || survey.graph.edges.iter().any(|edge| edge.toll != Toll::default())
        || places.any(|at| survey.index.nearest(at).is_some_and(|spot| survey.barriers.barring(at, spot.at).is_some()))
}
