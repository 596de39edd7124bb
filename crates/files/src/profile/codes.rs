//! Looking up what a value stands for.

use std::collections::HashMap;

use super::Code;

/// Our words for the values of one column.
#[derive(Clone, Debug, Default)]
pub struct Codes<'a> {
    exact: HashMap<&'a str, &'a str>,
    /// The values with a `*`.
    patterns: Vec<(&'a str, &'a str)>,
}

impl<'a> Codes<'a> {
    /// Of two words for one value, the first counts.
    pub(super) fn new(codes: impl Iterator<Item = &'a Code>) -> Self {
        let mut own = Self::default();
        for (value, word) in codes.flat_map(|code| code.values.iter().map(|value| (value.as_str(), code.word.as_str())))
        {
            if value.contains('*') {
                own.patterns.push((value, word));
            } else {
                own.exact.entry(value).or_insert(word);
            }
        }
        own
    }

    pub fn word(&self, value: &str) -> Option<&'a str> {
        self.words(value).next()
    }

    /// The word for just this value, or else those of all the patterns that fit it.
    pub fn words(&self, value: &str) -> impl Iterator<Item = &'a str> {
        let value = plain(value);
        let exact = self.exact.get(value.as_str()).copied();
        let fitting = self.patterns.iter().filter(move |(pattern, _)| exact.is_none() && fits(pattern, &value));
        exact.into_iter().chain(fitting.map(|&(_, word)| word))
    }
}

/// A value as it is compared: `In_Service` is `in service`.
pub(super) fn plain(value: &str) -> String {
    // A sign is no dash.
    let value = value.trim().to_lowercase();
    if value.starts_with('-') { value } else { value.replace(['_', '-'], " ") }
}

/// A `*` at the start or the end of the pattern stands for any text.
pub(super) fn fits(pattern: &str, text: &str) -> bool {
    match (pattern.strip_prefix('*'), pattern.strip_suffix('*')) {
        (Some(_), Some(_)) => text.contains(pattern.trim_matches('*')),
        (Some(end), None) => text.ends_with(end),
        (None, Some(start)) => text.starts_with(start),
        (None, None) => text == pattern,
    }
}
