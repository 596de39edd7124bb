//! The profiles that come with the program. `build.rs` lists the files in `profiles/`.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::{NONE, Profile, parse};
use crate::{Error, Result, suggest};

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/profiles.rs"));
const GENERAL: &str = "general";

static ALL: LazyLock<Vec<Arc<Profile>>> =
    LazyLock::new(|| FILES.iter().filter_map(|(name, text)| parse::profile(name, text).ok()).map(Arc::new).collect());

pub(super) fn all() -> &'static [Arc<Profile>] {
    &ALL
}

pub(super) fn general() -> &'static Profile {
    static FOUND: LazyLock<Arc<Profile>> =
        LazyLock::new(|| ALL.iter().find(|profile| profile.name == GENERAL).cloned().unwrap_or_default());
    &FOUND
}

/// `None` for `general`, which holds in any case.
pub(super) fn named(name: &str, input: &Path) -> Result<Option<&'static Arc<Profile>>> {
    let found = ALL.iter().find(|profile| profile.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
        let names: Vec<&str> = ALL.iter().map(|profile| profile.name()).chain([NONE]).collect();
        let remedy = format!("{}, or a file whose name ends in .toml", suggest::remedy(name, &names));
        Error::input(input, format!("there is no profile \"{}\"", suggest::excerpt(name)), remedy)
    })?;
    Ok(Some(found).filter(|found| found.name != GENERAL))
}

impl Profile {
    /// Those that come with Spanwright, by name.
    pub fn shipped() -> impl Iterator<Item = &'static Self> {
        ALL.iter().map(Arc::as_ref)
    }

    /// The one of those with this name, in any letter case.
    pub fn named(name: &str) -> Result<&'static Self> {
        Ok(named(name, Path::new("profiles"))?.map_or(general(), Arc::as_ref))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_a_profile_that_can_be_recognised() {
        for (name, text) in FILES {
            let profile = parse::profile(name, text).unwrap();
            assert!(!profile.title.is_empty() && profile.signs.is_empty() == (*name == GENERAL), "{name}");
        }
    }
}
