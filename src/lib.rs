//! Exact balancing of planar linkages and rotors, with proofs that can be checked.

pub mod balance;
pub mod exact;
pub mod inertia;
pub mod linkage;
pub mod poly;
