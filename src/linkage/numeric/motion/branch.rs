//! Following one branch of the configurations as the drives turn.
//!
//! No step is longer than a part of the margin, which is the distance to the next solution; so the
//! branch is never left, and a singularity is neared in ever shorter steps. Rounding errors in the
//! accelerations grow as 1/margin³, and a low margin therefore doubles the precision. The last gap
//! around a singularity is leapt along the tangent. If the branch goes on beyond it, this is a change
//! point, and states within the gap are interpolated; if not, it is the limit of the drives' range.

use twofloat::TwoFloat;

use super::dynamics::Dynamics;
use super::lanes::Lanes;
use super::law::Jet;
use super::loads::Efforts;
use super::solver::Solver;
use super::state::State;
use crate::linkage::Assembly;

/// Below this margin, the precision is doubled.
const LOW_MARGIN: f64 = 0.08;
/// Below this margin, no state is solved for.
const GAP: f64 = 1e-5;
/// The longest step, as a part of the margin and in radians.
const STEP: (f64, f64) = (0.25, 0.1);

/// The drives can go no further in the direction that was asked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stuck;

#[derive(Clone, Debug)]
pub(super) struct Branch {
    single: Solver<f64>,
    double: Solver<TwoFloat>,
    /// The last state outside any gap.
    anchor: State,
    /// Whether `double` solved for the anchor.
    is_doubled: bool,
    trial: State,
    /// Whether the drives stand within a gap. Then `trial` is the state there.
    in_gap: bool,
    /// For each coordinate, its change from the anchor to the trial.
    step: Vec<f64>,
    /// Whether a change point has been met.
    pub has_met_change_point: bool,
}

impl Branch {
    /// `None` if these angles, one for each freedom, do not determine the other coordinates.
    pub fn new(assembly: &Assembly, driven: &[usize]) -> Option<Self> {
        let state = State::new(assembly.configuration.clone(), driven);
        let mut branch = Self {
            single: Solver::new(&assembly.coordinates, driven),
            double: Solver::new(&assembly.coordinates, driven),
            step: vec![0.0; state.at.len()],
            anchor: state.clone(),
            is_doubled: true,
            trial: state,
            in_gap: false,
            has_met_change_point: false,
        };
        branch.solve_trial().filter(|error| *error < GAP && branch.trial.margin >= GAP)?;
        branch.accept();
        Some(branch)
    }

    /// The state that was last reached.
    pub fn state(&self) -> &State {
        if self.in_gap { &self.trial } else { &self.anchor }
    }

    /// Counts a drive's angle from so many radians earlier, which are whole turns.
    pub fn rename_angle(&mut self, drive: usize, turns: f64) {
        self.anchor.drives[drive].value += turns;
    }

    /// Moves the drives' angles along a straight line to those of `goal`.
    pub fn reach(&mut self, goal: &[Jet]) -> Result<(), Stuck> {
        self.in_gap = false;
        let mut caution = 1.0;
        while caution > 1e-3 {
            let radius = caution * self.radius();
            self.trial.drives.copy_from_slice(goal);
            let length = self.predict();
            if length > radius {
                self.aim(goal, radius / length, None);
                if self.predict() == 0.0 {
                    break;
                }
            }
            match self.solve_trial() {
                Some(_) if self.trial.margin < GAP => {
                    self.leap(goal)?;
                    if self.in_gap {
                        return Ok(());
                    }
                }
                Some(error) if error <= 0.5 * radius => {
                    self.accept();
                    if length <= radius {
                        return Ok(());
                    }
                    caution = (2.0 * caution).min(1.0);
                }
                _ => caution /= 2.0,
            }
        }
        Err(Stuck)
    }

    /// Completes `states`, whose drives are set, and moves on to the last of them. It stays where it
    /// is unless each is within one step that needs no more precision.
    pub fn reach_together(
        &mut self,
        solver: &mut Solver<Lanes>,
        step: &mut [Lanes],
        states: &mut State<Lanes>,
    ) -> Option<()> {
        let radius = self.radius();
        let is_near = self.anchor.predict(&states.drives, step) <= radius;
        (is_near && self.anchor.margin >= LOW_MARGIN).then_some(())?;
        let error = solver.solve(&self.anchor.at, step, states)?;
        (error <= 0.5 * radius && states.margin >= LOW_MARGIN).then_some(())?;

        self.anchor.set_to_last(states);
        self.in_gap = false;
        Some(())
    }

