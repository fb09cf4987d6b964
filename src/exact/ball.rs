//! Intervals of any precision that are certain to hold the true value.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Complex, Field, One, Rational, Sign, Zero, field_operators};

const LEAST_PRECISION: usize = 64;
/// Digits far below the radius carry no information, so the radius is kept this short.
const RADIUS_BITS: usize = 32;

/// A real number known to lie within a radius of a midpoint.
///
/// Every operation rounds outwards, at the larger precision of its operands, so a sign that a ball
/// reports is proved. Equality compares the intervals, not the numbers in them.
///
/// ```
/// use counterpoise::exact::{Ball, Field, Rational};
///
/// let above_pi = Ball::new(&Rational::new(355, 113), 100);
/// assert!((above_pi - Ball::pi(100)).is_positive());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    /// The interval is (`midpoint` ± `radius`) · 2^`exponent`.
    midpoint: IBig,
    radius: UBig,
    exponent: isize,
    precision: usize,
}

impl Ball {
    /// A ball around `value` that is good to about `precision` bits.
    pub fn new(value: &Rational, precision: usize) -> Self {
        let (numerator, denominator) = value.parts();
        let integer = |n: IBig| Self::rounded(n, UBig::ZERO, 0, precision);
        if denominator.is_one() {
            integer(numerator)
        } else {
            integer(numerator) / integer(denominator.into())
        }
    }

    /// The number π.
    pub fn pi(precision: usize) -> Self {
        const CACHED_BITS: usize = 1024;
        static CACHED: LazyLock<Ball> = LazyLock::new(|| machin(CACHED_BITS));
        if precision <= CACHED_BITS { CACHED.with_precision(precision) } else { machin(precision) }
    }

    /// The centre of the interval.
    pub fn midpoint(&self) -> Rational {
        dyadic(self.midpoint.clone(), self.exponent)
    }

    /// Half the width of the interval.
    pub fn radius(&self) -> Rational {
        dyadic(self.radius.clone().into(), self.exponent)
    }

    /// The square root of the part of the interval that is not negative; `None` if there is none.
    pub fn square_root(&self) -> Option<Self> {
        let shift = 2 * self.precision + self.exponent.rem_euclid(2) as usize;
        let root = |end: IBig| UBig::try_from(end << shift).ok().map(|end| end.sqrt());
        let upper = root(&self.midpoint + &self.radius)? + UBig::ONE;
        let lower = root(&self.midpoint - &self.radius).unwrap_or_default();
        let exponent = (self.exponent - shift as isize) / 2 - 1;
        Some(Self::rounded((&upper + &lower).into(), upper - lower, exponent, self.precision))
    }

    /// The cosine and the sine of an angle in radians.
    pub fn cos_sin(&self) -> (Self, Self) {
        // Neither function has a slope above 1, so the radius is simply carried over.
        let spread = Self { midpoint: IBig::ZERO, ..self.clone() };
        if spread.magnitude() > 1 {
            let any = Self::rounded(IBig::ZERO, UBig::ONE, 0, self.precision);
            return (any.clone(), any);
        }
        // Halve the angle until Taylor's series is quick, then square the result back.
        let halvings = (self.magnitude() + 2 + self.precision.isqrt() as isize / 3).max(0) as usize;
        let precision = self.precision + 2 * halvings + 16;
        let angle = self.sharpened(precision).times_power_of_two(-(halvings as isize));
        let mut sums = [Self::zero(), Self::zero()];
        let mut term = Self::one();
        for k in 0.. {
            if term.magnitude() < -(precision as isize) {
                break;
            }
            sums[k % 2] += if k % 4 < 2 { term.clone() } else { -&term };
            term = term * &angle / Self::from_integer(k as i64 + 1);
        }
        let tail = Self::rounded(IBig::ZERO, UBig::from(2u8), -(precision as isize), precision);
        let [cos, sin] = sums;
        let mut turn = Complex::new(cos + &tail, sin + &tail);
        for _ in 0..halvings {
            turn = &turn * &turn;
        }
        [turn.re, turn.im].map(|part| (part + &spread).with_precision(self.precision)).into()
    }

    /// The midpoint alone, at a new precision: a float for work whose result is checked afterwards.
    pub(crate) fn sharpened(&self, precision: usize) -> Self {
        let centre = Self::rounded(self.midpoint.clone(), UBig::ZERO, self.exponent, precision);
        Self { radius: UBig::ZERO, ..centre }
    }

    /// The ball with its radius increased by at least `amount`.
    pub(crate) fn widened(&self, amount: &Rational) -> Self {
        let amount = Self::new(amount, LEAST_PRECISION);
        let radius = amount.midpoint.unsigned_abs() + amount.radius;
        self + Self::rounded(IBig::ZERO, radius, amount.exponent, self.precision)
    }

    /// A power of two above every absolute value in the interval, as its exponent.
    pub(crate) fn magnitude(&self) -> isize {
        match self.midpoint.bit_len().max(self.radius.bit_len()) {
            0 => isize::MIN / 4,
            bits => self.exponent + bits as isize + 1,
        }
    }

    /// About how many leading bits of the midpoint are right.
    pub(crate) fn accuracy(&self) -> usize {
        if self.radius.is_zero() {
            return usize::MAX;
        }
        self.midpoint.bit_len().saturating_sub(self.radius.bit_len())
    }

    pub(crate) fn times_power_of_two(&self, power: isize) -> Self {
        Self { exponent: self.exponent + power, ..self.clone() }
    }

