//! Values that are given beside a file and override its keys, as the flags of a command do.

use itertools::Itertools;

use super::tree::write::quoted;
use super::{Dialect, InputError, Source, Tree};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

/// A quantity that is given beside a file. It converts from an [`Expr`] and from text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Setting {
    /// A value in SI, with an angle in radians.
    Si(Expr),
    /// What the file could say in its place, such as `1500 rpm`. A bare number is in its units.
    Written(String),
}

impl From<Expr> for Setting {
    fn from(value: Expr) -> Self {
        Self::Si(value)
    }
}

impl From<&str> for Setting {
    fn from(text: &str) -> Self {
        Self::Written(text.to_owned())
    }
}

impl Setting {
    /// As a file would have it.
    pub(super) fn text(&self, dimension: Dimension) -> String {
        match (self, Units::default().bare(dimension)) {
            (Self::Written(text), _) => text.clone(),
            (Self::Si(value), Some(unit)) => format!("{value} {unit}").trim_end().to_owned(),
            (Self::Si(value), None) => format!("{value} rad"),
        }
    }
}

/// Settings as lines of TOML, so that they are read and checked just as the keys of a file are.
#[derive(Default)]
pub(super) struct Overrides(String);

impl Overrides {
    /// One value, or a list of several. None leave the key alone.
    pub fn values(self, key: &str, values: &[Setting], dimension: Dimension) -> Self {
        let texts = values.iter().map(|value| quoted(&value.text(dimension))).join(", ");
        match values.len() {
            0 => self,
            1 => self.literal(key, &texts),
            _ => self.literal(key, &format!("[{texts}]")),
        }
    }

    /// A value that is TOML already.
    pub fn literal(self, key: &str, value: &str) -> Self {
        Self(format!("{}{key} = {value}\n", self.0))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The document, with its bare numbers in `units`.
    pub fn tree(self, units: &Units) -> Result<Tree, InputError> {
        let tree = Tree::toml(&Source::new("the command line", &self.0))?;
        Ok(tree.in_units(units.clone()))
    }
}

/// The warning that a file which is no CSV has no use for a dialect, if one is given.
pub(crate) fn unused_dialect(source: &Source, dialect: Dialect) -> Option<InputError> {
    let is_given = dialect.decimal.is_some() || dialect.delimiter.is_some();
    let cause = format!("{} is no CSV, so --decimal and --delimiter are not used", source.name());
    (is_given && !source.is_csv()).then(|| InputError::new(cause).hint("leave them out"))
}
