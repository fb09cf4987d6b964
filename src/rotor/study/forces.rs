//! The loads on the bearings and on the drive, sorted into what turns and what stands still.

use super::{Figure, Study, Vector};
use crate::exact::{Complex, Zero};
use crate::poly::Expr;
use crate::rotor::model::length;
use crate::rotor::{Spin, Totals};

/// What a rotor asks of its drive and does to its bearings.
pub(crate) struct Forces {
    /// What the drive exerts on the rotor, at the given position.
    pub torque: Figure,
    /// The amplitude of gravity's part in that.
    pub gravity_torque: Option<Figure>,
    /// What the rotor exerts on its bearings along z.
    pub thrust: Figure,
    pub bearings: Vec<Bearing>,
}

/// What the rotor exerts on one bearing.
pub(crate) struct Bearing {
    pub height: Expr,
    /// All of it at the given position, in the rotor's frame.
    pub total: Vector,
    /// The part that turns with the rotor, in its frame.
    pub turning: Vector,
    /// The part that stands still, in the fixed frame.
    pub weight: Vector,
}

impl Forces {
    pub(super) fn new(study: &Study, totals: &Totals, unbalance: &Vector) -> Self {
        let ([x, y, z], zero) = (study.gravity.clone().unwrap_or_default(), Expr::zero);
        let across = Complex::new(x.clone(), y.clone());
        let [total, turning, weight] = [
            study.spin().under_gravity([x.clone(), y.clone(), z.clone()], &study.position),
            study.spin().under_gravity([zero(), zero(), z], &zero()),
            Spin::new(zero()).under_gravity([x, y, zero()], &zero()),
        ]
        .map(|spin| spin.loads(totals.inertia()));
        let is_exact = totals.exact[..2] == [true; 2];
        let bearings = study.bearings.iter().flat_map(|pair| {
            let [total, turning, weight] =
                [&total, &turning, &weight].map(|loads| loads.bearing_forces(pair));
            [0, 1].map(|k| Bearing {
                height: pair.heights()[k].clone(),
                total: Vector::new(&-&total[k], is_exact),
                turning: Vector::new(&-&turning[k], is_exact),
                weight: Vector::new(&-&weight[k], true),
            })
        });
        Self {
            torque: Figure::new(total.drive_torque(), across.is_zero() || unbalance.is_exact),
            gravity_torque: (!across.is_zero()).then(|| unbalance.size.times(&length(&across))),
            thrust: Figure::Exact(-&total.force()[2]),
            bearings: bearings.collect(),
        }
    }
}

impl Bearing {
    /// The greatest load in a turn, when the two parts point the same way.
    pub fn peak(&self) -> Option<Figure> {
        match (&self.turning.size, &self.weight.size) {
            (Figure::Exact(a), Figure::Exact(b)) => Some(Figure::Exact(a + b)),
            (a, b) => Some(Figure::Rounded(a.value()? + b.value()?)),
        }
    }
}
