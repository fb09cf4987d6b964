//! One convex limit on the unknowns.

use super::{Affine, AffineBody, float};
use crate::exact::{Complex, Field, Sign};
use crate::poly::Expr;

/// A number that must be positive, or a body that must be physical.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub(super) shape: Shape,
    /// Whether the boundary is left out.
    pub(super) is_strict: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// With its typical size.
    Number(Affine, f64),
    Body(Box<AffineBody>, Setting),
}

/// Where a body is and how large it typically is, so that floats can work near 1.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    /// A point near the body.
    pub origin: Complex<Expr>,
    /// Points, such as joints, about which a refutation is likely to take the inertia.
    pub landmarks: Vec<Complex<Expr>>,
    pub mass: f64,
    pub length: f64,
}

impl Limit {
    /// `form` > 0, where it is typically of this `size`.
    pub fn positive(form: Affine, size: f64) -> Self {
        Self { shape: Shape::Number(form, size), is_strict: true }
    }

    /// m > 0 and mJ > |q|².
    pub fn physical(body: AffineBody, setting: &Setting) -> Self {
        Self { shape: Shape::Body(body.into(), setting.clone()), is_strict: true }
    }

    /// The centre of mass is at most `radius` from the origin of the body's frame. For |q| ≤ R·m
    /// says that (m, q, R²·m) is physical, or a point mass.
    pub fn reach(body: &AffineBody, radius: &Expr, mass: f64) -> Self {
        let AffineBody([m, x, y, _]) = body.clone();
        let squared = if radius.is_negative() { -radius.squared() } else { radius.squared() };
        let setting = Setting {
            origin: Complex::default(),
            landmarks: Vec::new(),
            mass,
            length: float(radius).abs(),
        };
        Self::physical(AffineBody([m.clone(), x, y, m * &squared]), &setting).or_equal()
    }

    /// The limit with equality allowed.
    pub fn or_equal(self) -> Self {
        Self { is_strict: false, ..self }
    }

    /// Whether these values meet the limit; `None` if a sign is not known.
    pub(super) fn holds(&self, unknowns: &[Expr]) -> Option<bool> {
        let values = match &self.shape {
            Shape::Number(form, _) => vec![form.value(unknowns)],
            Shape::Body(body, _) => {
                let body = body.value(unknowns);
                let (m, j) = (body.mass(), body.second_moment());
                vec![m.clone(), j.clone(), m * j - body.first_moment().norm_sqr()]
            }
        };
        let least = if self.is_strict { Sign::Positive } else { Sign::Zero };
        values.iter().try_fold(true, |holds, value| Some(holds && value.sign()? >= least))
    }

    pub(super) fn is_constant(&self) -> bool {
        let forms = match &self.shape {
            Shape::Number(form, _) => std::slice::from_ref(form),
            Shape::Body(body, _) => &body.0,
        };
        forms.iter().all(|form| form.as_constant().is_some())
    }

    pub(super) fn map(&self, change: impl Fn(&Affine) -> Affine) -> Self {
        let shape = match &self.shape {
            Shape::Number(form, size) => Shape::Number(change(form), *size),
            Shape::Body(body, setting) => Shape::Body(body.map(change).into(), setting.clone()),
        };
        Self { shape, is_strict: self.is_strict }
    }
}
