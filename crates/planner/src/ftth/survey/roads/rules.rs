//! Overture's rules, each for a part of a road: `[{"values": ["is_bridge"], "between": [0.5, 0.8]}]`.
//!
//! They are picked out of the text, since databases and data frames write them in notations of their own.

use std::ops::Range;

pub(super) struct Rule<'a> {
    text: &'a str,
}

pub(super) fn rules(text: &str) -> impl Iterator<Item = Rule<'_>> {
    text.split('}').filter(|rule| rule.contains("value")).map(|text| Rule { text })
}

impl<'a> Rule<'a> {
    fn words_after(&self, key: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let rest = self.text.split_once(key).map_or("", |(_, rest)| rest);
        let words = rest.split(|c: char| !(c.is_alphanumeric() || "_.-".contains(c)));
        words.filter(|word| !word.is_empty() && *word != "array")
    }

    pub(super) fn value(&self) -> Option<&'a str> {
        self.words_after("value").next()
    }

    pub(super) fn has(&self, flag: &str) -> bool {
        self.text.contains(flag)
    }

    /// The shares of the road's length that it holds between.
    pub(super) fn between(&self) -> Range<f64> {
        let mut shares = self.words_after("between").map_while(|word| word.parse().ok());
        shares.next().zip(shares.next()).map_or(0.0..1.0, |(from, to)| from..to)
    }
}
