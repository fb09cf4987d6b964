//! The steps of the general route, to follow or to teach from.

use itertools::Itertools;

use super::counted;
use crate::balance::Balance;
use crate::balance::general::Prover;
use crate::linkage::Linkage;
use crate::poly::Formula;
use crate::poly::ideal::{Graded, Monomial, Reason};
use crate::render::conditions::shortened;
use crate::render::{Document, Text, text};

/// The equations, the relations that special proportions add, and the two counts that meet.
pub(crate) fn proof(linkage: &Linkage, prover: &Prover<'_>) -> Document {
    let written = |polynomial: &Graded| {
        let variable = |k: usize| {
            let (letter, link) = prover.equations.meaning(k % Monomial::RATE);
            let rate = if k < Monomial::RATE { "" } else { "d" };
            Formula::symbol(&format!("{rate}{letter}_{}", linkage.links()[link].name()))
        };
        let term = |(monomial, coefficient): (Monomial, _)| {
            let powers = monomial
                .variables()
                .dedup_with_count()
                .map(|(count, k)| variable(k).power(count as i64));
            Formula::product([shortened(coefficient)].into_iter().chain(powers))
        };
        Formula::sum(polynomial.terms().map(term).collect_vec().into_iter().rev())
    };
    let vanishes = |polynomial: &Graded| text![written(polynomial), " = 0"];
    let mut document = Document::new();
    document.title("Derivation").heading("1. The equations");
    document.paragraph("Each link's frame has its origin at (x, y) and its x axis along (c, s). A leading d marks a rate of change. In SI:");
    document.equations(prover.equations.polynomials.iter().map(vanishes));
    document.paragraph(format!(
        "An interval Newton step proves that {} of these have a regular solution at the pose, which leaves {}.",
        prover.chart.pivots.len(),
        counted(prover.chart.free.len(), "freedom"),
    ));
    if !prover.chart.redundant.is_empty() {
        document.paragraph("The others are proved to follow from them on this mode.");
    }

    document.heading("2. Special relations");
    if prover.discovered.is_empty() {
        document.paragraph("None is needed: the equations and their rates of change are enough.");
    } else {
        document.paragraph(
            "The proportions make more hold on this mode. Each relation, times a factor that is not zero at the pose, \
             is a combination of the equations and of the relations before it.",
        );
        let proof = &prover.knowledge.proof;
        document.equations(prover.discovered.iter().map(|&fact| match proof.reason(fact) {
            Reason::Identity { factor, .. } if factor.degree() > 0 => {
                text![
                    vanishes(proof.polynomial(fact)),
                    format!(", with a factor of degree {}", factor.degree())
                ]
            }
            _ => vanishes(proof.polynomial(fact)),
        }));
    }

    document.heading("3. The squeeze");
    document.paragraph(
        "Momentum is linear in each link's m, qx, qy and J. Divided by all of the above, it leaves a remainder whose \
         coefficients are sufficient conditions. Its Taylor coefficients along the mode, in intervals, are necessary ones.",
    );
    let counts = Balance::BOTH.into_iter().zip(&prover.bounds).filter_map(|(balance, bound)| {
        let (conditions, rank) = bound.as_ref()?;
        Some(Text::from(format!(
            "{balance} balance: {} sufficient, and a rank of at least {rank}",
            conditions.len()
        )))
    });
    document
        .list(counts)
        .paragraph("The counts meet, so the conditions are complete and independent.");
    document
}
