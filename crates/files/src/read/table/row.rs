//! A row of a table. Its cells share one text, as a string for each would take several times the room.

/// A row that is not blank, with its cells trimmed and without empty ones at its end.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Its line in the file, from 1.
    pub(super) line: usize,
    /// How many cells it has with the empty ones.
    pub(super) width: usize,
    text: Box<str>,
    ends: Box<[u32]>,
}

impl Row {
    pub(super) fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let cells: Vec<&str> = cells.map(str::trim).collect();
        let filled = &cells[..=cells.iter().rposition(|cell| !cell.is_empty())?];
        let mut end = 0;
        let ends = filled.iter().map(|cell| {
            end += cell.len() as u32;
            end
        });
        Some(Self { line, width: cells.len(), text: filled.concat().into(), ends: ends.collect() })
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn cell(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before]) as usize..end as usize]
    }

    pub(super) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub(super) fn to_vec(&self) -> Vec<String> {
        self.cells().map(String::from).collect()
    }
}
