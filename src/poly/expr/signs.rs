//! Signs that are evident from the terms of a polynomial.

use itertools::Itertools;

use super::Expr;
use crate::exact::{Field, Sign};
use crate::poly::var::Meaning;
use crate::poly::{Poly, Var};

/// The sign that the polynomial has whenever all its symbols are positive.
pub(super) fn strict_sign(poly: &Poly) -> Option<Sign> {
    common_sign(poly, &|var, _| match var.meaning() {
        Meaning::Root(_) => !var.branches(),
        _ => var.is_symbol(),
    })
}

/// The sign that the polynomial has wherever it is not zero. Only symbols that are
/// [declared positive](Var::positive) are taken to be so.
pub(super) fn weak_sign(poly: &Poly) -> Option<Sign> {
    common_sign(poly, &|var, exponent| {
        exponent % 2 == 0 || var.is_positive() || matches!(var.meaning(), Meaning::Root(_))
    })
}

/// The sign on which the constant coefficients agree, if every other power that occurs is harmless.
fn common_sign(poly: &Poly, is_harmless: &dyn Fn(&Var, i64) -> bool) -> Option<Sign> {
    let vars = poly.vars();
    let by_symbols = poly.terms().map(|(mut exponents, coefficient)| {
        let symbolic = exponents.iter_mut().zip(vars).filter(|(_, var)| !var.is_constant());
        let powers = symbolic.map(|(exponent, var)| {
            Some(std::mem::take(exponent)).filter(|&e| e == 0 || is_harmless(var, e))
        });
        Some((powers.collect::<Option<Vec<_>>>()?, (exponents, coefficient)))
    });
    let constants = by_symbols.collect::<Option<Vec<_>>>()?.into_iter().into_group_map();
    let signs =
        constants.into_values().map(|terms| Expr::from(Poly::from_terms(vars, terms)).sign());
    signs.filter(|sign| *sign != Some(Sign::Zero)).all_equal_value().ok()?
}
