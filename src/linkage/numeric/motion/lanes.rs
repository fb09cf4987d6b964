//! Several floats that go through the same arithmetic side by side.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use num_traits::Num;

use crate::exact::{Complex, One, Zero};
use crate::linkage::numeric::real::{Real, greater};
use crate::poly::{Expr, Nearest, float};

pub(super) const LANES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(16))]
pub(super) struct Lanes(pub [f64; LANES]);

macro_rules! lane_by_lane {
    ($($operation:ident::$method:ident),*) => {$(
        impl $operation for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|lane| self.0[lane].$method(other.0[lane])))
            }
        }
    )*};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul, Div::div, Rem::rem);

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(from_fn(|lane| -self.0[lane]))
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value; LANES])
    }
}

impl Zero for Lanes {
    fn zero() -> Self {
        0.0.into()
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Lanes {
    fn one() -> Self {
        1.0.into()
    }
}

impl Num for Lanes {
    type FromStrRadixErr = <f64 as Num>::FromStrRadixErr;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Self::FromStrRadixErr> {
        f64::from_str_radix(text, radix).map(Self::from)
    }
}

impl Nearest for Lanes {
    fn nearest(value: &Expr) -> Self {
        float(value).into()
    }
}

impl Real for Lanes {
    type Rounded = Self;

    const EPSILON: f64 = f64::EPSILON;

    fn rounded(self) -> Self {
        self
    }

    fn widened(value: Self) -> Self {
        value
    }

    fn cis(angle: Self) -> Complex<Self> {
        let turns = angle.0.map(Complex::cis);
        Complex::new(Self(turns.map(|turn| turn.re)), Self(turns.map(|turn| turn.im)))
    }

    #[inline]
    fn size(self) -> f64 {
        self.0.iter().fold(0.0, |size, x| greater(size, x.abs()))
    }

    #[inline]
    fn least_size(self) -> f64 {
        self.0.iter().fold(f64::INFINITY, |size, x| if x.abs() < size { x.abs() } else { size })
    }
}
