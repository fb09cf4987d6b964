//! The loads at one instant, and their peaks and means over a motion.

use super::lanes::Beside;
use crate::exact::{Complex, Zero};
use crate::linkage::numeric::real::Real;

/// A place where a force is passed to a link: a pin or a slider.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joint {
    /// `B` for a pin through two links, `B on rod` for each of more, and `piston along ground`.
    pub name: String,
    /// The link that the force acts on, as an index into [`Linkage::links`](crate::linkage::Linkage::links).
    pub link: usize,
}

/// The inertial loads at one instant, in SI units and world axes, without gravity.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    pub(super) time: f64,
    pub(super) angle: f64,
    pub(super) efforts: Efforts<f64>,
}

/// The forces and moments of [`Loads`], in any type of float.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Efforts<T> {
    pub force: Complex<T>,
    pub moment: T,
    pub torques: Vec<T>,
    pub joint_forces: Vec<Complex<T>>,
    pub is_determinate: bool,
}

impl<T: Real> Efforts<T> {
    pub fn new(drives: usize, joints: usize) -> Self {
        let (force, moment) = (Complex::zero(), T::zero());
        let (torques, joint_forces) = (vec![moment; drives], vec![force; joints]);
        Self { force, moment, torques, joint_forces, is_determinate: false }
    }
}

impl Loads {
    pub(super) fn new(drives: usize, joints: usize) -> Self {
        Self { time: 0.0, angle: 0.0, efforts: Efforts::new(drives, joints) }
    }

    /// The time since the start.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The angle of the first driven link's frame. It counts on through full turns.
    pub fn angle(&self) -> f64 {
        self.angle
    }

    /// The shaking force, −Σ m·c̈: what the linkage exerts on the ground.
    pub fn force(&self) -> Complex<f64> {
        self.efforts.force
    }

    /// The shaking moment on the ground about the world's origin, −Σ (c × m·c̈ + I·α). It includes
    /// the reactions of the drives.
    pub fn moment(&self) -> f64 {
        self.efforts.moment
    }

    /// The torque that each drive exerts on its link.
    pub fn torques(&self) -> &[f64] {
        &self.efforts.torques
    }

    /// The force in each of the [`joints`](super::Motion::joints), or `None` where rigid bodies do
    /// not determine them: at a change point, and always in an overconstrained linkage.
    pub fn joint_forces(&self) -> Option<&[Complex<f64>]> {
        self.efforts.is_determinate.then_some(&self.efforts.joint_forces)
    }
}

/// How large a load is over the samples of a motion.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    largest_square: f64,
    sum_of_squares: f64,
    count: u64,
}

impl Level {
    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        self.largest_square.sqrt()
    }

    /// The root of the mean square.
    pub fn rms(&self) -> f64 {
        (self.sum_of_squares / self.count.max(1) as f64).sqrt()
    }

    fn record(&mut self, square: f64) {
        self.largest_square =
            if square > self.largest_square { square } else { self.largest_square };
        self.sum_of_squares += square;
        self.count += 1;
    }
}

/// The levels of the loads over a motion.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of samples.
    pub samples: u64,
    /// The shaking force.
    pub force: Level,
    /// The shaking moment.
    pub moment: Level,
    /// The torque of each drive.
    pub torques: Vec<Level>,
    /// The force in each joint, or why rigid bodies do not determine its level.
    pub joint_forces: Result<Vec<Level>, Indeterminacy>,
}

/// Why the joint forces of rigid bodies have no definite level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Indeterminacy {
    /// Some joints follow from the others.
    #[error("the linkage is overconstrained, so they depend on how stiff its links are")]
    Overconstrained,
    /// The motion passes a configuration where two branches meet.
    #[error(
        "the motion passes a change point, where they are not determined and may grow without bound"
    )]
    ChangePoint,
}

impl Summary {
    pub(super) fn new(drives: usize, joints: Result<usize, Indeterminacy>) -> Self {
        let level = Level::default();
        let joint_forces = joints.map(|count| vec![level; count]);
        Self { samples: 0, force: level, moment: level, torques: vec![level; drives], joint_forces }
    }

    /// Adds a sample, and tells whether all is still finite.
    pub(super) fn record(&mut self, loads: &Loads) -> bool {
        self.samples += 1;
        self.force.record(loads.force().norm_sqr());
        self.moment.record(loads.moment() * loads.moment());
        let mut total = self.force.sum_of_squares + self.moment.sum_of_squares;
        for (level, torque) in self.torques.iter_mut().beside(loads.torques()) {
            level.record(torque * torque);
            total += level.sum_of_squares;
        }
        if let (Ok(levels), Some(forces)) = (&mut self.joint_forces, loads.joint_forces()) {
            for (level, force) in levels.iter_mut().beside(forces) {
                level.record(force.norm_sqr());
                total += level.sum_of_squares;
            }
        }
        total.is_finite()
    }
}
