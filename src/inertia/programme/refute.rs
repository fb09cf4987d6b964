//! Proofs that limits cannot hold together.
//!
//! A physical body has a positive mass, and a positive inertia about every point. These are linear
//! in the unknowns, so a weighted sum of some of them that is identically zero or negative is a
//! contradiction. Floats only suggest the points; the simplex method finds the weights exactly.

use itertools::Itertools;

use super::limit::{Setting, Shape};
use super::{Affine, Limit, Programme, decimal};
use crate::exact::{Complex, Matrix, Nonnegative, One, Zero};
use crate::poly::Expr;

/// With more free unknowns than this, exact elimination takes too long to try.
const MOST_UNKNOWNS: usize = 64;
/// The same, when the elimination is in irrational numbers.
const MOST_IRRATIONAL_UNKNOWNS: usize = 12;
/// Constants with more roots, sines and cosines than this swell too much to be kept exact.
const MOST_ATOMS: usize = 2;
/// The radii of the rings of points tried round each of the solver's, as powers of ten.
const RINGS: [i32; 2] = [-2, -5];

impl Programme {
    /// Limits, by their numbers, that are proved not to hold together.
    pub fn refute(&self) -> Option<Vec<usize>> {
        if let Some(broken) = self.broken_limit() {
            return Some(vec![broken]);
        }
        let limits = self.reduced_limits().collect_vec();
        if self.free().count() > MOST_UNKNOWNS {
            return None;
        }
        let mut points = vec![Vec::new(); limits.len()];
        if let Some(culprits) = self.contradiction(&limits, &points) {
            return Some(culprits);
        }
        let widest = self.floats().widest().filter(|widest| widest.margin < 0.0)?;
        RINGS.into_iter().find_map(|ring| {
            for &(limit, pinch) in &widest.pinches {
                if let Shape::Body(_, setting) = &limits[limit].shape {
                    points[limit] = ring_round(pinch, ring, setting).unwrap_or_default();
                }
            }
            self.contradiction(&limits, &points)
        })
    }

    /// Motzkin's alternative, for the inertias about each limit's landmarks and `points`.
    fn contradiction(&self, limits: &[Limit], points: &[Vec<Complex<Expr>>]) -> Option<Vec<usize>> {
        let mut positives = vec![(None, Affine::from(Expr::one()))];
        for (index, limit) in limits.iter().enumerate().filter(|(_, limit)| !limit.is_constant()) {
            let forms = match &limit.shape {
                Shape::Number(form, _) => vec![form.clone()],
                Shape::Body(body, setting) => {
                    let points = setting.landmarks.iter().chain(&points[index]);
                    points.map(|point| body.inertia_about(point)).chain([body.mass()]).collect()
                }
            };
            positives.extend(forms.into_iter().map(|form| (Some(index), form)));
        }
        // Only landmarks can give a proof with no room to spare, which needs exact constants.
        let is_small = self.free().count() <= MOST_IRRATIONAL_UNKNOWNS;
        let atoms = positives.iter().flat_map(|(_, form)| form.constant().vars()).unique().count();
        if !is_small || atoms > MOST_ATOMS || points.iter().any(|points| !points.is_empty()) {
            positives.iter_mut().for_each(|(_, form)| *form = rounded_up(form));
        }
        let mut coefficients = positives.iter().flat_map(|(_, form)| form.terms());
        if !is_small && coefficients.any(|(_, coefficient)| coefficient.as_rational().is_none()) {
            return None;
        }
        let column = |(limit, form): &(Option<usize>, Affine)| {
            let is_strict = limit.is_none_or(|limit| limits[limit].is_strict);
            let last = [form.constant().clone(), i64::from(is_strict).into()];
            self.free().map(|unknown| form.coefficient(unknown)).chain(last).collect_vec()
        };
        let height = self.free().count() + 2;
        let matrix = Matrix::from_rows(height, positives.iter().map(column)).transposed();
        let image = (1..=height).map(|row| i64::from(row == height).into()).collect_vec();
        let Nonnegative::Solution(weights) = matrix.solve_nonnegative(&image) else {
            return None;
        };
        let used = positives.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        Some(used.filter_map(|((limit, _), _)| *limit).dedup().collect())
    }
}

/// The form with a long or irrational constant raised to a short rational, so that it stays positive.
fn rounded_up(form: &Affine) -> Affine {
    let constant = form.constant();
    let is_short = constant.as_rational().is_some_and(|value| value.bits() <= 64);
    match (!is_short).then(|| constant.enclose(64)).flatten() {
        Some(ball) => {
            form.clone() + (Expr::from(ball.midpoint() + ball.radius()) - constant).into()
        }
        None => form.clone(),
    }
}

/// Four short points round one that is given in the units of `setting`.
fn ring_round(pinch: Complex<f64>, ring: i32, setting: &Setting) -> Option<Vec<Complex<Expr>>> {
    let radius = 10f64.powi(ring) * pinch.norm().max(1.0) * setting.length;
    let point = |turn: Complex<f64>| {
        let at = pinch * setting.length + turn * radius;
        Some(Complex::new(decimal(at.re, radius, 2)?, decimal(at.im, radius, 2)?) + &setting.origin)
    };
    [Complex::ONE, Complex::I, -Complex::ONE, -Complex::I].into_iter().map(point).collect()
}
