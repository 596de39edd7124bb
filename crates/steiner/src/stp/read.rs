//! Reading a graph file: its sections, and the counts that show it to be whole.

use std::io::Read;

use crate::problem::Problem;
use crate::stp::StpError;
use crate::stp::fields::{Fields, quoted};
use crate::stp::lines::for_each_line;
use crate::stp::statements::Statements;

/// Reads a SteinLib STP or PACE file, in UTF-8, UTF-16 or a code page, with any line ends.
///
/// ```
/// let text = "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 .5\nEND\nSECTION Terminals\nT 1\nT 2\nEND\nEOF\n";
/// assert_eq!(spanwright_steiner::read_stp(text.as_bytes())?.edge_count(), 1);
/// # Ok::<(), spanwright_steiner::StpError>(())
/// ```
///
/// # Errors
///
/// If the file is malformed or cut short, or has more than 10,000,000 vertices or 50,000,000 edges.
pub fn read_stp(input: impl Read) -> Result<Problem, StpError> {
    let mut reader = Reader { statements: Statements::new(), place: Place::Between, has_end_mark: false };
    let line = for_each_line(input, |line| reader.read(&mut Fields::new(line)))?;
    reader.finish().map_err(|message| StpError { line, message })
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Between,
    Problem,
    /// Comments, coordinates and whatever else leaves the problem as it is.
    Skipped,
}

struct Reader {
    statements: Statements,
    place: Place,
    has_end_mark: bool,
}

impl Reader {
    /// Says whether to read on.
    fn read(&mut self, fields: &mut Fields) -> Result<bool, String> {
        let Some(word) = fields.word() else { return Ok(true) };
        let mut buffer = [0; 16];
        match upper_case(word, &mut buffer) {
            b"END" => self.place = Place::Between,
            b"SECTION" => self.place = section(fields)?,
            b"EOF" => self.has_end_mark = true,
            _ if self.place == Place::Skipped => {}
            b"33D32945" | b"STP" | b"OPTIMAL" => {}
            keyword => {
                if !self.statements.read(keyword, fields)? {
                    return Err(format!("\"{}\" is not a keyword of STP files. Correct or remove it", quoted(word)));
                }
                fields.finish()?;
            }
        }
        Ok(!self.has_end_mark)
    }

    fn finish(self) -> Result<Problem, String> {
        let looks_whole = self.has_end_mark || (self.place == Place::Between && self.statements.has_terminals());
        let problem = self.statements.finish()?;
        if looks_whole { Ok(problem) } else { Err("the file stops before EOF. Check that it is complete".into()) }
    }
}

fn section(fields: &mut Fields) -> Result<Place, String> {
    let name = fields.word().ok_or("the section has no name. Complete the line")?;
    match upper_case(name, &mut [0; 16]) {
        b"GRAPH" | b"TERMINALS" | b"NODEWEIGHTS" | b"FLOW" | b"SPANWRIGHT" => Ok(Place::Problem),
        b"COMMENT" | b"COMMENTS" | b"COORDINATES" | b"DRAWING" | b"PRESOLVE" | b"TREE" | b"SOLUTIONS" => {
            Ok(Place::Skipped)
        }
        _ => Err(format!("section \"{}\" is not supported. Correct its name, or remove the section", quoted(name))),
    }
}

fn upper_case<'a>(word: &[u8], buffer: &'a mut [u8; 16]) -> &'a [u8] {
    for (upper, byte) in buffer.iter_mut().zip(word) {
        *upper = byte.to_ascii_uppercase();
    }
    &buffer[..word.len().min(16)]
}
