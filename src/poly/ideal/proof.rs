//! A list of polynomials that vanish on a branch of solutions, each with its reason.

use std::collections::{BTreeMap, BTreeSet};

use super::Graded;

/// Multiples of earlier facts, by the facts' numbers.
pub(crate) type Multiples = BTreeMap<usize, Graded>;

/// Why a polynomial vanishes.
#[derive(Clone, Debug)]
pub(crate) enum Reason {
    /// It is this one of the equations.
    Equation(usize),
    /// It is the rate of change of this fact.
    RateOf(usize),
    /// Times `factor`, which is not zero on the branch, it is the sum of these multiples.
    Identity { factor: Graded, multiples: Multiples },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Proof {
    facts: Vec<(Graded, Reason)>,
}

impl Proof {
    /// Adds a fact and returns its number.
    pub fn state(&mut self, polynomial: Graded, reason: Reason) -> usize {
        self.facts.push((polynomial, reason));
        self.facts.len() - 1
    }

    pub fn polynomial(&self, fact: usize) -> &Graded {
        &self.facts[fact].0
    }

    pub fn reason(&self, fact: usize) -> &Reason {
        &self.facts[fact].1
    }

    /// These facts and all that they rest on.
    pub fn support(&self, facts: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (mut needed, mut open) = (BTreeSet::new(), Vec::from_iter(facts));
        while let Some(fact) = open.pop() {
            match self.reason(fact) {
                _ if !needed.insert(fact) => {}
                Reason::Equation(_) => {}
                Reason::RateOf(earlier) => open.push(*earlier),
                Reason::Identity { multiples, .. } => open.extend(multiples.keys()),
            }
        }
        needed
    }
}
