//! Exact balancing of planar linkages and rotors, with proofs that can be checked.

pub mod exact;
pub mod poly;
