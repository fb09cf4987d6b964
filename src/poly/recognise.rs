//! Guessing the exact value of a number that is known to many digits.

use itertools::Itertools;

use super::{Expr, Poly};
use crate::exact::{
    Ball, Budget, Field, One, Rational, Scalar, Spent, Zero, dot, integer_relations,
};

/// The longest list of numbers among which a relation is sought.
const LATTICE_RANK: usize = 18;

/// Knows the irrational numbers of a problem, and learns the square roots that it meets.
pub(crate) struct Recogniser {
    /// Lists of numbers whose rational combinations are tried, the shortest first.
    spans: Vec<Vec<Expr>>,
    /// Those for the part of the problem that is at hand, which are tried before the others.
    near: Vec<Vec<Expr>>,
}

impl Recogniser {
    /// For numbers made from these constants.
    pub fn new<'a>(constants: impl IntoIterator<Item = &'a Expr>) -> Self {
        Self { spans: spans(constants), near: Vec::new() }
    }

    /// Expects the next numbers to be made from these few of the constants, whose products can be
    /// taken to a higher degree than those of all.
    pub fn focus<'a>(&mut self, constants: impl IntoIterator<Item = &'a Expr>) {
        self.near = spans(constants);
    }

    /// A number of some [`Shape`] that agrees with the interval by far more than chance.
    pub fn recognise(&mut self, value: &Ball, budget: &Budget) -> Result<Option<Expr>, Spent> {
        if value.pivot_quality().is_none() {
            return Ok(Some(Expr::zero()));
        }
        let accuracy = value.accuracy().min(1 << 16);
        let doubling = std::iter::successors(Some(160), |bits| Some(bits * 2));
        for bits in doubling.take_while(|bits| *bits < accuracy).chain([accuracy]) {
            for (shape, span) in self.attempts() {
                let rank = shape.rank(span.len());
                if rank <= LATTICE_RANK && 8 * rank <= bits {
                    budget.spend_on(rank.pow(3) * bits / 4, bits)?;
                    if let Some(exact) = shape.fit(&span, value, bits) {
                        self.learn(&span, &exact);
                        return Ok(Some(exact));
                    }
                }
            }
        }
        Ok(None)
    }

    /// What to try, in order. A short quotient comes before a longer sum, which could match the
    /// value only through a hidden relation such as cos 3x = 1/2.
    fn attempts(&self) -> Vec<(Shape, Vec<Expr>)> {
        let has_inverses = |x: &Expr| x.vars().iter().all(|var| var.square().is_some());
        let is_far = |span: &&Vec<Expr>| !self.near.iter().any(|near| is_same(near, span));
        let spans = self.near.iter().chain(self.spans.iter().filter(is_far));
        let linear = spans.clone().flat_map(|span| {
            let quotient = (!span.iter().all(has_inverses)).then_some(Shape::Quotient);
            [Shape::Sum].into_iter().chain(quotient).map(|shape| (shape, span.clone()))
        });
        linear.chain(spans.map(|span| (Shape::Root, span.clone()))).collect()
    }

    fn learn(&mut self, span: &[Expr], number: &Expr) {
        let new = monomials([number.clone()]);
        if new.iter().all(|monomial| span.contains(monomial)) {
            return;
        }
        let widest = self.spans.last().cloned().unwrap_or_default();
        for wider in [products(span, &new), products(&widest, &new)] {
            let known = self.spans.iter().any(|span| wider.iter().all(|x| span.contains(x)));
            if wider.len() < LATTICE_RANK && !known {
                self.spans.push(wider);
            }
        }
        self.spans.sort_by_key(Vec::len);
    }
}

/// How a number x is made from rational combinations a and b of known numbers.
#[derive(Clone, Copy)]
enum Shape {
    /// x = a.
    Sum,
    /// x = a/b.
    Quotient,
    /// x² = a + b·x.
    Root,
}

