//! Gössner's vertex masses for a right triangle with legs a and b, and masses that keep its centroid.
//!
//! Run it with `cargo run --example equimomental_polygon`.

use std::error::Error;

use counterpoise::exact::{Complex, Zero};
use counterpoise::inertia::{Lamina, Matching, PlanarInertia, PointMass, VertexRule};
use counterpoise::poly::Expr;

fn main() -> Result<(), Box<dyn Error>> {
    let (a, b, zero) = (Expr::symbol("a"), Expr::symbol("b"), Expr::zero);
    let triangle =
        Lamina::new([Complex::zero(), Complex::new(a, zero()), Complex::new(zero(), b)], [])?;
    let centroid = triangle.centroid();
    println!("mass      {}", triangle.mass());
    println!("centroid  ({}, {})", centroid.re, centroid.im);
    println!("inertia   {}", triangle.polar_inertia());

    println!("\nEquations (13) and (14):");
    let printed = show(&triangle.goessner_masses(VertexRule::EqualInertias)?);
    assert_eq!(*printed.mass(), triangle.mass());
    assert_eq!(printed.inertia_about(centroid), triangle.polar_inertia());
    let shift = printed.centre().ok_or("no mass")? - centroid;
    assert!(!shift.is_zero());
    println!("They keep the mass and the inertia, but move the centroid in x by\n  {}", shift.re);

    println!("\nMasses at the same points that keep all three:");
    let ours = show(&triangle.vertex_masses(Matching::PolarInertia)?);
    assert_eq!(ours, triangle.inertia());
    Ok(())
}

/// Prints point masses, and adds them up.
fn show(points: &[PointMass<Expr>]) -> PlanarInertia<Expr> {
    for point in points {
        println!("  at ({}, {}): {}", point.at().re, point.at().im, point.mass());
    }
    points.iter().map(PointMass::inertia).sum()
}
