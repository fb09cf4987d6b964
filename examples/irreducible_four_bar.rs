//! Why a four-bar of general proportions cannot be dynamically balanced.

use counterpoise::balance::{Balance, Feasibility, derive, feasibility};
use counterpoise::linkage::FourBar;
use counterpoise::poly::Expr;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [l1, l2, l3, d] = FourBar::LENGTH_NAMES.map(Expr::symbol);
    let linkage = FourBar::new(l1, l2, l3, d).builder().build()?;
    let mode = derive(&linkage)?.remove(0);

    let curve = mode.curve().ok_or("a four-bar is a single loop")?;
    println!("G = {}", curve.equation().formula(&curve.vars()).text());
    println!("Its Newton polygon is {}.", curve.equation().newton_polygon());

    let conditions = mode.conditions(Balance::Dynamic);
    println!("Dynamic balance needs");
    for condition in conditions {
        println!("    {condition}");
    }
    if let Feasibility::Infeasible(reason) = feasibility(&linkage, conditions) {
        println!("No real bodies do that: {reason}.");
    }
    Ok(())
}
