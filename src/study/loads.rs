//! What a design does over a motion: the levels of its loads, and their curves.

use serde::{Serialize, Serializer};

use super::{Diagnostic, Named, Quantity, moving, proving};
use crate::exact::{Budget, Complex};
use crate::inertia::PlanarInertia;
use crate::input::LinkageFile;
use crate::linkage::{DriveLaw, Indeterminacy, Level, Motion, MotionError, Noise, Summary};
use crate::poly::Expr;

/// The drives of a motion, each with the name of its link, and how long they run.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub drives: Named<DriveLaw>,
    pub duration: f64,
}

impl Schedule {
    pub fn of(motion: &Motion) -> Self {
        let links = motion.linkage().links();
        let drives = motion.drives().iter().map(|own| (links[own.link].name(), own.law.clone()));
        Self { drives: drives.collect(), duration: motion.duration() }
    }
}

/// How large a load is over the samples of a motion.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LoadLevel {
    /// The largest magnitude.
    pub peak: Quantity,
    /// The root of the mean square.
    pub rms: Quantity,
}

/// The levels of a design's loads over a motion, without gravity.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LoadSummary {
    /// The number of samples.
    pub samples: u64,
    /// How long the motion lasts.
    pub duration: Quantity,
    /// The shaking force.
    pub force: LoadLevel,
    /// The shaking moment, about the world's origin.
    pub moment: LoadLevel,
    /// The torque of the first drive.
    pub torque: Option<LoadLevel>,
    /// The torque of each drive.
    pub torques: Vec<LoadLevel>,
    /// The force in each joint, unless they are indeterminate.
    pub joint_forces: Option<Named<LoadLevel>>,
    /// Why they are.
    #[serde(serialize_with = "in_words")]
    pub indeterminate: Option<Indeterminacy>,
    #[serde(skip)]
    pub(crate) schedule: Schedule,
    #[serde(skip)]
    pub(crate) noise: Noise,
}

fn in_words<S: Serializer>(reason: &Option<Indeterminacy>, to: S) -> Result<S::Ok, S::Error> {
    reason.map(|reason| reason.to_string()).serialize(to)
}

impl LoadSummary {
    /// The levels for these inertias of the moving links, as far as the motion goes.
    pub(crate) fn new(
        file: &LinkageFile,
        motion: &Motion,
        inertias: &[PlanarInertia<Expr>],
        samples: u64,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let fail = |error| moving::failure(file, &error);
        let mut shaking = motion.shake_with(inertias, samples).map_err(fail)?;
        while shaking.next_within_range().map_err(fail)?.is_some() {
            proving::go_on(budget)?;
        }
        let joints = motion.joints().into_iter().map(|joint| joint.name).collect::<Vec<_>>();
        Ok(Self::of(shaking.summary(), &joints, Schedule::of(motion), motion.noise(inertias)))
    }

    pub(crate) fn of(
        levels: &Summary,
        joints: &[String],
        schedule: Schedule,
        noise: Noise,
    ) -> Self {
        let level =
            |level: &Level| LoadLevel { peak: level.peak().into(), rms: level.rms().into() };
        let named = |levels: &Vec<Level>| joints.iter().zip(levels.iter().map(level)).collect();
        Self {
            samples: levels.samples,
            duration: schedule.duration.into(),
            force: level(&levels.force),
            moment: level(&levels.moment),
            torque: levels.torques.first().map(level),
            torques: levels.torques.iter().map(level).collect(),
            joint_forces: levels.joint_forces.as_ref().ok().map(named),
            indeterminate: levels.joint_forces.as_ref().err().copied(),
            schedule,
            noise,
        }
    }
}

/// A design's loads over time, to be plotted. What is only rounding error is 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadCurves {
    pub times: Vec<f64>,
    pub forces: Vec<Complex<f64>>,
    pub moments: Vec<f64>,
    /// For each driven link.
    pub torques: Vec<(String, Vec<f64>)>,
}

impl LoadCurves {
    /// The curves for these inertias of the moving links, as far as the motion goes.
    pub fn new(motion: &Motion, inertias: &[PlanarInertia<Expr>]) -> Result<Self, MotionError> {
        /// A plot shows no more. It is prime, so that the samples keep step with no cycle.
        const MOST_POINTS: u64 = 35_999;
        let (mut shaking, noise) = (
            motion.shake_with(inertias, motion.ample_samples().min(MOST_POINTS))?,
            motion.noise(inertias),
        );
        let clean = |value: f64, least: f64| if value.abs() > least { value } else { 0.0 };
        let drives = Schedule::of(motion).drives;
        let torques = drives.iter().map(|(link, _)| (link.clone(), Vec::new())).collect();
        let mut curves = Self { torques, ..Self::default() };
        while let Some(loads) = shaking.next_within_range()? {
            let [x, y] = [loads.force().re, loads.force().im].map(|part| clean(part, noise.force));
            curves.times.push(loads.time());
            curves.forces.push(Complex::new(x, y));
            curves.moments.push(clean(loads.moment(), noise.moment));
            for ((_, curve), torque) in curves.torques.iter_mut().zip(loads.torques()) {
                curve.push(clean(*torque, noise.moment));
            }
        }
        Ok(curves)
    }
}
