//! Products of dense polynomials with long coefficients, as one product of integers.
//!
//! Where the keys lie on a progression with few gaps, put each coefficient in a place of its own
//! within one integer. The digits of the product are then the coefficients (Kronecker substitution).

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use num_integer::Integer;

use super::accumulator::growth;
use super::coefficients::Coefficients;
use super::terms::Terms;

/// What a word of a very long product costs, in products of words.
const WORK_PER_WORD: f64 = 1000.0;
/// What a product of two long coefficients costs besides its products of words.
const WORK_PER_PAIR: f64 = 50.0;
/// The longest product of integers, in words. Its transforms take several times its memory.
const MOST_WORDS: f64 = 2e7;

/// The progression on which the keys of a product lie, and the bits of each place.
pub(super) struct Packing {
    stride: u64,
    pub places: usize,
    width: usize,
}

impl Packing {
    /// For two lists of descending keys, if it is quicker than taking the terms in pairs.
    pub fn of(keys: [&[u64]; 2], [a, b]: [usize; 2]) -> Option<Self> {
        let gaps = keys.iter().flat_map(|keys| keys.windows(2)).map(|pair| pair[0] - pair[1]);
        let stride = gaps.fold(0, |stride: u64, gap| stride.gcd(&gap)).max(1);
        let steps = |keys: &[u64]| Some((keys.first()? - keys.last()?) / stride);
        let places = usize::try_from(steps(keys[0])? + steps(keys[1])?).ok()?.checked_add(1)?;
        // One bit more holds the sign.
        let width = (a + b + growth(keys[0].len().min(keys[1].len())) + 1).next_multiple_of(64);
        let packing = Self { stride, places, width };
        let pairs = keys[0].len() as f64 * keys[1].len() as f64;
        let in_pairs = pairs * ((a.div_ceil(64) * b.div_ceil(64)) as f64 + WORK_PER_PAIR);
        (packing.work() < in_pairs.min(MOST_WORDS * WORK_PER_WORD)).then_some(packing)
    }

    /// In products of words.
    pub fn work(&self) -> f64 {
        self.places as f64 * (self.width / 64) as f64 * WORK_PER_WORD
    }

    pub fn multiply(&self, keys: [&[u64]; 2], coefficients: [&Coefficients; 2]) -> Terms<u64> {
        let lowest = keys.map(|keys| keys[keys.len() - 1]);
        let [a, b] = [0, 1].map(|k| self.pack(keys[k], lowest[k], coefficients[k]));
        // Half a place added to each makes every digit positive, so that none borrows from the next.
        let half = UBig::ONE << (self.width - 1);
        let halves = UBig::from_chunks(std::iter::repeat_n(&half, self.places), self.width);
        let digits = (a * b + halves).unsigned_abs().to_chunks(self.width);
        let mut terms = Terms::with_capacity(digits.len());
        for (place, digit) in digits.into_iter().enumerate().rev() {
            let key = lowest[0] + lowest[1] + place as u64 * self.stride;
            terms.push(key, IBig::from(digit) - &half);
        }
        terms
    }

    fn pack(&self, keys: &[u64], lowest: u64, coefficients: &Coefficients) -> IBig {
        let place = |key: u64| ((key - lowest) / self.stride) as usize;
        let mut by_sign = [(); 2].map(|()| vec![UBig::ZERO; place(keys[0]) + 1]);
        for (&key, coefficient) in keys.iter().zip(coefficients.iter()) {
            let side = usize::from(coefficient < IBig::ZERO);
            by_sign[side][place(key)] = coefficient.unsigned_abs();
        }
        let [above, below] = by_sign.map(|digits| UBig::from_chunks(digits.iter(), self.width));
        IBig::from(above) - below
    }
}
