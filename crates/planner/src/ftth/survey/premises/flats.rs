//! Lists of flats, such as `1-24`, `1-6;8;10A` and `A-F`, and of house numbers.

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

/// The houses in a list of house numbers, as in `1;3;5`. Only on a terrace is `1-7` a range: elsewhere it may be one number.
pub(super) fn houses(text: &str, is_a_terrace: bool) -> u32 {
    /// A longer range is no terrace.
    const MOST_HOUSES: u32 = 50;
    let of_entry = |entry: &str| {
        let is_number = entry.starts_with(|letter: char| letter.is_ascii_digit())
            && entry.chars().filter(|letter| letter.is_alphabetic()).count() < 2;
        let range = entry
            .split_once(['-', '–'])
            .and_then(|(first, last)| first.trim().parse::<u32>().ok().zip(last.trim().parse::<u32>().ok()));
        let span = range.filter(|_| is_a_terrace).and_then(|(first, last)| last.checked_sub(first)).unwrap_or(0);
        let houses = 1 + if span.is_multiple_of(2) { span / 2 } else { span.min(MOST_HOUSES) };
        if is_a_terrace && let Some(lettered) = lettered_houses(entry) {
            return Some(lettered);
        }
        is_number.then_some(if houses > MOST_HOUSES { 1 } else { houses })
    };
    let entries: BTreeSet<&str> =
        text.split([';', ',', '&']).map(str::trim).filter(|entry| !entry.is_empty()).collect();
    entries.into_iter().map(of_entry).sum::<Option<u32>>().map_or(1, |houses| houses.min(MOST_HOUSES))
}

/// As in `10a-10d` or `10a-d`.
fn lettered_houses(range: &str) -> Option<u32> {
    let (first, last) = range.split_once(['-', '–'])?;
    let [(number, from), (again, to)] =
        [first, last].map(|end| (end.trim().trim_end_matches(char::is_alphabetic), end.trim().bytes().last()));
    let (from, to) = (from.filter(u8::is_ascii_lowercase)?, to.filter(u8::is_ascii_lowercase)?);
    let is_one_number = number.parse::<u32>().is_ok() && (again.is_empty() || again == number);
    to.checked_sub(from).filter(|_| is_one_number).map(|span| u32::from(span) + 1)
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

    #[test]
    fn house_numbers_are_counted_but_addresses_are_not() {
        let cases = [
            ("1;3;5;7", 4, 4),
            ("2a, 2b", 2, 2),
            ("1-7", 1, 4),
            ("1-4", 1, 4),
            ("104-12", 1, 1),
            ("8, high street, 99", 1, 1),
        ];
        for (text, plain, terrace) in cases.into_iter().chain([("10a-10d", 1, 4), ("10a-c", 1, 3), ("10a-12c", 1, 1)]) {
            assert_eq!([false, true].map(|is_a_terrace| super::houses(text, is_a_terrace)), [plain, terrace], "{text}");
        }
    }
}
