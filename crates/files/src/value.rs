use std::borrow::Cow;
use std::fmt;

use serde::Serialize;

use crate::number::{self, NumberFault};
use crate::suggest::excerpt;

/// One attribute of a feature.
///
/// The readers [`number`](Self::number), [`count`](Self::count) and [`flag`](Self::flag) take a value as it was typed.
/// They give `Ok(None)` if it is empty, and else the value or why it cannot be used.
///
/// ```
/// use spanwright_files::Value;
///
/// assert_eq!(Value::from(" 12,5 ").number(), Ok(Some(12.5)));
/// assert_eq!(Value::from("").count(), Ok(None));
/// assert!(Value::from("about 5").count().is_err());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Integer(i64),
    Real(f64),
    Text(String),
}

impl Value {
    /// The value as trimmed text, unless it is empty.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            Self::Null => None,
            Self::Text(text) => Some(text.trim()).filter(|text| !text.is_empty()).map(Cow::Borrowed),
            other => Some(Cow::Owned(other.to_string())),
        }
    }

    /// A finite number, with a decimal point or comma.
    pub fn number(&self) -> Result<Option<f64>, String> {
        match self {
            Self::Integer(number) => return Ok(Some(*number as f64)),
            Self::Real(number) if number.is_finite() => return Ok(Some(*number)),
            _ => {}
        }
        let Some(text) = self.text() else { return Ok(None) };
        number::parse(&text, None).map(Some).map_err(|fault| match fault {
            NumberFault::NotANumber => format!("\"{}\" is not a number", excerpt(&text)),
            NumberFault::Ambiguous => format!("the comma in \"{text}\" could mark thousands or decimals"),
        })
    }

    /// A whole number that is not negative.
    pub fn count(&self) -> Result<Option<u32>, String> {
        let Some(number) = self.number()? else { return Ok(None) };
        if number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number) {
            return Ok(Some(number as u32));
        }
        Err(format!("\"{}\" is not a whole number from 0 to {}", excerpt(self.to_string().trim()), u32::MAX))
    }

    /// Yes or no, in any of their usual spellings.
    pub fn flag(&self) -> Result<Option<bool>, String> {
        let Some(text) = self.text() else { return Ok(None) };
        match text.to_lowercase().as_str() {
            "yes" | "y" | "true" | "t" | "1" | "1.0" => Ok(Some(true)),
            "no" | "n" | "false" | "f" | "0" | "0.0" => Ok(Some(false)),
            _ => Err(format!("\"{}\" is neither yes nor no", excerpt(&text))),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Boolean(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Real(value) => value.fmt(formatter),
            Self::Text(value) => value.fmt(formatter),
        }
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from!(bool => Boolean, i32 => Integer, u32 => Integer, i64 => Integer, f64 => Real, &str => Text, String => Text);

impl From<u64> for Value {
    fn from(value: u64) -> Self {
        i64::try_from(value).map_or(Self::Real(value as f64), Self::Integer)
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Self {
        (value as u64).into()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
