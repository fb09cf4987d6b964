//! The columns that a reader asks for, and the headings that name them.

use crate::units::{Dimension, Unit};

/// A column that a [`Csv`](super::Csv) is expected to have.
#[derive(Clone, Debug)]
pub struct Column {
    pub(super) names: Vec<String>,
    pub(super) dimension: Option<Dimension>,
    pub(super) optional: bool,
    pub(super) positional: bool,
    pub(super) takes_percent: bool,
}

impl Column {
    /// A column of quantities. Its heading is `name` in any letter case, perhaps with a unit:
    /// `X (mm)`, `x [mm]`, `x/mm` or `x_mm`.
    pub fn number(name: &str, dimension: Dimension) -> Self {
        Self { dimension: Some(dimension), ..Self::text(name) }
    }

    /// A column of text.
    pub fn text(name: &str) -> Self {
        let names = vec![name.to_owned()];
        Self { names, dimension: None, optional: false, positional: false, takes_percent: false }
    }

    /// Accepts other headings too.
    #[must_use]
    pub fn or(mut self, headings: &[&str]) -> Self {
        self.names.extend(headings.iter().map(|&heading| heading.to_owned()));
        self
    }

    /// Lets the column be absent.
    #[must_use]
    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    /// Accepts `%` in place of a unit, in the heading or in a cell.
    #[must_use]
    pub fn or_percent(self) -> Self {
        Self { takes_percent: true, ..self }
    }

    /// Lets the column be known by its position, in a file that has no header.
    #[must_use]
    pub fn positional(self) -> Self {
        Self { positional: true, ..self }
    }

    pub(super) fn name(&self) -> &str {
        &self.names[0]
    }

    /// If `heading` is this column's, the text of its unit, which may be empty.
    pub(super) fn unit_in<'h>(&self, heading: &'h str) -> Option<&'h str> {
        let heading = heading.trim_start_matches(['#', ' ']);
        self.names.iter().find_map(|name| {
            let (start, rest) = heading.split_at_checked(name.len())?;
            if !folded(start).eq(folded(name)) || rest.starts_with(char::is_alphanumeric) {
                return None;
            }
            let rest = rest.trim_start_matches([' ', '_', '/', ',']);
            let unit = rest.strip_prefix("in ").unwrap_or(rest);
            let unit = unbracketed(unit);
            (["", "%"].contains(&unit)
                || rest.starts_with(['(', '[', '（'])
                || Unit::parse(unit).is_ok())
            .then_some(unit)
        })
    }
}

/// A heading, whatever its letter case and whatever parts its words.
fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase).map(|c| if c == ' ' || c == '-' { '_' } else { c })
}

pub(super) fn unbracketed(text: &str) -> &str {
    let inside = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    inside('(', ')').or(inside('[', ']')).or(inside('（', '）')).unwrap_or(text).trim()
}
