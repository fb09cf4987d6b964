//! Case II-A: the crossed four-bar, its conditions, and the proportions at which it can be built.

use counterpoise::balance::{Balance, Feasibility, derive, feasibility};
use counterpoise::linkage::FourBar;
use counterpoise::poly::Expr;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [l, d] = ["l", "d"].map(Expr::symbol);
    let linkage = FourBar::new(l.clone(), l, d.clone(), d).builder().mode("A").build()?;
    let mode = derive(&linkage)?.remove(0);

    let curve = mode.curve().ok_or("a four-bar is a single loop")?;
    println!("Mode {} is {} = 0.", mode.name(), curve.equation().formula(&curve.vars()).text());

    let conditions = mode.conditions(Balance::Dynamic);
    println!("Dynamic balance needs");
    for condition in conditions {
        println!("    {condition}");
    }
    if let Feasibility::Conditional(bound) = feasibility(&linkage, conditions) {
        println!("Real bodies can do that exactly when {bound}.");
    }
    Ok(())
}
