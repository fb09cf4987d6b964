//! What to add or to drill out in each plane, from the parts or from measured runs.

use itertools::Itertools;

use super::{Figure, Vector};
use crate::exact::{Ball, Complex, Field, One, Zero};
use crate::poly::Expr;
use crate::rotor::{FieldBalance, RotorError, TrialRun, split_between_holes};

/// Measurements are solved for in intervals of this many bits, which tell when they are singular.
const PRECISION: usize = 256;

/// A plane in which to correct, and how.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plane {
    pub height: Option<Expr>,
    pub radius: Option<Expr>,
    /// The angles at which mass may go; any, if there are none.
    pub holes: Vec<Expr>,
    /// Whether mass is taken away and not added.
    pub removes: bool,
}

/// What to do in one plane.
pub(crate) struct Correction {
    pub plane: Plane,
    /// It points to where mass is added or removed. See [`amounts`](Self::amounts) for its unit.
    pub vector: Vector,
    /// The index of each hole that is used, and its amount; `None` if the holes cannot serve.
    pub split: Option<Vec<(usize, Figure)>>,
    /// What turns an amount into an unbalance, and into a mass.
    scales: [Option<Expr>; 2],
}

impl Plane {
    /// How to add this unbalance.
    pub(super) fn correct(&self, unbalance: Vector) -> Correction {
        let per_radius = self.radius.as_ref().and_then(|radius| Expr::one().checked_div(radius));
        self.correction(unbalance, [Some(Expr::one()), per_radius])
    }

    fn correction(&self, to_add: Vector, scales: [Option<Expr>; 2]) -> Correction {
        let vector = if self.removes { to_add.negated() } else { to_add };
        let is_exact = vector.is_short();
        let split = split_between_holes(&vector.components, &self.holes).map(|shares| {
            shares.iter().map(|(hole, amount)| (*hole, Figure::new(amount, is_exact))).collect()
        });
        Correction { plane: self.clone(), vector, split, scales }
    }
}

impl Correction {
    /// The vector's size or a hole's share, as an unbalance and as a mass. One needs a radius.
    pub fn amounts(&self, amount: &Figure) -> [Option<Figure>; 2] {
        self.scales.each_ref().map(|scale| scale.as_ref().map(|scale| amount.times(scale)))
    }

    /// The unbalance that the correction adds or takes away, if a radius is known.
    pub fn unbalance(&self) -> Option<Vector> {
        let scale = self.scales[0].clone()?;
        Some(if scale.is_one() {
            self.vector.clone()
        } else {
            Vector::new(&self.vector.components.scale(scale), false)
        })
    }
}

/// A size and an angle in radians, as in `170@112`.
pub(crate) type Phasor = (Expr, Expr);

/// The readings of a rotor as found, and with a trial mass in each plane.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measurements {
    pub initial: Vec<Phasor>,
    /// In the order in which they were run.
    pub trials: Vec<Trial>,
    /// Whether the instrument counts phase against the angles on the rotor.
    pub opposite_phase: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// The index of its plane.
    pub number: usize,
    pub plane: Plane,
    /// Where the trial mass sat, if not at the radius of its plane.
    pub radius: Option<Expr>,
    pub mass: Phasor,
    pub readings: Vec<Phasor>,
    pub is_kept: bool,
}

/// What follows from [`Measurements`], by plane.
pub(crate) struct Measured {
    pub corrections: Vec<Correction>,
    /// The change of each reading for a kilogram in each plane.
    pub influence: Vec<Vec<Vector>>,
    /// The readings to expect afterwards.
    pub residuals: Vec<Vector>,
    pub weak_trials: Vec<usize>,
    pub alike_planes: Vec<usize>,
}

impl Measurements {
    pub(super) fn solve(&self) -> Result<Measured, RotorError> {
        let readings =
            |run: &[Phasor]| run.iter().map(|reading| self.phased(enclosed(reading))).collect_vec();
        let runs = self.trials.iter().map(|trial| {
            let run = TrialRun::new(enclosed(&trial.mass), readings(&trial.readings));
            if trial.is_kept { run.kept() } else { run }
        });
        let balance = FieldBalance::new(&readings(&self.initial), &runs.collect_vec())?;
        let by_plane =
            (0..self.trials.len()).sorted_by_key(|&run| self.trials[run].number).collect_vec();
        let correction = |&run: &usize| {
            let Trial { plane, radius, .. } = &self.trials[run];
            let radius = radius.as_ref().or(plane.radius.as_ref());
            let plane =
                Plane { radius: plane.radius.as_ref().or(radius).cloned(), ..plane.clone() };
            let ratio =
                radius.zip(plane.radius.as_ref()).and_then(|(trial, own)| trial.checked_div(own));
            let scales = [radius.cloned(), ratio.or_else(|| Some(Expr::one()))];
            plane.correction(rounded(&balance.corrections[run]), scales)
        };
        let as_read = |all: &[Complex<Ball>]| {
            all.iter().map(|one| rounded(&self.phased(one.clone()))).collect()
        };
        let planes =
            |runs: &[usize]| runs.iter().map(|&run| self.trials[run].number).sorted().collect();
        Ok(Measured {
            corrections: by_plane.iter().map(correction).collect(),
            influence: by_plane.iter().map(|&run| as_read(&balance.influence[run])).collect(),
            residuals: as_read(&balance.residuals),
            weak_trials: planes(&balance.weak_trials),
            alike_planes: planes(&balance.alike_planes),
        })
    }

    /// From the instrument's sense of angles to the rotor's, or back.
    fn phased(&self, reading: Complex<Ball>) -> Complex<Ball> {
        if self.opposite_phase { reading.conj() } else { reading }
    }
}

fn enclosed((size, angle): &Phasor) -> Complex<Ball> {
    let [size, angle] =
        [size, angle].map(|part| part.enclose(PRECISION).unwrap_or_else(Ball::zero));
    let (cos, sin) = angle.cos_sin();
    Complex::new(cos, sin).scale(size)
}

fn rounded(vector: &Complex<Ball>) -> Vector {
    let middle = |ball: &Ball| ball.sign().map(|_| ball.midpoint()).unwrap_or_default().into();
    Vector::new(&Complex::new(middle(&vector.re), middle(&vector.im)), false)
}
