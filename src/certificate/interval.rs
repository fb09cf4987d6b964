//! Intervals with a fixed number of binary places. Every operation rounds outwards.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// The numbers within `radius` of `middle`, both in units of 2^−`places`.
#[derive(Clone, Debug)]
pub(super) struct Interval {
    middle: BigInt,
    radius: BigInt,
    places: usize,
}

impl Interval {
    pub fn new(value: &BigRational, places: usize) -> Self {
        let scaled = value.numer() << places;
        let inexact = !(&scaled % value.denom()).is_zero();
        Self { middle: scaled / value.denom(), radius: inexact.into(), places }
    }

    pub fn zero(places: usize) -> Self {
        Self { middle: BigInt::ZERO, radius: BigInt::ZERO, places }
    }

    pub fn widened(&self, amount: &BigRational) -> Self {
        Self { radius: &self.radius + Self::new(amount, self.places).bound(), ..self.clone() }
    }

    /// Whether it is the single number zero.
    pub fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    pub fn excludes_zero(&self) -> bool {
        self.middle.magnitude() > self.radius.magnitude()
    }

    pub fn is_positive(&self) -> bool {
        self.middle > self.radius
    }

    /// The largest absolute value in it, in units of 2^−`places`.
    pub fn bound(&self) -> BigInt {
        self.middle.abs() + &self.radius
    }

    /// Whether all its numbers are smaller in size than `limit`.
    pub fn is_below(&self, limit: &BigRational) -> bool {
        self.bound() * limit.denom() < limit.numer() << self.places
    }

    pub fn reciprocal(&self) -> Option<Self> {
        self.excludes_zero().then(|| {
            let (one, size) = (BigInt::from(1) << (2 * self.places), self.middle.abs());
            let radius = &one * &self.radius / (&size * (&size - &self.radius)) + 2;
            Self { middle: one / &self.middle, radius, places: self.places }
        })
    }

    /// For showing to people only.
    pub fn approximate(&self) -> f64 {
        BigRational::new_raw(self.middle.clone(), BigInt::from(1) << self.places)
            .to_f64()
            .unwrap_or(f64::NAN)
    }
}

impl Add<&Interval> for Interval {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self { middle: self.middle + &other.middle, radius: self.radius + &other.radius, ..self }
    }
}

impl Sub<&Interval> for Interval {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        Self { middle: self.middle - &other.middle, radius: self.radius + &other.radius, ..self }
    }
}

impl Neg for Interval {
    type Output = Self;
    fn neg(self) -> Self {
        Self { middle: -self.middle, ..self }
    }
}

impl Mul for &Interval {
    type Output = Interval;
    fn mul(self, other: Self) -> Interval {
        if self.is_zero() || other.is_zero() {
            return Interval::zero(self.places);
        }
        let spread = self.bound() * &other.radius + other.middle.abs() * &self.radius;
        Interval {
            middle: (&self.middle * &other.middle) >> self.places,
            radius: (spread >> self.places) + 2,
            places: self.places,
        }
    }
}

/// Takes `factor` times `row` from `target`.
pub(super) fn subtract_multiple(target: &mut [Interval], factor: &Interval, row: &[Interval]) {
    for (entry, other) in target.iter_mut().zip(row).filter(|(_, other)| !other.is_zero()) {
        *entry = -(factor * other) + entry;
    }
}

/// Whether every matrix within these rows has independent columns, by Gaussian elimination.
pub(super) fn has_full_rank(mut rows: Vec<Vec<Interval>>, columns: usize) -> bool {
    (0..columns).all(|k| {
        let best = (0..rows.len())
            .filter(|&i| rows[i][k].excludes_zero())
            .max_by_key(|&i| rows[i][k].bound());
        let Some(pivot) = best.map(|i| rows.swap_remove(i)) else { return false };
        let Some(reciprocal) = pivot[k].reciprocal() else { return false };
        for row in &mut rows {
            let factor = &row[k] * &reciprocal;
            subtract_multiple(&mut row[k + 1..], &factor, &pivot[k + 1..]);
        }
        true
    })
}
