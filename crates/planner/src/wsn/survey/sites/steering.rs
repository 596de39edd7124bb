//! Pinning and banning relays.

use super::Sites;
use super::heritage::Heritage;
use super::read::Reader;
use crate::design::Issues;
use crate::streets::apart;
use crate::wsn::radio::Budget;
use crate::wsn::site::{Kind, Site};
use crate::wsn::start::refuse_edit;
use crate::{Edit, Inputs, Project, Result};

/// A pin this near to a site, in metres, means that site.
const SAME_SITE_M: f64 = 1.0;

pub(super) fn follow(
    sites: &mut Sites,
    inputs: &Inputs,
    project: &Project,
    budget: &Budget,
    mut heritage: Option<&mut Heritage>,
    issues: &mut Issues,
) -> Result<()> {
    let (reader, reach) = (Reader::new(Kind::Relay, &project.settings, budget), budget.range(Kind::Relay, Kind::Relay));
    let is_same_problem = heritage.as_ref().is_some_and(|heritage| heritage.start.is_same_problem);
    let mut relays = sites.list.split_off(sites.list.partition_point(|site| site.kind != Kind::Relay));
    let mut just_banned: Option<Site> = None;
    for edit in &project.edits {
        let banned_before = just_banned.take();
        let (Edit::PinRelay { at } | Edit::BanRelay { at }) = *edit else { continue };
        let (at, is_ban) = (inputs.locate(at)?, matches!(edit, Edit::BanRelay { .. }));
        // A ban that the earlier design has followed was not meant for a relay that was since moved near it.
        let is_meant = |site: &Site| !(is_ban && is_same_problem && site.by_hand);
        let distances = relays.iter().filter(|site| is_meant(site)).map(|site| apart(site.at, at));
        let nearest = distances.fold(f64::INFINITY, f64::min);
        // Sites stacked on one spot cannot be told apart on the map.
        let is_nearest = |site: &Site| is_meant(site) && apart(site.at, at) <= nearest + 1e-6;
        if is_ban && nearest > reach {
            issues.add("edit_ignored", Some(at), "There is no site near this ban, so it changes nothing.");
        } else if is_ban {
            let banned: Vec<Site> = relays.extract_if(.., |site| is_nearest(site) && !site.state.is_built()).collect();
            just_banned = banned.into_iter().find(|site| site.earlier.is_some());
            if let Some(heritage) = &heritage {
                for built in relays.iter().filter(|site| is_nearest(site)).filter_map(|site| site.earlier) {
                    refuse_edit(heritage.node(built as usize), "banned", issues);
                }
            }
        } else {
            let found = relays.iter().position(|site| nearest <= SAME_SITE_M && is_nearest(site));
            let index = found.unwrap_or(relays.len());
            if found.is_none() {
                relays.push(reader.plain(sites.next_feature(Kind::Relay), at));
                if let Some(heritage) = &mut heritage {
                    heritage.pass_to_pin(&mut relays[index], issues);
                }
            }
            // A ban and then a pin within its range move a relay, which keeps its label.
            let moved = banned_before.filter(|banned| apart(banned.at, at) <= reach).and_then(|banned| banned.earlier);
            let site = &mut relays[index];
            (site.pinned, site.earlier) = (true, site.earlier.or(moved));
        }
    }
    sites.list.append(&mut relays);
    if let Some(heritage) = heritage {
        heritage.add_remaining_built(sites, issues);
    }
    Ok(())
}
