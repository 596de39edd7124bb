//! What all map jobs share: from a project to a written design.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use spanwright_planner::gis::{self, WriteOptions};
use spanwright_planner::{Inputs, Position, Project, Summary, steiner};

use crate::failure::{Failure, print};
use crate::progress::Watch;
use crate::solver::SolverArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct JobArgs {
    /// Where to write the design; the extension picks the format
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace an existing output. An input is never replaced
    #[arg(long)]
    overwrite: bool,
    /// The coordinate system of inputs that state none, such as EPSG:3067; `local` for plain metres
    #[arg(long, value_name = "CODE")]
    crs: Option<String>,
    /// The coordinate system to write in [default: that of the roads or sensors]
    #[arg(long, value_name = "CODE")]
    out_crs: Option<String>,
    /// Also write the graph that was solved, for other solvers
    #[arg(long, value_name = "FILE.stp")]
    write_graph: Option<PathBuf>,
    /// Read VRT files and remote paths too
    #[arg(long)]
    allow_remote: bool,
    #[command(flatten)]
    solver: SolverArgs,
}

impl JobArgs {
    /// Designs the project, as the options change it, and returns it so changed.
    ///
    /// The design goes to `default_out` unless `--out` is given.
    pub(crate) fn run(&self, mut project: Project, default_out: &Path) -> Result<Project, Failure> {
        project.crs = self.crs.clone().or(project.crs);
        self.solver.apply(&mut project.settings)?;
        project.settings.output.crs = self.out_crs.clone().or(project.settings.output.crs);
        let (out, options) = (self.out.as_deref().unwrap_or(default_out), self.write_options(&project));
        gis::check_output(out, &options)?;
        self.write_graph.iter().try_for_each(|path| self.check_replaceable(path, &project))?;

        let watch = Watch::start(project.settings.solver.time_limit)?;
        watch.monitor.stage("Reading");
        let inputs = Inputs::read(&project, self.allow_remote)?;
        let design = inputs.design(&project, None, &watch.monitor)?;
        watch.monitor.stage("Writing");
        if let Some(path) = &self.write_graph {
            let mut graph = Vec::new();
            steiner::write_stp(&inputs.problem(&project)?, &mut graph)?;
            gis::write_atomically(path, &graph)?;
        }
        let summary = design.summary.clone();
        let written = design.write(out, &options)?;
        drop(watch);
        self.report(&summary, &written)?;
        Ok(project)
    }

    /// For an output beside the design.
    pub(crate) fn check_replaceable(&self, path: &Path, project: &Project) -> Result<(), Failure> {
        let Ok(existing) = path.canonicalize() else { return Ok(()) };
        if self
            .write_options(project)
            .inputs
            .iter()
            .any(|input| input.canonicalize().is_ok_and(|input| input == existing))
        {
            return Err(
                gis::Error::input(path, "it is an input, which is never replaced", "Choose another name").into()
            );
        }
        if self.overwrite {
            Ok(())
        } else {
            Err(gis::Error::input(path, "it exists", "Add --overwrite to replace it").into())
        }
    }

    fn write_options(&self, project: &Project) -> WriteOptions {
        let mut options = WriteOptions::default();
        options.overwrite = self.overwrite;
        options.inputs = [project.input_paths(), self.solver.settings.clone()].concat();
        options
    }

    fn report(&self, summary: &Summary, written: &[PathBuf]) -> Result<(), Failure> {
        if self.solver.json {
            for note in &summary.notes {
                let _ = writeln!(io::stderr(), "note: {note}");
            }
            let mut json = serde_json::to_value(summary).map_err(Failure::other)?;
            json["files"] = written.iter().map(|path| path.to_string_lossy()).collect();
            return print(json);
        }
        let files: Vec<_> = written.iter().map(|path| path.to_string_lossy()).collect();
        let lines = summary.lines().into_iter().chain([("Written".to_owned(), files.join(", "))]);
        lines.into_iter().try_for_each(|(label, text)| print(format_args!("{label:<12}{text}")))
    }
}

/// Reads `LON,LAT`.
pub(crate) fn position(text: &str) -> Result<Position, String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let position = numbers.and_then(|numbers| Position::try_from(numbers).ok());
    position
        .ok_or_else(|| "give the longitude, a comma and the latitude, with points in decimals: 26.95,60.53".to_owned())
}
