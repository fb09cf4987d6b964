//! Conditions for symbolic geometry in general position.
//!
//! The loop equations, divided out with symbolic coefficients, give sufficient conditions. They are
//! also necessary in general if they are for one choice of the lengths, because a rank can only drop
//! in special position.

use itertools::Itertools;

use super::{Knowledge, Prover};
use crate::balance::{Balance, BalanceError, Conditions, PartialProof};
use crate::exact::{Budget, Field, Rational};
use crate::linkage::{Equations, Linkage, assemble_anyhow};
use crate::poly::Expr;

/// How many choices of the lengths are tried, since most do not assemble.
const CHOICES: usize = 300;
/// How many of those that assemble are compared.
const COMPARISONS: usize = 3;

/// The dynamic conditions of several loops are too long to be of use, and are not derived.
pub(in crate::balance) fn derive_symbolic(
    linkage: &Linkage,
    budget: &Budget,
) -> Result<[Conditions; 2], BalanceError> {
    let several_loops = linkage.loops().closures.len() > 1;
    let equations = Equations::new(linkage);
    let mut bounds = [None, None];
    let used = (0..equations.polynomials.len())
        .filter(|&k| !several_loops || equations.polynomials[k].degree() < 2);
    if let Ok(knowledge) = Knowledge::new(&equations, used, budget) {
        for balance in Balance::BOTH.into_iter().take(if several_loops { 1 } else { 2 }) {
            let conditions = knowledge.sufficient(linkage, &equations.momenta(), balance, budget);
            bounds[balance as usize] = conditions.ok().map(|conditions| (conditions, 0));
        }
    }

    let mut rng = fastrand::Rng::with_seed(1);
    let instances = std::iter::repeat_with(|| instance(linkage, &mut rng)).take(CHOICES).flatten();
    let assembled =
        instances.filter_map(|instance| Some((assemble_anyhow(&instance).ok()?, instance)));
    for (assembly, instance) in assembled.take(COMPARISONS) {
        // With no redundant equation, the configuration persists as the lengths vary.
        let prover = Prover::new(&instance, &assembly, budget).ok();
        let Some(mut prover) = prover.filter(|prover| prover.chart.redundant.is_empty()) else {
            continue;
        };
        if prover.squeeze().is_ok() {
            for ((_, known), (_, rank)) in
                bounds.iter_mut().flatten().zip(prover.bounds.iter().flatten())
            {
                *known = (*known).max(*rank);
            }
        }
        if bounds.iter().flatten().all(|(conditions, rank)| conditions.len() == *rank) {
            break;
        }
    }
    let proof = PartialProof::new(bounds);
    match Balance::BOTH.map(|balance| proof.complete(balance).cloned()) {
        [Some(a), Some(b)] => Ok([a, b]),
        [Some(a), None] if several_loops => Err(BalanceError::StaticOnly(a)),
        _ => Err(proof.into()),
    }
}

/// The linkage with arbitrary lengths of about the size of its numeric ones.
fn instance(linkage: &Linkage, rng: &mut fastrand::Rng) -> Option<Linkage> {
    let points =
        linkage.links().iter().flat_map(|link| link.points()).flat_map(|(_, at)| [&at.re, &at.im]);
    let largest = points.filter_map(Expr::approximate).fold(0.0, |largest, x| x.abs().max(largest));
    let size =
        Rational::from(2).pow(if largest.is_normal() { largest.log2().round() as i64 } else { 0 });
    let arbitrary = |symbol| (symbol, Expr::from(Rational::new(rng.i64(200..1500), 1000) * &size));
    let values = linkage.geometry_symbols().into_iter().map(arbitrary).collect_vec();
    linkage.with_geometry(|coordinate| coordinate.substitute(&values))
}
