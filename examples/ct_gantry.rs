//! Lays out a CT gantry: its bearing loads, its corrections, and what its tolerances leave.
//!
//! Run with `cargo run --example ct_gantry`.

use std::error::Error;

use counterpoise::exact::Field;
use counterpoise::input::{RotorFile, Source};
use counterpoise::poly::Expr;
use counterpoise::rotor::{Distribution, Parameter, PlanePair, Spin, Tolerance};

fn main() -> Result<(), Box<dyn Error>> {
    let text = include_str!("designs/rotor-ct-gantry.toml");
    let file = RotorFile::read(&Source::new("rotor-ct-gantry.toml", text))?;
    let float = |value: &Expr| value.approximate().unwrap_or(f64::NAN);
    let (gantry, spin) = (file.rotor().map(float), Spin::new(float(file.speed())));
    let inertia = gantry.inertia();
    println!(
        "{:.0} kg, with a resultant of {:.0} N",
        inertia.mass(),
        spin.resultant(inertia.unbalance())
    );

    let bearings = PlanePair::new(-0.2, -0.12).ok_or("the bearings coincide")?;
    for (force, z) in spin.loads(&inertia).bearing_forces(&bearings).iter().zip(bearings.heights())
    {
        println!(
            "the bearing at z = {z} m carries {:.0} N that turn with the gantry",
            force.norm()
        );
    }

    // The same algorithms in exact numbers give corrections that leave nothing at all.
    let planes = PlanePair::new("-0.08".parse()?, "0.22".parse()?).ok_or("the planes coincide")?;
    let weights =
        file.rotor().balancing_parts_in(&planes, &["0.78".parse()?, "0.78".parse()?]).concat();
    for weight in weights.iter().map(|weight| weight.map(float)) {
        let (mass, z) = (weight.get(Parameter::Mass), weight.get(Parameter::Height));
        println!(
            "add {mass:.3} kg at {:.0}°, z = {z} m",
            weight.get(Parameter::Angle).to_degrees()
        );
    }
    let mut corrected = file.rotor().clone();
    corrected.extend(weights);
    println!("exactly balanced: {}", corrected.totals()?.is_dynamically_balanced() == Some(true));

    let mounting =
        Tolerance::default().with(Parameter::Radius, 0.5e-3).with(Parameter::Angle, 1e-3);
    let scatter = gantry.scatter(&vec![mounting; gantry.parts().len()], Distribution::Normal);
    let worst = spin.resultant(&scatter.corrected.worst_case.into());
    println!("errors in mounting bring back at most {worst:.0} N");
    for share in &scatter.shares[..3] {
        println!("  part {}: {:.0} % of the variance", share.part + 1, 100.0 * share.fraction);
    }
    Ok(())
}
