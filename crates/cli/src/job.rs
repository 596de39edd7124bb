//! What all map jobs share: from a project to a written design.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use spanwright_planner::gis::{self, WriteOptions};
use spanwright_planner::{Inputs, Position, Project, Summary, steiner};

use crate::failure::{Failure, print};
use crate::outputs::{check_apart, check_extras, write_all};
use crate::progress::Watch;
use crate::solver::SolverArgs;

#[derive(clap::Args)]
#[command(next_help_heading = "Files")]
pub(crate) struct JobArgs {
    /// Where to write the design; the extension picks the format, and .zip is the whole pack. May be repeated
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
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

/// Where a project comes from.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// The options of `ftth` or `wsn`.
    Options,
    /// A project file, and the designs that it keeps.
    File(&'a Path, &'a [PathBuf]),
    Sample,
}

impl JobArgs {
    /// Designs the project, as the options change it, and writes all that they ask for. It is `saved` as changed.
    pub(crate) fn run(&self, mut project: Project, origin: Origin, saved: Option<&Path>) -> Result<(), Failure> {
        project.crs = self.crs.clone().or(project.crs);
        if self.solver.settings.price_book.is_some() && project.job != spanwright_planner::Job::Ftth {
            return Err(Failure::bad_input(
                "A price book is for fibre networks. Set `relays.price` and `gateways.price`.".to_owned(),
            ));
        }
        self.solver.apply(&mut project.settings)?;
        project.settings.output.crs = self.out_crs.clone().or(project.settings.output.crs);
        let (default_out, opened) = match origin {
            Origin::Options => ("design.gpkg".into(), Vec::new()),
            Origin::File(file, designs) => (file.with_extension("gpkg"), [&[file.to_owned()], designs].concat()),
            Origin::Sample => ("demo.gpkg".into(), Vec::new()),
        };
        let (outs, mut options) =
            (if self.out.is_empty() { &[default_out][..] } else { &self.out }, WriteOptions::default());
        options.overwrite = self.overwrite;
        options.inputs = project.input_paths().into_iter().chain(self.solver.settings.files()).chain(opened).collect();
        let extras: Vec<&Path> = self.write_graph.as_deref().into_iter().chain(saved).collect();
        outs.iter().try_for_each(|out| gis::check_output(out, &options))?;
        check_extras(&outs.iter().map(PathBuf::as_path).chain(extras.iter().copied()).collect::<Vec<_>>(), &options)?;

        let watch = Watch::start(project.settings.solver.time_limit)?;
        watch.monitor.stage("Reading");
        let inputs = Inputs::read(&project, self.allow_remote)?;
        let design = inputs.design(&project, None, &watch.monitor)?;
        watch.monitor.stage("Writing");
        let (summary, is_wanted) = (design.summary.clone(), !extras.is_empty());
        // Writing needs about as much memory as the inputs hold, and freeing a city takes a while.
        let (written, inputs) = rayon::join(|| write_all(design, outs, &options), || is_wanted.then_some(inputs));
        let mut written = written?;
        check_apart(&written, &extras)?;
        if let (Some(path), Some(inputs)) = (&self.write_graph, &inputs) {
            let mut graph = Vec::new();
            steiner::write_stp(&inputs.problem(&project)?, &mut graph)?;
            gis::write_atomically(path, &graph)?;
        }
        if let (Some(path), Some(inputs)) = (saved, &inputs) {
            project.edits = inputs.anchor_edits(&project)?;
            project.save(path)?;
        }
        written.extend(extras.into_iter().map(Path::to_owned));
        drop(watch);
        report(&summary, &written, self.solver.settings.json)
    }
}

pub(crate) fn report(summary: &Summary, written: &[PathBuf], as_json: bool) -> Result<(), Failure> {
    if as_json {
        for assumption in &summary.assumptions {
            let _ = writeln!(io::stderr(), "assumed: {assumption}");
        }
        for note in &summary.notes {
            let _ = writeln!(io::stderr(), "note: {note}");
        }
        let mut json = serde_json::to_value(summary).map_err(Failure::other)?;
        json["files"] = written.iter().map(|path| path.to_string_lossy()).collect();
        return print(json);
    }
    let files: Vec<_> = written.iter().map(|path| path.to_string_lossy()).collect();
    let files = (!files.is_empty()).then(|| ("Written".to_owned(), files.join(", ")));
    summary.lines().into_iter().chain(files).try_for_each(|(label, text)| print(format_args!("{label:<12}{text}")))
}

/// Reads `LON,LAT`, or `X,Y`.
pub(crate) fn position(text: &str) -> Result<Position, String> {
    let numbers: Option<Vec<f64>> = text.split([',', '，']).map(|part| gis::Value::from(part).number().ok()?).collect();
    let position = numbers.and_then(|numbers| Position::try_from(numbers).ok());
    position
        .ok_or_else(|| "give the longitude, a comma and the latitude, with points in decimals: 26.95,60.53".to_owned())
}
