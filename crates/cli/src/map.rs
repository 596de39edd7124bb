//! The layers of a town, for a design or an audit.

use std::collections::BTreeMap;

use spanwright_planner::Role;
use spanwright_planner::gis::Source;

#[derive(clap::Args)]
pub(crate) struct MapArgs {
    /// Lines along which trenches may be dug. Needless where ducts, poles or spans reach the homes
    #[arg(long, value_name = "FILE")]
    roads: Option<Source>,
    /// Footprints or address points to connect
    #[arg(long, value_name = "FILE")]
    buildings: Option<Source>,
    /// Points that give the footprints their homes. One outside every footprint is a building of its own
    #[arg(long, value_name = "FILE")]
    addresses: Option<Source>,
    /// An OpenStreetMap extract with roads, buildings and addresses
    #[arg(long, value_name = "FILE")]
    osm: Option<Source>,
    /// Existing ducts, with their room and price
    #[arg(long, value_name = "FILE")]
    ducts: Option<Source>,
    /// Existing poles, for aerial spans
    #[arg(long, value_name = "FILE")]
    poles: Option<Source>,
    /// Existing overhead and façade routes, as lines with a pole or an anchor at each vertex
    #[arg(long, value_name = "FILE")]
    spans: Option<Source>,
    /// Existing cabinets, with the homes that each has room for
    #[arg(long, value_name = "FILE")]
    cabinets: Option<Source>,
    /// Existing chambers
    #[arg(long, value_name = "FILE")]
    chambers: Option<Source>,
    /// Plots of land. A drop keeps to its own, or is listed for a wayleave
    #[arg(long, value_name = "FILE")]
    parcels: Option<Source>,
    /// Lines not to cross and areas not to dig
    #[arg(long, value_name = "FILE")]
    barriers: Option<Source>,
    /// Connect only the buildings in these polygons
    #[arg(long, value_name = "FILE")]
    area: Option<Source>,
}

impl MapArgs {
    pub(crate) fn inputs(&self) -> BTreeMap<Role, Source> {
        // The extract's addresses go with its own buildings. After `--osm`, other formats give only roads and buildings.
        let has_addresses = |osm: &&Source| {
            let name = osm.path.to_string_lossy().to_lowercase();
            osm.layer.is_none()
                && [".osm", ".pbf", ".xml"]
                    .iter()
                    .any(|end| name.trim_end_matches(".gz").trim_end_matches(".bz2").ends_with(end))
        };
        let extract = self.osm.as_ref().filter(has_addresses).filter(|_| self.buildings.is_none());
        let inputs = [
            (Role::Roads, self.roads.as_ref().or(self.osm.as_ref())),
            (Role::Buildings, self.buildings.as_ref().or(self.osm.as_ref())),
            (Role::Addresses, self.addresses.as_ref().or(extract)),
            (Role::Ducts, self.ducts.as_ref()),
            (Role::Poles, self.poles.as_ref()),
            (Role::Spans, self.spans.as_ref()),
            (Role::Cabinets, self.cabinets.as_ref()),
            (Role::Chambers, self.chambers.as_ref()),
            (Role::Parcels, self.parcels.as_ref()),
            (Role::Barriers, self.barriers.as_ref()),
            (Role::Area, self.area.as_ref()),
        ];
        inputs.into_iter().filter_map(|(role, source)| Some((role, source?.clone()))).collect()
    }
}
