//! Feasibility for symbolic geometry, by elimination.
//!
//! The exact search runs on the symbolic conditions with its signs taken at a sample, and records
//! every expression that it consults. Its outcome holds wherever those keep their signs. So if they
//! depend on one ratio, their roots are the only values at which the outcome can change.

use std::cell::RefCell;
use std::collections::BTreeSet;

use itertools::Itertools;

use super::form::{Evident, Form, Signs, Space, UnknownSign, positive_multiple};
use super::obstruction::cleared;
use super::search::{Outcome, search, search_all};
use super::{Feasibility, Obstruction, Proportions};
use crate::balance::Conditions;
use crate::exact::{Field, One, Rational, Scalar, Sign};
use crate::linkage::Linkage;
use crate::poly::{Expr, Poly, Var};

pub(super) fn decide(linkage: &Linkage, conditions: &Conditions) -> Feasibility {
    let symbols = conditions.iter().flat_map(|c| c.coefficients()).flat_map(Expr::symbols);
    let arbitrary = |(k, var): (usize, Var)| {
        (var, Rational::new(101 + 37 * (k * k) as i64, 89 + k as i64).into())
    };
    let sample = Sample::at(
        symbols.collect::<BTreeSet<_>>().into_iter().enumerate().map(arbitrary).collect(),
    );
    let outcome = search_all(linkage, conditions, &sample);
    if let Ok(Outcome::Found(form)) = &outcome
        && let Ok(Some(form)) = positive_multiple(&cleared(form), &Evident)
    {
        return Feasibility::Infeasible(Obstruction::new(linkage, &form));
    }
    if let Some(proportions) = by_ratio(conditions, &sample.values) {
        return if proportions.is_everything() {
            Feasibility::Generally
        } else {
            Feasibility::Conditional(proportions)
        };
    }
    let sample = Sample::at(sample.values);
    match search(Space(conditions.matrix().rows().to_vec()), 0, &sample) {
        Ok(Outcome::Absent) if open_factors(&sample.compared.take()).is_empty() => {
            Feasibility::Generally
        }
        _ => Feasibility::Undecided,
    }
}

/// Signs at one value of the symbols, with a record of what was asked.
struct Sample {
    values: Vec<(Var, Expr)>,
    compared: RefCell<Vec<Expr>>,
    divisors: RefCell<Vec<Expr>>,
}

impl Sample {
    fn at(values: Vec<(Var, Expr)>) -> Self {
        Self { values, compared: RefCell::default(), divisors: RefCell::default() }
    }
}

impl Signs for Sample {
    fn sign(&self, value: &Expr) -> Result<Sign, UnknownSign> {
        Evident.sign(value).or_else(|_| {
            self.compared.borrow_mut().push(value.clone());
            // A sample on a root says nothing about its neighbours.
            let sign = value.substitute(&self.values).and_then(|value| value.sign());
            sign.filter(|sign| *sign != Sign::Zero).ok_or(UnknownSign)
        })
    }

    fn divides_by(&self, value: &Expr) {
        self.divisors.borrow_mut().push(value.clone());
    }
}

/// The factors of these expressions that may vanish for positive symbols.
fn open_factors(values: &[Expr]) -> Vec<Poly> {
    let polys =
        values.iter().flat_map(|x| [Some(x.numerator().into_owned()), x.denominator().cloned()]);
    let is_open = |poly: &Poly| Evident.sign(&poly.clone().into()).is_err();
    let open = polys.flatten().filter(is_open).unique();
    open.flat_map(|poly| irreducible_factors(&poly)).filter(is_open).unique().collect()
}

fn irreducible_factors(poly: &Poly) -> Vec<Poly> {
    vec![poly.unit_and_primitive().1]
}

