//! One row of a CSV file.

use std::sync::Arc;

use super::header::Layout;
use super::records::Record;
use crate::input::{InputError, Place, quantity};
use crate::poly::Expr;
use crate::units::Dimension;

/// A row of a [`Csv`](super::Csv). Cells are asked for by the first name of their column, and are
/// parsed only then, so rows can be handed to other threads.
#[derive(Clone, Debug)]
pub struct Row {
    layout: Arc<Layout>,
    pub(super) record: Record,
}

impl Row {
    pub(super) fn new(layout: &Arc<Layout>, record: Record) -> Result<Self, InputError> {
        let (found, expected) = (record.width(), layout.width);
        if found > expected {
            let cause = format!("this row has {found} cells, but there are {expected} columns");
            return Err(layout.place(&record, Some(expected)).error(cause).hint(
                "put a number with a decimal comma in quotes, or separate the cells with \
                 semicolons; `--delimiter` names the separator",
            ));
        }
        let swallows_rows =
            |cell: &str| cell.contains('\n') && cell.as_bytes().contains(&layout.delimiter);
        if record.cells.as_slice().contains('\n')
            && let Some(index) = record.cells().position(swallows_rows)
        {
            let error =
                layout.place(&record, Some(index)).error("this cell runs into the next rows");
            return Err(error.hint("close its quotes"));
        }
        if let Some(index) = record.cells().position(is_total) {
            let error = layout.place(&record, Some(index)).error("this looks like a row of totals");
            return Err(error.hint("remove it; if it is an item like the others, rename it"));
        }
        Ok(Self { layout: Arc::clone(layout), record })
    }

    /// The line of the file on which the row starts.
    pub fn line(&self) -> usize {
        self.record.line
    }

    /// Where the row is.
    pub fn place(&self) -> Place {
        self.layout.place(&self.record, None)
    }

    /// Where one of its cells is.
    pub fn place_of(&self, column: &str) -> Place {
        self.layout.place(&self.record, self.layout.field(column).map(|field| field.index))
    }

    /// The text of a cell, unless it is empty or its column is absent.
    pub fn text(&self, column: &str) -> Option<&str> {
        Some(self.record.cell(self.layout.field(column)?.index)).filter(|cell| !cell.is_empty())
    }

    /// The exact SI value of a cell.
    pub fn number(&self, column: &str) -> Result<Expr, InputError> {
        quantity::constant(self.symbolic(column)?).map_err(|error| error.at(self.place_of(column)))
    }

    /// As [`number`](Self::number), but the cell may hold symbols.
    pub fn symbolic(&self, column: &str) -> Result<Expr, InputError> {
        self.read(column).map_err(|error| error.at(self.place_of(column)))
    }

    fn read(&self, column: &str) -> Result<Expr, InputError> {
        let Some((field, cell)) = self.layout.field(column).zip(self.text(column)) else {
            let error = InputError::new(format!("this row has no value for `{column}`"));
            return Err(error.hint("fill in the cell; write 0 if that is meant"));
        };
        let text = self.layout.notation.normalize(cell)?;
        if is_placeholder(cell) {
            let error = InputError::new(format!("`{cell}` is not a value for `{column}`"));
            return Err(error.hint("write a number, or remove the row"));
        }
        let dimension = field.dimension.unwrap_or(Dimension::NONE);
        let bare = field.unit.as_ref().or(field.default_unit.as_ref());
        quantity::read(&text, dimension, bare).map_err(|error| match bare {
            None if !error.is_limit() && quantity::split(&text).1.is_none() => {
                error.hint(format!("head the column `{column} (deg)` or `{column} (rad)`"))
            }
            _ => error,
        })
    }
}

/// What spreadsheets and people write for a missing value, some of which would parse as symbols.
fn is_placeholder(cell: &str) -> bool {
    let words = ["-", "?", "n/a", "na", "null", "none", "tbd"];
    cell.starts_with('#') || words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// The label of a row that adds up the others, and would otherwise be read as one of them.
fn is_total(cell: &str) -> bool {
    let words = ["total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt"];
    words.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
}
