//! `spanwright check`: a design as it now stands.

use std::path::PathBuf;
use std::process::ExitCode;

use spanwright_planner::Check;
use spanwright_planner::gis::{self, WriteOptions};

use crate::failure::Failure;
use crate::job::report;
use crate::outputs::{check_extras, write_all};
use crate::solver::SettingArgs;

/// The exit status of a design that breaks a rule.
const VIOLATED: u8 = 3;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0, no rule is broken; 3, one is, and the outputs are still written; 2, bad input."
)]
pub(crate) struct Args {
    /// A design's GeoPackage, which may have been edited. It is never changed
    file: PathBuf,
    /// Bill only what is not built yet
    #[arg(long)]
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
    #[command(flatten)]
    settings: SettingArgs,
}

pub(crate) fn run(args: &Args) -> Result<ExitCode, Failure> {
    args.settings.start_threads()?;
    let mut options = WriteOptions::default();
    options.overwrite = args.overwrite;
    options.inputs = args.settings.files().chain([args.file.clone()]).collect();
    args.out.iter().try_for_each(|out| gis::check_output(out, &options))?;
    check_extras(&args.out.iter().map(PathBuf::as_path).collect::<Vec<_>>(), &options)?;

    let mut check = Check::open(&args.file)?;
    args.settings.apply(&mut check.settings)?;
    check.settings.output.crs = args.out_crs.clone().or(check.settings.output.crs);
    check.new_work_only = args.new_work;
    let design = check.run()?;
    let summary = design.summary.clone();
    report(&summary, &write_all(design, &args.out, &options)?, args.settings.json)?;
    let is_violated = summary.violations.is_some_and(|violations| !violations.is_empty());
    Ok(if is_violated { VIOLATED.into() } else { ExitCode::SUCCESS })
}
