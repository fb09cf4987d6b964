//! Polynomials in one variable, split as far as rational factors and square roots go.
//!
//! They are [`Laurent`] polynomials in the first variable, with a constant term.

use super::Laurent;
use crate::exact::{Complex, Field, One, Scalar, Zero};
use crate::poly::{Expr, Poly};

/// The greatest degree of a norm that is factored.
const NORM_DEGREE: i64 = 128;

pub(super) fn degree(poly: &Laurent) -> i64 {
    let [low, high] = poly.newton_polygon().bounds();
    high[0] - low[0]
}

/// The root of a linear polynomial.
pub(super) fn root(linear: &Laurent) -> Expr {
    -linear.coefficient([0, 0]) / linear.coefficient([1, 0])
}

/// Factors with the constant term 1, repeated as often as they divide. What is not linear may or may
/// not split further. No root of a symbol is brought in.
pub(super) fn split(poly: &Laurent) -> Vec<Laurent> {
    let mut rest = from_one(poly);
    let mut pieces = Vec::new();
    for candidate in factors_of_norm(&rest).into_iter().flatten().flat_map(by_radicals) {
        while let Some(common) = gcd(&rest, &candidate).filter(|common| degree(common) > 0) {
            let Ok(division) = rest.divide(&common) else { break };
            rest = division.quotient().clone();
            pieces.push(common);
        }
    }
    pieces.extend((degree(&rest) > 0).then_some(rest));
    pieces.into_iter().flat_map(by_radicals).collect()
}

/// The linear factors if square roots give them, or else the polynomial as it is.
fn by_radicals(poly: Laurent) -> Vec<Laurent> {
    let linear = |root| Laurent::from_iter([([0, 0], Expr::one()), ([1, 0], -Expr::one() / root)]);
    roots_by_radicals(&poly).map_or(vec![poly], |roots| roots.into_iter().map(linear).collect())
}

/// The multiple whose lowest term is 1.
fn from_one(poly: &Laurent) -> Laurent {
    let Some(([low, _], first)) = poly.terms().next() else { return Laurent::zero() };
    poly.terms().map(|([k, _], coefficient)| ([k - low, 0], coefficient / first)).collect()
}

/// Euclid's algorithm: a toric remainder is narrower than its divisor.
fn gcd(a: &Laurent, b: &Laurent) -> Option<Laurent> {
    if b.is_zero() {
        return Some(from_one(a));
    }
    gcd(b, &from_one(a.divide(b).ok()?.remainder()))
}

/// The factors over the rationals of the product of all conjugates, as in Trager's method.
fn factors_of_norm(poly: &Laurent) -> Option<Vec<Laurent>> {
    let (mut norm, mut norm_degree) = (poly.numerator(), degree(poly));
    if norm_degree < 2 {
        return None;
    }
    while let Some(root) = norm.vars().iter().rfind(|var| var.square().is_some()).cloned() {
        norm_degree = Some(2 * norm_degree).filter(|&doubled| doubled <= NORM_DEGREE)?;
        let conjugate = norm.substitute(&root, &-Poly::from(&root))?;
        norm = Expr::from(norm * conjugate).numerator().into_owned();
    }
    norm.factor()
        .ok()?
        .factors()
        .iter()
        .map(|(factor, _)| Laurent::from_poly(factor.clone()))
        .collect()
}

/// The roots of a quadratic or a biquadratic with constant coefficients.
fn roots_by_radicals(poly: &Laurent) -> Option<Vec<Expr>> {
    let quadratic = |step| quadratic_roots([0, step, 2 * step].map(|k| poly.coefficient([k, 0])));
    match degree(poly) {
        _ if !poly.symbols().is_empty() => None,
        2 => quadratic(1).map(Vec::from),
        4 if poly.support().all(|[k, _]| k % 2 == 0) => {
            let [a, b] = quadratic(2)?.map(|square| square_root(&square));
            Some([a?, b?].into_iter().flat_map(|root| [-&root, root]).collect())
        }
        _ => None,
    }
}

/// The roots of c + b·t + a·t².
pub(super) fn quadratic_roots([c, b, a]: [Expr; 3]) -> Option<[Expr; 2]> {
    let root = square_root(&(b.squared() - Expr::from(4) * &a * c))?;
    Some([-&root, root].map(|root| (root - &b) / (Expr::from(2) * &a)))
}

/// One of the two roots of a complex number or an expression, with square factors taken out.
fn square_root(value: &Expr) -> Option<Expr> {
    if !value.is_constant() {
        return symbolic_root(value);
    }
    let Complex { re, im } = value.parts();
    if im.is_zero() {
        let size = re.abs()?.square_root()?;
        return Some(if re.is_negative() { size * Expr::imaginary_unit() } else { size });
    }
    let modulus = (re.squared() + im.squared()).square_root()?;
    let real = ((modulus + re) / Expr::from(2)).square_root()?;
    let imaginary = im.checked_div(&(Expr::from(2) * &real))?;
    Some(Complex::new(real, imaginary).into())
}

fn symbolic_root(value: &Expr) -> Option<Expr> {
    let below = value.denominator().cloned().map_or_else(Expr::one, Expr::from);
    let factored = (value * below.squared()).numerator().factor().ok()?;
    let unit = factored.unit();
    let powers = unit.vars().iter().map(|var| (Poly::from(var), unit.exponent_range(var).0));
    let factors = factored.factors().iter().map(|(factor, k)| (factor.clone(), i64::from(*k)));
    let mut outside = Expr::one() / below;
    for (base, exponent) in powers.chain(factors) {
        outside *= Expr::from(base).checked_pow(i32::try_from(exponent.div_euclid(2)).ok()?)?;
    }
    let inside = value / outside.squared();
    Some(outside * if inside.is_constant() { square_root(&inside) } else { inside.square_root() }?)
}
