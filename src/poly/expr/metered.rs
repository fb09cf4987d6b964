//! Exact arithmetic that gives up when it grows too long.
//!
//! Quotients with roots or sines have no short normal form, and how far they swell cannot be told
//! beforehand. Any algorithm on a [`Field`] can be run on these numbers to find out.

use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;

use super::Expr;
use crate::exact::{
    Canceller, Field, One, Rational, Scalar, Sealed, Sign, Zero, Zeroness, field_operators,
};

/// A term with a longer coefficient counts as several.
const LONG_BITS: usize = 4096;

/// The products of terms that are still allowed.
#[derive(Clone, Debug)]
pub(crate) struct Meter(Arc<(AtomicUsize, Canceller)>);

/// An expression whose arithmetic is charged to a meter. Once that has run out, every result is a
/// meaningless 1 without a sign.
#[derive(Clone, Debug)]
pub(crate) struct Metered {
    pub value: Expr,
    /// `None` for a constant that an algorithm brings in.
    meter: Option<Meter>,
}

impl Meter {
    /// The result of `work`, unless the numbers that it has measured take more than so many
    /// products of terms. Arithmetic on rationals is free, but it too ends with `stop`.
    pub fn allow<T>(products: usize, stop: Canceller, work: impl FnOnce(&Self) -> T) -> Option<T> {
        let meter = Self(Arc::new((products.into(), stop)));
        Some(work(&meter)).filter(|_| meter.pays(0))
    }

    pub fn measure(&self, value: &Expr) -> Metered {
        Metered { value: value.clone(), meter: Some(self.clone()) }
    }

    fn pays(&self, products: usize) -> bool {
        let (balance, stop) = &*self.0;
        let left = balance.load(Ordering::Relaxed).saturating_sub(products);
        balance.store(left, Ordering::Relaxed);
        left > 0 && !stop.is_cancelled()
    }
}

impl Metered {
    fn free(value: Expr) -> Self {
        Self { value, meter: None }
    }

    fn beside(&self, value: Expr) -> Self {
        Self { value, meter: self.meter.clone() }
    }

    fn combined(&self, other: &Self, operation: impl Fn(&Expr, &Expr) -> Expr) -> Self {
        let (a, b) = (&self.value, &other.value);
        let are_rational = a.as_rational().and(b.as_rational()).is_some();
        let size = |x: &Expr| x.term_count() * (1 + x.coefficient_bits() / LONG_BITS).pow(2);
        let products = if are_rational { 0 } else { size(a).saturating_mul(size(b)) };
        let meter = self.meter.as_ref().or(other.meter.as_ref());
        let is_paid = meter.is_none_or(|meter| meter.pays(products));
        Self { value: if is_paid { operation(a, b) } else { Expr::one() }, meter: meter.cloned() }
    }
}

macro_rules! metered {
    ($($operation:ident::$method:ident),*) => {$(
        impl $operation for &Metered {
            type Output = Metered;
            fn $method(self, other: Self) -> Metered {
                self.combined(other, |a, b| a.$method(b))
            }
        }
    )*};
}

metered!(Add::add, Sub::sub, Mul::mul, Div::div);

impl Neg for &Metered {
    type Output = Metered;
    fn neg(self) -> Metered {
        self.beside(-&self.value)
    }
}

field_operators!(Metered);

impl Zero for Metered {
    fn zero() -> Self {
        Self::free(Expr::zero())
    }

    fn is_zero(&self) -> bool {
        self.value.is_zero()
    }
}

impl One for Metered {
    fn one() -> Self {
        Self::free(Expr::one())
    }
}

impl PartialEq for Metered {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl Sum for Metered {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.tree_reduce(Add::add).unwrap_or_else(Self::zero)
    }
}

impl Sealed for Metered {}

impl Field for Metered {
    fn from_rational(value: &Rational) -> Self {
        Self::free(value.clone().into())
    }

    fn sign(&self) -> Option<Sign> {
        self.meter.as_ref().is_none_or(|meter| meter.pays(0)).then(|| self.value.sign())?
    }

    fn approximate(&self) -> Option<f64> {
        self.value.approximate()
    }

    fn zeroness(&self) -> Zeroness {
        self.value.zeroness()
    }

    fn pivot_quality(&self) -> Option<f64> {
        self.value.pivot_quality()
    }
}

impl Scalar for Metered {
    fn pi() -> Self {
        Self::free(Expr::pi())
    }

    fn square_root(&self) -> Option<Self> {
        Some(self.beside(self.value.square_root()?))
    }

    fn cos_sin(&self) -> (Self, Self) {
        let (cos, sin) = self.value.cos_sin();
        (self.beside(cos), self.beside(sin))
    }
}
