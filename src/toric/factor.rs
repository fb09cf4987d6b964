//! Factoring by the summands of the Newton polygon.

use std::collections::HashSet;
use std::fmt;

use itertools::Itertools;
use num_integer::Integer;

use super::ansatz::Search;
use super::minkowski::Shares;
use super::polygon::advanced;
use super::{Laurent, MOST_WORK, Polygon, Symbols, univariate};
use crate::exact::{Budget, Rank, Zero};
use crate::poly::{Poly, Var};

/// A polynomial that is irreducible over the rationals is not tried for more conjugate factors.
const MOST_CONJUGATES: i64 = 64;

/// How much is proved of a factor. Symbols count as being in general position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Irreducibility {
    /// The search reached a limit, so the factor may split further.
    Unproved,
    /// It has no factor whose coefficients are rational, or rational functions of the symbols.
    OverRationals,
    /// It has no factor with any complex coefficients.
    Absolute,
}

/// What it is irreducible over, or `not proved`.
impl fmt::Display for Irreducibility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Absolute => "over the complex numbers",
            Self::OverRationals => "over the rationals",
            Self::Unproved => "not proved",
        })
    }
}

impl serde::Serialize for Irreducibility {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// One of the [`Factors`] of a polynomial.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, without fractions or negative exponents.
    pub polynomial: Laurent,
    /// How often it divides.
    pub multiplicity: u32,
    /// Whether it splits further.
    pub irreducibility: Irreducibility,
}

/// A polynomial as a single term times powers of distinct factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Factors {
    unit: Laurent,
    list: Vec<Factor>,
}

impl Factors {
    /// The single term in front; zero for the zero polynomial.
    pub fn unit(&self) -> &Laurent {
        &self.unit
    }

    /// The factors, those with smaller polygons first.
    pub fn factors(&self) -> &[Factor] {
        &self.list
    }

    /// The number of factors, each counted as often as it divides.
    pub(super) fn count(&self) -> u32 {
        self.list.iter().map(|factor| factor.multiplicity).sum()
    }

    /// Collects factors whose product is `whole`, but for a single term.
    pub(super) fn of(whole: &Laurent, factors: impl IntoIterator<Item = Factor>) -> Self {
        let mut list: Vec<Factor> = Vec::new();
        for factor in factors {
            let polynomial = factor.polynomial.normalised();
            match list.iter_mut().find(|known| known.polynomial == polynomial) {
                Some(known) => known.multiplicity += factor.multiplicity,
                None => list.push(Factor { polynomial, ..factor }),
            }
        }
        list.rank_by_key(|factor| factor.polynomial.newton_polygon().lattice_point_count());
        let leading = |poly: &Laurent| poly.terms().next_back().map(|(at, c)| (at, c.clone()));
        let unit = list.iter().fold(leading(whole), |unit, factor| {
            let ((at, coefficient), (own, divisor)) = unit.zip(leading(&factor.polynomial))?;
            let times = factor.multiplicity;
            Some((advanced(at, -i64::from(times), own), coefficient / divisor.pow(times)))
        });
        Self { unit: unit.into_iter().collect(), list }
    }
}

impl Laurent {
    /// The factors, for symbols in general position.
    ///
    /// It factors over the rationals first. Then it tries each summand of each factor's polygon,
    /// which finds factors whose coefficients need `I` and square roots. That search takes edges of
    /// up to 64 steps and up to six unknown coefficients at a time. Each factor says how far it is
    /// proved irreducible.
    ///
    /// ```
    /// use counterpoise::poly::Var;
    /// use counterpoise::toric::{Irreducibility, Laurent};
    ///
    /// let vars = ["x", "y"].map(Var::new);
    /// let factors = Laurent::from_expr(&"x^2 + 2*y^2".parse()?, &vars).unwrap().factor();
    /// assert_eq!(factors.factors().len(), 2);
    /// assert_eq!(factors.factors()[0].irreducibility, Irreducibility::Absolute);
    /// # Ok::<(), counterpoise::poly::FormulaError>(())
    /// ```
    pub fn factor(&self) -> Factors {
        self.factor_within(&Budget::default())
    }

