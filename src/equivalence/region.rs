//! Where the centres of mass of equivalent designs may lie: de Jong's Fig. 3.
//!
//! The feasible joint masses are a convex set, and dividing a first moment by a positive mass keeps
//! it so. Scaling the whole design until the link has unit mass makes its centre linear in the
//! unknowns, so the region's extreme point in any direction is a cone programme.

use itertools::Itertools;

use super::exchange::Exchange;
use super::{Decomposition, EquivalenceError, JointSide};
use crate::exact::{Budget, Complex, One};
use crate::inertia::cross;
use crate::inertia::programme::{AffineBody, Limit, decimal};
use crate::poly::{Expr, decided, float_point};

/// An edge is split while the region bulges past it by this share of its size.
const SAG: f64 = 2e-3;
/// How often an edge may be split.
const DEPTH: u32 = 6;

/// A region is cut off this many times as far from its link's first point as the link is long, or
/// as its centre of mass or its point mass is.
const HORIZON: f64 = 3.0;

/// The centres of mass that a link can have.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// A convex polygon in the link's frame, anticlockwise. It is a segment or a point where the
    /// centre has less freedom, and empty if there are symbols.
    pub outline: Vec<Complex<f64>>,
    /// Whether the region goes on past the outline, which then ends a few lengths from the link. A
    /// link with three joints may give nearly all its mass away, and its centre can then go far.
    pub is_cut_off: bool,
}

impl Decomposition {
    /// For each moving link, the centres of mass that it can have when the joint masses that are not
    /// `chosen` vary, in floats.
    ///
    /// [`Choices::centre`](super::Choices::centre) decides exactly whether a point is inside.
    ///
    /// # Errors
    ///
    /// If `chosen` leaves no physical design.
    pub fn regions(&self, chosen: &[(JointSide, Expr)]) -> Result<Vec<Region>, EquivalenceError> {
        decided(|| Ok(self.feasible_exchange(chosen, &Budget::default())?.regions().collect()))?
    }
}

impl Exchange<'_> {
    pub fn regions(&self) -> impl Iterator<Item = Region> {
        (0..self.parts.remainders.len()).map(|link| self.region(link).unwrap_or_default())
    }

    fn region(&self, link: usize) -> Option<Region> {
        let setting = self.setting(link);
        let (mut cone, lift) = self.programme_for(Some(link)).homogenised();
        let body = self.body(link).about(&setting.origin).map(lift);
        cone.equate(&(body.mass() - decimal(self.mass, self.mass, 1)?.into())).ok()?;
        let known = [self.parts.bodies[link].centre(), self.parts.remainders[link].centre()];
        let distances =
            known.into_iter().flatten().map(|at| float_point(&(at - &setting.origin)).norm());
        let horizon = HORIZON * distances.fold(setting.length, f64::max);
        cone.limit(Limit::reach(&body, &decimal(horizon, horizon, 6)?, setting.mass));
        let floats = cone.floats();
        let farthest = |direction: Complex<f64>| {
            let AffineBody([_, x, y, _]) = body.clone();
            let [dx, dy] =
                [direction.re, direction.im].map(|part| decimal(part, direction.norm(), 6));
            let cost = (x * &dx? + y * &dy?) * &-Expr::one();
            body.estimate(&floats.minimise(&cost, 0.0)?)
                .centre()
                .filter(|centre| centre.is_finite())
        };
        let compass = [Complex::ONE, Complex::I, -Complex::ONE, -Complex::I];
        let corners = compass.into_iter().filter_map(farthest).collect_vec();
        let size =
            corners.iter().array_combinations().map(|[a, b]| (a - b).norm()).fold(0.0, f64::max);
        let sag = (SAG * size).max(1e-6 * setting.length);

        let mut outline = Vec::new();
        for (&from, &to) in corners.iter().circular_tuple_windows() {
            trace(from, to, DEPTH, sag, &farthest, &mut outline);
        }
        if outline.is_empty() {
            outline.extend(corners.first());
        }
        let origin = float_point(&setting.origin);
        let is_cut_off = outline.iter().any(|point| point.norm() > (1.0 - SAG) * horizon);
        Some(Region {
            outline: outline.into_iter().map(|point| point + origin).collect(),
            is_cut_off,
        })
    }
}

/// Appends the boundary from `from` up to `to`.
fn trace(
    from: Complex<f64>,
    to: Complex<f64>,
    depth: u32,
    sag: f64,
    farthest: &impl Fn(Complex<f64>) -> Option<Complex<f64>>,
    outline: &mut Vec<Complex<f64>>,
) {
    let edge = to - from;
    if edge.norm() <= sag {
        return;
    }
    let bulge = (depth > 0).then(|| farthest(Complex::new(edge.im, -edge.re))).flatten();
    match bulge.filter(|point| cross(&(point - from), &edge) > sag * edge.norm()) {
        Some(point) => {
            trace(from, point, depth - 1, sag, farthest, outline);
            trace(point, to, depth - 1, sag, farthest, outline);
        }
        None => outline.push(from),
    }
}
