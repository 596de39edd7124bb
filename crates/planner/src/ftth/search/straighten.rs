//! Direct routes for a design that has chosen its homes by money alone.

use spanwright_steiner::Method;

use super::plan::Plan;
use super::solver::{Search, Step};
use crate::Result;
use crate::ftth::model::{Model, Service};

/// Solves again for the same homes, with the weights of the routes. That stands if it keeps the budget and makes no loss.
pub(super) fn straighten(search: &Search, mut plan: Plan) -> Result<Plan> {
    let (model, settings) = (search.model, search.model.settings);
    let applies = model.defers_weights() && settings.solver.method == Method::Auto && search.inertia() == 0.0;
    if !applies || search.is_over() || weight(model, &plan) == 0.0 {
        return Ok(plan);
    }
    let tree = &plan.layout.tree;
    let service = |door: u32| if tree.holds(door) { Service::Required } else { Service::Optional(0.0) };
    let mut problem = model.pose(&search.floor.each, |customer| service(customer.door)).0;
    for (id, way) in (0..).zip(&model.ways).filter(|(_, way)| model.street(way).is_some()) {
        let mut flow = model.flow(way);
        flow.unit_cost += model.weight_under(way, &settings.routes);
        problem.set_flow(id, flow);
    }
    let rival = Plan::new(search, search.call(&problem, Step { from: Some(tree), ..Step::thorough(0.5) })?.tree)?;

    let serves_them =
        rival.layout.tree.served(model).map(|served| served.0).eq(tree.served(model).map(|served| served.0));
    let doing_nothing: f64 = model.customers.iter().filter_map(|customer| model.stake(customer)).sum();
    let is_affordable = match settings.target.budget {
        Some(budget) => rival.bill.total() <= budget,
        None => rival.objective <= doing_nothing || plan.objective > doing_nothing,
    };
    if serves_them && is_affordable {
        let margin = weight(model, &rival) - weight(model, &plan);
        plan.try_plan(rival, margin);
    }
    Ok(plan)
}

fn weight(model: &Model, plan: &Plan) -> f64 {
    let routes = &model.settings.routes;
    plan.layout
        .trenches(model)
        .map(|link| f64::from(link.demand) * model.weight_under(model.way(link.edge), routes))
        .sum()
}
