//! Results that know whether they are exact, and vectors as a size and an angle.

use std::f64::consts::{PI, TAU};

use crate::exact::{Ball, Complex, Field, Rational, Scalar, Zero};
use crate::inertia::turn;
use crate::poly::{Expr, Formula, Function};
use crate::rotor::model::length;

/// The root of the sum of the squares is multiplied out for up to this many terms.
const SHORT: usize = 14;

/// One number of a result.
#[derive(Clone, Debug)]
pub(crate) enum Figure {
    Exact(Expr),
    /// `factor` times a formula in symbols that reads better as it is than multiplied out.
    Written {
        factor: Expr,
        formula: Formula,
    },
    Rounded(f64),
}

impl Figure {
    pub fn new(value: &Expr, is_exact: bool) -> Self {
        if is_exact { Self::Exact(value.clone()) } else { Self::Rounded(float(value)) }
    }

    pub fn times(&self, by: &Expr) -> Self {
        match self {
            _ if by.is_zero() => Self::Exact(Expr::zero()),
            Self::Exact(value) => Self::Exact(value * by),
            Self::Written { factor, formula } => {
                Self::Written { factor: factor * by, formula: formula.clone() }
            }
            Self::Rounded(value) => Self::Rounded(value * float(by)),
        }
    }

    /// The nearest float, unless there are symbols.
    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Exact(value) => value.approximate(),
            Self::Written { .. } => None,
            Self::Rounded(value) => Some(*value),
        }
    }

    /// The formula, if there are symbols.
    pub fn formula(&self) -> Option<Formula> {
        match self {
            Self::Exact(value) if !value.is_constant() => Some(Formula::factored(value)),
            Self::Written { factor, formula } => {
                Some(Formula::product([Formula::factored(factor), formula.clone()]))
            }
            _ => None,
        }
    }
}

/// A vector across the axis.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    pub components: Complex<Expr>,
    pub is_exact: bool,
    pub size: Figure,
    /// From zero to a full turn, in radians; `None` if it depends on symbols.
    pub angle: Option<Figure>,
}

impl Vector {
    pub fn new(components: &Complex<Expr>, is_exact: bool) -> Self {
        let Complex { re, im } = components;
        let (size, angle) = match heading(components) {
            _ if components.is_zero() => {
                (Figure::new(re, is_exact), Some(Figure::Exact(Expr::zero())))
            }
            None => (symbolic_size(components), None),
            Some(angle) => match is_exact.then(|| exact_polar(components, angle)).flatten() {
                Some((size, angle)) => (Figure::Exact(size), Some(Figure::Exact(angle))),
                None if is_exact && is_short(components) => {
                    (Figure::Exact(length(components)), Some(Figure::Rounded(angle)))
                }
                None => (Figure::Rounded(float(re).hypot(float(im))), Some(Figure::Rounded(angle))),
            },
        };
        Self { components: components.clone(), is_exact, size, angle }
    }

    /// From floats; what is not finite counts as zero.
    pub fn rounded(Complex { re, im }: Complex<f64>) -> Self {
        let [re, im] = [re, im].map(|part| Rational::from_f64(part).unwrap_or_default().into());
        Self::new(&Complex::new(re, im), false)
    }

    pub fn negated(&self) -> Self {
        Self::new(&-self.components.clone(), self.is_exact)
    }

    /// The components x and y.
    pub fn figures(&self) -> [Figure; 2] {
        [&self.components.re, &self.components.im].map(|part| Figure::new(part, self.is_exact))
    }

    /// The vector in floats, unless there are symbols.
    pub fn value(&self) -> Option<Complex<f64>> {
        Some(Complex::new(self.components.re.approximate()?, self.components.im.approximate()?))
    }

    /// Whether it is exact, and short enough to compute on with.
    pub(super) fn is_short(&self) -> bool {
        self.is_exact && is_short(&self.components)
    }
}

/// The nearest float, or NaN for symbols. Quick for angles in degrees.
pub(crate) fn float(value: &Expr) -> f64 {
    let in_degrees = || Some(value.as_multiple_of_pi()?.to_f64() * PI);
    let quick = value.as_rational().map(Rational::to_f64).or_else(in_degrees);
    quick.or_else(|| value.approximate()).unwrap_or(f64::NAN)
}

fn is_short(vector: &Complex<Expr>) -> bool {
    vector.re.term_count() + vector.im.term_count() <= SHORT
}

fn symbolic_size(vector: &Complex<Expr>) -> Figure {
    let squares = [&vector.re, &vector.im].into_iter().filter(|part| !part.is_zero());
    let root = Formula::call(
        Function::Sqrt,
        Formula::sum(squares.map(|part| Formula::factored(part).power(2))),
    );
    // Multiplying out pays only where sines and cosines then cancel.
    let terms = vector.re.term_count() + vector.im.term_count();
    match is_short(vector).then(|| vector.norm_sqr()).filter(|square| square.term_count() <= terms)
    {
        Some(_) => Figure::Exact(length(vector)),
        None => Figure::Written { factor: 1.into(), formula: root },
    }
}

/// The angle in floats, also of a vector too small or too large for them.
fn heading(vector: &Complex<Expr>) -> Option<f64> {
    let [x, y] = [vector.re.enclose_to(64)?, vector.im.enclose_to(64)?];
    let scale = -x.magnitude().max(y.magnitude());
    let scaled = |ball: &Ball| {
        if ball.is_zero() { Some(0.0) } else { ball.times_power_of_two(scale).approximate() }
    };
    let angle = scaled(&y)?.atan2(scaled(&x)?).rem_euclid(TAU);
    Some(if angle < TAU { angle } else { 0.0 })
}

/// The exact size and angle, if the angle is a short fraction of a turn.
fn exact_polar(vector: &Complex<Expr>, angle: f64) -> Option<(Expr, Expr)> {
    let degrees = angle.to_degrees();
    let [low, high] = [degrees - 1e-12, degrees + 1e-12].map(Rational::from_f64);
    let decimal = Rational::new((degrees * 1e9).round() as i64, 1_000_000_000);
    let (low, high) = (low?, high?);
    let guesses = [Rational::simplest_between(&low, &high), decimal];
    guesses.into_iter().filter(|guess| (&low..=&high).contains(&guess)).find_map(|degrees| {
        let angle = Expr::from(degrees / Rational::from(180)) * Expr::pi();
        let direction = turn(&angle);
        // Intervals dismiss a wrong guess before the long product is formed.
        let [x, y, cos, sin] =
            [&vector.re, &vector.im, &direction.re, &direction.im].map(|part| part.enclose_to(128));
        let across = y? * cos? - x? * sin?;
        if across.is_positive() || across.is_negative() {
            return None;
        }
        let Complex { re, im } = vector * direction.conj();
        im.is_zero().then(|| (re.simplified(), angle))
    })
}
