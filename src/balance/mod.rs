//! The conditions under which a linkage does not shake, and the designs that meet them.

mod conditions;
mod mode;

pub use conditions::{Balance, Condition, Conditions};
pub use mode::Mode;
