//! Any body as two, three or more point masses.

use super::{PointMass, PointModelError};
use crate::exact::{Complex, Field, Scalar, Zero};
use crate::inertia::{PlanarInertia, cross};

/// A body as a mass at a chosen point and a remainder; see [`PlanarInertia::split_at`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Split<T> {
    /// The mass at the chosen point.
    pub chosen: PointMass<T>,
    /// The rest of the body.
    pub remainder: Remainder<T>,
}

/// What is left of a body when mass is taken from chosen points: as a rule, one point mass.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remainder<T> {
    /// One point mass.
    Point(PointMass<T>),
    /// Nothing: the body was a point mass at the chosen point.
    Nothing,
    /// An inertia without mass: the centre of mass was on the chosen point. It is the limit of a
    /// point mass that grows lighter as it recedes.
    Inertia(T),
    /// A body that no one point mass stands for.
    Body(PlanarInertia<T>),
}

impl<T: Field> Remainder<T> {
    /// The remainder as a body.
    pub fn inertia(&self) -> PlanarInertia<T> {
        match self {
            Self::Point(point) => point.inertia(),
            Self::Nothing => PlanarInertia::zero(),
            Self::Inertia(inertia) => {
                PlanarInertia::new(T::zero(), Complex::zero(), inertia.clone())
            }
            Self::Body(body) => body.clone(),
        }
    }

    /// The centre of mass, if it has any mass.
    pub(crate) fn centre(&self) -> Option<Complex<T>> {
        match self {
            Self::Point(point) => Some(point.at().clone()),
            Self::Nothing | Self::Inertia(_) => None,
            Self::Body(body) => body.centre(),
        }
    }
}

/// A circle in the plane.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Circle<T> {
    /// The centre.
    pub centre: Complex<T>,
    /// The square of the radius.
    pub radius_squared: T,
}

impl<T: Field> PlanarInertia<T> {
    /// The body as two point masses, one of them at `point`: de Jong's equation (2).
    ///
    /// With q and J taken about `point`, the other has mass |q|²/J and lies at J·q/|q|² from it.
    ///
    /// ```
    /// use counterpoise::exact::Complex;
    /// use counterpoise::inertia::{PlanarInertia, PointMass, Remainder};
    ///
    /// // A rod of length 6, held at one end: the other mass is at its centre of percussion.
    /// let rod = PlanarInertia::from_centre(4.0, Complex::new(3.0, 0.0), 12.0);
    /// let split = rod.split_at(&Complex::new(0.0, 0.0));
    /// assert_eq!(split.remainder, Remainder::Point(PointMass::new(3.0, Complex::new(4.0, 0.0))));
    /// assert_eq!(*split.chosen.mass(), 1.0);
    /// ```
    pub fn split_at(&self, point: &Complex<T>) -> Split<T> {
        let local = self.translated(&-point.clone());
        let (moment, inertia) = (local.first_moment(), local.second_moment());
        let size = moment.norm_sqr();
        let (mass, remainder) = match (size.checked_div(inertia), inertia.checked_div(&size)) {
            (Some(mass), Some(reach)) => {
                (mass.clone(), Remainder::Point(PointMass::new(mass, moment * reach + point)))
            }
            (Some(_), None) => (T::zero(), Remainder::Inertia(inertia.clone())),
            (None, None) => (T::zero(), Remainder::Nothing),
            (None, Some(_)) => {
                let held = Self::point(self.mass().clone(), point.clone());
                (T::zero(), Remainder::Body(self.clone() - held))
            }
        };
        Split { chosen: PointMass::new(self.mass().clone() - mass, point.clone()), remainder }
    }

    /// The body as the point masses `given`, one at `point`, and one more: de Jong's equations (3)
    /// to (5).
    pub fn split_among(&self, point: &Complex<T>, given: &[PointMass<T>]) -> Split<T> {
        (self.clone() - given.iter().map(PointMass::inertia).sum()).split_at(point)
    }

    /// The circle through `a` and `b` on which the third point mass lies when the other two are at
    /// `a` and `b`: de Jong's equations (6) to (8). `None` if it is the line through them.
    ///
    /// The inertia about its centre is the mass times the square of its radius.
    pub fn circle_of_solutions(&self, a: &Complex<T>, b: &Complex<T>) -> Option<Circle<T>> {
        // From `a`, the centre d has 2·d·u = |u|² and 2·d·q = J.
        let (local, u) = (self.translated(&-a.clone()), b - a);
        let q = local.first_moment();
        let scale = T::one().checked_div(&(cross(&u, q) * T::from_integer(2)))?;
        let normal = (&u * local.second_moment().clone() - q * u.norm_sqr()) * scale;
        let centre = Complex::new(-normal.im, normal.re);
        Some(Circle { radius_squared: centre.norm_sqr(), centre: centre + a })
    }

    /// The body as masses at the signed `distances` from its centre of mass along the unit vector
    /// `direction`, and a third at the centre: Gössner's Fig. 1c.
    ///
    /// # Errors
    ///
    /// If the body has no mass, or two of the three points coincide.
    pub fn collinear_points(
        &self,
        distances: [T; 2],
        direction: &Complex<T>,
    ) -> Result<[PointMass<T>; 3], PointModelError> {
        let (centre, inertia) =
            self.centre().zip(self.inertia_about_centre()).ok_or(PointModelError::NotPhysical)?;
        let point = |own: &T, other: &T| {
            let mass = inertia
                .checked_div(&((own.clone() - other) * own))
                .ok_or(PointModelError::PointsCoincide)?;
            Ok(PointMass::new(mass, direction * own.clone() + &centre))
        };
        let [r1, r2] = &distances;
        let (first, second) = (point(r1, r2)?, point(r2, r1)?);
        let rest = self.mass().clone() - first.mass() - second.mass();
        Ok([first, second, PointMass::new(rest, centre)])
    }
}

impl<T: Scalar> PlanarInertia<T> {
    /// The body as two masses, the second `ratio` times the first, on the line through its centre of
    /// mass along the unit vector `direction`: Gössner's Fig. 1b.
    ///
    /// # Errors
    ///
    /// If the ratio or the mass is not positive, or the inertia is negative.
    pub fn two_points(
        &self,
        ratio: &T,
        direction: &Complex<T>,
    ) -> Result<[PointMass<T>; 2], PointModelError> {
        if ratio.is_negative() || ratio.is_zero() {
            return Err(PointModelError::RatioNotPositive);
        }
        let points = || {
            let centre = self.centre().filter(|_| !self.mass().is_negative())?;
            let distance = (self.inertia_about_centre()? * ratio / self.mass()).square_root()?;
            let mass = self.mass().checked_div(&(T::one() + ratio))?;
            let second = PointMass::new(
                mass.clone() * ratio,
                &centre - direction * (distance.clone() / ratio),
            );
            Some([PointMass::new(mass, centre + direction * distance), second])
        };
        points().ok_or(PointModelError::NotPhysical)
    }
}
