//! The layers `trenches` and `drops`.

use geo::LineString;
use spanwright_gis::ColumnKind::{Boolean, Integer, Real, Text};
use spanwright_gis::{Layer, Shape};
use spanwright_network::fibre::{Part, RouteKind, Side};

use super::NetworkView;
use super::columns::{add_column, add_marks, add_optional};

impl NetworkView<'_> {
    pub(super) fn trenches(self) -> Layer {
        let (network, measures) = (self.network(), self.measures());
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
        let columns = &columns[..columns.len() - if network.is_pon { 0 } else { 2 }];
        let mut layer = Layer::new("trenches", Shape::Line, Some(self.crs.clone()), columns);
        for (index, (route, contents)) in network.routes.iter().zip(&measures.contents).enumerate() {
            let ([from, to], mut values) = (route.ends, Vec::with_capacity(columns.len() + 4));
            let is_fed = measures.forest.route_to(to) == Some(index);
            values.extend([
                (index + 1).into(),
                (from + 1).into(),
                (to + 1).into(),
                route.terms.kind.name().into(),
                route.length_m.into(),
                (if is_fed { measures.loads[to].demand() } else { 0 }).into(),
                contents.fibres.into(),
                self.billing.route_cost(index).into(),
                route.terms.capacity.into(),
                self.hub_id(to).into(),
                route.terms.side.map(Side::name).into(),
            ]);
            if network.is_pon {
                values.extend([contents.cables.into(), contents.tubes().into()]);
            }
            layer.push(Some(LineString(route.line.clone()).into()), values);
        }
        self.add_phases(&mut layer, (0..network.routes.len()).map(Part::Route));

        let (routes, terms) = (network.routes.iter(), network.routes.iter().map(|route| &route.terms));
        add_marks(&mut layer, routes.clone().map(|route| route.mark));
        add_optional(&mut layer, ("road_class", Text), terms.clone().map(|terms| terms.road_class.as_deref()));
        add_optional(&mut layer, ("surface", Text), terms.clone().map(|terms| terms.surface.as_deref()));
        add_optional(&mut layer, ("own_price", Real), terms.clone().map(|terms| terms.own_price));
        add_optional(&mut layer, ("fee", Real), terms.clone().map(|terms| Some(terms.fee).filter(|&fee| fee > 0.0)));
        add_optional(
            &mut layer,
            ("pieces", Integer),
            terms.clone().map(|terms| Some(terms.pieces).filter(|&count| count > 0)),
        );
        add_optional(&mut layer, ("room", Integer), terms.clone().map(|terms| terms.room));
        add_optional(&mut layer, ("label", Text), terms.clone().map(|terms| terms.label.as_deref()));
        add_optional(&mut layer, ("private", Boolean), terms.clone().map(|terms| terms.is_private.then_some(true)));
        let leads_in = terms.map(|terms| (terms.leads_in && terms.kind != RouteKind::LeadIn).then_some(true));
        add_optional(&mut layer, ("leads_in", Boolean), leads_in);
        add_optional(
            &mut layer,
            ("ends_at", Text),
            routes.clone().map(|route| network.nodes[route.ends[1]].ground.name()),
        );
        add_optional(&mut layer, ("bundle", Integer), routes.clone().map(|route| route.tubes));
        let built_tubes = routes.map(|route| route.built_tubes.filter(|&built| Some(built) != route.tubes));
        add_optional(&mut layer, ("built_tubes", Integer), built_tubes);
        layer
    }

    pub(super) fn drops(self) -> Layer {
        let columns = [("premise", Integer), ("node", Integer), ("length_m", Real), ("cost", Real), ("through", Text)];
        let (mut layer, drops) =
            (Layer::new("drops", Shape::Line, Some(self.crs.clone()), &columns), self.network().drops.iter());
        for (index, drop) in drops.clone().enumerate() {
            let mut values = Vec::with_capacity(columns.len() + 4);
            values.extend([
                drop.premise.into(),
                (drop.node + 1).into(),
                drop.length_m.into(),
                self.billing.drop_cost(index).into(),
                drop.through.as_deref().into(),
            ]);
            layer.push(Some(LineString(drop.line.clone()).into()), values);
        }
        self.add_phases(&mut layer, (0..drops.len()).map(Part::Drop));

        add_column(&mut layer, ("demand", Integer), drops.clone().map(|drop| drop.demand));
        add_marks(&mut layer, drops.clone().map(|drop| drop.mark));
        add_optional(
            &mut layer,
            ("crossed_m", Real),
            drops.clone().map(|drop| Some(drop.crossed_m).filter(|&metres| metres > 0.0)),
        );
        add_optional(
            &mut layer,
            ("businesses", Integer),
            drops.clone().map(|drop| Some(drop.businesses).filter(|&count| count > 0)),
        );
        add_optional(&mut layer, ("label", Text), drops.clone().map(|drop| drop.label.as_deref()));
        add_optional(&mut layer, ("overhead", Boolean), drops.clone().map(|drop| drop.overhead.map(|_| true)));
        add_optional(
            &mut layer,
            ("new_poles", Integer),
            drops.clone().map(|drop| drop.overhead.filter(|&poles| poles > 0)),
        );
        let built_homes = drops.clone().map(|drop| {
            let is_whole = drop.built_demand == drop.demand && drop.demand > 0;
            (drop.mark.state.is_built() && !is_whole).then_some(drop.built_demand)
        });
        add_optional(&mut layer, ("built_homes", Integer), built_homes);
        add_optional(&mut layer, ("revenue", Real), drops.map(|drop| drop.revenue));
        layer
    }
}
