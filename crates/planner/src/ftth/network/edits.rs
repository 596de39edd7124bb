//! The edits by hand that only prices reveal, and the change order of all of them.

use spanwright_gis::Layer;
use spanwright_network::fibre::{HandEdit, Reading, Terms};
use spanwright_network::plane::middle;
use spanwright_network::{Change, ChangeKind, Row, named};

use super::{Billing, Measures, Scope, lay_tubes};
use crate::Settings;
use crate::ftth::catalogue::Catalogue;

/// Marks the trenches that no longer cost what their rows say, as their kind, surface or price was changed.
pub(super) fn find_repriced(reading: &mut Reading, layers: &[Layer], recorded: &Catalogue) {
    let Some(layer) = named(layers, "trenches") else { return };
    for (route, &index) in reading.network.routes.iter_mut().zip(&reading.route_rows) {
        let row = Row { layer, index };
        let Some((cost, metres)) = row.number("cost").zip(row.number("length_m")) else { continue };
        let (fee, pieces) = (row.number("fee").unwrap_or_default(), row.count("pieces").unwrap_or_default());
        let price = recorded.route_price(&Terms { fee, pieces, ..route.terms.clone() }, metres);
        if !route.mark.state.is_built() && (price - cost).abs() > 0.01 + 1e-6 * cost {
            let (label, done) =
                (format!("Trench {}", index + 1), format!("made {}", route.terms.kind.title().to_lowercase()));
            reading.edits.push(HandEdit::new(
                ChangeKind::Altered,
                ("trenches", &label),
                middle(&route.line),
                &done,
                route.mark,
            ));
            (route.mark.by_hand, reading.is_edited) = (true, true);
        }
    }
}

/// The file does not keep what each item cost before. So one last row has what all the edits add to the bill, at the
/// prices that the design records.
pub(in crate::ftth) fn hand_changes(reading: &Reading, recorded: &Settings) -> Vec<Change> {
    let (mut network, catalogue) = (reading.network.clone(), Catalogue::new(recorded));
    let measures = Measures::of(&network, &recorded.pon);
    lay_tubes(&mut network, &measures, &catalogue);
    let cost =
        Billing { network: &network, measures: &measures, catalogue: &catalogue, scope: Scope::New }.bill().total();
    let mut changes: Vec<Change> =
        reading.edits.iter().filter(|edit| !edit.is_built).map(|edit| edit.change.clone()).collect();
    let more = network.revision.cost.map_or(0.0, |before| cost - before);
    if more.abs() >= 0.005 {
        changes.push(Change {
            kind: ChangeKind::Altered,
            layer: "bom",
            label: "Edits by hand".to_owned(),
            detail: "all of them together, with whatever was deleted".to_owned(),
            cost: more,
            at: changes.first().map_or(network.at(network.hubs[0].node), |first| first.at),
            line: None,
        });
    }
    changes
}
