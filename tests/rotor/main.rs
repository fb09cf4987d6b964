//! Rotors, through the library and through the binary.

mod balance;
mod practice;
mod solids;

use counterpoise::exact::Field;
use counterpoise::poly::Expr;

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

fn degrees(angle: &Expr) -> Expr {
    angle * expr("pi/180")
}

fn float(value: &Expr) -> f64 {
    value.approximate().unwrap()
}

/// A decimal with `places` places, from `low` to `high`.
fn decimal(random: &mut fastrand::Rng, low: i64, high: i64, places: u32) -> Expr {
    let scale = 10i64.pow(places);
    Expr::from(random.i64(low * scale..=high * scale)) / Expr::from(scale)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
