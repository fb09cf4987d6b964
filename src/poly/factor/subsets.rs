//! The search for the true factors among the products of an image's factors.

use itertools::Itertools;

use super::Factors;
use crate::exact::{Budget, Spent};
use crate::poly::Poly;

/// Splits `f`, each of whose irreducible factors belongs to a subset of `parts`, the smallest
/// subsets first. Given what is left of `f` and a subset, `propose` must name that
/// subset's factor if it has one.
pub(super) fn split_by_subsets<T>(
    f: &Poly,
    mut parts: Vec<T>,
    budget: &Budget,
    mut propose: impl FnMut(&Poly, &[&T]) -> Result<Option<Poly>, Spent>,
) -> Factors {
    let (mut rest, mut factors, mut size) = (f.clone(), Vec::new(), 1);
    'search: while 2 * size <= parts.len() {
        for (count, places) in (0..parts.len()).combinations(size).enumerate() {
            budget.spend(usize::from(count % 10 == 0))?;
            let subset = places.iter().map(|&place| &parts[place]).collect_vec();
            if let Some(factor) = propose(&rest, &subset)?
                && let Some(quotient) = rest.exact_div(&factor)
            {
                rest = quotient;
                factors.push(factor);
                places.iter().rev().for_each(|&place| drop(parts.remove(place)));
                continue 'search;
            }
        }
        size += 1;
    }
    factors.push(rest);
    Ok(factors)
}
