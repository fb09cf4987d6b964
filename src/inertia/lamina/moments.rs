//! Integrals over triangles, polygons and discs.

use std::ops::Add;

use itertools::Itertools;

use crate::exact::{Complex, Field, Scalar, Zero};

/// Second moments of area, about axes through one point.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct SecondMoments<T> {
    /// About the x axis: ∫y² dA.
    pub xx: T,
    /// About the y axis: ∫x² dA.
    pub yy: T,
    /// The product of area, +∫xy dA.
    pub xy: T,
}

impl<T: Field> SecondMoments<T> {
    /// The polar moment, ∫(x² + y²) dA.
    pub fn polar(&self) -> T {
        self.xx.clone() + &self.yy
    }
}

/// The signed area of the parallelogram on two vectors: Gössner's symplectic product.
pub(crate) fn cross<T: Field>(a: &Complex<T>, b: &Complex<T>) -> T {
    a.re.clone() * &b.im - a.im.clone() * &b.re
}

/// The values of 1, x, y, y², x² and xy at a point.
pub(in crate::inertia) fn monomials<T: Field>(Complex { re: x, im: y }: &Complex<T>) -> [T; 6] {
    [T::one(), x.clone(), y.clone(), y.squared(), x.squared(), x.clone() * y]
}

/// The integrals of the [`monomials`] over a region.
#[derive(Clone, Debug)]
pub(super) struct Moments<T>([T; 6]);

impl<T: Field> Moments<T> {
    /// Of a polygon, as a sum of signed triangles on the origin: Gössner's (9), (10) and (12).
    pub fn of_polygon(vertices: impl Iterator<Item = Complex<T>> + Clone) -> Self {
        let mut next = vertices.clone().cycle().skip(1);
        let triangles = vertices.filter_map(|p| Some(Self::of_triangle(&p, &next.next()?)));
        let Self(mut sums) = triangles.tree_reduce(Add::add).unwrap_or_else(Self::zero);
        for (sum, divisor) in sums.iter_mut().zip([2, 6, 6, 12, 12, 24]) {
            *sum = sum.clone() / T::from_integer(divisor);
        }
        Self(sums)
    }

    /// Of the triangle 0, p, q, times 2, 6, 6, 12, 12 and 24.
    fn of_triangle(p: &Complex<T>, q: &Complex<T>) -> Self {
        let Complex { re: x, im: y } = p + q;
        let yy = y.squared() - p.im.clone() * &q.im;
        let xx = x.squared() - p.re.clone() * &q.re;
        let xy = x.clone() * &y + p.re.clone() * &p.im + q.re.clone() * &q.im;
        Self([T::one(), x, y, yy, xx, xy]).scaled(&cross(p, q))
    }

    pub fn scaled(self, factor: &T) -> Self {
        Self(self.0.map(|moment| moment * factor))
    }

    pub fn area(&self) -> &T {
        &self.0[0]
    }

    /// The centroid and the second moments about it, or `None` if the area is zero.
    pub fn central(&self) -> Option<(Complex<T>, SecondMoments<T>)> {
        let [area, x, y, yy, xx, xy] = self.0.clone();
        let centroid = Complex::new(x.checked_div(&area)?, y.checked_div(&area)?);
        let about_centroid = SecondMoments {
            xx: yy - y * &centroid.im,
            yy: xx - x.clone() * &centroid.re,
            xy: xy - x * &centroid.im,
        };
        Some((centroid, about_centroid))
    }
}

impl<T: Scalar> Moments<T> {
    pub fn of_disc(centre: &Complex<T>, radius: &T) -> Self {
        let own = radius.squared() / T::from_integer(4);
        let [one, x, y, yy, xx, xy] = monomials(centre);
        Self([one, x, y, yy + &own, xx + &own, xy]).scaled(&(T::pi() * radius.squared()))
    }
}

impl<T: Field> Add for Moments<T> {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(sum, term)| *sum += term);
        self
    }
}

impl<T: Field> Zero for Moments<T> {
    fn zero() -> Self {
        Self(std::array::from_fn(|_| T::zero()))
    }

    fn is_zero(&self) -> bool {
        self.0.iter().all(T::is_zero)
    }
}
