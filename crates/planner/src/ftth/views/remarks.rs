//! What the planner should know of a design, beyond its figures.

use spanwright_steiner::Method;

use super::FtthFigures;
use crate::design::{Issues, NOT_CONVERGED, grouped};
use crate::ftth::model::{Model, Use};
use crate::ftth::search::{Outcome, homes_for, unused_forced};
use crate::settings::Business;
use crate::streets::{Kind, Spot};

/// A line this near to a street's, in metres, is in that street.
const BESIDE_M: f64 = 6.0;

/// Reports the edits that the design could not follow, and the drops that run through something.
pub(super) fn report(model: &Model, outcome: &Outcome, issues: &mut Issues) {
    let (town, network) = (model.town, &outcome.plan.network);
    for (_, customer, drop) in network.tree.served(model) {
        let Some((route, obstacle)) =
            model.entry(drop.edge).and_then(|entry| Some((&entry.route, entry.route.through?)))
        else {
            continue;
        };
        let (number, obstacle, longest) = (customer.premise + 1, obstacle.words(), model.settings.drops.max_m);
        let message =
            format!("The drop of building {number} runs through {obstacle}, as no way round is within {longest} m.");
        issues.add("drop_through", Some((route.start.at() + route.wall) / 2.0), message);
    }
    for number in unused_forced(model, &network.tree) {
        let message =
            "This forced route is not used from end to end: nobody can be served through it within the limits.";
        issues.add("edit_ignored", Some(town.clicks[number as usize]), message);
    }
    let is_forbidden = |spot: Spot| town.forbidden.contains(&town.survey.graph.edge(spot.segment).stretch);
    for link in network.trenches(model).filter(|_| !town.forbidden.is_empty()) {
        let (way, at) = (model.way(link.edge), (town.graph.at(link.from) + town.graph.at(link.to)) / 2.0);
        let is_long = matches!(way.usage, Use::Street { kind: Kind::LeadIn, .. }) && way.length > 4.0 * BESIDE_M;
        if is_long && town.survey.index.outward(at, BESIDE_M).any(is_forbidden) {
            let message =
                "A lead-in runs along this forbidden route, as the hub on it has no other way out. Move the hub.";
            issues.add("edit_ignored", Some(at), message);
        }
    }
    let Some(plant) = &network.plant else { return };
    for pin in &town.sites.pins {
        let stands = if pin.is_cabinet {
            plant.cabinets.iter().any(|cabinet| cabinet.node == pin.node)
        } else {
            plant.terminals.iter().any(|terminal| terminal.node == pin.node)
        };
        if !stands {
            let message = format!(
                "No {} stands at this pin, as the network does not pass it or no home is within its reach. The nearest \
                 point of the network is tried instead. Force a route along its street.",
                pin.name()
            );
            issues.add("edit_ignored", Some(town.graph.at(pin.node)), message);
        }
    }
    for cable in plant.cables.iter().filter(|cable| cable.laid_m > model.settings.pon.drum_m + 0.01) {
        let message = format!(
            "A cable of {} m is longer than pon.drum_m, as there is nowhere on its way to splice it. Add a chamber or a pole.",
            grouped(cable.laid_m)
        );
        issues.add("long_cable", Some(town.graph.at(cable.nodes[0])), message);
    }
}

/// What was assumed for the user, and where the search fell short.
pub(super) fn notes(model: &Model, outcome: &Outcome, figures: &FtthFigures) -> Vec<String> {
    let (method, homes) = (model.settings.solver.method, figures.homes);
    let mut notes = model.town.notes.clone();
    if outcome.had_earlier && method != Method::Auto {
        notes.push(format!("Only auto starts from an earlier design, so {} made a new one.", method.name()));
    }
    if let Some(percent) =
        model.settings.target.coverage_percent.filter(|&percent| homes.connected < homes_for(model, percent))
    {
        notes.push(format!(
            "The target of {percent}% is not met: only {} homes can be connected.",
            grouped(homes.connected as f64)
        ));
    }
    if homes.connected == 0 {
        notes.push("No building is connected. The premises layer gives the reason for each.".to_owned());
    }
    notes.extend(of_phases(model, figures));
    notes.extend(of_business(&model.settings.business).map(String::from));
    if model.settings.business.maximise_npv && figures.premises.get("unprofitable").is_some_and(|&count| count > 0) {
        let words = "The homes that lower the NPV are left out. Without `business.maximise_npv`, the design gives the \
                     grant that would make them pay.";
        notes.push(words.to_owned());
    }
    if !outcome.converged {
        notes.push(NOT_CONVERGED.to_owned());
    }
    notes
}

fn of_business(business: &Business) -> Option<&'static str> {
    if business.monthly_revenue.is_none() {
        let words = "There is no business case, as `business.monthly_revenue` is not set.";
        return (*business != Business::default()).then_some(words);
    }
    let words = "The take-up is at most 1%. `business.take_up_percent` is in percent, so two homes in five are 40.";
    business.take_up_percent.iter().all(|&percent| percent <= 1.0).then_some(words)
}

fn of_phases(model: &Model, figures: &FtthFigures) -> Option<String> {
    let (asked, built) = (&model.settings.phases, &figures.phases);
    let piece = if model.settings.is_pon() { "cabinet area" } else { "group of homes" };
    if let Some(count) = asked.count.filter(|&count| (1..count as usize).contains(&built.len())) {
        return Some(format!(
            "Only {} of the {count} phases can be made, as each has at least one whole {piece}.",
            built.len()
        ));
    }
    let (budget, shown) = (asked.budget?, model.settings.presentation());
    let over = || (1_u32..).zip(built).filter(|(_, phase)| phase.cost > budget * (1.0 + 1e-9));
    let (number, dearest) = over().max_by(|a, b| a.1.cost.total_cmp(&b.1.cost))?;
    Some(format!(
        "{} of the {} phases cost more than `phases.budget`, as each has at least one whole {piece} with its feeder. The \
         dearest is phase {number}, at {}.",
        over().count(),
        built.len(),
        shown.money(dearest.cost.ceil())
    ))
}
