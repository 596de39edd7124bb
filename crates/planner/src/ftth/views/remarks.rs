//! What the planner should know of a design, beyond its figures.

use super::FtthFigures;
use crate::Settings;
use crate::design::grouped;
use crate::ftth::model::{LeftOut, Status, Town};
use crate::settings::Business;

/// What was assumed for the user, and where the design falls short.
pub(super) fn notes(town: &Town, settings: &Settings, figures: &FtthFigures) -> Vec<String> {
    let (homes, mut notes) = (figures.homes, town.notes.clone());
    if let Some(percent) = settings.target.coverage_percent.filter(|&percent| homes.connected < town.homes_for(percent))
    {
        notes.push(format!(
            "The target of {percent}% is not met: only {} homes can be connected.",
            grouped(homes.connected as f64)
        ));
    }
    if homes.connected == 0 {
        notes.push("No building is connected. The premises layer gives the reason for each.".to_owned());
    }
    notes.extend(of_the_count(town, figures));
    notes.extend(of_phases(settings, figures));
    notes.extend(of_business(&settings.business).map(String::from));
    if settings.business.maximise_npv && figures.premises.get("unprofitable").is_some_and(|&count| count > 0) {
        let words = "The homes that lower the NPV are left out. Without `business.maximise_npv`, the design gives the \
                     grant that would make them pay.";
        notes.push(words.to_owned());
    }
    notes
}

/// A wrong column or a wrong type shows as far more homes than buildings, or far fewer.
fn of_the_count(town: &Town, figures: &FtthFigures) -> Option<String> {
    const MOST_IN_A_BUILDING: f64 = 25.0;
    const FEWEST_IN_A_BUILDING: f64 = 0.25;
    let is_in_the_job =
        |why: &LeftOut| why.status != Status::Merged && !why.reason.starts_with("Outside") && !why.is_by_edit();
    let all = town.premises.iter().filter(|premise| premise.left_out.as_ref().is_none_or(is_in_the_job)).count() as f64;
    let (homes, wanted) =
        (figures.homes.total as f64, town.premises.iter().filter(|premise| premise.is_wanted()).count() as f64);
    let (buildings, doubt) = match () {
        () if wanted > 1.0 && homes > MOST_IN_A_BUILDING * wanted => {
            (wanted, "many. Check that `columns.homes` counts homes, and not years, areas or people")
        }
        () if all >= 10.0 && homes < FEWEST_IN_A_BUILDING * all => {
            (all, "few. Check why the others are left out, in the premises layer")
        }
        () => return None,
    };
    Some(format!("{} homes in {} buildings seem too {doubt}.", grouped(homes), grouped(buildings)))
}

fn of_business(business: &Business) -> Option<&'static str> {
    if business.monthly_revenue.is_none() {
        let words = "There is no business case, as `business.monthly_revenue` is not set.";
        return (*business != Business::default()).then_some(words);
    }
    let words = "The take-up is at most 1%. `business.take_up_percent` is in percent, so two homes in five are 40.";
    business.take_up_percent.iter().all(|&percent| percent <= 1.0).then_some(words)
}

pub(super) fn of_phases(settings: &Settings, figures: &FtthFigures) -> Option<String> {
    let (asked, built) = (&settings.phases, &figures.phases);
    let piece = if settings.is_pon() { "cabinet area" } else { "group of homes" };
    if let Some(count) = asked.count.filter(|&count| (1..count as usize).contains(&built.len())) {
        return Some(format!(
            "Only {} of the {count} phases can be made, as each has at least one whole {piece}.",
            built.len()
        ));
    }
    let (budget, shown) = (asked.budget?, settings.presentation());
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
