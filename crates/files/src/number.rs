//! Numbers as people type them.

use std::borrow::Cow;

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberFault {
    NotANumber,
    /// "1,234" is a thousand times more in London than in Paris.
    Ambiguous,
}

const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Reads a finite number. `mark` is what the numbers around it use, if they show that.
pub(crate) fn parse(text: &str, mark: Option<DecimalMark>) -> Result<f64, NumberFault> {
    let text = narrow(text);
    let text = text.trim();
    let plain = || text.parse::<f64>().ok().filter(|number| number.is_finite());
    if mark != Some(DecimalMark::Comma)
        && let Some(number) = plain()
    {
        return Ok(number);
    }
    match (read_with(text, DecimalMark::Point), read_with(text, DecimalMark::Comma), mark) {
        (Some(point), Some(comma), None) if point != comma && text.contains(',') => Err(NumberFault::Ambiguous),
        (_, Some(number), Some(DecimalMark::Comma)) | (Some(number), _, _) | (None, Some(number), _) => Ok(number),
        (None, None, _) => Err(NumberFault::NotANumber),
    }
}

/// The text with the full-width forms of East Asian keyboards as their ASCII selves.
pub(crate) fn narrow(text: &str) -> Cow<'_, str> {
    let narrowed = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        '\u{3000}' => ' ',
        '￥' => '¥',
        '￡' => '£',
        '￦' => '₩',
        _ => c,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(narrowed).collect::<String>().into() }
}

/// The one mark that `texts` prove to be in use, if there is one.
pub(crate) fn mark_in<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<DecimalMark> {
    let mut proofs = texts.into_iter().filter(|text| text.contains(['.', ','])).filter_map(|text| {
        match (read_with(text.trim(), DecimalMark::Point), read_with(text.trim(), DecimalMark::Comma)) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    });
    let first = proofs.next()?;
    proofs.take(1000).all(|proof| proof == first).then_some(first)
}

pub(crate) fn read_with(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = text.strip_prefix(['-', '−', '–']);
    let sign = if unsigned.is_some() { "-" } else { "" };
    let digits = unsigned.or(text.strip_prefix('+')).unwrap_or(text);
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> = whole.split(|c| c == grouping || SPACERS.contains(&c)).collect();
    if let [first, rest @ ..] = groups.as_slice()
        && !rest.is_empty()
        && (first.len() > 3 || first.starts_with('0') || rest.iter().any(|group| group.len() != 3))
    {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{}{point}{fraction}", groups.concat()).parse().ok().filter(|number: &f64| number.is_finite())
}
