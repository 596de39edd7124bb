//! The network that stands, as a project names it.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::{self as gis, Source, Value};

use crate::{Error, Result};

/// A design that has been built, or someone else's network. As text it is the path, then any options: `town.gpkg|phase=2`.
///
/// ```
/// let built: spanwright_planner::Built = "town.gpkg|phase=2".parse()?;
/// assert_eq!((built.path.to_str(), built.phase), (Some("town.gpkg"), Some(2)));
/// # Ok::<(), spanwright_planner::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Built {
    /// The design's GeoPackage, or the file, folder or archive of someone else's network.
    pub path: PathBuf,
    /// Only this phase and those before it stand. The later ones are a design to change little.
    #[serde(default)]
    pub phase: Option<u32>,
    /// Only a part of it stands, and the rest is left out.
    #[serde(default)]
    pub only: Option<BuiltPart>,
    /// What the names and columns of someone else's network mean: the name of a profile, or a file that ends in .toml.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub profile: Option<PathBuf>,
    /// Its coordinate system, in place of the one that it states.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crs: Option<String>,
}

/// A part of a built network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BuiltPart {
    /// Its routes, drops, poles, chambers and hubs, without cables or equipment.
    Routes,
}

impl Built {
    /// All of the design at `path`.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// Its file, with the options for reading that.
    pub fn source(&self) -> Source {
        let mut source = Source::new(&self.path);
        (source.profile, source.crs) = (self.profile.clone(), self.crs.clone());
        source
    }

    fn set(&mut self, option: &str) -> Result<()> {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        let wrong = |cause: String, remedy: &str| Err(gis::Error::input(&self.path, cause, remedy).into());
        match (key.trim().to_lowercase().as_str(), Value::from(value).count()) {
            ("phase", Ok(Some(phase @ 1..))) => self.phase = Some(phase),
            ("phase", _) => return wrong(format!("\"{value}\" is no phase"), "Give its number, as in phase=1"),
            ("only", _) if value.trim().eq_ignore_ascii_case("routes") => self.only = Some(BuiltPart::Routes),
            ("only", _) => return wrong(format!("\"{value}\" is no part of a network"), "Use only=routes"),
            ("profile", _) => self.profile = Some(value.trim().into()),
            ("crs", _) => self.crs = Some(value.trim().to_owned()),
            // QGIS writes this when a layer's source is copied. Any layer stands for its whole design.
            ("layer" | "layername", _) => {}
            _ => {
                return wrong(
                    format!("\"{key}\" is no option of a built network"),
                    "Use phase=N or only=routes, or profile= or crs= for someone else's",
                );
            }
        }
        Ok(())
    }
}

impl FromStr for Built {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A file's own name may hold a bar, so the path is the longest start of the text that exists.
        let ends = || text.match_indices('|').map(|(end, _)| end).chain([text.len()]);
        let end = ends().rfind(|&end| Path::new(&text[..end]).exists()).or(ends().next()).unwrap_or(text.len());
        let mut built = Self::new(&text[..end]);
        text[end..].split('|').filter(|option| !option.trim().is_empty()).try_for_each(|option| built.set(option))?;
        Ok(built)
    }
}
