//! Factoring in one variable over the integers, by the method of Zassenhaus: factor modulo a prime,
//! lift to a high power of it, and find the products of lifted factors that are true factors.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use itertools::Itertools;

use super::finite::DegreeSplit;
use super::subsets::split_by_subsets;
use super::{Factors, primitive};
use crate::exact::Rational;
use crate::exact::{Budget, Spent};
use crate::poly::modular::{Prime, Residues, balanced};
use crate::poly::{Poly, Var};

/// Bits of the modulus beyond what the coefficients need. They let a glance reject a false factor.
const SPARE_BITS: usize = 24;

/// The irreducible factors of a primitive square-free polynomial in `x`.
pub(super) fn factors(f: &Poly, x: &Var, budget: &Budget) -> Factors {
    // g(xⁿ) has very many factors modulo every prime, so first split it as g splits.
    let stride = f.terms().fold(0, |stride, (exponents, _)| num_integer::gcd(stride, exponents[0]));
    let Some(n) = (2..=stride).find(|n| stride % n == 0) else { return zassenhaus(f, x, budget) };
    let g = Poly::from_terms(f.vars(), f.terms().map(|(exponents, c)| (vec![exponents[0] / n], c)));
    let mut all = Vec::new();
    for factor in factors(&g, x, budget)? {
        let stretched = factor.substitute(x, &Poly::power_of(x, n)).unwrap_or_default();
        all.extend(zassenhaus(&stretched, x, budget)?);
    }
    Ok(all)
}

fn zassenhaus(f: &Poly, x: &Var, budget: &Budget) -> Factors {
    let dense = f.to_dense();
    let Some(split) = best_split(&dense, budget)? else { return Ok(vec![f.clone()]) };
    // Mignotte: a factor scaled to f's leading coefficient has a height of at most 2ⁿ·‖f‖₂.
    let norm_bits = f.coefficient_bits() + dense.len().bit_len();
    let bits = norm_bits + dense.len() + SPARE_BITS;
    let (modulus, lifted) = hensel(&dense, split.prime, &split.factors(), bits, budget)?;
    recombine(f, x, lifted, &modulus, budget)
}

/// The split with the fewest factors among those modulo a few primes, or `None` if their degrees
/// prove that `f` is irreducible.
fn best_split(f: &[IBig], budget: &Budget) -> Result<Option<DegreeSplit>, Spent> {
    let degree = f.len() - 1;
    // Bit d is set while a factor of degree d is possible.
    let mut possible = (UBig::ONE << f.len()) - UBig::ONE;
    let mut splits = Vec::new();
    for prime in Prime::all() {
        if possible.count_ones() <= 2 {
            return Ok(None);
        }
        // Another prime is worth its cost only if there are many products to try.
        let count = |split: &DegreeSplit| split.degrees().count();
        let best = splits.iter().map(count).position_min();
        if let Some(best) =
            best.filter(|&best| count(&splits[best]).min(24) <= 4 + 2 * splits.len())
        {
            return Ok(Some(splits.swap_remove(best)));
        }
        budget.spend((degree + 30) * degree.pow(2) / 500 + 10)?;
        let image = prime.image(f);
        if let Some(split) =
            (image.len() == f.len()).then(|| DegreeSplit::new(prime, &image)).flatten()
        {
            possible &= split.degrees().fold(UBig::ONE, |sums, d| (&sums << d) | &sums);
            splits.push(split);
        }
    }
    Err(Spent)
}

/// A power of `prime` with more than `bits` bits, and the monic factors of `f` modulo it.
fn hensel(
    f: &[IBig],
    prime: Prime,
    factors: &[Residues],
    bits: usize,
    budget: &Budget,
) -> Result<(IBig, Vec<Vec<IBig>>), Spent> {
    let image = prime.image(f);
    let inverse = |factor: &Residues| prime.inverse_mod(&prime.div_rem(&image, factor).0, factor);
    let inverses = factors.iter().map(inverse).collect_vec();
    let mut lifted =
        factors.iter().map(|g| g.iter().map(|&c| c.into()).collect_vec()).collect_vec();
    let mut modulus = IBig::from(prime.get());
    while modulus.bit_len() <= bits {
        budget.spend_on(f.len().pow(2) / 2, modulus.bit_len())?;
        let next = &modulus * prime.get();
        let product = product(&f[f.len() - 1], lifted.iter(), &next);
        let error = f.iter().zip(product).map(|(c, near)| prime.residue(&((c - near) / &modulus)));
        let error = prime.reduce(error.collect());
        for (lifted, factor, inverse) in itertools::izip!(&mut lifted, factors, &inverses) {
            for (c, digit) in lifted.iter_mut().zip(prime.mul_mod(&error, inverse, factor)) {
                *c += &modulus * digit;
            }
        }
        modulus = next;
    }
    Ok((modulus, lifted))
}

fn product<'a>(
    lead: &IBig,
    factors: impl Iterator<Item = &'a Vec<IBig>>,
    modulus: &IBig,
) -> Vec<IBig> {
    factors.fold(vec![lead.clone()], |f, g| {
        let mut product = vec![IBig::ZERO; f.len() + g.len() - 1];
        for ((i, a), (j, b)) in f.iter().enumerate().cartesian_product(g.iter().enumerate()) {
            product[i + j] += a * b;
        }
        product.into_iter().map(|c| balanced(c, modulus)).collect()
    })
}

/// Finds the subsets of the lifted factors whose products divide `f`.
fn recombine(
    f: &Poly,
    x: &Var,
    lifted: Vec<Vec<IBig>>,
    modulus: &IBig,
    budget: &Budget,
) -> Factors {
    let integer =
        |poly: Poly| poly.as_constant().as_ref().map(Rational::parts).unwrap_or_default().0;
    let lead = integer(f.leading_in(x));
    let ends = &lead * integer(f.coefficient(x, 0));
    // A product's second coefficient is the sum of its factors', and is tiny in a true factor.
    // It is kept here as a fraction of the modulus, in units of 2⁻³².
    let second = |g: &[IBig]| (balanced(&lead * &g[g.len() - 2], modulus) << 32) / modulus;
    let tagged = |g: Vec<IBig>| (i64::try_from(second(&g)).unwrap_or_default() as i32, g);
    let slack = (1 << (32 - SPARE_BITS)) + lifted.len() as u32;
    split_by_subsets(f, lifted.into_iter().map(tagged).collect(), budget, |rest, subset| {
        let sum = subset.iter().fold(0, |sum: i32, (second, _)| sum.wrapping_add(*second));
        if sum.unsigned_abs() > slack {
            return Ok(None);
        }
        budget.spend_on(2 * subset.len(), modulus.bit_len())?;
        let last = subset.iter().fold(lead.clone(), |last, (_, g)| balanced(last * &g[0], modulus));
        if last.is_zero() || !(&ends % last).is_zero() {
            return Ok(None);
        }
        budget.spend_on(rest.degree(x).pow(2) as usize / 2, modulus.bit_len())?;
        let candidate = product(&lead, subset.iter().map(|(_, g)| g), modulus);
        Ok(Some(primitive(&Poly::from_dense(x, &candidate))))
    })
}
