//! The flats that OpenStreetMap's `addr:flats` lists: `1-24`, `1-6;8;10A`, `A-F`.

use std::collections::BTreeSet;

use spanwright_gis::Value;

use super::MOST_HOMES;

pub(super) fn count(value: &Value) -> Result<Option<u32>, String> {
    let Some(text) = value.text() else { return Ok(None) };
    let mut names = BTreeSet::new();
    for entry in text.to_lowercase().split([';', ',']).map(str::trim).filter(|entry| !entry.is_empty()) {
        let Some((first, last)) = entry.split_once(['-', '–']) else {
            names.insert(split(entry));
            continue;
        };
        let ((stem, first), (other, last)) = (split(first), split(last));
        let is_range = (stem == other || other.is_empty()) && first.0 == last.0 && first <= last;
        if !is_range || last.1 - first.1 >= MOST_HOMES || names.len() > MOST_HOMES as usize {
            return Err(format!("\"{}\" is no range of flats", entry.chars().take(30).collect::<String>()));
        }
        names.extend((first.1..=last.1).map(|number| (stem.clone(), (first.0, number))));
    }
    Ok(Some(names.len() as u32).filter(|&count| count > 0))
}

/// A flat's name as its stem and what counts up at its end: whether that is a letter, and its number.
fn split(name: &str) -> (String, (bool, u32)) {
    let name = name.trim();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if let Ok(number) = name[stem.len()..].parse() {
        return (stem.to_owned(), (false, number));
    }
    let mut letters = name.chars();
    let last = letters.next_back().map_or(0, u32::from);
    (letters.as_str().to_owned(), (true, last))
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranges_and_lists_are_counted() {
        let count = |text: &str| super::count(&text.into());
        for (text, flats) in
            [("1-24", 24), ("5", 1), ("1-6;8; 10A", 8), ("A-F", 6), ("1a-1c,2", 4), ("B1–B12", 12), ("1-4;3-6", 6)]
        {
            assert_eq!(count(text), Ok(Some(flats)), "{text}");
        }
        assert!(["24-1", "1-4000000000", "1-b", "1a-3c"].iter().all(|text| count(text).is_err()));
    }
}
