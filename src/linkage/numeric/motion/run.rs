//! Passing through a motion sample by sample.

use std::f64::consts::TAU;

use super::branch::{Branch, Stuck};
use super::lanes::LANES;
use super::law::{Jet, Law};
use super::{MOST_TURNS, Motion, MotionError};

/// A formula is looked at this many times at least, however few the samples are.
const LEAST_LOOKS: f64 = 256.0;

/// The state of a linkage at the times k·duration/samples, from k = 0 until just before the end.
#[derive(Clone, Debug)]
pub(super) struct Run<'a> {
    pub motion: &'a Motion<'a>,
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
        let goal = self.time_of(self.taken);
        self.taken += 1;
        self.move_to(goal).inspect_err(|_| self.end())?;
        Ok(self.taken <= self.samples)
    }

    /// Takes no more samples.
    pub fn end(&mut self) {
        self.taken = u64::MAX;
    }

    /// The times of the next samples, if they start a bundle and no law hides anything before the
    /// last of them.
    pub fn bundle_of_times(&self) -> Option<[f64; LANES]> {
        let (lanes, left) = (LANES as u64, self.samples.saturating_sub(self.taken));
        (self.taken.is_multiple_of(lanes) && left >= lanes).then_some(())?;
        let times = std::array::from_fn(|lane| self.time_of(self.taken + lane as u64));
        (self.next_look(times[LANES - 1]).ok()? == times[LANES - 1]).then_some(times)
    }

    /// Counts these samples as taken, now that the branch stands at the last.
    pub fn pass(&mut self, times: &[f64; LANES]) {
        (self.taken, self.time) = (self.taken + LANES as u64, times[LANES - 1]);
    }

    fn time_of(&self, sample: u64) -> f64 {
        self.motion.duration * (sample as f64 / self.samples.max(1) as f64)
    }

    /// The next time at which the laws must be looked at, on the way to `goal`.
    fn next_look(&self, goal: f64) -> Result<f64, MotionError> {
        let mut next = goal;
        for (drive, law) in self.motion.laws.iter().enumerate() {
            if next > self.time && !matches!(law, Law::Steady(..)) {
                let end = next.min(self.time + self.motion.duration / (LEAST_LOOKS - 0.5));
                next = law.stride(self.time, end).ok_or_else(|| MotionError::NotSmooth {
                    link: self.motion.driven_link(drive),
                    time: self.time,
                })?;
            }
        }
        Ok(next)
    }

    fn move_to(&mut self, goal: f64) -> Result<(), MotionError> {
        loop {
            let (next, laws) = (self.next_look(goal)?, &self.motion.laws);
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
