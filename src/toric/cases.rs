//! When a polynomial with symbolic coefficients has more factors than in general.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::ansatz::Search;
use super::factor::{smaller_shares, unproved};
use super::{Factors, Laurent, Locus, MOST_WORK, Symbols};
use crate::exact::{Budget, Ranked, Sign, Zero};
use crate::poly::{Expr, Var};

const MOST_CASES: usize = 200;

/// Values of the symbols at which a polynomial splits further, and its factors there.
#[derive(Clone, Debug, PartialEq)]
pub struct SpecialCase {
    pub(crate) locus: Locus,
    factors: Factors,
}

impl SpecialCase {
    /// Some of the symbols in terms of the others.
    pub fn values(&self) -> &[(Var, Expr)] {
        &self.locus.values
    }

    /// Expressions in those others that must vanish as well. Mostly there are none.
    pub fn equations(&self) -> &[Expr] {
        &self.locus.equations
    }

    /// The factors of the polynomial in this case.
    pub fn factors(&self) -> &Factors {
        &self.factors
    }
}

/// The answer of [`Laurent::special_cases`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpecialCases {
    /// The factors for symbols in general position.
    pub general: Factors,
    /// The cases, those with fewer equations first. A case within another has more factors.
    pub cases: Vec<SpecialCase>,
    /// Whether there is proved to be no other case.
    pub is_complete: bool,
}

impl Laurent {
    /// The real values of the symbols at which there are more factors than [in
    /// general](Self::factor). Those in `positive` are above zero, and the Newton polygon stays as
    /// it is: no corner coefficient vanishes.
    ///
    /// ```
    /// use counterpoise::poly::Var;
    /// use counterpoise::toric::Laurent;
    ///
    /// let vars = ["x", "y"].map(Var::new);
    /// let f = Laurent::from_expr(&"x*y + a*x + b*y + c".parse()?, &vars).unwrap();
    /// let found = f.special_cases(&f.symbols());
    /// assert_eq!(found.cases[0].values(), [(Var::new("c"), "a*b".parse()?)]);
    /// # Ok::<(), counterpoise::poly::FormulaError>(())
    /// ```
    pub fn special_cases(&self, positive: &BTreeSet<Var>) -> SpecialCases {
        self.special_cases_within(positive, &Budget::default())
    }

    /// As [`special_cases`](Self::special_cases). Once the budget is cancelled, no more are found.
    pub(crate) fn special_cases_within(
        &self,
        positive: &BTreeSet<Var>,
        budget: &Budget,
    ) -> SpecialCases {
        let (factors, budget) = (self.factor_within(budget), budget.apart(MOST_WORK));
        let mut cases = vec![SpecialCase { locus: Locus::default(), factors }];
        let mut survey = Survey { whole: self, positive, budget, is_complete: true };
        let mut explored = 0;
        while let Some(case) = cases.get(explored).cloned() {
            for inner in survey.cases_within(&case) {
                if !cases.iter().any(|known| covers(known, &inner)) {
                    cases.push(inner);
                }
            }
            explored += 1;
            if cases.len() > MOST_CASES {
                survey.is_complete = false;
                break;
            }
        }
        let is_needed = |&k: &usize| !cases[k + 1..].iter().any(|later| covers(later, &cases[k]));
        let general = cases[0].factors.clone();
        let cases = (1..cases.len()).filter(is_needed).map(|k| cases[k].clone());
        let cases = cases.ranked_by_key(|case| case.values().len() + case.equations().len());
        SpecialCases { general, cases: cases.collect(), is_complete: survey.is_complete }
    }
}

/// Whether one case says all that another does.
fn covers(outer: &SpecialCase, inner: &SpecialCase) -> bool {
    outer.factors.count() >= inner.factors.count() && outer.locus.includes(&inner.locus)
}

struct Survey<'a> {
    whole: &'a Laurent,
    positive: &'a BTreeSet<Var>,
    budget: Budget,
    is_complete: bool,
}

impl Survey<'_> {
    /// The parts of a case in which one of its factors splits.
    fn cases_within(&mut self, case: &SpecialCase) -> Vec<SpecialCase> {
        let Some(whole) = self.whole.substitute(case.values()) else { return Vec::new() };
        let (nonzero, symbols) =
            (whole.corner_coefficients(), Symbols::Free { positive: self.positive });
        let mut cases = Vec::new();
        for (index, factor) in case.factors.factors().iter().enumerate() {
            let poly = &factor.polynomial;
            if poly.symbols().is_empty() {
                continue;
            }
            let shapes = smaller_shares(&poly.newton_polygon());
            if shapes.as_ref().is_some_and(Vec::is_empty) {
                continue;
            }
            let Some(shapes) = shapes.filter(|_| case.equations().is_empty()) else {
                self.is_complete = false;
                continue;
            };
            let mut search = Search::new(poly, symbols, &nonzero, &self.budget);
            let found = shapes.iter().flat_map(|shares| search.factors(shares)).collect_vec();
            self.is_complete &= search.is_complete();
            for (divisor, inner) in found {
                let Some(locus) = case.locus.narrowed(&inner).filter(|l| self.allows(l)) else {
                    continue;
                };
                match self.factors_on(&locus, case, index, &divisor) {
                    Some(factors) => cases.push(SpecialCase { locus, factors }),
                    None => self.is_complete = false,
                }
            }
        }
        cases
    }

    fn allows(&self, locus: &Locus) -> bool {
        let is_too_small = |value: &Expr| {
            value.symbols().is_subset(self.positive)
                && value.sign_for_positive_symbols().is_some_and(|sign| sign != Sign::Positive)
        };
        !locus.values.iter().any(|(var, value)| self.positive.contains(var) && is_too_small(value))
    }

    /// The factors on a locus in `outer`, where its factor at `index` has this divisor.
    fn factors_on(
        &self,
        locus: &Locus,
        outer: &SpecialCase,
        index: usize,
        divisor: &Laurent,
    ) -> Option<Factors> {
        let whole = self.whole.substitute(&locus.values).filter(|whole| !whole.is_zero())?;
        let mut parts = Vec::new();
        for (k, factor) in outer.factors.factors().iter().enumerate() {
            let mut poly = factor.polynomial.substitute(&locus.values)?;
            if k == index {
                poly = poly.divide(divisor).ok()?.quotient().clone();
                parts.push((divisor.clone(), factor.multiplicity));
            }
            parts.push((poly, factor.multiplicity));
        }
        if !locus.equations.is_empty() {
            return Some(Factors::of(&whole, parts.into_iter().map(|(poly, k)| unproved(poly, k))));
        }
        let refined = parts.into_iter().flat_map(|(poly, times)| {
            let factors = poly.factor_within(&self.budget).factors().to_vec().into_iter();
            factors.update(move |factor| factor.multiplicity *= times)
        });
        Some(Factors::of(&whole, refined))
    }
}
