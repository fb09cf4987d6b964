//! Corrections from measured runs.

use itertools::Itertools;
use serde::Serialize;

use super::correction::Correction;
use super::vector::{RotorVector, Vector};
use crate::exact::{Ball, Complex, Field, Ranked, Zero};
use crate::rotor::setup::{Measurements, Phasor, Trial};
use crate::rotor::{FieldBalance, RotorError, TrialRun};

/// Measurements are solved for in intervals of this many bits, which tell when they are singular.
pub(super) const PRECISION: usize = 256;

/// What follows from a rotor's trial runs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TrialBalance {
    /// For each plane, with all trial masses taken off.
    pub corrections: Vec<Correction>,
    /// For each plane, the change of each reading for a kilogram at 0°.
    pub influence: Vec<Vec<RotorVector>>,
    /// The readings to expect afterwards.
    pub residuals: Vec<RotorVector>,
    /// Why the corrections may not be trusted.
    pub warnings: Vec<String>,
    /// The rotor's unbalance in each plane, if the radius of each trial mass is known.
    #[serde(skip)]
    pub(super) unbalances: Option<Vec<Complex<Ball>>>,
    /// Whether the corrections leave at most a tenth of the readings, in root mean square.
    #[serde(skip)]
    pub(super) explains_readings: bool,
}

impl TrialBalance {
    pub(super) fn new(runs: &Measurements) -> Result<Self, RotorError> {
        // From the instrument's sense of angles to the rotor's, or back.
        let phased =
            |reading: Complex<Ball>| if runs.opposite_phase { reading.conj() } else { reading };
        let readings = |run: &[Phasor]| run.iter().map(enclosed).map(phased).collect_vec();
        let trials = runs.trials.iter().map(|trial| {
            let run = TrialRun::new(enclosed(&trial.mass), readings(&trial.readings));
            if trial.is_kept { run.kept() } else { run }
        });
        let initial = readings(&runs.initial);
        let balance = FieldBalance::new(&initial, &trials.collect_vec())?;
        let squares = |all: &[Complex<Ball>]| all.iter().map(Complex::norm_sqr).sum::<Ball>();
        let excess = squares(&balance.residuals) * Ball::from_integer(100) - squares(&initial);
        let by_plane =
            (0..runs.trials.len()).ranked_by_key(|&run| runs.trials[run].number).collect_vec();
        let correction = |&run: &usize| {
            let Trial { plane, radius, .. } = &runs.trials[run];
            Correction::of_mass(plane, Vector::within(&balance.corrections[run]), radius.as_ref())
        };
        let unbalance = |&run: &usize| {
            let Trial { plane, radius, .. } = &runs.trials[run];
            let radius = radius.as_ref().or(plane.radius.as_ref())?.enclose(PRECISION)?;
            Some(-balance.corrections[run].scale(radius))
        };
        let as_read = |all: &[Complex<Ball>]| {
            all.iter().map(|one| Vector::within(&phased(one.clone())).polar()).collect()
        };
        let planes = |some: &[usize]| some.iter().map(|&run| runs.trials[run].number + 1).ranked();
        let weak = planes(&balance.weak_trials).map(|plane| {
            format!(
                "the trial mass in plane {plane} changed every reading by less than 25 %, too \
                 little to trust"
            )
        });
        let alike = planes(&balance.alike_planes).map(|plane| {
            format!(
                "plane {plane} acts almost as other planes do, so small errors in the readings \
                 change its correction greatly"
            )
        });
        Ok(Self {
            corrections: by_plane.iter().map(correction).collect(),
            influence: by_plane.iter().map(|&run| as_read(&balance.influence[run])).collect(),
            residuals: as_read(&balance.residuals),
            warnings: weak.chain(alike).collect(),
            unbalances: by_plane.iter().map(unbalance).collect(),
            explains_readings: !excess.is_positive(),
        })
    }
}

fn enclosed((size, angle): &Phasor) -> Complex<Ball> {
    let [size, angle] =
        [size, angle].map(|part| part.enclose(PRECISION).unwrap_or_else(Ball::zero));
    let (cos, sin) = angle.cos_sin();
    Complex::new(cos, sin).scale(size)
}
