//! Judging many four-bars whose lengths all differ.
//!
//! The conditions of every case are derived once, with the lengths as symbols. A design then costs
//! only the signs of a few polynomials. Floats with a bound on their error give those that are clear,
//! and exact arithmetic the rest.

use itertools::Itertools;

use super::{Balance, ClassifiedMode, Condition};
use crate::exact::{Ranked, Sign, Unreduced};
use crate::inertia::PlanarInertia;
use crate::linkage::Family;
use crate::poly::{Expr, Var};

/// A sum in floats has the true sign if it is more than this part of the sizes of its terms.
///
/// A term has at most [`MOST_FACTORS`] + 1 estimates, so it neither overflows nor underflows, and it
/// is off by under 64 roundings. Each addition costs one more, and 8,000 would still be below this.
const CLEAR: f64 = 1e-12;
const MOST_FACTORS: usize = 14;
const MOST_TERMS: usize = 1000;

/// The numbers that describe a design.
pub(crate) struct Values<'a> {
    exact: &'a [Unreduced],
    estimates: Vec<f64>,
}

impl<'a> Values<'a> {
    pub fn new(exact: &'a [Unreduced]) -> Self {
        Self { exact, estimates: exact.iter().map(Unreduced::estimate).collect() }
    }
}

/// A coefficient, its estimate, and the places of its factors among the values.
type Term = (Unreduced, f64, Vec<usize>);

/// A polynomial with the sign of an expression whose denominator is positive, and with the zeros
/// of any other.
struct Test(Vec<Term>);

impl Test {
    /// Negative powers are cleared: only lengths have them, and those are positive.
    fn new(expr: &Expr, symbols: &[Var]) -> Self {
        let poly = expr.numerator();
        let term = |(exponents, coefficient): (Vec<i64>, _)| {
            let factors = poly.vars().iter().zip(exponents).flat_map(|(var, exponent)| {
                let count = exponent - poly.exponent_range(var).0.min(0);
                let place = symbols.iter().position(|symbol| symbol == var);
                std::iter::repeat_n(place.expect("every symbol has a value"), count as usize)
            });
            let (coefficient, places) = (Unreduced::from(&coefficient), factors.collect_vec());
            let is_bounded = places.len() <= MOST_FACTORS && poly.term_count() <= MOST_TERMS;
            let estimate = if is_bounded { coefficient.estimate() } else { f64::NAN };
            (coefficient, estimate, places)
        };
        Self(poly.terms().map(term).collect())
    }

    fn sign(&self, values: &Values) -> Sign {
        let (mut sum, mut size) = (0.0, 0.0);
        for (_, coefficient, places) in &self.0 {
            let term = places.iter().fold(*coefficient, |term, &k| term * values.estimates[k]);
            (sum, size) = (sum + term, size + term.abs());
        }
        match sum.abs() > CLEAR * size {
            true if sum > 0.0 => Sign::Positive,
            true => Sign::Negative,
            false if size == 0.0 => Sign::Zero,
            false => self.exact_sign(values.exact),
        }
    }

    fn exact_sign(&self, values: &[Unreduced]) -> Sign {
        Unreduced::sign_of_sum(self.0.iter().map(|(coefficient, _, places)| {
            Unreduced::product(places.iter().map(|&place| &values[place]).chain([coefficient]))
        }))
    }
}

fn all_are(sign: Sign, tests: &[Test], values: &Values) -> bool {
    tests.iter().all(|test| test.sign(values) == sign)
}

/// One mode's name, and its static and its further dynamic conditions, the shortest first.
struct ModeTests {
    name: String,
    conditions: [Vec<Test>; 2],
}

/// The equalities between lengths that make a case, and its modes.
struct Case {
    equalities: Vec<Test>,
    modes: Vec<ModeTests>,
}

/// The four-bar table as polynomials in the numbers that describe a design: l1, l2, l3 and d, and
/// then any that the mass properties are given by.
pub(crate) struct FourBarTable {
    /// Positive exactly when the linkage can move.
    mobility: Vec<Test>,
    /// Positive exactly when real bodies have these inertias.
    physicality: Vec<Test>,
    /// The most special first.
    cases: Vec<Case>,
}

