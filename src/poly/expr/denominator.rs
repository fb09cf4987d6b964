//! Clearing the denominators of several expressions.

use std::collections::BTreeMap;

use super::Expr;
use crate::exact::One;
use crate::poly::Poly;

/// A multiplier that leaves none of some values a denominator or a negative exponent.
///
/// It keeps its squares of roots and sines as they are: once those are rewritten, it would no longer
/// show the denominators among its factors.
pub(crate) struct CommonDenominator(Poly);

impl CommonDenominator {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a Expr>) -> Self {
        let (mut multiple, mut powers) = (Poly::one(), BTreeMap::new());
        for value in values.into_iter().filter(|value| value.as_rational().is_none()) {
            if let Some(denominator) = value.denominator() {
                multiple *= denominator.exact_div(&multiple.gcd(denominator)).unwrap_or_default();
            }
            let numerator = value.numerator();
            for var in numerator.vars() {
                let power = powers.entry(var.clone()).or_insert(0);
                *power = (-numerator.exponent_range(var).0).max(*power);
            }
        }
        Self(powers.iter().fold(multiple, |product, (var, &k)| product * Poly::power_of(var, k)))
    }

    pub fn is_one(&self) -> bool {
        self.0.is_one()
    }

    pub fn value(&self) -> Expr {
        self.0.clone().into()
    }

    /// The product, which has no denominator if `value` is one of those that this was made for.
    pub fn times(&self, value: &Expr) -> Expr {
        match value.denominator().and_then(|denominator| self.0.exact_div(denominator)) {
            Some(cofactor) => (cofactor * &*value.numerator()).into(),
            None => value * self.value(),
        }
    }
}
