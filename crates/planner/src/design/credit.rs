//! Whose data a design is made from, as its licence asks to be said.

use spanwright_gis::Profile;

use crate::{Inputs, Settings};

/// The entry of the record that has it.
pub(super) const KEY: &str = "map_data";

impl Inputs {
    /// What the licence of the map asks to be shown with it. A data set is known by its profile.
    pub fn credit(&self) -> Option<&'static str> {
        let profiles = self.layers().flat_map(|(_, layer)| layer.recognised_profiles());
        profiles.filter_map(|profile| profile.credit()).max_by_key(|credit| credit.len())
    }

    /// All the credits with their licences, and the user's own.
    pub(super) fn credits(&self, settings: &Settings) -> Option<String> {
        let profiles = self
            .layers()
            .flat_map(|(_, layer)| layer.recognised_profiles().iter().copied().chain(layer.named_profile()));
        joined(profiles.filter_map(in_full).chain(settings.output.credit.clone()))
    }
}

/// A recorded credit under other settings. Earlier releases recorded no licence.
pub(super) fn renewed(recorded: Option<&str>, [before, now]: [&Settings; 2]) -> Option<String> {
    let whole = recorded.unwrap_or_default();
    let of_maps = before
        .output
        .credit
        .as_deref()
        .and_then(|own| whole.strip_suffix(own.trim()))
        .unwrap_or(whole)
        .trim_end_matches([';', ' ']);
    let with_licence = Profile::shipped().find(|profile| profile.credit() == Some(of_maps)).and_then(in_full);
    joined([with_licence.unwrap_or_else(|| of_maps.to_owned())].into_iter().chain(now.output.credit.clone()))
}

fn in_full(profile: &Profile) -> Option<String> {
    Some([profile.credit(), profile.licence()].into_iter().flatten().collect::<Vec<_>>().join(", under the "))
        .filter(|text| !text.is_empty())
}

fn joined(credits: impl Iterator<Item = String>) -> Option<String> {
    let mut distinct: Vec<String> = Vec::new();
    for credit in credits.map(|credit| credit.trim().to_owned()).filter(|credit| !credit.is_empty()) {
        distinct.extend((!distinct.contains(&credit)).then_some(credit));
    }
    (!distinct.is_empty()).then(|| distinct.join("; "))
}
