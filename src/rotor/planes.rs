//! Two planes across the axis, and the lever rule between them.

use crate::exact::{Complex, Field};
use crate::inertia::SpatialInertia;

/// Two different planes across the axis: bearings, or planes in which to correct.
///
/// ```
/// use counterpoise::exact::Complex;
/// use counterpoise::inertia::SpatialInertia;
/// use counterpoise::rotor::PlanePair;
///
/// let weight = SpatialInertia::point(4.0, Complex::new(1.0, 0.0), 0.25);
/// let [near, far] = PlanePair::new(0.0, 1.0).unwrap().corrections(&weight);
/// assert_eq!((near.re, far.re), (-3.0, -1.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PlanePair<T> {
    heights: [T; 2],
}

impl<T: Field> PlanePair<T> {
    /// The planes at these z, or `None` if they may coincide.
    pub fn new(first: T, second: T) -> Option<Self> {
        (second.clone() - &first).pivot_quality().map(|_| Self { heights: [first, second] })
    }

    /// The z of each.
    pub fn heights(&self) -> &[T; 2] {
        &self.heights
    }

    /// The vectors v₁ and v₂ in the planes for which v₁ + v₂ is `sum` and z₁v₁ + z₂v₂ is `moment`.
    pub fn resolve(&self, sum: &Complex<T>, moment: &Complex<T>) -> [Complex<T>; 2] {
        let [first, second] = &self.heights;
        [(first, second), (second, first)]
            .map(|(here, there)| (moment - sum.scale(there.clone())).unscale(here.clone() - there))
    }

    /// The unbalances, as mass times position, that balance a body dynamically when they are added
    /// in these planes. In one plane, the negated [unbalance](SpatialInertia::unbalance) balances
    /// it statically.
    pub fn corrections(&self, body: &SpatialInertia<T>) -> [Complex<T>; 2] {
        self.resolve(body.unbalance(), body.couple()).map(|unbalance| -unbalance)
    }

    /// The fractions of a load at `height` that fall to each plane. They add up to one, and one of
    /// them is negative outside the planes.
    pub fn fractions(&self, height: &T) -> [T; 2] {
        self.resolve(&T::one().into(), &height.into()).map(|fraction| fraction.re)
    }
}
