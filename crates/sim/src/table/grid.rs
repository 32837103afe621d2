//! From text to rows of cells: the separator, and where the header is.

use super::Remark;

/// The longest line of a table, in bytes.
const MAX_LINE: usize = 4 << 20;
/// How far down the header may be.
const MAX_TITLE_LINES: usize = 100;

/// How much a line looks like the header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Unlike,
    TimeAlone,
    TimeAndMore,
    TimeAndVariable,
}

/// The text from the header on.
pub(super) struct Grid<'a> {
    text: &'a str,
    first_line: u64,
    separator: u8,
}

#[derive(Default)]
pub(super) struct Row {
    pub line: u64,
    pub cells: csv::StringRecord,
}

impl Row {
    /// A cell without the spaces around it; empty if the row is too short to have it.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).unwrap_or_default().trim()
    }
}

/// Each line with its offset, whatever the line ends.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (offset, rest) = (start, text.get(start..).filter(|rest| !rest.is_empty())?);
        let length = rest.bytes().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(rest.len());
        start += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some((offset, &rest[..length]))
    })
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

impl<'a> Grid<'a> {
    /// Takes for the header the first of the lines that are most like one, with any separator.
    pub fn find(text: &'a str, likeness: impl Fn(&csv::StringRecord) -> Likeness) -> Result<Self, Remark> {
        if text.starts_with("PK\u{3}\u{4}") {
            return Err(Remark::new(1, 0, "this is a spreadsheet's own format; save the sheet as CSV"));
        }
        if let Some((number, _)) = (1..).zip(lines(text)).find(|(_, (_, line))| line.len() > MAX_LINE) {
            return Err(Remark::new(number, 0, format!("the line is longer than the limit of {} MiB", MAX_LINE >> 20)));
        }
        let mut best = (Likeness::Unlike, None);
        for (first_line, (offset, line)) in (1..).zip(lines(text)).take(MAX_TITLE_LINES) {
            // A name such as `a[1,2]` needs no quotes between the other separators, so they go first.
            for separator in [b'\t', b';', b','] {
                let cells = reader(line, separator).into_records().next().and_then(Result::ok).unwrap_or_default();
                let found = likeness(&cells);
                if found > best.0 {
                    best = (found, Some(Self { text: &text[offset..], first_line, separator }));
                }
            }
            if best.0 == Likeness::TimeAndVariable {
                break;
            }
        }
        best.1.ok_or_else(|| match text.trim() {
            "" => Remark::new(1, 0, "the file is empty"),
            _ => {
                Remark::new(1, 0, "there is no header with a `time`, `time_ms` or `scan` column, such as `time,level`")
            }
        })
    }

    pub fn separator(&self) -> u8 {
        self.separator
    }

    /// The header and the rows under it, but for empty ones and comments.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row, Remark>> {
        let mut reader = reader(self.text, self.separator);
        // The reader's own count of lines misses bare carriage returns and skipped empty lines.
        let mut starts = (self.first_line..).zip(lines(self.text)).filter(|(_, (_, line))| !line.is_empty());
        let all = std::iter::from_fn(move || {
            let (mut cells, start) = (csv::StringRecord::new(), reader.position().byte() as usize);
            let (line, _) = starts.find(|&(_, (offset, _))| offset >= start)?;
            Some(match reader.read_record(&mut cells) {
                Ok(_) if is_unclosed(&self.text[start..reader.position().byte() as usize], &cells) => {
                    Err(Remark::new(line, cells.len() - 1, "this cell's opening quote is never closed"))
                }
                Ok(_) => Ok(Row { line, cells }),
                Err(error) => Err(Remark::new(line, 0, error.to_string())),
            })
        });
        let is_blank = |row: &Row| row.cells.iter().all(|cell| cell.trim().is_empty());
        let is_comment = |row: &Row| row.line > self.first_line && row.cell(0).starts_with("# ");
        all.filter(move |row| !row.as_ref().is_ok_and(|row| is_blank(row) || is_comment(row)))
    }
}

/// Whether a record's last cell has swallowed the lines after it.
fn is_unclosed(source: &str, cells: &csv::StringRecord) -> bool {
    cells.iter().next_back().is_some_and(|last| last.contains(['\n', '\r'])) && source.matches('"').count() % 2 == 1
}
