//! What programs commonly write that is not quite GeoJSON.

const NON_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// The text as standard JSON objects. Line numbers stay the same.
pub(super) fn standardise(mut text: String) -> String {
    // What starts each record of a sequence.
    if text.contains('\u{1e}') {
        text = text.replace('\u{1e}', " ");
    }
    if text.trim_start().starts_with('[') {
        text.insert_str(0, r#"{"type":"FeatureCollection","features":"#);
        text.push('}');
    }
    if NON_NUMBERS[..2].iter().any(|word| text.contains(word)) { with_nulls(&text) } else { text }
}

/// Python writes NaN for a missing number.
fn with_nulls(text: &str) -> String {
    let (mut converted, mut copied) = (String::with_capacity(text.len()), 0);
    let (mut quoted, mut escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' => quoted = !quoted,
            b'N' | b'I' | b'-' if !quoted && at >= copied => {
                if let Some(word) = NON_NUMBERS.iter().find(|word| text[at..].starts_with(**word)) {
                    converted.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    converted + &text[copied..]
}
