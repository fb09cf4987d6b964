//! Solids, integrated exactly over ranges of R, φ and Z.

use super::{InertiaTensor, Lamina, PlanarInertia, SpatialInertia};
use crate::exact::{Complex, Field, Scalar, Zero};

/// Solids of unit density, whose mass is their volume; [`scaled`](Self::scaled) and
/// [`with_mass`](Self::with_mass) give them another. Each lies along z and is centred on the origin
/// unless it is given ranges.
impl<T: Scalar> SpatialInertia<T> {
    /// The solid inner(Z) ≤ R ≤ outer(Z) over ranges of φ and Z. The profiles are polynomials, by
    /// ascending power of Z, and the caller sees to it that 0 ≤ inner ≤ outer.
    ///
    /// With dm = R dR dφ dZ, each of Jennings's integrals (2.8) to (2.13) is a product of
    /// ∫exp(ikφ) dφ and ∫∫RᵃZᵇ R dR dZ.
    ///
    /// ```
    /// use counterpoise::exact::Scalar;
    /// use counterpoise::inertia::SpatialInertia;
    /// use counterpoise::poly::Expr;
    ///
    /// let [m, r, h] = ["m", "r", "h"].map(Expr::symbol);
    /// let (round, side) = ([0.into(), Expr::pi() * Expr::from(2)], [0.into(), &r / &h]);
    /// let cone = SpatialInertia::revolution(&[], &side, &round, &[0.into(), h]);
    /// let tensor = cone.with_mass(&m).unwrap().tensor();
    /// assert_eq!(tensor.moments()[2], "3*m*r^2/10".parse()?);
    /// # Ok::<(), counterpoise::poly::FormulaError>(())
    /// ```
    pub fn revolution(inner: &[T], outer: &[T], angles: &[T; 2], heights: &[T; 2]) -> Self {
        let section = |a: usize, b: usize| {
            let under = |profile| moment(&power(profile, a + 2), b, heights);
            (under(outer) - under(inner)) / integer::<T>(a + 2)
        };
        let span = angles[1].clone() - &angles[0];
        let [from, to] = angles.each_ref().map(turn);
        let once = (&from - &to) * Complex::i();
        let twice = ((&from * &from - &to * &to) * Complex::i()).unscale(integer(2));
        let polar = section(2, 0);
        Self {
            planar: PlanarInertia::new(
                section(0, 0) * &span,
                once.scale(section(1, 0)),
                polar.clone() * &span,
            ),
            axial: [section(0, 1) * &span, section(0, 2) * &span],
            couple: once.scale(section(1, 1)),
            asymmetry: twice.scale(polar),
        }
    }

    /// The solid that fills ranges of R, φ and Z.
    pub fn sector(radii: &[T; 2], angles: &[T; 2], heights: &[T; 2]) -> Self {
        Self::revolution(&radii[..1], &radii[1..], angles, heights)
    }

    /// A tube with these inner and outer radii.
    pub fn tube(radii: &[T; 2], length: &T) -> Self {
        Self::sector(radii, &[T::zero(), T::pi() * integer::<T>(2)], &centred_range(length))
    }

    /// A solid cylinder.
    pub fn cylinder(radius: &T, length: &T) -> Self {
        Self::tube(&[T::zero(), radius.clone()], length)
    }

    /// A solid sphere.
    pub fn sphere(radius: &T) -> Self {
        // By symmetry, ∫x² dm is a third of ∫ρ²·4πρ² dρ.
        let (surface, range) = (T::pi() * integer::<T>(4), [T::zero(), radius.clone()]);
        let shells = |power| moment(std::slice::from_ref(&surface), power, &range);
        let square = shells(4) / integer::<T>(3);
        Self::from_principal_squares(shells(2), std::array::from_fn(|_| square.clone()))
    }

    /// A box with these edges along x, y and z.
    pub fn cuboid(edges: &[T; 3]) -> Self {
        let volume = edges.iter().fold(T::one(), |volume, edge| volume * edge);
        let square = |edge: &T| edge.squared() * &volume / integer::<T>(12);
        Self::from_principal_squares(volume.clone(), edges.each_ref().map(square))
    }

    /// A lamina as a solid, with its own density and with its thickness along z.
    pub fn extruded(lamina: &Lamina<T>) -> Self {
        let (mass, section) = (lamina.mass(), lamina.second_moments());
        let per_area = lamina.density().clone() * lamina.thickness();
        let [x, y, xy] =
            [&section.yy, &section.xx, &section.xy].map(|of_area| per_area.clone() * of_area);
        let z = lamina.thickness().squared() * &mass / integer::<T>(12);
        let tensor = InertiaTensor::from_squares([x, y, z], [xy, T::zero(), T::zero()]);
        Self::centred(mass, &tensor).translated(lamina.centroid(), &T::zero())
    }

    fn from_principal_squares(mass: T, squares: [T; 3]) -> Self {
        let products = std::array::from_fn(|_| T::zero());
        Self::centred(mass, &InertiaTensor::from_squares(squares, products))
    }
}

/// exp(i·angle).
pub(crate) fn turn<T: Scalar>(angle: &T) -> Complex<T> {
    let (cos, sin) = angle.cos_sin();
    Complex::new(cos, sin)
}

/// The range of this width whose middle is zero.
pub(crate) fn centred_range<T: Field>(width: &T) -> [T; 2] {
    let half = width.clone() / integer::<T>(2);
    [-half.clone(), half]
}

fn integer<T: Field>(value: usize) -> T {
    T::from_integer(value as i64)
}

/// ∫Zᵇ·p(Z) dZ over a range.
fn moment<T: Field>(polynomial: &[T], b: usize, [from, to]: &[T; 2]) -> T {
    let term = |(coefficient, k): (&T, usize)| {
        let at = |end: &T| num_traits::pow(end.clone(), k);
        (at(to) - at(from)) * coefficient / integer::<T>(k)
    };
    polynomial.iter().zip(b + 1..).filter(|(c, _)| !Zero::is_zero(*c)).map(term).sum()
}

fn power<T: Field>(polynomial: &[T], exponent: usize) -> Vec<T> {
    (0..exponent).fold(vec![T::one()], |power, _| {
        let mut product = vec![T::zero(); (power.len() + polynomial.len()).saturating_sub(1)];
        for (shift, a) in power.iter().enumerate() {
            for (sum, b) in product[shift..].iter_mut().zip(polynomial) {
                *sum += a.clone() * b;
            }
        }
        product
    })
}
