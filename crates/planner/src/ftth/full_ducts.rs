//! A new trench beside a full duct.
//!
//! A greedy method never goes back to swap a duct that it has filled for the trench beside it. So the solver is told
//! that the duct may overflow, for the difference in price, and where it does the trench is dug instead.

use spanwright_steiner::{Link, Problem};

use super::model::{Model, Use};
use super::tree::Feeds;
use crate::streets::Kind;

/// The trench that can stand in for a full duct, and how much more it costs.
fn relief(model: &Model, duct: u32) -> Option<(u32, f64)> {
    let (way, limits) = (model.way(duct), &model.settings.capacity);
    let is_limited_duct = matches!(way.usage, Use::Street { kind: Kind::Duct, .. }) && way.capacity.is_some();
    let holds_all = |&trench: &u32| model.way(trench).capacity.or(limits.homes).or(limits.businesses).is_none();
    let trench = model.twin(duct).filter(|_| is_limited_duct).filter(holds_all)?;
    let extra = (model.way(trench).cost() - way.cost()).max(0.0);
    limits.overflow_per_m.is_none_or(|price| extra < price * way.length).then_some((trench, extra))
}

pub(super) fn let_overflow(model: &Model, problem: &mut Problem) {
    for duct in 0..model.ways.len() as u32 {
        if let Some((_, extra)) = relief(model, duct) {
            let mut flow = model.flow(model.way(duct));
            flow.overflow_cost = Some(extra);
            problem.set_flow(duct, flow);
        }
    }
}

/// The solver's links, with a trench in place of each duct that overflows.
pub(super) fn relieve(model: &Model, links: &[Link]) -> Feeds {
    let mut feeds = Feeds::new(model, links);
    for link in links.iter().filter(|link| link.overflows) {
        if let Some((trench, _)) = relief(model, link.edge) {
            feeds.hang(link.to, trench);
        }
    }
    feeds
}
