//! The map's prices and limits for the routes of someone else's network, so that it is billed as a fresh design is.

use geo::Coord;
use spanwright_network::fibre::{RouteKind, Terms};
use spanwright_network::plane::middle;

use super::routes::SAME_STREET_M;
use crate::ftth::catalogue::Catalogue;
use crate::ftth::model::{Buildings, prices};
use crate::ftth::received::Map;
use crate::streets::{Edge, Kind};

type Test = fn(&Edge) -> bool;

fn is_duct(edge: &Edge) -> bool {
    edge.duct.is_some()
}

fn is_span(edge: &Edge) -> bool {
    edge.kind == Kind::Aerial
}

pub(super) struct Priced<'a> {
    buildings: &'a Buildings<'a>,
    catalogue: &'a Catalogue<'a>,
    road_prices: Vec<f64>,
}

impl<'a> Priced<'a> {
    pub(super) fn new(buildings: &'a Buildings<'a>, catalogue: &'a Catalogue<'a>) -> Self {
        Self { buildings, catalogue, road_prices: prices::road_prices(&buildings.survey.roads, catalogue) }
    }
}

impl Map for Priced<'_> {
    fn homes_at(&self, walls: &[Coord]) -> Vec<Option<[u32; 2]>> {
        self.buildings.homes_at(walls)
    }

    fn lay(&self, line: &[Coord], is_assumed: bool, terms: &mut Terms) {
        let (survey, settings) = (&*self.buildings.survey, self.catalogue.settings);
        let beside = |at: Coord, metres: f64, suits: Test| {
            survey.index.outward(at, metres).map(|spot| survey.graph.edge(spot.segment)).find(|edge| suits(edge))
        };
        let at = middle(line);
        if is_assumed && terms.kind == RouteKind::New {
            let lies_in = |suits| {
                let places = [line[0], at, line[line.len() - 1]];
                places.into_iter().all(|at| beside(at, settings.streets.duct_beside_m, suits).is_some())
            };
            let kinds: [(_, Test); 2] = [(RouteKind::Duct, is_duct), (RouteKind::Aerial, is_span)];
            terms.kind = kinds.into_iter().find(|kind| lies_in(kind.1)).map_or(terms.kind, |kind| kind.0);
        }
        let usual = self.catalogue.usual_per_m(terms.kind);
        let (price, is_private) = match terms.kind {
            RouteKind::Duct => {
                let Some(pool) = beside(at, SAME_STREET_M, is_duct).and_then(|edge| edge.duct) else { return };
                let price;
                (price, terms.capacity, terms.room) = prices::pooled(&survey.ducts[pool as usize], usual);
                (price, false)
            }
            RouteKind::Aerial => {
                let span = beside(at, SAME_STREET_M, is_span).and_then(|edge| edge.span);
                terms.room = span.map_or(settings.capacity.span_cables, |span| survey.spans[span as usize]);
                return;
            }
            RouteKind::StreetCrossing => return,
            _ => {
                let tolls = line.windows(2).filter_map(|pair| survey.barriers.aerial_toll(pair[0], pair[1]));
                let unstated = settings.prices.crossing.unwrap_or(0.0);
                terms.fee = tolls.map(|toll| toll.stated + f64::from(toll.unstated) * unstated).sum();
                let Some(index) = beside(at, SAME_STREET_M, |edge| edge.road.is_some()).and_then(|edge| edge.road)
                else {
                    return;
                };
                let road = &survey.roads[index as usize];
                if road.price_per_m.is_none() {
                    (terms.road_class, terms.surface) = (road.class.clone(), road.surface.clone());
                }
                (self.road_prices[index as usize], terms.kind == RouteKind::New && road.is_private)
            }
        };
        terms.own_price = Some(price).filter(|price| (price - self.catalogue.route_per_m(terms)).abs() > 1e-9);
        terms.is_private = is_private;
    }
}
