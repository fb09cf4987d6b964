//! How large a formula and its value may be, judged before the work is done.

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
        Self {
            terms: pairs.min(lattice_points(&ranges)),
            bits: self.bits + other.bits + self.terms.min(other.terms).log2(),
            work: pairs * self.words() * other.words(),
            ranges,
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
        let points = lattice_points(&self.ranges.iter().map(narrowed).collect::<Vec<_>>());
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
        let (few, many) = ((terms - 1.0).min(exponent), (terms - 1.0).max(exponent));
        let monomials =
            (1..=few.min(2e3) as u32).map(|k| 1.0 + many / f64::from(k)).product::<f64>();
        Self {
            terms: if more_terms > 0.0 {
                monomials
            } else {
                monomials.min(lattice_points(&ranges))
            },
            bits: exponent * (self.bits + more_bits - 1.0 + terms.log2()).max(0.0) + 1.0,
            work: 0.0,
            ranges,
        }
    }

    fn words(&self) -> f64 {
        (self.bits / 64.0).ceil().max(1.0)
    }
}

fn lattice_points(ranges: &[(Var, f64, f64)]) -> f64 {
    ranges.iter().map(|(_, low, high)| high - low + 1.0).product()
}
