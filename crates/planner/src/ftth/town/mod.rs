//! The town as a fibre job sees it: a street graph with hubs and drops attached, before any price is compared.

mod drops;
mod fit;
mod hubs;
mod plant;
mod premises;
mod proposal;
mod roads;
mod steering;

use geo::Coord;
pub(super) use hubs::Hub;
pub(super) use plant::Duct;
pub(super) use premises::{LeftOut, Premise, Status, read_premises};
pub(super) use roads::Road;
pub(super) use steering::read_area;

use crate::design::Issues;
use crate::streets::StreetGraph;
use crate::{Inputs, Project, Result, Role};

pub(super) struct Town {
    pub(super) graph: StreetGraph,
    /// One for each feature of the roads.
    pub(super) roads: Vec<Road>,
    /// One for each feature of the ducts.
    pub(super) ducts: Vec<Duct>,
    pub(super) hubs: Vec<Hub>,
    /// One for each feature of the buildings.
    pub(super) premises: Vec<Premise>,
    /// Where the user clicked to force each route.
    pub(super) forced: Vec<Coord>,
    /// Where the user wants cabinets.
    pub(super) pins: Vec<Coord>,
    /// What was assumed or decided for the user.
    pub(super) notes: Vec<String>,
}

impl Town {
    /// Needs roads. Without buildings, there are no premises.
    pub(super) fn new(inputs: &Inputs, project: &Project, issues: &mut Issues) -> Result<Self> {
        let settings = &project.settings;
        let mut notes = Vec::new();
        let area = read_area(inputs, project)?;
        let buildings = inputs.layer(Role::Buildings);
        let premises = buildings.map(|layer| read_premises(layer, project, area.as_ref(), issues, &mut notes));
        let mut premises = premises.transpose()?.unwrap_or_default();
        let barriers = plant::read_barriers(inputs, settings, issues)?;

        let road_layer = inputs.required(Role::Roads)?;
        let (roads, mut graph) = roads::read(road_layer, settings, issues)?;
        graph.apply_barriers(&barriers);
        graph.bridge_gaps(settings.streets.gap_m, &barriers, issues);
        let ducts = plant::add_ducts(&mut graph, inputs, settings, &barriers, issues)?;
        let poles = plant::add_poles(&mut graph, inputs, settings, &barriers);
        if let Some(area) = area.filter(|_| settings.streets.stay_in_area) {
            let inside: Vec<bool> = graph.nodes.iter().map(|&node| area.contain(node)).collect();
            graph.edges.retain(|edge| edge.ends.iter().all(|&end| inside[end as usize]));
        }
        steering::report_foreign(&project.edits, issues);
        let forced = steering::steer_routes(&mut graph, inputs, project, issues)?;
        roads::check_some_left(&graph, road_layer)?;

        let mut hubs = hubs::attach(&mut graph, inputs, project, &barriers, issues)?;
        if hubs.is_empty() {
            hubs.push(proposal::propose(&mut graph, &premises, settings));
            notes.push("No hub was given, so one is proposed on a road in the middle of the homes.".to_owned());
        }
        let pins = steering::pin_cabinets(&mut graph, inputs, project, issues)?;
        if let Some(buildings) = buildings {
            let reach = drops::Reach { hubs: &hubs, poles: &poles, barriers: &barriers, longest: settings.drops.max_m };
            drops::attach(&mut graph, &mut premises, buildings, &reach, issues, &mut notes);
        }
        Ok(Self { graph, roads, ducts, hubs, premises, forced, pins, notes })
    }

    /// The homes and businesses that coverage is a share of, reachable or not.
    pub(super) fn wanted_homes(&self) -> u64 {
        self.premises.iter().filter(|premise| premise.is_wanted()).map(|premise| u64::from(premise.demand())).sum()
    }
}
