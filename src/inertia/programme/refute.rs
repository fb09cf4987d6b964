//! Proofs that limits cannot hold together.
//!
//! A physical body has a positive mass, and a positive inertia about every point. These are linear
//! in the unknowns, so a weighted sum of some of them that is identically zero or negative is a
//! contradiction. Floats only suggest the points; the simplex method finds the weights exactly.

use itertools::Itertools;

use super::{Affine, Limit, Programme, Setting};
use crate::exact::{Complex, Field, Matrix, Nonnegative, One, Ranked, Rational, Sign, Zero};
use crate::poly::{Expr, float};

/// With more unknowns than this, exact elimination takes too long to try.
const MOST_UNKNOWNS: usize = 128;
/// The same, when the elimination is in irrational numbers.
const MOST_IRRATIONAL_UNKNOWNS: usize = 12;
/// Constants with more roots, sines and cosines than this swell too much to be kept exact.
const MOST_ATOMS: usize = 2;
/// The radii of the rings of points tried round each of the solver's.
const RINGS: [f64; 2] = [1e-2, 1e-5];

/// Limits by their numbers, each with a form in its parameters that is never negative where it
/// holds. Under the equations their sum is a constant that they cannot add up to. A limit that the
/// equations alone break needs no form.
pub(crate) struct Refutation(pub Vec<(usize, Vec<Expr>)>);

impl Refutation {
    /// The limits that cannot hold together.
    pub fn limits(&self) -> Vec<usize> {
        self.0.iter().map(|(limit, _)| *limit).dedup().collect()
    }
}

/// An open limit with its number, and points about which to take inertias besides its landmarks.
pub(super) type Suspect<'a> = (&'a (usize, Limit), Vec<Complex<Expr>>);

impl Programme {
    /// Limits, by their numbers, that are proved not to hold together.
    pub fn refute(&self) -> Option<Vec<usize>> {
        Some(self.refutation()?.limits())
    }

    /// A proof from the landmarks, or else from the points that the solver suggests.
    pub(super) fn refutation(&self) -> Option<Refutation> {
        if let Some(broken) = self.broken_limit() {
            return Some(Refutation(vec![(broken, Vec::new())]));
        }
        let limits = self.open_limits();
        self.contradiction(limits.iter().map(|limit| (limit, Vec::new())).collect()).or_else(|| {
            let widest = self.floats().widest().filter(|widest| widest.margin < 0.0)?;
            RINGS.into_iter().find_map(|ring| {
                let suspects = limits.iter().zip(&widest.pinches).map(|(limit, pinch)| {
                    let points = pinch.and_then(|at| {
                        let radius = ring * at.norm().max(1.0);
                        let [x, y, radius] = [at.re, at.im, radius].map(Rational::from_f64);
                        limit.1.setting.ring(Complex::new(x?, y?), radius?)
                    });
                    (limit, points.unwrap_or_default())
                });
                self.contradiction(suspects.collect())
            })
        })
    }

    /// Motzkin's alternative, for some edges of the dual cone of each suspect.
    pub(super) fn contradiction(&self, suspects: Vec<Suspect>) -> Option<Refutation> {
        let forms = suspects.iter().flat_map(|((_, limit), _)| &limit.forms);
        let unknowns = forms.flat_map(Affine::terms).map(|(k, _)| k).ranked().dedup().collect_vec();
        if unknowns.len() > MOST_UNKNOWNS || self.canceller.is_cancelled() {
            return None;
        }
        let (mut positives, mut edges) = (vec![(Affine::from(Expr::one()), true)], Vec::new());
        for ((index, limit), points) in &suspects {
            for edge in limit.block.edges(&[&limit.setting.landmarks[..], points].concat()) {
                positives.push((Affine::combination(&limit.forms, &edge), limit.is_strict));
                edges.push((*index, edge));
            }
        }
        let is_small = unknowns.len() <= MOST_IRRATIONAL_UNKNOWNS;
        // A proof with no room to spare needs exact constants.
        let atoms = positives.iter().flat_map(|(form, _)| form.constant().vars()).unique().count();
        let keeps_constants = is_small && atoms <= MOST_ATOMS;
        let column = |(form, is_strict): &(Affine, bool)| {
            let form = if keeps_constants { form.clone() } else { rounded_up(form) };
            form.row(&unknowns).chain([i64::from(*is_strict).into()]).collect_vec()
        };
        let columns = Matrix::from_rows(unknowns.len() + 2, positives.iter().map(column));
        let weights = last_unit_from(&columns, is_small)?.into_iter().skip(1);
        let used = edges.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        let weighted = |((limit, edge), weight): ((usize, Vec<Expr>), Expr)| {
            (limit, edge.iter().map(|entry| entry * &weight).collect())
        };
        Some(Refutation(used.map(weighted).collect()))
    }
}

/// Weights, none negative, with which the rows add up to (0, …, 0, 1). Unless the problem
/// `is_small`, the simplex method sees rounded rows, and only those that it picks are solved exactly.
fn last_unit_from(vectors: &Matrix<Expr>, is_small: bool) -> Option<Vec<Expr>> {
    let (rows, size) = (vectors.rows(), vectors.column_count());
    let unit = (1..=size).map(|k| i64::from(k == size).into()).collect_vec();
    let rough = |entry: &Expr| match entry.as_rational() {
        None if !is_small => Rational::from_f64(float(entry)).unwrap_or_default().into(),
        _ => entry.clone(),
    };
    let matrix = Matrix::from_fn(size, rows.len(), |i, j| rough(&rows[j][i]));
    let Nonnegative::Solution(mut weights) = matrix.solve_nonnegative(&unit) else { return None };
    if !is_small {
        let picked = weights.iter().positions(|weight| !weight.is_zero()).collect_vec();
        let matrix = Matrix::from_fn(size, picked.len(), |i, j| rows[picked[j]][i].clone());
        picked.iter().zip(matrix.solve(&unit)?).for_each(|(&k, weight)| weights[k] = weight);
    }
    weights.iter().all(|weight| weight.sign() >= Some(Sign::Zero)).then_some(weights)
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

impl Setting {
    /// Four short points on a circle that is given in this setting's units, and the simplest within.
    pub(super) fn ring(
        &self,
        centre: Complex<Rational>,
        radius: Rational,
    ) -> Option<Vec<Complex<Expr>>> {
        let length = Rational::from_f64(self.length)?;
        let (centre, radius) = (centre * length.clone(), radius * length);
        let point = |(x, y, closeness): (i64, i64, i64)| {
            let slack = &radius / Rational::from(closeness);
            let near = |origin: &Expr, middle: &Rational, side: i64| {
                let known = origin.as_rational().cloned().unwrap_or_default();
                let at = &known + middle + &radius * Rational::from(side);
                origin
                    + Expr::from(
                        Rational::simplest_between(&(&at - &slack), &(at + &slack)) - known,
                    )
            };
            Complex::new(near(&self.origin.re, &centre.re, x), near(&self.origin.im, &centre.im, y))
        };
        Some([(0, 0, 1), (1, 0, 16), (0, 1, 16), (-1, 0, 16), (0, -1, 16)].map(point).into())
    }
}
