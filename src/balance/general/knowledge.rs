//! The relations of degree at most 2 that are proved to hold on a mode, and the conditions that
//! they make sufficient.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::balance::Conditions;
use crate::exact::{Budget, Ranked, Spent, Zero};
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
        for index in used.ranked_by_key(|&index| equations.polynomials[index].degree()) {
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

    /// What is left of those polynomials that the known relations do not make vanish.
    pub(super) fn open(
        &self,
        polynomials: impl Iterator<Item = Graded>,
        budget: &Budget,
    ) -> Result<Vec<Graded>, Spent> {
        polynomials.map(|p| self.simplify(&p, budget)).filter_ok(|rest| !rest.is_zero()).collect()
    }

    /// States a polynomial as a fact, if the known relations make it vanish.
    pub fn deduce(&mut self, polynomial: &Graded, budget: &Budget) -> Result<Option<usize>, Spent> {
        self.basis.deduce(polynomial, Monomial::default().into(), &mut self.proof, budget)
    }

    /// The conditions under which the known relations make these components vanish: each
    /// coefficient of what is left of them.
    pub(super) fn sufficient(
        &self,
        linkage: &Linkage,
        components: &[Vec<Graded>],
        budget: &Budget,
    ) -> Result<Conditions, Spent> {
        let (mut forms, width) = (BTreeMap::new(), linkage.blocks().width());
        for (component, units) in components.iter().enumerate() {
            for (unknown, unit) in units.iter().enumerate() {
                for (monomial, coefficient) in self.simplify(unit, budget)?.terms() {
                    let form = forms.entry((component, monomial));
                    form.or_insert_with(|| vec![Expr::zero(); width])[unknown] =
                        coefficient.clone();
                }
            }
        }
        budget.spend(forms.len() * width)?;
        Conditions::solve_metered(linkage, forms.into_values(), |steps| budget.spend(steps))
    }
}
