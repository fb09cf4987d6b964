//! The best discs, posed as a cone programme.
//!
//! Every load is linear in the (m, q, J) of the weights, so its peak and its RMS are convex. So are
//! the limits: J − |q|²/m ≥ m²/(2π·density·thickness) for a disc, J ≤ m·reach², and the total mass.

use itertools::Itertools;

use super::objective::Problem;
use super::system::Unknowns;
use super::{Counterweight, CounterweightError, Measure, Optimum, significant};
use crate::exact::{Matrix, One};
use crate::inertia::programme::{Affine, AffineBody, Floats, Limit, Setting};
use crate::poly::{Expr, float};

/// The limits are tightened by the first of these parts that keeps rounding within them.
const MARGINS: [f64; 3] = [1e-6, 3e-5, 1e-3];
/// For proofs they are eased by this part, which covers their own rounding to floats.
const EASED: f64 = -1e-9;
/// The price of mass, which picks the lightest of equally good answers.
const TIE_BREAK: f64 = 1e-6;
/// No load counts as less than this. At zero, the cones of all samples would meet in their tips.
const FLOOR: f64 = 1e-7;
/// What the static conditions cancel leaves rows this small, which only hinder the solver.
const ROUNDING: f64 = 1e-11;
const DIGITS: usize = 8;

