//! Newton's and Euler's equations for a body on a fixed axis.

use super::PlanePair;
use super::model::length;
use crate::exact::{Complex, Scalar};
use crate::inertia::{SpatialInertia, plus, turn, vector_product};

/// How a rotor moves at one instant, and the gravity that it is in.
#[derive(Clone, Debug, PartialEq)]
pub struct Spin<T> {
    speed: T,
    acceleration: T,
    gravity: [T; 3],
}

impl<T: Scalar> Spin<T> {
    /// A steady speed in rad/s, without gravity.
    pub fn new(speed: T) -> Self {
        Self { speed, acceleration: T::zero(), gravity: along_axis(&T::zero()) }
    }

    /// Adds an angular acceleration in rad/s².
    #[must_use]
    pub fn accelerating(self, acceleration: T) -> Self {
        Self { acceleration, ..self }
    }

    /// Adds gravity, one vector for all parts. It is given in the fixed frame, from which the rotor
    /// has turned by the angle `position`.
    #[must_use]
    pub fn under_gravity(self, [x, y, z]: [T; 3], position: &T) -> Self {
        let Complex { re, im } = Complex::new(x, y) * turn(position).conj();
        Self { gravity: [re, im, z], ..self }
    }

    /// The speed ω.
    pub fn speed(&self) -> &T {
        &self.speed
    }

    /// The angular acceleration α.
    pub fn acceleration(&self) -> &T {
        &self.acceleration
    }

    /// What the bearings and the drive must exert on a body to move it so.
    ///
    /// ```
    /// use counterpoise::exact::Complex;
    /// use counterpoise::inertia::SpatialInertia;
    /// use counterpoise::rotor::{PlanePair, Spin};
    ///
    /// let part = SpatialInertia::point(40.0, Complex::new(1.0, 0.0), 0.0);
    /// let loads = Spin::new(12.0).accelerating(2.0).loads(&part);
    /// let [force, _] = loads.bearing_forces(&PlanePair::new(-0.5, 0.5).unwrap());
    /// assert_eq!((force, *loads.drive_torque()), (Complex::new(-2880.0, 40.0), 80.0));
    /// ```
    pub fn loads(&self, body: &SpatialInertia<T>) -> Loads<T> {
        let (omega, alpha) = (along_axis(&self.speed), along_axis(&self.acceleration));
        let (first, lift) = (body.first_moment(), self.gravity.clone().map(T::neg));
        let momentum_rate = plus(
            vector_product(&alpha, &first),
            &vector_product(&omega, &vector_product(&omega, &first)),
        );
        Loads {
            force: plus(momentum_rate, &lift.clone().map(|g| g * body.mass())),
            moment: plus(
                body.tensor().momentum_rate(&omega, &alpha),
                &vector_product(&first, &lift),
            ),
        }
    }

    /// The size of the force that turns with the rotor, √(ω⁴ + α²)·|U|. Gravity takes no part.
    /// At a steady speed this is Jennings's resultant, (4.13) and (4.31).
    pub fn resultant(&self, unbalance: &Complex<T>) -> T {
        self.force_per_unbalance() * length(unbalance)
    }

    /// √(ω⁴ + α²).
    pub(crate) fn force_per_unbalance(&self) -> T {
        if self.acceleration.is_zero() {
            return self.speed.squared();
        }
        length(&Complex::new(self.speed.squared(), self.acceleration.clone()))
    }
}

/// The force and the moment about the origin that act **on the rotor** from its bearings and its
/// drive, in the rotor's frame. What acts on the bearings is the opposite.
#[derive(Clone, Debug, PartialEq)]
pub struct Loads<T> {
    force: [T; 3],
    moment: [T; 3],
}

impl<T: Scalar> Loads<T> {
    /// The whole force. Its z component is the thrust.
    pub fn force(&self) -> &[T; 3] {
        &self.force
    }

    /// The whole moment about the origin.
    pub fn moment(&self) -> &[T; 3] {
        &self.moment
    }

    /// The torque of the drive.
    pub fn drive_torque(&self) -> &T {
        &self.moment[2]
    }

    /// The force of each bearing on the rotor, across the axis.
    pub fn bearing_forces(&self, bearings: &PlanePair<T>) -> [Complex<T>; 2] {
        // A force F at the height z has the moment i·z·F.
        let across = |[x, y, _]: &[T; 3]| Complex::new(x.clone(), y.clone());
        bearings.resolve(&across(&self.force), &(-across(&self.moment) * Complex::i()))
    }
}

fn along_axis<T: Scalar>(size: &T) -> [T; 3] {
    [T::zero(), T::zero(), size.clone()]
}
