//! The conditions of static balance as linear equations for the counterweights.

use itertools::Itertools;

use super::{CounterweightError, CounterweightOptions, Site, numeric_inertias};
use crate::balance::{Balance, Condition, Mode};
use crate::exact::{Budget, dot};
use crate::inertia::programme::{Affine, AffineBody, Programme};
use crate::inertia::{Block, Blocks, PlanarInertia};
use crate::linkage::{Linkage, Point};
use crate::poly::{Expr, float};

/// A design, the static conditions of some of its modes, and by how much it misses each.
pub(super) struct System<'a> {
    pub linkage: &'a Linkage,
    pub modes: &'a [Mode],
    pub options: &'a CounterweightOptions,
    pub budget: &'a Budget,
    pub inertias: Vec<PlanarInertia<Expr>>,
    blocks: Blocks,
    misses: Vec<(&'a Condition, Expr)>,
    /// In floats, the coefficients that each unknown has in the conditions, and last the misses.
    columns: Vec<Vec<f64>>,
}

/// Unknown weights on some sites, which meet the conditions. Nothing keeps their masses positive yet.
#[derive(Clone)]
pub(super) struct Unknowns {
    pub programme: Programme,
    /// Each about its pivot.
    pub bodies: Vec<AffineBody>,
}

impl<'a> System<'a> {
    pub fn new(
        linkage: &'a Linkage,
        modes: &'a [Mode],
        options: &'a CounterweightOptions,
        budget: &'a Budget,
    ) -> Result<Self, CounterweightError> {
        let (inertias, blocks) = (numeric_inertias(linkage)?, linkage.blocks());
        let conditions = modes.iter().flat_map(|mode| mode.conditions(Balance::Static));
        let sizes =
            options.radii.values().map(float).chain(options.density).chain(options.thickness);
        if !sizes.into_iter().all(is_sound) {
            return Err(CounterweightError::BadGoal);
        } else if conditions.clone().any(|own| own.coefficients().len() != blocks.width()) {
            return Err(CounterweightError::Undecided);
        }
        let misses = conditions.map(|own| (own, own.residual(&inertias))).collect_vec();
        let column = |k: usize| {
            misses
                .iter()
                .map(|(own, miss)| float(own.coefficients().get(k).unwrap_or(miss)))
                .collect()
        };
        let columns = (0..=blocks.width()).map(column).collect();
        Ok(Self { linkage, modes, options, budget, inertias, blocks, misses, columns })
    }

    /// The mass of the moving links.
    pub fn moving_mass(&self) -> f64 {
        self.inertias.iter().map(|body| float(body.mass())).sum()
    }

    /// Whether weights on these links may solve it: a quick test in floats, which errs towards yes.
    pub fn may_solve(&self, links: &[usize]) -> bool {
        let length = |vector: &[f64]| dot(vector, vector).sqrt();
        let unit = |vector: &[f64], least: f64| {
            let length = Some(length(vector)).filter(|length| *length > least)?;
            Some(vector.iter().map(|entry| entry / length).collect_vec())
        };
        // Gram–Schmidt, twice over for the sake of rounding.
        let novelty = |basis: &[Vec<f64>], column: usize| {
            let mut rest = unit(&self.columns[column], 0.0)?;
            for known in basis.iter().chain(basis) {
                let along = dot(known, &rest);
                rest.iter_mut().zip(known).for_each(|(rest, known)| *rest -= along * known);
            }
            Some(rest)
        };
        let mut basis = Vec::new();
        for column in links.iter().flat_map(|link| self.blocks.range(link - 1).rev()) {
            basis.extend(novelty(&basis, column).and_then(|rest| unit(&rest, 1e-13)));
        }
        novelty(&basis, self.blocks.width()).is_none_or(|rest| length(&rest) < 1e-7)
    }

    /// The exact solutions, unless there are none, for weights that typically have this `mass` and
    /// these `radii`. The masses come first and so stay free, and `spare` unknowns of size 1 come last.
    pub fn solve(
        &self,
        sites: &[Site],
        mass: f64,
        radii: &[f64],
        spare: usize,
    ) -> Option<Unknowns> {
        let sizes = Block::Planar.parameters().iter().cartesian_product(radii);
        let sizes = sizes.map(|(own, radius)| mass * radius.powi(own.power_of_length() as i32));
        let mut programme =
            Programme::new(sizes.chain(vec![1.0; spare]).collect()).within(self.budget);
        let body =
            |site| AffineBody(std::array::from_fn(|k| Affine::unknown(k * sites.len() + site)));
        let bodies = (0..sites.len()).map(body).collect_vec();
        let in_frames =
            sites.iter().zip(&bodies).map(|(site, body)| body.about(&-site.pivot.clone()));
        let in_frames = in_frames.collect_vec();
        for (condition, miss) in &self.misses {
            let effects = sites.iter().zip(&in_frames).map(|(site, body)| {
                Affine::combination(
                    &body.0,
                    &condition.coefficients()[self.blocks.range(site.link - 1)],
                )
            });
            programme.equate(&(effects.sum::<Affine>() + miss.clone().into())).ok()?;
        }
        Some(Unknowns { programme, bodies })
    }
}

impl Unknowns {
    /// The mass of all weights.
    pub fn total(&self) -> Affine {
        self.bodies.iter().map(AffineBody::mass).sum()
    }

    /// The first moment of a weight, if the equations fix it.
    pub fn fixed_moment(&self, site: usize) -> Option<Point> {
        let AffineBody([_, x, y, _]) = &self.bodies[site];
        Some(Point::new(self.programme.fixed(x)?, self.programme.fixed(y)?))
    }

    /// Leaves a site without a weight, if the equations allow it.
    pub fn leave_bare(&mut self, site: usize) -> Option<()> {
        self.bodies[site].0.iter().try_for_each(|form| self.programme.equate(form)).ok()
    }
}

/// Whether a size is positive, and far enough from the ends of the floats to be cubed.
pub(super) fn is_sound(size: f64) -> bool {
    (1e-50..1e50).contains(&size)
}
