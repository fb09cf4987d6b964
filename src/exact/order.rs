//! Stable sorting from one copy of the algorithm.
//!
//! The standard sorts are compiled anew for each type and comparison, at some ten kilobytes a call.
//! These sort indices instead, and serve wherever the sort is not the work.

use std::cmp::Ordering;
use std::vec::IntoIter;

/// Sorting in place.
pub(crate) trait Rank<T> {
    fn rank_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Each key is found once.
    fn rank_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Rank<T> for [T] {
    fn rank_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        permute(order(self.len(), &|a, b| compare(&self[a], &self[b])), self);
    }

    fn rank_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys = Vec::from_iter(self.iter().map(key));
        permute(order(self.len(), &|a, b| keys[a].cmp(&keys[b])), self);
    }
}

/// The items of anything, in order.
pub(crate) trait Ranked: IntoIterator + Sized {
    fn ranked(self) -> IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        self.ranked_by(Ord::cmp)
    }

    fn ranked_by(self, by: impl Fn(&Self::Item, &Self::Item) -> Ordering) -> IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.rank_by(by);
        items.into_iter()
    }

    fn ranked_by_key<K: Ord>(self, key: impl Fn(&Self::Item) -> K) -> IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.rank_by_key(key);
        items.into_iter()
    }
}

impl<I: IntoIterator> Ranked for I {}

fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Puts the item that was at `order[k]` at `k`, one cycle of the permutation at a time.
fn permute<T>(mut order: Vec<usize>, items: &mut [T]) {
    for start in 0..order.len() {
        let (mut place, mut source) = (start, std::mem::replace(&mut order[start], start));
        while source != start {
            items.swap(place, source);
            (place, source) = (source, std::mem::replace(&mut order[source], source));
        }
    }
}

#[test]
fn ranking_is_the_standard_stable_sort() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in 0..40 {
        let mut items = Vec::from_iter((0..count).map(|place| (random.u8(..6), place)));
        let ranked = Vec::from_iter(items.clone().ranked_by_key(|item| item.0));
        items.sort_by_key(|item| item.0);
        assert_eq!(ranked, items);
    }
}
