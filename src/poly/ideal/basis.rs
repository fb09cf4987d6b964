//! Division by a set of facts, and Buchberger's algorithm up to a degree.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::proof::Multiples;
use super::{Graded, Monomial, Proof, Reason, Span};
use crate::exact::{Budget, One, Spent, Zero};
use crate::poly::Expr;

/// Facts with leading coefficient 1, none of whose leading monomials divides another's.
///
/// It is a Gröbner basis only as far as it has been [completed](Self::complete). Whatever it
/// reduces to zero is proved, complete or not.
#[derive(Clone, Default)]
pub(crate) struct Basis {
    by_leading: BTreeMap<Monomial, usize>,
    /// Pairs of facts whose S-polynomial needs no further look.
    settled: BTreeSet<(usize, usize)>,
}

impl Basis {
    /// The facts of at most this degree.
    pub fn up_to(&self, degree: usize) -> impl Iterator<Item = usize> {
        self.by_leading.iter().filter(move |(m, _)| m.degree() <= degree).map(|(_, &fact)| fact)
    }

    /// The remainder, and the multiples of facts that were taken away to leave it.
    pub fn divide(
        &self,
        polynomial: &Graded,
        proof: &Proof,
        budget: &Budget,
    ) -> Result<(Graded, Multiples), Spent> {
        let (mut rest, mut remainder, mut multiples) =
            (polynomial.clone(), Graded::zero(), Multiples::new());
        while let Some((monomial, coefficient)) = rest.pop_leading() {
            let Some((leading, fact)) = self.divisor_of(monomial) else {
                remainder.add_term(monomial, coefficient);
                continue;
            };
            let (divisor, shift) = (proof.polynomial(fact), monomial.without(leading));
            budget.spend(divisor.cost(&coefficient))?;
            let negative = -&coefficient;
            for (own, factor) in divisor.terms().filter(|(own, _)| *own != leading) {
                rest.add_term(own.times(shift), &negative * factor);
            }
            multiples.entry(fact).or_default().add_term(shift, coefficient);
        }
        Ok((remainder, multiples))
    }

    pub fn remainder(
        &self,
        polynomial: &Graded,
        proof: &Proof,
        budget: &Budget,
    ) -> Result<Graded, Spent> {
        Ok(self.divide(polynomial, proof, budget)?.0)
    }

    /// States a polynomial as a fact, if `factor` times it leaves no remainder.
    pub fn deduce(
        &self,
        polynomial: &Graded,
        factor: Graded,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<usize>, Spent> {
        let (remainder, multiples) = self.divide(&(&factor * polynomial), proof, budget)?;
        Ok(remainder
            .is_zero()
            .then(|| proof.state(polynomial.clone(), Reason::Identity { factor, multiples })))
    }

    /// Adds a fact and, if it is about the coordinates, its rate of change.
    pub fn assume(&mut self, fact: usize, proof: &mut Proof, budget: &Budget) -> Result<(), Spent> {
        let mut facts = vec![fact];
        if !proof.polynomial(fact).has_rates() {
            facts.insert(0, proof.state(proof.polynomial(fact).rate(), Reason::RateOf(fact)));
        }
        self.insert(facts.into_iter().map(whole).collect(), proof, budget)
    }

    /// Adds all S-polynomials of up to this degree that are of at most this degree in the rates.
    pub fn complete(
        &mut self,
        degree: usize,
        rates: usize,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<(), Spent> {
        loop {
            budget.spend(self.by_leading.len().pow(2) / 16)?;
            let pairs =
                self.by_leading.iter().array_combinations().filter_map(|[(&a, &i), (&b, &j)]| {
                    let lcm = a.lcm(b);
                    let wanted =
                        lcm.degree() <= degree && lcm.rates() <= rates && lcm != a.times(b);
                    (wanted && !self.settled.contains(&(i, j))).then_some((lcm, [(a, i), (b, j)]))
                });
            let lowest = pairs.sorted().min_set_by_key(|(lcm, _)| lcm.degree());
            if lowest.is_empty() {
                return Ok(());
            }
            for (lcm, [(a, i), (b, j)]) in lowest {
                self.settled.insert((i, j));
                let current =
                    self.by_leading.get(&a) == Some(&i) && self.by_leading.get(&b) == Some(&j);
                let bridges = |c: Monomial| {
                    self.by_leading.contains_key(&c) && a.lcm(c) != lcm && b.lcm(c) != lcm
                };
                if current && !lcm.divisors().any(bridges) {
                    let s = Multiples::from([
                        (i, lcm.without(a).into()),
                        (j, -Graded::from(lcm.without(b))),
                    ]);
                    self.insert(vec![s], proof, budget)?;
                }
            }
        }
    }

    /// States `goal` as a fact if some acceptable factor in these variables, times `goal`, is of at
    /// most this degree and leaves no remainder.
    pub fn deduce_with_factor(
        &self,
        goal: &Graded,
        (variables, degree): (&[usize], usize),
        acceptable: impl Fn(&Graded) -> bool,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<Option<usize>, Spent> {
        let of_degree =
            |k| variables.iter().copied().combinations_with_replacement(k).map(Monomial::new);
        let monomials = (0..=degree.saturating_sub(goal.degree())).flat_map(of_degree);
        let mut span = Span::default();
        for monomial in monomials.filter(|monomial| self.divisor_of(*monomial).is_none()) {
            let image = self.remainder(&(Graded::from(monomial) * goal), proof, budget)?;
            if let Some(factor) = span.add(monomial.into(), image, budget)?.filter(&acceptable)
                && let Some(fact) = self.deduce(goal, factor, proof, budget)?
            {
                return Ok(Some(fact));
            }
        }
        Ok(None)
    }

    fn divisor_of(&self, monomial: Monomial) -> Option<(Monomial, usize)> {
        monomial.divisors().find_map(|divisor| Some((divisor, *self.by_leading.get(&divisor)?)))
    }

    /// Adds what is left of each sum of multiples, and divides again the facts that this displaces.
    fn insert(
        &mut self,
        mut sums: Vec<Multiples>,
        proof: &mut Proof,
        budget: &Budget,
    ) -> Result<(), Spent> {
        while let Some(mut multiples) = sums.pop() {
            let sum = multiples.iter().map(|(&fact, factor)| factor * proof.polynomial(fact)).sum();
            let (remainder, taken) = self.divide(&sum, proof, budget)?;
            let Some((leading, coefficient)) = remainder.leading() else { continue };
            for (fact, factor) in taken {
                *multiples.entry(fact).or_default() -= factor;
            }
            let reason =
                Reason::Identity { factor: Graded::constant(coefficient.clone()), multiples };
            let fact = proof.state(remainder.scaled(&(Expr::one() / coefficient)), reason);
            let displaced =
                self.by_leading.extract_if(leading.., |other, _| leading.divides(*other));
            sums.extend(displaced.map(|(_, fact)| whole(fact)));
            self.by_leading.insert(leading, fact);
        }
        Ok(())
    }
}

fn whole(fact: usize) -> Multiples {
    Multiples::from([(fact, Monomial::default().into())])
}
