//! What a data set's columns and codes mean. Each data set has a profile, and `general` holds for all.

mod codes;
mod parse;
mod shipped;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

pub use codes::Codes;
use codes::{fits, plain};
pub use parse::MEANINGS;

use crate::{Error, Layer, Result, Source, read_text};

/// In place of a profile's name: the usual names of columns hold, but no row is left out for what it says.
const NONE: &str = "none";

/// How one data set is recognised and read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    name: String,
    title: String,
    text: String,
    credit: Option<String>,
    licence: Option<String>,
    filter: Option<String>,
    /// Whether its codes are so distinct that they are understood in any layer.
    shared_codes: bool,
    /// Each is enough.
    signs: Vec<Sign>,
    /// Enough to read a layer by it, but not to say whose data that is.
    weak_signs: Vec<Sign>,
    /// For a meaning, the columns in the order in which they are tried.
    columns: Vec<(String, Vec<String>)>,
    codes: Vec<Code>,
}

/// Some columns, each with the values of which one must occur.
type Sign = Vec<(String, Vec<String>)>;

/// Some values of the columns with a meaning, or of one of those, and our word for them.
#[derive(Clone, Debug, PartialEq)]
struct Code {
    meaning: String,
    column: Option<String>,
    word: String,
    values: Vec<String>,
}

impl Profile {
    /// What `profile=` takes.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The data set, in a few words.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Its file.
    pub fn toml(&self) -> &str {
        &self.text
    }

    /// Whose data it is.
    #[doc(hidden)]
    pub fn credit(&self) -> Option<&str> {
        self.credit.as_deref()
    }

    #[doc(hidden)]
    pub fn licence(&self) -> Option<&str> {
        self.licence.as_deref()
    }

    /// Whether it gives a meaning to this column of a layer.
    #[doc(hidden)]
    pub fn names_column(&self, layer: &Layer, column: &str) -> bool {
        let names = self.columns.iter().flat_map(|(_, names)| names);
        names.flat_map(|name| columns_named(layer, name)).any(|at| layer.columns[at].name == column)
    }

    fn names<'a>(&'a self, meaning: &'a str) -> impl Iterator<Item = &'a str> {
        self.columns.iter().filter(move |(own, _)| own == meaning).flat_map(|(_, names)| names).map(String::as_str)
    }

    /// Says so if it was named for a layer that lacks its columns.
    pub(crate) fn misfit(&self, layer: &Layer) -> Option<String> {
        let is_there = |name: &str| !columns_named(layer, name).is_empty();
        let mut names = self.columns.iter().flat_map(|(_, names)| names).peekable();
        let lacking = match self.names("status").next() {
            _ if names.peek().is_some() && !names.any(|name| is_there(name)) => "any of the columns".to_owned(),
            Some(first) if !self.names("status").any(is_there) => format!("the column of the status, \"{first}\","),
            _ => return None,
        };
        Some(format!("It does not have {lacking} that the profile {} names.", self.name))
    }

    fn shows(signs: &[Sign], layer: &Layer) -> bool {
        let shows = |(name, values): &(String, Vec<String>)| {
            let occurs = |column: usize| {
                let mut texts = layer.features.iter().filter_map(|feature| feature.values[column].text());
                texts.any(|text| values.iter().any(|value| value == "*" || fits(value, &plain(&text))))
            };
            columns_named(layer, name).into_iter().any(|column| values.is_empty() || occurs(column))
        };
        signs.iter().any(|sign| sign.iter().all(shows))
    }
}

/// The profiles by which a layer is read, besides `general`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Profiles {
    /// The one that the user named, or else those that were recognised.
    used: Vec<Arc<Profile>>,
    /// A licence holds however the data is read.
    recognised: Vec<&'static Profile>,
    is_named: bool,
    keeps_all_rows: bool,
    pub(crate) is_filtered: bool,
}

impl Profiles {
    /// As the user asks, before the layer is seen.
    pub(crate) fn named_by(source: &Source) -> Result<Option<Self>> {
        let Some(name) = &source.profile else { return Ok(None) };
        let used = match source.profile_file() {
            Some(file) => vec![Arc::new(Profile::open(file, &source.path)?)],
            None if name.as_os_str().eq_ignore_ascii_case(NONE) => {
                return Ok(Some(Self { keeps_all_rows: true, ..Self::default() }));
            }
            None => shipped::named(&name.to_string_lossy(), &source.path)?.into_iter().cloned().collect(),
        };
        Ok(Some(Self { used, is_named: true, ..Self::default() }))
    }

