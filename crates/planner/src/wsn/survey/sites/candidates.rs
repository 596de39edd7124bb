//! The sites for relays: given or generated, within the area, and as the user has pinned and banned them.

use super::read::Reader;
use super::{Sites, generate};
use crate::design::{Issues, grouped};
use crate::streets::{Zones, apart};
use crate::wsn::radio::Budget;
use crate::wsn::site::{Kind, Site};
use crate::wsn::survey::earlier::Earlier;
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
    let mut new_site = |at, height| {
        next_feature += 1;
        reader.generated(next_feature - 1, at, height)
    };
    if inputs.layer(Role::Candidates).is_none() {
        let generated =
            generate::generate(Kind::Relay, &sites.ends(), area.as_deref(), inputs, project, budget, earlier)?;
        let count = grouped(generated.places.len() as f64);
        relays.extend(generated.places.into_iter().map(|(at, height)| new_site(at, height)));
        sites.notes.push(format!("No candidates were given, so {count} sites were laid {}.", generated.how));
    }

    let reach = budget.range(Kind::Relay, Kind::Relay);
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
            relays.push(Site { pinned: true, ..new_site(at, budget.antenna(Kind::Relay).height) });
        }
    }
    sites.list.append(&mut relays);
    Ok(())
}
