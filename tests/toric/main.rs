//! `table`, `poly` and `reproduce`, and the derivation for single loops.

mod newton_euler;
mod papers;
mod poly;
#[path = "../support/mod.rs"]
mod support;
mod table;
