//! The conditions of any linkage, squeezed from both sides.
//!
//! *Sufficient:* relations that are proved to hold on the mode simplify the momentum, and it
//! vanishes if each coefficient of what is left does. *Necessary:* the Taylor series of the momentum
//! along the mode, in intervals, has at least as many independent rows as there are conditions.
//!
//! In general position the loop equations are all the relations there are. While the two counts
//! differ, more relations are sought, in ever larger parts of the linkage.

mod discovery;
mod knowledge;
mod scopes;
mod symbolic;

use itertools::Itertools;

use discovery::Effort;
pub(crate) use knowledge::Knowledge;
pub(super) use symbolic::derive_symbolic;

use super::{Balance, BalanceError, Conditions, PartialProof};
use crate::exact::{Ball, Budget, Field, Matrix, Spent, Zero};
use crate::linkage::{Assembly, AssemblyError, Chart, Equations, Linkage, Path};
use crate::poly::ideal::{Graded, Monomial};
use crate::poly::{Expr, Recogniser, Var};

/// The degree of the identities that the first round tries. Each round adds one.
const FIRST_DEGREE: usize = 4;

/// A proof for the mode through an assembly, finished or under way.
pub(crate) struct Prover<'a> {
    linkage: &'a Linkage,
    assembly: Assembly,
    budget: &'a Budget,
    pub equations: Equations,
    pub momenta: Vec<[Graded; 3]>,
    pub chart: Chart,
    pub path: Path,
    pub knowledge: Knowledge,
    /// For each kind of balance, conditions that are sufficient, and how many are proved necessary.
    pub bounds: [Option<(Conditions, usize)>; 2],
    /// The facts that special proportions have added.
    pub discovered: Vec<usize>,
    /// If the knowledge has symbols, the values that they have on the path.
    values: Vec<(Var, Expr)>,
    recogniser: Recogniser,
    /// Each round works at twice the precision of the one before.
    round: usize,
}

impl<'a> Prover<'a> {
    /// Proves that there is a regular configuration next to the assembly.
    pub fn new(
        linkage: &'a Linkage,
        assembly: &Assembly,
        budget: &'a Budget,
    ) -> Result<Self, BalanceError> {
        budget.announce("enclosing the pose");
        let singular = || {
            let links = linkage.moving_links().iter().map(|link| link.name().to_owned()).collect();
            BalanceError::Assembly(AssemblyError::Singular { links })
        };
        let spent = |Spent| BalanceError::from(PartialProof::default());
        let equations = Equations::new(linkage);
        budget.spend(equations.coordinate_count().pow(3) / 200).map_err(spent)?;
        let chart =
            Chart::new(&equations, &Equations::pose(linkage, assembly), assembly.freedoms());
        let chart = chart.ok_or_else(singular)?;
        let path =
            sound_path(&equations, &chart, 12, 320, budget).map_err(spent)?.ok_or_else(singular)?;
        let redundant = chart.redundant.iter().map(|&index| &equations.polynomials[index]);
        let misses = path.expand(redundant, path.orders(), budget).map_err(spent)?;
        if misses.rows().iter().flatten().any(|miss| miss.pivot_quality().is_some()) {
            return Err(BalanceError::AlmostMoves);
        }
        let used = chart.pivots.iter().map(|(equation, _)| *equation);
        Ok(Self {
            knowledge: Knowledge::new(&equations, used, budget).map_err(spent)?,
            momenta: equations.momenta(),
            recogniser: Recogniser::new(linkage.geometry()),
            assembly: assembly.clone(),
            bounds: [None, None],
            discovered: Vec::new(),
            values: Vec::new(),
            round: 0,
            linkage,
            budget,
            equations,
            chart,
            path,
        })
    }

    /// The static and the dynamic conditions, proved complete and independent.
    pub fn finish(&mut self) -> Result<[Conditions; 2], BalanceError> {
        if let (Ok(true), [Some((a, _)), Some((b, _))]) = (self.search(), &self.bounds) {
            return Ok([a.clone(), b.clone()]);
        }
        // Until the linkage is proved to move, nothing is proved necessary.
        let moves = self.unproved_equations(&Budget::default()).is_ok_and(|open| open.is_empty());
        let bounds = self
            .bounds
            .clone()
            .map(|bound| bound.map(|(c, rank)| (c, if moves { rank } else { 0 })));
        Err(PartialProof::new(bounds).into())
    }

    /// Whether a polynomial in the coordinates and their rates is proved not to vanish on the mode.
    pub fn is_nonzero(&self, polynomial: &Graded) -> bool {
        let budget = Budget::default();
        self.unproved_equations(&budget).is_ok_and(|open| open.is_empty())
            && self
                .path
                .expand([polynomial], self.path.orders(), &budget)
                .is_ok_and(|series| series.rank() > 0)
    }

    /// One component of the momentum of a design.
    pub fn momentum(&self, parameters: &[Expr], component: usize) -> Graded {
        self.momenta.iter().zip(parameters).map(|(momentum, x)| momentum[component].scaled(x)).sum()
    }

    /// Builds the path again at twice the precision.
    pub fn sharpen(&mut self) -> Result<(), Spent> {
        self.round += 1;
        self.reach(self.path.orders().saturating_sub(8)).map(drop)
    }

