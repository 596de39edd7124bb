//! What a name says of an item: its kind, by the codes of a profile, and its size.

use spanwright_files::Codes;

/// A run of letters or of digits, and what stands between it and the one before.
struct Token<'a> {
    text: &'a str,
    gap: &'a str,
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let (gap, from) = rest.split_at(start);
        let is_number = from.starts_with(|first: char| first.is_ascii_digit());
        let end = from.find(|letter: char| !letter.is_alphanumeric() || letter.is_ascii_digit() != is_number);
        let text;
        (text, rest) = from.split_at(end.unwrap_or(from.len()));
        tokens.push(Token { text, gap });
    }
    tokens
}

/// Our words for a text, of those that are `wanted`. The most telling comes first: that of the whole text, or else that
/// of its last word, as in "Cabinet 3 chamber".
pub(super) fn words<'a>(text: &str, codes: &Codes<'a>, wanted: &[&str]) -> Vec<&'a str> {
    let of_any_number = |text: &str| {
        let singular = text.strip_suffix(['s', 'S']).filter(|stem| stem.len() > 2);
        let words = |text: &str| codes.words(text).collect::<Vec<_>>();
        Some(words(text)).filter(|words| !words.is_empty()).or(singular.map(words)).unwrap_or_default()
    };
    let mut found: Vec<_> = codes.words(text).filter(|word| wanted.contains(word)).collect();
    if found.is_empty() {
        let (tokens, mut is_taken) = (tokens(text), false);
        for (at, token) in tokens.iter().enumerate().rev() {
            if std::mem::take(&mut is_taken) || !token.text.starts_with(char::is_alphabetic) {
                continue;
            }
            let pair =
                at.checked_sub(1).map(|before| of_any_number(&format!("{} {}", tokens[before].text, token.text)));
            let pair = pair.filter(|words| !words.is_empty());
            is_taken = pair.is_some();
            let own = pair.unwrap_or_else(|| of_any_number(token.text));
            // "Exchange Street" is no exchange.
            is_taken |= own.contains(&"street");
            found.extend(own.into_iter().filter(|word| wanted.contains(word)));
        }
    }
    // As in "Terminal on pole 5" and "Cabinet, 96 homes".
    found.sort_by_key(|word| ["pole", "splitter", "home"].iter().position(|weak| weak == word));
    own_label(text).filter(|word| wanted.contains(word)).into_iter().chain(found).collect()
}

/// Whether the name of a folder or a layer is that of something else than a network, such as its roads or its labels.
pub(super) fn is_foreign(name: &str, codes: &Codes) -> bool {
    !words(name, codes, &["other"]).is_empty()
        || (tokens(name).len() == 1 && !words(name, codes, &["street"]).is_empty())
}

/// A description without its markup. What stood in the next cell of a table follows a colon.
pub(super) fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.split_once('>').map_or(part, |(_, text)| text))).collect::<Vec<_>>().join(":")
}

/// What a label of ours, such as `H1-C03-T012`, is the label of.
pub(super) fn own_label(text: &str) -> Option<&'static str> {
    let mut parts = text.split_whitespace().next()?.split('-').map(|part| {
        let (letter, number) = part.split_at_checked(1)?;
        (!number.is_empty() && number.bytes().all(|digit| digit.is_ascii_digit())).then_some(letter)
    });
    parts.next()?.filter(|&letter| letter == "H")?;
    let kinds = [
        ("H", "hub"),
        ("C", "cabinet"),
        ("T", "terminal"),
        ("J", "closure"),
        ("M", "chamber"),
        ("S", "splitter"),
        ("F", "feeder"),
        ("D", "distribution"),
    ];
    let last = parts.try_fold("H", |_, letter| letter)?;
    kinds.into_iter().find(|kind| kind.0 == last).map(|kind| kind.1)
}

