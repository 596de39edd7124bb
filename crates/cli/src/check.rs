//! `spanwright check`: a design as it now stands.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spanwright_planner::gis::{self, Source, WriteOptions};
use spanwright_planner::{Audit, Check, Inputs, Job, Project};

use crate::failure::Failure;
use crate::job::report;
use crate::map::MapArgs;
use crate::outputs::{check_extras, write_all};
use crate::progress::Watch;
use crate::solver::SettingArgs;

/// The exit status of a design that breaks a rule.
const VIOLATED: u8 = 3;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0, no rule is broken; 3, one is, and the outputs are still written; 2, bad input."
)]
pub(crate) struct Args {
    /// A design's GeoPackage, which may have been edited, or someone else's network: a KML, layers in a folder or a zip,
    /// GraceTHD or OFDS. It is never changed
    file: Source,
    /// Bill only what is not built yet
    #[arg(long, conflicts_with_all = ["buildings", "osm"])]
    new_work: bool,
    /// Where to write the design as it is worked out again; the extension picks the format. May be repeated
    #[arg(long, short, value_name = "FILE", help_heading = "Files")]
    out: Vec<PathBuf>,
    /// Replace an existing output
    #[arg(long, help_heading = "Files")]
    overwrite: bool,
    /// The coordinate system to write in [default: that of the design]
    #[arg(long, value_name = "CODE", help_heading = "Files")]
    out_crs: Option<String>,
    /// The coordinate system of files that state none; `local` for plain metres
    #[arg(long, value_name = "CODE", help_heading = "Files")]
    crs: Option<String>,
    /// With a map, where to write the fresh design. May be repeated
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    fresh: Vec<PathBuf>,
    #[command(flatten)]
    settings: SettingArgs,
    #[command(flatten, next_help_heading = "The map, to audit it against a fresh design")]
    map: MapArgs,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode, Failure> {
    args.settings.start_threads()?;
    let mut project = Project::new(Job::Ftth);
    (project.inputs, project.crs) = (args.map.inputs(), args.crs.clone());
    if project.inputs.is_empty() && !args.fresh.is_empty() {
        return Err(
            gis::Error::input(&args.fresh[0], "a fresh design needs a map", "Add --roads and --buildings").into()
        );
    }
    let mut options = WriteOptions::default();
    options.overwrite = args.overwrite;
    let own = [args.file.path.clone()].into_iter().chain(args.file.profile_file().map(PathBuf::from));
    options.inputs = args.settings.files().chain(own).chain(project.input_paths()).collect();
    let outs: Vec<&Path> = args.out.iter().chain(&args.fresh).map(PathBuf::as_path).collect();
    outs.iter().try_for_each(|out| gis::check_output(out, &options))?;
    check_extras(&outs, &options)?;

    let map = (!project.inputs.is_empty()).then(|| Inputs::read(&project, false)).transpose()?;
    let mut check = Check::read(&args.file, map.as_ref(), args.crs.as_deref())?;
    args.settings.apply(&mut check.settings)?;
    check.settings.output.crs = args.out_crs.clone().or(check.settings.output.crs);
    check.new_work_only = args.new_work;
    let (design, mut written) = match &map {
        Some(map) => {
            let watch = Watch::start(check.settings.solver.time_limit)?;
            let Audit { given, fresh, .. } = check.audit(map, &project, &watch.monitor)?;
            (given, write_all(fresh, &args.fresh, &options)?)
        }
        None => (check.run()?, Vec::new()),
    };
    let summary = design.summary.clone();
    written.splice(..0, write_all(design, &args.out, &options)?);
    report(&summary, &written, args.settings.json)?;
    let is_violated = summary.violations.is_some_and(|violations| !violations.is_empty());
    Ok(if is_violated { VIOLATED.into() } else { ExitCode::SUCCESS })
}
