use std::io;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure, worded for the user: the file, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a path that cannot be used as it is.
    #[error("{}: {cause}. {remedy}.", path.display())]
    Input { path: PathBuf, cause: String, remedy: String },
    /// A layer whose coordinate system the user has to name.
    #[error(
        "{}: {cause}. Name its coordinate system (CRS), such as EPSG:3067, EPSG:4326 for longitude and latitude, or \
         \"local\" for plain metres.",
        path.display()
    )]
    MissingCrs { path: PathBuf, cause: String },
    /// A file with several layers, of which the user has to pick one.
    #[error(
        "{0}: it has several layers ({1}). Pick one, as in \"{0}|layer={2}\".",
        path.display(), layers.join(", "), layers.first().map_or("NAME", String::as_str)
    )]
    AmbiguousLayer { path: PathBuf, layers: Vec<String> },
    /// A coordinate system that is unknown, or that cannot be reached from another.
    #[error("{cause}.")]
    Crs { cause: String },
    /// PROJ is installed without its list of coordinate systems, or looks for it in the wrong place.
    #[error(
        "PROJ cannot open its database of coordinate systems, proj.db. Install PROJ's data (the package proj-data), \
         or set PROJ_DATA to the folder that holds proj.db; a PROJ_DATA or PROJ_LIB left by another program may point elsewhere."
    )]
    ProjDatabase,
    /// An output that could not be saved. The earlier output, if any, is untouched.
    #[error("{}: could not be written: {cause}. Check the folder's free space and permissions.", path.display())]
    Write { path: PathBuf, cause: String },
    /// A finished output that could not be moved into its place. All its files are in the folder `kept`.
    #[error(
        "{}: could not be replaced: {cause}. The design is saved in {}. Close any program that has the earlier file open, \
         such as QGIS, and move the new files into place.",
        path.display(), kept.display()
    )]
    NotReplaced { path: PathBuf, cause: String, kept: PathBuf },
}

/// The remedies that an option brings about.
pub(crate) const ALLOW_REMOTE: &str = "Save the data as a local file, or allow remote data if you trust the source";
pub const OVERWRITE: &str = "Choose another name, or have it replaced";

impl Error {
    /// Bad input. `cause` starts in lower case, `remedy` with a capital, and neither ends in a full stop.
    pub fn input(path: impl AsRef<Path>, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::Input { path: path.as_ref().to_owned(), cause: cause.into(), remedy: remedy.into() }
    }

    /// Whether the user can mend it by changing an input or an option.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Write { .. } | Self::NotReplaced { .. } | Self::ProjDatabase)
    }

    /// The field of [`ReadOptions`](crate::ReadOptions) or `WriteOptions` that would mend it, so
    /// that a program can name its own flag or control.
    pub fn mending_option(&self) -> Option<&'static str> {
        match self {
            Self::MissingCrs { .. } => Some("default_crs"),
            Self::Input { remedy, .. } if remedy == ALLOW_REMOTE => Some("allow_remote"),
            Self::Input { remedy, .. } if remedy == OVERWRITE => Some("overwrite"),
            _ => None,
        }
    }

    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::input(path, "there is no such file", "Check the path"),
            _ => Self::input(path, format!("it cannot be read: {error}"), "Check the path and its permissions"),
        }
    }

    pub(crate) fn damaged(path: &Path, detail: impl std::fmt::Display) -> Self {
        let cause = format!("the file is truncated or damaged ({})", detail.to_string().trim_end_matches('.'));
        Self::input(path, cause, "Copy or export it again")
    }

    #[doc(hidden)]
    pub fn write(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Write { path: path.to_owned(), cause: cause.to_string() }
    }

    /// Names the file that the user gave, in place of a temporary copy of it.
    #[doc(hidden)]
    #[must_use]
    pub fn about(mut self, given: &Path) -> Self {
        match &mut self {
            Self::Input { path, .. }
            | Self::MissingCrs { path, .. }
            | Self::AmbiguousLayer { path, .. }
            | Self::NotReplaced { path, .. }
            | Self::Write { path, .. } => given.clone_into(path),
            Self::Crs { cause } => *cause = format!("{}: {cause}", given.display()),
            Self::ProjDatabase => {}
        }
        self
    }
}
