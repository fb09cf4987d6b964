//! A small solver for polynomial equations, which splits them into triangular systems.
//!
//! It branches on the factors of an equation and on whether a leading coefficient vanishes, solves
//! what is linear, and lowers degrees by pseudo-division. No step loses or adds a solution.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;

use super::{Laurent, univariate};
use crate::exact::{Budget, Field, One, Rank, Sign, Zero};
use crate::poly::{Expr, Formula, Meaning, Poly, Var};

/// The solver gives up on a branch with a longer equation, or one with longer coefficients.
const MOST_TERMS: usize = 300;
const MOST_BITS: usize = 4000;
/// Nor does it make a substitution that could give more terms than this.
const MOST_SUBSTITUTED_TERMS: f64 = 20_000.0;
/// The real roots of an equation in one symbol are counted up to this degree.
const ROOTS_DEGREE: i64 = 64;
/// What looking at one term costs, in the units of a division's work.
const WORK_PER_TERM: usize = 200;

/// What the symbols of a problem stand for. They are always real.
#[derive(Clone, Copy)]
pub(crate) enum Symbols<'a> {
    /// Values in general position, which satisfy no equation.
    General,
    /// Values to be solved for, of which these are positive.
    Free { positive: &'a BTreeSet<Var> },
}

/// A set of solutions: some symbols in terms of the others, and equations among those others.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Locus {
    pub values: Vec<(Var, Expr)>,
    pub equations: Vec<Expr>,
}

impl Locus {
    /// Where all the `equations` hold and nothing in `nonzero` vanishes; `None` past the budget.
    pub fn of(equations: Vec<Expr>, nonzero: &[Expr], symbols: Symbols<'_>) -> Option<Vec<Self>> {
        let solutions = solve(equations, nonzero, &[], symbols, &Budget::new(1_000_000));
        solutions.is_complete.then_some(solutions.loci)
    }

    /// Expressions that vanish on it and nowhere else.
    pub fn vanishing(&self) -> Vec<Expr> {
        let solved = self.values.iter().map(|(var, value)| Expr::from(var) - value);
        solved.chain(self.equations.iter().cloned()).collect()
    }

    /// Its equations as they are written, each as two sides.
    pub fn equalities(&self) -> Vec<(Formula, Formula)> {
        let solved = self.values.iter().map(|(var, value)| (var.into(), Formula::factored(value)));
        solved.chain(self.equations.iter().map(|e| (e.into(), Formula::number("0")))).collect()
    }

    /// Whether all of `other` evidently lies in it.
    pub fn includes(&self, other: &Self) -> bool {
        let follows = |rest: Expr| {
            let divides = |equation: &Expr| rest.numerator().exact_div(&equation.numerator());
            rest.is_zero()
                || other
                    .equations
                    .iter()
                    .filter(|e| e.term_count() > 1)
                    .any(|e| divides(e).is_some())
        };
        self.vanishing().iter().all(|e| e.substitute(&other.values).is_some_and(follows))
    }

    /// The part of it where `inner`, a locus in the remaining symbols, holds as well.
    pub fn narrowed(&self, inner: &Self) -> Option<Self> {
        let value =
            |(var, value): &(Var, Expr)| Some((var.clone(), value.substitute(&inner.values)?));
        let mut values: Vec<_> = self.values.iter().map(value).collect::<Option<_>>()?;
        values.extend(inner.values.iter().cloned());
        values.rank_by(|a, b| a.0.cmp(&b.0));
        let mut equations = substituted(&self.equations, &inner.values)?;
        equations.retain(|equation| !equation.is_zero());
        equations.extend(inner.equations.iter().cloned());
        Some(Self { values, equations })
    }
}

/// Loci in which every unknown has a value.
pub(super) struct Solutions {
    pub loci: Vec<Locus>,
    /// Whether there is proved to be no other solution.
    pub is_complete: bool,
}

/// Solves for complex `unknowns`, and for the other symbols as far as `symbols` allows.
pub(super) fn solve(
    equations: Vec<Expr>,
    nonzero: &[Expr],
    unknowns: &[Var],
    symbols: Symbols<'_>,
    budget: &Budget,
) -> Solutions {
    let mut solver =
        Solver { unknowns, symbols, budget, factors: HashMap::new(), loci: Vec::new() };
    let mut open =
        vec![Branch { pending: equations, nonzero: nonzero.to_vec(), ..Branch::default() }];
    let mut is_complete = true;
    while let Some(branch) = open.pop() {
        let terms: usize = branch.pending.iter().map(Expr::term_count).sum();
        match budget.spend(WORK_PER_TERM * (1 + terms)).ok().and_then(|()| solver.step(branch)) {
            Some(branches) => open.extend(branches.into_iter().rev()),
            None => is_complete = false,
        }
    }
    Solutions { loci: solver.loci, is_complete }
}

