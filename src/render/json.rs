//! The forms that numbers take in JSON. All are SI, and none is NaN or infinite.

use serde_json::{Value, json};

use super::Number;
use crate::exact::Complex;
use crate::poly::Expr;

/// `{"exact": "7/6", "value": 1.1666666666666667}`. `exact` is null if only a float is known, and
/// `value` if there are symbols or no float can hold it.
pub fn quantity(value: &impl Number) -> Value {
    json!({ "exact": value.exact().map(|exact| exact.to_string()), "value": value.float().map(float) })
}

/// A point or a vector, as a list of two quantities.
pub fn point(value: &Complex<impl Number>) -> Value {
    json!([quantity(&value.re), quantity(&value.im)])
}

/// A string that SymPy's `sympify` reads.
pub fn expression(value: &Expr) -> Value {
    value.simplified().to_string().into()
}

/// A bare number, or null if it is not finite. Zero has no sign.
pub fn float(value: f64) -> Value {
    (value + 0.0).into()
}
