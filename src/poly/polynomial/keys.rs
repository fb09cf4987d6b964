//! Exponent vectors packed into one integer each, so that multiplying monomials is one addition
//! and comparing them is one comparison.

use dashu_int::{IBig, UBig};

use super::frame::Axis;

/// A packed exponent vector: a `u64` wherever it fits, and otherwise a `UBig`.
pub(super) trait Key: Clone + Ord + Default + Send + Sync + Into<IBig> {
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
    fn from_field(value: u64, shift: u32) -> Self {
        Self::from(value) << shift as usize
    }

    fn field(&self, shift: u32, width: u32) -> u64 {
        (self >> shift as usize) & ((1u64 << width) - 1)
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

/// The key with these values in these axes' fields.
pub(super) fn pack<K: Key>(fields: impl Iterator<Item = (i64, Axis)>) -> K {
    fields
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
