//! The quantities that are linear in the inertia parameters (m, qx, qy, J) of the links.

use std::ops::{Add, Mul, Sub};

use crate::exact::{Complex, Field, Zero};
use crate::linkage::{Combination, Loops};
use crate::poly::Expr;

/// A quantity that is linear in the parameters. The designs for which it vanishes on a mode are the
/// kernel of a linear map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linear {
    /// In x and in y.
    Momentum,
    /// About the world's origin.
    AngularMomentum,
    /// Twice the kinetic energy.
    Energy,
}

impl Linear {
    /// For each of its real components, the value for a unit of each parameter of these links.
    pub fn components<T>(self, frames: &[Frame<T>]) -> Vec<Vec<T>>
    where
        T: Clone + Zero + for<'a> Add<&'a T, Output = T> + for<'a> Sub<&'a T, Output = T>,
        T: for<'a> Mul<&'a T, Output = T>,
    {
        let momenta = frames.iter().flat_map(Frame::momenta);
        match self {
            Self::Momentum => {
                let (x, y) = momenta.map(|unit| (unit.linear.re, unit.linear.im)).unzip();
                vec![x, y]
            }
            Self::AngularMomentum => vec![momenta.map(|unit| unit.angular).collect()],
            Self::Energy => vec![frames.iter().flat_map(Frame::energies).collect()],
        }
    }
}

/// Where a link's frame is and how it moves.
#[derive(Clone, Debug)]
pub(crate) struct Frame<T> {
    pub origin: Complex<T>,
    /// The x axis, a unit vector.
    pub axis: Complex<T>,
    pub origin_rate: Complex<T>,
    pub axis_rate: Complex<T>,
}

/// Linear momentum in x and y, and angular momentum.
#[derive(Clone, Debug)]
pub(crate) struct Momentum<T> {
    pub linear: Complex<T>,
    pub angular: T,
}

impl<T> Frame<T>
where
    T: Clone + Zero + for<'a> Add<&'a T, Output = T> + for<'a> Sub<&'a T, Output = T>,
    T: for<'a> Mul<&'a T, Output = T>,
{
    /// The momentum for a unit of each of m, qx, qy and J.
    ///
    /// A particle at r in the frame is at p + r·z in the world. Summing (p + r·z) × (ṗ + r·ż) over
    /// the particles gives m·p × ṗ + p × q·ż + q·z × ṗ + J·z × ż.
    pub fn momenta(&self) -> [Momentum<T>; 4] {
        let cross = |a: &Complex<T>, b: &Complex<T>| a.re.clone() * &b.im - &(a.im.clone() * &b.re);
        let quarter_turn = |a: &Complex<T>| Complex::new(T::zero() - &a.im, a.re.clone());
        let first_moment = |axis: &Complex<T>, rate: &Complex<T>| Momentum {
            linear: rate.clone(),
            angular: cross(&self.origin, rate) + &cross(axis, &self.origin_rate),
        };
        [
            Momentum {
                linear: self.origin_rate.clone(),
                angular: cross(&self.origin, &self.origin_rate),
            },
            first_moment(&self.axis, &self.axis_rate),
            first_moment(&quarter_turn(&self.axis), &quarter_turn(&self.axis_rate)),
            Momentum {
                linear: Complex::new(T::zero(), T::zero()),
                angular: cross(&self.axis, &self.axis_rate),
            },
        ]
    }

    /// Twice the kinetic energy for a unit of each of m, qx, qy and J.
    ///
    /// Summing |ṗ + r·ż|² over the particles gives m·|ṗ|² + 2·ṗ·(q·ż) + J·|ż|².
    pub fn energies(&self) -> [T; 4] {
        let dot = |a: &Complex<T>, b: &Complex<T>| a.re.clone() * &b.re + &(a.im.clone() * &b.im);
        let (p, z) = (&self.origin_rate, &self.axis_rate);
        let (along, across) = (dot(p, z), z.re.clone() * &p.im - &(z.im.clone() * &p.re));
        [dot(p, p), along.clone() + &along, across.clone() + &across, dot(z, z)]
    }
}

impl Loops {
    /// The frames of the moving links, for these vectors and their rates.
    pub fn frames<T: Field>(
        &self,
        vectors: &[Complex<T>],
        rates: &[Complex<T>],
        convert: impl Fn(&Expr) -> T,
    ) -> Vec<Frame<T>> {
        let frame = |(origin, &rotation): (&Combination, &usize)| Frame {
            origin: origin.evaluate(vectors, &convert),
            axis: vectors[rotation].clone(),
            origin_rate: origin.evaluate(rates, &convert),
            axis_rate: rates[rotation].clone(),
        };
        self.origins.iter().zip(&self.rotations).skip(1).map(frame).collect()
    }
}
