//! Where the sensors and gateways stand, and where relays and further gateways may.

mod candidates;
mod gateways;
mod generate;
mod ground;
mod index;
mod lifelines;
mod list;
mod read;
mod relief;
mod thinning;

pub(in crate::wsn) use index::SiteIndex;
pub(in crate::wsn) use list::Sites;
use spanwright_gis::Terrain;
pub(super) use thinning::thin;

use super::earlier::Earlier;
use crate::design::Issues;
use crate::wsn::radio::Budget;
use crate::{Inputs, Project, Result};

impl Sites<'_> {
    /// Settles where relays and gateways may stand, and puts all sites on the terrain if there is one.
    pub(super) fn complete(
        &mut self,
        inputs: &Inputs,
        project: &Project,
        budget: &Budget,
        earlier: Option<&Earlier>,
        issues: &mut Issues,
    ) -> Result<Option<Terrain>> {
        candidates::settle(self, inputs, project, budget, earlier, issues)?;
        gateways::settle(self, inputs, project, budget, earlier)?;
        for site in self.list.iter_mut().filter(|site| site.kind.is_optional()) {
            site.earlier = earlier.is_some_and(|earlier| earlier.has(site.kind, site.at));
        }
        let terrain = ground::put_on_terrain(self, inputs, project, issues)?;
        gateways::check_any(self)?;
        Ok(terrain)
    }
}
