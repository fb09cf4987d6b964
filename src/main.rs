//! The `counterpoise` command.

fn main() {}
