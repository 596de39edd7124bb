//! A stream of bytes as lines of ASCII, whatever its encoding and line ends.

use std::io::Read;

use crate::stp::StpError;

const CHUNK: u64 = 1 << 20;
const LONGEST_LINE: usize = 1 << 20;
const PACKED: [&[u8]; 5] = [b"\x1f\x8b", b"\xfd7zXZ", b"PK\x03\x04", b"BZh", b"\x28\xb5\x2f\xfd"];

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8 or any code page: the format's own words are ASCII.
    Bytes,
    Utf16 {
        low_byte: usize,
    },
}

/// Calls `visit` on each line until it returns false, and gives the number of the last line visited.
pub(super) fn for_each_line(
    mut input: impl Read,
    mut visit: impl FnMut(&[u8]) -> Result<bool, String>,
) -> Result<usize, StpError> {
    let (mut chunk, mut text, mut encoding) = (Vec::new(), Vec::new(), None);
    let (mut line, mut after_return) = (1, false);
    loop {
        let fail = |line: usize, message: String| StpError { line, message };
        chunk.clear();
        let size = input.by_ref().take(CHUNK).read_to_end(&mut chunk).map_err(|error| fail(line, error.to_string()))?;
        let (known, mark) = match encoding {
            Some(known) => (known, 0),
            None => sniff(&chunk).map_err(|message| fail(line, message))?,
        };
        encoding = Some(known);
        match known {
            Encoding::Bytes => text.extend_from_slice(&chunk[mark..]),
            Encoding::Utf16 { low_byte } => {
                text.extend(chunk[mark..].chunks_exact(2).map(|unit| match (unit[low_byte], unit[1 - low_byte]) {
                    (0xa0, 0) => b' ',
                    (byte @ ..0x80, 0) => byte,
                    _ => b'?',
                }));
            }
        }
        if size == 0 {
            if text.is_empty() {
                return Ok(1.max(line - 1));
            }
            text.push(b'\n');
        }
        let mut start = 0;
        while let Some(length) = text[start..].iter().position(|&byte| byte == b'\n' || byte == b'\r') {
            let end = text[start + length];
            if !(after_return && length == 0 && end == b'\n') {
                if !visit(&text[start..start + length]).map_err(|message| fail(line, message))? {
                    return Ok(line);
                }
                line += 1;
            }
            after_return = end == b'\r';
            start += length + 1;
        }
        text.drain(..start);
        if text.len() > LONGEST_LINE {
            return Err(fail(
                line,
                "the line is over a million characters long. Check that this is a graph file".into(),
            ));
        }
    }
}

/// The encoding, and the length of its byte-order mark.
fn sniff(start: &[u8]) -> Result<(Encoding, usize), String> {
    if PACKED.iter().any(|magic| start.starts_with(magic)) {
        return Err("the file is compressed. Unpack it first".into());
    }
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => return Err("this is not UTF-8 or UTF-16 text. Save it as UTF-8".into()),
        [0xef, 0xbb, 0xbf, ..] => (Encoding::Bytes, 3),
        [0xff, 0xfe, ..] => (Encoding::Utf16 { low_byte: 0 }, 2),
        [0xfe, 0xff, ..] => (Encoding::Utf16 { low_byte: 1 }, 2),
        [_, 0, ..] => (Encoding::Utf16 { low_byte: 0 }, 0),
        [0, _, ..] => (Encoding::Utf16 { low_byte: 1 }, 0),
        _ => (Encoding::Bytes, 0),
    })
}