impl FourBarTable {
    /// `table` is the classification of four-bars, and `inertias` are polynomials in `symbols`.
    pub fn new(
        table: &[ClassifiedMode],
        symbols: &[Var],
        inertias: &[PlanarInertia<Expr>],
    ) -> Self {
        let lengths = Family::FourBar.dimensions();
        let symbols = [&lengths, symbols].concat();
        let test = |expr: Expr| Test::new(&expr, &symbols);
        let mode = |row: &ClassifiedMode| {
            let residual = |condition: &Condition| condition.residual(inertias);
            let [first, all] = Balance::BOTH
                .map(|kind| row.mode().conditions(kind).iter().map(residual).collect_vec());
            let further = all.into_iter().filter(|form| !first.contains(form)).collect_vec();
            let tests =
                |forms: Vec<Expr>| forms.ranked_by_key(Expr::term_count).map(test).collect();
            ModeTests {
                name: row.mode().name().to_owned(),
                conditions: [first, further].map(tests),
            }
        };
        let case = |rows: &[ClassifiedMode]| Case {
            equalities: rows[0].locus().vanishing().into_iter().map(test).collect(),
            modes: rows.iter().map(mode).collect(),
        };
        let cases = table.chunk_by(|a, b| a.geometry() == b.geometry()).map(case);
        let sides = lengths.iter().map(Expr::from).collect_vec();
        let perimeter: Expr = sides.iter().cloned().sum();
        let slack = sides.iter().map(|side| &perimeter - side - side);
        let cone = |body: &PlanarInertia<Expr>| {
            [
                body.mass().clone(),
                body.mass() * body.second_moment() - body.first_moment().norm_sqr(),
            ]
        };
        Self {
            mobility: sides.iter().cloned().chain(slack).map(test).collect(),
            physicality: inertias.iter().flat_map(cone).map(test).collect(),
            cases: cases.ranked_by_key(|case| std::cmp::Reverse(case.equalities.len())).collect(),
        }
    }

    /// Each mode's name, and whether the design is balanced in it statically and dynamically. `None`
    /// if the linkage cannot move.
    pub fn verdicts<'a>(
        &'a self,
        values: &Values,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Option<impl Iterator<Item = (&'a str, [bool; 2])>> {
        all_are(Sign::Positive, &self.mobility, values).then_some(())?;
        let case = self.cases.iter().find(|case| all_are(Sign::Zero, &case.equalities, values))?;
        Some(case.modes.iter().filter(move |mode| is_wanted(&mode.name)).map(|mode| {
            let holds =
                |kind: Balance| all_are(Sign::Zero, &mode.conditions[kind as usize], values);
            let stands_still = holds(Balance::Static);
            (mode.name.as_str(), [stands_still, stands_still && holds(Balance::Dynamic)])
        }))
    }

    /// Whether real bodies have the design's inertias.
    pub fn is_physical(&self, values: &Values) -> bool {
        all_are(Sign::Positive, &self.physicality, values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::{Field, Rational};

    #[test]
    fn signs_agree_with_rationals_however_nearly_the_terms_cancel() {
        let symbols = ["a", "b", "c", "d"].map(Var::new);
        let test = Test::new(&"a^3*b/7 - c^2 - d".parse().unwrap(), &symbols);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let scale = Rational::from(10).pow(random.i64(-25..25) * random.i64(0..2));
            let [a, b, c] =
                [(); 3].map(|()| Rational::new(random.i64(-9..99), random.i64(1..99)) * &scale);
            let rest = a.pow(3) * &b / Rational::from(7) - c.squared();
            let miss = rest.abs() * Rational::from(random.i64(-1..=1))
                / Rational::from(10).pow(random.i64(8..20));
            let values = [a, b, c, rest - &miss].map(|value| Unreduced::from(&value));
            assert_eq!(Some(test.sign(&Values::new(&values))), miss.sign());
        }
    }
}
