//! The kinetic energy, which like the momentum is linear in (m, qx, qy, J).

use std::ops::{Add, Mul, Sub};

use crate::exact::Complex;
use crate::linkage::Frame;

impl<T> Frame<T>
where
    T: Clone + for<'a> Add<&'a T, Output = T> + for<'a> Sub<&'a T, Output = T>,
    T: for<'a> Mul<&'a T, Output = T>,
{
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
