//! Hensel lifting: from a factor of an image in one variable to a factor of the polynomial.

use std::collections::BTreeMap;

use dashu_int::IBig;
use fastrand::Rng;
use itertools::Itertools;

use super::FactorError;
use super::budget::Budget;
use super::gcd::{gcd, without_content};
use crate::exact::{One, Rational, Zero};
use crate::poly::{Poly, Var};

/// The variable to keep: a short leading coefficient and a low degree make lifting cheap.
pub(super) fn main_variable(poly: &Poly) -> &Var {
    let cost = |var: &&Var| poly.leading_in(var).term_count() as i64 * poly.degree(var);
    poly.vars().iter().min_by_key(cost).unwrap_or(&poly.vars()[0])
}

/// Integer values for every variable but one.
pub(super) struct Point {
    kept: Var,
    values: Vec<(Var, i64)>,
}

impl Point {
    /// Early attempts have many zeros, which keep a polynomial sparse. Later ones range ever wider.
    pub fn random(polys: &[&Poly], kept: &Var, attempt: i64, random: &mut Rng) -> Self {
        let vars = polys.iter().flat_map(|poly| poly.vars()).filter(|var| *var != kept);
        let mut value = || match random.i64(..) & 15 {
            roll if roll > attempt + 3 => 0,
            _ => random.i64(1..=3 + attempt) * if random.bool() { 1 } else { -1 },
        };
        let values = vars.sorted().dedup().map(|var| (var.clone(), value())).collect();
        Self { kept: kept.clone(), values }
    }

    /// The number of values that are not zero.
    pub fn weight(&self) -> usize {
        self.values.iter().filter(|(_, value)| *value != 0).count()
    }

    /// The polynomial at this point, unless it loses its highest or its lowest power there.
    pub fn image(&self, poly: &Poly, budget: &mut Budget) -> Result<Option<Poly>, FactorError> {
        budget.spend(200.0 * (poly.term_count() * self.values.len()) as f64)?;
        let at = |poly: Poly, (var, value): &(Var, i64)| poly.at(var, &IBig::from(*value));
        let image = self.values.iter().fold(poly.clone(), at);
        let whole = image.exponent_range(&self.kept) == (0, poly.degree(&self.kept));
        Ok((whole && !image.is_zero()).then_some(image))
    }

    /// Moves the origin to this point (1), or back (-1).
    fn shift(&self, poly: &Poly, direction: i64, budget: &mut Budget) -> Result<Poly, FactorError> {
        let mut poly = poly.clone();
        for (var, value) in self.values.iter().filter(|(_, value)| *value != 0) {
            let growth = poly.degree(var) as f64 + 1.0;
            let count = 10.0 * growth * poly.term_count() as f64;
            budget.spend_products(count, poly.coefficient_bits())?;
            let moved = Poly::from(var) + Poly::from(Rational::from(direction * value));
            poly = poly.substitute(var, &moved).unwrap_or_default();
        }
        Ok(poly)
    }

    /// The parts of each total degree in the distances from this point.
    fn expand(&self, poly: &Poly, budget: &mut Budget) -> Result<Vec<Poly>, FactorError> {
        let poly = self.shift(poly, 1, budget)?;
        let kept = poly.vars().binary_search(&self.kept).ok();
        let mut parts = BTreeMap::<i64, Vec<_>>::new();
        for (exponents, coefficient) in poly.terms() {
            let degree = exponents.iter().sum::<i64>() - kept.map_or(0, |place| exponents[place]);
            parts.entry(degree).or_default().push((exponents, coefficient));
        }
        let top = parts.last_key_value().map_or(0, |(degree, _)| *degree);
        let part =
            |degree| Poly::from_terms(poly.vars(), parts.remove(&degree).unwrap_or_default());
        Ok((0..=top).map(part).collect())
    }
}

