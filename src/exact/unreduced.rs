//! Rationals that put off cancelling.

use std::ops::{Add, Mul};

use super::{Field, Rational, Sign};

/// An exact quotient that is brought to lowest terms only when it outgrows 128 bits.
///
/// A gcd costs as much as thirty products, and a short computation that ends in a sign needs none.
#[derive(Clone, Debug)]
pub(crate) enum Unreduced {
    /// The denominator is positive.
    Small(i128, i128),
    Large(Rational),
}

impl Unreduced {
    pub const ZERO: Self = Self::Small(0, 1);

    /// The value of plain digits such as `-12.5`, `1e-3` or `3/4`, with at most 36 in each number.
    pub fn parse(text: &str) -> Option<Self> {
        let (negative, text) = signed(text.as_bytes());
        let (mut numerator, count, mut rest) = digits(0, text)?;
        let mut denominator = 1;
        match rest {
            [b'/', below @ ..] => (denominator, _, rest) = digits(0, below).filter(|d| d.0 != 0)?,
            [b'.', fraction @ ..] => {
                let places;
                (numerator, places, rest) = digits(numerator, fraction)?;
                denominator = *POWERS_OF_TEN.get(places).filter(|_| count + places <= DIGITS)?;
            }
            _ => {}
        }
        if let [b'e' | b'E', exponent @ ..] = rest {
            let (below, exponent) = signed(exponent);
            let (places, ..) =
                digits(0, exponent).filter(|d| d.2.is_empty() && !text.contains(&b'/'))?;
            let scaled = if below { &mut denominator } else { &mut numerator };
            *scaled = scaled.checked_mul(*POWERS_OF_TEN.get(usize::try_from(places).ok()?)?)?;
        } else if !rest.is_empty() {
            return None;
        }
        Some(Self::Small(if negative { -numerator } else { numerator }, denominator))
    }

    pub fn sign(&self) -> Sign {
        match self {
            Self::Small(numerator, _) => numerator.cmp(&0).into(),
            Self::Large(value) => value.sign().unwrap_or(Sign::Zero),
        }
    }

    pub fn reduced(&self) -> Rational {
        match self {
            Self::Small(n, d) => Rational::from_parts((*n).into(), d.unsigned_abs().into()),
            Self::Large(value) => value.clone(),
        }
    }
}

const DIGITS: usize = 36;
const POWERS_OF_TEN: [i128; DIGITS + 1] = {
    let (mut powers, mut k) = ([1; DIGITS + 1], 1);
    while k <= DIGITS {
        powers[k] = 10 * powers[k - 1];
        k += 1;
    }
    powers
};

fn signed(text: &[u8]) -> (bool, &[u8]) {
    text.strip_prefix(b"-").map_or((false, text), |rest| (true, rest))
}

/// Appends the leading digits to `value`, and gives their count and the rest of the text. The
/// value is right if there are at most `DIGITS` in all.
#[inline]
fn digits(mut value: i128, text: &[u8]) -> Option<(i128, usize, &[u8])> {
    let mut count = 0;
    while let Some(digit) = text.get(count).filter(|byte| byte.is_ascii_digit()) {
        value = value.wrapping_mul(10).wrapping_add(i128::from(digit - b'0'));
        count += 1;
    }
    (1..=DIGITS).contains(&count).then(|| (value, count, &text[count..]))
}

impl From<&Rational> for Unreduced {
    fn from(value: &Rational) -> Self {
        let (numerator, denominator) = value.parts();
        match (numerator.try_into(), denominator.try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Large(value.clone()),
        }
    }
}

#[inline]
fn times(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// a/b + c/d for b ≤ d. Among decimals, the larger denominator is a multiple of the other.
#[inline]
fn small_sum([a, b, c, d]: [i128; 4]) -> Option<Unreduced> {
    let ratio = if b == d { 1 } else { d / b };
    Some(if ratio * b == d {
        Unreduced::Small(times(a, ratio)?.checked_add(c)?, d)
    } else {
        Unreduced::Small(times(a, d)?.checked_add(times(c, b)?)?, times(b, d)?)
    })
}

impl Add<&Self> for Unreduced {
    type Output = Self;
    #[inline]
    fn add(self, other: &Self) -> Self {
        let small = match (&self, other) {
            (Self::Small(0, _), _) => return other.clone(),
            (_, Self::Small(0, _)) => return self,
            (&Self::Small(a, b), &Self::Small(c, d)) => {
                small_sum(if b <= d { [a, b, c, d] } else { [c, d, a, b] })
            }
            _ => None,
        };
        small.unwrap_or_else(|| (&(self.reduced() + other.reduced())).into())
    }
}

impl Mul<&Self> for Unreduced {
    type Output = Self;
    #[inline]
    fn mul(self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (&self, other)
            && let Some((numerator, denominator)) = times(a, c).zip(times(b, d))
        {
            return Self::Small(numerator, denominator);
        }
        (&(self.reduced() * other.reduced())).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::Expr;

    #[test]
    fn arithmetic_agrees_with_rationals_across_overflow() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let below = if random.bool() {
                POWERS_OF_TEN[random.usize(..=DIGITS)]
            } else {
                random.i128(1..) >> random.u32(..127) | 1
            };
            Unreduced::Small(random.i128(..) >> random.u32(..128), below)
        };
        for _ in 0..3000 {
            let [a, b, c] = [(); 3].map(|()| draw());
            let expected = (a.reduced() + b.reduced()) * c.reduced() + a.reduced();
            let found = (a.clone() + &b) * &c + &a;
            assert_eq!((Some(found.sign()), found.reduced()), (expected.sign(), expected));
        }
    }

    #[test]
    fn what_is_parsed_has_the_value_that_the_formula_parser_gives() {
        let nines = "9".repeat(DIGITS);
        let pieces = ["-", "0", "7", "012", ".", "/", "e", "E-", "35", " ", &nines, &nines[1..]];
        let (mut random, mut parsed) = (fastrand::Rng::with_seed(2), 0);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..7)).map(|_| pieces[random.usize(..12)]).collect();
            if let Some(value) = Unreduced::parse(&text) {
                assert_eq!(text.parse::<Expr>().unwrap(), value.reduced().into(), "{text}");
                parsed += 1;
            }
        }
        assert!(parsed > 1000);
    }
}
