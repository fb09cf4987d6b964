//! A polynomial seen as one in a single variable, with the others in its coefficients.

use dashu_int::IBig;
use itertools::Itertools;

use super::Poly;
use super::frame::{Axis, Frame};
use super::keys::{Key, Keys, with_key};
use super::terms::Terms;
use crate::exact::{One, Rational, Zero};
use crate::poly::Var;

impl Poly {
    /// The non-zero coefficients of the powers of `var`, by ascending exponent.
    pub fn coefficients_in(&self, var: &Var) -> Vec<(i64, Self)> {
        let Some((axis, rest)) = self.single_out(var) else {
            return if self.is_zero() { Vec::new() } else { vec![(0, self.clone())] };
        };
        let order = self.exponents(axis).zip(0..).sorted_unstable().collect_vec();
        let coefficient = |group: &[(i64, usize)]| {
            let terms = group.iter().map(|&(_, term)| term).collect_vec();
            (group[0].0, self.select(&terms, &rest))
        };
        order.chunk_by(|a, b| a.0 == b.0).map(coefficient).collect()
    }

    /// The coefficient of `var^exponent`.
    pub fn coefficient(&self, var: &Var, exponent: i64) -> Self {
        match self.single_out(var) {
            Some((axis, rest)) => {
                self.select(&self.exponents(axis).positions(|k| k == exponent).collect_vec(), &rest)
            }
            None if exponent == 0 => self.clone(),
            None => Self::zero(),
        }
    }

    /// The partial derivative. Every other variable counts as a constant.
    pub fn derivative(&self, var: &Var) -> Self {
        let Some((axis, _)) = self.single_out(var) else { return Self::zero() };
        let body = self.body();
        let weighted = with_key!(body.frame, K => {
            let keys = body.keys.repack::<K>(body.frame.axes.iter().map(|&axis| (axis, axis)));
            let mut terms = Terms::with_capacity(keys.len());
            for (key, coefficient) in keys.into_iter().zip(body.coefficients.iter()) {
                let exponent = axis.exponent(&key);
                terms.push(key, coefficient * exponent);
            }
            terms.normalised(self.content.clone(), &body.frame)
        });
        weighted * Self::power_of(var, -1)
    }

    /// Puts `value` in the place of `var`. `None` if `var` has a negative exponent and `value` is
    /// not a single term.
    pub fn substitute(&self, var: &Var, value: &Self) -> Option<Self> {
        let power = |k: i64| {
            let base = if k < 0 { value.inverse()? } else { value.clone() };
            let (high, low) =
                ((k.unsigned_abs() >> 31) as u32, (k.unsigned_abs() % (1 << 31)) as u32);
            Some(if high == 0 {
                base.pow(low)
            } else {
                base.pow(high).pow(1 << 31) * base.pow(low)
            })
        };
        let (mut sum, mut last) = (Self::zero(), self.degree(var));
        for (exponent, coefficient) in self.coefficients_in(var).into_iter().rev() {
            sum = sum * power(last - exponent)? + coefficient;
            last = exponent;
        }
        Some(sum * power(last)?)
    }

    /// The greatest exponent of `var`.
    pub(crate) fn degree(&self, var: &Var) -> i64 {
        self.exponent_range(var).1
    }

    /// The coefficient of the greatest power of `var`.
    pub(crate) fn leading_in(&self, var: &Var) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// As [`substitute`](Self::substitute), for an integer and no negative exponent of `var`.
    /// It takes out the content once and not at every step, which counts when `value` is huge.
    pub(in crate::poly) fn at(&self, var: &Var, value: &IBig) -> Self {
        let Some((axis, rest)) = self.single_out(var) else { return self.clone() };
        let body = self.body();
        with_key!(body.frame, K => {
            let keys = body.keys.repack::<K>(rest.axes.iter().map(|&axis| (axis, axis)));
            let mut order = keys.iter().zip(self.exponents(axis)).zip(0..).collect_vec();
            order.sort_unstable_by(|a, b| b.cmp(a));
            let mut terms = Terms::<K>::default();
            for group in order.chunk_by(|a, b| a.0.0 == b.0.0) {
                let ((key, mut last), mut sum) = (group[0].0, IBig::ZERO);
                for &((_, exponent), term) in group {
                    sum = sum * value.pow((last - exponent) as usize) + body.coefficients.get(term);
                    last = exponent;
                }
                terms.push(key.to_owned(), sum * value.pow(last as usize));
            }
            terms.normalised(self.content.clone(), &rest)
        })
    }

    /// The polynomial with these coefficients, by ascending degree.
    pub(in crate::poly) fn from_dense(var: &Var, coefficients: &[IBig]) -> Self {
        let frame = Frame::new([var.clone()].into(), [Axis::new(0, coefficients.len() as i64)]);
        let mut terms = Terms::with_capacity(coefficients.len());
        coefficients.iter().enumerate().rev().for_each(|(k, c)| terms.push(k as u64, c.clone()));
        terms.normalised(Rational::one(), &frame)
    }

    /// The coefficients, by ascending degree, of the primitive part of a polynomial in one variable.
    pub(in crate::poly) fn to_dense(&self) -> Vec<IBig> {
        let axis = self.body().frame.axes.first().copied().unwrap_or_default();
        let mut dense = vec![IBig::ZERO; axis.span() as usize + 1];
        for (exponent, coefficient) in self.exponents(axis).zip(self.body().coefficients.iter()) {
            dense[(exponent - axis.low) as usize] = coefficient;
        }
        dense
    }

    /// The axis of a variable that occurs, and a frame that reads the keys without it.
    fn single_out(&self, var: &Var) -> Option<(Axis, Frame)> {
        let place = self.vars().binary_search(var).ok()?;
        let mut rest = self.body().frame.clone();
        Some((std::mem::take(&mut rest.axes[place]), rest))
    }

    fn exponents(&self, axis: Axis) -> impl Iterator<Item = i64> {
        let body = self.body();
        (0..body.len()).map(move |term| body.keys.exponent(term, axis))
    }

    /// The sum of some of the terms, read with the axes of `frame`.
    fn select(&self, terms: &[usize], frame: &Frame) -> Self {
        fn pick<K: Key>(poly: &Poly, keys: &[K], terms: &[usize]) -> Terms<K> {
            let coefficients = terms.iter().map(|&i| poly.body().coefficients.get(i)).collect();
            Terms { keys: terms.iter().map(|&i| keys[i].clone()).collect(), coefficients }
        }
        match &self.body().keys {
            Keys::Narrow(keys) => pick(self, keys, terms).normalised(self.content.clone(), frame),
            Keys::Wide(keys) => pick(self, keys, terms).normalised(self.content.clone(), frame),
        }
    }
}
