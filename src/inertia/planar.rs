//! The inertia of a body that moves in a plane.

use std::iter::Sum;
use std::ops::{Add, Neg, Sub};

use crate::exact::{Complex, Field, Sign, Zero};

/// The inertia of a planar body about its frame's origin: the mass m, the first moment q = m·c and
/// the second moment J. Bodies add, and momentum is linear in (m, q, J).
///
/// ```
/// use counterpoise::exact::{Complex, Rational};
/// use counterpoise::inertia::PlanarInertia;
///
/// let at = |x: i64| PlanarInertia::point(1.into(), Complex::new(Rational::from(x), 0.into()));
/// let dumbbell = at(0) + at(2);
/// assert_eq!(dumbbell.inertia_about_centre(), Some(2.into()));
/// assert_eq!((at(2).is_physical(), dumbbell.is_physical()), (Some(false), Some(true)));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PlanarInertia<T> {
    mass: T,
    first_moment: Complex<T>,
    second_moment: T,
}

impl<T: Field> PlanarInertia<T> {
    /// The body with these moments about the origin.
    pub fn new(mass: T, first_moment: Complex<T>, second_moment: T) -> Self {
        Self { mass, first_moment, second_moment }
    }

    /// The body with this centre of mass, and this inertia about it.
    pub fn from_centre(mass: T, centre: Complex<T>, inertia: T) -> Self {
        let second_moment = inertia + centre.norm_sqr() * &mass;
        Self::new(mass.clone(), centre * mass, second_moment)
    }

    /// A point mass.
    pub fn point(mass: T, at: Complex<T>) -> Self {
        Self::from_centre(mass, at, T::zero())
    }

    /// The body with the [`parameters`](Self::parameters) m, qx, qy and J.
    pub fn from_parameters([mass, x, y, second_moment]: [T; 4]) -> Self {
        Self::new(mass, Complex::new(x, y), second_moment)
    }

    /// The mass m.
    pub fn mass(&self) -> &T {
        &self.mass
    }

    /// The mass times the centre of mass, q.
    pub fn first_moment(&self) -> &Complex<T> {
        &self.first_moment
    }

    /// The inertia about the origin, J.
    pub fn second_moment(&self) -> &T {
        &self.second_moment
    }

    /// The four numbers m, qx, qy and J.
    pub fn parameters(&self) -> [T; 4] {
        let Complex { re, im } = self.first_moment.clone();
        [self.mass.clone(), re, im, self.second_moment.clone()]
    }

    /// The centre of mass, or `None` if the mass is zero.
    pub fn centre(&self) -> Option<Complex<T>> {
        let Complex { re, im } = &self.first_moment;
        Some(Complex::new(re.checked_div(&self.mass)?, im.checked_div(&self.mass)?))
    }

    /// The inertia about the centre of mass, J − |q|²/m, or `None` if the mass is zero.
    pub fn inertia_about_centre(&self) -> Option<T> {
        Some(self.second_moment.clone() - self.first_moment.norm_sqr().checked_div(&self.mass)?)
    }

    /// The inertia about a point of the frame.
    pub fn inertia_about(&self, point: &Complex<T>) -> T {
        self.translated(&-point.clone()).second_moment
    }

    /// Whether a real body has this inertia: m > 0 and mJ > |q|². `None` if a sign is not known.
    pub fn is_physical(&self) -> Option<bool> {
        self.is_physical_by(T::sign)
    }

    /// As [`is_physical`](Self::is_physical), with signs taken from `sign`.
    pub(crate) fn is_physical_by(&self, sign: impl Fn(&T) -> Option<Sign>) -> Option<bool> {
        let spread = self.mass.clone() * &self.second_moment - self.first_moment.norm_sqr();
        match [&self.mass, &spread].map(|value| sign(value).map(|sign| sign == Sign::Positive)) {
            [Some(false), _] | [_, Some(false)] => Some(false),
            [a, b] => a.and(b),
        }
    }

    /// The body moved by `offset` within its frame: the parallel-axis theorem.
    pub fn translated(&self, offset: &Complex<T>) -> Self {
        let cross_term = (self.first_moment.conj() * offset).re;
        let moved = Self::point(self.mass.clone(), offset.clone());
        Self::new(
            moved.mass,
            moved.first_moment + &self.first_moment,
            moved.second_moment + &self.second_moment + &cross_term + &cross_term,
        )
    }

    /// The body turned about the origin by a complex number of length 1.
    pub fn rotated(&self, turn: &Complex<T>) -> Self {
        Self { first_moment: &self.first_moment * turn, ..self.clone() }
    }

    /// The body with its density multiplied by `factor`.
    pub fn scaled(&self, factor: &T) -> Self {
        self.map(|parameter| parameter.clone() * factor)
    }

    /// The body in another kind of number.
    pub fn map<U: Field>(&self, convert: impl Fn(&T) -> U) -> PlanarInertia<U> {
        PlanarInertia::from_parameters(self.parameters().map(|parameter| convert(&parameter)))
    }
}

impl<T: Field> Add for PlanarInertia<T> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(
            self.mass + other.mass,
            self.first_moment + other.first_moment,
            self.second_moment + other.second_moment,
        )
    }
}

/// The body as material that is taken away.
impl<T: Field> Neg for PlanarInertia<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.mass, -self.first_moment, -self.second_moment)
    }
}

impl<T: Field> Sub for PlanarInertia<T> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Field> Zero for PlanarInertia<T> {
    fn zero() -> Self {
        Self::new(T::zero(), Complex::zero(), T::zero())
    }

    fn is_zero(&self) -> bool {
        self.mass.is_zero() && self.first_moment.is_zero() && self.second_moment.is_zero()
    }
}

impl<T: Field> Sum for PlanarInertia<T> {
    fn sum<I: Iterator<Item = Self>>(bodies: I) -> Self {
        bodies.fold(Self::zero(), Add::add)
    }
}