    /// The loads in the state that [`reach`](Self::reach) has just reached. Within a gap the joint
    /// forces are not determined.
    pub fn evaluate(&mut self, dynamics: &mut Dynamics<f64>, efforts: &mut Efforts<f64>) {
        let state = if self.in_gap { &self.trial } else { &self.anchor };
        dynamics.evaluate(state, efforts, |forces, multipliers| {
            (!self.in_gap).then(|| match self.is_doubled {
                true => self.double.multipliers(forces, multipliers),
                false => self.single.multipliers(forces, multipliers),
            })
        });
    }

    /// Crosses the gap ahead, or stops within it if the goal is there.
    fn leap(&mut self, goal: &[Jet]) -> Result<(), Stuck> {
        // With the way to the goal as its rates, the anchor knows how the branch bends that way.
        self.aim(goal, 0.0, None);
        self.predict();
        self.solve_trial().ok_or(Stuck)?;
        self.accept();
        self.trial.drives.copy_from_slice(goal);
        let length = self.predict();
        let mut parts = (1..13).map(|doublings| GAP * f64::from(1 << doublings) / length);
        let part = parts.find(|&part| {
            self.aim(goal, part, None);
            let leap = self.predict();
            let lands = self.solve_trial().is_some_and(|error| error < 0.1 * leap);
            let mut rates = self.trial.rates.iter().zip(&self.anchor.rates);
            lands && self.trial.margin >= GAP && rates.all(|(a, b)| (a - b).abs() < 0.2 * length)
        });
        let part = part.ok_or(Stuck)?;
        self.has_met_change_point = true;
        if part <= 1.0 {
            self.accept();
            return Ok(());
        }
        // Lagrange's cubic through two states on each side, all with the goal's rates.
        let (nodes, x) = ([-1.0, 0.0, 1.0, 2.0], part.recip());
        let mut sum = self.anchor.clone();
        sum.numbers().for_each(|number| *number = 0.0);
        for node in nodes {
            let others = nodes.iter().filter(|other| **other != node);
            let weight: f64 = others.map(|other| (x - other) / (node - other)).product();
            self.aim(goal, node * part, Some(goal));
            self.predict();
            self.solve_trial().ok_or(Stuck)?;
            sum.numbers().zip(self.trial.numbers()).for_each(|(sum, own)| *sum += weight * *own);
        }
        sum.drives.copy_from_slice(goal);
        (self.trial, self.in_gap) = (sum, true);
        Ok(())
    }

    /// Puts the trial's drives a part of the way to the goal. Their rates are those given, or else
    /// the whole way.
    fn aim(&mut self, goal: &[Jet], part: f64, rates: Option<&[Jet]>) {
        for (i, (drive, from)) in self.trial.drives.iter_mut().zip(&self.anchor.drives).enumerate()
        {
            let way = goal[i].value - from.value;
            *drive = Jet::steady(from.value + part * way, rates.map_or(way, |jets| jets[i].rate));
        }
    }

    /// Sets the step to the trial's drives, and returns its length.
    fn predict(&mut self) -> f64 {
        self.anchor.predict(&self.trial.drives, &mut self.step)
    }

    /// The longest step from the anchor.
    fn radius(&self) -> f64 {
        (STEP.0 * self.anchor.margin).min(STEP.1)
    }

    fn solve_trial(&mut self) -> Option<f64> {
        match self.anchor.margin < LOW_MARGIN {
            true => self.double.solve(&self.anchor.at, &self.step, &mut self.trial),
            false => self.single.solve(&self.anchor.at, &self.step, &mut self.trial),
        }
    }

    fn accept(&mut self) {
        self.is_doubled = self.anchor.margin < LOW_MARGIN;
        std::mem::swap(&mut self.anchor, &mut self.trial);
    }
}
