//! A choice, made in floats, of the equations and coordinates that describe a linkage near a pose.

use itertools::Itertools;

use crate::exact::{Matrix, Rational};
use crate::linkage::Equations;
use crate::poly::{float, ideal::Graded};

/// A pivot may be this much smaller than the largest entry if that keeps the matrix sparse.
const PIVOT_SLACK: f64 = 0.05;
/// The pose is rounded to this many digits, so that a drawn one is met exactly.
const POSE_DIGITS: i64 = 11;

/// Near the pose, each pivot's equation fixes its coordinate, and the other coordinates are free.
#[derive(Clone, Debug)]
pub(crate) struct Chart {
    /// Pairs of an equation and a coordinate, in an order that suits Gaussian elimination.
    pub pivots: Vec<(usize, usize)>,
    pub free: Vec<usize>,
    /// The equations without a pivot. The linkage moves only if they follow from the others.
    pub redundant: Vec<usize>,
    /// The coordinates of the pose: exact for the free ones, and approximate for the rest.
    pub pose: Vec<Rational>,
    /// The size of each coordinate's range: 1 for an axis, and a power of ten for an origin.
    pub scales: Vec<Rational>,
}

impl Chart {
    /// `None` if the equations do not have the rank that `freedoms` implies.
    pub fn new(equations: &Equations, pose: &[f64], freedoms: usize) -> Option<Self> {
        let count = equations.coordinate_count();
        let slope = |p: &Graded, k: usize| value(&p.slope(k), pose);
        let linear = equations.polynomials.iter().filter(|p| p.degree() == 1);
        let arms = linear.cartesian_product(0..count / 2).map(|(p, k)| slope(p, k).abs());
        let longest = Some(arms.fold(0.0, f64::max)).filter(|arm| arm.is_normal()).unwrap_or(1.0);
        let length = Rational::from(10).pow(longest.log10().round() as i64);
        let scales =
            (0..count).map(|k| if 2 * k < count { 1.into() } else { length.clone() }).collect_vec();

        let row = |p: &Graded| {
            let row = (0..count).map(|k| slope(p, k) * scales[k].to_f64()).collect_vec();
            let largest = row.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
            row.into_iter().map(|x| x / largest).collect()
        };
        let mut jacobian = Matrix::from_rows(count, equations.polynomials.iter().map(row));
        let (mut redundant, mut free) =
            ((0..equations.polynomials.len()).collect_vec(), (0..count).collect_vec());
        let mut pivots = Vec::new();
        while free.len() > freedoms {
            let (equation, coordinate) = pivot(&jacobian, &redundant, &free, equations)?;
            jacobian.eliminate(equation, coordinate);
            redundant.retain(|&other| other != equation);
            free.retain(|&other| other != coordinate);
            pivots.push((equation, coordinate));
        }
        let rounded = |(x, scale): (&f64, &Rational)| {
            let step = scale * Rational::from(10).pow(-POSE_DIGITS);
            Some((Rational::from_f64(*x)? / &step).round() * step)
        };
        let pose = pose.iter().zip(&scales).map(rounded).collect::<Option<_>>()?;
        Some(Self { pivots, free, redundant, pose, scales })
    }
}

fn value(polynomial: &Graded, pose: &[f64]) -> f64 {
    let terms = polynomial.terms().map(|(monomial, coefficient)| {
        float(coefficient) * monomial.variables().map(|k| pose[k]).product::<f64>()
    });
    terms.sum()
}

/// Markowitz's rule, among the linear equations first so that it is quadratic ones that are left.
fn pivot(
    jacobian: &Matrix<f64>,
    rows: &[usize],
    columns: &[usize],
    equations: &Equations,
) -> Option<(usize, usize)> {
    let entries =
        rows.iter().cartesian_product(columns).map(|(&i, &j)| (i, j, jacobian[(i, j)].abs()));
    let entries = entries.filter(|entry| entry.2 > 1e-13).collect_vec();
    let (in_row, in_column) =
        (entries.iter().counts_by(|e| e.0), entries.iter().counts_by(|e| e.1));
    let is_linear =
        |e: &&(usize, usize, f64)| equations.polynomials[e.0].degree() == 1 && e.2 > 1e-7;
    let mut candidates = entries.iter().filter(is_linear).collect_vec();
    if candidates.is_empty() {
        candidates.extend(&entries);
    }
    let largest = candidates.iter().map(|entry| entry.2).fold(0.0, f64::max);
    let stable = candidates.into_iter().filter(|entry| entry.2 >= PIVOT_SLACK * largest);
    stable.min_by_key(|(i, j, _)| (in_row[i] - 1) * (in_column[j] - 1)).map(|&(i, j, _)| (i, j))
}
