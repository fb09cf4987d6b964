//! Rationals that put off cancelling.

use dashu_int::IBig;

use super::{Rational, Sign};

/// An exact quotient, with a positive denominator, that is never brought to lowest terms.
///
/// A gcd costs as much as thirty products, and a short computation that ends in a sign needs none.
#[derive(Clone, Debug)]
pub(crate) enum Unreduced {
    Small(i128, i128),
    Large(Box<[IBig; 2]>),
}

impl Unreduced {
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

    #[inline]
    pub fn product<'a>(factors: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let small = factors.clone().try_fold((1, 1), |(a, b), factor| match *factor {
            Self::Small(c, d) => times(a, c).zip(times(b, d)),
            Self::Large(_) => None,
        });
        small.map_or_else(
            || {
                let parts = factors.cloned().map(Self::parts);
                Self::Large(
                    parts.fold([IBig::ONE, IBig::ONE], |[a, b], [c, d]| [a * c, b * d]).into(),
                )
            },
            |(numerator, denominator)| Self::Small(numerator, denominator),
        )
    }

    /// Adds in machine words for as long as they hold the sum, and then starts a new part.
    #[inline]
    pub fn sign_of_sum(terms: impl Iterator<Item = Self>) -> Sign {
        let with = |spilt: Option<[IBig; 2]>, [c, d]: [IBig; 2]| match spilt {
            Some([a, b]) => [a * &d + c * &b, b * d],
            None => [c, d],
        };
        let (mut part, mut spilt) = ([0, 1], None);
        for term in terms {
            match term {
                Self::Small(0, _) => {}
                Self::Small(c, d) => {
                    part = small_sum(part, [c, d]).unwrap_or_else(|| {
                        spilt = Some(with(spilt.take(), part.map(IBig::from)));
                        [c, d]
                    });
                }
                Self::Large(parts) => spilt = Some(with(spilt.take(), *parts)),
            }
        }
        Sign::from(match spilt {
            Some([a, b]) => (a * part[1]).cmp(&(-b * part[0])),
            None => part[0].cmp(&0),
        })
    }

    /// A float within three roundings of the value if that is zero or between 10⁻²⁰ and 10²⁰ in size,
    /// and otherwise NaN.
    #[inline]
    pub fn estimate(&self) -> f64 {
        // Kept apart, or the compiler takes this slow conversion for every number.
        #[cold]
        #[inline(never)]
        fn wide_float(n: i128) -> f64 {
            n as f64
        }
        let float = |n: i128| i64::try_from(n).map_or_else(|_| wide_float(n), |n| n as f64);
        let Self::Small(numerator, denominator) = *self else { return f64::NAN };
        let value = float(numerator) / float(denominator);
        if numerator == 0 || (1e-20..1e20).contains(&value.abs()) { value } else { f64::NAN }
    }

    fn parts(self) -> [IBig; 2] {
        match self {
            Self::Small(numerator, denominator) => [numerator.into(), denominator.into()],
            Self::Large(parts) => *parts,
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
        match ((&numerator).try_into(), (&denominator).try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Large([numerator, denominator.into()].into()),
        }
    }
}

impl From<Unreduced> for Rational {
    fn from(value: Unreduced) -> Self {
        let [numerator, denominator] = value.parts().map(Self::from_ibig);
        numerator / denominator
    }
}

#[inline]
fn times(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// Among decimals, the larger denominator is a multiple of the other, and so serves for the sum.
#[inline]
fn small_sum(first: [i128; 2], second: [i128; 2]) -> Option<[i128; 2]> {
    let ([a, b], [c, d]) = if first[1] <= second[1] { (first, second) } else { (second, first) };
    if a == 0 || b == d {
        return Some([a.checked_add(c)?, d]);
    }
    let ratio = u64::try_from(d).map_or_else(|_| d / b, |d| (d / b as u64).into());
    Some(if ratio * b == d {
        [times(a, ratio)?.checked_add(c)?, d]
    } else {
        [times(a, d)?.checked_add(times(c, b)?)?, times(b, d)?]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::Field;
    use crate::poly::Expr;

    fn reduced(value: &Unreduced) -> Rational {
        value.clone().into()
    }

    #[test]
    fn signs_agree_with_rationals_across_overflow() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let decimal = POWERS_OF_TEN[random.usize(..=DIGITS)];
            let other = random.i128(1..) >> random.u32(..127) | 1;
            let below = if random.bool() { decimal } else { other };
            Unreduced::Small(random.i128(..) >> random.u32(..128), below)
        };
        for _ in 0..1000 {
            let [a, b, c, d] = [(); 4].map(|()| draw());
            let sum = reduced(&a) * reduced(&b) + reduced(&c) + reduced(&d);
            let terms = [Unreduced::product([&a, &b].into_iter()), c, d];
            for offset in [-1, 0, 1].map(|k| Rational::from(k) * Rational::from(10).pow(-90)) {
                let all = terms.iter().cloned().chain([(&(&offset - &sum)).into()]);
                assert_eq!(Some(Unreduced::sign_of_sum(all)), offset.sign());
            }
            assert_eq!(Some(Unreduced::sign_of_sum(terms.into_iter())), sum.sign());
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
                assert_eq!(text.parse::<Expr>().unwrap(), reduced(&value).into(), "{text}");
                parsed += 1;
            }
        }
        assert!(parsed > 1000);
    }
}
