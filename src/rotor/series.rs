//! Long sums of roots of unity in intervals, with few sines and cosines.

use dashu_base::DivEuclid;
use dashu_int::IBig;
use itertools::Itertools;
use rayon::prelude::*;

use crate::exact::{Ball, Complex, Cyclotomic, Field, Ranked, Rational, Zero};

/// The circle is cut into 2^`ARCS` arcs.
const ARCS: usize = 10;
/// Up to this many terms, each has its own sine and cosine.
const FEW: usize = 600;

/// Σ c·exp(2πi·t) over the pairs (c, t), to about `precision` bits of the largest c.
pub(super) fn enclose(terms: &[(Rational, Rational)], precision: usize) -> Complex<Ball> {
    if terms.len() <= FEW {
        return terms.iter().cloned().collect::<Cyclotomic>().enclose(precision);
    }
    by_arcs(terms, precision)
}

/// With t = (j + x)/2^`ARCS` and 0 ≤ x < 1, the terms of arc j sum to exp(ijθ)·Σ (iθ)ⁿ/n!·Σ c·xⁿ,
/// where θ is the angle of one arc. The inner sums are taken in integers.
fn by_arcs(terms: &[(Rational, Rational)], precision: usize) -> Complex<Ball> {
    let bits = precision as isize;
    let largest = terms.iter().map(|(c, _)| c.abs()).max().unwrap_or_default();
    let scale = bits - Ball::new(&largest, 64).magnitude().max(-(1 << 30));
    // θ < 2⁻⁷, so what follows this many terms of the series is below one unit.
    let order = precision / 7 + 2;
    let fixed = terms.iter().map(|(c, turns)| {
        let steps = floor_scaled(turns, bits + ARCS as isize);
        let arc = &steps >> precision;
        let x = steps - (&arc << precision);
        (arc, (floor_scaled(c, scale), x))
    });
    let arcs = fixed.into_group_map().into_iter().ranked_by(|a, b| a.0.cmp(&b.0)).collect_vec();
    let ball = |integer: IBig| Ball::new(&Rational::from_ibig(integer), precision + 32);
    let theta = Ball::pi(precision + 32).times_power_of_two(1 - ARCS as isize);
    let arc_sum = |(arc, terms): (IBig, Vec<(IBig, IBig)>)| {
        let mut moments = vec![IBig::ZERO; order];
        for (mut power, x) in terms {
            for moment in &mut moments {
                *moment += &power;
                power = (power * &x) >> precision;
            }
        }
        let series = moments.into_iter().enumerate().rfold(
            Complex::zero(),
            |tail: Complex<Ball>, (n, moment)| {
                let step = &theta / Ball::from_integer(n as i64 + 1);
                Complex::new(ball(moment) - tail.im * &step, tail.re * step)
            },
        );
        let (cos, sin) = (&theta * ball(arc)).cos_sin();
        series * Complex::new(cos, sin)
    };
    let Complex { re, im } =
        arcs.into_par_iter().map(arc_sum).collect::<Vec<_>>().into_iter().sum();
    // Each c·xⁿ is off by at most 2n + 1 units, which the series weighs to under two, and the tail
    // adds less than one.
    let error = Rational::from(3 * terms.len() as i64);
    let [re, im] = [re, im].map(|part: Ball| part.widened(&error).times_power_of_two(-scale));
    Complex::new(re, im)
}

/// ⌊value·2^shift⌋.
fn floor_scaled(value: &Rational, shift: isize) -> IBig {
    let (numerator, denominator) = value.parts();
    let (up, down) = (shift.max(0).unsigned_abs(), shift.min(0).unsigned_abs());
    (numerator << up).div_euclid(IBig::from(denominator << down))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arcs_enclose_the_plain_sum_tightly() {
        let mut random = fastrand::Rng::with_seed(1);
        for (precision, size) in [(128, 0), (128, 90), (300, -200)] {
            let size = Rational::from(10).pow(size);
            let mut fraction = |low| Rational::new(random.i64(low..9973), 9973);
            let terms = (0..60).map(|_| (fraction(-9973) * &size, fraction(0))).collect_vec();
            let plain = terms.iter().cloned().collect::<Cyclotomic>().enclose(precision + 100);
            let found = by_arcs(&terms, precision);
            for (found, plain) in [(found.re, plain.re), (found.im, plain.im)] {
                assert!((found.midpoint() - plain.midpoint()).abs() < found.radius());
                assert!(found.radius() < &size * Rational::from(2).pow(16 - precision as i64));
            }
        }
    }
}
