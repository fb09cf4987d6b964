//! A Watt six-bar built in code: its loop equations, its momentum and its balancing conditions.

use counterpoise::balance::{Balance, derive, feasibility};
use counterpoise::linkage::{Link, Linkage, Mechanics};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Every link has the coordinates of one drawing, which is then the pose.
    let drawing =
        [("A", 0, 0), ("B", 0, 1), ("C", 3, 3), ("D", 4, 0), ("E", 5, 2), ("F", 8, 4), ("G", 9, 1)];
    let link = |name: &str, pins: &str| {
        let own = drawing.iter().filter(|(pin, ..)| pins.contains(pin));
        own.fold(Link::new(name), |link, &(pin, x, y)| link.with_point(pin, x, y))
    };
    let linkage = Linkage::builder()
        .link(link("ground", "ADG"))
        .link(link("1", "AB"))
        .link(link("2", "BC"))
        .link(link("3", "CDE"))
        .link(link("4", "EF"))
        .link(link("5", "FG"))
        .build()?;

    let mechanics = Mechanics::new(&linkage);
    println!("The loops close where");
    for gap in mechanics.loop_equations() {
        println!("    {} = 0\n    {} = 0", gap.re, gap.im);
    }
    let momentum = mechanics.linear_momentum();
    println!("The momentum is\n    px = {}\n    py = {}", momentum.re, momentum.im);
    println!("The angular momentum is\n    L = {}", mechanics.angular_momentum());

    let mode = derive(&linkage)?.remove(0);
    for balance in Balance::BOTH {
        let conditions = mode.conditions(balance);
        println!("For {balance} balance it needs {} conditions:", conditions.len());
        for condition in conditions {
            println!("    {condition}");
        }
        match feasibility(&linkage, conditions).as_bool() {
            Some(true) => println!("Real bodies can meet them."),
            Some(false) => println!("No real bodies can meet them."),
            None => println!("It is not decided whether real bodies can meet them."),
        }
    }
    Ok(())
}
