//! The network that a design starts from: an earlier design, what is built, or the one on the other.

use std::path::Path;

use spanwright_gis::{self as gis, Layer};
use spanwright_network::sensors::{Node, SensorNetwork};

use crate::design::{Issues, adopt_all, read_design};
use crate::{Built, Inputs, Job, Project, Result};

pub(super) struct Start {
    pub(super) network: SensorNetwork,
    /// Whether it was designed for today's inputs, settings and edits. Any difference from them was then made by hand.
    pub(super) is_same_problem: bool,
}

impl Start {
    /// `previous` takes the place of the project's `start_from`.
    pub(super) fn read(
        inputs: &Inputs,
        project: &Project,
        previous: Option<&[Layer]>,
        problem: &str,
        issues: &mut Issues,
    ) -> Result<Option<Self>> {
        let earlier = match (previous, &project.start_from) {
            (Some(layers), _) => from_layers(layers, inputs)?,
            (None, Some(file)) => from_file(file, inputs)?,
            (None, None) => None,
        };
        let built = project.built.as_ref().map(|built| standing(built, inputs)).transpose()?.flatten();
        let network = match (earlier, built) {
            (Some(mut earlier), Some(built)) => {
                earlier.build_on(&built).iter().for_each(|node| refuse_edit(node, "moved", issues));
                Some(earlier)
            }
            (earlier, built) => earlier.or(built),
        };
        let is_same = |network: &SensorNetwork| network.revision.problem.as_deref() == Some(problem);
        Ok(network.map(|network| Self { is_same_problem: is_same(&network), network }))
    }
}

/// Reports an edit against a node that is built.
pub(super) fn refuse_edit(node: &Node, what: &str, issues: &mut Issues) {
    let message = format!("The {} {} is built, so it is not {what}.", node.role.name(), node.label);
    issues.add("edit_ignored", Some(node.at), message);
}

fn standing(built: &Built, inputs: &Inputs) -> Result<Option<SensorNetwork>> {
    if built.phase.is_some() || built.only.is_some() {
        let cause = "phase= and only= are for fibre, as a sensor network has neither phases nor routes to dig";
        let remedy = "Leave them out. If only a part stands, set its `state` to built and give the file to --from";
        return Err(gis::Error::input(&built.path, cause, remedy).into());
    }
    let mut network = from_file(&built.path, inputs)?;
    network.iter_mut().for_each(SensorNetwork::mark_built);
    Ok(network)
}

fn from_file(file: &Path, inputs: &Inputs) -> Result<Option<SensorNetwork>> {
    let layers = read_design(file, (Job::Wsn, &SensorNetwork::LAYERS), inputs.frame(), &inputs.options)?;
    Ok(SensorNetwork::read(&layers, inputs.frame())?)
}

fn from_layers(layers: &[Layer], inputs: &Inputs) -> Result<Option<SensorNetwork>> {
    let needed = layers.iter().filter(|layer| SensorNetwork::LAYERS.contains(&layer.name.as_str()));
    let mut layers: Vec<Layer> = needed.cloned().collect();
    adopt_all(&mut layers, inputs.frame())?;
    Ok(SensorNetwork::read(&layers, inputs.frame())?)
}
