//! Reading files and writing results, through the public API and the binary.

mod properties;
mod readers;
#[path = "../support/mod.rs"]
mod support;
