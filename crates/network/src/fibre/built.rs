//! Marking what is built.

use geo::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::{Joint, Kind, Mark, Network, Owner, Part};
use crate::State;
use crate::plane::{self, ROUNDING_M, apart};

/// All of it, or the phases up to the last.
pub fn mark_built(network: &mut Network, last: Option<u32>) {
    let stands = |mark: &Mark| last.is_none_or(|last| mark.phase.is_some_and(|phase| phase <= last));
    for route in network.routes.iter_mut().filter(|route| stands(&route.mark)) {
        route.built_tubes = route.tubes;
    }
    for drop in network.drops.iter_mut().filter(|drop| stands(&drop.mark)) {
        drop.built_demand = drop.demand;
    }
    network.marks_mut().filter(|mark| stands(mark)).for_each(|mark| mark.state = State::Built);
    // A joint is made as soon as both its ends stand.
    let is_made = |joint: &Joint| {
        let is_waiting =
            matches!(joint.to.owner, Owner::Drop(drop) if joint.to.port > network.drops[drop].built_demand);
        !is_waiting && [joint.from, joint.to].iter().all(|end| network.state_of(end.owner).is_built())
    };
    let made: Vec<bool> = network.joints.iter().map(is_made).collect();
    network.joints.iter_mut().zip(made).filter(|(_, made)| *made).for_each(|(joint, _)| joint.state = State::Built);
}

/// Leaves the built routes, drops and chambers, which then serve nobody.
pub fn strip_to_routes(network: &mut Network, is_pon: bool) {
    let whole = network.clone();
    network.retain(|part| match part {
        Part::Route(_) | Part::Drop(_) => whole.is_built(part),
        Part::Equipment(index) => is_pon && whole.is_built(part) && whole.equipment[index].kind == Kind::Chamber,
        Part::Cable(_) | Part::Splitter(_) | Part::Joint(_) => false,
    });
    for drop in &mut network.drops {
        (drop.demand, drop.businesses, drop.built_demand) = (0, 0, 0);
    }
    network.is_pon = is_pon;
}

/// Marks in a design what another has built. `None` if it lacks any of that, or has it elsewhere.
pub fn mark_like(design: &mut Network, built: &Network) -> Option<()> {
    let standing: Vec<_> = built.routes.iter().filter(|route| route.mark.state.is_built()).collect();
    let lines = [
        design.routes.iter().map(|route| &route.line[..]).collect::<Vec<_>>(),
        standing.iter().map(|route| &route.line[..]).collect(),
    ];
    let [own, theirs] = plane::runs([&lines[0], &lines[1]]);
    theirs.iter().all(|run| run.along.is_some()).then_some(())?;
    for runs in own.chunk_by(|a, b| a.line == b.line) {
        let Some(twin) = runs.iter().find_map(|run| run.along) else { continue };
        runs.iter().all(|run| run.along.is_some()).then_some(())?;
        let route = &mut design.routes[runs[0].line];
        (route.mark.state, route.built_tubes) = (State::Built, standing[twin].built_tubes);
    }

    let walls =
        design.drops.iter().enumerate().map(|(index, drop)| GeomWithData::new(<[f64; 2]>::from(drop.wall()), index));
    let (walls, mut owners) = (RTree::bulk_load(walls.collect()), FxHashMap::default());
    let mut is_taken = vec![false; design.drops.len()];
    for (theirs, drop) in built.drops.iter().enumerate().filter(|(_, drop)| drop.mark.state.is_built()) {
        let near = walls.locate_within_distance(drop.wall().into(), ROUNDING_M.powi(2)).map(|wall| wall.data);
        let alike =
            near.filter(|&index| !is_taken[index] && apart(design.drops[index].line[0], drop.line[0]) <= ROUNDING_M);
        let index = alike.min_by_key(|&index| design.drops[index].premise.abs_diff(drop.premise))?;
        let own = &mut design.drops[index];
        // One that was marked before may have been put on another terminal since.
        if !own.mark.state.is_built() {
            (own.mark.state, own.built_demand) = (State::Built, drop.built_demand.min(own.demand));
        }
        is_taken[index] = true;
        owners.insert(Owner::Drop(theirs), Owner::Drop(index));
    }
    let labelled =
        |labels: &mut dyn Iterator<Item = &String>| labels.cloned().zip(0..).collect::<FxHashMap<String, usize>>();
    let is_at = |own: Coord, node: usize| apart(own, built.at(node)) <= ROUNDING_M;
    let equipment = labelled(&mut design.equipment.iter().map(|item| &item.label));
    for item in built.equipment.iter().filter(|item| item.mark.state.is_built()) {
        let own = &mut design.equipment[*equipment.get(&item.label)?];
        (own.size == item.size && is_at(design.nodes[own.node].at, item.node))
            .then(|| own.mark.state = State::Built)?;
    }
    let cables = labelled(&mut design.cables.iter().map(|cable| &cable.label));
    for (theirs, cable) in built.cables.iter().enumerate().filter(|(_, cable)| cable.mark.state.is_built()) {
        let index = *cables.get(&cable.label)?;
        let own = &mut design.cables[index];
        let is_same =
            own.size == cable.size && [0, 1].iter().all(|&end| is_at(design.nodes[own.ends[end]].at, cable.ends[end]));
        is_same.then(|| own.mark.state = State::Built)?;
        owners.insert(Owner::Cable(theirs), Owner::Cable(index));
    }
    let splitters = labelled(&mut design.splitters.iter().map(|splitter| &splitter.label));
    for (theirs, splitter) in built.splitters.iter().enumerate().filter(|(_, splitter)| splitter.mark.state.is_built())
    {
        let index = *splitters.get(&splitter.label)?;
        (design.splitters[index].outputs == splitter.outputs)
            .then(|| design.splitters[index].mark.state = State::Built)?;
        owners.insert(Owner::Splitter(theirs), Owner::Splitter(index));
    }
    for (theirs, hub) in built.hubs.iter().enumerate() {
        owners.insert(
            Owner::Hub(theirs),
            Owner::Hub(design.hubs.iter().position(|own| is_at(design.at(own.node), hub.node))?),
        );
    }
    let joints: FxHashMap<_, usize> = design.joints.iter().map(|joint| [joint.from, joint.to]).zip(0..).collect();
    for joint in built.joints.iter().filter(|joint| joint.state.is_built()) {
        let [from, to] = [joint.from, joint.to].map(|end| Some(owners.get(&end.owner)?.port(end.port)));
        match joints.get(&[from?, to?]) {
            Some(&index) => design.joints[index].state = State::Built,
            None => matches!(joint.to.owner, Owner::Drop(_)).then_some(())?,
        }
    }
    Some(())
}
