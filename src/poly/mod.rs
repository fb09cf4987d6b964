//! Sparse Laurent polynomials, and the exact expressions built on them.

mod expr;
mod formula;
mod gcd;
mod polynomial;
mod var;

pub use expr::Expr;
pub use formula::{Formula, FormulaError};
pub(crate) use formula::{Function, Node};
pub use polynomial::Poly;
pub use var::Var;
