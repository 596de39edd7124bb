//! Prices as people write them: `$80.00`, `80,- €/m`, `USD 24 per ft`.

use crate::Value;
use crate::number::{self, DecimalMark};
use crate::suggest::excerpt;
use crate::units::FOOT_M;

/// Signs of currencies whose users write a decimal point.
const POINT_SIGNS: [char; 7] = ['$', '£', '¥', '₹', '₩', '円', '元'];
const OTHER_SIGNS: [char; 9] = ['€', '₽', '₺', '₴', '₪', '₫', '₱', '₦', '฿'];
const CURRENCIES: &str = "aed ars aud bgn brl cad chf clp cny cop czk dkk egp eur gbp hkd huf idr ils inr isk jpy kes krw \
    mxn myr ngn nok nzd php pkr pln rmb ron rsd rub sar sek sgd thb try twd uah usd vnd zar \
    euro euros dollar dollars pounds kr zł zl kč fr sfr lei rs rp rm r us a au c ca nz hk";
const LENGTHS: [(&str, f64); 5] = [
    ("m lm lfm ml metre metres meter meters", 1.0),
    ("km kilometre kilometer", 1000.0),
    ("ft lf foot feet", FOOT_M),
    ("yd yard", 0.9144),
    ("mi mile", 1609.344),
];
const PIECES: &str = "each ea piece pc unit home business crossing";

impl Value {
    /// The metres of a unit of length that a price may be for, such as `ft` or `km`.
    pub fn metres_of(unit: &str) -> Option<f64> {
        let is_named = |words: &str| words.split_whitespace().any(|word| word.eq_ignore_ascii_case(unit));
        LENGTHS.iter().find(|(words, _)| is_named(words)).map(|&(_, metres)| metres)
    }

    /// Whether a price says what it is for, as `$24/ft` does.
    pub fn has_unit(&self) -> bool {
        let typed = self.to_string();
        let text = number::narrow(&typed).to_lowercase();
        text.contains('/') || text.contains(" per ")
    }

    /// As [`number`](Self::number), for an amount that may carry a currency and a unit. No currency is converted.
    ///
    /// With `per_metre`, a price for another length becomes that of a metre. Without it, a length is refused.
    pub fn price(&self, per_metre: bool) -> Result<Option<f64>, String> {
        let refusal = match self.number() {
            Err(refusal) => refusal,
            plain => return plain,
        };
        let typed = self.to_string();
        let text = number::narrow(&typed).to_lowercase();
        let (amount, unit) = text.split_once('/').or(text.split_once(" per ")).unwrap_or((&text, ""));
        let (amount, unit) = (amount.trim().trim_end_matches(" each"), unit.trim().trim_end_matches('.'));
        let has = |words: &str, word: &str| words.split_whitespace().any(|known| known == word);
        let metres = match LENGTHS.iter().find(|(words, _)| has(words, unit)) {
            Some(&(_, metres)) if per_metre => metres,
            None if unit.is_empty() || (!per_metre && has(PIECES, unit)) => 1.0,
            None if per_metre => return Err(format!("\"{}\" is not a price for a length", excerpt(&typed))),
            _ => return Err(format!("\"{}\" is not a price for one piece", excerpt(&typed))),
        };
        let (Some(first), Some(last)) =
            (amount.find(|c: char| c.is_ascii_digit()), amount.rfind(|c: char| c.is_ascii_digit()))
        else {
            return Err(refusal);
        };
        // The point of "$.50" belongs to the number, and that of "kr.50" does not.
        let lead = amount[..first].strip_suffix('.').filter(|lead| !lead.ends_with(char::is_alphabetic));
        let first = lead.map_or(first, str::len).min(last);
        let around =
            format!("{} {}", &amount[..first], amount[last + 1..].trim_start_matches(",-").trim_start_matches(".-"));
        let is_mark = |c: char| c.is_whitespace() || c == '.' || POINT_SIGNS.contains(&c) || OTHER_SIGNS.contains(&c);
        if !around.split(is_mark).all(|word| word.is_empty() || has(CURRENCIES, word)) {
            return Err(refusal);
        }
        let digits = &amount[first..=last];
        let uses_point = around.contains(POINT_SIGNS) && !around.contains("r$");
        let [by_point, by_comma] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| number::read_with(digits, mark));
        match (by_point, by_comma) {
            (Some(a), Some(b)) if a != b && !uses_point => {
                Err(format!("the mark in \"{}\" could be for thousands or decimals", excerpt(&typed)))
            }
            _ => by_point.or(by_comma).map(|price| Some(price / metres)).ok_or(refusal),
        }
    }
}
