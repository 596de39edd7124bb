//! The map's buildings as a network that was not planned on it sees them.

use std::sync::Arc;

use geo::Coord;
use spanwright_gis::Layer;

use super::identity::Finder;
use super::premises::{Premise, premises};
use crate::ftth::received::Map;
use crate::ftth::survey::Survey;
use crate::{Inputs, Project, Result, Role};

pub(in crate::ftth) struct Buildings<'a> {
    pub(in crate::ftth) survey: Arc<Survey>,
    layer: &'a Layer,
    premises: Vec<Premise>,
}

impl<'a> Buildings<'a> {
    pub(in crate::ftth) fn of(inputs: &'a Inputs, project: &Project) -> Result<Self> {
        let (survey, layer) = (Survey::of(inputs, project)?, inputs.required(Role::Buildings)?);
        Ok(Self { premises: premises(&survey.buildings, layer, project, None)?, survey, layer })
    }

    /// For each building that wants fibre and has a route near, the point of its wall that is nearest to that.
    pub(in crate::ftth) fn walls_towards(&self, route: impl Fn(Coord) -> Option<Coord>) -> impl Iterator<Item = Coord> {
        let wanted = self.premises.iter().enumerate().filter(|(_, premise)| premise.left_out.is_none());
        wanted.filter_map(move |(index, premise)| Some(self.survey.nearest_wall(index, route(premise.at?)?)))
    }
}

impl Map for Buildings<'_> {
    fn homes_at(&self, walls: &[Coord]) -> Vec<Option<[u32; 2]>> {
        let found = Finder::new(&self.survey, self.layer).of_received(&self.premises, walls);
        let homes = |index: usize| [self.premises[index].homes, self.premises[index].businesses];
        found.into_iter().map(|index| index.map(homes)).collect()
    }
}
