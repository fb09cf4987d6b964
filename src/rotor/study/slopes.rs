//! Each part's balance point, and the slopes of the resultant in its mass, radius and angle.

use rayon::prelude::*;

use super::{Figure, Study, Vector, float};
use crate::exact::{Complex, Zero};
use crate::poly::{Expr, Formula};
use crate::rotor::{Parameter, Part, Slope, Spin};

/// Past this many parts, results are in floats wherever there are no symbols.
const EXACT_PARTS: usize = 100;

/// How the resultant depends on one part.
pub(crate) struct Sensitivity {
    /// By mass, radius and angle; the mass of removed material counts as positive. At balance these
    /// are the slopes to the right.
    pub slopes: [Figure; 3],
    /// Where the part's centre of mass would have to be for static balance.
    pub balance_point: Option<Vector>,
}

const PARAMETERS: [Parameter; 3] = [Parameter::Mass, Parameter::Radius, Parameter::Angle];

impl Sensitivity {
    pub(super) fn of_each_part(study: &Study, unbalance: &Vector) -> Vec<Self> {
        let (spin, parts) = (study.spin(), study.rotor.parts());
        let scale = spin.force_per_unbalance();
        let has_symbols = !scale.is_constant() || !parts.iter().all(Part::is_constant);
        let is_exact = has_symbols || unbalance.is_short() && parts.len() <= EXACT_PARTS;
        let of = |part: &Part<Expr>| {
            let mut found = match is_exact {
                true => Self::exact(part, unbalance, &spin),
                false => Self::rounded(&part.map(float), unbalance, float(&scale)),
            };
            if part.is_removed() && !unbalance.components.is_zero() {
                found.slopes[0] = found.slopes[0].times(&Expr::from(-1));
            }
            found
        };
        parts.par_iter().map(of).collect()
    }

    fn exact(part: &Part<Expr>, unbalance: &Vector, spin: &Spin<Expr>) -> Self {
        let slope = |parameter| match unbalance.size.formula() {
            Some(size) => {
                let rate = part.rate_along(parameter, &unbalance.components);
                let factor = if rate.is_zero() { Expr::zero() } else { spin.force_per_unbalance() };
                let formula = Formula::fraction([Formula::factored(&rate)], [size]);
                Figure::Written { factor: 1.into(), formula }.times(&factor)
            }
            None => Figure::Exact(part.slope(parameter, &unbalance.components, spin).into_inner()),
        };
        let balance_point = part.balance_point(&unbalance.components);
        Self {
            slopes: PARAMETERS.map(slope),
            balance_point: balance_point.map(|at| Vector::new(&at, true)),
        }
    }

    fn rounded(part: &Part<f64>, unbalance: &Vector, scale: f64) -> Self {
        // A slope depends only on the direction of the unbalance, which cannot underflow.
        let angle = unbalance
            .angle
            .as_ref()
            .and_then(Figure::value)
            .filter(|_| !unbalance.components.is_zero());
        let (direction, spin) =
            (angle.map(Complex::cis).unwrap_or_default(), Spin::new(scale.sqrt()));
        let slope =
            |parameter| Figure::Rounded(part.slope(parameter, &direction, &spin).into_inner());
        let balance_point = unbalance.value().and_then(|unbalance| part.balance_point(&unbalance));
        Self { slopes: PARAMETERS.map(slope), balance_point: balance_point.map(Vector::rounded) }
    }
}

impl<T> Slope<T> {
    fn into_inner(self) -> T {
        let (Self::Smooth(slope) | Self::OneSided(slope)) = self;
        slope
    }
}
