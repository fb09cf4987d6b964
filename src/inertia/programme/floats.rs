//! A programme in floats, as a second-order cone programme.
//!
//! In units of its typical mass and length, a body is physical when m + J > |(m − J, 2·qx, 2·qy)|.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolution, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};
use itertools::Itertools;

use super::limit::Shape;
use super::{Affine, Programme, float};
use crate::exact::Complex;

/// The accuracy asked of the solver, and then if it stalls.
const TOLERANCES: [f64; 2] = [1e-10, 1e-7];

/// Why a cone programme has no solution in floats.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unsolved {
    /// The solver has found that no point is in all the cones.
    Infeasible,
    /// It has found neither a solution nor that.
    Stalled,
}

/// The limits of a [`Programme`] in its free unknowns. Nothing that it finds is proved.
pub(crate) struct Floats<'a> {
    programme: &'a Programme,
    /// The free unknowns, which are the columns.
    free: Vec<usize>,
    cones: Vec<Cone>,
}

struct Cone {
    limit: usize,
    /// One row or four, each with its constant last.
    rows: Vec<Vec<f64>>,
}

/// How far inside all limits one can get.
pub(crate) struct Widest {
    /// In the typical sizes of the limits, and at most 1. Below 0 they cannot be met.
    pub margin: f64,
    /// For limits on bodies, the point about which inertia is scarce, in the limit's own units.
    pub(super) pinches: Vec<(usize, Complex<f64>)>,
}

impl<'a> Floats<'a> {
    pub(super) fn new(programme: &'a Programme) -> Self {
        let mut floats = Self { programme, free: programme.free().collect(), cones: Vec::new() };
        for (index, limit) in
            programme.reduced_limits().enumerate().filter(|(_, limit)| !limit.is_constant())
        {
            let rows = match &limit.shape {
                Shape::Number(form, size) => vec![floats.row(form, *size)],
                Shape::Body(body, setting) => {
                    let local = body.about(&setting.origin);
                    let size = |power| setting.mass * setting.length.powi(power);
                    let [m, j] = [(0, 0), (3, 2)]
                        .map(|(k, power)| floats.row(&local.0[k], 2.0 * size(power)));
                    let mixed = |sign: f64| m.iter().zip(&j).map(|(m, j)| m + sign * j).collect();
                    vec![
                        mixed(1.0),
                        mixed(-1.0),
                        floats.row(&local.0[1], size(1)),
                        floats.row(&local.0[2], size(1)),
                    ]
                }
            };
            floats.cones.push(Cone { limit: index, rows });
        }
        floats
    }

    /// The values of all unknowns at which `cost` is least, `margin` inside every limit.
    pub fn minimise(&self, cost: &Affine, margin: f64) -> Option<Vec<f64>> {
        let mut cost = self.row(&self.programme.reduce(cost), 1.0);
        cost.pop();
        let largest = cost.iter().fold(f64::MIN_POSITIVE, |largest, c| c.abs().max(largest));
        let cost = cost.iter().map(|c| c / largest).collect_vec();
        let shrunk = self.cones.iter().map(|cone| {
            let mut rows = cone.rows.clone();
            rows[0][self.free.len()] -= margin;
            rows
        });
        let solution =
            if self.free.is_empty() { Vec::new() } else { solve_cones(&cost, shrunk).ok()?.x };
        let mut values = vec![0.0; self.programme.sizes.len()];
        for (&unknown, value) in self.free.iter().zip(solution) {
            values[unknown] = value * self.programme.sizes[unknown];
        }
        for (&unknown, form) in &self.programme.solved {
            values[unknown] = form.estimate(&values);
        }
        Some(values)
    }

    /// The greatest margin that all limits can have together.
    pub fn widest(&self) -> Option<Widest> {
        let columns = self.free.len();
        let shrunk = self.cones.iter().map(|cone| {
            let mut rows = cone.rows.clone();
            for (k, row) in rows.iter_mut().enumerate() {
                row.insert(columns, if k == 0 { -1.0 } else { 0.0 });
            }
            rows
        });
        let cap = [vec![0.0; columns], vec![-1.0, 1.0]].concat();
        let solution = solve_cones(&cap[..=columns], shrunk.chain([vec![cap.clone()]])).ok()?;

        // The dual weights of m, q and J are those of an inertia about one point.
        let (mut duals, mut pinches) = (&solution.z[..], Vec::new());
        for cone in &self.cones {
            let (own, rest) = duals.split_at(cone.rows.len());
            if let &[sum, difference, x, y] = own {
                pinches.push((cone.limit, -Complex::new(x, y) / (sum - difference)));
            }
            duals = rest;
        }
        Some(Widest { margin: solution.x[columns], pinches })
    }

    /// A reduced form over `size`, in free unknowns over their typical sizes.
    fn row(&self, form: &Affine, size: f64) -> Vec<f64> {
        let entries =
            self.free.iter().map(|&k| float(&form.coefficient(k)) * self.programme.sizes[k]);
        entries.chain([float(form.constant())]).map(|entry| entry / size).collect()
    }
}

/// Minimises `cost` while each group of rows lies in its cone.
pub(crate) fn solve_cones(
    cost: &[f64],
    groups: impl Iterator<Item = Vec<Vec<f64>>>,
) -> Result<DefaultSolution<f64>, Unsolved> {
    let columns = cost.len();
    let (mut cones, mut constants, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    for rows in groups {
        cones.push(match rows.len() {
            1 => SupportedConeT::NonnegativeConeT(1),
            size => SupportedConeT::SecondOrderConeT(size),
        });
        for row in rows {
            if !row.iter().chain(cost).all(|entry| entry.is_finite()) {
                return Err(Unsolved::Stalled);
            }
            let nonzero = (0..columns).filter(|&j| row[j] != 0.0);
            entries.extend(nonzero.map(|j| (constants.len(), j, -row[j])));
            constants.push(row[columns]);
        }
    }
    let (is, js, values) = entries.into_iter().multiunzip();
    let matrix = CscMatrix::new_from_triplets(constants.len(), columns, is, js, values);
    let no_squares = CscMatrix::zeros((columns, columns));
    for tolerance in TOLERANCES {
        let settings = DefaultSettings {
            verbose: false,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            ..DefaultSettings::default()
        };
        let solver = DefaultSolver::new(&no_squares, cost, &matrix, &constants, &cones, settings);
        let mut solver = solver.or(Err(Unsolved::Stalled))?;
        solver.solve();
        match solver.solution.status {
            SolverStatus::Solved | SolverStatus::AlmostSolved => return Ok(solver.solution),
            SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible => {
                return Err(Unsolved::Infeasible);
            }
            SolverStatus::DualInfeasible | SolverStatus::AlmostDualInfeasible => break,
            _ => {}
        }
    }
    Err(Unsolved::Stalled)
}
