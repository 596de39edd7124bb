//! Bytes to text, in the encodings that editors and spreadsheets save.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::{self, Limit};
use crate::{Error, Result};

/// The note on a layer whose encoding had to be assumed.
pub(crate) const ASSUMED_ENCODING: &str = "The text is not UTF-8 and states no encoding, so it was read as Western European \
    (Windows-1252). If letters look wrong, add the right one to the path, as in \"|encoding=cp1250\".";

/// Reads a settings or project file: UTF-8 or UTF-16, with or without a byte-order mark. Lines end in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    let decoded = decode(path, read_bytes(path, &limits::SETTINGS_MB)?, None)?;
    if decoded.assumed {
        let line = decoded.text.lines().position(|line| !line.is_ascii() && !line.trim_start().starts_with('#'));
        // A wrong guess is harmless in a comment, but would change a path or a column's name.
        if let Some(line) = line {
            let cause = format!("line {} has letters in an unknown encoding", line + 1);
            return Err(Error::input(path, cause, "Save the file as UTF-8"));
        }
    }
    Ok(decoded.text)
}

pub(crate) fn read_bytes(path: &Path, limit: &Limit) -> Result<Vec<u8>> {
    let unreadable = |error| Error::unreadable(path, &error);
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    limit.check_bytes(path, size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    // A pipe or a device states no size.
    file.take(limit.most * 1_000_000 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    limit.check_bytes(path, bytes.len() as u64)?;
    Ok(bytes)
}

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Nothing said what the encoding is, and it is not Unicode.
    pub(crate) assumed: bool,
}

pub(crate) fn decode(path: &Path, bytes: Vec<u8>, label: Option<&str>) -> Result<Decoded> {
    let named = label.map(|label| encoding_named(path, label)).transpose()?;
    let stated = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(named).or_else(|| unmarked_utf16(&bytes));
    let (mut text, assumed) = match stated {
        Some(encoding) => match encoding.decode_with_bom_removal(&bytes) {
            (text, false) => {
                let text = text.into_owned();
                drop(bytes);
                (text, false)
            }
            (text, true) => {
                let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
                let cause = format!("line {line} is not valid {}", encoding.name());
                return Err(Error::input(path, cause, "Save the file as UTF-8"));
            }
        },
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (western(error.as_bytes()), true),
        },
    };
    // DOS ends a file with Ctrl-Z, and some exporters pad it.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.contains('\0') {
        return Err(Error::input(path, "it is not text in UTF-8, UTF-16 or a code page", "Save the file as UTF-8"));
    }
    if text.starts_with('\u{feff}') {
        text = text.trim_start_matches('\u{feff}').to_owned();
    }
    if text.contains('\r') {
        text = with_unix_line_ends(&text);
    }
    Ok(Decoded { text, assumed })
}

/// Reads Windows-1252. A file that is UTF-8 but for a line added in another editor keeps its UTF-8.
fn western(bytes: &[u8]) -> String {
    let convert = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let letters = |chunk: &Utf8Chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
    let (valid, stray) = bytes
        .utf8_chunks()
        .fold((0, 0), |(valid, stray), chunk| (valid + letters(&chunk), stray + chunk.invalid().len()));
    if valid < stray {
        return convert(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), convert(chunk.invalid())]).collect()
}

/// Also for `\r\r\n`, which a Windows file gets when it is converted twice.
fn with_unix_line_ends(text: &str) -> String {
    let mut converted = String::with_capacity(text.len() + 1);
    for line in text.split('\n') {
        for part in line.trim_end_matches('\r').split('\r') {
            converted.push_str(part);
            converted.push('\n');
        }
    }
    converted.pop();
    converted
}

/// Most letters of a table or of settings are ASCII, so in UTF-16 every other byte is zero.
pub(crate) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(200);
    let zeros = |side: usize| pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(UTF_16BE, 0), (UTF_16LE, 1)].into_iter().find(|&(_, side)| zeros(side) * 2 > pairs().count()).map(|found| found.0)
}

pub(crate) fn encoding_named(path: &Path, label: &str) -> Result<&'static Encoding> {
    let name = code_page(label);
    let alias = match name.as_str() {
        "CP874" => "windows-874",
        "CP932" => "shift_jis",
        "CP936" => "gbk",
        "CP949" => "euc-kr",
        "CP950" => "big5",
        other => other,
    };
    Encoding::for_label_no_replacement(alias.as_bytes()).ok_or_else(|| {
        Error::input(path, format!("\"{label}\" is not a known encoding"), "Use a name such as utf-8, cp1250 or latin1")
    })
}

/// The usual name of an encoding, from any of the spellings in `.cpg` files: "ANSI 1250", "1250", "88591".
pub(crate) fn code_page(label: &str) -> String {
    let label = label.trim_matches(|c: char| !c.is_ascii_alphanumeric()).to_ascii_uppercase();
    let prefixes = ["ANSI", "OEM", "WINDOWS", "CP", "ISO"];
    let bare = prefixes.iter().find_map(|prefix| label.strip_prefix(prefix)).unwrap_or(&label);
    let bare = bare.replace([' ', '-', '_'], "");
    match bare.strip_prefix("8859") {
        Some(part) => format!("ISO-8859-{part}"),
        None if bare == "65001" || bare == "UTF8" => UTF_8.name().to_owned(),
        None if bare.parse::<u16>().is_ok() => format!("CP{bare}"),
        None => label,
    }
}
