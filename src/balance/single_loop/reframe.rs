//! The conditions of a single loop whose coordinates hold roots, angles or symbols.
//!
//! Dividing with such coefficients makes them very long. So the division is done for the family's
//! own frames and symbolic lengths, and the few conditions are then moved to the linkage's frames.

use std::sync::Arc;

use itertools::Itertools;

use super::Momenta;
use crate::balance::{Balance, Condition, Conditions, Mode};
use crate::exact::Zero;
use crate::inertia::Parameter;
use crate::linkage::{Curve, Point, SingleLoop, Standard};
use crate::poly::Expr;

/// The family's member with symbolic lengths that is in the same case.
pub(crate) fn member(single: &SingleLoop, case: &str) -> Option<SingleLoop> {
    let mut values = single.geometry_of(case).values;
    values.extend(single.named_dimensions().into_iter().filter(|(_, size)| size.is_zero()));
    single.family().member(&values)
}

/// The same mode of that [`member`].
pub(crate) fn standard_mode(curve: &Curve) -> Option<Mode> {
    let member = member(curve.single_loop(), curve.case())?;
    let twin = member.modes().ok()?.into_iter().find(|twin| twin.name() == curve.name())?;
    Momenta::of(&member).mode(twin).ok()
}

/// The static and the dynamic conditions in the linkage's own frames; `None` if those of the
/// standard mode do not hold at its dimensions.
pub(super) fn conditions(curve: &Curve) -> Option<[Conditions; 2]> {
    let (single, mode) = (curve.single_loop(), standard_mode(curve)?);
    let (standard, sizes) =
        (single.standard(&single.geometry_of(curve.case()))?, single.named_dimensions());
    let in_own_frames = |balance| {
        let conditions = mode.conditions(balance);
        let is_safe =
            |divisor: &Expr| divisor.substitute(&sizes).is_some_and(|value| !value.is_zero());
        conditions.divisors().iter().all(is_safe).then_some(())?;
        let mut forms: Vec<_> =
            conditions.iter().map(|c| moved(c.coefficients(), &standard)).collect::<Option<_>>()?;
        // A pair that gives a link's first moment is turned to give its own qx and qy.
        for (k, (first, second)) in
            conditions.iter().map(Condition::subject).tuple_windows().enumerate()
        {
            let (link, parameter) = standard.blocks.unknowns()[first];
            if parameter == Parameter::MomentX && second == first + 1 {
                let pairs = forms[k]
                    .iter()
                    .zip(&forms[k + 1])
                    .map(|(x, y)| Point::new(x.clone(), y.clone()));
                let turned = pairs.map(|pair| pair * &standard.frames[link].axis);
                (forms[k], forms[k + 1]) = turned.map(|Point { re, im }| (re, im)).unzip();
            }
        }
        let forms: Vec<_> =
            forms.iter().map(|form| standard.settled(form)).collect::<Option<_>>()?;
        // Solving first keeps the result short. It has the same span wherever it is defined.
        let solved = Conditions::solve(single.linkage(), forms.clone());
        let mut own = solved.substitute(&standard.coordinates).or_else(|| {
            let forms: Vec<_> =
                forms.iter().map(|form| standard.concrete(form)).collect::<Option<_>>()?;
            Some(Conditions::solve(single.linkage(), forms))
        })?;
        own.standard = Some(Arc::new((curve.case().to_owned(), conditions.clone())));
        Some(own)
    };
    Some([in_own_frames(Balance::Static)?, in_own_frames(Balance::Dynamic)?])
}

/// A linear form in the family's unknowns, in those of the linkage.
pub(crate) fn moved(form: &[Expr], standard: &Standard) -> Option<Vec<Expr>> {
    let coefficients = form.iter().map(|c| c.substitute(&standard.dimensions));
    let coefficients: Vec<_> = coefficients.collect::<Option<_>>()?;
    let mut form = vec![Expr::zero(); coefficients.len()];
    for (frame, [m, x, y, j]) in standard.frames.iter().zip(standard.blocks.planar(&coefficients)) {
        // The form sums m + ⟨w, r − P⟩ + j·|r − P|² over the particles at r, where P is the origin.
        let weight = &frame.axis * Point::new(x.clone(), y.clone());
        let mass = m - (weight.conj() * &frame.origin).re + j * frame.origin.norm_sqr();
        let first = weight - &frame.origin * (j + j);
        form[standard.blocks.range(frame.link - 1)].clone_from_slice(&[
            mass,
            first.re,
            first.im,
            j.clone(),
        ]);
    }
    Some(form)
}
