//! Lines split into cells.

use std::io::{self, Cursor, Read};
use std::iter::Peekable;

use csv::{ReaderBuilder, StringRecord, StringRecordsIntoIter};

use crate::input::{InputError, Place, Source};

/// The most bytes in one row, which may span lines inside quotes.
const LONGEST_ROW: usize = 1 << 20;
/// Ends a cell whose quotes were left open. No line holds this character.
const UNCLOSED: char = '\r';

type Lines<'a> = Box<dyn Iterator<Item = Result<String, InputError>> + 'a>;

/// The cells of one row.
#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) cells: StringRecord,
    pub(super) line: usize,
}

impl Record {
    /// A cell without the spaces round it; empty past the end of the row.
    pub(super) fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", unpadded)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(unpadded)
    }

    /// The cell that opens quotes and does not close them, which can only be the last.
    pub(super) fn unclosed_cell(&self) -> Option<usize> {
        self.cells.as_slice().ends_with(UNCLOSED).then(|| self.cells.len() - 1)
    }

    /// The number of cells, not counting empty ones at the end.
    pub(super) fn width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// The place of one cell or of the whole row, in the row written out again.
    pub(super) fn place(&self, file: &str, delimiter: u8, cell: Option<usize>) -> Place {
        let (mut text, mut span) = (String::new(), None);
        for (index, content) in self.cells.iter().enumerate() {
            text.extend((index > 0).then_some(char::from(delimiter)));
            let quote = if content.as_bytes().contains(&delimiter) { "\"" } else { "" };
            let start = text.len();
            text.extend([quote, content.trim_end_matches(UNCLOSED), quote]);
            span = span.or((cell == Some(index)).then_some(start..text.len()));
        }
        let span = span.unwrap_or(0..text.len());
        Source::excerpt(file, text, self.line).place(span)
    }
}

/// A quote after the space that follows a delimiter is not seen as one by the CSV parser.
fn unpadded(cell: &str) -> &str {
    if let [b'#'..=b'~', .., b'#'..=b'~'] | [b'#'..=b'~'] = cell.as_bytes() {
        return cell;
    }
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}

/// The rows that are not empty and not `#` comments.
pub(super) struct Records<'a> {
    parser: StringRecordsIntoIter<Bytes<'a>>,
    lines_before: usize,
}

impl<'a> Records<'a> {
    pub(super) fn new(
        lines: impl Iterator<Item = Result<String, InputError>> + 'a,
        delimiter: u8,
        lines_before: usize,
    ) -> Self {
        let lines = (Box::new(lines) as Lines<'a>).peekable();
        let bytes =
            Bytes { lines, delimiter, line: Cursor::default(), in_row: 0, in_quotes: false };
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        Self { parser: builder.from_reader(bytes).into_records(), lines_before }
    }
}

impl Iterator for Records<'_> {
    type Item = Result<Record, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.parser.reader_mut().get_mut().in_row = 0;
            let cells = match self.parser.next()? {
                Ok(cells) => cells,
                Err(error) => return Some(Err(recover(error))),
            };
            let line = self.lines_before + cells.position().map_or(0, |at| at.line() as usize);
            let record = Record { cells, line };
            if record.width() > 0 {
                return Some(Ok(record));
            }
        }
    }
}

/// The fault of the lines that the CSV parser has wrapped in its own error.
fn recover(error: csv::Error) -> InputError {
    let inner = match error.kind() {
        csv::ErrorKind::Io(error) => error.get_ref().and_then(|e| e.downcast_ref::<InputError>()),
        _ => None,
    };
    inner.cloned().unwrap_or_else(|| InputError::new(&error))
}

/// Decoded lines as the byte stream that the CSV parser wants.
struct Bytes<'a> {
    lines: Peekable<Lines<'a>>,
    delimiter: u8,
    line: Cursor<String>,
    in_row: usize,
    /// Whether the last line ended within a quoted cell.
    in_quotes: bool,
}

impl Bytes<'_> {
    /// Whether the next line can continue a quoted cell, and is not a row of its own.
    fn cell_goes_on(&mut self) -> bool {
        let Some(Ok(next)) = self.lines.peek() else { return false };
        !next.bytes().take_while(|&byte| byte != b'"').any(|byte| byte == self.delimiter)
    }
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            let Some(line) = self.lines.next() else { return Ok(0) };
            let mut line = line.map_err(io::Error::other)?;
            self.in_row += line.len() + 1;
            if self.in_row > LONGEST_ROW {
                let error = InputError::new("a row of CSV is longer than the limit of 1 MiB");
                return Err(io::Error::other(error.hint("look for an open quote").past_limit()));
            }
            if self.delimiter == b' ' {
                line = line.split_whitespace().collect::<Vec<_>>().join(" ");
            }
            // The parser would skip an empty line without counting it.
            if line.is_empty() || !self.in_quotes && is_comment(&line, self.delimiter) {
                line = " ".to_owned();
            }
            self.in_quotes = ends_in_quotes(&line, self.in_quotes, self.delimiter);
            if self.in_quotes && !self.cell_goes_on() {
                line.extend([UNCLOSED, '"']);
                self.in_quotes = false;
            }
            self.line = Cursor::new(line + "\n");
        }
        self.line.read(buffer)
    }
}

/// Whether a quoted cell is open at the end of a line. A quote within a plain cell is an inch mark.
fn ends_in_quotes(line: &str, mut in_quotes: bool, delimiter: u8) -> bool {
    if !line.contains('"') {
        return in_quotes;
    }
    let mut may_open = true;
    for byte in line.bytes() {
        let toggles = byte == b'"' && (in_quotes || may_open);
        in_quotes ^= toggles;
        may_open = toggles || byte == delimiter;
    }
    in_quotes
}

/// `# text` is a comment, but `#3,40,1` is a row whose first cell is a name, and `#REF!,#REF!` one
/// whose formulas have failed.
fn is_comment(line: &str, delimiter: u8) -> bool {
    const FAILURES: [&str; 7] = ["N/A", "REF!", "DIV/0!", "VALUE!", "NAME?", "NUM!", "NULL!"];
    let Some(rest) = line.strip_prefix('#') else { return false };
    let is_value = |cell: &str| super::decimal::is_numeric(cell) || cell.starts_with('#');
    let has_values = rest.split(char::from(delimiter)).skip(1).any(is_value);
    rest.starts_with(' ') || !has_values && !FAILURES.iter().any(|word| rest.starts_with(word))
}
