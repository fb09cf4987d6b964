//! The best counterweights as a second-order cone programme.
//!
//! Every load is linear in the (m, q, J) of the weights, so its peak and its RMS are convex. So are
//! the limits: J − |q|²/m ≥ m²/(2π·density·thickness) for a disc, J ≤ m·reach², and the total mass.

use itertools::Itertools;

use super::objective::Problem;
use super::system::Solutions;
use super::{Counterweight, Measure, significant};
use crate::exact::{One, Zero};
use crate::inertia::programme::{Unsolved, float, float_point, solve_cones};
use crate::linkage::Point;
use crate::poly::Expr;

/// The limits are tightened by this part, so that rounding keeps within them.
pub(super) const MARGIN: f64 = 1e-6;
/// The price of mass, which picks the lightest of equally good answers.
const TIE_BREAK: f64 = 1e-6;
/// No load counts as less than this. At zero, the cones of all samples would meet in their tips.
const FLOOR: f64 = 1e-7;
const ROUNDING: f64 = 1e-11;
const DIGITS: usize = 8;

/// What a programme minimises.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// The objective, within the limits as they are.
    Bound,
    /// The objective and a trace of the mass, a little inside the limits.
    Design,
    /// The mass, with no budget.
    Lightest,
}

/// The problem for some of its sites. Its columns are the free unknowns of `solutions`, a J and a
/// bound on m² for each site, a bound on each load, and the constant 1.
pub(super) struct Programme<'a> {
    pub problem: &'a Problem<'a>,
    pub kept: Vec<usize>,
    pub solutions: Solutions,
}

impl Programme<'_> {
    /// The unit of an unknown of `solutions`.
    fn unit(&self, unknown: usize) -> f64 {
        self.problem.units[usize::from(unknown < 2 * self.kept.len())]
    }

    /// The unknowns of `solutions` in SI, for these values of the columns.
    pub fn estimate(&self, columns: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; 3 * self.kept.len() + 1];
        self.solutions.free().zip(columns).for_each(|(k, value)| values[k] = value * self.unit(k));
        values[3 * self.kept.len()] = columns[columns.len() - 1];
        self.solutions.complete(&mut values, float);
        values
    }

    /// The values of the columns at the optimum, and the dual value.
    pub fn solve(&self, aim: Aim) -> Result<(Vec<f64>, f64), Unsolved> {
        let Problem { goal, stock, units, loads, .. } = self.problem;
        let (sites, free) = (self.kept.len(), self.solutions.free().count());
        let width = free + 2 * sites + loads.len() + 1;
        let column = |k: usize| (0..width).map(|own| f64::from(own == k)).collect_vec();
        let sum = |terms: &[(f64, &[f64])]| {
            (0..width)
                .map(|k| terms.iter().map(|(factor, row)| factor * row[k]).sum())
                .collect_vec()
        };
        let responses = (0..width).map(|k| self.estimate(&column(k))).collect_vec();
        let unknown =
            |k: usize| responses.iter().map(|values| values[k] / self.unit(k)).collect_vec();
        let bodies = (0..sites).map(|s| {
            [unknown(2 * sites + s), unknown(2 * s), unknown(2 * s + 1), column(free + s)]
        });
        let (bodies, one) = (bodies.collect_vec(), column(width - 1));

        let room = if aim == Aim::Design { 1.0 - MARGIN } else { 1.0 };
        let spread = stock.least_inertia(units[0]) / units[3];
        // a·b ≥ Σx², as a cone.
        let product = |a: &[f64], b: &[f64], xs: &[&[f64]]| {
            let sides = [1.0, -1.0].map(|sign| sum(&[(0.5, a), (0.5 * sign, b)]));
            sides.into_iter().chain(xs.iter().map(|x| x.to_vec())).collect_vec()
        };
        let mut cones = Vec::new();
        for (site, [m, x, y, j]) in bodies.iter().enumerate() {
            let square = column(free + sites + site);
            cones.push(product(&square, &one, &[m]));
            cones.push(product(&sum(&[(1.0, j), (-spread, &square)]), m, &[x, y]));
            cones.push(vec![sum(&[(room, m), (-1.0, j)])]);
        }
        let mass = sum(&bodies.iter().map(|[m, ..]| (1.0, &m[..])).collect_vec());
        if aim != Aim::Lightest {
            cones.push(vec![sum(&[(room, &one), (-units[0] / goal.total_mass, &mass)])]);
        }

        let mut objective = vec![0.0; width];
        for (index, load) in (free + 2 * sites..).zip(loads) {
            let row = |row: usize, factor: f64| {
                let parts = self
                    .kept
                    .iter()
                    .zip(&bodies)
                    .flat_map(|(site, body)| load.columns[4 * site..].iter().zip(body));
                let parts = parts.chain(load.columns.last().zip(Some(&one)));
                sum(&parts.map(|(column, form)| (factor * column[row], &form[..])).collect_vec())
            };
            let count = load.columns[0].len();
            let group = if goal.measure == Measure::Peak { load.width } else { count };
            let factor = (load.width as f64 / group as f64).sqrt();
            for first in (0..count).step_by(group).filter(|_| aim != Aim::Lightest) {
                // What the static conditions cancel leaves rows of rounding error, which only hinder.
                let rows = (first..first + group).map(|k| row(k, factor));
                let rows =
                    rows.filter(|row| row.iter().any(|entry| entry.abs() > ROUNDING * factor));
                let cone = std::iter::once(column(index)).chain(rows).collect_vec();
                cones.extend((cone.len() > 1).then_some(cone));
            }
            cones.push(vec![sum(&[(1.0, &column(index)), (-FLOOR, &one)])]);
            objective[index] = load.weight;
        }
        let price = match aim {
            Aim::Bound => 0.0,
            Aim::Design => TIE_BREAK,
            Aim::Lightest => 1.0,
        };
        let cost = sum(&[(1.0, &objective), (price, &mass)]);
        if width == 1 {
            return Ok((one, 0.0));
        }
        let solution = solve_cones(&cost[..width - 1], cones.into_iter())?;
        let floor = if aim == Aim::Lightest { 0.0 } else { FLOOR };
        let dual = (solution.obj_val_dual + cost[width - 1] - floor).max(0.0);
        Ok(([&solution.x[..], &[1.0]].concat(), dual))
    }

    /// Exact weights near these values of the columns, which meet the static conditions exactly.
    pub fn weights(&self, columns: &[f64]) -> Option<Vec<Counterweight>> {
        let Problem { sites, stock, units, .. } = self.problem;
        let (count, free) = (self.kept.len(), self.solutions.free().count());
        let mut values = vec![Expr::zero(); 3 * count];
        for (k, value) in self.solutions.free().zip(columns).filter(|(_, value)| value.abs() > 1e-9)
        {
            values[k] = significant(value * self.unit(k), DIGITS)?;
        }
        values.push(Expr::one());
        self.solutions.complete(&mut values, Expr::clone);
        let weight = |(k, &site): (usize, &usize)| {
            let (mass, moment) = (
                values[2 * count + k].clone(),
                Point::new(values[2 * k].clone(), values[2 * k + 1].clone()),
            );
            let own = columns[free + k] * units[3] - float_point(&moment).norm_sqr() / float(&mass);
            let inertia = own.max(stock.least_inertia(float(&mass)) * (1.0 + MARGIN / 10.0));
            Counterweight::new(sites[site].clone(), mass, moment, (inertia, DIGITS), *stock)
        };
        self.kept.iter().enumerate().map(weight).collect()
    }
}
