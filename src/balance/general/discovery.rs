//! Finding the relations that special proportions bring, and proving them.
//!
//! A relation is guessed from the Taylor series along the mode, its coefficients are recognised as
//! exact numbers, and it is then proved by a polynomial identity. A wrong guess only fails to be
//! proved.

use itertools::Itertools;

use super::{FIRST_DEGREE, Prover, scopes};
use crate::exact::{Ball, Budget, Matrix, Ranked, Spent, Zero};
use crate::poly::Expr;
use crate::poly::ideal::{Basis, Graded, Monomial, Span};

/// Relations are not sought among more monomials than this.
const CANDIDATES: usize = 130;
/// The steps that a proof gets at its first try, and the factor by which each further try gets more.
const RATION: (u64, u64) = (200_000, 8);

/// How hard the proof of one relation is sought.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The greatest degree of an identity.
    degree: usize,
    steps: u64,
}

impl Effort {
    pub fn unrationed(degree: usize) -> Self {
        Self { degree, steps: u64::MAX }
    }
}

/// The kinds of relation, from the simplest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Linear,
    Quadratic,
    /// Linear in the rates, with coefficients that are linear in the coordinates.
    Velocity,
}

impl Kind {
    const ALL: [Self; 3] = [Self::Linear, Self::Quadratic, Self::Velocity];