impl Shape {
    /// The number of terms in the relation, for so many known numbers.
    fn rank(self, known: usize) -> usize {
        match self {
            Self::Sum => known + 1,
            Self::Quotient => 2 * known,
            Self::Root => 2 * known + 1,
        }
    }

    /// The value in this shape, by an integer relation among the span times 1, x and x².
    fn fit(self, span: &[Expr], value: &Ball, bits: usize) -> Option<Expr> {
        let balls = span.iter().map(|x| x.enclose(bits + 32)).collect::<Option<Vec<_>>>()?;
        let terms = (0..3).cartesian_product(&balls).take(self.rank(span.len()));
        let terms = terms.map(|(k, ball)| num_traits::pow(value.clone(), k) * ball).collect_vec();
        let polynomial = |relation: Vec<Rational>| {
            let weights = relation.into_iter().map(Expr::from).collect_vec();
            weights.chunks(span.len()).map(|weights| dot(weights, span)).collect_vec()
        };
        let mut polynomials = integer_relations(&terms, bits).into_iter().map(polynomial);
        let coefficients = polynomials.find(|all| all.last().is_some_and(|top| !top.is_zero()))?;
        let (top, rest) = coefficients.split_last()?;
        let candidates = match &rest.iter().map(|c| -c / top).collect_vec()[..] {
            [constant, linear] => {
                let middle = linear / Expr::from(2);
                let offset = (middle.squared() + constant).square_root()?;
                vec![&middle + &offset, middle - offset]
            }
            linear => linear.to_vec(),
        };
        let agrees = |x: &Expr| {
            let ball = x.enclose(value.accuracy().min(4 * bits));
            ball.is_some_and(|ball| (ball - value).pivot_quality().is_none())
        };
        candidates.into_iter().find(agrees)
    }
}

/// The products of these numbers' monomials, up to each degree at which they are few enough.
fn spans<'a>(constants: impl IntoIterator<Item = &'a Expr>) -> Vec<Vec<Expr>> {
    let first = monomials(constants.into_iter().cloned());
    let spans = std::iter::successors(Some(vec![Expr::one()]), |span| {
        Some(products(span, &first)).filter(|next| next.len() > span.len())
    });
    spans.take_while(|span| span.len() < LATTICE_RANK).take(5).collect()
}

fn is_same(a: &[Expr], b: &[Expr]) -> bool {
    a.len() == b.len() && a.iter().all(|x| b.contains(x))
}

/// 1, and the products of variables that occur in these numbers.
fn monomials(numbers: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    let of = |number: Expr| {
        let poly = number.numerator();
        poly.terms()
            .map(|(powers, _)| Poly::from_terms(poly.vars(), [(powers, One::one())]))
            .collect_vec()
    };
    [Poly::one()]
        .into_iter()
        .chain(numbers.into_iter().flat_map(of))
        .unique()
        .map(Expr::from)
        .collect()
}

fn products(a: &[Expr], b: &[Expr]) -> Vec<Expr> {
    monomials(a.iter().cartesian_product(b).map(|(a, b)| a * b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn algebraic_numbers_are_recognised_and_others_are_not() {
        let expr = |text: &str| text.parse::<Expr>().unwrap();
        let mut recogniser = Recogniser::new([&expr("sqrt(3)/2")]);
        let mut guess = |text: &str| {
            recogniser.recognise(&expr(text).enclose(900).unwrap(), &Budget::default()).unwrap()
        };
        for text in
            ["-123456/789", "5 - 7*sqrt(3)/11", "(3 - sqrt(1234567))/17", "sqrt(5 + sqrt(3))/3"]
        {
            assert_eq!(guess(text), Some(expr(text)));
        }
        assert_eq!(guess("cos(1)"), None);

        let mut recogniser = Recogniser::new([&expr("cos(1)"), &expr("sin(1)")]);
        let quotient = expr("(2 + sin(1))/(3*cos(1) - 4*sin(1))");
        let guess = recogniser.recognise(&quotient.enclose(900).unwrap(), &Budget::default());
        assert_eq!(guess.unwrap(), Some(quotient));
    }
}
