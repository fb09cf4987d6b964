//! Sparse Laurent polynomials, and the exact expressions built on them.

mod expr;
mod factor;
mod formula;
pub(crate) mod ideal;
mod modular;
mod polynomial;
mod recognise;
mod resultant;
mod roots;
mod var;

pub use expr::Expr;
pub(crate) use expr::{CommonDenominator, Meter, Metered};
pub use factor::{FactorError, Factorisation};
pub use formula::{Formula, FormulaError};
pub(crate) use formula::{Function, Node};
pub use polynomial::Poly;
pub(crate) use recognise::Recogniser;
pub use roots::RealRoot;
pub(crate) use var::Meaning;
pub use var::Var;
