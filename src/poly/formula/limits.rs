//! How large a formula and its value may be, judged before the work is done.

use itertools::Itertools;

use crate::poly::{Expr, Var};

pub(super) const NESTING: usize = 100;
pub(super) const DIGITS: usize = 10_000;
pub(super) const DECIMAL_EXPONENT: u64 = 10_000;

/// Bounds on the value of a formula.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub degree: f64,
    pub variables: usize,
    /// Bits in a coefficient.
    bits: f64,
    /// Bytes in a result.
    memory: f64,
    /// Products of machine words in one operation.
    work: f64,
}

impl Limits {
    /// For a quantity, which later computations multiply many times over.
    pub(super) const QUANTITY: Self =
        Self { degree: 1e3, variables: 100, bits: 1e5, memory: 4e5, work: 2e7 };
    /// For a polynomial that is itself the result.
    pub(super) const POLYNOMIAL: Self =
        Self { degree: 1e9, variables: 1000, bits: 4e6, memory: 1.5e9, work: 2e10 };

    pub(super) fn allow(&self, size: &Size) -> bool {
        size.terms * (8.0 + 8.0 * size.words()) <= self.memory
            && size.work <= self.work
            && size.bits <= self.bits
            && size.ranges.len() <= self.variables
            && size.ranges.iter().all(|(_, low, high)| low.abs().max(high.abs()) <= self.degree)
    }
}

/// An estimate from above of a polynomial that is yet to be computed.
pub(super) struct Size {
    terms: f64,
    bits: f64,
    work: f64,
    ranges: Vec<(Var, f64, f64)>,
    /// The least and the greatest total degree, above the low ends of the ranges, if they are known.
    degrees: Option<[f64; 2]>,
}

impl Size {
    pub(super) fn of(expr: &Expr) -> Self {
        let numerator = expr.numerator();
        let range = |var: Var| {
            let (low, high) = numerator.exponent_range(&var);
            let below = expr.denominator().map_or(0, |poly| poly.exponent_range(&var).1);
            (var, low as f64, high.max(below) as f64)
        };
        Self {
            terms: expr.term_count().max(1) as f64,
            bits: expr.coefficient_bits() as f64,
            work: 0.0,
            ranges: expr.vars().into_iter().map(range).collect(),
            degrees: None,
        }
    }

    /// As [`of`](Self::of), with a look at every term. That tells a triangle or a line of exponents
    /// from the box around it.
    pub(super) fn closely(expr: &Expr) -> Self {
        let size = Self::of(expr);
        let base: f64 = size.ranges.iter().map(|(_, low, _)| low).sum();
        let poly = expr.numerator();
        let degrees = poly.terms().map(|(exponents, _)| exponents.iter().sum::<i64>());
        let degrees = degrees.minmax().into_option().filter(|_| expr.denominator().is_none());
        Self { degrees: degrees.map(|(low, high)| [low, high].map(|d| d as f64 - base)), ..size }
    }

