//! Linear forms in the parameters of the links, and spaces of them.
//!
//! On one link, a·m + bx·qx + by·qy + c·J is the integral of a + b·r + c·|r|² over its mass. That is
//! never negative exactly when a + c ≥ 0 and 4ac ≥ |b|²: the dual of the cone of physical bodies.

use itertools::Itertools;

use crate::exact::{Field, Sign, Zero};
use crate::poly::Expr;

/// The coefficients of m, qx, qy and J for each moving link in turn.
pub(super) type Form = Vec<Expr>;

/// A sign that was needed is not known.
#[derive(Debug)]
pub(super) struct UnknownSign;

/// Where signs come from.
pub(super) trait Signs {
    fn sign(&self, value: &Expr) -> Result<Sign, UnknownSign>;

    /// Notes that the work divides by `value`.
    fn divides_by(&self, _value: &Expr) {}
}

/// The signs of constants, and those that hold for all positive symbols.
pub(super) struct Evident;

impl Signs for Evident {
    fn sign(&self, value: &Expr) -> Result<Sign, UnknownSign> {
        value.sign_for_positive_symbols().ok_or(UnknownSign)
    }
}

/// The four coefficients that belong to a link.
pub(super) fn part<T>(form: &[T], link: usize) -> &[T] {
    &form[4 * link..4 * link + 4]
}

/// The bilinear form whose square is 4ac − |b|².
pub(super) fn pairing<T: Field>(u: &[T], v: &[T]) -> T {
    let ends = u[0].clone() * &v[3] + u[3].clone() * &v[0];
    ends.clone() + ends - u[1].clone() * &v[1] - u[2].clone() * &v[2]
}

/// The form or its negative, if that is positive on every physical design.
pub(super) fn positive_multiple(
    form: &[Expr],
    signs: &dyn Signs,
) -> Result<Option<Form>, UnknownSign> {
    let mut common = None;
    for part in form.chunks(4).filter(|part| !part.iter().all(Expr::is_zero)) {
        if signs.sign(&pairing(part, part))? == Sign::Negative {
            return Ok(None);
        }
        // Here a and c do not differ in sign. Asking for each keeps the expressions simple.
        let sign = match signs.sign(&part[3])? {
            Sign::Zero => signs.sign(&part[0])?,
            sign => sign,
        };
        if *common.get_or_insert(sign) != sign {
            return Ok(None);
        }
    }
    let oriented =
        |sign| form.iter().map(|c| if sign == Sign::Negative { -c } else { c.clone() }).collect();
    Ok(common.map(oriented))
}

/// `form` − `factor` · `other`.
pub(super) fn subtract(form: &mut Form, factor: &Expr, other: &Form) {
    if !factor.is_zero() {
        form.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
    }
}

/// A space of forms, by a basis.
#[derive(Clone, Debug)]
pub(super) struct Space(pub Vec<Form>);

impl Space {
    /// Keeps the forms on which a linear function vanishes, and returns the basis form that is lost.
    pub fn restrict(
        &mut self,
        function: impl Fn(&Form) -> Expr,
        signs: &dyn Signs,
    ) -> Option<Form> {
        let mut values = self.0.iter().map(function).collect_vec();
        let qualities =
            values.iter().enumerate().filter_map(|(i, v)| Some((i, v.pivot_quality()?)));
        let (place, _) = qualities.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (lost, pivot) = (self.0.remove(place), values.remove(place));
        signs.divides_by(&pivot);
        for (form, value) in self.0.iter_mut().zip(values) {
            subtract(form, &(value / &pivot), &lost);
        }
        Some(lost)
    }

    /// Keeps the forms that leave out a link, and returns forms whose parts there are a basis of
    /// the parts that the space had.
    pub fn leave_out(&mut self, link: usize, signs: &dyn Signs) -> Vec<Form> {
        let columns = 4 * link..4 * link + 4;
        columns.filter_map(|column| self.restrict(|form| form[column].clone(), signs)).collect()
    }

    /// The links that some form involves.
    pub fn links(&self) -> Vec<usize> {
        let count = self.0.first().map_or(0, |form| form.len() / 4);
        let involves =
            |link: &usize| self.0.iter().flat_map(|form| part(form, *link)).any(|c| !c.is_zero());
        (0..count).filter(involves).collect()
    }
}
