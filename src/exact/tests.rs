//! Each kind of number against a plainer one.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::*;

/// Sizes on both sides of the limit of the form that needs no allocation.
fn rational(rng: &mut fastrand::Rng) -> BigRational {
    let mut integer =
        || (BigInt::from(1) << [0, 4, 31, 62, 63, 64, 130][rng.usize(..7)]) + rng.i32(-1..=2);
    let value = BigRational::new(integer(), integer().max(1.into()));
    if rng.bool() { -value } else { value }
}

#[test]
fn rationals_agree_with_num_rational() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let (x, y) = (rational(&mut rng), rational(&mut rng));
        let (a, b) = (Rational::from(x.clone()), Rational::from(y.clone()));
        assert_eq!(BigRational::from(&a), x);
        assert_eq!(
            [&a + &b, &a - &b, &a * &b, a.floor()],
            [&x + &y, &x - &y, &x * &y, x.floor()].map(Rational::from)
        );
        assert_eq!(a.checked_div(&b), (!y.is_zero()).then(|| (&x / &y).into()));
        assert_eq!((a.cmp(&b), a.to_bigint()), (x.cmp(&y), x.is_integer().then(|| x.to_integer())));
    }
}

fn holds(ball: &Ball, value: &Rational) -> bool {
    (ball.midpoint() - value).abs() <= ball.radius()
}

#[test]
fn balls_hold_the_exact_results() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let [a, b, c] = [(); 3].map(|()| Rational::from(rational(&mut rng)));
        let [x, y, z] = [&a, &b, &c].map(|value| Ball::new(value, rng.usize(64..200)));
        let (exact, ball) = (&a * &b - &c, &x * &y - &z);
        assert!(
            holds(&ball, &exact) && holds(&ball.squared().square_root().unwrap(), &exact.abs())
        );
        assert!(x.checked_div(&ball).is_none_or(|quotient| holds(&quotient, &(a / exact))));
    }
}

#[test]
fn balls_know_pi_and_its_cosines() {
    let digits: BigInt = "314159265358979323846264338327950288419716939937510".parse().unwrap();
    let published = Rational::from(digits) / Rational::from(10).pow(50);
    for precision in [200, 2000] {
        let pi = Ball::pi(precision);
        assert!((pi.midpoint() - &published).abs() < Rational::from(10).pow(-50));
        let (cos, sin) = (pi * Ball::new(&Rational::new(601, 3), precision)).cos_sin();
        assert!(holds(&cos, &Rational::new(1, 2)) && holds(&sin.squared(), &Rational::new(3, 4)));
        assert!(cos.accuracy() > precision - 30);
    }
}

#[test]
fn cosines_of_a_wide_ball_hold_those_of_its_ends() {
    for (digits, width) in [(0, -30), (0, -1), (3, 0), (15, -2), (30, 2), (90, -5)] {
        let (centre, radius) = (Rational::from(10).pow(digits), Rational::from(10).pow(width));
        let (cos, sin) = Ball::new(&centre, 128).widened(&radius).cos_sin();
        assert!(cos.radius() < Rational::from(2));
        for end in [&centre - &radius, &centre + &radius] {
            let (own_cos, own_sin) = Ball::new(&end, 1000).cos_sin();
            assert!(holds(&cos, &own_cos.midpoint()) && holds(&sin, &own_sin.midpoint()));
        }
    }
}

#[test]
fn sums_of_roots_of_unity_vanish_exactly_when_floats_say_so() {
    let mut rng = fastrand::Rng::with_seed(3);
    for trial in 0..300 {
        // Regular polygons at multiples of a 210th of a turn overlap in many ways.
        let mut terms = Vec::new();
        for _ in 0..rng.u8(1..5) {
            let (sides, start, weight) =
                ([2, 3, 4, 5, 7, 9][rng.usize(..6)], rng.i64(0..210), rng.i64(-2..=2));
            terms.extend(
                (0..sides)
                    .map(|k| (weight.into(), Rational::new(start, 210) + Rational::new(k, sides))),
            );
        }
        terms.truncate(terms.len() - trial % 3);
        let sum: Cyclotomic = terms.into_iter().collect();
        assert_eq!(sum.is_zero(), sum.enclose(64).norm_sqr().approximate().unwrap() < 1e-20);
    }
}

#[test]
fn elimination_solves_what_it_claims_to() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let (rows, columns) = (rng.usize(1..5), rng.usize(1..5));
        let matrix = Matrix::from_fn(rows, columns, |_, _| Rational::from(rng.i64(-1..=1)));
        let kernel = matrix.kernel();
        assert_eq!(
            (kernel.len() + matrix.rank(), matrix.rank()),
            (columns, matrix.transposed().rank())
        );
        assert!(kernel.iter().flat_map(|vector| matrix.apply(vector)).all(|entry| entry.is_zero()));
        let image = matrix.apply(&vec![Rational::new(2, 3); columns]);
        assert_eq!(matrix.apply(&matrix.solve(&image).unwrap()), image);
        assert_eq!(
            matrix.inverse().map(|inverse| inverse.apply(&image)),
            (rows == columns && kernel.is_empty()).then(|| vec![Rational::new(2, 3); columns])
        );
    }
}
