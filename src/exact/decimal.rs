//! Rationals as decimals.

use super::{Field, One, Rational, Zero};

impl Rational {
    /// The nearest number with at most `digits` significant decimal digits.
    pub(crate) fn to_significant(&self, digits: usize) -> Self {
        if self.is_zero() {
            return Self::zero();
        }
        let ten = Self::from(10);
        let length = |part: Self| part.abs().to_string().len() as i64;
        let estimate = length(self.numerator()) - length(self.denominator());
        let before_point = estimate + i64::from(self.abs() >= ten.pow(estimate));
        let last_place = ten.pow(before_point - digits.max(1) as i64);
        (self / &last_place).round() * last_place
    }

    /// The number written exactly, as `0.37` or `1.2e-30`, unless its decimals never end.
    pub(crate) fn to_decimal(&self) -> Option<String> {
        if self.is_zero() {
            return Some("0".to_owned());
        }
        // A denominator 2^a·5^b divides 10^n as soon as n is its length in bits.
        let places = if self.denominator().is_one() { 0 } else { self.denominator().bits() as i64 };
        let scaled = Some(self.abs() * Self::from(10).pow(places)).filter(Self::is_integer)?;
        let all_digits = scaled.to_string();
        let digits = all_digits.trim_end_matches('0');
        let (count, before_point) = (digits.len() as i64, all_digits.len() as i64 - places);
        let zeros = |count: i64| "0".repeat(count as usize);
        let unsigned = if before_point < -4 || before_point > count.max(9) {
            let point = if count > 1 { "." } else { "" };
            format!("{}{point}{}e{}", &digits[..1], &digits[1..], before_point - 1)
        } else if before_point <= 0 {
            format!("0.{}{digits}", zeros(-before_point))
        } else if before_point >= count {
            format!("{digits}{}", zeros(before_point - count))
        } else {
            let (whole, fraction) = digits.split_at(before_point as usize);
            format!("{whole}.{fraction}")
        };
        Some(if self.is_negative() { format!("-{unsigned}") } else { unsigned })
    }
}