#[derive(Clone, Default)]
struct Branch {
    pending: Vec<Expr>,
    nonzero: Vec<Expr>,
    /// Each of its equations has a variable that is in none of the later or pending ones.
    settled: Locus,
}

impl Branch {
    fn with(&self, zero: impl IntoIterator<Item = Expr>, nonzero: &[Expr]) -> Self {
        let mut branch = self.clone();
        branch.pending.extend(zero);
        branch.nonzero.extend_from_slice(nonzero);
        branch
    }
}

struct Solver<'a> {
    unknowns: &'a [Var],
    symbols: Symbols<'a>,
    budget: &'a Budget,
    factors: HashMap<Poly, Vec<Expr>>,
    loci: Vec<Locus>,
}

impl Solver<'_> {
    /// Branches that together have the same solutions, or `None` if it gives up.
    fn step(&mut self, mut branch: Branch) -> Option<Vec<Branch>> {
        let pending = std::mem::take(&mut branch.pending).into_iter();
        let pending = pending.flat_map(|equation| self.real_equations(equation));
        let pending = pending.filter(|equation| !equation.is_zero()).collect_vec();
        if pending.iter().any(|equation| self.never_vanishes(equation)) {
            return Some(Vec::new());
        }
        if pending.iter().any(|e| e.term_count() > MOST_TERMS || e.coefficient_bits() > MOST_BITS) {
            return None;
        }
        let mut products = pending.iter().map(|e| self.vanishing_factors(e, &branch)).collect_vec();
        if products.iter().any(Vec::is_empty) {
            return Some(Vec::new());
        }
        products.rank_by_key(|factors| factors.iter().map(|f| self.difficulty(f)).max());
        products.dedup();
        branch.pending = products.iter().map(|factors| factors.iter().cloned().product()).collect();
        if let Some(factors) = products.iter().find(|factors| factors.len() > 1) {
            let product: Expr = factors.iter().cloned().product();
            branch.pending.retain(|equation| *equation != product);
            let case = |k: usize| branch.with([factors[k].clone()], &factors[..k]);
            return Some((0..factors.len()).map(case).collect());
        }
        if branch.pending.is_empty() {
            return self.finish(branch);
        }
        match branch.pending.iter().find_map(|equation| self.roots(equation, &branch)) {
            Some((var, roots)) => self.assign_each(&branch, &var, roots),
            None => self.eliminate(branch),
        }
    }

    /// A variable that the equation can be solved for without a case distinction, and its values.
    fn roots(&mut self, equation: &Expr, branch: &Branch) -> Option<(Var, Vec<Expr>)> {
        let vars = self.variables(equation);
        for var in &vars {
            let Some(poly) = in_powers_of(equation, var) else { continue };
            let slope = poly.coefficient([1, 0]);
            if top(&poly).0 == 1 && self.vanishing_factors(&slope, branch).is_empty() {
                return Some((var.clone(), vec![univariate::root(&poly)]));
            }
        }
        let var = equation.symbols().into_iter().exactly_one().ok()?;
        let pieces = univariate::split(&in_powers_of(equation, &var)?);
        let is_linear = pieces.iter().all(|piece| univariate::degree(piece) == 1);
        let zero = equation.substitute(&[(var.clone(), Expr::zero())]).filter(Expr::is_zero);
        is_linear.then(|| (var, pieces.iter().map(univariate::root).dedup().chain(zero).collect()))
    }

    /// One step towards a single equation in the first variable that occurs.
    fn eliminate(&mut self, mut branch: Branch) -> Option<Vec<Branch>> {
        let all = branch.pending.iter().flat_map(|equation| self.variables(equation));
        let var = all.max_by_key(|var| (self.unknowns.contains(var), var.clone()))?;
        let (with, without): (Vec<_>, _) =
            branch.pending.into_iter().partition(|equation| equation.symbols().contains(&var));
        branch.pending = without;
        let Some(mut polys) =
            with.iter().map(|e| in_powers_of(e, &var)).collect::<Option<Vec<_>>>()
        else {
            branch.settled.equations.extend(with);
            return Some(vec![branch]);
        };
        polys.rank_by_key(|poly| top(poly).0);
        let expr = |poly: &Laurent| poly.to_expr(&[var.clone(), var.clone()]);
        let (least, others) = polys.split_first()?;
        let (degree, leading) = top(least);
        if !self.vanishing_factors(&leading, &branch).is_empty() {
            let tail = least - Laurent::from_iter([([degree, 0], leading.clone())]);
            let degenerate = others.iter().map(expr).chain([leading.clone(), expr(&tail)]);
            return Some(vec![branch.with(with, &[leading]), branch.with(degenerate, &[])]);
        }
        if others.is_empty() {
            branch.settled.equations.push(expr(least));
            return Some(vec![branch]);
        }
        let reduced = others.iter().map(|other| expr(&pseudo_remainder(other, least)));
        Some(vec![branch.with(reduced.chain([expr(least)]), &[])])
    }

    /// Records a solution, once the unknowns that are left with quadratic equations have values.
    fn finish(&mut self, branch: Branch) -> Option<Vec<Branch>> {
        let Locus { values, equations } = &branch.settled;
        if let Some(equation) = equations.iter().rfind(|equation| self.has_unknown(equation)) {
            let var = self.variables(equation).into_iter().exactly_one().ok()?;
            let poly = in_powers_of(equation, &var).filter(|poly| top(poly).0 == 2)?;
            let roots = univariate::quadratic_roots([0, 1, 2].map(|k| poly.coefficient([k, 0])))?;
            return self.assign_each(&branch, &var, roots.into());
        }
        let has_value = |unknown| values.iter().any(|(var, _)| var == unknown);
        self.unknowns.iter().all(has_value).then_some(())?;
        if !self.fail_on_circles(equations) {
            self.loci.push(branch.settled);
        }
        Some(Vec::new())
    }

    /// Whether equations in cosines and sines have no real solution even if each angle is free to
    /// be any point of a unit circle.
    fn fail_on_circles(&self, equations: &[Expr]) -> bool {
        let point =
            |angle: &Expr| ["#cos", "#sin"].map(|f| Poly::from(&Var::new(&format!("{f} {angle}"))));
        let mut polys = equations.iter().map(|e| e.numerator().into_owned()).collect_vec();
        for var in equations.iter().flat_map(Expr::vars).filter(|var| !var.is_constant()).unique() {
            let (which, point) = match var.meaning() {
                Meaning::Cos(angle) => (0, point(angle)),
                Meaning::Sin(angle) => (1, point(angle)),
                _ => continue,
            };
            polys = polys.iter().filter_map(|poly| poly.substitute(&var, &point[which])).collect();
            polys.push(point[0].pow(2) + point[1].pow(2) - Poly::one());
        }
        polys.len() > equations.len() && {
            let relaxed = polys.into_iter().map(Expr::from).collect();
            let found = solve(relaxed, &[], &[], self.symbols, self.budget);
            found.is_complete && found.loci.is_empty()
        }
    }

    fn assign_each(&self, branch: &Branch, var: &Var, values: Vec<Expr>) -> Option<Vec<Branch>> {
        let length = values.iter().map(Expr::term_count).max().unwrap_or(0).max(1) as f64;
        // A power d of a sum of n terms has at most C(n + d − 1, d) terms.
        let grown = |equation: &Expr| {
            let degree = equation.numerator().exponent_range(var).1.min(MOST_TERMS as i64);
            (1..=degree).fold(equation.term_count() as f64, |terms, k| {
                terms * (1.0 + (length - 1.0) / k as f64)
            })
        };
        (branch.pending.iter().map(grown).sum::<f64>() <= MOST_SUBSTITUTED_TERMS).then(|| {
            values.into_iter().filter_map(|value| self.assign(branch, var, value)).collect()
        })
    }

    /// The branch with a value for a variable, unless that breaks one of its assumptions.
    fn assign(&self, branch: &Branch, var: &Var, value: Expr) -> Option<Branch> {
        let assignment = Locus { values: vec![(var.clone(), value)], equations: Vec::new() };
        let mut settled = branch.settled.narrowed(&assignment)?;
        let mut pending = substituted(&branch.pending, &assignment.values)?;
        pending.append(&mut settled.equations);
        let nonzero = substituted(&branch.nonzero, &assignment.values)?;
        let is_allowed = |(var, value): &(Var, Expr)| {
            let is_too_small = self.sign(value).is_some_and(|sign| sign != Sign::Positive);
            self.unknowns.contains(var)
                || value.is_real() && !(self.is_positive(var) && is_too_small)
        };
        (settled.values.iter().all(is_allowed) && !nonzero.iter().any(Expr::is_zero))
            .then_some(Branch { pending, nonzero, settled })
    }

    /// The distinct factors of an expression that may be zero in this branch.
    fn vanishing_factors(&mut self, expr: &Expr, branch: &Branch) -> Vec<Expr> {
        if self.never_vanishes(expr) {
            return Vec::new();
        }
        let mut factors = self.factors(expr);
        factors.retain(|factor| !self.never_vanishes(factor));
        for assumed in &branch.nonzero {
            let excluded = self.factors(assumed);
            factors.retain(|factor| !excluded.contains(factor));
        }
        factors
    }

    fn factors(&mut self, expr: &Expr) -> Vec<Expr> {
        let factors =
            self.factors.entry(expr.numerator().into_owned()).or_insert_with_key(|poly| {
                let (unit, primitive) = poly.unit_and_primitive();
                let above = unit.vars().iter().filter(|var| unit.exponent_range(var).0 > 0);
                let factors = match primitive.factor_within(self.budget) {
                    Ok(factored) => factored.factors().iter().map(|(f, _)| f.clone()).collect(),
                    Err(_) => vec![primitive],
                };
                above.map(Poly::from).chain(factors).map(Expr::from).collect()
            });
        factors.clone()
    }

    /// For an expression that is not zero as it stands.
    fn never_vanishes(&self, expr: &Expr) -> bool {
        match self.symbols {
            Symbols::General => !self.has_unknown(expr),
            Symbols::Free { .. } if expr.is_constant() => true,
            Symbols::Free { .. } if self.has_unknown(expr) => false,
            Symbols::Free { .. } => {
                let poly = expr.numerator();
                let is_short =
                    matches!(poly.vars(), [x] if x.is_symbol() && poly.degree(x) <= ROOTS_DEGREE);
                self.sign(expr).is_some()
                    || expr.has_no_real_zero()
                    || is_short && poly.real_roots().is_some_and(|roots| roots.is_empty())
            }
        }
    }

    fn sign(&self, expr: &Expr) -> Option<Sign> {
        let is_decided = expr.symbols().iter().all(|var| self.is_positive(var));
        if is_decided { expr.sign_for_positive_symbols() } else { expr.sign() }
    }

    fn is_positive(&self, var: &Var) -> bool {
        matches!(self.symbols, Symbols::Free { positive } if positive.contains(var))
    }

    fn has_unknown(&self, expr: &Expr) -> bool {
        !self.unknowns.is_empty() && expr.symbols().iter().any(|var| self.unknowns.contains(var))
    }

    /// An equation among real symbols is two: its real and its imaginary part.
    fn real_equations(&self, equation: Expr) -> Vec<Expr> {
        let may_be_complex =
            |var: &Var| !var.is_constant() && matches!(var.meaning(), Meaning::Root(_));
        if matches!(self.symbols, Symbols::General)
            || self.has_unknown(&equation)
            || equation.vars().iter().any(may_be_complex)
        {
            return vec![equation];
        }
        let parts = equation.parts();
        vec![parts.re, parts.im]
    }

    /// What an equation is to be solved for, best first: its unknowns, or else its symbols.
    fn variables(&self, equation: &Expr) -> Vec<Var> {
        let (unknowns, symbols): (Vec<_>, _) =
            equation.symbols().into_iter().rev().partition(|var| self.unknowns.contains(var));
        if unknowns.is_empty() { symbols } else { unknowns }
    }

    fn difficulty(&self, equation: &Expr) -> (usize, usize) {
        let unknowns = equation.symbols().iter().filter(|var| self.unknowns.contains(var)).count();
        (unknowns, equation.term_count())
    }
}

fn substituted(exprs: &[Expr], values: &[(Var, Expr)]) -> Option<Vec<Expr>> {
    exprs.iter().map(|expr| expr.substitute(values)).collect()
}

fn in_powers_of(equation: &Expr, var: &Var) -> Option<Laurent> {
    Some(equation.coefficients_in(var)?.into_iter().map(|(k, c)| ([k, 0], c)).collect())
}

/// The degree and the leading coefficient.
fn top(poly: &Laurent) -> (i64, Expr) {
    poly.terms().next_back().map_or((-1, Expr::one()), |([k, _], c)| (k, c.clone()))
}

/// Cancels the leading term of `poly` against a multiple of `by`, without fractions.
fn pseudo_remainder(poly: &Laurent, by: &Laurent) -> Laurent {
    let ((m, a), (n, b)) = (top(poly), top(by));
    poly.scaled(&b) - by * Laurent::from_iter([([m - n, 0], a)])
}
