//! A polynomial modulo a prime, as a polynomial in one variable at a point or along a line.

use itertools::Itertools;

use crate::exact::{Budget, Spent};
use crate::poly::modular::{Prime, Residues};
use crate::poly::{Poly, Var};

/// The variable to keep, and the others: a short leading coefficient and a low degree are cheap.
pub(super) fn main_variable(poly: &Poly) -> (&Var, Vec<Var>) {
    let cost = |var: &&Var| poly.leading_in(var).term_count() as i64 * poly.degree(var);
    let x = poly.vars().iter().min_by_key(cost).unwrap_or(&poly.vars()[0]);
    (x, poly.vars().iter().filter(|var| *var != x).cloned().collect())
}

/// The residues of a polynomial with integer coefficients and no negative exponent.
pub(super) struct Slices<'a> {
    prime: Prime,
    /// The number of powers of x.
    length: usize,
    /// The power of x, the exponents of the other variables, and the coefficient.
    terms: Vec<(usize, Vec<i64>, u64)>,
    budget: &'a Budget,
}

impl<'a> Slices<'a> {
    pub fn new(poly: &Poly, x: &Var, others: &[Var], prime: Prime, budget: &'a Budget) -> Self {
        let place = |var: &Var| poly.vars().binary_search(var).ok();
        let (kept, places) = (place(x), others.iter().map(place).collect_vec());
        let terms = poly.terms().map(|(exponents, coefficient)| {
            let exponent = |place: &Option<usize>| place.map_or(0, |place| exponents[place]);
            let residue = prime.residue(&coefficient.parts().0);
            (exponent(&kept) as usize, places.iter().map(exponent).collect(), residue)
        });
        Self { prime, length: poly.degree(x) as usize + 1, terms: terms.collect(), budget }
    }

    /// The polynomial in x at a point, unless its leading coefficient vanishes there.
    pub fn at(&self, point: &[u64]) -> Result<Option<Residues>, Spent> {
        self.budget.spend(1 + self.terms.len() * point.len() / 50)?;
        let mut sums = vec![0; self.length];
        for (power, exponents, c) in &self.terms {
            sums[*power] += c * self.prime.monomial(point, exponents) % self.prime.get();
        }
        Ok(Some(self.prime.reduce(sums)).filter(|image| image.len() == self.length))
    }

    /// The polynomial at from + t·(to − from): for each power of t, its coefficient in x.
    pub fn along(&self, from: &[u64], to: &[u64]) -> Result<Vec<Residues>, Spent> {
        let prime = self.prime;
        let lines = from.iter().zip(to).map(|(a, b)| [*a, (b + prime.get() - a) % prime.get()]);
        let mut powers = lines.map(|line| (line, vec![vec![1]])).collect_vec();
        let mut sums = Vec::new();
        for (power, exponents, c) in &self.terms {
            let mut term = vec![*c];
            for ((line, powers), &k) in powers.iter_mut().zip(exponents).filter(|(_, k)| **k > 0) {
                while powers.len() <= k as usize {
                    powers.push(prime.mul(line, &powers[powers.len() - 1]));
                }
                term = prime.mul(&term, &powers[k as usize]);
            }
            self.budget.spend(1 + term.len().pow(2) / 2000)?;
            sums.resize(sums.len().max(term.len()), vec![0; self.length]);
            sums.iter_mut().zip(term).for_each(|(sum, c)| sum[*power] += c);
        }
        Ok(sums.into_iter().map(|sum| prime.reduce(sum)).collect())
    }
}
