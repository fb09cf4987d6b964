//! Polynomials of low degree in numbered coordinates and their rates, with exact coefficients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use itertools::{EitherOrBoth, Itertools};

use crate::exact::{One, Zero, ring_operators};
use crate::poly::{Expr, Var};

/// A product of variables, in graded reverse lexicographic order. Variable `k` is coordinate k, and
/// variable `RATE + k` is its rate of change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial {
    degree: u8,
    /// Ascending, with repeats, and zeros after the first `degree`.
    variables: [u16; 2 * Monomial::DEGREE],
}

impl Monomial {
    /// Two monomials of up to this degree can be multiplied.
    pub const DEGREE: usize = 7;
    pub const RATE: usize = 1 << 15;

    pub fn new(variables: impl IntoIterator<Item = usize>) -> Self {
        let mut monomial = Self::default();
        for variable in variables {
            monomial.variables[monomial.degree()] = variable as u16;
            monomial.degree += 1;
        }
        monomial.variables[..monomial.degree as usize].sort_unstable();
        monomial
    }

    pub fn degree(self) -> usize {
        self.degree.into()
    }

    pub fn variables(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.variables.into_iter().take(self.degree()).map(usize::from)
    }

    /// How many of the variables are rates.
    pub fn rates(self) -> usize {
        self.variables().filter(|&variable| variable >= Self::RATE).count()
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(self.variables().chain(other.variables()))
    }

    /// What is left when the factors shared with `other` are taken out.
    pub fn without(self, other: Self) -> Self {
        let merged = self.variables().merge_join_by(other.variables(), Ord::cmp);
        Self::new(merged.filter_map(EitherOrBoth::just_left))
    }

    pub fn divides(self, other: Self) -> bool {
        self.without(other).degree == 0
    }

    pub fn lcm(self, other: Self) -> Self {
        self.without(other).times(other)
    }

    /// Every divisor, some more than once, with 1 first.
    pub fn divisors(self) -> impl Iterator<Item = Self> {
        let chosen =
            move |mask: u32| self.variables().enumerate().filter(move |(i, _)| mask >> i & 1 == 1);
        (0..1 << self.degree).map(move |mask| Self::new(chosen(mask).map(|(_, variable)| variable)))
    }
}

/// A polynomial whose terms are ordered by degree.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Graded(BTreeMap<Monomial, Expr>);

impl Graded {
    pub fn term(monomial: Monomial, coefficient: Expr) -> Self {
        Self((!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect())
    }

    pub fn constant(value: Expr) -> Self {
        Self::term(Monomial::default(), value)
    }

    /// The terms, the leading one last.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Monomial, &Expr)> + Clone {
        self.0.iter().map(|(monomial, coefficient)| (*monomial, coefficient))
    }

    pub fn leading(&self) -> Option<(Monomial, &Expr)> {
        self.0.last_key_value().map(|(monomial, coefficient)| (*monomial, coefficient))
    }

    pub fn degree(&self) -> usize {
        self.leading().map_or(0, |(monomial, _)| monomial.degree())
    }

    pub fn has_rates(&self) -> bool {
        self.leading().is_some_and(|(monomial, _)| monomial.rates() > 0)
    }

    /// The rate of change of a polynomial in the coordinates.
    pub fn rate(&self) -> Self {
        self.by_product_rule(|variable| Some(Monomial::new([Monomial::RATE + variable])))
    }

    /// The partial derivative.
    pub fn slope(&self, coordinate: usize) -> Self {
        self.by_product_rule(|variable| (variable == coordinate).then(Monomial::default))
    }

    /// With values for symbols in the coefficients, unless one then divides by zero.
    pub fn substitute(&self, values: &[(Var, Expr)]) -> Option<Self> {
        let term = |(monomial, c): (_, &Expr)| Some(Self::term(monomial, c.substitute(values)?));
        self.terms().map(term).sum()
    }

    pub fn scaled(&self, factor: &Expr) -> Self {
        let mut product = Self::zero();
        product.add_multiple(Monomial::default(), factor, self);
        product
    }

    /// Adds `coefficient · monomial · other`.
    pub fn add_multiple(&mut self, monomial: Monomial, coefficient: &Expr, other: &Self) {
        for (own, factor) in other.terms() {
            self.add_term(own.times(monomial), coefficient * factor);
        }
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: Expr) {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    pub(super) fn pop_leading(&mut self) -> Option<(Monomial, Expr)> {
        self.0.pop_last()
    }

    /// The steps that one multiplication of the polynomial by `coefficient` costs.
    pub(super) fn cost(&self, coefficient: &Expr) -> usize {
        let size = |x: &Expr| match x.as_rational() {
            Some(value) => 1 + value.bits() / 256,
            None => 2 * x.term_count() * (1 + x.coefficient_bits() / 256),
        };
        self.terms().map(|(_, own)| size(own)).sum::<usize>() * size(coefficient)
    }

    fn by_product_rule(&self, derivative: impl Fn(usize) -> Option<Monomial>) -> Self {
        let mut sum = Self::zero();
        for (monomial, coefficient) in self.terms() {
            for variable in monomial.variables() {
                if let Some(factor) = derivative(variable) {
                    sum.add_term(
                        monomial.without(Monomial::new([variable])).times(factor),
                        coefficient.clone(),
                    );
                }
            }
        }
        sum
    }
}

impl From<Monomial> for Graded {
    fn from(monomial: Monomial) -> Self {
        Self::term(monomial, Expr::one())
    }
}

impl Add for &Graded {
    type Output = Graded;
    fn add(self, other: Self) -> Graded {
        [self.clone(), other.clone()].into_iter().sum()
    }
}

impl Sub for &Graded {
    type Output = Graded;
    fn sub(self, other: Self) -> Graded {
        self + -other
    }
}

impl Neg for &Graded {
    type Output = Graded;
    fn neg(self) -> Graded {
        self.scaled(&Expr::from(-1))
    }
}

impl Mul for &Graded {
    type Output = Graded;
    fn mul(self, other: Self) -> Graded {
        let mut product = Graded::zero();
        self.terms()
            .for_each(|(monomial, coefficient)| product.add_multiple(monomial, coefficient, other));
        product
    }
}

ring_operators!(Graded);

impl Zero for Graded {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }
}

impl Sum for Graded {
    fn sum<I: Iterator<Item = Self>>(polynomials: I) -> Self {
        let mut sum = Self::zero();
        polynomials
            .flat_map(|p| p.0)
            .for_each(|(monomial, coefficient)| sum.add_term(monomial, coefficient));
        sum
    }
}