    fn monomials(self, coordinates: &[usize]) -> Vec<Monomial> {
        let of_degree =
            |k| coordinates.iter().copied().combinations_with_replacement(k).map(Monomial::new);
        let linear = of_degree(0).chain(of_degree(1));
        match self {
            Self::Linear => linear.collect(),
            Self::Quadratic => linear.chain(of_degree(2).ranked()).collect(),
            Self::Velocity => {
                let rates = coordinates.iter().map(|k| Monomial::new([Monomial::RATE + k]));
                linear.cartesian_product(rates).map(|(a, b)| a.times(b)).ranked().collect()
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Finding {
    /// Whether some relation was proved.
    pub proved: bool,
    /// Whether some relation seems to hold whose coefficients were not recognised.
    unrecognised: bool,
    /// Whether a proof was broken off for want of steps.
    postponed: bool,
}

/// What is known about some coordinates, in those coordinates alone.
struct Local {
    /// Those of the scope's coordinates among which no linear relation is known.
    coordinates: Vec<usize>,
    basis: Basis,
}

impl Prover<'_> {
    /// Seeks each kind of relation in each scope, and returns whether the bounds then meet.
    ///
    /// A relation may be true, hard to prove and of no use. So a proof that runs long waits until the
    /// easier ones have had their turn.
    pub(super) fn explore(&mut self, scopes: &[Vec<usize>], degree: usize) -> Result<bool, Spent> {
        let (mut waiting, mut effort) =
            (scopes.iter().collect_vec(), Effort { degree, steps: RATION.0 });
        while !waiting.is_empty() {
            let mut open = std::mem::take(&mut waiting);
            for kind in Kind::ALL {
                let (mut progress, count) = (false, open.len());
                for (place, scope) in (1..).zip(std::mem::take(&mut open)) {
                    self.budget.announce(&format!(
                        "seeking identities of degree {degree}, part {place} of {count}"
                    ));
                    let finding = self.discover(scope, kind, effort)?;
                    progress |= finding.proved;
                    if finding.postponed {
                        waiting.push(scope);
                    } else if !finding.unrecognised {
                        // Else the next kind would only meet the same numbers, many times over.
                        open.push(scope);
                    }
                }
                if progress && self.squeeze()? {
                    return Ok(true);
                }
            }
            effort.steps = effort.steps.saturating_mul(RATION.1);
        }
        Ok(false)
    }

    /// Proves the law of cosines for each rigid triangle, which needs no guessing, and returns
    /// whether the bounds then meet.
    pub(super) fn stiffen_triangles(&mut self) -> Result<bool, Spent> {
        let mut progress = false;
        for triangle in self.linkage.triangles(&self.equations, &self.assembly) {
            self.budget.announce("proving a triangle rigid");
            let moving = triangle.links.into_iter().filter(|&link| link != 0).ranked();
            let scope = moving.flat_map(|link| self.equations.axis_coordinates(link)).collect_vec();
            for law in triangle.laws {
                let goals = Vec::from_iter(self.in_independent_coordinates(law, &scope)?);
                progress |= self.prove_all(goals, &scope, Effort::unrationed(FIRST_DEGREE))?.proved;
            }
        }
        Ok(progress && self.squeeze()?)
    }

    /// Seeks relations of one kind within a scope.
    fn discover(&mut self, scope: &[usize], kind: Kind, effort: Effort) -> Result<Finding, Spent> {
        let coordinates = self.independent_coordinates(scope)?;
        let (candidates, _) = self.sort_out(kind.monomials(&coordinates))?;
        if candidates.len() > CANDIDATES {
            return Ok(Finding::default());
        }
        let candidates = candidates.into_iter().map(Graded::from).collect_vec();
        let orders = self.reach(candidates.len())?;
        let series = self.path.expand(&candidates, orders, self.budget)?;
        self.recogniser.focus(scopes::geometry(self.linkage, &self.equations, scope));
        let vectors = self.null_vectors(&series)?;
        let relations = vectors.iter().flatten().map(|weights| {
            candidates.iter().zip(weights).map(|(candidate, weight)| candidate.scaled(weight)).sum()
        });
        let finding = self.prove_all(relations.collect(), scope, effort)?;
        if finding.postponed || !vectors.contains(&None) {
            return Ok(finding);
        }
        let further = self.draw_consequences(scope, kind == Kind::Velocity, effort)?;
        Ok(Finding {
            proved: finding.proved || further.proved,
            unrecognised: !further.proved,
            ..further
        })
    }

    /// Adds the relations that follow from the known ones with no factor, and so need no guess.
    fn draw_consequences(
        &mut self,
        scope: &[usize],
        with_rates: bool,
        effort: Effort,
    ) -> Result<Finding, Spent> {
        let mut basis = self.local(scope, with_rates)?.basis;
        let proof = &mut self.knowledge.proof;
        let complete =
            |ration: &Budget| basis.complete(effort.degree, with_rates.into(), proof, ration);
        let postponed = self.budget.rationed(effort.steps, complete)?.is_none();
        let mut finding = Finding { postponed, ..Finding::default() };
        for fact in basis.up_to(2) {
            if !self.is_known(self.knowledge.proof.polynomial(fact))? {
                self.adopt(fact)?;
                finding.proved = true;
            }
        }
        Ok(finding)
    }

    fn is_known(&self, relation: &Graded) -> Result<bool, Spent> {
        Ok(self.knowledge.simplify(relation, self.budget)?.is_zero())
    }

    fn adopt(&mut self, fact: usize) -> Result<(), Spent> {
        self.discovered.push(fact);
        self.knowledge.basis.assume(fact, &mut self.knowledge.proof, self.budget)
    }

    /// Tries to prove each goal, a polynomial in the scope's independent coordinates and their rates.
    pub(super) fn prove_all(
        &mut self,
        goals: Vec<Graded>,
        scope: &[usize],
        effort: Effort,
    ) -> Result<Finding, Spent> {
        let (mut local, mut finding, budget) = (None, Finding::default(), self.budget);
        for goal in goals {
            if self.is_known(&goal)? {
                continue;
            }
            let local = match &mut local {
                Some(local) => local,
                None => local.insert(self.local(scope, goal.has_rates())?),
            };
            let attempt = |ration: &Budget| self.prove(&goal, local, effort.degree, ration);
            let Some(fact) = budget.rationed(effort.steps, attempt)? else {
                return Ok(Finding { postponed: true, ..finding });
            };
            if let Some(fact) = fact {
                local.basis.assume(fact, &mut self.knowledge.proof, budget)?;
                self.adopt(fact)?;
                finding.proved = true;
            }
        }
        Ok(finding)
    }

    /// The vectors that the matrix seems to send to zero, each exact if it is recognised.
    pub(super) fn null_vectors(
        &mut self,
        matrix: &Matrix<Ball>,
    ) -> Result<Vec<Option<Vec<Expr>>>, Spent> {
        self.budget.spend_on(
            matrix.rows().len() * matrix.column_count().pow(2) / 2,
            self.path.precision,
        )?;
        let exact = |vector: Vec<Ball>| {
            vector
                .iter()
                .map(|x| self.recogniser.recognise(x, self.budget))
                .process_results(|all| all.collect())
        };
        matrix.kernel().into_iter().map(exact).collect()
    }

    /// States the goal as a fact, if an identity of at most this degree shows it.
    fn prove(
        &mut self,
        goal: &Graded,
        local: &mut Local,
        greatest_degree: usize,
        budget: &Budget,
    ) -> Result<Option<usize>, Spent> {
        let proof = &mut self.knowledge.proof;
        let rates = goal.leading().map_or(0, |(monomial, _)| monomial.rates());
        for degree in 2..=greatest_degree {
            local.basis.complete(degree, rates, proof, budget)?;
            let acceptable = |factor: &Graded| {
                let factor = factor.substitute(&self.values);
                factor.is_some_and(|factor| self.path.is_nonzero_at_pose(&factor))
            };
            let shape = (&local.coordinates[..], degree);
            if let Some(fact) =
                local.basis.deduce_with_factor(goal, shape, acceptable, proof, budget)?
            {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    fn local(&mut self, scope: &[usize], with_rates: bool) -> Result<Local, Spent> {
        let mut local =
            Local { coordinates: self.independent_coordinates(scope)?, basis: Basis::default() };
        for kind in [Kind::Quadratic].into_iter().chain(with_rates.then_some(Kind::Velocity)) {
            for relation in self.sort_out(kind.monomials(&local.coordinates))?.1 {
                if let Some(fact) = self.knowledge.deduce(&relation, self.budget)? {
                    local.basis.assume(fact, &mut self.knowledge.proof, self.budget)?;
                }
            }
        }
        Ok(local)
    }

    fn independent_coordinates(&self, scope: &[usize]) -> Result<Vec<usize>, Spent> {
        Ok(self
            .sort_out(Kind::Linear.monomials(scope))?
            .0
            .into_iter()
            .flat_map(Monomial::variables)
            .collect())
    }

    /// What a linear polynomial in a scope's coordinates is known to equal in the independent ones.
    fn in_independent_coordinates(
        &self,
        polynomial: Graded,
        scope: &[usize],
    ) -> Result<Option<Graded>, Spent> {
        let monomials = Kind::Linear.monomials(scope).into_iter().map(Graded::from);
        let relation = self.dependences(monomials.chain([polynomial.clone()]))?.pop().flatten();
        Ok(relation.map(|relation| polynomial - relation))
    }

    /// The monomials that are independent as far as is known, and the relations that give the rest.
    fn sort_out(&self, monomials: Vec<Monomial>) -> Result<(Vec<Monomial>, Vec<Graded>), Spent> {
        let relations = self.dependences(monomials.iter().copied().map(Graded::from))?;
        let independent = relations.iter().positions(Option::is_none).map(|k| monomials[k]);
        Ok((independent.collect(), relations.into_iter().flatten().collect()))
    }

    /// For each polynomial, the known relation that gives it from those before it, if there is one.
    fn dependences(
        &self,
        polynomials: impl Iterator<Item = Graded>,
    ) -> Result<Vec<Option<Graded>>, Spent> {
        let mut span = Span::default();
        let relation = |source: Graded| {
            let image = self.knowledge.simplify(&source, self.budget)?;
            span.add(source, image, self.budget)
        };
        polynomials.map(relation).collect()
    }
}
