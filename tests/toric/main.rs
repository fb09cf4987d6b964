//! `table`, `poly` and `reproduce`, and the derivation for single loops.

#![cfg(feature = "cli")]

mod newton_euler;
mod papers;
mod poly;
mod steps;
#[path = "../support/mod.rs"]
mod support;
mod table;
mod zeros;
