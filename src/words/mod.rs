//! Sentences with numbers and formulas in them, for diagnostics and documents alike.

mod number;
mod text;

pub(crate) use number::{Number, equals, point, quantity, rounded};
pub(crate) use text::{Inline, Mark, Text, printable, text, width};

/// `1 loop`, `2 loops`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
