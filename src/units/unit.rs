//! A unit of measure.

use std::fmt;

use itertools::Itertools;

use super::Dimension;
use crate::exact::{Field, One, Rational, Scalar};
use crate::poly::Expr;

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A product of powers of named units. Its size in SI is exact: a rational times a power of π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub(super) factors: Vec<(&'static str, i32)>,
    dimension: Dimension,
    ratio: Rational,
    power_of_pi: i32,
}

impl Unit {
    pub(super) fn named(
        symbol: &'static str,
        dimension: Dimension,
        ratio: Rational,
        power_of_pi: i32,
    ) -> Self {
        Self { factors: vec![(symbol, 1)], dimension, ratio, power_of_pi }
    }

    /// The unit of a pure number.
    pub(crate) fn one() -> Self {
        Self { factors: vec![], dimension: Dimension::NONE, ratio: Rational::one(), power_of_pi: 0 }
    }

    /// This unit times a power of another.
    pub(super) fn times(mut self, other: &Self, exponent: i32) -> Self {
        for &(symbol, power) in &other.factors {
            match self.factors.iter_mut().find(|(known, _)| *known == symbol) {
                Some((_, total)) => *total += power * exponent,
                None => self.factors.push((symbol, power * exponent)),
            }
        }
        self.factors.retain(|&(_, power)| power != 0);
        self.dimension = self.dimension * other.dimension.pow(exponent);
        self.ratio *= other.ratio.pow(exponent.into());
        self.power_of_pi += other.power_of_pi * exponent;
        self
    }

    /// What the unit measures.
    pub fn dimension(&self) -> Dimension {
        self.dimension
    }

    /// The unit as it is printed, such as `kg·m²`; empty for a pure number.
    pub fn symbol(&self) -> String {
        self.to_string()
    }

    /// The size of the unit in SI.
    pub fn scale(&self) -> Expr {
        self.to_si(Expr::one())
    }

    /// The SI value of `value` of these units.
    pub fn to_si<T: Scalar>(&self, value: T) -> T {
        if self.is_si() { value } else { value * self.size::<T>() }
    }

    /// How many of these units the SI value `value` is.
    pub fn express<T: Scalar>(&self, value: T) -> T {
        if self.is_si() { value } else { value / self.size::<T>() }
    }

    fn is_si(&self) -> bool {
        self.ratio.is_one() && self.power_of_pi == 0
    }

    fn size<T: Scalar>(&self) -> T {
        (0..self.power_of_pi.abs()).fold(<T as Field>::from_rational(&self.ratio), |size, _| {
            if self.power_of_pi > 0 { size * T::pi() } else { size / T::pi() }
        })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |sign: i32| -> Vec<String> {
            let factors = self.factors.iter().filter(|(_, power)| power.signum() == sign);
            factors.map(|&(symbol, power)| raised(symbol, power.unsigned_abs())).collect()
        };
        let (above, below) = (side(1), side(-1));
        let numerator = if above.is_empty() { "1".to_owned() } else { above.join("·") };
        match below.as_slice() {
            [] => write!(f, "{}", above.iter().format("·")),
            [only] => write!(f, "{numerator}/{only}"),
            _ => write!(f, "{numerator}/({})", below.iter().format("·")),
        }
    }
}

fn raised(symbol: &str, power: u32) -> String {
    let digits = if power == 1 { String::new() } else { power.to_string() };
    let superscripts = digits.bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]);
    symbol.chars().chain(superscripts).collect()
}
