//! The derivations of Jennings's thesis, in symbols.
//!
//! Run with `cargo run --example jennings`.

use std::error::Error;

use counterpoise::exact::{Complex, Scalar};
use counterpoise::inertia::{InertiaTensor, Products, SpatialInertia};
use counterpoise::poly::{Expr, Formula};
use counterpoise::rotor::{Parameter, Part, PlanePair, Rotor, Spin};

fn main() -> Result<(), Box<dyn Error>> {
    let [m, r, l] = ["m", "r", "l"].map(Expr::symbol);

    println!("A cylinder, integrated over R, φ and Z: (3.2)");
    let cylinder = SpatialInertia::cylinder(&r, &l).with_mass(&m).ok_or("no volume")?;
    show_tensor(&cylinder.tensor());

    println!("\nAbout the point of its rim at −30°: (3.15) and (3.17)");
    let (cos, sin) = (-Expr::pi() / Expr::from(6)).cos_sin();
    let to_centre = Complex::new(cos, sin).scale(-&r);
    show_tensor(&cylinder.translated(&to_centre, &(-&l / Expr::from(2))).tensor());

    println!("\nEuler's equations, as ∂H/∂t + ω × H: (2.20)");
    let [moments, products, velocity, acceleration] =
        [["Ixx", "Iyy", "Izz"], ["Ixy", "Ixz", "Iyz"], ["ωx", "ωy", "ωz"], ["αx", "αy", "αz"]]
            .map(|names| names.map(Expr::symbol));
    let tensor = InertiaTensor::new(moments, products, Products::Integrals);
    show(["Mx", "My", "Mz"], &tensor.momentum_rate(&velocity, &acceleration));

    println!("\nTwo particles, the second off the mid-plane: forces on the rotor, and torque");
    let [m1, m2, r1, r2, phi, z] = ["m1", "m2", "R1", "R2", "φ", "z"].map(Expr::symbol);
    let second = Part::particle(m2, r2, phi, z);
    let pair =
        Rotor::from_iter([Part::particle(m1, r1, 0.into(), 0.into()), second.clone()]).inertia();
    let gravity = [-Expr::symbol("g"), 0.into(), 0.into()];
    let spin = Spin::new(Expr::symbol("ω")).under_gravity(gravity, &Expr::symbol("θ"));
    let bearings =
        PlanePair::new("-L/2".parse()?, "L/2".parse()?).ok_or("the bearings coincide")?;
    let loads = spin.loads(&pair);
    let [near, far] = loads.bearing_forces(&bearings);
    show(
        ["F1x", "F1y", "F2x", "F2y", "T"],
        &[near.re, near.im, far.re, far.im, loads.drive_torque().clone()],
    );

    println!("\nTheir resultant, (4.13), and the balance point of the second, (4.15)");
    let point = second.balance_point(pair.unbalance()).ok_or("no mass")?;
    show(["F", "x", "y"], &[spin.resultant(pair.unbalance()), point.re, point.im]);

    println!("\nThree particles of 40 kg at 1 m and 12 rad/s, at balance: Figures 4.7 and 4.8");
    let third = |k: i32| {
        Part::particle(
            40.into(),
            1.into(),
            Expr::pi() * Expr::from(2 * k) / Expr::from(3),
            0.into(),
        )
    };
    let triple = (0..3).map(third).collect::<Rotor<Expr>>().inertia();
    for parameter in [Parameter::Radius, Parameter::Angle] {
        println!(
            "  {parameter:?}: {:?}",
            third(2).slope(parameter, triple.unbalance(), &Spin::new(12.into()))
        );
    }
    Ok(())
}

fn show_tensor(tensor: &InertiaTensor<Expr>) {
    show(["Ixx", "Iyy", "Izz"], tensor.moments());
    show(["Ixy", "Ixz", "Iyz"], tensor.products());
}

fn show<const N: usize>(names: [&str; N], values: &[Expr; N]) {
    for (name, value) in names.iter().zip(values) {
        println!("  {name} = {}", Formula::from(value).text());
    }
}