    pub(crate) fn of(layer: &Layer, named: Option<Self>) -> Self {
        let (mut used, mut recognised) = (Vec::new(), Vec::new());
        for profile in shipped::all() {
            let is_certain = Profile::shows(&profile.signs, layer);
            recognised.extend(is_certain.then_some(profile.as_ref()));
            used.extend((is_certain || Profile::shows(&profile.weak_signs, layer)).then(|| profile.clone()));
        }
        Self { recognised, ..named.unwrap_or(Self { used, ..Self::default() }) }
    }

    pub(crate) fn filters(&self) -> Vec<String> {
        self.used.iter().filter_map(|profile| profile.filter.clone()).collect()
    }
}

impl Profile {
    /// A fault is one of the `input` that names it.
    fn open(file: &Path, input: &Path) -> Result<Self> {
        let unreadable = |error: Error| {
            let cause = format!("its profile cannot be read: {}", error.to_string().trim_end_matches('.'));
            Error::input(input, cause, "`spanwright profiles` lists those that need no file")
        };
        let (name, text) =
            (file.file_name().unwrap_or_default().to_string_lossy(), read_text(file).map_err(unreadable)?);
        parse::profile(&name, &text).map_err(|(cause, remedy)| {
            Error::input(input, format!("in its profile {}, {cause}", file.display()), remedy)
        })
    }
}

#[doc(hidden)]
impl Layer {
    /// Those that it is read by, besides `general`.
    pub fn profiles(&self) -> impl Iterator<Item = &Profile> {
        self.profiles.used.iter().map(Arc::as_ref)
    }

    /// The one that the user has named.
    pub fn named_profile(&self) -> Option<&Profile> {
        self.profiles().next().filter(|_| self.profiles.is_named)
    }

    /// Those that its columns point to, whichever it is read by.
    pub fn recognised_profiles(&self) -> &[&'static Profile] {
        &self.profiles.recognised
    }

    /// Whether the user has asked that no row be left out for its status, class or version.
    pub fn keeps_all_rows(&self) -> bool {
        self.profiles.keeps_all_rows
    }

    /// Whether the user has chosen its rows.
    pub fn is_filtered(&self) -> bool {
        self.profiles.is_filtered
    }

    /// Whether its own profile names a column with this meaning, be that there or not.
    pub fn profile_has(&self, meaning: &str) -> bool {
        self.profiles().any(|profile| profile.names(meaning).next().is_some())
    }

    /// The columns with a meaning: those of its profiles, then the `usual` ones, then those of `general`.
    pub fn columns_meaning(&self, meaning: &str, usual: &[&str]) -> Vec<usize> {
        let own = self.profiles().flat_map(|profile| profile.names(meaning));
        // A column that is named for the meaning was added for our sake.
        let ours = usual.first().copied().filter(|&name| name == meaning);
        let names = ours.into_iter().chain(own).chain(usual.iter().copied()).chain(shipped::general().names(meaning));
        let mut columns = Vec::new();
        for column in names.flat_map(|name| columns_named(self, name)) {
            columns.extend((!columns.contains(&column)).then_some(column));
        }
        columns
    }

    /// What the values of a column with this meaning stand for.
    pub fn codes(&self, meaning: &str, column: Option<usize>) -> Codes<'_> {
        let shared = shipped::all().iter().map(Arc::as_ref).filter(|profile| profile.shared_codes);
        let is_for_it = |code: &&Code| {
            let is_named = |name: &str| column.is_some_and(|column| columns_named(self, name).contains(&column));
            code.meaning == meaning && code.column.as_deref().is_none_or(is_named)
        };
        let profiles = self.profiles().chain([shipped::general()]).chain(shared);
        Codes::new(profiles.flat_map(|profile| &profile.codes).filter(is_for_it))
    }
}

/// `StreetName`, `street_name` and `Street name` are one name. With a `*` it may be that of several columns.
fn columns_named(layer: &Layer, name: &str) -> Vec<usize> {
    let (wanted, columns) = (squeezed(name), 0..layer.columns.len());
    let mut alike = columns.filter(|&column| fits(&wanted, &squeezed(&layer.columns[column].name)));
    if name.contains('*') {
        alike.collect()
    } else {
        layer.find_column(name).or_else(|| alike.next()).into_iter().collect()
    }
}

fn squeezed(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return name.into();
    }
    name.to_lowercase().replace([' ', '\u{a0}', '_', '-', '.', ':'], "").into()
}
