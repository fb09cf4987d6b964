//! The polynomials that are proved to vanish on a mode.

use std::collections::BTreeSet;

use super::format::{Fact, Mode};
use super::model::Model;
use super::polynomial::{Polynomial, Variable};
use super::pose::Motion;
use super::ring::Ring;
use super::{Checked, invalid, require, within};

/// Checks each fact from earlier ones, and that all equations of the linkage hold on the mode.
pub(super) fn check(
    ring: &Ring,
    model: &Model,
    motion: &Motion<'_>,
    mode: &Mode,
) -> Checked<BTreeSet<Polynomial>> {
    let solved: BTreeSet<usize> = mode.pose.pivots.iter().map(|(equation, _)| *equation).collect();
    let has_rates =
        |polynomial: &Polynomial| polynomial.variables().any(|v| matches!(v, Variable::Rate(_)));
    let mut known: Vec<Polynomial> = Vec::new();
    for fact in &mode.facts {
        let earlier =
            |number: usize| known.get(number).ok_or(invalid("it rests on no earlier fact"));
        let polynomial = || match fact {
            Fact::Equation(number) => {
                require(solved.contains(number), "that equation is not among the pivots")?;
                Ok(model.equations[*number].clone())
            }
            Fact::RateOf(number) => {
                require(!has_rates(earlier(*number)?), "it is the rate of a rate")?;
                Ok(earlier(*number)?.rate())
            }
            Fact::Identity { polynomial, factor, multiples } => {
                let (polynomial, factor) = (ring.polynomial(polynomial)?, ring.polynomial(factor)?);
                require(
                    !has_rates(&factor) && motion.at_pose(&factor).excludes_zero(),
                    "its factor may vanish",
                )?;
                let pairs = multiples
                    .iter()
                    .map(|(number, text)| Ok((ring.polynomial(text)?, earlier(*number)?)));
                let pairs = pairs.collect::<Checked<Vec<_>>>()?;
                let sum = ring.dot(pairs.iter().map(|(multiplier, fact)| (multiplier, *fact)))?;
                require(ring.dot([(&factor, &polynomial)])? == sum, "its two sides differ")?;
                Ok(polynomial)
            }
        };
        known.push(within(format!("fact {}", known.len()), polynomial())?);
    }
    let known: BTreeSet<_> = known.into_iter().chain([Polynomial::default()]).collect();
    match (0..model.equations.len())
        .find(|k| !solved.contains(k) && !known.contains(&model.equations[*k]))
    {
        Some(k) => Err(invalid(format!("equation {k} is not shown to hold"))),
        None => Ok(known),
    }
}
