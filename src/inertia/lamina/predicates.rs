//! Exact questions about points, which floats answer whenever their error allows.

use std::cmp::Ordering;

use super::moments::cross;
use crate::exact::{Complex, Field, Sign};

/// Well above the relative error of the few operations in any one test.
const ERROR: f64 = 1e-14;
/// Below this, floats have lost digits to underflow.
const TINY: f64 = 1e-140;

/// A point with the floats nearest to it.
#[derive(Debug)]
pub(super) struct Site<'a, T> {
    exact: &'a Complex<T>,
    x: f64,
    y: f64,
}

impl<'a, T: Field> Site<'a, T> {
    /// `None` for a point that is not a pair of numbers.
    pub fn new(exact: &'a Complex<T>) -> Option<Self> {
        let float = |value: &T| value.approximate().filter(|value| !value.is_nan());
        Some(Self { exact, x: float(&exact.re)?, y: float(&exact.im)? })
    }

    pub fn exact(&self) -> &'a Complex<T> {
        self.exact
    }

    /// From left to right, and upwards where x is the same.
    pub fn order(&self, other: &Self) -> Ordering {
        let compare = |a: f64, b: f64, exact_a: &T, exact_b: &T| {
            let exact = || exact_a.clone() - exact_b;
            sign_of(a - b, a.abs() + b.abs(), exact).cmp(&Sign::Zero)
        };
        compare(self.x, other.x, &self.exact.re, &other.exact.re)
            .then_with(|| compare(self.y, other.y, &self.exact.im, &other.exact.im))
    }

    /// Positive if this point is on the left of the line from `a` to `b`.
    pub fn side(&self, a: &Self, b: &Self) -> Sign {
        let (u, v) = ([b.x - a.x, b.y - a.y], [self.x - a.x, self.y - a.y]);
        let reach = [a, b, self].iter().map(|p| p.size()).sum::<f64>() + TINY;
        let span = u.iter().chain(&v).map(|x| x.abs()).sum::<f64>() + ERROR * reach;
        let exact = || cross(&(b.exact - a.exact), &(self.exact - a.exact));
        sign_of(u[0] * v[1] - u[1] * v[0], reach * span, exact)
    }

    /// Whether some point of the segment from `a` to `b` is nearer than `radius`.
    pub fn is_near(&self, a: &Self, b: &Self, radius: &Radius<T>) -> bool {
        let slack = ERROR * (self.size() + a.size() + b.size() + radius.float) + TINY;
        let is_clear = |own: f64, a: f64, b: f64| {
            a.min(b) - own > radius.float + slack || own - a.max(b) > radius.float + slack
        };
        if is_clear(self.x, a.x, b.x) || is_clear(self.y, a.y, b.y) {
            return false;
        }
        let (along, from_a, from_b) =
            (b.exact - a.exact, self.exact - a.exact, self.exact - b.exact);
        let is_within =
            |squared: T, scale: T| (radius.exact.squared() * scale - squared).is_positive();
        if !(along.conj() * &from_a).re.is_positive() {
            is_within(from_a.norm_sqr(), T::one())
        } else if !(along.conj() * &from_b).re.is_negative() {
            is_within(from_b.norm_sqr(), T::one())
        } else {
            is_within(cross(&along, &from_a).squared(), along.norm_sqr())
        }
    }

    /// Whether the discs about two points share more than a point.
    pub fn overlaps(&self, radius: &Radius<T>, other: &Self, other_radius: &Radius<T>) -> bool {
        let reach = radius.float + other_radius.float;
        let gap = (self.x - other.x).hypot(self.y - other.y) - reach;
        let exact = || {
            let reach = radius.exact.clone() + &other_radius.exact;
            (self.exact - other.exact).norm_sqr() - reach.squared()
        };
        sign_of(gap, self.size() + other.size() + reach, exact) == Sign::Negative
    }

    /// Whether a polygon winds round this point, which is not on it.
    pub fn is_inside(&self, polygon: &[Self]) -> bool {
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let passes_below =
            |(a, b): &(&Self, &Self)| match (a.order(self).is_lt(), b.order(self).is_lt()) {
                (true, false) => self.side(a, b) == Sign::Positive,
                (false, true) => self.side(b, a) == Sign::Positive,
                _ => false,
            };
        edges.filter(passes_below).count() % 2 == 1
    }

    fn size(&self) -> f64 {
        self.x.abs() + self.y.abs()
    }
}

/// A length with the float nearest to it.
pub(super) struct Radius<T> {
    exact: T,
    float: f64,
}

impl<T: Field> Radius<T> {
    pub fn new(exact: &T) -> Option<Self> {
        Some(Self { exact: exact.clone(), float: exact.approximate()? })
    }
}

/// The sign of `estimate` if that stands clear of the error in terms of this `size`, and otherwise
/// the sign of `exact`.
fn sign_of<T: Field>(estimate: f64, size: f64, exact: impl FnOnce() -> T) -> Sign {
    let is_clear = estimate.abs() > ERROR * size + TINY;
    (if is_clear { estimate.sign() } else { exact().sign() }).unwrap_or(Sign::Zero)
}
