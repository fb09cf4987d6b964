//! The conditions under which a linkage does not shake, and the designs that meet them.

mod conditions;
mod feasibility;
mod mode;

pub use conditions::{Balance, Condition, Conditions};
pub use feasibility::{Feasibility, Obstruction, Proportions, feasibility};
pub use mode::Mode;
