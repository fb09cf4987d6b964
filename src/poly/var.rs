//! The variables of polynomials.

use std::fmt;
use std::sync::Arc;

/// A variable of a [`Poly`](super::Poly). Cheap to clone; variables with one name are equal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Var(Arc<str>);

impl Var {
    /// The symbol called `name`.
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    /// The variable as it is written.
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
