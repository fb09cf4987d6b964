//! Sums of roots of unity.

use dashu_base::Gcd;
use dashu_int::UBig;
use itertools::Itertools;

use super::{Ball, Complex, Ranked, Rational, Zero};

/// A sum of terms c·exp(2πi·t), with c and t rational: vectors at exact fractions of a turn.
///
/// The zero test is exact, and its cost depends on the number of terms and not on how finely the
/// angles divide the circle.
///
/// ```
/// use counterpoise::exact::{Cyclotomic, Rational};
///
/// let start = Rational::new(17_123_456, 360_000_000);
/// let blade = |k| (Rational::from(3), &start + Rational::new(k, 7));
/// assert!((0..7).map(blade).collect::<Cyclotomic>().is_zero());
/// assert!(!(0..6).map(blade).collect::<Cyclotomic>().is_zero());
/// ```
#[derive(Clone, Debug)]
pub struct Cyclotomic {
    /// Distinct turns in [0, 1), ascending, each with its non-zero coefficient.
    terms: Vec<(Rational, Rational)>,
}

/// Collects `(coefficient, turns)` pairs.
impl FromIterator<(Rational, Rational)> for Cyclotomic {
    fn from_iter<I: IntoIterator<Item = (Rational, Rational)>>(terms: I) -> Self {
        Self { terms: collected(terms.into_iter().map(|(c, turns)| (fraction(&turns), c))) }
    }
}

impl Cyclotomic {
    /// Whether the sum is exactly zero.
    pub fn is_zero(&self) -> bool {
        // By Mann's theorem, the terms of a minimal vanishing sum of length n differ by roots of
        // unity whose order is a product of distinct primes up to n. Each coset stands alone.
        let primes = self.small_primes();
        let order: UBig = primes.iter().map(|&p| UBig::from(p)).product();
        let scale = Rational::from_ibig(order.clone().into());
        let cosets = self.terms.iter().map(|(turns, c)| {
            let steps = turns * &scale;
            let step = UBig::try_from(steps.floor().parts().0).unwrap_or_default();
            (fraction(&steps), (step, c.clone()))
        });
        cosets.into_group_map().into_values().all(|terms| vanishes(terms, &primes, &order))
    }

    /// The sum in intervals.
    pub fn enclose(&self, precision: usize) -> Complex<Ball> {
        let full_turn = Ball::pi(precision).times_power_of_two(1);
        let vector = |(turns, c): &(Rational, Rational)| {
            let (cos, sin) = (&full_turn * Ball::new(turns, precision)).cos_sin();
            Complex::new(cos, sin) * Ball::new(c, precision)
        };
        self.terms.iter().map(vector).sum()
    }

    /// The primes, up to the number of terms, that divide a denominator.
    fn small_primes(&self) -> Vec<u64> {
        let denominators = self.terms.iter().map(|(turns, _)| turns.parts().1).unique();
        let mut rest = denominators.fold(UBig::ONE, |lcm, d| &d / (&lcm).gcd(&d) * lcm);
        let mut primes = Vec::new();
        for candidate in 2..=self.terms.len() as u64 {
            if &rest % candidate == 0 {
                primes.push(candidate);
                rest.remove(&candidate.into());
            }
        }
        primes
    }
}

fn fraction(value: &Rational) -> Rational {
    value - value.floor()
}

fn collected<K: Ord>(terms: impl Iterator<Item = (K, Rational)>) -> Vec<(K, Rational)> {
    terms
        .ranked_by(|a, b| a.0.cmp(&b.0))
        .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) })
        .filter(|(_, c)| !c.is_zero())
        .collect()
}

/// Whether Σ c·ζᵏ is zero, for ζ a primitive root of unity whose `order` is the product of `primes`.
///
/// Over the field of the other primes, the only relation among the p-th roots of unity is that they
/// sum to zero. So the p parts of the sum, by k mod p, must all be equal.
fn vanishes(terms: Vec<(UBig, Rational)>, primes: &[u64], order: &UBig) -> bool {
    let terms = collected(terms.into_iter());
    let Some((&prime, others)) = primes.split_last().filter(|_| terms.len() > 1) else {
        return terms.is_empty();
    };
    let order = order / prime;
    let parts = terms.into_iter().map(|(k, c)| (&k % prime, (k % &order, c))).into_group_map();
    let shortest = parts.values().min_by_key(|part| part.len());
    let common = shortest.filter(|_| parts.len() as u64 == prime).cloned().unwrap_or_default();
    parts.into_values().all(|mut part| {
        part.extend(common.iter().map(|(k, c)| (k.clone(), -c)));
        vanishes(part, others, &order)
    })
}
