//! The search for a factor whose Newton polygon is a given summand.
//!
//! The terms of a factor along an edge divide those of the whole along the parallel edge. That fixes
//! the boundary of the ansatz up to a finite choice, wherever the edge splits into linear factors.
//! The other coefficients are unknowns, and the remainder of a toric division must vanish.

use itertools::Itertools;

use super::minkowski::Shares;
use super::polygon::{Edge, advanced};
use super::solver::solve;
use super::{Laurent, Locus, Polygon, Symbols, univariate};
use crate::exact::{Budget, One, Zero};
use crate::poly::{Expr, Var};

const MOST_UNKNOWNS: usize = 6;
const LONGEST_EDGE: i64 = 64;
const LARGEST_BOX: i64 = 10_000;
const MOST_EDGE_CHOICES: usize = 5000;

/// What using the terms along an edge costs, in the units of a division's work.
fn work(side: &Laurent) -> usize {
    side.terms().map(|(_, coefficient)| 10 * coefficient.term_count().pow(2)).sum()
}

/// Looks for factors of one polynomial.
pub(super) struct Search<'a> {
    poly: &'a Laurent,
    polygon: Polygon,
    /// Each edge, with the factors of the terms along it unless it is too long.
    edges: Vec<(Edge, Option<Vec<Laurent>>)>,
    symbols: Symbols<'a>,
    nonzero: &'a [Expr],
    budget: &'a Budget,
    /// Whether an edge that does not split may get unknown coefficients.
    may_guess: bool,
    is_complete: bool,
}

/// A divisor of the terms along an edge, which starts with 1, if these equations hold.
#[derive(Clone)]
struct Side {
    terms: Laurent,
    unknowns: Vec<Var>,
    equations: Vec<Expr>,
}

impl<'a> Search<'a> {
    /// A search on the assumption that nothing in `nonzero` vanishes.
    pub fn new(
        poly: &'a Laurent,
        symbols: Symbols<'a>,
        nonzero: &'a [Expr],
        budget: &'a Budget,
    ) -> Self {
        let polygon = poly.newton_polygon();
        let split = |edge: &Edge| {
            (edge.length <= LONGEST_EDGE).then(|| univariate::split(&poly.along(edge)))
        };
        let edges = polygon.edges().map(|edge| (edge, split(&edge))).collect();
        Self { poly, polygon, edges, symbols, nonzero, budget, may_guess: true, is_complete: true }
    }

    /// Whether no factor of the shapes asked for so far can have been missed.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Some factor with one of these shapes. Edges that are known outright are tried for all shapes
    /// before any edge is guessed, which costs far more.
    pub fn first_factor(&mut self, shapes: &[Shares]) -> Option<Laurent> {
        for may_guess in [false, true] {
            (self.may_guess, self.is_complete) = (may_guess, true);
            let found = shapes.iter().find_map(|shares| self.factors(shares).pop());
            if found.is_some() || self.is_complete {
                return found.map(|(factor, _)| factor);
            }
        }
        None
    }

    /// The factors that take these shares of the edges, each with where it is a factor. For symbols
    /// in general position it stops at the first.
    pub fn factors(&mut self, shares: &[i64]) -> Vec<(Laurent, Locus)> {
        let mut found = Vec::new();
        let has_finished =
            self.budget.spend(1).is_ok() && self.try_every_boundary(shares, &mut found).is_some();
        self.is_complete &= has_finished;
        found
    }

    fn try_every_boundary(
        &mut self,
        shares: &[i64],
        found: &mut Vec<(Laurent, Locus)>,
    ) -> Option<()> {
        let summand = self.polygon.summand(shares);
        let [width, height] = summand.bounds()[1];
        (width + 1).checked_mul(height + 1).filter(|&points| points <= LARGEST_BOX)?;
        let mut taken = (0..shares.len()).filter(|&k| shares[k] > 0).collect_vec();
        let is_segment = taken.len() == 2;
        let boundary = shares.iter().sum::<i64>().unsigned_abs();
        if is_segment {
            taken.pop();
        } else if summand.lattice_point_count() > u128::from(boundary) + MOST_UNKNOWNS as u128 {
            return None;
        }
        let sides: Vec<_> =
            taken.iter().map(|&k| self.sides(k, shares[k])).collect::<Option<_>>()?;
        for choice in sides.iter().multi_cartesian_product() {
            self.budget.spend(choice.iter().map(|side| work(&side.terms)).sum()).ok()?;
            let (mut at, mut corner, mut terms) = ([0, 0], Expr::one(), Vec::new());
            for (&k, side) in taken.iter().zip(&choice) {
                let step = self.edges[k].0.step;
                let term = |j| (advanced(at, j, step), &corner * side.terms.coefficient([j, 0]));
                terms.extend((0..shares[k]).map(term));
                (at, corner) = term(shares[k]);
            }
            let mut equations = choice.iter().flat_map(|side| side.equations.clone()).collect_vec();
            let unknowns = choice.iter().flat_map(|side| side.unknowns.clone()).collect_vec();
            if is_segment {
                terms.push((at, corner));
            } else if corner.is_constant() && !corner.is_one() {
                continue;
            } else {
                equations.push(corner - Expr::one());
            }
            let factors = self.complete(terms, unknowns, equations);
            self.is_complete &= factors.is_some();
            found.extend(factors.into_iter().flatten());
            if matches!(self.symbols, Symbols::General) && !found.is_empty() {
                break;
            }
        }
        Some(())
    }

