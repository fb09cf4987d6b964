//! The best counterweights within a budget.

use itertools::Itertools;

use super::fewest::explain;
use super::objective::Problem;
use super::programme::{Aim, MARGIN, Programme};
use super::system::System;
use super::{Counterweight, CounterweightError, CounterweightOptions, Site, numeric_inertias};
use crate::balance::Mode;
use crate::inertia::programme::Unsolved;
use crate::linkage::Motion;

/// How the size of a load over a motion is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The root of the mean square.
    #[default]
    Rms,
    /// The largest magnitude.
    Peak,
}

/// What optimal counterweights should lessen, and within which limits.
///
/// The objective is the weighted mean of the loads, each divided by what it is without
/// counterweights. A load that is zero without them is divided by what the whole budget can cause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CounterweightGoal {
    /// The most that the counterweights may weigh together, in kg.
    pub total_mass: f64,
    /// The greatest radius of gyration of each about its pivot, in metres. Its centre is nearer.
    pub reach: f64,
    /// By default the RMS.
    pub measure: Measure,
    /// The weights of the shaking force, the shaking moment and the drive torque; by default equal.
    pub weights: [f64; 3],
    /// The number of samples of the motion; by default 360.
    pub samples: u64,
}

impl CounterweightGoal {
    /// The default goal within these limits.
    pub fn new(total_mass: f64, reach: f64) -> Self {
        Self { total_mass, reach, measure: Measure::Rms, weights: [1.0; 3], samples: 360 }
    }
}

/// The best counterweights, and how near to the optimum they are.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// In the order of the links; none where none helps.
    pub weights: Vec<Counterweight>,
    /// The objective without counterweights: 1, unless a load is zero.
    pub before: f64,
    /// The objective with these.
    pub objective: f64,
    /// No counterweights within the limits reach less. This is the dual value, in floats.
    pub lower_bound: f64,
}

impl Optimum {
    /// The most by which other counterweights could lower the objective.
    pub fn duality_gap(&self) -> f64 {
        (self.objective - self.lower_bound).max(0.0)
    }
}

/// The counterweights that are best for a goal over a motion, among all that keep exact static
/// balance in each of `balanced`. With no modes there, static balance is not asked for.
///
/// # Errors
///
/// If the motion fails, or if static balance cannot be had within the limits.
pub fn optimal_counterweights(
    motion: &Motion,
    balanced: &[Mode],
    goal: &CounterweightGoal,
    options: &CounterweightOptions,
) -> Result<Optimum, CounterweightError> {
    let (linkage, inertias) = (motion.linkage(), numeric_inertias(motion.linkage())?);
    let stock = options.stock_for(goal, &inertias);
    let limits =
        [goal.total_mass, goal.reach, stock.density, stock.thickness, goal.weights.iter().sum()];
    let is_sound = limits.iter().all(|limit| (1e-50..1e50).contains(limit));
    if !is_sound || goal.samples == 0 || goal.weights.iter().any(|weight| *weight < 0.0) {
        return Err(CounterweightError::BadGoal);
    }
    let sites = Site::choose(linkage, &options.allowed(linkage).into_iter().sorted().collect_vec());
    let problem = Problem::new(motion, &inertias, sites, goal, stock)?;
    let system = System::new(balanced, &inertias);
    let programme = |kept: Vec<usize>| {
        let sites = kept.iter().map(|&site| problem.sites[site].clone()).collect_vec();
        Some(Programme { problem: &problem, solutions: system.solve(&sites)?, kept })
    };
    let all = programme((0..problem.sites.len()).collect())
        .ok_or_else(|| explain(linkage, balanced, options))?;
    let lower_bound = match all.solve(Aim::Bound) {
        Ok((_, dual)) => dual,
        Err(Unsolved::Infeasible) if !balanced.is_empty() => {
            return Err(
                match all.solve(Aim::Lightest).map(|(_, least)| least * problem.units[0]) {
                    Ok(least) if least > goal.total_mass => CounterweightError::TooLight { least },
                    Err(Unsolved::Infeasible) => match explain(linkage, balanced, options) {
                        impossible @ CounterweightError::Impossible { .. } => impossible,
                        _ => CounterweightError::TooShort,
                    },
                    _ => CounterweightError::Undecided,
                },
            );
        }
        Err(_) => return Err(CounterweightError::Undecided),
    };

    // An interior-point method leaves a crumb on each link where no weight helps.
    let (values, _) = all.solve(Aim::Design).or(Err(CounterweightError::Undecided))?;
    let mass = |site: usize| all.estimate(&values)[2 * all.kept.len() + site] / problem.units[0];
    let finish = |least: f64| {
        let fewer =
            programme(all.kept.iter().copied().filter(|&site| mass(site) > least).collect())?;
        let weights = fewer.weights(&fewer.solve(Aim::Design).ok()?.0)?;
        Some(Optimum {
            objective: problem.objective(&weights),
            before: problem.objective(&[]),
            weights,
            lower_bound,
        })
    };
    let mut found = Vec::new();
    for optimum in [1e-3, 1e-6, f64::MIN].into_iter().filter_map(finish) {
        if optimum.duality_gap() < 10.0 * MARGIN {
            return Ok(optimum);
        }
        found.push(optimum);
    }
    found
        .into_iter()
        .min_by(|a, b| a.objective.total_cmp(&b.objective))
        .ok_or(CounterweightError::Undecided)
}
