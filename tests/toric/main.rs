//! `table`, `poly` and `reproduce`, and the derivation for single loops.

mod papers;
#[path = "../support/mod.rs"]
mod support;
