//! The irreducible factors of a polynomial in any number of variables.

use fastrand::Rng;
use itertools::Itertools;

use super::gcd::{common_content, gcd};
use super::lift::lift;
use super::slices::main_variable;
use super::subsets::split_by_subsets;
use super::{Factors, primitive, univariate};
use crate::exact::Budget;
use crate::exact::One;
use crate::poly::{Poly, Var};

/// The distinct irreducible factors of a primitive polynomial.
pub(super) fn factors(f: &Poly, budget: &Budget) -> Factors {
    if f.is_one() {
        return Ok(Vec::new());
    }
    let linear = f.vars().iter().find(|var| f.degree(var) == 1);
    let x = linear.unwrap_or_else(|| main_variable(f).0);
    let content = common_content(&[f], x, budget)?;
    if !content.is_one() {
        return Ok([factors(&content, budget)?, factors(&f.over(&content), budget)?].concat());
    } else if linear.is_some() {
        return Ok(vec![f.clone()]);
    }
    let repeated = gcd(f, &f.derivative(x), budget)?;
    if !repeated.is_one() {
        factors(&f.over(&repeated), budget)
    } else if f.vars().len() == 1 {
        univariate::factors(f, x, budget)
    } else if total_degrees(f).all_equal() {
        homogeneous(f, budget)
    } else {
        by_lifting(f, x, budget)
    }
}

fn total_degrees(f: &Poly) -> impl Iterator<Item = i64> {
    f.terms().map(|(exponents, _)| exponents.iter().sum())
}

/// The factors of a homogeneous polynomial are homogeneous, so one variable can be set to 1.
fn homogeneous(f: &Poly, budget: &Budget) -> Factors {
    let last = &f.vars()[f.vars().len() - 1];
    let restored = |g: &Poly| {
        let top = total_degrees(g).max().unwrap_or(0);
        let terms = g.terms().zip(total_degrees(g));
        let terms =
            terms.map(|((exponents, c), degree)| ([exponents, vec![top - degree]].concat(), c));
        Poly::from_terms(&[g.vars(), std::slice::from_ref(last)].concat(), terms)
    };
    Ok(factors(&f.at(last, &1.into()), budget)?.iter().map(restored).collect())
}

/// Factors an image in `x` alone and lifts products of its factors. `f` is square-free, and `x`
/// occurs in all its factors.
fn by_lifting(f: &Poly, x: &Var, budget: &Budget) -> Factors {
    // By Hilbert's irreducibility theorem, few images have more factors than `f` has.
    const IMAGES: usize = 2;
    let others = f.vars().iter().filter(|var| *var != x).cloned().collect_vec();
    let mut random = Rng::with_seed(0);
    let (mut images, mut range) = (Vec::new(), 16);
    while images.len() < IMAGES {
        budget.spend(f.term_count() * others.len())?;
        range += 16;
        let anchor = others.iter().map(|_| random.u64(2..range)).collect_vec();
        let image = others.iter().zip(&anchor).fold(f.clone(), |f, (var, &k)| f.at(var, &k.into()));
        if image.exponent_range(x) == (0, f.degree(x))
            && gcd(&image, &image.derivative(x), budget)?.is_one()
        {
            let parts = univariate::factors(&primitive(&image), x, budget)?;
            if parts.len() == 1 {
                return Ok(vec![f.clone()]);
            }
            images.push((anchor, parts));
        }
    }
    let (anchor, parts) =
        images.into_iter().min_by_key(|(_, parts)| parts.len()).unwrap_or_default();
    split_by_subsets(f, parts, budget, |rest, subset| {
        let seed = subset.iter().fold(Poly::one(), |seed, &part| seed * part);
        lift(rest, &seed, (x, &others), &anchor, budget)
    })
}
