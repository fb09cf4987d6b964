//! The normal form: squares rewritten, roots out of the denominator, common factors cancelled.

use std::sync::Arc;

use super::zero::vanishes;
use super::{Expr, Quotient, Repr};
use crate::exact::{One, Rational, Zero};
use crate::poly::var::Meaning;
use crate::poly::{Poly, Var};

/// Each root that leaves a denominator can square its length. Past this many terms the roots stay.
const RATIONALISED_TERMS: usize = 40;

impl Expr {
    /// The quotient in normal form. The denominator is not zero, and no variable that has a square
    /// has a negative exponent.
    pub(super) fn quotient(numerator: Poly, denominator: Option<Poly>) -> Self {
        let numerator = reduce(numerator);
        if vanishes(&numerator) {
            return Self::zero();
        }
        let Some(denominator) = denominator else { return Self::from_normal(numerator, None) };
        // Roots of symbols can divide zero: (|x| − x)(|x| + x). Such a product stays as written.
        let reduced = Some(reduce(denominator.clone())).filter(|reduced| !reduced.is_zero());
        let (numerator, denominator) = match reduced {
            Some(reduced) => rationalised(&numerator, &reduced).unwrap_or((numerator, reduced)),
            None => (numerator, denominator),
        };
        let (numerator, denominator) = cancelled(numerator, &denominator);
        Self::from_normal(numerator, Some(denominator).filter(|d| !d.is_one()))
    }

    pub(super) fn from_normal(numerator: Poly, denominator: Option<Poly>) -> Self {
        match numerator.as_constant().filter(|_| denominator.is_none()) {
            Some(value) => value.into(),
            None => Self(Repr::Quotient(Arc::new(Quotient { numerator, denominator }))),
        }
    }
}

/// Rewrites the square of every variable that has one.
pub(super) fn reduce(mut poly: Poly) -> Poly {
    loop {
        let mut squares = poly.vars().iter().rev().filter_map(|var| Some((var, var.square()?)));
        let Some((var, square)) = squares.find(|(var, _)| poly.exponent_range(var).1 > 1) else {
            return poly;
        };
        let rewritten = |(k, coefficient): (i64, Poly)| match k {
            0 => coefficient,
            _ => coefficient * square.pow((k / 2) as u32) * Poly::power_of(var, k % 2),
        };
        poly = poly.coefficients_in(var).into_iter().map(rewritten).sum();
    }
}

/// The `a` and `b` of a polynomial `a + b·var`.
pub(super) fn split(poly: &Poly, var: &Var) -> (Poly, Poly) {
    let (mut a, mut b) = (Poly::zero(), Poly::zero());
    for (k, coefficient) in poly.coefficients_in(var) {
        *if k == 0 { &mut a } else { &mut b } = coefficient;
    }
    (a, b)
}

/// Multiplies above and below by conjugates until the denominator has no root, if that is cheap.
fn rationalised(numerator: &Poly, denominator: &Poly) -> Option<(Poly, Poly)> {
    let removable = |poly: &Poly, var: &Var| match var.meaning() {
        Meaning::Sin(_) if !var.is_constant() => poly.exponent_range(var).0 > 0,
        _ => var.square().is_some(),
    };
    let top = |poly: &Poly| poly.vars().iter().rev().find(|var| removable(poly, var)).cloned();
    let (mut multiplier, mut denominator) = (Poly::one(), denominator.clone());
    top(&denominator)?;
    while let Some(var) = top(&denominator) {
        if denominator.term_count() > RATIONALISED_TERMS {
            return None;
        }
        let (a, b) = split(&denominator, &var);
        let conjugate = if a.is_zero() { Poly::from(&var) } else { &a - b * Poly::from(&var) };
        if vanishes(&conjugate) {
            denominator = a.scaled(&Rational::from(2));
            continue;
        }
        denominator = Some(reduce(denominator * &conjugate)).filter(|norm| !vanishes(norm))?;
        multiplier = reduce(multiplier * conjugate);
    }
    Some((reduce(numerator * multiplier), denominator))
}

/// Cancels common factors and moves what can be inverted of the denominator's unit above the line.
fn cancelled(numerator: Poly, denominator: &Poly) -> (Poly, Poly) {
    let (unit, primitive) = denominator.unit_and_primitive();
    let roots = unit.vars().iter().filter(|var| var.square().is_some());
    let kept =
        roots.fold(Poly::one(), |kept, var| kept * Poly::power_of(var, unit.exponent_range(var).0));
    let numerator = if unit.is_one() {
        numerator
    } else {
        numerator * (unit.inverse().unwrap_or_else(Poly::one) * &kept)
    };
    if primitive.is_one() {
        return (numerator, kept);
    }
    if let Some(quotient) = numerator.exact_div(&primitive) {
        return (quotient, kept);
    }
    let common = numerator.gcd(&primitive);
    match (numerator.exact_div(&common), primitive.exact_div(&common)) {
        (Some(numerator), Some(primitive)) => (numerator, primitive * kept),
        _ => (numerator, primitive * kept),
    }
}