    pub(crate) fn with_precision(&self, precision: usize) -> Self {
        Self::rounded(self.midpoint.clone(), self.radius.clone(), self.exponent, precision)
    }

    fn rounded(midpoint: IBig, radius: UBig, exponent: isize, precision: usize) -> Self {
        let precision = precision.max(LEAST_PRECISION);
        let excess = (midpoint.bit_len().saturating_sub(precision))
            .max(radius.bit_len().saturating_sub(RADIUS_BITS));
        let ball = Self { midpoint, radius, exponent, precision };
        if excess == 0 {
            return ball;
        }
        let exponent = exponent + excess as isize;
        let (midpoint, radius) = ball.in_units(exponent);
        Self { midpoint, radius, exponent, precision }
    }

    /// The midpoint and a radius in units of 2^`exponent`.
    fn in_units(&self, exponent: isize) -> (IBig, UBig) {
        let shift = self.exponent.abs_diff(exponent);
        if self.exponent >= exponent {
            (&self.midpoint << shift, &self.radius << shift)
        } else {
            (&self.midpoint >> shift, (&self.radius >> shift) + UBig::from(2u8))
        }
    }
}

fn dyadic(mantissa: IBig, exponent: isize) -> Rational {
    match usize::try_from(exponent) {
        Ok(shift) => Rational::from_ibig(mantissa << shift),
        Err(_) => Rational::from_parts(mantissa, UBig::ONE << exponent.unsigned_abs()),
    }
}

/// π = 16·arctan(1/5) − 4·arctan(1/239).
fn machin(precision: usize) -> Ball {
    let bits = precision + 32;
    let arctan_of_reciprocal = |n: u32| {
        let mut power = (IBig::ONE << bits) / n;
        let (mut sum, mut terms) = (IBig::ZERO, 0u64);
        while !power.is_zero() {
            sum += &power / (2 * terms + 1);
            power = -power / (n * n);
            terms += 1;
        }
        // Each term is truncated by under 3 units, and the alternating tail is under 2.
        Ball::rounded(sum, UBig::from(3 * terms + 2), -(bits as isize), precision)
    };
    arctan_of_reciprocal(5).times_power_of_two(4) - arctan_of_reciprocal(239).times_power_of_two(2)
}

impl Add for &Ball {
    type Output = Ball;
    fn add(self, other: Self) -> Ball {
        let precision = self.precision.max(other.precision);
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.with_precision(precision);
        }
        let negligible = self.magnitude().max(other.magnitude()) - precision as isize - 8;
        let exponent = self.exponent.min(other.exponent).max(negligible);
        let ((a, r), (b, s)) = (self.in_units(exponent), other.in_units(exponent));
        Ball::rounded(a + b, r + s, exponent, precision)
    }
}

impl Sub for &Ball {
    type Output = Ball;
    fn sub(self, other: Self) -> Ball {
        self + -other
    }
}

impl Neg for &Ball {
    type Output = Ball;
    fn neg(self) -> Ball {
        Ball { midpoint: -&self.midpoint, radius: self.radius.clone(), ..*self }
    }
}

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: Self) -> Ball {
        let radius = (&self.midpoint * &other.radius).unsigned_abs()
            + (&other.midpoint * &self.radius).unsigned_abs()
            + &self.radius * &other.radius;
        let precision = self.precision.max(other.precision);
        let exponent = self.exponent + other.exponent;
        Ball::rounded(&self.midpoint * &other.midpoint, radius, exponent, precision)
    }
}

impl Div for &Ball {
    type Output = Ball;
    fn div(self, other: Self) -> Ball {
        assert!(other.pivot_quality().is_some(), "division by a ball that holds zero");
        let precision = self.precision.max(other.precision);
        let shift = (precision + other.midpoint.bit_len()).saturating_sub(self.midpoint.bit_len());
        let quotient = (&self.midpoint << shift) / &other.midpoint;
        // |a/b − a₀/b₀| ≤ (r + |a₀/b₀|·s) / (|b₀| − s), and two truncations.
        let spread = (&self.radius << shift) + ((&quotient).unsigned_abs() + 1u8) * &other.radius;
        let radius = spread / ((&other.midpoint).unsigned_abs() - &other.radius) + 2u8;
        Ball::rounded(quotient, radius, self.exponent - other.exponent - shift as isize, precision)
    }
}

field_operators!(Ball);

impl Zero for Ball {
    fn zero() -> Self {
        Self::rounded(IBig::ZERO, UBig::ZERO, 0, 0)
    }

    fn is_zero(&self) -> bool {
        self.midpoint.is_zero() && self.radius.is_zero()
    }
}

impl One for Ball {
    fn one() -> Self {
        Self::rounded(IBig::ONE, UBig::ZERO, 0, 0)
    }
}

impl Sum for Ball {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl super::Sealed for Ball {}

impl Field for Ball {
    /// Exact for an integer. Use [`Ball::new`] to choose the precision of a fraction.
    fn from_rational(value: &Rational) -> Self {
        Self::new(value, value.bits())
    }

    fn sign(&self) -> Option<Sign> {
        let clear = self.radius.is_zero() || (&self.midpoint).unsigned_abs() > self.radius;
        clear.then(|| self.midpoint.cmp(&IBig::ZERO).into())
    }

    fn approximate(&self) -> Option<f64> {
        Some(self.sharpened(2 * LEAST_PRECISION).midpoint().to_f64())
    }

    fn pivot_quality(&self) -> Option<f64> {
        (self.sign()? != Sign::Zero).then(|| self.magnitude() as f64)
    }
}
