//! The classification of each family, symbolic toric division, and factoring.

use counterpoise::balance::classify;
use counterpoise::exact::Zero;
use counterpoise::linkage::Family;
use counterpoise::poly::Var;
use counterpoise::toric::Laurent;
use divan::Bencher;

fn main() {
    divan::main();
}

fn laurent(text: &str) -> Laurent {
    Laurent::from_expr(&text.parse().unwrap(), &["x", "y"].map(Var::new)).unwrap()
}

/// The curve of the general four-bar.
fn curve() -> Laurent {
    laurent("(d + l2*y - l1*x)*(d + l2/y - l1/x) - l3^2")
}

/// All that `table` computes, but for the special cases, which a process finds only once.
#[divan::bench(args = Family::ALL, sample_count = 20)]
fn table(family: &Family) {
    let rows = classify(*family).unwrap();
    assert_eq!(rows.len(), if *family == Family::FourBar { 10 } else { 3 });
}

#[divan::bench(sample_count = 20)]
fn special_cases(bencher: Bencher) {
    let g = curve();
    bencher.bench(|| assert_eq!(g.special_cases(&g.symbols()).cases.len(), 4));
}

/// Divides by the four-bar's curve a hexagon whose coefficients are linear in twelve unknowns.
/// That of radius 2 has the 19 points of K's polygon, and that of radius 8 has 217.
#[divan::bench(args = [2, 8], sample_count = 5)]
fn symbolic_division(bencher: Bencher, radius: i64) {
    let points = (-radius..=radius).flat_map(|i| (-radius..=radius).map(move |j| [i, j]));
    let inside = points.filter(|[i, j]| (i + j).abs() <= radius).enumerate();
    let form = |k: usize| format!("l1*p{} + {}*d*p{}", k % 12, k + 1, (5 * k + 1) % 12);
    let f: Laurent = inside.map(|(k, at)| (at, form(k).parse().unwrap())).collect();
    let g = curve();
    let division = f.divide(&g).unwrap();
    assert!((division.quotient() * &g + division.remainder() - &f).is_zero());
    bencher.bench(|| f.divide(&g));
}

#[divan::bench(args = [
    "((1 + x + y)^5 + x)*((1 + x - y)^5 + y)*(x^10 + x*y^7 + 3)",
    "(x + I*y + 1)*(x*y + sqrt(2)*x + 3)*(x + (1 + I)*y + 2)",
], sample_count = 20)]
fn factor(bencher: Bencher, product: &str) {
    let f = laurent(product);
    bencher.bench(|| assert_eq!(f.factor().factors().len(), 3));
}
