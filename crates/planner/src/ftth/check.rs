//! Checking a fibre design as it now stands.

use std::borrow::Cow;

use spanwright_gis::{self as gis, Layer};
use spanwright_network::fibre::{self, Network, Reading};
use spanwright_network::plane::middle;
use spanwright_network::{Change, Violation, named, rows};

use super::catalogue::Catalogue;
use super::network::{self, Billing, Measures, Scope, in_order_of_light, is_of_format_1, lay_tubes, verify};
use super::received::{Map, Received, receive};
use super::views::{self, Checked};
use crate::design::{BASE_MAP, Bill, Issues, Row, Stage};
use crate::{Check, Design, Figures, Result, Summary};

/// What holds only of the network as it was designed, at its prices.
const OF_THE_DESIGN: [&str; 3] = ["coverage", "changes", "change_lines"];
/// All that the first release has of a PON's plant.
const EARLY_PLANT: [&str; 4] = ["cabinets", "cables", "cabinet_areas", "closures"];
const UNUSED_ROUTE: &str = "unused_route";

/// Whether a check needs this layer of a stored design.
pub(crate) fn is_checked(layer: &str) -> bool {
    [&fibre::LAYERS[..], &OF_THE_DESIGN, &BASE_MAP, &["bom", "cabinet_areas", "permits", "issues"]]
        .concat()
        .contains(&layer)
}

/// A design that was checked, with its network.
pub(super) struct Verified {
    pub(super) design: Design,
    pub(super) network: Network,
    pub(super) measures: Measures,
}

pub(crate) fn check(check: &Check) -> Result<Design> {
    Ok(verified(check, &())?.design)
}

/// The network, and the layers that have what it does not hold.
fn read<'a>(check: &'a Check, catalogue: &Catalogue, map: &dyn Map) -> Result<(Reading, Cow<'a, [Layer]>)> {
    let Some(records) = &check.records else {
        return Ok((
            network::read(&check.layers, &check.frame, Some(&check.recorded), catalogue)?,
            Cow::Borrowed(&check.layers),
        ));
    };
    let Received { reading, premises, issues } =
        receive((records.clone(), check.settings.is_pon()), &check.frame, catalogue, map)?;
    Ok((reading, vec![premises, issues.layer(check.frame.crs())].into()))
}

/// The map is for someone else's network.
pub(super) fn verified(check: &Check, map: &dyn Map) -> Result<Verified> {
    let (settings, catalogue) = (&check.settings, Catalogue::new(&check.settings));
    if settings.is_pon() != check.recorded.is_pon() && check.records.is_none() {
        let cause = format!(
            "it is {}, and the settings give another architecture",
            if settings.is_pon() { "point to point" } else { "a PON" }
        );
        return Err(gis::Error::input(
            &check.file,
            cause,
            "Leave `architecture` as it is, or design again with --from",
        )
        .into());
    }
    let (mut reading, stored) = read(check, &catalogue, map)?;
    let stored = &*stored;
    let changes = reading.is_edited.then(|| network::hand_changes(&reading, &check.recorded));
    let mut network = std::mem::take(&mut reading.network);
    let mut measures = Measures::of(&network, &settings.pon);
    if !has_stated_bundles(&network, &measures, &catalogue, stored) {
        lay_tubes(&mut network, &measures, &catalogue);
    }
    in_order_of_light(&mut network, &mut measures);
    let scope = if check.new_work_only { Scope::New } else { Scope::All };
    let billing = Billing { network: &network, measures: &measures, catalogue: &catalogue, scope };
    let (violations, mut bill) = rayon::join(|| violations(billing, &reading, check), || billing.bill());
    let is_early_pon = settings.is_pon() && !network.is_pon;
    if is_early_pon {
        keep_stored_plant(&mut bill, stored);
    }

    let keeps_phases = settings.phases == check.recorded.phases;
    let Checked { mut layers, figures, mut notes } =
        views::checked((billing, &bill), (&reading, stored), keeps_phases, check.frame.crs());
    notes.extend(reading.notes.iter().cloned());
    let is_as_designed = !reading.is_edited && *settings == check.recorded;
    let carried = ["permits"]
        .iter()
        .chain(OF_THE_DESIGN.iter().filter(|_| is_as_designed))
        .chain(EARLY_PLANT.iter().filter(|_| is_early_pon));
    layers.extend(carried.filter_map(|name| named(stored, name).cloned()));
    notes.extend(caveats(check, &reading, is_early_pon));
    let mut revision = network.revision.clone();
    revision.number += u32::from(reading.is_edited);
    // A design that starts from this one must not take it for finished.
    revision.problem = revision.problem.filter(|_| *settings == check.recorded);
    let new_work = if network.marks().any(|mark| mark.state.is_built()) {
        Billing { scope: Scope::New, ..billing }.bill().total()
    } else {
        bill.total()
    };
    layers.extend(changes.iter().flat_map(|changes| Change::layers(changes, check.frame.crs())));
    layers.push(fibre::revision_layer(&revision, &layers, new_work));

    let summary = Summary {
        notes,
        revision: revision.number,
        changes: changes.as_deref().map(Change::figures),
        ..Summary::new(settings, bill.total(), 0.0, Figures::Ftth(figures))
    };
    let design = Design::checked(check, summary, layers, (&bill, &issues(billing, stored)), violations)?;
    Ok(Verified { design, network, measures })
}

