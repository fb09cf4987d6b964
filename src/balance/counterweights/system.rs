//! The conditions of static balance as linear equations for the counterweights.

use itertools::Itertools;
use nalgebra::DVector;

use super::Site;
use crate::balance::{Balance, Condition, Mode};
use crate::exact::{Field, Matrix, Nonnegative, Zero, dot};
use crate::inertia::PlanarInertia;
use crate::inertia::programme::float;
use crate::poly::Expr;

/// The static conditions of some modes, and by how much a design misses each.
pub(super) struct System<'a> {
    conditions: Vec<&'a Condition>,
    residuals: Vec<Expr>,
    /// The conditions in floats, each with its residual last.
    estimates: Vec<Vec<f64>>,
}

/// The solutions for weights on n sites. The unknowns are qx and qy of each about its pivot, then
/// the n masses, then the constant 1. Each row is solved for one of them.
pub(super) struct Solutions {
    pub sites: usize,
    rows: Matrix<Expr>,
    subjects: Vec<usize>,
}

impl<'a> System<'a> {
    pub fn new(modes: &'a [Mode], inertias: &[PlanarInertia<Expr>]) -> Self {
        let conditions =
            modes.iter().flat_map(|mode| mode.conditions(Balance::Static)).collect_vec();
        let residuals =
            conditions.iter().map(|condition| condition.residual(inertias)).collect_vec();
        let estimate = |(condition, residual): (&&Condition, &Expr)| {
            condition.coefficients().iter().chain([residual]).map(float).collect()
        };
        Self {
            estimates: conditions.iter().zip(&residuals).map(estimate).collect(),
            conditions,
            residuals,
        }
    }

    /// Whether weights on these links may solve it: a quick test in floats, which errs towards yes.
    pub fn may_solve(&self, links: &[usize]) -> bool {
        let column = |k: usize| {
            DVector::from_iterator(self.estimates.len(), self.estimates.iter().map(|row| row[k]))
        };
        let mut basis: Vec<DVector<f64>> = Vec::new();
        let novelty = |basis: &[DVector<f64>], vector: DVector<f64>| {
            let unit = vector.try_normalize(0.0)?;
            let twice = basis.iter().chain(basis);
            Some(twice.fold(unit, |rest, known| &rest - known * known.dot(&rest)))
        };
        for k in links.iter().flat_map(|link| [1, 2, 0].map(|k| 4 * (link - 1) + k)) {
            basis.extend(novelty(&basis, column(k)).and_then(|rest| rest.try_normalize(1e-13)));
        }
        let target = self.estimates.first().map(|row| column(row.len() - 1));
        target.and_then(|target| novelty(&basis, target)).is_none_or(|rest| rest.norm() < 1e-7)
    }

    /// The exact solutions, if there are any. Masses may be of either sign.
    pub fn solve(&self, sites: &[Site]) -> Option<Solutions> {
        let rows = self.conditions.iter().zip(&self.residuals).map(|(condition, residual)| {
            let own = |site: &Site| &condition.coefficients()[4 * (site.link - 1)..];
            let moments = sites.iter().flat_map(|site| own(site)[1..3].iter().cloned());
            let masses = sites.iter().map(|site| {
                &own(site)[0] + &(&own(site)[1] * &site.pivot.re + &own(site)[2] * &site.pivot.im)
            });
            moments.chain(masses).chain([residual.clone()]).collect()
        });
        let (rows, subjects) = Matrix::from_rows(3 * sites.len() + 1, rows).reduced();
        (!subjects.contains(&(3 * sites.len()))).then_some(Solutions {
            sites: sites.len(),
            rows,
            subjects,
        })
    }
}

impl Solutions {
    /// The unknowns that can be chosen.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..3 * self.sites).filter(|k| !self.subjects.contains(k))
    }

    /// Sets the other unknowns from the free ones, and from the constant.
    pub fn complete<T: Field>(&self, values: &mut [T], convert: impl Fn(&Expr) -> T) {
        for (row, &subject) in self.rows.rows().iter().zip(&self.subjects) {
            values[subject] = T::zero();
            values[subject] = -dot(&row.iter().map(&convert).collect_vec(), values);
        }
    }

    /// Values of at least `least` for the masses that the conditions tie to each other, as those of
    /// two pistons, and `None` for the others.
    pub fn tied_masses(&self, least: &Expr) -> Option<Vec<Option<Expr>>> {
        let masses = 2 * self.sites..3 * self.sites;
        let rows = self.rows.rows().iter().zip(&self.subjects).filter(|(_, k)| masses.contains(k));
        let (rows, image): (Vec<_>, Vec<_>) = rows
            .map(|(row, _)| {
                let own = row[masses.clone()].to_vec();
                let image = -(own.iter().cloned().sum::<Expr>() * least + &row[masses.end]);
                (own, image)
            })
            .unzip();
        if rows.is_empty() {
            return Some(vec![None; self.sites]);
        }
        let matrix = Matrix::from_rows(self.sites, rows);
        let Nonnegative::Solution(excess) = matrix.solve_nonnegative(&image) else { return None };
        let is_tied = |site: usize| matrix.rows().iter().any(|row| !row[site].is_zero());
        Some(
            excess
                .into_iter()
                .enumerate()
                .map(|(site, excess)| is_tied(site).then(|| excess + least))
                .collect(),
        )
    }
}
