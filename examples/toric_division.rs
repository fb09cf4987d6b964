//! Example 1 of Moore, Schicho and Gosselin: when does a line divide a polynomial of five terms?

use counterpoise::poly::Var;
use counterpoise::toric::Laurent;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let vars = ["x", "y"].map(Var::new);
    let f = "c02*y^2 + c11*x*y + c01*y + c10*x + c00".parse()?;
    let g = "d01*y + d10*x + d00".parse()?;
    let [f, g] = [f, g].map(|expr| Laurent::from_expr(&expr, &vars).ok_or("not a polynomial"));

    let division = f?.divide(&g?)?;
    for step in division.steps() {
        let part = if step.fits { "quotient" } else { "remainder" };
        println!("at {:?} the {part} gets {}", step.leading, step.term().formula(&vars).text());
    }
    println!("G divides F exactly when");
    for condition in division.conditions() {
        println!("    {condition} = 0");
    }
    Ok(())
}
