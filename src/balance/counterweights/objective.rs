//! The loads over a motion as linear functions of the counterweights, and their weighted mean.

use itertools::Itertools;

use super::system::System;
use super::{Counterweight, CounterweightError, CounterweightGoal, Measure, Site, Stock};
use crate::exact::{Field, Zero};
use crate::inertia::{Block, PlanarInertia};
use crate::linkage::Motion;
use crate::poly::{Expr, float};

/// One load over all samples, relative to its reference.
pub(super) struct Load {
    pub weight: f64,
    /// The number of components: two for the force.
    pub width: usize,
    /// The components at each sample for a unit of m, qx, qy and J of each site, then for the design.
    pub columns: Vec<Vec<f64>>,
}

pub(super) struct Problem<'a> {
    pub system: &'a System<'a>,
    pub goal: &'a CounterweightGoal,
    pub stock: Stock,
    pub sites: Vec<Site>,
    /// The mass that counts as 1, as the reach does among lengths.
    pub mass: f64,
    /// The sizes of a weight's parameters that count as 1.
    pub units: Vec<f64>,
    pub loads: Vec<Load>,
}

impl<'a> Problem<'a> {
    pub fn new(
        motion: &Motion,
        system: &'a System,
        goal: &'a CounterweightGoal,
        stock: Stock,
    ) -> Result<Self, CounterweightError> {
        let (inertias, moving) = (&system.inertias, system.moving_mass());
        let sites = Site::choose(system.linkage, &system.options.allowed(system.linkage));
        let mass = if moving > 0.0 { goal.total_mass.min(3.0 * moving) } else { goal.total_mass };
        let powers = Block::Planar.parameters().iter().map(|own| own.power_of_length() as i32);
        let units = powers.map(|power| mass * goal.reach.powi(power)).collect_vec();
        let drives = motion.drives().len();
        let [force, moment, torque] =
            goal.weights.map(|weight| weight / goal.weights.iter().sum::<f64>());
        let kinds =
            [(force, 2), (moment, 1)].into_iter().chain(vec![(torque / drives as f64, 1); drives]);
        let mut loads =
            kinds.map(|(weight, width)| Load { weight, width, columns: Vec::new() }).collect_vec();

        let probes = sites.iter().cartesian_product(0..units.len()).map(|(site, k)| {
            let unit = PlanarInertia::from_parameters(std::array::from_fn(|own| {
                Expr::from_integer((own == k).into())
            }));
            let mut probe = vec![PlanarInertia::zero(); inertias.len()];
            probe[site.link - 1] = unit.translated(&site.pivot);
            (probe, units[k])
        });
        for (design, unit) in probes.chain([(inertias.to_vec(), 1.0)]) {
            if system.budget.is_cancelled() {
                return Err(CounterweightError::Undecided);
            }
            let mut columns = vec![Vec::new(); loads.len()];
            let mut shaking = motion.shake_with(&design, goal.samples)?;
            while let Some(sample) = shaking.next_sample()? {
                columns[0].extend([sample.force().re, sample.force().im].map(|part| part * unit));
                let others =
                    std::iter::once(sample.moment()).chain(sample.torques().iter().copied());
                columns[1..]
                    .iter_mut()
                    .zip(others)
                    .for_each(|(column, value)| column.push(value * unit));
            }
            let noise = motion.noise(&design);
            for (load, mut column) in loads.iter_mut().zip(columns) {
                let least = unit * if load.width == 2 { noise.force } else { noise.moment };
                if level(&column, load.width, Measure::Peak) <= least {
                    column.fill(0.0);
                }
                load.columns.push(column);
            }
        }
        loads.retain_mut(|load| {
            let levels = load
                .columns
                .iter()
                .map(|column| level(column, load.width, goal.measure))
                .collect_vec();
            let (own, largest) =
                (levels[levels.len() - 1], levels.iter().copied().fold(0.0, f64::max));
            let reference = if own > 1e-9 * largest { own } else { largest };
            load.columns.iter_mut().flatten().for_each(|value| *value /= reference);
            load.weight > 0.0 && reference > 0.0
        });
        Ok(Self { system, goal, stock, sites, mass, units, loads })
    }

    pub fn objective(&self, weights: &[Counterweight]) -> f64 {
        let amounts = self.sites.iter().flat_map(|site| {
            let own = weights.iter().find(|weight| weight.site == *site);
            let body = own.map_or_else(PlanarInertia::zero, |weight| weight.body.map(float));
            body.parameters().into_iter().zip(&self.units).map(|(value, unit)| value / unit)
        });
        let amounts = amounts.chain([1.0]).collect_vec();
        let weighted = |load: &Load| {
            let total = |row: usize| {
                load.columns.iter().zip(&amounts).map(|(column, amount)| column[row] * amount).sum()
            };
            let totals: Vec<f64> = (0..load.columns[0].len()).map(total).collect();
            load.weight * level(&totals, load.width, self.goal.measure)
        };
        self.loads.iter().map(weighted).sum()
    }
}

/// The size of a load from its components at each sample.
fn level(components: &[f64], width: usize, measure: Measure) -> f64 {
    let squares =
        components.chunks(width).map(|sample| sample.iter().map(|part| part * part).sum::<f64>());
    match measure {
        Measure::Rms => squares.sum::<f64>() * width as f64 / components.len() as f64,
        Measure::Peak => squares.fold(0.0, f64::max),
    }
    .sqrt()
}