    fn search(&mut self) -> Result<bool, Spent> {
        if self.squeeze()? || self.stiffen_triangles()? {
            return Ok(true);
        }
        let [loops, pairs] = scopes::scopes(self.linkage, &self.equations);
        let whole = [(0..self.equations.coordinate_count()).collect_vec()];
        for degree in FIRST_DEGREE..=Monomial::DEGREE {
            if self.explore(&loops, degree)?
                || self.squeeze_harder()?
                || self.explore(&pairs, degree)?
                || self.explore(&whole, degree)?
            {
                return Ok(true);
            }
            let goals = self.remaining_goals()?;
            if self.prove_all(goals, &whole[0], Effort::unrationed(degree))?.proved
                && self.squeeze()?
            {
                return Ok(true);
            }
            self.round += 1;
        }
        Ok(false)
    }

    /// Tries the next round's longer series, in case it is the rank that falls short. The cheaper
    /// path is taken back unless the rank rises.
    fn squeeze_harder(&mut self) -> Result<bool, Spent> {
        let ranks = |this: &Self| this.bounds.iter().flatten().map(|(_, rank)| rank).sum::<usize>();
        let (before, path) = (ranks(self), self.path.clone());
        self.round += 1;
        let outcome = self.squeeze();
        self.round -= 1;
        if ranks(self) == before {
            self.path = path;
        }
        outcome
    }

    /// Brings both bounds up to date, and returns whether they meet.
    fn squeeze(&mut self) -> Result<bool, Spent> {
        for balance in Balance::BOTH {
            if self.is_settled(balance) {
                continue;
            }
            self.budget.announce(&format!("counting the {balance} conditions"));
            let conditions =
                self.knowledge.sufficient(self.linkage, &self.momenta, balance, self.budget)?;
            let known = self.bounds[balance as usize].take().map_or(0, |(_, rank)| rank);
            self.bounds[balance as usize] = Some((conditions.clone(), known));
            if known < conditions.len() {
                let series = self.momentum_series(&conditions, balance)?;
                self.budget.spend_on(
                    series.rows().len() * conditions.len().pow(2) / 2,
                    self.path.precision,
                )?;
                self.bounds[balance as usize] = Some((conditions, series.rank().max(known)));
            }
        }
        Ok(Balance::BOTH.into_iter().all(|b| self.is_settled(b))
            && self.unproved_equations(self.budget)?.is_empty())
    }

    fn is_settled(&self, balance: Balance) -> bool {
        self.bounds[balance as usize]
            .as_ref()
            .is_some_and(|(conditions, rank)| conditions.len() == *rank)
    }

    /// The Taylor coefficients of the momentum of each unknown that a condition is solved for.
    fn momentum_series(
        &mut self,
        conditions: &Conditions,
        balance: Balance,
    ) -> Result<Matrix<Ball>, Spent> {
        // The linear momentum accounts for the static conditions, and the angular for the rest.
        let linear = self.bounds[0].as_ref().map_or(0, |(conditions, _)| conditions.len());
        let counts = [linear / 2, linear / 2, conditions.len().saturating_sub(linear)];
        let mut rows = Vec::new();
        self.reach(counts[..balance.components()].iter().copied().max().unwrap_or(0))?;
        for component in 0..balance.components() {
            let polynomials =
                conditions.iter().map(|condition| &self.momenta[condition.subject()][component]);
            rows.extend_from_slice(
                self.path.expand(polynomials, self.path.orders(), self.budget)?.rows(),
            );
        }
        Ok(Matrix::from_rows(conditions.len(), rows))
    }

    /// What is left of the redundant equations.
    fn unproved_equations(&self, budget: &Budget) -> Result<Vec<Graded>, Spent> {
        let redundant =
            self.chart.redundant.iter().map(|&index| &self.equations.polynomials[index]);
        redundant
            .map(|p| self.knowledge.simplify(p, budget))
            .filter_ok(|rest| !rest.is_zero())
            .collect()
    }

    /// The redundant equations, and the momentum of designs that seem balanced against the conditions.
    fn remaining_goals(&mut self) -> Result<Vec<Graded>, Spent> {
        let mut goals = self.unproved_equations(self.budget)?;
        for balance in Balance::BOTH {
            let bound = self.bounds[balance as usize].clone();
            let Some((conditions, _)) = bound.filter(|_| !self.is_settled(balance)) else {
                continue;
            };
            let series = self.momentum_series(&conditions, balance)?;
            for weights in self.null_vectors(&series)?.into_iter().flatten() {
                let mut design = vec![Expr::zero(); self.momenta.len()];
                conditions
                    .iter()
                    .zip(weights)
                    .for_each(|(condition, x)| design[condition.subject()] = x);
                for component in 0..balance.components() {
                    goals.push(
                        self.knowledge.simplify(&self.momentum(&design, component), self.budget)?,
                    );
                }
            }
        }
        Ok(goals)
    }

    /// Makes the path long and precise enough to tell this many functions apart, and returns the
    /// number of orders to look at.
    fn reach(&mut self, functions: usize) -> Result<usize, Spent> {
        let orders = functions + 8 + self.round * functions / 2;
        let precision = (160 + 14 * orders) << self.round;
        if orders > self.path.orders() || precision > self.path.precision {
            let (orders, precision) =
                (orders.max(self.path.orders()), precision.max(self.path.precision));
            self.path = sound_path(&self.equations, &self.chart, orders, precision, self.budget)?
                .ok_or(Spent)?;
        }
        Ok(orders)
    }
}

/// A path at this precision or, if the pose is not proved regular there, at a higher one.
fn sound_path(
    equations: &Equations,
    chart: &Chart,
    orders: usize,
    precision: usize,
    budget: &Budget,
) -> Result<Option<Path>, Spent> {
    let attempts =
        (0..3).map(|doublings| Path::new(equations, chart, orders, precision << doublings, budget));
    attempts.flatten_ok().next().transpose()
}

#[cfg(test)]
mod tests;