/// The factor of `whole` whose image at `point` is a multiple of `seed`. `None` if there is none,
/// or if `seed` is not coprime to its cofactor.
///
/// With l the leading coefficient of `whole`, this solves l·whole = A·B, where A and B both have the
/// leading coefficient l, for the parts Aₖ and Bₖ of one total degree k after another.
pub(super) fn lift(
    whole: &Poly,
    seed: &Poly,
    point: &Point,
    budget: &mut Budget,
) -> Result<Option<Poly>, FactorError> {
    let x = &point.kept;
    let Some(cofactor) = point.image(whole, budget)?.and_then(|image| image.exact_div(seed)) else {
        return Ok(None);
    };
    if cofactor.degree(x) == 0 {
        return without_content(whole, x, budget).map(Some);
    } else if !gcd(seed, &cofactor, budget)?.is_one() {
        return Ok(None);
    }
    let lead = point.expand(&whole.leading_in(x), budget)?;
    let target = point.expand(whole, budget)?;
    let [a0, b0] = [seed, &cofactor].map(|image| image.over(&image.leading_in(x)) * &lead[0]);
    let [top_a, top_b] = [&a0, &b0].map(|image| Poly::power_of(x, image.degree(x)));
    let solutions = solutions(&a0, &b0, x, budget)?;
    let top = lead.len() + target.len() - 2;
    let (mut a, mut b) = (vec![a0.clone()], vec![b0.clone()]);
    for k in 1..=top {
        let lead_k = lead.get(k).cloned().unwrap_or_default();
        let error = convolution(&lead, &target, k, budget)?
            - convolution(&a, &b, k, budget)?
            - &lead_k * (&top_a * &b0 + &top_b * &a0);
        let parts = error.coefficients_in(x).into_iter();
        let step = parts.map(|(j, c)| budget.multiply(&c, &solutions[j as usize]));
        let step = step.sum::<Result<Poly, _>>()?;
        let other = (error - budget.multiply(&step, &b0)?).over(&a0);
        a.push(step + &lead_k * &top_a);
        b.push(other + &lead_k * &top_b);
        // True factors have integer coefficients, and their degrees add up.
        let degree = |parts: &[Poly]| parts.iter().rposition(|part| !part.is_zero()).unwrap_or(0);
        let integral =
            |part: &Poly| part.unit_and_primitive().0.terms().all(|(_, c)| c.is_integer());
        if degree(&a) + degree(&b) > top || !integral(&a[k]) || !integral(&b[k]) {
            return Ok(None);
        }
    }
    let factor = point.shift(&a.into_iter().sum(), -1, budget)?;
    without_content(&factor, x, budget).map(Some)
}

/// The sum of aᵢ·bⱼ over i + j = k.
fn convolution(a: &[Poly], b: &[Poly], k: usize, budget: &mut Budget) -> Result<Poly, FactorError> {
    let pairs = (0..=k).filter_map(|i| a.get(i).zip(b.get(k - i)));
    pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| budget.multiply(a, b)).sum()
}

/// For each j below the degree of a·b, the s of lower degree than `a` with s·b ≡ xʲ modulo `a`.
fn solutions(a: &Poly, b: &Poly, x: &Var, budget: &mut Budget) -> Result<Vec<Poly>, FactorError> {
    // Euclid's algorithm on pairs (r, s) with r ≡ s·b.
    let (mut old, mut new) = ((a.clone(), Poly::zero()), (b.clone(), Poly::one()));
    while new.0.degree(x) > 0 {
        while old.0.degree(x) >= new.0.degree(x) {
            let step = cancelling(&old.0, &new.0, x);
            budget.spend_products(20.0, old.0.coefficient_bits())?;
            old =
                (old.0 - budget.multiply(&step, &new.0)?, old.1 - budget.multiply(&step, &new.1)?);
        }
        (old, new) = (new, old);
    }
    let mut solution = new.1.over(&new.0);
    let next = |_| {
        while solution.degree(x) >= a.degree(x) {
            solution -= budget.multiply(&cancelling(&solution, a, x), a)?;
        }
        let following = &solution * Poly::from(x);
        Ok(std::mem::replace(&mut solution, following))
    };
    (0..a.degree(x) + b.degree(x)).map(next).collect()
}

/// The leading term of `f` over that of `g`, for polynomials in `x` alone.
fn cancelling(f: &Poly, g: &Poly, x: &Var) -> Poly {
    f.leading_in(x).over(&g.leading_in(x)) * Poly::power_of(x, f.degree(x) - g.degree(x))
}
