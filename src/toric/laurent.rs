//! Laurent polynomials in two variables with exact or symbolic coefficients.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

use itertools::Itertools;

use super::polygon::{Edge, advanced};
use super::{Exponent, Polygon};
use crate::exact::{One, Zero, ring_operators};
use crate::poly::{Expr, Formula, Poly, Var};

/// A finite sum of terms c·xⁱ·yʲ, where i and j are any integers and c is an [`Expr`].
///
/// The two variables have no names; they get them on the way from and to an expression.
///
/// ```
/// use counterpoise::poly::Var;
/// use counterpoise::toric::Laurent;
///
/// let vars = ["x", "y"].map(Var::new);
/// let f = Laurent::from_expr(&"a*x + b*x + 1/y + 3".parse()?, &vars).unwrap();
/// assert_eq!(f.coefficient([1, 0]).to_string(), "a + b");
/// assert_eq!(f.newton_polygon().vertices(), [[0, -1], [1, 0], [0, 0]]);
/// # Ok::<(), counterpoise::poly::FormulaError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Laurent {
    terms: BTreeMap<Exponent, Expr>,
}

impl Laurent {
    /// Collects an expression by the powers of two symbols; `None` if it is not a Laurent
    /// polynomial in them.
    pub fn from_expr(expr: &Expr, [x, y]: &[Var; 2]) -> Option<Self> {
        let mut terms = BTreeMap::new();
        for (i, column) in expr.coefficients_in(x)? {
            terms.extend(column.coefficients_in(y)?.into_iter().map(|(j, c)| ([i, j], c)));
        }
        Some(Self { terms })
    }

    /// The polynomial as an expression in two symbols.
    pub fn to_expr(&self, [x, y]: &[Var; 2]) -> Expr {
        let power = |[i, j]: Exponent| Expr::from(Poly::power_of(x, i) * Poly::power_of(y, j));
        self.terms().map(|(exponent, coefficient)| coefficient * power(exponent)).sum()
    }

    /// The polynomial as it is written, with one term for each monomial in the two symbols.
    pub fn formula(&self, [x, y]: &[Var; 2]) -> Formula {
        Formula::sum(self.terms().rev().map(|([i, j], coefficient)| match [i, j] {
            [0, 0] => coefficient.into(),
            _ => Formula::product([
                Formula::factored(coefficient),
                Formula::from(x).power(i),
                Formula::from(y).power(j),
            ]),
        }))
    }

    /// The terms that are not zero, by ascending exponent of the first variable, then the second.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Exponent, &Expr)> + ExactSizeIterator {
        self.terms.iter().map(|(exponent, coefficient)| (*exponent, coefficient))
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, exponent: Exponent) -> Expr {
        self.terms.get(&exponent).cloned().unwrap_or_default()
    }

    /// The exponents whose coefficients are not zero.
    pub fn support(&self) -> impl ExactSizeIterator<Item = Exponent> {
        self.terms.keys().copied()
    }

    /// The convex hull of the support.
    pub fn newton_polygon(&self) -> Polygon {
        Polygon::hull(self.support())
    }

    /// The coefficients at the vertices of the Newton polygon.
    pub fn corner_coefficients(&self) -> Vec<Expr> {
        self.newton_polygon().vertices().iter().map(|&vertex| self.coefficient(vertex)).collect()
    }

    /// The symbols in the coefficients.
    pub fn symbols(&self) -> BTreeSet<Var> {
        self.terms.values().flat_map(Expr::symbols).collect()
    }

    /// Replaces symbols in the coefficients, as [`Expr::substitute`] does.
    pub fn substitute(&self, values: &[(Var, Expr)]) -> Option<Self> {
        self.terms().map(|(exponent, c)| Some((exponent, c.substitute(values)?))).collect()
    }

    /// x·∂/∂x for axis 0 and y·∂/∂y for axis 1. With x = exp(iθ) the former is ∂/∂θ over i.
    pub(crate) fn logarithmic_derivative(&self, axis: usize) -> Self {
        self.terms().map(|(exponent, c)| (exponent, c * Expr::from(exponent[axis]))).collect()
    }

    /// The polynomial times a coefficient.
    pub(crate) fn scaled(&self, factor: &Expr) -> Self {
        self.terms().map(|(exponent, coefficient)| (exponent, coefficient * factor)).collect()
    }

    /// The plainest multiple by a single term: no fractions, no common factor, no negative exponent.
    pub(crate) fn normalised(&self) -> Self {
        let Some((_, leading)) = self.terms().next_back() else { return Self::zero() };
        let monic = self.scaled(&(Expr::one() / leading));
        Self::from_poly(monic.numerator().unit_and_primitive().1).unwrap_or(monic)
    }

    /// Two variables that no formula can name, and that sort before all that one can.
    pub(crate) fn private_vars() -> [Var; 2] {
        ["#1", "#2"].map(Var::new)
    }

    /// The polynomial over its common denominator, in the [private variables](Self::private_vars).
    pub(super) fn numerator(&self) -> Poly {
        self.to_expr(&Self::private_vars()).numerator().into_owned()
    }

    pub(super) fn from_poly(poly: Poly) -> Option<Self> {
        Self::from_expr(&poly.into(), &Self::private_vars())
    }

    /// The terms on an edge of the Newton polygon, as a polynomial in the first variable.
    pub(super) fn along(&self, edge: &Edge) -> Self {
        let term = |k| ([k, 0], self.coefficient(advanced(edge.start, k, edge.step)));
        (0..=edge.length).map(term).collect()
    }
}

/// The sum of the terms.
impl FromIterator<(Exponent, Expr)> for Laurent {
    fn from_iter<I: IntoIterator<Item = (Exponent, Expr)>>(terms: I) -> Self {
        let mut sums = BTreeMap::<_, Expr>::new();
        for (exponent, coefficient) in terms {
            *sums.entry(exponent).or_default() += coefficient;
        }
        sums.retain(|_, coefficient| !coefficient.is_zero());
        Self { terms: sums }
    }
}

impl Add for &Laurent {
    type Output = Laurent;
    fn add(self, other: Self) -> Laurent {
        self.terms().chain(other.terms()).map(|(exponent, c)| (exponent, c.clone())).collect()
    }
}

impl Neg for &Laurent {
    type Output = Laurent;
    fn neg(self) -> Laurent {
        self.terms().map(|(exponent, coefficient)| (exponent, -coefficient)).collect()
    }
}

impl Sub for &Laurent {
    type Output = Laurent;
    fn sub(self, other: Self) -> Laurent {
        self.add(&-other)
    }
}

impl Mul for &Laurent {
    type Output = Laurent;
    fn mul(self, other: Self) -> Laurent {
        let pairs = self.terms.iter().cartesian_product(&other.terms);
        pairs.map(|((&p, a), (&q, b))| (advanced(p, 1, q), a * b)).collect()
    }
}

ring_operators!(Laurent);

impl Zero for Laurent {
    fn zero() -> Self {
        Self::default()
    }

    fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }
}

impl One for Laurent {
    fn one() -> Self {
        Self::from_iter([([0, 0], Expr::one())])
    }
}
