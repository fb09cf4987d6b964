//! What the pictures of a rotor show, in floats and in SI.

use super::axis::{Axis, Target};
use super::sweep::Sweep;
use crate::exact::{Canceller, Complex, Field, Rational, Scalar, Zero};
use crate::poly::Expr;
use crate::rotor::setup::Setup;
use crate::rotor::{Parameter, Part, Rotor};

/// Up to this many parts are drawn, evenly picked.
const MOST_DRAWN: usize = 720;

#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    /// Every `step`-th part, from the first: its mass and its unbalance.
    pub parts: Vec<(f64, Complex<f64>)>,
    pub step: usize,
    /// Of the whole rotor.
    pub unbalance: Complex<f64>,
    pub landscape: Option<Landscape>,
}

/// The resultant over the radius and the angle of one part: Jennings's figures 4.2, 4.6 and 5.3.
#[derive(Clone, Debug)]
pub(crate) struct Landscape {
    pub part: usize,
    pub sweep: Sweep,
    /// The radius and the angle of the part, and of its balance point.
    pub as_listed: (f64, f64),
    pub balance_point: (f64, f64),
}

impl Drawing {
    /// `rotor` is that of the setup, in floats.
    pub(super) fn new(
        setup: &Setup,
        rotor: &Rotor<f64>,
        unbalance: Complex<f64>,
        stop: &Canceller,
    ) -> Self {
        let step = rotor.parts().len().div_ceil(MOST_DRAWN);
        let bodies = rotor.parts().iter().step_by(step).map(Part::inertia);
        let parts = bodies.map(|body| (*body.mass(), *body.unbalance())).collect();
        Self { parts, step, unbalance, landscape: Landscape::new(setup, rotor, unbalance, stop) }
    }
}

impl Landscape {
    /// For the part with most unbalance of those whose radius and angle are their centre's.
    fn new(
        setup: &Setup,
        rotor: &Rotor<f64>,
        unbalance: Complex<f64>,
        stop: &Canceller,
    ) -> Option<Self> {
        let size = |part: &Part<f64>| (part.body().mass() * part.get(Parameter::Radius)).abs();
        let centred =
            rotor.parts().iter().enumerate().filter(|(_, part)| part.body().unbalance().is_zero());
        let (index, part) = centred.max_by(|a, b| size(a.1).total_cmp(&size(b.1)))?;
        let (radius, point) = (*part.get(Parameter::Radius), part.balance_point(&unbalance)?);
        let (farthest, force) = (radius.max(point.norm()), setup.spin().force_per_unbalance());
        if !point.is_finite()
            || !(part.body().mass() * farthest).is_normal()
            || !force.is_positive()
        {
            return None;
        }
        let reach = Rational::from_f64(1.6 * farthest)?.to_significant(2).into();
        let axis = |parameter, end, count| {
            Axis::new(setup, Target::Part(index, parameter), [Expr::zero(), end], count)
        };
        let full_turn = Expr::pi() * Expr::from(2);
        let axes = vec![axis(Parameter::Radius, reach, 49), axis(Parameter::Angle, full_turn, 73)];
        Some(Self {
            part: index,
            sweep: Sweep::new(setup, axes, stop).ok()?,
            as_listed: (radius, *part.get(Parameter::Angle)),
            balance_point: point.to_polar(),
        })
    }
}
