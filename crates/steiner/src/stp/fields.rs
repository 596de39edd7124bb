//! The words of one line, read as numbers.

use crate::problem::LARGEST_COST;

pub(super) struct Fields<'a> {
    rest: &'a [u8],
}

impl<'a> Fields<'a> {
    pub(super) fn new(line: &'a [u8]) -> Self {
        Self { rest: line }
    }

    /// The next word, up to a `#` comment.
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        // Text pasted from a page has no-break spaces, and DOS files end in 0x1a.
        let is_space = |byte: u8| byte <= b' ' || byte == 0xc2 || byte == 0xa0;
        let start = self.rest.iter().position(|&byte| !is_space(byte))?;
        let rest = &self.rest[start..];
        let (word, rest) = rest.split_at(rest.iter().position(|&b| is_space(b) || b == b'#').unwrap_or(rest.len()));
        self.rest = rest;
        (!word.is_empty()).then_some(word)
    }

    /// The next word, if it is a few plain digits after one space, as nearly all of a large file's are.
    #[inline]
    fn digits(&mut self) -> Option<i64> {
        let (rest, mut value, mut length) = (self.rest.strip_prefix(b" ")?, 0, 0);
        while let Some(digit) = rest.get(length).filter(|byte| length < 15 && byte.is_ascii_digit()) {
            (value, length) = (value * 10 + i64::from(digit - b'0'), length + 1);
        }
        (length > 0 && matches!(rest.get(length), None | Some(b' '))).then(|| {
            self.rest = &rest[length..];
            value
        })
    }

    /// Any number, `inf` included.
    #[inline]
    fn number(&mut self, what: &str) -> Result<f64, String> {
        self.digits().map_or_else(|| self.any_number(what), |value| Ok(value as f64))
    }

    fn any_number(&mut self, what: &str) -> Result<f64, String> {
        let word = self.word().ok_or_else(|| format!("the {what} is missing. Complete the line"))?;
        let parsed = std::str::from_utf8(word).ok().and_then(|text| text.parse::<f64>().ok());
        parsed.filter(|number| !number.is_nan()).ok_or_else(|| {
            format!("the {what} \"{}\" is not a number. Write it like 1250 or 0.5, without commas", quoted(word))
        })
    }

    pub(super) fn signed_cost(&mut self, what: &str) -> Result<f64, String> {
        match self.number(what)? {
            cost if cost.abs() <= LARGEST_COST => Ok(cost + 0.0),
            cost => Err(format!("the {what} {cost:e} is too large. Keep it below {LARGEST_COST:e}")),
        }
    }

    pub(super) fn cost(&mut self, what: &str) -> Result<f64, String> {
        match self.signed_cost(what)? {
            cost if cost < 0.0 => Err(format!("the {what} {cost} is negative. Only a vertex weight (NW) may be")),
            cost => Ok(cost),
        }
    }

    /// A cost, or `inf` for none.
    pub(super) fn optional_cost(&mut self, what: &str) -> Result<Option<f64>, String> {
        let before = self.rest;
        if self.number(what)? == f64::INFINITY {
            return Ok(None);
        }
        self.rest = before;
        self.cost(what).map(Some)
    }

    pub(super) fn capacity(&mut self) -> Result<Option<u32>, String> {
        // Demands are whole, so a fraction of a unit holds nothing.
        Ok(self.optional_cost("capacity")?.map(|capacity| capacity as u32))
    }

    pub(super) fn whole(&mut self, what: &str, least: usize, most: usize) -> Result<usize, String> {
        let number = self.number(what)?;
        let whole = number as u32 as usize;
        if f64::from(number as u32) == number && (least..=most).contains(&whole) {
            return Ok(whole);
        }
        Err(format!("the {what} is {number}. It must be a whole number from {least} to {most}"))
    }

    /// One of `count` things that the file numbers from 1.
    pub(super) fn id(&mut self, what: &str, count: usize) -> Result<u32, String> {
        Ok(self.whole(what, 1, count)? as u32 - 1)
    }

    pub(super) fn finish(&mut self) -> Result<(), String> {
        self.word().map_or(Ok(()), |word| Err(format!("\"{}\" is one word too many. Remove it", quoted(word))))
    }
}

/// The start of a word, safe to print.
pub(super) fn quoted(word: &[u8]) -> String {
    word[..word.len().min(30)].escape_ascii().to_string()
}