    /// A close estimate of a product.
    pub(super) fn of_product(a: &Expr, b: &Expr) -> Self {
        let size = Self::closely(a).times(&Self::closely(b));
        let are_polynomials = a.denominator().or(b.denominator()).is_none();
        match a.numerator().packed_product_size(&b.numerator()).filter(|_| are_polynomials) {
            Some((terms, work)) => Self { terms: terms.min(size.terms), work, ..size },
            None => size,
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut ranges = self.ranges.clone();
        for (var, low, high) in &other.ranges {
            match ranges.iter_mut().find(|(known, ..)| known == var) {
                Some(range) => (range.1, range.2) = (range.1 + low, range.2 + high),
                None => ranges.push((var.clone(), *low, *high)),
            }
        }
        let pairs = self.terms * other.terms;
        let degrees = self.degrees.zip(other.degrees).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]);
        Self {
            terms: pairs.min(lattice_points(&ranges, degrees)),
            bits: self.bits + other.bits + self.terms.min(other.terms).log2(),
            work: pairs * self.words() * other.words(),
            ranges,
            degrees,
        }
    }

    pub(super) fn power(&self, exponent: f64) -> Self {
        let half = self.power_without_work((exponent / 2.0).ceil());
        let whole = self.power_without_work(exponent);
        // A plain polynomial is raised by a recurrence, whose steps are on long integers.
        let squaring = (half.terms * half.words()).powi(2);
        let recurrence = 30.0 * whole.terms * whole.words() * self.terms * self.words();
        let is_plain = self.ranges.iter().all(|(var, ..)| var.square().is_none());
        let work = if is_plain { squaring.min(recurrence) } else { squaring };
        Self { work: if exponent < 2.0 { 0.0 } else { work }, ..whole }
    }

    /// A quotient has at most a term for each point of its box of exponents. That says little
    /// about a sparse one, so a box that is not much larger than the dividend counts as the dividend.
    pub(super) fn over(&self, divisor: &Self) -> Self {
        let width = |var: &Var| {
            divisor
                .ranges
                .iter()
                .find(|range| range.0 == *var)
                .map_or(0.0, |range| range.2 - range.1)
        };
        let narrowed =
            |(var, low, high): &(Var, f64, f64)| (var.clone(), *low, low.max(high - width(var)));
        let points = lattice_points(&self.ranges.iter().map(narrowed).collect::<Vec<_>>(), None);
        let terms =
            if divisor.terms < 2.0 || points < 1e3 * self.terms { self.terms } else { points };
        let work = terms.min(points).min(1e3 * self.terms / divisor.terms) * divisor.terms;
        Self { terms, work, ..self.times(divisor) }
    }

    fn power_without_work(&self, exponent: f64) -> Self {
        // Rewriting a square brings in its radicand, so a root counts with that many terms more.
        let squares = self.ranges.iter().filter_map(|(var, ..)| var.square());
        let (more_terms, more_bits) = squares.fold((0.0, 0.0), |(terms, bits), square| {
            (terms + square.term_count() as f64 - 1.0, bits + square.coefficient_bits() as f64)
        });
        let terms = self.terms + more_terms;
        let scaled = |(var, low, high): &(Var, f64, f64)| match var.square() {
            Some(square) if square.vars().is_empty() => (var.clone(), 0.0, 1.0),
            _ => (var.clone(), low * exponent, high * exponent),
        };
        let ranges: Vec<_> = self.ranges.iter().map(scaled).collect();
        let monomials = monomials(terms - 1.0, exponent);
        let is_plain = self.ranges.iter().all(|(var, ..)| var.square().is_none());
        let degrees = self.degrees.filter(|_| is_plain).map(|ends| ends.map(|d| d * exponent));
        Self {
            terms: if more_terms > 0.0 {
                monomials
            } else {
                monomials.min(lattice_points(&ranges, degrees))
            },
            bits: exponent * (self.bits + more_bits - 1.0 + terms.log2()).max(0.0) + 1.0,
            work: 0.0,
            ranges,
            degrees,
        }
    }

    fn words(&self) -> f64 {
        (self.bits / 64.0).ceil().max(1.0)
    }
}

/// A bound on the number of exponents within these ranges and total degrees.
fn lattice_points(ranges: &[(Var, f64, f64)], degrees: Option<[f64; 2]>) -> f64 {
    let in_box: f64 = ranges.iter().map(|(_, low, high)| high - low + 1.0).product();
    let count = ranges.len() as f64;
    // The exponent of the last variable follows from the others and the total degree.
    let in_slab = |[low, high]: [f64; 2]| (high - low + 1.0) * monomials(count - 1.0, high);
    degrees.map_or(in_box, |ends| in_box.min(monomials(count, ends[1])).min(in_slab(ends)))
}

/// The number of monomials in so many variables, up to a total degree.
fn monomials(variables: f64, degree: f64) -> f64 {
    let (few, many) = (variables.min(degree), variables.max(degree));
    (1..=few.min(2e3) as u32).map(|k| 1.0 + many / f64::from(k)).product()
}
