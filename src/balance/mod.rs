//! The conditions under which a linkage does not shake, and the designs that meet them.

mod conditions;
mod derive;
mod design;
mod error;
mod feasibility;
pub(crate) mod general;
mod mode;
pub(crate) mod single_loop;

pub(crate) use conditions::linear_formula;
pub use conditions::{Balance, Condition, Conditions};
pub use derive::{derive, derive_within};
pub use design::{Brief, Demand, DesignError, LinkBrief, design};
pub use error::{BalanceError, PartialProof};
pub use feasibility::{Feasibility, Obstruction, Proportions, feasibility};
pub use mode::Mode;
pub use single_loop::{Row, classify};
