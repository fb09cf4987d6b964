//! The laws of a commutative ring, as one suite for every type that claims them.

use std::fmt::Debug;
use std::ops::{Neg, Sub};

use super::{One, Zero};

/// Checks the laws on `rounds` triples drawn by `sample` from a seeded source.
pub(crate) fn check_ring_laws<T>(rounds: u64, mut sample: impl FnMut(&mut fastrand::Rng) -> T)
where
    T: Clone + Debug + PartialEq + Zero + One + Sub<Output = T> + Neg<Output = T>,
{
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let values = [(); 3].map(|()| sample(&mut random));
        let [a, b, c] = values.each_ref().map(|value| || value.clone());
        assert_eq!(a() + b(), b() + a(), "addition commutes: {values:?}");
        assert_eq!(a() * b(), b() * a(), "multiplication commutes: {values:?}");
        assert_eq!((a() + b()) + c(), a() + (b() + c()), "addition associates: {values:?}");
        assert_eq!((a() * b()) * c(), a() * (b() * c()), "multiplication associates: {values:?}");
        assert_eq!(a() * (b() + c()), a() * b() + a() * c(), "distribution: {values:?}");
        assert_eq!(a() + T::zero(), a(), "zero is neutral");
        assert_eq!(a() * T::one(), a(), "one is neutral");
        assert_eq!(a() * T::zero(), T::zero(), "zero absorbs: {values:?}");
        assert!((a() + -a()).is_zero(), "negation: {values:?}");
        assert_eq!((a() - b()) + b(), a(), "subtraction: {values:?}");
    }
}
