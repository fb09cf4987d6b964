//! Greatest common divisors.
//!
//! Images modulo a prime settle most cases. The rest go to the heuristic of Char, Geddes and Gonnet
//! or, where its integers would be huge, to Hensel lifting. Division confirms what either finds.

use dashu_base::DivRemEuclid;
use dashu_int::IBig;
use fastrand::Rng;
use itertools::Itertools;

use super::budget::Budget;
use super::lift::{Point, lift, main_variable};
use super::{FactorError, primitive};
use crate::exact::{One, Rational, Zero};
use crate::poly::{Poly, Var};

/// With three or more variables, the heuristic may use integers of up to this many bits.
const HEURISTIC_BITS: f64 = 5e4;
/// Past this degree, only Euclid's algorithm keeps a sparse polynomial sparse.
const DENSE_DEGREE: i64 = 1 << 16;

type Found = Result<Poly, FactorError>;

impl Poly {
    /// The greatest common divisor, which is [primitive](Self::unit_and_primitive); zero if both
    /// are zero. Single terms are units, so they never count as common factors.
    ///
    /// ```
    /// use counterpoise::poly::{Poly, Var};
    ///
    /// let (x, y) = (Poly::from(&Var::new("x")), Poly::from(&Var::new("y")));
    /// assert_eq!((x.pow(2) - y.pow(2)).gcd(&(x.pow(3) - y.pow(3))), x - y);
    /// ```
    pub fn gcd(&self, other: &Self) -> Self {
        gcd(self, other, &mut { Budget::UNLIMITED }).expect("only a budget can stop a gcd")
    }
}

pub(super) fn gcd(a: &Poly, b: &Poly, budget: &mut Budget) -> Found {
    let (a, b) = if a.term_count() < b.term_count() { (b, a) } else { (a, b) };
    match b.term_count() {
        0 => return Ok(primitive(a)),
        1 => return Ok(Poly::one()),
        _ => {}
    }
    let (a, b) = (&primitive(a), &primitive(b));
    if a == b {
        return Ok(b.clone());
    }
    budget.spend(200.0 * (a.term_count() * (a.vars().len() + b.vars().len())) as f64)?;
    let bounds = a.gcd_degree_bounds(b);
    if bounds.iter().all(|&bound| bound == 0) {
        return Ok(Poly::one());
    }
    let bound = |var: &Var| b.vars().binary_search(var).map_or(0, |place| bounds[place]);
    let vars = || a.vars().iter().chain(b.vars());
    let degree = |var: &Var| a.degree(var).max(b.degree(var));
    let sparse = vars().any(|var| degree(var) > DENSE_DEGREE);
    for (part, whole) in [(b, a), (a, b)] {
        let may_divide = part.vars().iter().all(|var| bound(var) == part.degree(var));
        if may_divide && !sparse && whole.exact_div(part).is_some() {
            return Ok(part.clone());
        }
    }
    if let Some(absent) = vars().find(|var| bound(var) == 0) {
        return common_content(&[a, b], absent, budget);
    }
    let points: f64 = a.vars().iter().map(|var| degree(var) as f64 + 1.0).product();
    let bits = points * (a.coefficient_bits().min(b.coefficient_bits()) + 8) as f64;
    if sparse {
        by_remainders(a, b, budget)
    } else if a.vars().len() <= 2 || bits <= HEURISTIC_BITS {
        by_large_integers(a, b, budget)
    } else {
        by_lifting(a, b, budget)
    }
}

/// The greatest common divisor of all the coefficients that the polynomials have in `var`.
pub(super) fn common_content(polys: &[&Poly], var: &Var, budget: &mut Budget) -> Found {
    let coefficients = polys.iter().flat_map(|poly| poly.coefficients_in(var)).map(|(_, c)| c);
    let mut common = Poly::zero();
    for coefficient in coefficients.sorted_by_key(Poly::term_count) {
        common = gcd(&common, &coefficient, budget)?;
        if common.is_one() {
            break;
        }
    }
    Ok(common)
}

/// The primitive polynomial without the factors in which `var` does not occur.
pub(super) fn without_content(poly: &Poly, var: &Var, budget: &mut Budget) -> Found {
    Ok(primitive(&poly.over(&common_content(&[poly], var, budget)?)))
}

