//! What an algorithm may ask of a number, so that it is written once for floats, exact numbers and
//! symbols.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::Rational;

/// The sign of a real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// Below zero.
    Negative,
    /// Zero.
    Zero,
    /// Above zero.
    Positive,
}

impl From<Ordering> for Sign {
    fn from(against_zero: Ordering) -> Self {
        match against_zero {
            Ordering::Less => Self::Negative,
            Ordering::Equal => Self::Zero,
            Ordering::Greater => Self::Positive,
        }
    }
}

impl Mul for Sign {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, _) | (_, Self::Zero) => Self::Zero,
            _ if self == other => Self::Positive,
            _ => Self::Negative,
        }
    }
}

/// What a zero test has proved. A test that fails to show zero has not shown the opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Zeroness {
    /// It is zero; with symbols, for all their values.
    Zero,
    /// It is not zero; with symbols, for almost all their positive values.
    NotZero,
    /// Neither is proved.
    Unknown,
}

impl Zeroness {
    /// That of a vector, given that of its entries.
    pub fn of_all(entries: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::Zero;
        for entry in entries {
            match entry {
                Self::Zero => {}
                Self::NotZero => return entry,
                Self::Unknown => whole = entry,
            }
        }
        whole
    }

    /// Whether it is zero, if that is known.
    pub fn is_zero(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Zero)
    }
}

/// Numbers with the four operations: `f64`, [`Rational`], [`Ball`](super::Ball) and
/// [`Expr`](crate::poly::Expr).
///
/// As with integers, dividing an exact number by zero panics; [`checked_div`](Self::checked_div)
/// does not. The trait is sealed, so that it can grow.
pub trait Field:
    Sealed
    + num_traits::Num
    + Clone
    + Debug
    + Send
    + Sync
    + 'static
    + Sum
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
    /// The number equal to `value`, or nearest to it.
    fn from_rational(value: &Rational) -> Self;

    /// The sign, or `None` if it is not known: for a symbol, say.
    fn sign(&self) -> Option<Sign>;

    /// The nearest float, or `None` for what is not a real number.
    fn approximate(&self) -> Option<f64>;

    /// How well this number serves as a pivot (larger is better), or `None` if it may be zero.
    fn pivot_quality(&self) -> Option<f64>;

    /// Whether the number is proved to be zero, or proved not to be. A verdict should rest on this,
    /// since `is_zero` and `==` also say false when they do not know.
    fn zeroness(&self) -> Zeroness {
        match self.sign() {
            Some(Sign::Zero) => Zeroness::Zero,
            Some(_) => Zeroness::NotZero,
            None => Zeroness::Unknown,
        }
    }

    /// The integer `value`.
    fn from_integer(value: i64) -> Self {
        Self::from_rational(&value.into())
    }

    /// The quotient, or `None` if `divisor` may be zero.
    fn checked_div(&self, divisor: &Self) -> Option<Self> {
        divisor.pivot_quality().map(|_| self.clone() / divisor)
    }

    /// The number times itself.
    fn squared(&self) -> Self {
        self.clone() * self
    }

    /// Whether the number is known to be above zero.
    fn is_positive(&self) -> bool {
        self.sign() == Some(Sign::Positive)
    }

    /// Whether the number is known to be below zero.
    fn is_negative(&self) -> bool {
        self.sign() == Some(Sign::Negative)
    }
}

/// A [`Field`] with square roots and angles: `f64`, or [`Expr`](crate::poly::Expr) for exact and
/// symbolic work.
pub trait Scalar: Field {
    /// The number π.
    fn pi() -> Self;

    /// The root that is not negative, or `None` if the number is known to be negative.
    fn square_root(&self) -> Option<Self>;

    /// The cosine and the sine of an angle in radians.
    fn cos_sin(&self) -> (Self, Self);
}

/// Only this crate can name it, and so implement [`Field`].
pub trait Sealed {}

impl Sealed for f64 {}

impl Field for f64 {
    fn from_rational(value: &Rational) -> Self {
        value.to_f64()
    }

    fn from_integer(value: i64) -> Self {
        value as f64
    }

    fn sign(&self) -> Option<Sign> {
        self.partial_cmp(&0.0).map(Sign::from)
    }

    fn approximate(&self) -> Option<f64> {
        Some(*self)
    }

    fn pivot_quality(&self) -> Option<f64> {
        (self.abs() > 0.0).then(|| self.abs())
    }
}

impl Scalar for f64 {
    fn pi() -> Self {
        std::f64::consts::PI
    }

    fn square_root(&self) -> Option<Self> {
        (*self >= 0.0).then(|| self.sqrt())
    }

    fn cos_sin(&self) -> (Self, Self) {
        let (sin, cos) = self.sin_cos();
        (cos, sin)
    }
}
