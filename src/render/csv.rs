//! Writing CSV that a spreadsheet can open safely.

use std::io::{self, Write};

use crate::poly::Formula;
use crate::words::printable;

/// Writes rows cell by cell, in constant memory.
pub struct CsvWriter<W: Write>(csv::Writer<W>);

impl<W: Write> CsvWriter<W> {
    /// Writes the header.
    pub fn new(writer: W, header: impl IntoIterator<Item: AsRef<str>>) -> io::Result<Self> {
        let mut csv = Self::continuing(writer);
        for heading in header {
            csv.text(heading.as_ref())?;
        }
        csv.end_row()?;
        Ok(csv)
    }

    /// Writes rows that follow a header written elsewhere.
    pub(crate) fn continuing(writer: W) -> Self {
        Self(csv::Writer::from_writer(writer))
    }

    /// A cell of text. If a spreadsheet would run it as a formula, an apostrophe goes before it.
    pub fn text(&mut self, text: &str) -> io::Result<&mut Self> {
        let text = printable(text);
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        self.cell(if is_formula { format!("'{text}") } else { text }.as_bytes())
    }

    /// A formula as an input would have it. Brackets, not an apostrophe, keep a leading minus from
    /// being run, so that the cell can still be parsed.
    pub fn formula(&mut self, formula: &Formula) -> io::Result<&mut Self> {
        let text = formula.plain();
        match text.starts_with('-') {
            true if text.parse::<f64>().is_ok() => self.cell(text.as_bytes()),
            true => self.text(&format!("({text})")),
            false => self.text(&text),
        }
    }

    /// A float, with the fewest digits that give it back. One that is not finite is left empty.
    pub fn float(&mut self, value: f64) -> io::Result<&mut Self> {
        let mut digits = zmij::Buffer::new();
        self.cell(if value.is_finite() { digits.format_finite(value + 0.0) } else { "" }.as_bytes())
    }

    /// Ends the row.
    pub fn end_row(&mut self) -> io::Result<()> {
        self.0.write_record(None::<&[u8]>).map_err(unwrapped)
    }

    /// Writes what is still buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }

    /// A cell as it is, which must not come from a user.
    pub(crate) fn cell(&mut self, bytes: &[u8]) -> io::Result<&mut Self> {
        self.0.write_field(bytes).map_err(unwrapped)?;
        Ok(self)
    }
}

/// Keeps the kind of an I/O error, so that a closed pipe is still known as one.
fn unwrapped(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_never_a_formula_and_a_number_stays_one() {
        let mut bytes = Vec::new();
        let mut csv = CsvWriter::new(&mut bytes, ["link", "mass"]).unwrap();
        csv.text("=1+1").unwrap().float(-0.5).unwrap().end_row().unwrap();
        csv.finish().unwrap();
        assert_eq!(bytes, b"link,mass\n'=1+1,-0.5\n");
    }
}
