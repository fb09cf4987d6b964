//! Dense polynomials in one variable modulo a prime: cheap images of exact ones.

use dashu_base::RemEuclid;
use dashu_int::IBig;

/// Coefficients by ascending degree, the last not zero.
pub(super) type Residues = Vec<u64>;

/// A prime below 2²⁶, so that a word holds a sum of `LAZY` products of residues.
#[derive(Clone, Copy)]
pub(super) struct Prime(u64);

const LAZY: usize = 1 << 11;

impl Prime {
    pub const LARGEST: Self = Self((1 << 26) - 5);

    /// The primes from the largest down, as far as they have 26 bits.
    pub fn all() -> impl Iterator<Item = Self> {
        // Strong probable primes to the bases 2, 7 and 61 are prime below 2³².
        let passes = |n: u64, base: u64| {
            let twos = (n - 1).trailing_zeros();
            let first = Self(n).pow(base, (n - 1) >> twos);
            let squares = std::iter::successors(Some(first), |x| Some(x * x % n));
            first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
        };
        let odd = (1 << 25..=Self::LARGEST.0).rev().step_by(2);
        odd.filter(move |&n| [2, 7, 61].into_iter().all(|base| passes(n, base))).map(Self)
    }

    pub fn get(self) -> u64 {
        self.0
    }

    pub fn residue(self, value: &IBig) -> u64 {
        match i64::try_from(value) {
            Ok(small) => small.rem_euclid(self.0 as i64) as u64,
            Err(_) => value.rem_euclid(IBig::from(self.0)).try_into().unwrap_or_default(),
        }
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent & 1 == 1 { base } else { 1 };
        while exponent > 1 {
            (base, exponent) = (base * base % self.0, exponent / 2);
            if exponent & 1 == 1 {
                power = power * base % self.0;
            }
        }
        power
    }

    pub fn inverse(self, value: u64) -> u64 {
        self.pow(value, self.0 - 2)
    }

    /// The product of the powers of a point's coordinates.
    pub fn monomial(self, point: &[u64], exponents: &[i64]) -> u64 {
        let powers = point.iter().zip(exponents).filter(|(_, k)| **k != 0);
        powers.fold(1, |product, (&base, &k)| product * self.pow(base, k as u64) % self.0)
    }

    pub fn dot<'a>(self, f: &[u64], g: impl Iterator<Item = &'a u64>) -> u64 {
        (f.iter().zip(g).map(|(a, b)| u128::from(a * b)).sum::<u128>() % u128::from(self.0)) as u64
    }

    pub fn image(self, f: &[IBig]) -> Residues {
        self.reduce(f.iter().map(|c| self.residue(c)).collect())
    }

    /// The polynomial whose coefficients are these numbers' residues.
    pub fn reduce(self, mut f: Vec<u64>) -> Residues {
        f.iter_mut().for_each(|c| *c %= self.0);
        f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        f
    }

    pub fn scaled(self, f: &[u64], factor: u64) -> Residues {
        self.reduce(f.iter().map(|c| c * factor).collect())
    }

    pub fn monic(self, f: &[u64]) -> Residues {
        self.scaled(f, f.last().map_or(0, |&lead| self.inverse(lead)))
    }

    pub fn sub(self, f: &[u64], g: &[u64]) -> Residues {
        let at = |f: &[u64], i: usize| f.get(i).copied().unwrap_or(0);
        self.reduce((0..f.len().max(g.len())).map(|i| at(f, i) + self.0 - at(g, i)).collect())
    }

    /// The sum of the polynomials, each times a number and a power of the variable.
    pub fn combination<'a>(self, terms: impl Iterator<Item = (u64, usize, &'a [u64])>) -> Residues {
        let mut sum = Vec::new();
        for (count, (weight, power, f)) in terms.enumerate() {
            if count % LAZY == LAZY - 1 {
                sum = self.reduce(sum);
            }
            sum.resize(sum.len().max(power + f.len()), 0);
            add_multiple(&mut sum[power..], weight, f);
        }
        self.reduce(sum)
    }

    pub fn mul(self, f: &[u64], g: &[u64]) -> Residues {
        self.combination(f.iter().enumerate().map(|(power, &c)| (c, power, g)))
    }

    /// The quotient and the remainder by a polynomial that is not zero.
    pub fn div_rem(self, f: &[u64], g: &[u64]) -> (Residues, Residues) {
        let degree = g.len() - 1;
        let inverse = if g[degree] == 1 { 1 } else { self.inverse(g[degree]) };
        let mut rest = f.to_vec();
        let mut quotient = vec![0; f.len().saturating_sub(degree)];
        for (power, digit) in quotient.iter_mut().enumerate().rev() {
            let window = &mut rest[power..=power + degree];
            if power % LAZY == LAZY - 1 {
                window.iter_mut().for_each(|c| *c %= self.0);
            }
            *digit = window[degree] % self.0 * inverse % self.0;
            add_multiple(window, self.0 - *digit, g);
        }
        rest.truncate(degree);
        (quotient, self.reduce(rest))
    }

    pub fn mul_mod(self, f: &[u64], g: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(&self.mul(f, g), modulus).1
    }

    pub fn pow_mod(self, f: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus);
            if exponent >> bit & 1 == 1 { self.mul_mod(&square, f, modulus) } else { square }
        })
    }

    /// The monic greatest common divisor.
    pub fn gcd(self, f: &[u64], g: &[u64]) -> Residues {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while g.len() > 1 {
            f = self.div_rem(&f, &g).1;
            std::mem::swap(&mut f, &mut g);
        }
        if g.is_empty() { self.monic(&f) } else { vec![1] }
    }

    /// The inverse of `f` modulo a polynomial that is coprime to it.
    pub fn inverse_mod(self, f: &[u64], modulus: &[u64]) -> Residues {
        let (mut old, mut new) = ((modulus.to_vec(), Vec::new()), (f.to_vec(), vec![1]));
        while !new.0.is_empty() {
            let (quotient, remainder) = self.div_rem(&old.0, &new.0);
            let cofactor = self.sub(&old.1, &self.mul(&quotient, &new.1));
            old = std::mem::replace(&mut new, (remainder, cofactor));
        }
        self.scaled(&old.1, self.inverse(old.0[0]))
    }
}

/// The residue that is nearest to zero.
pub(super) fn balanced(value: IBig, modulus: &IBig) -> IBig {
    let half = modulus >> 1;
    IBig::from((value + &half).rem_euclid(modulus)) - half
}

#[inline]
fn add_multiple(sum: &mut [u64], weight: u64, f: &[u64]) {
    // Factors of 32 bits let the compiler use vector instructions.
    for (sum, &c) in sum.iter_mut().zip(f) {
        *sum += u64::from(weight as u32) * u64::from(c as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_those_of_trial_division() {
        let is_prime = |n: &u64| (2..1 << 13).all(|d| !n.is_multiple_of(d));
        let expected = (0..1 << 26).rev().filter(is_prime).take(20);
        assert!(Prime::all().map(Prime::get).take(20).eq(expected));
    }

    #[test]
    fn long_sums_of_the_largest_residues_do_not_overflow() {
        let prime = Prime::LARGEST;
        let minus_one = [prime.get() - 1];
        let terms = std::iter::repeat_n((minus_one[0], 0, &minus_one[..]), 5 * LAZY);
        assert_eq!(prime.combination(terms), [5 * LAZY as u64]);
    }
}
