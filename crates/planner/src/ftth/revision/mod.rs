//! Choosing the network. A design with no earlier one has one candidate, and any other up to three:
//!
//! | Candidate | What it is |
//! |---|---|
//! | Extended | The earlier network as it is, with whoever is new hung on it |
//! | Adapted | A search that starts from it, and changes what saves more than the inertia |
//! | Reference | A search that holds only what is built. It gives the bound, and what a fresh design would save |

mod candidate;
mod edits;
mod rank;
mod verdicts;

use std::time::Instant;

use candidate::Brief;
pub(super) use candidate::Candidate;
use rank::{Baseline, CENT, Rank};
use spanwright_network::Change;
use spanwright_network::fibre::ChangeOrder;
use spanwright_steiner::{self as steiner, Effort, Method};

use super::model::{DRAFT, Earlier, Held, Hold, Model, Town};
use super::search::{self, Bound, CurvePoint, Kept};
use crate::design::{Finish, Issues, grouped};
use crate::{Design, Inputs, Monitor, Project, Result, Settings};

/// The shares of a time limit for the reference, and for each other candidate.
const TIME_SHARES: [f64; 2] = [0.6, 0.2];

/// The network that a design is, and what is known of it.
pub(super) struct Choice<'a> {
    pub(super) chosen: Candidate<'a>,
    /// The problem that the bound and the curve are of. A draft may have none.
    pub(super) reference: Option<&'a Model<'a>>,
    pub(super) lower_bound: Option<f64>,
    pub(super) curve: Option<Vec<CurvePoint>>,
    pub(super) changes: Option<Vec<Change>>,
    pub(super) fresh_saving: Option<f64>,
    pub(super) notes: Vec<String>,
    pub(super) issues: Issues,
    pub(super) stopped_early: bool,
    pub(super) seconds: f64,
}

/// A job, and the town with its earlier network.
#[derive(Clone, Copy)]
pub(super) struct Reviser<'a> {
    pub(super) town: &'a Town,
    pub(super) inputs: &'a Inputs,
    pub(super) project: &'a Project,
    pub(super) finish: Finish,
    pub(super) monitor: &'a Monitor,
}

impl<'a> Reviser<'a> {
    /// `issues` are those of the inputs and the town. `draw` makes the design of the choice.
    pub(super) fn design(
        self,
        issues: Issues,
        draw: impl FnOnce(Choice, &Inputs, &Project, Finish) -> Result<Design>,
    ) -> Result<Design> {
        let (started, settings, earlier) = (Instant::now(), &self.project.settings, self.town.earlier.as_ref());
        let built = earlier
            .filter(|earlier| earlier.has_built())
            .map(|earlier| Held::new(self.town, earlier, Hold::Built, settings));
        let mut candidates =
            earlier.map(|earlier| self.revisions(earlier, built.as_ref())).transpose()?.unwrap_or_default();

        // Without the cuts that the earlier network makes in the graph, the reference is the very design of a fresh start.
        let needs_reference =
            self.finish == Finish::Final || candidates.iter().all(|candidate| candidate.fault().is_some());
        let plain = earlier.filter(|earlier| needs_reference && !earlier.has_built() && !earlier.has_hand_edits());
        let plain = plain
            .map(|earlier| Town::new(self.inputs, self.project, (None, earlier.proposed_hub()), &mut Issues::default()))
            .transpose()?;
        let town = plain.as_ref().unwrap_or(self.town);
        let is_alone = candidates.iter().all(|candidate| candidate.is_as_stored);
        let own_settings = with_time_share(settings, if is_alone { 1.0 } else { TIME_SHARES[0] });
        let mut model = needs_reference
            .then(|| Model::new(town, &own_settings, built.as_ref(), self.inputs.frame()))
            .transpose()?;
        let (mut bound, mut curve) = (None, None);
        if let Some(model) = &mut model {
            // The search leaves a thread idle at times, and the inputs keep their base map for the views.
            let (outcome, _) = rayon::join(|| self.brief().search(model, None), || self.inputs.base_map(settings));
            let outcome = outcome?;
            self.monitor.check()?;
            candidates.push(self.brief().candidate(town, model, &outcome)?);
            (bound, curve) = (outcome.bound, outcome.curve);
        }
        let mut choice = self.choose(candidates, model.as_ref(), bound.as_ref(), issues)?;
        (choice.curve, choice.seconds) = (curve, started.elapsed().as_secs_f64());
        self.monitor.check()?;
        self.monitor.stage("Drawing the design");
        draw(choice, self.inputs, self.project, self.finish)
    }

