//! The loads on the bearings, sorted into what turns and what stands still.

use serde::Serialize;

use super::vector::{RotorVector, Vector};
use crate::exact::{Complex, Zero};
use crate::poly::Expr;
use crate::rotor::setup::Setup;
use crate::rotor::{Loads, Spin, Totals};
use crate::study::Quantity;

/// What a rotor exerts on one bearing.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BearingLoad {
    /// Where the bearing is.
    pub z: Quantity,
    /// All of it at the given position, in the rotor's frame.
    pub force: RotorVector,
    /// The part that turns with the rotor, in its frame.
    pub turning: RotorVector,
    /// The part that stands still, in the fixed frame.
    pub weight: RotorVector,
    /// The greatest load in a turn, when the two parts point the same way.
    pub peak: Option<Quantity>,
}

/// All that acts on the rotor, and the load on each bearing.
pub(super) fn loads(setup: &Setup, totals: &Totals) -> (Loads<Expr>, Vec<BearingLoad>) {
    let ([x, y, z], zero) = (setup.gravity.clone().unwrap_or_default(), Expr::zero);
    let [total, turning, weight] = [
        setup.spin().under_gravity([x.clone(), y.clone(), z.clone()], &setup.position),
        setup.spin().under_gravity([zero(), zero(), z], &zero()),
        Spin::new(zero()).under_gravity([x, y, zero()], &zero()),
    ]
    .map(|spin| spin.loads(totals.inertia()));
    let is_exact = totals.exact[..2] == [true; 2];
    let bearings = setup.bearings.iter().flat_map(|pair| {
        let [total, turning, weight] =
            [&total, &turning, &weight].map(|loads| loads.bearing_forces(pair));
        let opposite = |force: &Complex<Expr>, is_exact| Vector::new(-force, is_exact).polar();
        [0, 1].map(|k| {
            let (turning, weight) = (opposite(&turning[k], is_exact), opposite(&weight[k], true));
            let (z, force) = (pair.heights()[k].clone().into(), opposite(&total[k], is_exact));
            BearingLoad { z, force, peak: sum(&turning.size, &weight.size), turning, weight }
        })
    });
    let bearings = bearings.collect();
    (total, bearings)
}

fn sum(a: &Quantity, b: &Quantity) -> Option<Quantity> {
    match a.exact().zip(b.exact()) {
        Some((a, b)) => Some(Quantity::factored(a + b)),
        None => Some((a.value()? + b.value()?).into()),
    }
}