    /// The divisors of degree `share` of the terms along an edge.
    fn sides(&mut self, edge: usize, share: i64) -> Option<Vec<Side>> {
        let pieces = self.edges[edge].1.as_ref()?;
        let mut products = vec![(0, Laurent::one())];
        for (count, piece) in pieces.iter().dedup_with_count() {
            let degree = univariate::degree(piece);
            let multiples = products.into_iter().flat_map(|start| {
                let next = |(reached, product): &(i64, Laurent)| {
                    (reached + degree <= share).then(|| (reached + degree, product * piece))
                };
                std::iter::successors(Some(start), next).take(count + 1)
            });
            products = multiples.collect();
            self.budget.spend(products.iter().map(|(_, product)| work(product)).sum()).ok()?;
            (products.len() <= MOST_EDGE_CHOICES).then_some(())?;
        }
        let known = |(_, terms)| Side { terms, unknowns: Vec::new(), equations: Vec::new() };
        let mut sides = products.into_iter().filter(|p| p.0 == share).map(known).collect_vec();
        let length = self.edges[edge].0.length;
        if share == length || pieces.len() as i64 == length {
            return Some(sides);
        }
        // Guessing is no use in one variable with numbers: the splitting has done what can be done.
        let is_hopeless = self.edges.len() == 2 && self.poly.symbols().is_empty();
        if !self.may_guess || is_hopeless || share > MOST_UNKNOWNS as i64 / 2 {
            self.is_complete = false;
            return Some(sides);
        }
        let unknowns = (1..=share).map(|j| Var::new(&format!("#edge{edge}.{j}"))).collect_vec();
        let coefficients = std::iter::once(Expr::one()).chain(unknowns.iter().map(Expr::from));
        let ansatz: Laurent = (0..).map(|j| [j, 0]).zip(coefficients).collect();
        let terms = self.poly.along(&self.edges[edge].0);
        let equations = terms.divide_within(&ansatz, self.budget).ok()?.conditions();
        sides.push(Side { terms: ansatz, unknowns, equations });
        Some(sides)
    }

    /// Fills a boundary with unknowns, divides, and solves.
    fn complete(
        &mut self,
        boundary: Vec<([i64; 2], Expr)>,
        mut unknowns: Vec<Var>,
        mut equations: Vec<Expr>,
    ) -> Option<Vec<(Laurent, Locus)>> {
        let outline = boundary.iter().map(|(at, _)| *at).collect_vec();
        let polygon = Polygon::hull(outline.iter().copied());
        let mut terms = boundary;
        for [i, j] in polygon.lattice_points().filter(|at| !outline.contains(at)) {
            let unknown = Var::new(&format!("#inside{i}.{j}"));
            terms.push(([i, j], Expr::from(&unknown)));
            unknowns.push(unknown);
        }
        (unknowns.len() <= MOST_UNKNOWNS).then_some(())?;
        let ansatz = Laurent::from_iter(terms);
        equations.extend(self.poly.divide_within(&ansatz, self.budget).ok()?.conditions());
        equations.retain(|equation| !equation.is_zero());
        let nonzero = [self.nonzero, &ansatz.corner_coefficients()].concat();
        let solutions = solve(equations, &nonzero, &unknowns, self.symbols, self.budget);
        self.is_complete &= solutions.is_complete;
        let factor = |mut locus: Locus| {
            let factor = ansatz.substitute(&locus.values)?;
            locus.values.retain(|(var, _)| !unknowns.contains(var));
            Some((factor, locus))
        };
        solutions.loci.into_iter().map(factor).collect()
    }
}