/// Decides every value of the one ratio that matters, if there is at most one.
fn by_ratio(conditions: &Conditions, general: &[(Var, Expr)]) -> Option<Proportions> {
    let space = Space(conditions.matrix().rows().to_vec());
    let feasible = |space: Space, signs: &dyn Signs| match search(space, 0, signs).ok()? {
        Outcome::Found(_) => Some(false),
        Outcome::Absent => Some(true),
        Outcome::Open => None,
    };
    let run = |values: Vec<(Var, Expr)>| {
        let sample = Sample::at(values);
        let verdict = feasible(space.clone(), &sample);
        (verdict, open_factors(&[sample.compared.take(), sample.divisors.take()].concat()))
    };
    let (_, mut factors) = run(general.to_vec());
    let symbols: BTreeSet<Var> =
        factors.iter().flat_map(|f| Expr::from(f.clone()).symbols()).collect();
    let (above, below) = match symbols.iter().collect_vec()[..] {
        [above] => (above, None),
        [above, below] => (above, Some(below)),
        _ => return None,
    };
    let values_at = |ratio: &Expr| {
        let chosen = [(above.clone(), ratio.clone())]
            .into_iter()
            .chain(below.map(|v| (v.clone(), Expr::one())));
        chosen.chain(general.iter().cloned()).collect_vec()
    };
    loop {
        let roots = factors.iter().map(|factor| positive_roots(factor, above, below));
        let mut critical = roots.collect::<Option<Vec<_>>>()?.concat();
        critical.sort_by(|a, b| (a - b).sign().cmp(&Some(Sign::Zero)));
        critical.dedup();
        let (between, met): (Vec<_>, Vec<_>) =
            samples(&critical)?.iter().map(|x| run(values_at(x))).unzip();
        let new = met
            .concat()
            .into_iter()
            .unique()
            .filter(|factor| !factors.contains(factor))
            .collect_vec();
        if new.is_empty() {
            let decide_at = |ratio: &Expr| {
                let substituted =
                    |form: &Form| form.iter().map(|c| c.substitute(&values_at(ratio))).collect();
                feasible(Space(space.0.iter().map(substituted).collect::<Option<_>>()?), &Evident)
            };
            let at = critical.iter().map(decide_at).collect::<Option<Vec<_>>>()?;
            let between = between.into_iter().collect::<Option<Vec<_>>>()?;
            return Some(Proportions::new(above, below, &critical, &between, &at));
        }
        factors.extend(new);
    }
}

/// The positive values of the ratio at which a factor of degree at most 2 in it vanishes.
fn positive_roots(factor: &Poly, above: &Var, below: Option<&Var>) -> Option<Vec<Expr>> {
    let mut factor = Expr::from(factor.clone());
    if let Some(below) = below {
        // It depends on the ratio alone if `below` then factors out.
        let scaled =
            factor.substitute(&[(above.clone(), Expr::from(above) * Expr::from(below))])?;
        factor = scaled.coefficients_in(below)?.into_iter().exactly_one().ok()?.1;
    }
    let mut coefficients = [0, 0, 0].map(Expr::from);
    for (power, coefficient) in factor.coefficients_in(above)? {
        *coefficients.get_mut(usize::try_from(power).ok()?)? =
            Some(coefficient).filter(Expr::is_constant)?;
    }
    let [c, b, a] = coefficients;
    let roots = match (-&b).checked_div(&(&a + &a)) {
        None => (-c).checked_div(&b).into_iter().collect(),
        Some(middle) => (middle.squared() - c / a)
            .square_root()
            .map_or(vec![], |r| vec![&middle - &r, middle + r]),
    };
    Some(roots.into_iter().filter(Expr::is_positive).collect())
}

/// A rational in each of the intervals into which ascending positive values cut the half-line.
fn samples(critical: &[Expr]) -> Option<Vec<Expr>> {
    let beyond = critical.last().cloned().unwrap_or_default() + Expr::from(2);
    let ends = std::iter::once(Expr::from(0)).chain(critical.iter().cloned()).chain([beyond]);
    let inside = |(low, high): (Expr, Expr)| {
        let third = (&high - &low) / Expr::from(3);
        let [a, b] =
            [&low + &third, &high - third].map(|x| x.enclose_to(256).map(|ball| ball.midpoint()));
        let sample = Expr::from(Rational::simplest_between(&a?, &b?));
        ((&sample - low).is_positive() && (high - &sample).is_positive()).then_some(sample)
    };
    ends.tuple_windows().map(inside).collect()
}