/// Sets a variable to an integer ξ, and reads the gcd of the images as digits in base ξ.
///
/// If ξ exceeds twice the height of either polynomial by 2 or more, a result that divides both is
/// their gcd. The images' stray common factor is bounded, so every large enough ξ succeeds.
pub(super) fn by_large_integers(a: &Poly, b: &Poly, budget: &mut Budget) -> Found {
    let var = &a.vars()[0];
    let mut random = Rng::with_seed(a.vars().len() as u64);
    let mut bits = a.coefficient_bits().min(b.coefficient_bits()) + 6;
    loop {
        let length = bits * a.degree(var).max(b.degree(var)) as usize;
        budget.spend_products(8.0, length + a.coefficient_bits().max(b.coefficient_bits()))?;
        let base = (IBig::ONE << bits) + (random.u8(..64) | 1);
        let (left, right) = (a.at(var, &base), b.at(var, &base));
        if !left.is_zero() && !right.is_zero() {
            let image = common_term(&left, &right) * gcd(&left, &right, budget)?;
            let candidate = primitive(&from_digits(&image, var, &base));
            if b.exact_div(&candidate).is_some() && a.exact_div(&candidate).is_some() {
                return Ok(candidate);
            }
        }
        bits += bits / 2;
    }
}

/// The largest single term that divides both, when exponents may not be negative.
fn common_term(a: &Poly, b: &Poly) -> Poly {
    let content = |poly: &Poly| poly.unit_and_primitive().0.terms().next().unwrap_or_default().1;
    let least = |var: &Var| a.exponent_range(var).0.min(b.exponent_range(var).0);
    Poly::from_terms(
        a.vars(),
        [(a.vars().iter().map(least).collect(), content(a).gcd(&content(b)))],
    )
}

/// The polynomial with the smallest coefficients that is `image` when `var` is `base`.
fn from_digits(image: &Poly, var: &Var, base: &IBig) -> Poly {
    let half = base >> 1;
    let mut terms = Vec::new();
    for (exponents, coefficient) in image.terms() {
        let (mut rest, mut power) = (coefficient.parts().0, 0);
        while !rest.is_zero() {
            let (quotient, digit) = (rest + &half).div_rem_euclid(base);
            let digit = Rational::from_ibig(IBig::from(digit) - &half);
            terms.push(([&exponents[..], &[power]].concat(), digit));
            (rest, power) = (quotient, power + 1);
        }
    }
    Poly::from_terms(&[image.vars(), std::slice::from_ref(var)].concat(), terms)
}

/// Lifts the gcd of images in one variable, with its cofactor, to a factor of `b + c·a`
/// (the EZ algorithm of Moses and Yun). The multiple of `a` is there to make the two coprime.
pub(super) fn by_lifting(a: &Poly, b: &Poly, budget: &mut Budget) -> Found {
    let var = main_variable(b);
    let content = common_content(&[a, b], var, budget)?;
    let (a, b) = (without_content(a, var, budget)?, without_content(b, var, budget)?);
    let mut random = Rng::with_seed(0);
    let mut attempt = 0;
    loop {
        attempt += 1;
        let point = Point::random(&[&a, &b], var, attempt, &mut random);
        let (Some(left), Some(right)) = (point.image(&a, budget)?, point.image(&b, budget)?) else {
            continue;
        };
        let common = gcd(&left, &right, budget)?;
        if common.is_one() {
            return Ok(content);
        }
        for whole in [b.clone(), &b + a.scaled(&random.i64(1..=attempt).into())] {
            let Some(factor) = lift(&whole, &common, &point, budget)? else { continue };
            if b.exact_div(&factor).is_some() && a.exact_div(&factor).is_some() {
                return Ok(factor * content);
            }
        }
    }
}

/// Euclid's algorithm with primitive remainders.
pub(super) fn by_remainders(a: &Poly, b: &Poly, budget: &mut Budget) -> Found {
    let var = a.vars().iter().min_by_key(|var| a.degree(var)).unwrap_or(&a.vars()[0]);
    let content = common_content(&[a, b], var, budget)?;
    let (mut a, mut b) = (without_content(a, var, budget)?, without_content(b, var, budget)?);
    while b.degree(var) > 0 {
        if a.degree(var) >= b.degree(var) {
            a = a.pseudo_remainder(&b, var);
            if a.is_zero() {
                return Ok(b * content);
            }
            a = without_content(&a, var, budget)?;
        }
        (a, b) = (b, a);
    }
    Ok(content)
}
