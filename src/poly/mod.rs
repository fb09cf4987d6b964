//! Sparse Laurent polynomials, and the exact expressions built on them.

mod polynomial;
mod var;

pub use polynomial::Poly;
pub use var::Var;
