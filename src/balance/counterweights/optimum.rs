//! The best counterweights within a budget.

use super::objective::Problem;
use super::system::{System, is_sound};
use super::{Counterweight, CounterweightError, CounterweightOptions};
use crate::balance::Mode;
use crate::exact::Budget;
use crate::linkage::Motion;
use crate::poly::decided;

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
    /// No counterweights within the limits reach less. This is computed in floats, by weak duality.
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
/// If the motion fails, if it is proved that static balance cannot be had within the limits, or if
/// no weights are found.
pub fn optimal_counterweights(
    motion: &Motion,
    balanced: &[Mode],
    goal: &CounterweightGoal,
    options: &CounterweightOptions,
) -> Result<Optimum, CounterweightError> {
    optimal_counterweights_within(motion, balanced, goal, options, &Budget::default())
}

/// As [`optimal_counterweights`]. The search ends undecided soon after `budget` is cancelled.
pub(crate) fn optimal_counterweights_within(
    motion: &Motion,
    balanced: &[Mode],
    goal: &CounterweightGoal,
    options: &CounterweightOptions,
    budget: &Budget,
) -> Result<Optimum, CounterweightError> {
    let search = || {
        let system = System::new(motion.linkage(), balanced, options, budget)?;
        let stock = options.stock_for(goal, system.moving_mass());
        let limits = [goal.total_mass, goal.reach, stock.thickness, goal.weights.iter().sum()];
        if !limits.into_iter().all(is_sound)
            || goal.samples == 0
            || goal.weights.iter().any(|weight| *weight < 0.0)
        {
            return Err(CounterweightError::BadGoal);
        }
        let problem = Problem::new(motion, &system, goal, stock)?;
        problem.optimum().ok_or_else(|| {
            system.refusal().or_else(|| problem.refusal()).unwrap_or(CounterweightError::Undecided)
        })
    };
    decided(search).unwrap_or(Err(CounterweightError::Undecided))
}
