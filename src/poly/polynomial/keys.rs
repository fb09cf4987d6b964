//! Exponent vectors packed into one integer each, so that multiplying monomials is one addition
//! and comparing them is one comparison.

use std::ops::{BitAndAssign, BitOrAssign};

use dashu_int::{IBig, UBig, Word};

use super::frame::Axis;

/// A packed exponent vector: a `u64` wherever it fits, and otherwise a `UBig`.
pub(super) trait Key:
    Clone
    + Ord
    + Default
    + Send
    + Sync
    + Into<IBig>
    + for<'a> BitOrAssign<&'a Self>
    + for<'a> BitAndAssign<&'a Self>
{
    /// Whether a key is one machine word.
    const IS_NARROW: bool;

    fn from_words(words: &[Word]) -> Self;

    /// Calls `visit` with the place of each bit that is set.
    fn for_each_bit(&self, visit: impl FnMut(u32));

    fn from_field(value: u64, shift: u32) -> Self;

    /// The `width` bits from `shift` up; `width` is below 64.
    fn field(&self, shift: u32, width: u32) -> u64;

    fn plus(&self, other: &Self) -> Self;

    /// The difference, unless it is negative or takes a borrow from one of the bits in `borders`.
    /// With the lowest bit of each field there, this divides monomials.
    fn minus(&self, other: &Self, borders: &Self) -> Option<Self>;

    fn store(keys: Vec<Self>) -> Keys;
}

impl Key for u64 {
    const IS_NARROW: bool = true;

    fn from_words(words: &[Word]) -> Self {
        UBig::from_words(words).field(0, Self::BITS - 1)
    }

    fn for_each_bit(&self, visit: impl FnMut(u32)) {
        UBig::from(*self).for_each_bit(visit);
    }

    #[inline]
    fn from_field(value: u64, shift: u32) -> Self {
        value << shift
    }

    #[inline]
    fn field(&self, shift: u32, width: u32) -> u64 {
        (self >> shift) & ((1 << width) - 1)
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self, borders: &Self) -> Option<Self> {
        self.checked_sub(*other).filter(|difference| (self ^ other ^ difference) & borders == 0)
    }

    fn store(keys: Vec<Self>) -> Keys {
        Keys::Narrow(keys)
    }
}

impl Key for UBig {
    const IS_NARROW: bool = false;

    fn from_words(words: &[Word]) -> Self {
        Self::from_words(
            &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)],
        )
    }

    #[inline]
    fn for_each_bit(&self, mut visit: impl FnMut(u32)) {
        for (&(mut word), start) in self.as_words().iter().zip((0..).step_by(Word::BITS as usize)) {
            while word != 0 {
                visit(start + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }

    fn from_field(value: u64, shift: u32) -> Self {
        Self::from(value) << shift as usize
    }

    fn field(&self, shift: u32, width: u32) -> u64 {
        let words = self.as_words().iter().skip((shift / Word::BITS) as usize);
        let starts = (0..u128::BITS).step_by(Word::BITS as usize);
        let window =
            words.zip(starts).fold(0, |window, (&word, start)| window | u128::from(word) << start);
        ((window >> (shift % Word::BITS)) as u64).field(0, width)
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self, borders: &Self) -> Option<Self> {
        let difference = (self >= other).then(|| self - other)?;
        ((self ^ other ^ &difference) & borders).is_zero().then_some(difference)
    }

    fn store(keys: Vec<Self>) -> Keys {
        Keys::Wide(keys)
    }
}

/// The keys of a polynomial, descending. They are narrow exactly when its frame is.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Keys {
    Narrow(Vec<u64>),
    Wide(Vec<UBig>),
}

impl Keys {
    pub fn exponent(&self, term: usize, axis: Axis) -> i64 {
        match self {
            Self::Narrow(keys) => axis.exponent(&keys[term]),
            Self::Wide(keys) => axis.exponent(&keys[term]),
        }
    }

    /// See [`repack`].
    pub fn repack<K: Key>(&self, moves: impl Iterator<Item = (Axis, Axis)>) -> Vec<K> {
        match self {
            Self::Narrow(keys) => repack(keys, moves),
            Self::Wide(keys) => repack(keys, moves),
        }
    }
}

/// New keys, in which each exponent read from the first axis of a move is written to the second.
pub(super) fn repack<K: Key>(
    keys: &[impl Key],
    moves: impl Iterator<Item = (Axis, Axis)>,
) -> Vec<K> {
    fn is_narrow<K: Key>(_: &[K]) -> bool {
        K::IS_NARROW
    }
    if K::IS_NARROW && is_narrow(keys) { by_fields(keys, moves) } else { by_bits(keys, moves) }
}

/// Moves one field of all keys at a time, which vector instructions do well.
fn by_fields<K: Key>(keys: &[impl Key], moves: impl Iterator<Item = (Axis, Axis)>) -> Vec<K> {
    let mut packed = vec![K::default(); keys.len()];
    for (from, to) in moves {
        let (width, offset) = (from.width(), from.low - to.low);
        if width != 0 || offset != 0 {
            for (new, old) in packed.iter_mut().zip(keys) {
                let value = old.field(from.shift, width).wrapping_add_signed(offset);
                *new = new.plus(&K::from_field(value, to.shift));
            }
        }
    }
    packed
}

/// Moves only the bits that are set: among many variables, most have the least exponent.
///
/// A new key is a constant plus a power of two for each bit of the old. The sum is kept in two's
/// complement, since the constant may be negative.
fn by_bits<K: Key>(keys: &[impl Key], moves: impl Iterator<Item = (Axis, Axis)>) -> Vec<K> {
    let (mut targets, mut constant, mut length) = (Vec::new(), IBig::ZERO, 0);
    for (from, to) in moves {
        targets.resize(targets.len().max((from.shift + from.width()) as usize), None);
        for bit in 0..from.width() {
            targets[(from.shift + bit) as usize] = Some(to.shift + bit);
        }
        if from.low != to.low {
            constant += IBig::from(from.low - to.low) << to.shift as usize;
        }
        length = length.max((to.shift + from.width().max(to.width())) / Word::BITS + 1);
    }
    let word = |place: u32| (&constant >> (place * Word::BITS) as usize) & Word::MAX;
    let start: Vec<Word> = (0..length).map(word).collect();
    let mut words = start.clone();
    let moved = keys.iter().map(|key| {
        words.copy_from_slice(&start);
        key.for_each_bit(|bit| {
            if let Some(&Some(target)) = targets.get(bit as usize) {
                let mut carry: Word = 1 << (target % Word::BITS);
                for word in &mut words[(target / Word::BITS) as usize..] {
                    let overflowed;
                    (*word, overflowed) = word.overflowing_add(carry);
                    carry = overflowed.into();
                }
            }
        });
        K::from_words(&words)
    });
    moved.collect()
}

/// The key with these values in these axes' fields.
pub(super) fn pack<K: Key>(fields: impl Iterator<Item = (i64, Axis)>) -> K {
    fields
        .filter(|(value, _)| *value != 0)
        .fold(K::default(), |key, (value, axis)| key.plus(&K::from_field(value as u64, axis.shift)))
}

/// Evaluates `$body` with `$K` as the key type that `$frame` needs.
macro_rules! with_key {
    ($frame:expr, $K:ident => $body:expr) => {
        if $frame.is_narrow() {
            type $K = u64;
            $body
        } else {
            type $K = dashu_int::UBig;
            $body
        }
    };
}

pub(super) use with_key;
