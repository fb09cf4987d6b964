//! Toric division: Algorithm 1 of Moore, Schicho and Gosselin.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::polygon::advanced;
use super::{Exponent, Laurent, Polygon, ToricError};
use crate::exact::{Budget, One, Ranked, Spent, Zero};
use crate::poly::Expr;

/// The work of one division or one factorisation, in products of small numbers.
pub(crate) const MOST_WORK: u64 = 4_000_000;

/// A quotient Q and a remainder R of F by G, in the sense of Definition 4 of the paper:
///
/// 1. F = Q·G + R;
/// 2. the support of R lies in the Newton polygon of F;
/// 3. no multiple of G but zero has its support within that of R.
///
/// So G divides F exactly when R = 0. With symbols, that holds for all values at which the
/// [corner coefficients](Laurent::corner_coefficients) of G are not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Division {
    quotient: Laurent,
    remainder: Laurent,
    steps: Vec<Step>,
}

/// One round of a division, which takes the leading term from what is left of the dividend.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The exponent of that leading term.
    pub leading: Exponent,
    /// The move that lays the divisor's leading term on it.
    pub shift: Exponent,
    /// Whether the moved divisor lies in the Newton polygon of what is left.
    pub fits: bool,
    /// If so, the quotient's coefficient at `shift`; if not, the remainder's at `leading`.
    pub coefficient: Expr,
}

impl Step {
    /// The term that goes to the quotient or to the remainder.
    pub fn term(&self) -> Laurent {
        Laurent::from_iter([self.placed()])
    }

    fn placed(&self) -> (Exponent, Expr) {
        (if self.fits { self.shift } else { self.leading }, self.coefficient.clone())
    }
}

impl Division {
    /// The quotient Q.
    pub fn quotient(&self) -> &Laurent {
        &self.quotient
    }

    /// The remainder R.
    pub fn remainder(&self) -> &Laurent {
        &self.remainder
    }

    /// The rounds of the division, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The coefficients of the remainder as they arose. All vanish exactly when G divides F.
    pub fn conditions(&self) -> Vec<Expr> {
        self.steps.iter().filter(|step| !step.fits).map(|step| step.coefficient.clone()).collect()
    }

    /// What is left of the dividend before each step, given the divisor again.
    pub(crate) fn dividends(&self, divisor: &Laurent) -> impl Iterator<Item = Laurent> {
        self.steps.iter().scan(&self.quotient * divisor + &self.remainder, move |rest, step| {
            let taken = if step.fits { step.term() * divisor } else { step.term() };
            Some(std::mem::replace(rest, &*rest - taken))
        })
    }
}

/// Orders terms by the second exponent, then the first: the paper's irrational slope, made steep.
fn height([i, j]: Exponent) -> [i64; 2] {
    [j, i]
}

impl Laurent {
    /// Divides without ever leaving the Newton polygon of the dividend.
    ///
    /// The leading term is the highest, and of those the rightmost. If the divisor, moved so that
    /// its own leading term is there, lies in the polygon of what is left of the dividend, that
    /// multiple is subtracted. If not, the term goes to the remainder.
    ///
    /// # Errors
    ///
    /// If the divisor is zero, or the work passes about four million products of small numbers.
    pub fn divide(&self, divisor: &Self) -> Result<Division, ToricError> {
        self.divide_within(divisor, &Budget::new(MOST_WORK))
    }

    /// As [`divide`](Self::divide), taking its work out of `budget`.
    pub(crate) fn divide_within(
        &self,
        divisor: &Self,
        budget: &Budget,
    ) -> Result<Division, ToricError> {
        let mut lower = divisor.terms().ranked_by_key(|(at, _)| height(*at)).collect_vec();
        let (head, head_coefficient) = lower.pop().ok_or(ToricError::ZeroDivisor)?;
        let (inverse, shape) = (Expr::one() / head_coefficient, divisor.newton_polygon());
        let mut rest = Rest::new(self);
        let mut steps = Vec::new();
        while let Some(&top) = rest.terms.keys().next_back() {
            let (leading, shift) = (height(top), advanced(height(top), -1, head));
            let fits = rest.surrounds(&shape.translated(shift), budget)?;
            let mut coefficient = rest.terms.remove(&top).unwrap_or_default();
            if fits {
                spend(budget, cost(&coefficient, &inverse))?;
                coefficient *= &inverse;
                for &(at, factor) in &lower {
                    spend(budget, cost(&coefficient, factor))?;
                    rest.subtract(advanced(at, 1, shift), &coefficient * factor);
                }
            }
            steps.push(Step { leading, shift, fits, coefficient });
        }
        let part = |fits| steps.iter().filter(|step| step.fits == fits).map(Step::placed).collect();
        Ok(Division { quotient: part(true), remainder: part(false), steps })
    }
}

/// What is left of a dividend.
struct Rest {
    /// By [`height`].
    terms: BTreeMap<[i64; 2], Expr>,
    /// The Newton polygon when it was last needed. It only ever shrinks.
    outline: Polygon,
}

impl Rest {
    fn new(dividend: &Laurent) -> Self {
        let terms = dividend.terms().map(|(at, c)| (height(at), c.clone())).collect();
        Self { terms, outline: dividend.newton_polygon() }
    }

    /// Whether the Newton polygon contains `shape`. It is found afresh only when that is in doubt.
    fn surrounds(&mut self, shape: &Polygon, budget: &Budget) -> Result<bool, ToricError> {
        let is_inside = |outline: &Polygon| shape.vertices().iter().all(|&v| outline.contains(v));
        if shape.vertices().iter().all(|&vertex| self.terms.contains_key(&height(vertex))) {
            return Ok(true);
        }
        if is_inside(&self.outline) {
            spend(budget, 1 + self.terms.len() / 8)?;
            self.outline = Polygon::hull(self.terms.keys().map(|&key| height(key)));
        }
        Ok(is_inside(&self.outline))
    }

    fn subtract(&mut self, at: Exponent, amount: Expr) {
        let coefficient = self.terms.entry(height(at)).or_default();
        *coefficient -= amount;
        if coefficient.is_zero() {
            self.terms.remove(&height(at));
        }
    }
}

/// The work of a product. A fraction costs more, since it must be cancelled.
fn cost(a: &Expr, b: &Expr) -> usize {
    let words = (1 + a.coefficient_bits() / 64) * (1 + b.coefficient_bits() / 64);
    let pairs = a.term_count() * b.term_count();
    match (a.as_rational().and(b.as_rational()), a.denominator().or(b.denominator())) {
        (Some(_), _) => words,
        (None, None) => 8 + pairs * words / 4,
        (None, Some(_)) => 200 + 20 * pairs * words,
    }
}

fn spend(budget: &Budget, work: usize) -> Result<(), ToricError> {
    budget.spend(work).map_err(|Spent| ToricError::LongDivision)
}