/// Bundles are taken as stated, unless an edit has changed what lies in them.
fn has_stated_bundles(network: &Network, measures: &Measures, catalogue: &Catalogue, stored: &[Layer]) -> bool {
    let mut then: Vec<_> = rows(stored, "trenches").map(|row| row.count("tubes")).collect();
    let mut now: Vec<_> = measures.contents.iter().map(|contents| Some(contents.tubes())).collect();
    then.sort_unstable();
    now.sort_unstable();
    let is_stated = network.routes.iter().all(|route| route.tubes.is_some() == route.terms.kind.is_dug());
    then == now && is_stated && !catalogue.bundles.sizes().is_empty()
}

fn violations(billing: Billing, reading: &Reading, check: &Check) -> Vec<Violation> {
    let deleted = reading.deleted_drops.iter().filter(|deleted| deleted.2).map(|&(id, at, _)| {
        let message = "Its drop was deleted, so it is left out from now on. Draw a drop to serve it.";
        Violation::new("no_drop", format!("Building {id}"), Some(at), message)
    });
    let mut breaches = verify(billing.network, billing.measures, billing.catalogue);
    // Format 1 does not say which existing chambers and poles a trench passes.
    if is_of_format_1(&check.layers)
        && check.records.is_none()
        && !reading.is_edited
        && check.settings.pon.chamber_spacing_m >= check.recorded.pon.chamber_spacing_m
    {
        breaches.retain(|breach| breach.violation.kind != "chamber_spacing");
    }
    reading
        .violations
        .iter()
        .cloned()
        .chain(deleted)
        .chain(breaches.into_iter().map(|breach| breach.violation))
        .collect()
}

/// Those that the design had, and the trenches that lead to nothing.
fn issues(Billing { network, measures, .. }: Billing, stored: &[Layer]) -> Issues {
    let mut issues = Issues::default();
    for row in rows(stored, "issues").filter(|row| row.text("kind") != UNUSED_ROUTE) {
        issues.add(row.text("kind").to_owned(), row.position(), row.text("message"));
    }
    for &index in &measures.forest.order {
        let route = &network.routes[index];
        if !route.mark.state.is_built()
            && !network.drops.is_empty()
            && measures.loads[route.ends[1]].demand() + measures.contents[index].tubes() == 0
        {
            let message =
                format!("Trench {} serves nobody, and is billed. Delete it, unless it is for later.", index + 1);
            issues.add(UNUSED_ROUTE, Some(middle(&route.line)), message);
        }
    }
    issues
}

/// What could not be worked out again.
fn caveats(check: &Check, reading: &Reading, is_early_pon: bool) -> impl Iterator<Item = String> {
    let has = |name: &str| named(&check.layers, name).is_some();
    let is_as_designed = !reading.is_edited && check.settings == check.recorded;
    let caveats = [
        (
            is_early_pon,
            "The design has no terminals or joints, so only its trenches and drops are checked. The rest of its bill is as it was.",
        ),
        (
            reading.is_edited && has("permits"),
            "The permits are those of before the edits, as the file holds no barriers. Design again with --from to renew them.",
        ),
        (
            !is_as_designed && OF_THE_DESIGN.into_iter().any(has),
            "Its earlier change order and its curve of coverage no longer hold, and are left out.",
        ),
    ];
    caveats.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words.to_owned())
}

/// Takes all but the trenches and the drops from the stored bill.
fn keep_stored_plant(bill: &mut Bill, stored: &[Layer]) {
    let is_measured = |category: &str| ["trench", "drop"].contains(&category);
    bill.rows.retain(|row| is_measured(row.category));
    let known =
        |word: &str, words: &[&'static str]| words.iter().copied().find(|&known| known == word).unwrap_or(words[0]);
    for row in rows(stored, "bom").filter(|row| !is_measured(row.text("category"))) {
        bill.rows.push(Row {
            category: known(
                row.text("category"),
                &["other", "cable", "cabinet", "closure", "fibre", "overflow", "reuse", "splice", "splitter"],
            ),
            item: row.text("item").to_owned(),
            unit: known(row.text("unit"), &["each", "m"]),
            quantity: row.number("quantity").unwrap_or_default(),
            unit_price: row.number("unit_price").unwrap_or_default(),
            stage: Some(Stage::Passing),
            listed: None,
        });
    }
}
