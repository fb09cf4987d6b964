//! Greatest common divisors.

use super::Poly;
use crate::exact::{One, Zero};

impl Poly {
    /// The greatest common divisor, which is primitive; zero if both are zero.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.unit_and_primitive().1, other.unit_and_primitive().1);
        if a.is_zero() || b.is_zero() {
            return a + b;
        }
        let Some(var) = a.vars().first().filter(|_| !b.vars().is_empty()).cloned() else {
            return Self::one();
        };
        let content =
            |p: &Self| p.coefficients_in(&var).iter().fold(Self::zero(), |g, (_, c)| g.gcd(c));
        let reduced =
            |p: &Self| p.exact_div(&content(p)).unwrap_or_default().unit_and_primitive().1;
        let common = content(&a).gcd(&content(&b));
        (a, b) = (reduced(&a), reduced(&b));
        while let Some((n, lead)) = b.coefficients_in(&var).pop() {
            while let Some((m, top)) = a.coefficients_in(&var).pop().filter(|(m, _)| *m >= n) {
                a = &a * &lead - top * Self::power_of(&var, m - n) * &b;
            }
            (a, b) = (b, reduced(&a));
        }
        (a * common).unit_and_primitive().1
    }
}
