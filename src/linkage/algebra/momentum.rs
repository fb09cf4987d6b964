//! The momentum map: from the inertia parameters (m, qx, qy, J) of each link to the linear momentum
//! and the angular momentum about the world's origin.

use std::ops::{Add, Mul, Sub};

use crate::exact::{Complex, Field, Zero};
use crate::linkage::Loops;
use crate::poly::Expr;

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
}

impl Loops {
    /// The frames of the moving links, for these vectors and their rates.
    pub fn frames<T: Field>(
        &self,
        vectors: &[Complex<T>],
        rates: &[Complex<T>],
        convert: impl Fn(&Expr) -> T,
    ) -> Vec<Frame<T>> {
        let frame = |(origin, &rotation): (&crate::linkage::Combination, &usize)| Frame {
            origin: origin.evaluate(vectors, &convert),
            axis: vectors[rotation].clone(),
            origin_rate: origin.evaluate(rates, &convert),
            axis_rate: rates[rotation].clone(),
        };
        self.origins.iter().zip(&self.rotations).skip(1).map(frame).collect()
    }
}
