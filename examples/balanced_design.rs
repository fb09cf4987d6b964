//! Table 5 of Moore, Schicho and Gosselin: a design that is balanced for every mass m.

use counterpoise::balance::{Balance, derive};
use counterpoise::exact::{Complex, Zero};
use counterpoise::inertia::PlanarInertia;
use counterpoise::linkage::FourBar;
use counterpoise::poly::{Expr, FormulaError};

/// A body whose centre of mass is on the line of its joints.
fn body(mass: &str, centre: &str, inertia: &str) -> Result<PlanarInertia<Expr>, FormulaError> {
    let centre = Complex::new(centre.parse()?, Expr::zero());
    Ok(PlanarInertia::from_centre(mass.parse()?, centre, inertia.parse()?))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let linkage = FourBar::new(1, 1, 4, 4).builder().build()?;
    let design =
        [body("m", "-1/2", "3*m/4")?, body("m/3", "-1/2", "5*m/4")?, body("2*m/3", "1", "m/2")?];

    for mode in derive(&linkage)? {
        for balance in Balance::BOTH {
            let conditions = mode.conditions(balance).iter();
            let failed: Vec<_> = conditions.filter(|c| !c.residual(&design).is_zero()).collect();
            let verdict = if failed.is_empty() { "balanced" } else { "NOT balanced" };
            println!("mode {}, {balance}: {verdict}", mode.name());
            for condition in failed {
                println!("    {condition} is off by {}", condition.residual(&design));
            }
        }
    }
    Ok(())
}