    fn brief(self) -> Brief<'a> {
        let earlier = self.town.earlier.as_ref().map(|earlier| &earlier.network);
        Brief { earlier, finish: self.finish, crs: self.inputs.frame().crs(), monitor: self.monitor }
    }

    /// The candidates that keep what is planned but not built. One that fails, as over a budget, is none.
    fn revisions(self, earlier: &Earlier, built: Option<&Held>) -> Result<Vec<Candidate<'a>>> {
        let settings = &self.project.settings;
        let is_all_built = built.is_some() && earlier.network.marks().all(|mark| mark.state.is_built());
        if (is_all_built && !earlier.is_unchanged) || self.starts_afresh(earlier) {
            return Ok(Vec::new());
        }
        let held =
            (earlier.network.is_pon == settings.is_pon()).then(|| Held::new(self.town, earlier, Hold::All, settings));
        let held = held.filter(|held| earlier.is_unchanged || held.suits(self.town, settings));
        let mut quick = with_time_share(settings, TIME_SHARES[1]);
        quick.target.curve = false;
        if built.is_none() && settings.steering.inertia_percent > 0.0 {
            quick.solver.effort = Effort::Fast;
        }
        let extended = held.and_then(|held| self.extended(earlier, &held, &quick).transpose());
        let mut candidates: Vec<_> = extended.and_then(Result::ok).into_iter().collect();
        let is_enough = |extended: &Candidate| {
            let is_sound = extended.fault().is_none() && extended.unfollowed.len() == 0;
            extended.is_as_stored || (self.finish == Finish::Draft && is_sound && !settings.target.is_set())
        };
        if !candidates.iter().any(is_enough) {
            candidates.extend(self.adapted(earlier, built, &quick).ok());
        }
        self.monitor.check()?;
        Ok(candidates)
    }

    /// Only `auto` starts from a tree.
    fn starts_afresh(self, earlier: &Earlier) -> bool {
        let has_to_stay = earlier.is_unchanged || earlier.has_hand_edits() || earlier.has_built();
        self.project.settings.solver.method != Method::Auto && !has_to_stay
    }

    /// `None` where a draft is had sooner by mending the earlier tree.
    fn extended(self, earlier: &Earlier, held: &Held, settings: &Settings) -> Result<Option<Candidate<'a>>> {
        let mut model = Model::new(self.town, settings, Some(held), self.inputs.frame())?;
        let is_as_stored = earlier.is_unchanged && held.is_whole;
        let has_to_stay = earlier.has_hand_edits() || earlier.has_built();
        if self.finish == Finish::Draft && !model.customers.is_empty() && !has_to_stay {
            return Ok(None);
        }
        let brief = Brief { finish: Finish::Draft, ..self.brief() };
        let outcome =
            if is_as_stored { search::only_held(&model, self.monitor)? } else { brief.search(&mut model, None)? };
        let mut candidate = Candidate { is_as_stored, ..brief.candidate(self.town, &mut model, &outcome)? };
        for (verdict, premise) in candidate.verdicts.iter_mut().zip(&self.town.premises).filter(|_| is_as_stored) {
            *verdict = verdict.take().map(|today| self.town.left_out_before(premise).cloned().unwrap_or(today));
        }
        Ok(Some(candidate))
    }

    fn adapted(self, earlier: &Earlier, built: Option<&Held>, settings: &Settings) -> Result<Candidate<'a>> {
        let mut model = Model::new(self.town, settings, built, self.inputs.frame())?;
        model.favour_hand_edits();
        let from = (model.earlier_ways(), Kept::of(earlier, &model));
        let outcome = self.brief().search(&mut model, Some(&from))?;
        self.brief().candidate(self.town, &mut model, &outcome)
    }

    /// If there is a reference, it is the last of the candidates.
    fn choose<'m>(
        self,
        mut candidates: Vec<Candidate<'m>>,
        reference: Option<&'m Model<'m>>,
        bound: Option<&Bound>,
        mut issues: Issues,
    ) -> Result<Choice<'m>> {
        let (settings, earlier) = (&self.project.settings, self.town.earlier.as_ref());
        let (mut best, mut order, mut notes, mut fresh_saving) = (0, None, Vec::new(), None);
        if let Some(earlier) = earlier {
            let baseline = Baseline::new(&earlier.network, settings);
            let mut orders: Vec<ChangeOrder> =
                candidates.iter().map(|candidate| baseline.changes_to(candidate)).collect();
            let ranks: Vec<Rank> = candidates
                .iter()
                .zip(&orders)
                .map(|(candidate, order)| Rank::of(candidate, order, self.town, settings))
                .collect();
            for rival in (1..ranks.len()).filter(|_| !candidates[0].is_as_stored) {
                best = if ranks[rival].beats(&ranks[best]) { rival } else { best };
            }
            notes.extend(earlier.notes.iter().cloned());
            if self.starts_afresh(earlier) {
                notes.push(format!(
                    "Only auto starts from an earlier design, so {} made a new one.",
                    settings.solver.method.name()
                ));
            }
            if let ([_, .., fresh], Some(_)) = (&ranks[..], reference) {
                fresh_saving =
                    (fresh.homes >= ranks[best].homes).then(|| (ranks[best].objective - fresh.objective).max(0.0));
                notes.extend(fresh_note([&ranks[best], fresh], orders[orders.len() - 1].changes.len(), settings));
            }
            order = Some(orders.swap_remove(best));
        }
        let fresh = candidates.last().filter(|_| reference.is_some());
        let lower_bound = fresh.zip(bound).and_then(|(fresh, bound)| self.bound_for(&candidates[best], fresh, bound));
        // A network that is kept without a search has the bottlenecks that a search finds.
        let serves_alike = |fresh: &&Candidate| {
            fresh.verdicts.iter().map(Option::is_some).eq(candidates[best].verdicts.iter().map(Option::is_some))
        };
        let bottlenecks =
            fresh.filter(|_| candidates[best].is_as_stored).filter(serves_alike).map(|fresh| fresh.bottlenecks.clone());
        let mut chosen = candidates.swap_remove(best);
        if let Some(breach) = chosen.fault() {
            return Err(
                steiner::Error::Rejected(format!("{}: {}", breach.violation.label, breach.violation.message)).into()
            );
        }
        [bottlenecks.as_ref().unwrap_or(&chosen.bottlenecks), &chosen.remarks, &chosen.unfollowed]
            .into_iter()
            .for_each(|more| issues.extend(more));
        let changes =
            earlier.zip(order).and_then(|(earlier, order)| self.record(&mut chosen, earlier, order, &mut issues));
        chosen.network.revision.problem = Some(if self.finish == Finish::Draft {
            DRAFT.to_owned()
        } else {
            self.inputs.digest(self.project, self.finish)
        });
        let stopped_early = self.monitor.is_cancelled();
        Ok(Choice {
            chosen,
            reference,
            lower_bound,
            curve: None,
            changes,
            fresh_saving,
            notes,
            issues,
            stopped_early,
            seconds: 0.0,
        })
    }

    /// The reference's bound, if the chosen network is among those that it is of.
    fn bound_for(self, chosen: &Candidate, fresh: &Candidate, bound: &Bound) -> Option<f64> {
        let settings = &self.project.settings;
        let mut verdicts = fresh.town.premises.iter().zip(fresh.verdicts.iter().zip(&chosen.verdicts));
        let serves_as_many = verdicts
            .all(|(premise, (theirs, ours))| !premise.is_required(settings) || theirs.is_some() || ours.is_none());
        let bound = match bound {
            Bound::Plain(bound) => *bound,
            Bound::Target(bound) => bound.for_homes(chosen.new_homes())?,
        };
        let bound = bound * settings.business.goal().map_or(1.0, |values| values.passing);
        // An edit by hand can save by breaking a rule.
        let is_outside = !chosen.breaches.is_empty()
            && self.town.earlier.as_ref().is_some_and(Earlier::has_hand_edits)
            && chosen.objective < bound;
        (serves_as_many && chosen.unused.iter().all(|number| fresh.unused.contains(number)) && !is_outside)
            .then_some(bound)
    }

    /// Numbers the revision, reports what became of the edits by hand, and returns the change order if there is one.
    fn record(
        self,
        chosen: &mut Candidate,
        earlier: &Earlier,
        order: ChangeOrder,
        issues: &mut Issues,
    ) -> Option<Vec<Change>> {
        for change in order.overruled.iter().map(|&index| &order.changes[index]) {
            let message = format!(
                "{} was edited by hand, and had to be {}: {}.",
                change.label,
                change.kind.name(),
                change.detail
            );
            issues.add("edit_ignored", Some(change.at), message);
        }
        for misplaced in earlier.misplaced.iter().filter(|misplaced| misplaced.kind == "off_route") {
            let message = format!("{} was off the trenches, and is taken to the nearest.", misplaced.label);
            issues.add("edit_ignored", misplaced.place(), message);
        }
        for broken in chosen.breaches.iter().map(|breach| &breach.violation) {
            issues.add("broken_rule", broken.place(), format!("{}: {}", broken.label, broken.message));
        }
        let baseline = earlier.baseline.as_ref();
        let changes = baseline
            .map_or(order, |baseline| Baseline::new(baseline, &self.project.settings).changes_to(chosen))
            .changes;
        let is_new = !earlier.is_draft() && (!changes.is_empty() || earlier.is_edited);
        chosen.network.revision.number = baseline.unwrap_or(&earlier.network).revision.number + u32::from(is_new);
        // Nobody was given a draft.
        (!earlier.is_draft()).then_some(changes)
    }
}

fn with_time_share(settings: &Settings, share: f64) -> Settings {
    let mut settings = settings.clone();
    settings.solver.time_limit = settings.solver.time_limit.map(|limit| limit * share);
    settings
}

fn fresh_note([chosen, fresh]: [&Rank; 2], changes: usize, settings: &Settings) -> Option<String> {
    let (saving, shown) = (chosen.objective - fresh.objective, settings.presentation());
    let gain = match fresh.homes.checked_sub(chosen.homes)? {
        0 if saving < 0.5 + CENT => return None,
        0 if settings.business.maximise_npv => format!("raise the NPV by {}", shown.money(saving)),
        0 => format!("save {}", shown.money(saving)),
        more => format!("connect {} more of the homes", grouped(more as f64)),
    };
    let advice = "Set `steering.inertia_percent` to 0 for it";
    Some(format!("A fresh design would {gain}, with {} changes to the earlier one. {advice}.", grouped(changes as f64)))
}
