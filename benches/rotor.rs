//! Exact verdicts on large rotors, whose time is linear in the number of parts.

use counterpoise::exact::{Complex, Field, Rational, Scalar};
use counterpoise::poly::Expr;
use counterpoise::rotor::{Part, Rotor};
use divan::Bencher;

const SIZES: [i64; 3] = [1_000, 10_000, 100_000];

fn main() {
    divan::main();
}

fn particle(mass: Rational, turns: Rational, millimetres: i64) -> Part<Expr> {
    let (angle, height) =
        (Expr::pi() * Expr::from(&turns + &turns), Rational::new(millimetres, 1000));
    Part::particle(mass.into(), Rational::new(3, 10).into(), angle, height.into())
}

/// Equal blades from a starting angle of 12.345°.
fn blades(count: i64) -> Rotor<Expr> {
    let start = Rational::new(12_345, 360_000);
    (0..count)
        .map(|k| particle(Rational::new(1, 10), &start + Rational::new(k, count), 20))
        .collect()
}

/// Random masses and heights, at random millionths of a degree.
fn scattered(count: i64) -> Rotor<Expr> {
    let mut random = fastrand::Rng::with_seed(1);
    let part = |_| {
        let turns = Rational::new(random.i64(0..360_000_000), 360_000_000);
        particle(Rational::new(random.i64(1..10_000), 1000), turns, random.i64(-500..500))
    };
    (0..count).map(part).collect()
}

fn rounded(value: &Expr) -> f64 {
    let in_degrees = value.as_multiple_of_pi().map(|multiple| multiple.to_f64() * f64::pi());
    in_degrees.or_else(|| value.approximate()).expect("a number")
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn equal_blades(bencher: Bencher, count: i64) {
    let rotor = blades(count);
    bencher.bench(|| assert_eq!(rotor.totals().unwrap().is_dynamically_balanced(), Some(true)));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn equal_blades_and_a_speck(bencher: Bencher, count: i64) {
    let (mut rotor, speck) = (blades(count), Rational::from(10).pow(-25));
    rotor.extend([particle(speck.clone(), Rational::new(12_345, 360_000), 0)]);
    let expected = Expr::from(speck * Rational::new(3, 10)).squared();
    bencher
        .bench(|| assert_eq!(rotor.totals().unwrap().inertia().unbalance().norm_sqr(), expected));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn distinct_angles(bencher: Bencher, count: i64) {
    let rotor = scattered(count);
    let expected = *rotor.map(rounded).inertia().unbalance();
    bencher.bench(|| {
        let found = rotor.totals().unwrap().inertia().map(rounded);
        assert!((found.unbalance() - expected).norm() < 1e-9 * expected.norm());
    });
}

/// With the correction that floats give, all but the last digits cancel.
#[divan::bench(args = SIZES, sample_count = 5)]
fn distinct_angles_nearly_balanced(bencher: Bencher, count: i64) {
    let mut rotor = scattered(count);
    let correction = -rotor.map(rounded).inertia().unbalance();
    let [x, y] =
        [correction.re, correction.im].map(|part| Rational::from_f64(part).unwrap().into());
    rotor.extend(Part::components(&Complex::new(x, y), &1.into(), &0.into()));
    bencher.bench(|| {
        let left = rotor.totals().unwrap().inertia().map(rounded).unbalance().norm();
        assert!(0.0 < left && left < 1e-12 * correction.norm());
    });
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn distinct_angles_in_floats(bencher: Bencher, count: i64) {
    let rotor = scattered(count);
    let (expected, rotor) =
        (*rotor.totals().unwrap().inertia().map(rounded).unbalance(), rotor.map(rounded));
    bencher.bench(|| {
        assert!((rotor.inertia().unbalance() - expected).norm() < 1e-9 * expected.norm())
    });
}
