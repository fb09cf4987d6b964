//! From exact values to the floats that are nearest to them. What has symbols becomes NaN.

use twofloat::TwoFloat;

use super::Expr;
use crate::exact::{Complex, Field, Rational};

/// The nearest float.
pub(crate) fn float(value: &Expr) -> f64 {
    value.approximate().unwrap_or(f64::NAN)
}

/// The nearest point in floats.
pub(crate) fn float_point(point: &Complex<Expr>) -> Complex<f64> {
    f64::nearest_point(point)
}

/// A floating-point type of some precision.
pub(crate) trait Nearest: Sized {
    fn nearest(value: &Expr) -> Self;

    fn nearest_point(point: &Complex<Expr>) -> Complex<Self> {
        Complex::new(Self::nearest(&point.re), Self::nearest(&point.im))
    }
}

impl Nearest for f64 {
    fn nearest(value: &Expr) -> Self {
        float(value)
    }
}

impl Nearest for TwoFloat {
    fn nearest(value: &Expr) -> Self {
        let high = float(value);
        let rest = Rational::from_f64(high).map(|high| value - Expr::from(high));
        Self::new_add(high, rest.as_ref().map_or(0.0, float))
    }
}
