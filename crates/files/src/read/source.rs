use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::belongings;
use crate::{Error, Result, Value, suggest};

const OPTIONS: [&str; 11] =
    ["layer", "where", "profile", "crs", "encoding", "x", "y", "z", "header", "swap_xy", "units"];

/// Where a layer is, and how to read it. As text it is the path, then any options: `town.gpkg|layer=roads`.
///
/// ```
/// let source: spanwright_files::Source = "town.gpkg|layer=roads".parse()?;
/// assert_eq!(source.path.to_str(), Some("town.gpkg"));
/// assert_eq!(source.layer.as_deref(), Some("roads"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
#[schemars(rename = "Source", description = "Where a layer is, and how to read it.")]
#[non_exhaustive]
pub struct Source {
    /// A file, a zip archive or a folder.
    pub path: PathBuf,
    /// The layer or sheet, where there are several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layer: Option<String>,
    /// The coordinate system, in place of the one that the file states.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crs: Option<String>,
    /// The encoding of the text, such as cp1250.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// In a table, the column of the longitude or easting: its name, or its number from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub x: Option<String>,
    /// In a table, the column of the latitude or northing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub y: Option<String>,
    /// In a table, the column of the third coordinate, in metres.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub z: Option<String>,
    /// Whether a table has a row of column names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    /// Whether the file has the latitude or northing first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub swap_xy: Option<bool>,
    /// The unit of a drawing or of a terrain's elevations, such as m, mm or ft, in place of the one that it states.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub units: Option<String>,
    /// A condition in SQL, such as `status = 'active'`. Only the rows that meet it are read.
    #[serde(default, rename = "where", skip_serializing_if = "Option::is_none")]
    pub filter: Option<String>,
    /// What its columns and codes mean: the name of a profile, a file that ends in .toml, or `none`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub profile: Option<PathBuf>,
}

impl Source {
    /// The file at `path`, with no options.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// The files that make it up, with links resolved: all parts of a Shapefile, or all layers in a folder.
    pub fn files(&self) -> Vec<PathBuf> {
        let profile = self.profile_file().and_then(|file| file.canonicalize().ok());
        belongings::of(&self.path).into_iter().chain(profile).collect()
    }

    /// Its profile, if that is a file.
    pub fn profile_file(&self) -> Option<&Path> {
        self.profile.as_deref().filter(|name| name.extension().is_some() || name.components().count() > 1)
    }

    /// Fails if it has an option that only a layer of features can take. `what` is what it is instead.
    pub(crate) fn refuse_row_options(&self, what: &str) -> Result<()> {
        if self.filter.is_none() && self.profile.is_none() {
            return Ok(());
        }
        Err(Error::input(&self.path, format!("{what} takes no \"where\" or \"profile\""), "Leave that option out"))
    }

    fn set(&mut self, option: &str) -> Result<()> {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        let text = Some(value.trim().to_owned());
        let flag = || match Value::from(value).flag() {
            Ok(flag) => Ok(flag.or(Some(true))),
            Err(cause) => Err(Error::input(&self.path, format!("{key}: {cause}"), "Use true or false")),
        };
        match key.trim().to_lowercase().as_str() {
            // QGIS writes "layername" when a layer's source is copied.
            "layer" | "layername" => self.layer = text,
            // And "subset" for its filter. Of several, all must hold.
            "where" | "subset" if !value.trim().is_empty() => {
                self.filter = self.filter.take().map(|first| format!("({first}) AND ({})", value.trim())).or(text);
            }
            "where" | "subset" => {
                return Err(Error::input(&self.path, "its filter is empty", "Write a condition after \"where=\""));
            }
            "profile" => self.profile = text.map(PathBuf::from),
            "crs" => self.crs = text,
            "encoding" => self.encoding = text,
            "x" => self.x = text,
            "y" => self.y = text,
            "z" => self.z = text,
            "units" => self.units = text,
            "header" => self.header = flag()?,
            "swap_xy" => self.swap_xy = flag()?,
            _ => {
                let cause = format!("\"{key}\" is not an option for reading a file");
                return Err(Error::input(&self.path, cause, suggest::remedy(key, &OPTIONS)));
            }
        }
        Ok(())
    }
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // A file's own name may hold a bar, so the path is the longest start of the text that exists.
        let ends = || text.match_indices('|').map(|(end, _)| end).chain([text.len()]);
        let end = ends().rfind(|&end| Path::new(&text[..end]).exists()).or(ends().next()).unwrap_or(text.len());
        let mut source = Self::new(&text[..end]);
        let mut rest = &text[end..];
        while let Some(options) = rest.strip_prefix('|') {
            let option;
            (option, rest) = options.split_at(option_length(options));
            if !option.trim().is_empty() {
                source.set(option)?;
            }
        }
        Ok(source)
    }
}

/// Of the first option. A filter may hold bars, in quotes and as SQL's `||`.
fn option_length(options: &str) -> usize {
    let key = options.split(['=', '|']).next().unwrap_or_default().trim().to_lowercase();
    if !["where", "subset"].contains(&key.as_str()) {
        return options.find('|').unwrap_or(options.len());
    }
    let (mut quote, mut letters) = (None, options.char_indices().peekable());
    while let Some((at, letter)) = letters.next() {
        match (quote, letter) {
            (None, '\'' | '"') => quote = Some(letter),
            (None, '|') if letters.next_if(|next| next.1 == '|').is_none() => return at,
            _ if quote == Some(letter) => quote = None,
            _ => {}
        }
    }
    options.len()
}

impl Serialize for Source {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Source {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrTable)
    }
}

struct TextOrTable;

impl<'de> Visitor<'de> for TextOrTable {
    type Value = Source;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a path, or a table with a path")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Source, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> std::result::Result<Source, A::Error> {
        Source::deserialize(MapAccessDeserializer::new(table))
    }
}
