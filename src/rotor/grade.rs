//! The permissible unbalance of a rigid rotor, after ISO 21940-11.

use super::PlanePair;
use super::model::absolute;
use crate::exact::{Field, Rational, Sign};

/// In tenths of the permissible unbalance, what a plane is allowed wherever the centre of mass is.
pub(crate) const LEAST_SHARE: i64 = 3;
/// And the most, which only an overhung rotor reaches.
pub(crate) const MOST_SHARE: i64 = 13;

/// A balance quality grade G: the greatest speed of the centre of mass, eccentricity times ω.
///
/// ```
/// use counterpoise::rotor::Grade;
///
/// let speed = 1500.0 * std::f64::consts::TAU / 60.0;
/// let unbalance = Grade::new(6.3).permissible_unbalance(&150.0, &speed).unwrap();
/// assert_eq!((unbalance * 1e6).round(), 6016.0); // g·mm
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grade<T> {
    millimetres_per_second: T,
}

impl<T: Field> Grade<T> {
    /// The grade with this number, which is in mm/s: 6.3 for G 6.3.
    pub fn new(number: T) -> Self {
        Self { millimetres_per_second: number }
    }

    /// The grade's number.
    pub fn number(&self) -> &T {
        &self.millimetres_per_second
    }

    /// The permissible eccentricity G/ω in metres, or `None` at rest.
    pub fn permissible_eccentricity(&self, speed: &T) -> Option<T> {
        self.millimetres_per_second.checked_div(&(absolute(speed) * T::from_integer(1000)))
    }

    /// The permissible unbalance m·G/ω in kg·m, or `None` at rest.
    pub fn permissible_unbalance(&self, mass: &T, speed: &T) -> Option<T> {
        Some(self.permissible_eccentricity(speed)? * mass)
    }
}

impl<T: Field> PlanePair<T> {
    /// The fraction of the permissible unbalance that each plane is allowed, for a centre of mass at
    /// the height `centre`. It follows the lever rule, kept between 0.3 and 0.7, or between 0.3 and
    /// 1.3 if the centre of mass is outside the planes. `None` if a sign is not known.
    pub fn allowances(&self, centre: &T) -> Option<[T; 2]> {
        let fractions = self.fractions(centre);
        let tenths = |count| T::from_rational(&Rational::new(count, 10));
        let overhung = fractions.iter().any(T::is_negative);
        let (least, most) = (tenths(LEAST_SHARE), tenths(if overhung { MOST_SHARE } else { 7 }));
        let [first, second] = fractions.map(|fraction| {
            let size = fraction.sign().map(|_| absolute(&fraction))?;
            Some(match ((size.clone() - &least).sign()?, (size.clone() - &most).sign()?) {
                (Sign::Negative, _) => least.clone(),
                (_, Sign::Positive) => most.clone(),
                _ => size,
            })
        });
        Some([first?, second?])
    }
}
