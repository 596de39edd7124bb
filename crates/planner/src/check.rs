//! Checking a design as it now stands, without its inputs and without solving.

use std::path::{Path, PathBuf};

use spanwright_gis::{self as gis, Crs, Frame, Layer, ReadOptions};
use spanwright_network::named;

use crate::design::{adopt_all, read_layers};
use crate::{Design, Job, Result, Settings, ftth, wsn};

/// A design that was written, with whatever has been edited in it since.
///
/// ```
/// use spanwright_gis::WriteOptions;
/// use spanwright_planner::{Check, Job, Monitor, run, sample};
///
/// let folder = tempfile::tempdir()?;
/// let mut project = sample(Job::Ftth, folder.path())?;
/// project.settings.set("solver.effort", "fast")?;
/// let (design, file) = (run(&project, &Monitor::default())?, folder.path().join("design.gpkg"));
/// let total = design.summary.cost["total"];
/// design.write(&file, &WriteOptions::default())?;
///
/// let checked = Check::open(&file)?.run()?;
/// assert_eq!(checked.summary.violations, Some(Vec::new()));
/// assert!((checked.summary.cost["total"] - total).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Check {
    /// The rules and prices to check it by. At first, those that it records.
    pub settings: Settings,
    /// Whether to leave what is built out of the bill.
    pub new_work_only: bool,
    pub(crate) file: PathBuf,
    pub(crate) job: Job,
    /// All that the file holds of the design, in the frame.
    pub(crate) layers: Vec<Layer>,
    pub(crate) frame: Frame,
    /// That of the file.
    pub(crate) crs: Option<Crs>,
    pub(crate) record: Vec<(String, String)>,
    /// The settings that it was designed with.
    pub(crate) recorded: Settings,
}

impl Check {
    /// Reads a design's GeoPackage, which is never changed.
    pub fn open(file: &Path) -> Result<Self> {
        let is_kept = |job, name: &str| match job {
            Job::Ftth => ftth::is_checked(name),
            Job::Wsn => wsn::is_checked(name),
        };
        let (job, mut layers) = read_layers(file, is_kept, &ReadOptions::default())?;
        let record = gis::read_record(file)?;
        let recorded = Settings::recorded(&record).map_err(|error| error.in_file(file))?;
        let anchors = ["trenches", "hubs", "nodes"].into_iter().filter_map(|name| named(&layers, name));
        let Some(anchor) = anchors.into_iter().find(|layer| layer.bounds().is_some()) else {
            return Err(gis::Error::input(file, "its network is empty", "Give a design that has one").into());
        };
        let (frame, crs) = (Frame::around(anchor)?, anchor.crs.clone());
        adopt_all(&mut layers, &frame)?;
        let (settings, file) = (recorded.clone(), file.to_owned());
        Ok(Self { settings, new_work_only: false, file, job, layers, frame, crs, record, recorded })
    }

    /// Works out its lengths, fibres, losses and bill again. The summary's `violations` are the rules that it breaks.
    pub fn run(self) -> Result<Design> {
        self.settings.validate()?;
        match self.job {
            Job::Ftth => ftth::check(&self),
            Job::Wsn => wsn::check(&self),
        }
    }
}
