//! Expressions in intervals, and the signs that follow.

use std::hash::{DefaultHasher, Hash, Hasher};

use itertools::Itertools;

use super::Expr;
use crate::exact::{Ball, Field, One, Rational, Sign, Zero};
use crate::poly::var::Meaning;
use crate::poly::{Poly, Var};

/// A number that this many bits cannot tell from zero has no known sign.
const GREATEST_PRECISION: usize = 1 << 18;

/// The precisions to try in turn.
pub(super) fn precisions() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(128), |bits| Some(bits * 2)).take_while(|&p| p <= GREATEST_PRECISION)
}

impl Expr {
    /// An interval around a real constant, computed with at least `precision` bits; `None` for
    /// anything else.
    pub fn enclose(&self, precision: usize) -> Option<Ball> {
        if let Some(value) = self.as_rational() {
            return Some(Ball::new(value, precision));
        }
        if !self.is_constant() || self.has_imaginary_unit() {
            return None;
        }
        let finer = precisions().filter(|&finer| finer > precision);
        std::iter::once(precision).chain(finer).find_map(|precision| sample(self, precision))
    }

    /// An interval around a real constant with this many correct bits.
    pub(crate) fn enclose_to(&self, accuracy: usize) -> Option<Ball> {
        let balls = precisions().map_while(|extra| self.enclose(accuracy + extra));
        balls.into_iter().find(|ball| ball.accuracy() >= accuracy)
    }

    /// The sign that the expression has whenever all its symbols are positive, where that is
    /// evident: the terms of its numerator agree in sign, and so do those of its denominator.
    pub fn sign_for_positive_symbols(&self) -> Option<Sign> {
        if self.is_constant() {
            return self.sign();
        }
        self.polys().map(common_sign).try_fold(Sign::Positive, |sign, next| Some(sign * next?))
    }

    /// The same value, written as a rational if it is a short one in disguise.
    pub fn simplified(&self) -> Self {
        let disguised = || {
            let ball = self.as_rational().is_none().then(|| self.enclose_to(256))??;
            let (midpoint, radius) = (ball.midpoint(), ball.radius());
            let guess = Rational::simplest_between(&(&midpoint - &radius), &(midpoint + radius));
            (guess.bits() < 100).then(|| Self::from(guess)).filter(|guess| guess == self)
        };
        disguised().unwrap_or_else(|| self.clone())
    }
}

fn common_sign(poly: &Poly) -> Option<Sign> {
    let vars = poly.vars();
    let is_positive = |var: &Var| match var.meaning() {
        Meaning::Root(radicand) => common_sign(radicand) == Some(Sign::Positive),
        _ => var.is_symbol(),
    };
    if !vars.iter().all(|var| var.is_constant() || is_positive(var)) {
        return None;
    }
    let by_symbols = poly.terms().map(|(mut exponents, coefficient)| {
        let symbolic = exponents.iter_mut().zip(vars).filter(|(_, var)| !var.is_constant());
        (symbolic.map(|(e, _)| std::mem::take(e)).collect_vec(), (exponents, coefficient))
    });
    let constants = by_symbols.into_group_map().into_values();
    let signs = constants.map(|terms| Expr::from(Poly::from_terms(vars, terms)).sign());
    signs.filter(|sign| *sign != Some(Sign::Zero)).all_equal_value().ok()?
}

/// The value of a polynomial, given those of its variables and a way to convert its coefficients.
pub(super) fn evaluate<T: Field>(
    poly: &Poly,
    values: &[T],
    convert: impl Fn(&Rational) -> T,
) -> Option<T> {
    let term = |(exponents, coefficient): (Vec<i64>, Rational)| {
        let mut powers = values.iter().zip(exponents).filter(|(_, exponent)| *exponent != 0);
        powers.try_fold(convert(&coefficient), |product, (value, exponent)| {
            let power = num_traits::pow(value.clone(), exponent.unsigned_abs() as usize);
            if exponent < 0 { product.checked_div(&power) } else { Some(product * power) }
        })
    };
    poly.terms().map(term).sum()
}

/// The value at the sample point, where each symbol is an arbitrary number fixed by its name.
fn sample(expr: &Expr, precision: usize) -> Option<Ball> {
    let numerator = sample_poly(&expr.numerator(), precision)?;
    match expr.denominator() {
        Some(denominator) => numerator.checked_div(&sample_poly(denominator, precision)?),
        None => Some(numerator),
    }
}

pub(super) fn sample_poly(poly: &Poly, precision: usize) -> Option<Ball> {
    let values: Option<Vec<_>> = poly.vars().iter().map(|v| sample_var(v, precision)).collect();
    evaluate(poly, &values?, |coefficient| Ball::new(coefficient, precision))
}

/// The imaginary unit is sampled like a symbol: a + b·I is not zero if a + b·x is not, for a real x.
fn sample_var(var: &Var, precision: usize) -> Option<Ball> {
    Some(match var.meaning() {
        Meaning::Symbol | Meaning::ImaginaryUnit => {
            let mut hasher = DefaultHasher::new();
            var.hash(&mut hasher);
            let offset = Rational::new((hasher.finish() >> 34) as i64, 1 << 30);
            Ball::new(&(Rational::one() + offset), precision)
        }
        Meaning::Pi => Ball::pi(precision),
        Meaning::Cos(angle) => sample(angle, precision)?.cos_sin().0,
        Meaning::Sin(angle) => sample(angle, precision)?.cos_sin().1,
        Meaning::Root(radicand) => sample_poly(radicand, precision)?.square_root()?,
    })
}

/// Whether floats show, with a wide margin, that the polynomial is not zero at the sample point.
pub(super) fn plainly_not_zero(poly: &Poly) -> bool {
    let float = |var: &Var| {
        var.sample(|| sample_var(var, 128).filter(|ball| ball.accuracy() > 53)?.approximate())
    };
    let Some(values) = poly.vars().iter().map(float).collect::<Option<Vec<f64>>>() else {
        return false;
    };
    let (mut sum, mut size) = (f64::zero(), f64::zero());
    for (exponents, coefficient) in poly.terms() {
        let powers = values.iter().zip(exponents).filter(|(_, exponent)| *exponent != 0);
        let term = powers.fold(coefficient.to_f64(), |term, (x, e)| term * x.powf(e as f64));
        if !term.is_normal() {
            return false;
        }
        sum += term;
        size += term.abs();
    }
    sum.abs() > 1e-8 * size
}
