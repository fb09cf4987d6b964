//! Passing through a motion sample by sample.

use std::f64::consts::TAU;

use super::branch::{Branch, Stuck};
use super::dynamics::Dynamics;
use super::law::{Jet, Law};
use super::loads::{Indeterminacy, Loads, Summary};
use super::{MOST_TURNS, Motion, MotionError};

/// A formula is looked at this many times at least, however few the samples are.
const LEAST_LOOKS: f64 = 256.0;

/// The state of a linkage at the times k·duration/samples, from k = 0 until just before the end.
#[derive(Clone, Debug)]
pub(super) struct Run<'a> {
    motion: &'a Motion<'a>,
    pub branch: Branch,
    pub time: f64,
    drives: Vec<Jet>,
    taken: u64,
    samples: u64,
    /// How many more times the formulas may be looked at between samples.
    looks: f64,
}

impl<'a> Run<'a> {
    pub fn new(motion: &'a Motion, samples: u64) -> Self {
        let (branch, looks) = (motion.start.clone(), 100.0 * MOST_TURNS);
        Self {
            motion,
            drives: branch.state().drives.clone(),
            branch,
            time: 0.0,
            taken: 0,
            samples,
            looks,
        }
    }

    /// Moves to the next sample, and tells whether there is one. After the last it moves on to the
    /// end, so that no limit or change point goes unseen.
    pub fn advance(&mut self) -> Result<bool, MotionError> {
        if self.taken > self.samples {
            return Ok(false);
        }
        let goal = self.motion.duration * (self.taken as f64 / self.samples.max(1) as f64);
        self.taken += 1;
        self.move_to(goal).inspect_err(|_| self.taken = u64::MAX)?;
        Ok(self.taken <= self.samples)
    }

    fn move_to(&mut self, goal: f64) -> Result<(), MotionError> {
        let Motion { laws, duration, .. } = self.motion;
        loop {
            let mut next = goal;
            for (drive, law) in laws.iter().enumerate() {
                if next > self.time && !matches!(law, Law::Steady(..)) {
                    let end = next.min(self.time + duration / (LEAST_LOOKS - 0.5));
                    next = law.stride(self.time, end).ok_or_else(|| MotionError::NotSmooth {
                        link: self.motion.driven_link(drive),
                        time: self.time,
                    })?;
                }
            }
            self.drives.iter_mut().zip(laws).for_each(|(drive, law)| *drive = law.at(next));
            self.branch.reach(&self.drives).map_err(|Stuck| self.limit(next))?;
            self.time = next;
            if next >= goal {
                return Ok(());
            }
            self.looks -= 1.0;
            if self.looks < 0.0 {
                return Err(MotionError::TooLong);
            }
        }
    }

    /// The error for a branch that got stuck before the time `next`.
    fn limit(&self, next: f64) -> MotionError {
        if self.drives.iter().any(|drive| drive.rate.powi(3).is_infinite()) {
            return MotionError::Overflow;
        }
        let (laws, stuck) = (&self.motion.laws, &self.branch.state().drives);
        let way =
            |drive: usize| (laws[drive].at(next).value - laws[drive].at(self.time).value).abs();
        let drive = (0..laws.len()).max_by(|a, b| way(*a).total_cmp(&way(*b))).unwrap_or(0);
        let (angle, link) = (stuck[drive].value, self.motion.driven_link(drive));
        let is_short =
            |time| (laws[drive].at(time).value < angle) != (self.drives[drive].value < angle);
        let (mut time, mut late) = (self.time, next);
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = f64::midpoint(time, late);
            *(if is_short(middle) { &mut time } else { &mut late }) = middle;
        }
        MotionError::Limit { link, time, angle, range: range(&self.motion.start) }
    }
}

/// The angles between which the only drive rocks, unless there are more drives or it turns fully.
pub(super) fn range(branch: &Branch) -> Option<[f64; 2]> {
    let [drive] = branch.state().drives[..] else { return None };
    let end = |turns: f64| {
        let mut branch = branch.clone();
        branch.reach(&[Jet::steady(drive.value + turns * TAU, 0.0)]).err()?;
        Some(branch.state().drives[0].value)
    };
    Some([end(-4.0)?, end(4.0)?])
}

/// The loads of a design over a [`Motion`], one sample at a time and in constant memory.
#[derive(Clone, Debug)]
pub struct Shaking<'a> {
    pub(super) run: Run<'a>,
    pub(super) dynamics: Dynamics,
    pub(super) loads: Loads,
    pub(super) summary: Summary,
}

impl Shaking<'_> {
    /// The loads at the next sample, or `None` after the last or after an error.
    ///
    /// # Errors
    ///
    /// If a drive reaches the limit of its range, or its formula is not smooth.
    pub fn next_sample(&mut self) -> Result<Option<&Loads>, MotionError> {
        let has_sample = self.run.advance();
        if self.run.branch.has_met_change_point && self.summary.joint_forces.is_ok() {
            self.summary.joint_forces = Err(Indeterminacy::ChangePoint);
        }
        if !has_sample? {
            return Ok(None);
        }
        self.loads.time = self.run.time;
        self.dynamics.evaluate(&mut self.run.branch, &mut self.loads);
        if !self.summary.record(&self.loads) {
            self.run.taken = u64::MAX;
            return Err(MotionError::Overflow);
        }
        Ok(Some(&self.loads))
    }

    /// The levels of the loads in the samples so far.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Takes all remaining samples, and returns the levels of the loads.
    ///
    /// # Errors
    ///
    /// As for [`next_sample`](Self::next_sample).
    pub fn finish(mut self) -> Result<Summary, MotionError> {
        while self.next_sample()?.is_some() {}
        Ok(self.summary)
    }
}