/// The number that a text gives with one of some units, as in "48F", "4x12F", "8 ports" or "fibres: 48".
pub(super) fn count(text: &str, codes: &Codes, units: &[&str]) -> Option<u32> {
    let tokens = tokens(text);
    let is_unit = |token: &Token| codes.word(token.text).is_some_and(|word| units.contains(&word));
    let number = |token: &Token| token.text.parse().ok().filter(|&number: &u32| number <= 100_000);
    let stated = |pair: &[Token]| {
        number(&pair[1]).filter(|_| {
            pair[1].gap.contains([':', '='])
                && pair[1].gap.chars().all(|sign| ":=".contains(sign) || sign.is_whitespace())
                && is_unit(&pair[0])
        })
    };
    // In "H1-F01" and "C2F3", digits and letters are parts of a label.
    let before_its_unit = |at: usize| {
        let is_apart = |at: usize| tokens.get(at).is_none_or(|token| at == 0 || !token.gap.is_empty());
        let unit = tokens.get(at + 1).filter(|unit| ["", " ", "-"].contains(&unit.gap) && is_unit(unit))?;
        let tubes = at.checked_sub(2).filter(|_| tokens[at - 1].text.eq_ignore_ascii_case("x"));
        let (first, times) = tubes.and_then(|first| Some((first, number(&tokens[first])?))).unwrap_or((at, 1));
        let stands_alone = is_apart(first) && is_apart(at + 2) && (unit.gap != "-" || unit.text.len() > 2);
        number(&tokens[at])?.checked_mul(times).filter(|_| stands_alone)
    };
    tokens.windows(2).find_map(stated).or_else(|| (0..tokens.len()).find_map(before_its_unit))
}

/// The outputs of a splitter, as in "1:8" or "1x32".
pub(super) fn split(text: &str) -> Option<u32> {
    let tokens = tokens(text);
    let outputs = |at: usize| {
        let next = tokens.get(at + 1)?;
        let after = match next.gap.trim() {
            ":" | "/" | "×" => next,
            "" if next.text.eq_ignore_ascii_case("x") => tokens.get(at + 2)?,
            _ => return None,
        };
        let is_one = tokens[at].text == "1" && (at == 0 || !tokens[at].gap.is_empty());
        after
            .text
            .parse()
            .ok()
            .filter(|&outputs: &u32| is_one && outputs.is_power_of_two() && (2..=256).contains(&outputs))
    };
    (0..tokens.len()).find_map(outputs)
}

#[cfg(test)]
mod tests {
    use spanwright_files::{Layer, Shape};

    use super::*;

    #[test]
    fn names_give_kinds_and_sizes() {
        let layer = Layer::new("", Shape::Point, None, &[]);
        let (parts, units) = (layer.codes("part", None), layer.codes("size", None));
        let kind = |text| words(text, &parts, &["hub", "cabinet", "closure", "terminal", "chamber"]).first().copied();
        let names =
            ["FDT-01_FAT-03", "Cabinet 3 chamber", "Drop terminals", "H2", "H1-C03-T012 8P", "Central Office", "T7"];
        let kinds =
            [Some("terminal"), Some("chamber"), Some("terminal"), Some("hub"), Some("terminal"), Some("hub"), None];
        assert_eq!(names.map(kind), kinds);
        let names = ["D3 48F", "96 FO", "fibres: 24", "12-core", "H1-F01", "C2F3", "Cable 7"];
        assert_eq!(
            names.map(|text| count(text, &units, &["fibres"])),
            [48, 96, 24, 12, 0, 0, 0].map(|n| (n > 0).then_some(n))
        );
        let described = without_tags("<tr><td>Fibre count</td> <td>96</td></tr>");
        assert_eq!(["(4x12F)", "24C", &described].map(|text| count(text, &units, &["fibres"])), [48, 24, 96].map(Some));
        assert_eq!(count("8 ports, 0 spare", &units, &["spare"]), Some(0));
        assert_eq!(kind("FAT-1 Exchange Street"), Some("terminal"));
        assert!(words("To drop terminal, Drop Lane", &parts, &["drop"]).is_empty());
        let folders = ["roads", "Boundary FAT", "cabinets_labels", "Mill Road", "Street cabinets"];
        assert_eq!(folders.map(|name| is_foreign(name, &parts)), [true, true, true, false, false]);
        assert_eq!(["FAT 1:8", "1x32", "C1/4", "1/2020"].map(split), [Some(8), Some(32), None, None]);
    }
}
