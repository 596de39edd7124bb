//! The sites for relays: given or generated, within the area, and as the user has pinned and banned them.

use super::read::Reader;
use super::{Kind, Site, Sites, generate};
use crate::design::{Issues, grouped};
use crate::streets::{Zones, apart};
use crate::wsn::earlier::Earlier;
use crate::wsn::radio::Budget;
use crate::{Edit, Inputs, Project, Result, Role};

/// A pin this near to a site, in metres, means that site.
const SAME_SITE_M: f64 = 1.0;

pub(super) fn settle(
    sites: &mut Sites,
    inputs: &Inputs,
    project: &Project,
    budget: &Budget,
    earlier: Option<&Earlier>,
    issues: &mut Issues,
) -> Result<()> {
    let (reader, area) = (Reader::new(Kind::Relay, &project.settings, budget), inputs.area(&project.edits)?);
    let mut relays = sites.list.split_off(sites.list.partition_point(|site| site.kind != Kind::Relay));
    if let Some(zones) = area.as_ref().map(Zones::new) {
        let before = relays.len();
        relays.retain(|site| zones.contain(site.at));
        if let outside @ 1.. = before - relays.len() {
            sites
                .notes
                .push(format!("{} candidate sites lie outside the area, and are not used.", grouped(outside as f64)));
        }
    }
    let mut next_feature = sites.layers[Kind::Relay as usize].features.len();
    let mut new_site = |at| {
        next_feature += 1;
        reader.plain(next_feature - 1, at)
    };
    if inputs.layer(Role::Candidates).is_none() {
        let ends = sites.near(Kind::Sensor, Kind::Gateway).chain(sites.near(Kind::Gateway, Kind::Sensor));
        let generated =
            generate::generate(&ends.cloned().collect::<Vec<_>>(), area.as_deref(), inputs, project, budget, earlier)?;
        relays.extend(generated.places.into_iter().map(|(at, height)| Site { height, ..new_site(at) }));
        sites.notes.push(generated.note);
    }

    let reach = budget.range(budget.power_dbm(Kind::Relay));
    for edit in &project.edits {
        let (Edit::PinRelay { at } | Edit::BanRelay { at }) = *edit else { continue };
        let at = inputs.locate(at)?;
        let nearest = relays.iter().map(|site| apart(site.at, at)).fold(f64::INFINITY, f64::min);
        // Sites stacked on one spot cannot be told apart on the map.
        let is_nearest = |site: &Site| apart(site.at, at) <= nearest + 1e-6;
        if matches!(edit, Edit::BanRelay { .. }) && nearest > reach {
            issues.add("edit_ignored", Some(at), "There is no site near this ban, so it changes nothing.");
        } else if matches!(edit, Edit::BanRelay { .. }) {
            relays.retain(|site| !is_nearest(site));
        } else if let Some(site) = relays.iter_mut().find(|site| nearest <= SAME_SITE_M && is_nearest(site)) {
            site.pinned = true;
        } else {
            relays.push(Site { pinned: true, ..new_site(at) });
        }
    }
    sites.list.append(&mut relays);
    Ok(())
}
