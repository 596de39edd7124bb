//! `spanwright run`, `demo` and `defaults`: whole projects and their settings.

use std::path::PathBuf;

use spanwright_planner::{Job, Project, Settings, sample};

use crate::failure::{Failure, print};
use crate::job::{JobArgs, Origin};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum JobName {
    /// Fibre to the home
    Ftth,
    /// A wireless sensor network
    Wsn,
}

impl From<JobName> for Job {
    fn from(name: JobName) -> Self {
        match name {
            JobName::Ftth => Self::Ftth,
            JobName::Wsn => Self::Wsn,
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct RunArgs {
    /// A project as the app saves it. Its design goes beside it, as a GeoPackage, unless --out is given
    project: PathBuf,
    /// Design this scenario of the project
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    #[command(flatten)]
    job: JobArgs,
}

pub(crate) fn run(args: &RunArgs) -> Result<(), Failure> {
    let mut project = Project::open(&args.project)?;
    if let Some(name) = &args.scenario {
        project = project.scenario(name)?;
    }
    args.job.run(project, Origin::File(&args.project))
}

#[derive(clap::Args)]
pub(crate) struct DemoArgs {
    /// Which sample to design. It goes to demo.gpkg unless --out is given
    #[arg(default_value = "ftth")]
    sample: JobName,
    #[command(flatten)]
    job: JobArgs,
}

pub(crate) fn demo(args: &DemoArgs) -> Result<(), Failure> {
    let folder = tempfile::tempdir()?;
    args.job.run(sample(args.sample.into(), folder.path())?, Origin::Sample)
}

pub(crate) fn defaults(job: JobName) -> Result<(), Failure> {
    print(Settings::default().to_toml(job.into()).trim_end())
}
