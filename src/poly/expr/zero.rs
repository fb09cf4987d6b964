//! The zero test for polynomials whose variables may be related in hidden ways, as √2 and
//! cos(π/8) are.

use itertools::Itertools;

use super::Expr;
use super::enclose::{plainly_not_zero, precisions, sample_poly};
use super::functions::{is_known_prime, split_off_pi};
use super::normal::{reduce, split};
use crate::exact::{Cyclotomic, Field, One, Rational, Sign, Zero};
use crate::poly::var::Meaning;
use crate::poly::{Poly, Var};

/// Whether a polynomial with its squares rewritten is proved to be zero.
pub(super) fn vanishes(poly: &Poly) -> bool {
    if poly.term_count() < 2 || poly.vars().iter().all(is_independent) {
        return poly.is_zero();
    }
    let mut rising =
        precisions().skip(1).take_while(|&bits| bits <= 512 + 4 * poly.coefficient_bits());
    if plainly_not_zero(poly) || rising.any(|precision| not_zero_at(poly, precision)) {
        return false;
    }
    let last = |wanted: fn(&Meaning) -> bool| poly.vars().iter().rfind(|var| wanted(var.meaning()));
    if let Some(unit) = last(|meaning| matches!(meaning, Meaning::ImaginaryUnit)) {
        let (real, imaginary) = split(poly, unit);
        return vanishes(&real) && vanishes(&imaginary);
    }
    let is_root = |var: &&Var| matches!(var.meaning(), Meaning::Root(_));
    let symbolic_root = poly.vars().iter().filter(is_root).rfind(|var| !var.is_constant());
    match symbolic_root.or_else(|| last(|meaning| matches!(meaning, Meaning::Root(_)))) {
        Some(root) => vanishes_with_root(poly, root),
        None => vanishes_as_exponentials(poly),
    }
}

/// Among symbols, π, the imaginary unit and the roots of primes, the only relations are the squares.
fn is_independent(var: &Var) -> bool {
    match var.meaning() {
        Meaning::Symbol | Meaning::Pi | Meaning::ImaginaryUnit => true,
        Meaning::Root(radicand) => radicand.as_constant().is_some_and(|n| is_known_prime(&n)),
        Meaning::Cos(_) | Meaning::Sin(_) => false,
    }
}

fn not_zero_at(poly: &Poly, precision: usize) -> bool {
    sample_poly(poly, precision).and_then(|ball| ball.sign()).is_some_and(|sign| sign != Sign::Zero)
}

/// If (a + b√c)(a − b√c) is zero then one factor is, and intervals tell which is not.
fn vanishes_with_root(poly: &Poly, root: &Var) -> bool {
    let (a, b) = split(poly, root);
    if vanishes(&b) {
        return vanishes(&a);
    }
    let conjugate = a - b * Poly::from(root);
    if !root.is_constant() || !vanishes(&reduce(poly * &conjugate)) {
        return false;
    }
    let settled = |precision| {
        let conjugate_is_not = not_zero_at(&conjugate, precision);
        (conjugate_is_not || not_zero_at(poly, precision)).then_some(conjugate_is_not)
    };
    precisions().find_map(settled).unwrap_or(false)
}

/// Writes each cosine and sine in exponentials. Terms whose angles differ by a rational multiple
/// of π, and which agree in the other variables, then form sums of roots of unity.
fn vanishes_as_exponentials(poly: &Poly) -> bool {
    let half = Rational::new(1, 2);
    let expanded = poly.terms().flat_map(|(mut exponents, coefficient)| {
        let mut waves = vec![(coefficient, Expr::zero(), Rational::zero())];
        for (var, exponent) in poly.vars().iter().zip(&mut exponents) {
            let (angle, lag) = match var.meaning() {
                Meaning::Cos(angle) => (angle, Rational::zero()),
                Meaning::Sin(angle) => (angle, Rational::new(1, 4)),
                _ => continue,
            };
            // cosⁿ x = 2⁻ⁿ Σ C(n, k) exp(i(n − 2k)x), and a sine is a cosine a quarter turn late.
            let n = std::mem::take(exponent) - poly.exponent_range(var).0.min(0);
            let mut weight = half.pow(n);
            let mut next = Vec::new();
            for k in 0..=n {
                let multiple = Rational::from(n - 2 * k);
                let (phase, lag) = (angle * Expr::from(multiple.clone()), &lag * multiple);
                next.extend(waves.iter().map(|(c, a, t)| (c * &weight, a + &phase, t - &lag)));
                weight *= Rational::new(n - k, k + 1);
            }
            waves = next;
        }
        waves.into_iter().map(move |(coefficient, angle, turns)| {
            let (half_turns, rest) = split_off_pi(&angle);
            let frequency = (rest.numerator().into_owned(), rest.denominator().cloned());
            let turns = turns + half_turns / (Rational::one() + Rational::one());
            ((exponents.clone(), frequency), (coefficient, turns))
        })
    });
    expanded.into_group_map().into_values().all(|terms| Cyclotomic::from_iter(terms).is_zero())
}
