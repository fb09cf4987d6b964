//! The relations of degree at most 2 that are proved to hold on a mode, and the conditions that
//! they make sufficient.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::balance::{Balance, Conditions};
use crate::exact::{Budget, Spent, Zero};
use crate::linkage::{Equations, Linkage};
use crate::poly::Expr;
use crate::poly::ideal::{Basis, Graded, Monomial, Proof, Reason};

pub(crate) struct Knowledge {
    pub proof: Proof,
    pub(super) basis: Basis,
}

impl Knowledge {
    /// What follows directly from some of the equations.
    pub(super) fn new(
        equations: &Equations,
        used: impl Iterator<Item = usize>,
        budget: &Budget,
    ) -> Result<Self, Spent> {
        let mut knowledge = Self { proof: Proof::default(), basis: Basis::default() };
        for index in used.sorted_by_key(|&index| equations.polynomials[index].degree()) {
            let fact = knowledge
                .proof
                .state(equations.polynomials[index].clone(), Reason::Equation(index));
            knowledge.basis.assume(fact, &mut knowledge.proof, budget)?;
        }
        Ok(knowledge)
    }

    /// The polynomial with all known relations divided out.
    pub fn simplify(&self, polynomial: &Graded, budget: &Budget) -> Result<Graded, Spent> {
        self.basis.remainder(polynomial, &self.proof, budget)
    }

    /// States a polynomial as a fact, if the known relations make it vanish.
    pub fn deduce(&mut self, polynomial: &Graded, budget: &Budget) -> Result<Option<usize>, Spent> {
        self.basis.deduce(polynomial, Monomial::default().into(), &mut self.proof, budget)
    }

    /// The conditions under which the known relations make the momentum vanish: each coefficient
    /// of what is left of it.
    pub(super) fn sufficient(
        &self,
        linkage: &Linkage,
        momenta: &[[Graded; 3]],
        balance: Balance,
        budget: &Budget,
    ) -> Result<Conditions, Spent> {
        let mut forms = BTreeMap::new();
        for (unknown, momentum) in momenta.iter().enumerate() {
            for (component, polynomial) in momentum[..balance.components()].iter().enumerate() {
                for (monomial, coefficient) in self.simplify(polynomial, budget)?.terms() {
                    let form = forms
                        .entry((component, monomial))
                        .or_insert_with(|| vec![Expr::zero(); momenta.len()]);
                    form[unknown] = coefficient.clone();
                }
            }
        }
        budget.spend(forms.len() * momenta.len())?;
        Conditions::solve_metered(linkage, forms.into_values(), |steps| budget.spend(steps))
    }
}
