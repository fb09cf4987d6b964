//! Numbers and bodies that depend linearly on unknowns.

use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

use crate::exact::{Complex, One, Zero};
use crate::inertia::PlanarInertia;
use crate::poly::{Expr, float};

/// A constant plus multiples of numbered unknowns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Affine {
    terms: BTreeMap<usize, Expr>,
    constant: Expr,
}

impl Affine {
    pub fn unknown(index: usize) -> Self {
        Self { terms: BTreeMap::from([(index, Expr::one())]), constant: Expr::zero() }
    }

    /// The unknowns that occur, ascending, with their coefficients.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Expr)> {
        self.terms.iter().map(|(index, coefficient)| (*index, coefficient))
    }

    pub fn coefficient(&self, index: usize) -> Expr {
        self.terms.get(&index).cloned().unwrap_or_default()
    }

    pub fn constant(&self) -> &Expr {
        &self.constant
    }

    /// The coefficients of these unknowns, and then the constant.
    pub(super) fn row(&self, unknowns: &[usize]) -> impl Iterator<Item = Expr> {
        unknowns.iter().map(|&unknown| self.coefficient(unknown)).chain([self.constant.clone()])
    }

    /// The sum of `forms` times `weights`.
    pub fn combination<'a>(forms: impl IntoIterator<Item = &'a Self>, weights: &[Expr]) -> Self {
        let terms = forms.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        terms.map(|(form, weight)| form.clone() * weight).sum()
    }

    /// The value, if no unknown occurs.
    pub fn as_constant(&self) -> Option<&Expr> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn value(&self, unknowns: &[Expr]) -> Expr {
        self.terms().map(|(k, coefficient)| coefficient * &unknowns[k]).sum::<Expr>()
            + &self.constant
    }

    /// The value in floats; NaN if it has symbols.
    pub fn estimate(&self, unknowns: &[f64]) -> f64 {
        self.terms().map(|(k, coefficient)| float(coefficient) * unknowns[k]).sum::<f64>()
            + float(&self.constant)
    }

    /// The form with some unknowns replaced.
    pub(super) fn substituted(&self, values: &BTreeMap<usize, Self>) -> Self {
        let term = |(k, coefficient)| {
            values.get(&k).cloned().unwrap_or_else(|| Self::unknown(k)) * coefficient
        };
        self.terms().map(term).sum::<Self>() + self.constant.clone().into()
    }

    /// The form with its constant as the coefficient of one more unknown.
    pub(super) fn homogenised(&self, unknown: usize) -> Self {
        Self { terms: self.terms.clone(), constant: Expr::zero() }
            + Self::unknown(unknown) * &self.constant
    }
}

impl From<Expr> for Affine {
    fn from(constant: Expr) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }
}

impl Add for Affine {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        for (index, coefficient) in other.terms {
            let sum = self.terms.remove(&index).unwrap_or_default() + coefficient;
            if !sum.is_zero() {
                self.terms.insert(index, sum);
            }
        }
        Self { constant: self.constant + other.constant, ..self }
    }
}

impl Sub for Affine {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * &-Expr::one()
    }
}

impl Mul<&Expr> for Affine {
    type Output = Self;
    fn mul(self, factor: &Expr) -> Self {
        let terms = self.terms.into_iter().filter(|_| !factor.is_zero());
        Self {
            terms: terms.map(|(k, c)| (k, c * factor)).collect(),
            constant: self.constant * factor,
        }
    }
}

impl Sum for Affine {
    fn sum<I: Iterator<Item = Self>>(forms: I) -> Self {
        forms.fold(Self::default(), Add::add)
    }
}

/// A body whose m, qx, qy and J are [`Affine`].
#[derive(Clone, Debug, Default)]
pub(crate) struct AffineBody(pub [Affine; 4]);

impl AffineBody {
    /// So much of a body.
    pub fn multiple(body: &PlanarInertia<Expr>, amount: &Affine) -> Self {
        Self(body.parameters().map(|parameter| amount.clone() * &parameter))
    }

    pub fn mass(&self) -> Affine {
        self.0[0].clone()
    }

    /// The body in a frame whose origin is `point`.
    pub fn about(&self, point: &Complex<Expr>) -> Self {
        let [m, qx, qy, j] = self.0.clone();
        let (x, y) = (qx.clone() - m.clone() * &point.re, qy.clone() - m.clone() * &point.im);
        let j = j - (qx + x.clone()) * &point.re - (qy + y.clone()) * &point.im;
        Self([m, x, y, j])
    }

    pub fn inertia_about(&self, point: &Complex<Expr>) -> Affine {
        let Self([.., inertia]) = self.about(point);
        inertia
    }

    /// The body with `amount` taken from its inertia about every point.
    pub fn less_inertia(&self, amount: Affine) -> Self {
        let [m, qx, qy, j] = self.0.clone();
        Self([m, qx, qy, j - amount])
    }

    pub fn value(&self, unknowns: &[Expr]) -> PlanarInertia<Expr> {
        PlanarInertia::from_parameters(self.0.each_ref().map(|form| form.value(unknowns)))
    }

    pub fn estimate(&self, unknowns: &[f64]) -> PlanarInertia<f64> {
        PlanarInertia::from_parameters(self.0.each_ref().map(|form| form.estimate(unknowns)))
    }

    pub fn map(&self, change: impl Fn(&Affine) -> Affine) -> Self {
        Self(self.0.each_ref().map(change))
    }
}

impl From<&PlanarInertia<Expr>> for AffineBody {
    fn from(body: &PlanarInertia<Expr>) -> Self {
        Self(body.parameters().map(Affine::from))
    }
}

impl Add for AffineBody {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|k| self.0[k].clone() + other.0[k].clone()))
    }
}
