//! The inertia tensor, and Euler's equations.

use crate::exact::{Field, dot};

/// Which sign the off-diagonal numbers of a tensor have. Books and CAD programs differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Products {
    /// They are the integrals +∫xy dm, +∫xz dm and +∫yz dm.
    Integrals,
    /// They are the entries of the matrix, −∫xy dm and so on.
    MatrixEntries,
}

/// The map from angular velocity to angular momentum, H = ∫ r × (ω × r) dm, about some point.
///
/// ```
/// use counterpoise::inertia::{InertiaTensor, Products};
///
/// let tensor = InertiaTensor::new([2.0, 3.0, 4.0], [0.0, 1.0, 0.0], Products::Integrals);
/// assert_eq!(tensor.momentum(&[0.0, 0.0, 1.0]), [-1.0, 0.0, 4.0]);
/// assert_eq!(tensor.is_physical(), Some(true));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct InertiaTensor<T> {
    moments: [T; 3],
    products: [T; 3],
}

impl<T: Field> InertiaTensor<T> {
    /// The tensor with the moments xx, yy and zz, and the products xy, xz and yz.
    pub fn new(moments: [T; 3], products: [T; 3], convention: Products) -> Self {
        match convention {
            Products::Integrals => Self { moments, products },
            Products::MatrixEntries => Self { moments, products: products.map(T::neg) },
        }
    }

    /// The moments of inertia about x, y and z: Jennings (2.8) to (2.10).
    pub fn moments(&self) -> &[T; 3] {
        &self.moments
    }

    /// The integrals ∫xy dm, ∫xz dm and ∫yz dm: Jennings (2.11) to (2.13).
    pub fn products(&self) -> &[T; 3] {
        &self.products
    }

    /// The rows of the matrix.
    pub fn matrix(&self) -> [[T; 3]; 3] {
        let [xx, yy, zz] = self.moments.clone();
        let [xy, xz, yz] = self.products.clone().map(T::neg);
        [[xx, xy.clone(), xz.clone()], [xy, yy, yz.clone()], [xz, yz, zz]]
    }

    /// The angular momentum H at an angular velocity: Jennings (2.14).
    pub fn momentum(&self, velocity: &[T; 3]) -> [T; 3] {
        self.matrix().map(|row| dot(&row, velocity))
    }

    /// The rate of change of angular momentum in axes fixed to the body, ∂H/∂t + ω × H. Written
    /// out, these are Euler's equations: Jennings (2.20), and (2.21) in principal axes.
    pub fn momentum_rate(&self, velocity: &[T; 3], acceleration: &[T; 3]) -> [T; 3] {
        plus(self.momentum(acceleration), &vector_product(velocity, &self.momentum(velocity)))
    }

    /// Whether some distribution of mass has this tensor, which is so when the matrix ∫ r rᵀ dm has
    /// no negative principal minor. `None` if a sign is not known.
    pub fn is_physical(&self) -> Option<bool> {
        let ([x, y, z], [xy, xz, yz]) = (self.squares(), self.products.clone());
        let minor = |a: &T, b: &T, ab: &T| a.clone() * b - ab.squared();
        let pairs = [minor(&x, &y, &xy), minor(&x, &z, &xz), minor(&y, &z, &yz)];
        let rows = [[x.clone(), xy.clone(), xz.clone()], [xy, y.clone(), yz.clone()]];
        let determinant = dot(&vector_product(&rows[0], &rows[1]), &[xz, yz, z.clone()]);
        let minors = [&[x, y, z, determinant][..], &pairs].concat();
        if minors.iter().any(T::is_negative) {
            return Some(false);
        }
        minors.iter().all(|minor| minor.sign().is_some()).then_some(true)
    }

    /// The tensor with these ∫x² dm, ∫y² dm and ∫z² dm, and these integrals of products.
    pub(super) fn from_squares([x, y, z]: [T; 3], products: [T; 3]) -> Self {
        Self { moments: [y.clone() + &z, z + &x, x + y], products }
    }

    /// The integrals ∫x² dm, ∫y² dm and ∫z² dm.
    pub(super) fn squares(&self) -> [T; 3] {
        let all = self.moments.iter().cloned().sum::<T>() / T::from_integer(2);
        self.moments.clone().map(|moment| all.clone() - moment)
    }
}

/// The vector product a × b.
pub(crate) fn vector_product<T: Field>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * &b[j] - a[j].clone() * &b[i])
}

/// The vector sum a + b.
pub(crate) fn plus<T: Field>([x, y, z]: [T; 3], b: &[T; 3]) -> [T; 3] {
    [x + &b[0], y + &b[1], z + &b[2]]
}
