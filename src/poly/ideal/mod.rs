//! Deducing polynomials that vanish from others that do, with a record of every step.

mod basis;
mod graded;
mod proof;
mod span;

pub(crate) use basis::Basis;
pub(crate) use graded::{Graded, Monomial};
pub(crate) use proof::{Proof, Reason};
pub(crate) use span::Span;
