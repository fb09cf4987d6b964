//! The plainest polynomial type, against which [`Poly`](super::Poly) is tested.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

use crate::exact::{Field, One, Rational, Zero, ring_operators};
use crate::poly::Var;

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub(in crate::poly) struct Plain {
    vars: Vec<Var>,
    terms: BTreeMap<Vec<i64>, Rational>,
}

impl Plain {
    pub fn from_terms(vars: &[Var], terms: impl IntoIterator<Item = (Vec<i64>, Rational)>) -> Self {
        let mut sum = BTreeMap::<Vec<i64>, Rational>::new();
        for (exponents, coefficient) in terms {
            *sum.entry(exponents).or_default() += coefficient;
        }
        sum.retain(|_, c| !c.is_zero());
        let mut used: Vec<usize> =
            (0..vars.len()).filter(|&i| sum.keys().any(|e| e[i] != 0)).collect();
        used.sort_by_key(|&i| &vars[i]);
        Self {
            vars: used.iter().map(|&i| vars[i].clone()).collect(),
            terms: sum
                .into_iter()
                .map(|(e, c)| (used.iter().map(|&i| e[i]).collect(), c))
                .collect(),
        }
    }

    pub fn power_of(var: &Var, exponent: i64) -> Self {
        Self::from_terms(std::slice::from_ref(var), [(vec![exponent], Rational::one())])
    }

    pub fn vars(&self) -> &[Var] {
        &self.vars
    }

    pub fn terms(&self) -> impl Iterator<Item = (Vec<i64>, Rational)> + '_ {
        self.terms.iter().rev().map(|(e, c)| (e.clone(), c.clone()))
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub fn exponent_range(&self, var: &Var) -> (i64, i64) {
        let Ok(i) = self.vars.binary_search(var) else { return (0, 0) };
        self.terms.keys().fold((i64::MAX, i64::MIN), |(lo, hi), e| (lo.min(e[i]), hi.max(e[i])))
    }

    pub fn coefficients_in(&self, var: &Var) -> Vec<(i64, Self)> {
        let place = self.vars.binary_search(var).ok();
        let mut groups = BTreeMap::<i64, Vec<_>>::new();
        for (mut exponents, coefficient) in self.terms() {
            let power = place.map_or(0, |i| std::mem::take(&mut exponents[i]));
            groups.entry(power).or_default().push((exponents, coefficient));
        }
        groups.into_iter().map(|(k, terms)| (k, Self::from_terms(&self.vars, terms))).collect()
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::from_terms(&self.vars, self.terms().map(|(e, c)| (e, c * factor)))
    }

    pub fn unit_and_primitive(&self) -> (Self, Self) {
        let Some((_, leading)) = self.terms().next() else { return (Self::one(), Self::zero()) };
        let content = self.terms.values().fold(Rational::zero(), |g, c| g.gcd(c));
        let content = if leading.is_negative() { -content } else { content };
        let low = self.vars.iter().map(|v| self.exponent_range(v).0);
        let unit = Self::from_terms(&self.vars, [(low.collect(), content)]);
        let primitive = self * unit.inverse().unwrap_or_default();
        (unit, primitive)
    }

    pub fn inverse(&self) -> Option<Self> {
        let (exponents, coefficient) = self.terms().next().filter(|_| self.term_count() == 1)?;
        let exponents = exponents.iter().map(|e| -e).collect();
        Some(Self::from_terms(&self.vars, [(exponents, Rational::one() / coefficient)]))
    }

    pub fn pow(&self, exponent: u32) -> Self {
        num_traits::pow(self.clone(), exponent as usize)
    }

    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        let (unit, divisor) = divisor.unit_and_primitive();
        let (scale, mut rest) = self.unit_and_primitive();
        let leading = |p: &Self| Self::from_terms(&p.vars, p.terms().take(1));
        let inverse = leading(&divisor).inverse()?;
        let mut quotient = Self::zero();
        while !rest.is_zero() {
            let step = leading(&rest) * &inverse;
            if step.vars.iter().any(|v| step.exponent_range(v).0 < 0) {
                return None;
            }
            rest -= &step * &divisor;
            quotient += step;
        }
        Some(quotient * scale * unit.inverse()?)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.unit_and_primitive().1, other.unit_and_primitive().1);
        if a.is_zero() || b.is_zero() {
            return a + b;
        }
        let Some(var) = a.vars.first().filter(|_| !b.vars.is_empty()).cloned() else {
            return Self::one();
        };
        let content =
            |p: &Self| p.coefficients_in(&var).iter().fold(Self::zero(), |g, (_, c)| g.gcd(c));
        let reduced =
            |p: &Self| p.exact_div(&content(p)).unwrap_or_default().unit_and_primitive().1;
        let common = content(&a).gcd(&content(&b));
        (a, b) = (reduced(&a), reduced(&b));
        while let Some((n, lead)) = b.coefficients_in(&var).pop() {
            while let Some((m, top)) = a.coefficients_in(&var).pop().filter(|(m, _)| *m >= n) {
                a = &a * &lead - top * Self::power_of(&var, m - n) * &b;
            }
            (a, b) = (b, reduced(&a));
        }
        (a * common).unit_and_primitive().1
    }

    fn over(&self, vars: &[Var]) -> Vec<(Vec<i64>, Rational)> {
        let places: Vec<_> = vars.iter().map(|v| self.vars.binary_search(v).ok()).collect();
        self.terms()
            .map(|(e, c)| (places.iter().map(|p| p.map_or(0, |i| e[i])).collect(), c))
            .collect()
    }

    fn shared_vars(&self, other: &Self) -> Vec<Var> {
        self.vars.iter().chain(&other.vars).cloned().collect::<BTreeSet<_>>().into_iter().collect()
    }
}

impl Add for &Plain {
    type Output = Plain;
    fn add(self, other: Self) -> Plain {
        let vars = self.shared_vars(other);
        Plain::from_terms(&vars, self.over(&vars).into_iter().chain(other.over(&vars)))
    }
}

impl Sub for &Plain {
    type Output = Plain;
    fn sub(self, other: Self) -> Plain {
        self + -other
    }
}

impl Neg for &Plain {
    type Output = Plain;
    fn neg(self) -> Plain {
        self.scaled(&Rational::from(-1))
    }
}

impl Mul for &Plain {
    type Output = Plain;
    fn mul(self, other: Self) -> Plain {
        let vars = self.shared_vars(other);
        let (left, right) = (self.over(&vars), other.over(&vars));
        let products = itertools::iproduct!(&left, &right)
            .map(|((e, c), (f, d))| (e.iter().zip(f).map(|(e, f)| e + f).collect(), c * d));
        Plain::from_terms(&vars, products)
    }
}

ring_operators!(Plain);

impl Zero for Plain {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }
}

impl One for Plain {
    fn one() -> Self {
        Rational::one().into()
    }
}

impl From<Rational> for Plain {
    fn from(value: Rational) -> Self {
        Self::from_terms(&[], [(Vec::new(), value)])
    }
}