    /// As [`factor`](Self::factor). Once the budget is cancelled, nothing more is proved.
    pub(crate) fn factor_within(&self, budget: &Budget) -> Factors {
        let budget = &budget.apart(MOST_WORK);
        let pieces =
            self.rational_factors(budget).unwrap_or_else(|| vec![unproved(self.clone(), 1)]);
        Factors::of(self, pieces.into_iter().flat_map(|piece| refine(piece, budget)).collect_vec())
    }

    /// The factors that need no relation among the roots and angles in the coefficients.
    fn rational_factors(&self, budget: &Budget) -> Option<Vec<Factor>> {
        let numerator = Some(self.numerator()).filter(|poly| !poly.is_zero())?;
        let factored = numerator.factor_within(budget).ok()?;
        let factor = |(poly, multiplicity): &(Poly, u32)| {
            let mut factor = unproved(Self::from_poly(poly.clone())?, *multiplicity);
            if poly.vars().iter().all(Var::is_symbol) {
                factor.irreducibility = Irreducibility::OverRationals;
            }
            Some(factor)
        };
        factored.factors().iter().map(factor).collect()
    }
}

pub(super) fn unproved(polynomial: Laurent, multiplicity: u32) -> Factor {
    Factor { polynomial, multiplicity, irreducibility: Irreducibility::Unproved }
}

/// Splits a factor as far as the search goes. A single term is no factor.
fn refine(factor: Factor, budget: &Budget) -> Vec<Factor> {
    let poly = &factor.polynomial;
    if poly.terms().len() < 2 {
        return Vec::new();
    }
    let shapes = match factor.irreducibility {
        Irreducibility::OverRationals => conjugate_shares(poly, budget),
        _ => smaller_shares(&poly.newton_polygon()),
    };
    let Some(shapes) = shapes else { return vec![factor] };
    let mut is_complete = true;
    if !shapes.is_empty() {
        let mut search = Search::new(poly, Symbols::General, &[], budget);
        let found = search.first_factor(&shapes);
        is_complete = search.is_complete() && found.is_none();
        if let Some(divisor) = found
            && let Ok(division) = poly.divide(&divisor)
            && division.remainder().is_zero()
        {
            let parts = [divisor, division.quotient().clone()];
            let parts = parts.map(|part| refine(unproved(part, factor.multiplicity), budget));
            return parts.concat();
        }
    }
    let irreducibility = if is_complete { Irreducibility::Absolute } else { factor.irreducibility };
    vec![Factor { irreducibility, ..factor }]
}

/// Of each summand and its complement, the one with fewer lattice points.
pub(super) fn smaller_shares(polygon: &Polygon) -> Option<Vec<Shares>> {
    let mut complements = HashSet::new();
    let mut smaller = polygon.shares().ok()?;
    smaller.retain(|shares| {
        let is_first = !complements.contains(shares);
        complements.insert(polygon.edges().zip(shares).map(|(e, k)| e.length - k).collect_vec());
        is_first
    });
    Some(smaller)
}

/// The complex factors of a polynomial that is irreducible over the rationals are conjugate. They
/// have one polygon, which is therefore a whole fraction of the polynomial's, and they take equal
/// parts of each rational factor of an edge.
fn conjugate_shares(poly: &Laurent, budget: &Budget) -> Option<Vec<Shares>> {
    let polygon = poly.newton_polygon();
    let mut common = polygon.edges().fold(0, |common, edge| edge.length.gcd(&common));
    for edge in polygon.edges().filter(|edge| edge.length <= MOST_CONJUGATES) {
        for piece in (common > 1)
            .then(|| poly.along(&edge).rational_factors(budget))
            .flatten()
            .unwrap_or_default()
        {
            common = common
                .gcd(&(univariate::degree(&piece.polynomial) * i64::from(piece.multiplicity)));
        }
    }
    let counts = (common <= MOST_CONJUGATES).then_some(2..=common)?.rev();
    let fraction = |count| polygon.edges().map(|edge| edge.length / count).collect();
    Some(counts.filter(|count| common % count == 0).map(fraction).collect())
}
