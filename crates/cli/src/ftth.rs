//! `spanwright ftth`: a fibre network from map layers.

use std::path::PathBuf;

use spanwright_planner::gis::Source;
use spanwright_planner::{Edit, Job, Position, Project, Role};

use crate::failure::Failure;
use crate::job::{JobArgs, Origin, position};
use crate::map::MapArgs;
use crate::steering::{FibreEdits, Start};

#[derive(clap::Args)]
#[command(
    mut_arg("roads", |roads| roads.required_unless_present_any(["osm", "ducts", "poles", "spans", "built"])),
    mut_arg("buildings", |buildings| buildings.required_unless_present("osm")),
    after_help = "A FILE may carry options: \"town.gpkg|layer=roads\", \"ducts.shp|where=status = 'built'\", \"homes.csv|profile=own.toml\", \"homes.csv|x=east|y=north|crs=EPSG:3067\"."
)]
pub(crate) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// Where the fibres start. With no hub at all, a site is proposed
    #[arg(long, value_name = "FILE")]
    hubs: Option<Source>,
    /// A hub at this place; may be repeated
    #[arg(long, value_name = "LON,LAT", value_parser = position, allow_hyphen_values = true)]
    hub: Vec<Position>,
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
    let mut project = Project::new(Job::Ftth);
    project.inputs = args.map.inputs();
    project.inputs.extend(args.hubs.clone().map(|hubs| (Role::Hubs, hubs)));
    project.edits =
        args.hub.iter().map(|&at| Edit::Place { role: Role::Hubs, at }).chain(args.steering.edits()).collect();
    args.start.apply(&mut project);
    args.job.run(project, Origin::Options, args.save_project.as_deref())
}
