//! The survey as the edits leave it: routes closed or forced, and hubs, pins and drops joined to its graph.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use geo::Coord;

use super::hubs::{self, Hub};
use super::premises::{Premise, premises};
use super::sites::Sites;
use super::steering::{self, read_area};
use super::{drops, fit, proposal};
use crate::design::Issues;
use crate::ftth::survey::Survey;
use crate::inputs::feature_index;
use crate::streets::{Spot, StreetGraph};
use crate::{Edit, Inputs, Project, Result, Role};

pub(in crate::ftth) struct Town {
    pub(in crate::ftth) survey: Arc<Survey>,
    /// The survey's nodes keep their ids in it.
    pub(in crate::ftth) graph: StreetGraph,
    pub(in crate::ftth) hubs: Vec<Hub>,
    /// One for each of the survey's buildings.
    pub(in crate::ftth) premises: Vec<Premise>,
    /// Where the user clicked to force or forbid each route.
    pub(in crate::ftth) clicks: Vec<Coord>,
    /// The stretches that are forbidden.
    pub(in crate::ftth) forbidden: HashSet<Option<u32>>,
    pub(in crate::ftth) moved_drops: usize,
    pub(in crate::ftth) stays_in_area: bool,
    /// Empty but for a PON.
    pub(in crate::ftth) sites: Sites,
    /// What was assumed or decided for the user.
    pub(in crate::ftth) notes: Vec<String>,
}

/// The places that an earlier design hands on.
#[derive(Default)]
pub(in crate::ftth) struct Precedent {
    /// Of its hub, if that was proposed.
    pub(in crate::ftth) hub: Option<Coord>,
    pub(in crate::ftth) equipment: Vec<Coord>,
}

impl Town {
    /// Needs roads. Without buildings, there are no premises.
    pub(in crate::ftth) fn new(
        inputs: &Inputs,
        project: &Project,
        earlier: &Precedent,
        issues: &mut Issues,
    ) -> Result<Self> {
        let settings = &project.settings;
        let survey = Survey::of(inputs, project)?;
        issues.extend(&survey.issues);
        let (mut graph, mut notes, area) = (survey.graph.clone(), Vec::new(), read_area(inputs, project)?);
        let premises =
            inputs.layer(Role::Buildings).map(|layer| premises(&survey.buildings, layer, project, area.as_ref()));
        let mut premises = premises.transpose()?.unwrap_or_default();

        let stays_in_area = settings.streets.stay_in_area && area.is_some();
        if let Some(area) = area.filter(|_| stays_in_area) {
            let inside: Vec<bool> = graph.nodes.iter().map(|&node| area.contain(node)).collect();
            graph.edges.iter_mut().for_each(|edge| edge.closed = edge.ends.iter().any(|&end| !inside[end as usize]));
        }
        steering::report_foreign(&project.edits, issues);
        let (clicks, forbidden) = steering::steer_routes(&mut graph, &survey.index, inputs, project, issues)?;
        fit::check_some_road(&graph, inputs)?;

        let pieces = graph.pieces();
        let mut sites = hubs::sites(&survey, &graph, &pieces, inputs, project, issues)?;
        if sites.is_empty() {
            sites.extend(proposal::propose(&graph, &pieces, &premises, earlier.hub, settings));
            notes.push("No hub was given, so one is proposed on a road in the middle of the homes.".to_owned());
        }
        let mut spots: Vec<Spot> = sites.iter().flat_map(|site| site.joins.iter().copied()).collect();
        let hub_joins = spots.len();
        let reach = drops::Reach::new(&survey, &graph, &pieces, &spots, settings.drops.max_m);
        reach.report_cut_off(issues);
        reach.find_entries(&mut premises, issues, &mut notes);
        let mut moved_drops = BTreeSet::new();
        for edit in &project.edits {
            if let (&Edit::MoveDrop { premise, to }, Some(layer)) = (edit, inputs.layer(Role::Buildings)) {
                let index = feature_index(layer, Role::Buildings, premise)?;
                let index = premises[index].merged_into.unwrap_or(index);
                reach.move_drop(index, &mut premises[index], inputs.locate(to)?, issues);
                moved_drops.insert(index);
            }
        }

        // Spots name the survey's edges, so all are cut in at once.
        spots.extend(drops::spots(&premises));
        let cuts = graph.split(&spots);
        drops::give_nodes(&mut premises, &cuts[hub_joins..]);
        graph.edges.retain(|edge| !edge.closed);
        let hubs = hubs::join(&mut graph, &sites, &cuts, &survey.carriageways);
        let for_equipment = Sites::new(&mut graph, (&survey, &hubs), &earlier.equipment, inputs, project, issues)?;
        Ok(Self {
            survey,
            graph,
            hubs,
            premises,
            clicks,
            forbidden,
            moved_drops: moved_drops.len(),
            stays_in_area,
            sites: for_equipment,
            notes,
        })
    }

    /// The homes and businesses that coverage is a share of, reachable or not.
    pub(in crate::ftth) fn wanted_homes(&self) -> u64 {
        self.premises.iter().filter(|premise| premise.is_wanted()).map(|premise| u64::from(premise.demand())).sum()
    }
}
