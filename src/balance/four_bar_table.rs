//! Judging many four-bars whose lengths all differ.
//!
//! The conditions of every case are derived once, with the lengths as symbols. A design then costs
//! only the values of a few polynomials.

use itertools::Itertools;

use super::{Balance, ClassifiedMode, Condition};
use crate::exact::{Sign, Unreduced};
use crate::inertia::PlanarInertia;
use crate::linkage::Family;
use crate::poly::{Expr, Var};

/// A polynomial with the sign of an expression whose denominator is positive, and with the zeros
/// of any other. Each term is a coefficient and the places of its factors among the values.
struct Test(Vec<(Unreduced, Vec<usize>)>);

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
            (Unreduced::from(&coefficient), factors.collect())
        };
        Self(poly.terms().map(term).collect())
    }

    fn sign(&self, values: &[Unreduced]) -> Sign {
        Unreduced::sign_of_sum(self.0.iter().map(|(coefficient, places)| {
            Unreduced::product(places.iter().map(|&place| &values[place]).chain([coefficient]))
        }))
    }
}

fn all_are(sign: Sign, tests: &[Test], values: &[Unreduced]) -> bool {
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
            let tests = |forms: Vec<Expr>| {
                forms.into_iter().sorted_by_key(Expr::term_count).map(test).collect()
            };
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
            cases: cases.sorted_by_key(|case| std::cmp::Reverse(case.equalities.len())).collect(),
        }
    }

    /// Each mode's name, and whether the design is balanced in it statically and dynamically. `None`
    /// if the linkage cannot move.
    pub fn verdicts<'a>(
        &'a self,
        values: &[Unreduced],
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
    pub fn is_physical(&self, values: &[Unreduced]) -> bool {
        all_are(Sign::Positive, &self.physicality, values)
    }
}
