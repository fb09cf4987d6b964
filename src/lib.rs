//! Exact balancing of planar linkages and rotors, with proofs that can be checked.

pub mod balance;
pub mod certificate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod equivalence;
pub mod exact;
pub mod inertia;
pub mod input;
pub mod linkage;
pub mod output;
pub mod papers;
pub mod poly;
pub mod rotor;
mod spelling;
pub mod toric;
pub mod units;
