//! `spanwright ftth`: a fibre network from map layers.

use std::path::PathBuf;

use spanwright_planner::gis::Source;
use spanwright_planner::{Edit, Job, Position, Project, Role};

use crate::failure::Failure;
use crate::job::{JobArgs, Origin, position};
use crate::steering::{FibreEdits, Start};

#[derive(clap::Args)]
#[command(
    after_help = "A FILE may carry options: \"town.gpkg|layer=roads\", \"ducts.shp|where=status = 'built'\", \"homes.csv|profile=own.toml\", \"homes.csv|x=east|y=north|crs=EPSG:3067\"."
)]
pub(crate) struct Args {
    /// Lines along which trenches may be dug
    #[arg(long, value_name = "FILE", required_unless_present = "osm")]
    roads: Option<Source>,
    /// Footprints or address points to connect
    #[arg(long, value_name = "FILE", required_unless_present = "osm")]
    buildings: Option<Source>,
    /// Points that give the footprints their homes. One outside every footprint is a building of its own
    #[arg(long, value_name = "FILE")]
    addresses: Option<Source>,
    /// An OpenStreetMap extract with roads, buildings and addresses
    #[arg(long, value_name = "FILE")]
    osm: Option<Source>,
    /// Where the fibres start. With no hub at all, a site is proposed
    #[arg(long, value_name = "FILE")]
    hubs: Option<Source>,
    /// A hub at this place; may be repeated
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    hub: Vec<Position>,
    /// Existing ducts, with their spare capacity and price
    #[arg(long, value_name = "FILE")]
    ducts: Option<Source>,
    /// Existing poles, for aerial spans
    #[arg(long, value_name = "FILE")]
    poles: Option<Source>,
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
    #[command(flatten)]
    start: Start,
    #[command(flatten)]
    steering: FibreEdits,
    #[command(flatten)]
    job: JobArgs,
    /// Also save the job as a project, for the app and `spanwright run`
    #[arg(long, value_name = "FILE.toml", help_heading = "Files")]
    save_project: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<(), Failure> {
    // The extract's addresses go with its own buildings. After `--osm`, other formats give only roads and buildings.
    let has_addresses = |osm: &&Source| {
        let name = osm.path.to_string_lossy().to_lowercase();
        osm.layer.is_none()
            && [".osm", ".pbf", ".xml"]
                .iter()
                .any(|end| name.trim_end_matches(".gz").trim_end_matches(".bz2").ends_with(end))
    };
    let extract = args.osm.as_ref().filter(has_addresses).filter(|_| args.buildings.is_none());
    let inputs = [
        (Role::Roads, args.roads.as_ref().or(args.osm.as_ref())),
        (Role::Buildings, args.buildings.as_ref().or(args.osm.as_ref())),
        (Role::Addresses, args.addresses.as_ref().or(extract)),
        (Role::Hubs, args.hubs.as_ref()),
        (Role::Ducts, args.ducts.as_ref()),
        (Role::Poles, args.poles.as_ref()),
        (Role::Cabinets, args.cabinets.as_ref()),
        (Role::Chambers, args.chambers.as_ref()),
        (Role::Parcels, args.parcels.as_ref()),
        (Role::Barriers, args.barriers.as_ref()),
        (Role::Area, args.area.as_ref()),
    ];
    let mut project = Project::new(Job::Ftth);
    project.inputs = inputs.into_iter().filter_map(|(role, source)| Some((role, source?.clone()))).collect();
    project.edits =
        args.hub.iter().map(|&at| Edit::Place { role: Role::Hubs, at }).chain(args.steering.edits()).collect();
    args.start.apply(&mut project);
    args.job.run(project, Origin::Options, args.save_project.as_deref())
}
