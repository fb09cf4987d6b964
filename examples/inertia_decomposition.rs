//! Tables 1 and 2 of de Jong, van Dijk and Herder: a four-bar is reduced to three point masses, and
//! built up again into another four-bar with the same shaking loads.
//!
//! Run it with `cargo run --example inertia_decomposition`.

use std::error::Error;

use counterpoise::equivalence::{Choices, JointSide, compare, decompose};
use counterpoise::inertia::Remainder;
use counterpoise::input::{LinkageFile, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let file =
        LinkageFile::read(&Source::new("de-jong-1.toml", include_str!("designs/de-jong-1.toml")))?;
    let first = file.linkage();

    println!("Table 1, with a31 = 0.15 kg:");
    let parts = decompose(first, &[(JointSide::named(first, "a31")?, "0.15".parse()?)])?;
    for (link, remainder) in first.moving_links().iter().zip(parts.remainders()) {
        if let Remainder::Point(point) = remainder {
            println!(
                "  link {}: {} kg at ({}, {})",
                link.name(),
                point.mass(),
                point.at().re,
                point.at().im
            );
        }
    }

    println!("\nThe joint masses that leave every link a positive inertia, by (12) and (13):");
    for range in parts.ranges(&[])? {
        println!("  {range}");
    }

    let mut choices = Choices::new();
    for (joint, mass) in [("a10", "0.04"), ("a20", "0.28"), ("a32", "0.03"), ("a31", "-0.03")] {
        choices = choices.joint_mass(JointSide::named(first, joint)?, mass.parse()?);
    }
    let second = parts.recompose(&choices)?.design;
    let bodies = second.inertias()?;
    println!("\nMechanism 2 of Table 2:\n\n{}", file.to_toml_with(&bodies));

    let comparison = compare(first, &second)?;
    assert!(comparison.is_equivalent() && comparison.is_torque_same() == Some(true));
    println!("Both have the same shaking force, shaking moment and drive torque.");
    Ok(())
}
