//! One convex limit on the unknowns.

use super::{Affine, AffineBody};
use crate::exact::{Complex, Field, Rational, Sign};
use crate::inertia::{Block, Parameter};
use crate::poly::{Expr, float};

/// A block whose parameters are linear in the unknowns, and must lie in its cone.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub(super) block: Block,
    pub(super) forms: Vec<Affine>,
    pub(super) setting: Setting,
    /// Whether the boundary is left out.
    pub(super) is_strict: bool,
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

impl Setting {
    /// At the origin of the frame.
    pub fn sized(mass: f64, length: f64) -> Self {
        Self { origin: Complex::default(), landmarks: Vec::new(), mass, length }
    }
}

impl Limit {
    /// The parameters `forms` are those of a real part of this kind.
    pub fn new(block: Block, forms: Vec<Affine>, setting: Setting) -> Self {
        Self { block, forms, setting, is_strict: true }
    }

    /// `form` > 0, where it is typically of this `size`.
    pub fn positive(form: Affine, size: f64) -> Self {
        Self::new(Block::Amount, vec![form], Setting::sized(size, 1.0))
    }

    /// m > 0 and mJ > |q|².
    pub fn physical(body: AffineBody, setting: &Setting) -> Self {
        Self::new(Block::Planar, body.0.into(), setting.clone())
    }

    /// The centre of mass is at most `radius` from the origin of the body's frame. For |q| ≤ R·m
    /// says that (m, q, R²·m) is physical, or a point mass.
    pub fn reach(body: &AffineBody, radius: &Expr, mass: f64) -> Self {
        let AffineBody([m, x, y, _]) = body.clone();
        let squared = if radius.is_negative() { -radius.squared() } else { radius.squared() };
        let setting = Setting::sized(mass, float(radius).abs());
        Self::physical(AffineBody([m.clone(), x, y, m * &squared]), &setting).or_equal()
    }

    /// The limit with equality allowed.
    pub fn or_equal(self) -> Self {
        Self { is_strict: false, ..self }
    }

    /// Whether these values meet the limit; `None` if a sign is not known.
    pub(super) fn holds(&self, unknowns: &[Expr]) -> Option<bool> {
        let values: Vec<_> = self.forms.iter().map(|form| form.value(unknowns)).collect();
        let least = if self.is_strict { Sign::Positive } else { Sign::Zero };
        let slacks = self.block.slacks(&values);
        slacks.iter().try_fold(true, |holds, slack| Some(holds && slack.sign()? >= least))
    }

    pub(super) fn is_constant(&self) -> bool {
        self.forms.iter().all(|form| form.as_constant().is_some())
    }

    pub(super) fn map(&self, change: impl Fn(&Affine) -> Affine) -> Self {
        let forms = self.forms.iter().map(change).collect();
        Self { forms, setting: self.setting.clone(), ..*self }
    }

    /// Each parameter about the origin of the setting and in its units, as the coefficients of
    /// `unknowns`, each times its `scale`, and then the constant.
    pub(super) fn rows<T: Field>(
        &self,
        unknowns: &[usize],
        scale: &dyn Fn(usize) -> T,
        convert: &dyn Fn(&Expr) -> Option<T>,
    ) -> Option<Vec<Vec<T>>> {
        let size = |size: f64| convert(&Rational::from_f64(size)?.into());
        let (mass, length) = (size(self.setting.mass)?, size(self.setting.length)?);
        let local = match self.block {
            Block::Amount => self.forms.clone(),
            Block::Planar => {
                let body = AffineBody(self.forms.clone().try_into().ok()?);
                body.about(&self.setting.origin).0.into()
            }
        };
        let row = |(form, parameter): (&Affine, &Parameter)| {
            let unit = num_traits::pow(length.clone(), parameter.power_of_length()) * &mass;
            let scales = unknowns.iter().map(|&unknown| scale(unknown)).chain([T::one()]);
            form.row(unknowns)
                .zip(scales)
                .map(|(c, scale)| (convert(&c)? * scale).checked_div(&unit))
                .collect()
        };
        local.iter().zip(self.block.parameters()).map(row).collect()
    }
}