/// After the unknowns of the weights come a bound on each load, and on the square of each mass.
impl Problem<'_> {
    pub fn optimum(&self) -> Option<Optimum> {
        let budget = Some(self.goal.total_mass);
        let all = self.discs(&[], MARGINS[0], budget)?;
        let first = self.best(&all)?;
        let lower_bound = self.lower_bound(self.cost(&all)?.estimate(&first)).unwrap_or(0.0);
        let mut found = Vec::new();
        // An interior-point method leaves a crumb on each link where no weight helps.
        for (margin, crumb) in MARGINS.into_iter().cartesian_product([1e-3, 1e-6, f64::MIN]) {
            let is_crumb = |body: &AffineBody| body.mass().estimate(&first) <= crumb * self.mass;
            let bare = all.bodies.iter().positions(is_crumb).collect_vec();
            let discs = self.discs(&bare, margin, budget);
            let Some(weights) = discs.and_then(|discs| self.weights(&discs, &bare)) else {
                continue;
            };
            let [before, objective] = [&[], &weights[..]].map(|own| self.objective(own));
            found.push(Optimum { weights, before, objective, lower_bound });
            if found.iter().any(|optimum| optimum.duality_gap() < 10.0 * margin) {
                break;
            }
        }
        found.into_iter().min_by(|a, b| a.objective.total_cmp(&b.objective))
    }

    /// Why static balance cannot be had within the limits, if that is proved.
    pub fn refusal(&self) -> Option<CounterweightError> {
        let refute = |budget| self.discs(&[], EASED, budget)?.programme.refute();
        let unlimited = self.discs(&[], EASED, None)?;
        let total = unlimited.total();
        let lightest = unlimited.programme.floats().minimise(&total, 0.0);
        if lightest.is_none() && refute(None).is_some() {
            return Some(CounterweightError::TooShort);
        }
        let nearly = lightest.map(|values| total.estimate(&values) * (1.0 - 1e-5));
        let mut bounds = nearly
            .filter(|least| *least > self.goal.total_mass)
            .into_iter()
            .chain([self.goal.total_mass]);
        bounds
            .find(|&least| refute(Some(least)).is_some())
            .map(|least| CounterweightError::TooLight { least })
    }

    /// Discs on all sites but the `bare`, which keep this `margin` to the reach and the `budget`.
    fn discs(&self, bare: &[usize], margin: f64, budget: Option<f64>) -> Option<Unknowns> {
        let (Self { goal, sites, mass, .. }, count) = (self, self.sites.len());
        let mut discs =
            self.system.solve(sites, *mass, &vec![goal.reach; count], self.loads.len() + count)?;
        bare.iter().try_for_each(|&site| discs.leave_bare(site))?;
        let (total, Unknowns { programme, bodies }) = (discs.total(), &mut discs);
        let shrunk = |size: f64| significant(size * (1.0 - margin), 11);
        let (reach_squared, unit) = (shrunk(goal.reach.powi(2))?, significant(*mass, 2)?);
        let spread = significant(self.stock.least_inertia(float(&unit)) * (1.0 + EASED), 11)?;
        for (site, body) in bodies.iter().enumerate().filter(|(site, _)| !bare.contains(site)) {
            // s ≥ (m/unit)² says that (1, m/unit, 0, s) is physical.
            let square = Affine::unknown(programme.width() - count + site);
            let parabola = [
                Expr::one().into(),
                body.mass() * &(Expr::one() / &unit),
                Affine::default(),
                square.clone(),
            ];
            let limits = [
                Limit::physical(AffineBody(parabola), &Setting::sized(1.0, 1.0)),
                Limit::physical(
                    body.less_inertia(square * &spread),
                    &Setting::sized(*mass, goal.reach),
                ),
                Limit::positive(
                    body.mass() * &reach_squared - body.0[3].clone(),
                    mass * goal.reach.powi(2),
                ),
            ];
            limits.into_iter().for_each(|limit| programme.limit(limit.or_equal()));
        }
        if let Some(budget) = budget {
            programme
                .limit(Limit::positive(Affine::from(shrunk(budget)?) - total, budget).or_equal());
        }
        Some(discs)
    }

    fn load_bounds(&self) -> impl Iterator<Item = Affine> {
        (self.units.len() * self.sites.len()..).take(self.loads.len()).map(Affine::unknown)
    }

    /// The objective, and a trace of the mass.
    fn cost(&self, discs: &Unknowns) -> Option<Affine> {
        Some(self.mean_load()? + discs.total() * &significant(TIE_BREAK / self.mass, 3)?)
    }

    fn mean_load(&self) -> Option<Affine> {
        self.load_bounds()
            .zip(&self.loads)
            .map(|(bound, load)| Some(bound * &significant(load.weight, 15)?))
            .sum()
    }

    /// The discs in floats, with each load under its bound.
    fn floats<'a>(&self, discs: &'a Unknowns) -> Floats<'a> {
        let mut floats = discs.programme.floats();
        let forms = discs.bodies.iter().flat_map(|body| body.0.iter().zip(&self.units));
        let amounts =
            forms.map(|(form, unit)| floats.row(form).iter().map(|c| c / unit).collect_vec());
        let one = floats.row(&Expr::one().into());
        let amounts = Matrix::from_rows(one.len(), amounts.chain([one.clone()]));
        for (bound, load) in self.load_bounds().zip(&self.loads) {
            let (bound, count) = (floats.row(&bound), load.columns[0].len());
            let group = if self.goal.measure == Measure::Peak { load.width } else { count };
            let factor = (load.width as f64 / group as f64).sqrt();
            let row = |k: usize| {
                amounts.combine(&load.columns.iter().map(|own| factor * own[k]).collect_vec())
            };
            for first in (0..count).step_by(group) {
                let rows = (first..first + group).map(row);
                let rows =
                    rows.filter(|row| row.iter().any(|entry| entry.abs() > ROUNDING * factor));
                let cone = std::iter::once(bound.clone()).chain(rows).collect_vec();
                if cone.len() > 1 {
                    floats.bound_length(cone);
                }
            }
            floats.bound_length(vec![
                bound.iter().zip(&one).map(|(b, one)| b - FLOOR * one).collect(),
            ]);
        }
        floats
    }

    fn best(&self, discs: &Unknowns) -> Option<Vec<f64>> {
        self.floats(discs).minimise(&self.cost(discs)?, 0.0)
    }

    /// What no weights within the limits get below, given that some get to `reached`.
    fn lower_bound(&self, reached: f64) -> Option<f64> {
        let discs = self.discs(&[], EASED, Some(self.goal.total_mass))?;
        // The heaviest disc has all the inertia that the reach allows.
        let heaviest =
            self.goal.total_mass.min(self.goal.reach.powi(2) / self.stock.least_inertia(1.0));
        let (most, count) = (1.1 * heaviest / self.mass, self.sites.len());
        let weights = self.units.iter().flat_map(|unit| vec![most * unit; count]);
        let loads = self.loads.iter().map(|load| 1.1 * reached / load.weight);
        let extents = weights.chain(loads).chain(vec![most * most; count]).collect_vec();
        Some((self.floats(&discs).lower_bound(&self.mean_load()?, &extents)? - FLOOR).max(0.0))
    }

    /// Exact weights near the best, if they are within the limits. They meet the conditions exactly.
    fn weights(&self, discs: &Unknowns, bare: &[usize]) -> Option<Vec<Counterweight>> {
        let (Self { goal, stock, .. }, estimate) = (self, self.best(discs)?);
        let sizes = self.units.iter().flat_map(|unit| vec![unit; self.sites.len()]);
        let short = |(value, size): (&f64, &f64)| {
            significant(if value.abs() > 1e-9 * size { *value } else { 0.0 }, DIGITS)
        };
        let mut values = estimate.iter().zip(sizes).map(short).collect::<Option<Vec<_>>>()?;
        values.resize_with(estimate.len(), Expr::default);
        let values = discs.programme.complete(values);
        let weight = |site: usize| {
            let body = discs.bodies[site].value(&values);
            let least = stock.least_inertia(float(body.mass())) * (1.0 + MARGINS[0] / 10.0);
            let inertia = (body.map(float).inertia_about_centre()?.max(least), DIGITS);
            let (site, mass, moment) =
                (self.sites[site].clone(), body.mass().clone(), body.first_moment().clone());
            let weight = Counterweight::new(site, mass, moment, inertia, *stock)?;
            (float(weight.body.second_moment()) <= float(body.mass()) * goal.reach.powi(2))
                .then_some(weight)
        };
        let weights = (0..self.sites.len()).filter(|site| !bare.contains(site)).map(weight);
        weights
            .collect::<Option<_>>()
            .filter(|_| float(&discs.total().value(&values)) <= goal.total_mass)
    }
}
