//! The radius of a body of revolution, as a polynomial in z.

use itertools::Itertools;

use crate::exact::{Field, One, Ranked, Rational, Zero};
use crate::input::{InputError, Place, Value, quantity};
use crate::poly::{Expr, Poly, Var};
use crate::units::Dimension;

const GREATEST_DEGREE: usize = 20;
/// The most terms in all the coefficients, since the integrals take their fourth power.
const MOST_TERMS: usize = 21;

/// R(z), in metres for z in metres.
pub(super) struct Profile {
    coefficients: Vec<Expr>,
    place: Place,
}

impl Profile {
    /// Reads a formula in `z`, which is in the same unit as the radius.
    pub(super) fn read(value: &Value) -> Result<Self, InputError> {
        let (radius, z) = (value.symbolic(Dimension::LENGTH)?, Var::new("z"));
        let written =
            quantity::split(value.string()?).1.map(|unit| quantity::unit(unit, Dimension::LENGTH));
        let unit = written.transpose()?.unwrap_or_else(|| value.units().display(Dimension::LENGTH));
        let is_polynomial = |terms: &Vec<(i64, Expr)>| terms.iter().all(|(power, _)| *power >= 0);
        let terms = radius.coefficients_in(&z).filter(is_polynomial).ok_or_else(|| {
            let error = value.error("a profile must be a polynomial in z");
            error.hint("write the radius as in \"0.1 + z/2 - z^2\"")
        })?;
        if terms.iter().any(|(power, _)| *power > GREATEST_DEGREE as i64)
            || radius.term_count() > MOST_TERMS
        {
            let cause = format!(
                "the limits of a profile are degree {GREATEST_DEGREE} and {MOST_TERMS} terms"
            );
            return Err(value
                .error(cause)
                .hint("split the body into several along z")
                .past_limit());
        }
        let mut coefficients =
            vec![Expr::zero(); terms.last().map_or(0, |(power, _)| *power as usize + 1)];
        for (power, coefficient) in terms {
            coefficients[power as usize] = coefficient / unit.scale().pow(power as u32);
        }
        Ok(Self { coefficients, place: value.place() })
    }

    /// By ascending power of z.
    pub(super) fn coefficients(&self) -> &[Expr] {
        &self.coefficients
    }

    /// Checks that 0 ≤ inner ≤ this profile over the range, and that they enclose something.
    pub(super) fn check(
        &self,
        inner: Option<&Self>,
        heights: &[Expr; 2],
    ) -> Result<(), InputError> {
        let hint = "shorten `z_range`, or change the profile";
        let mut profiles = inner.into_iter().chain([self]);
        if let Some(negative) =
            profiles.find(|profile| dips_below_zero(&profile.coefficients, heights))
        {
            return Err(negative
                .place
                .error("this radius is negative in part of `z_range`")
                .hint(hint));
        }
        let hole = inner.map_or(&[][..], Self::coefficients);
        let pairs = self.coefficients.iter().cloned().zip_longest(hole.iter().cloned());
        let wall =
            pairs.map(|pair| pair.or_default()).map(|(outer, inner)| outer - inner).collect_vec();
        if wall.iter().all(Expr::is_zero) || dips_below_zero(&wall, heights) {
            return Err(self
                .place
                .error("this profile does not stay outside the inner one or the axis")
                .hint(hint));
        }
        Ok(())
    }
}

/// Whether a polynomial is found negative at an end of the range or between two of its roots.
fn dips_below_zero(coefficients: &[Expr], [from, to]: &[Expr; 2]) -> bool {
    let at = |z: &Expr| coefficients.iter().rev().fold(Expr::zero(), |sum, c| sum * z + c);
    let near = |value: &Expr| {
        value.as_rational().cloned().or_else(|| Some(value.enclose_to(128)?.midpoint()))
    };
    let between_roots = || {
        let terms: Vec<_> = coefficients
            .iter()
            .zip(0..)
            .map(|(c, k)| Some((vec![k], near(c)?)))
            .collect::<Option<_>>()?;
        let roots =
            Poly::from_terms(&[Var::new("z")], terms).real_roots()?.into_iter().map(|mut root| {
                root.refine(128);
                root.interval().0.clone()
            });
        let (from, to) = (near(from)?, near(to)?);
        let stops =
            roots.filter(|root| (&from..=&to).contains(&root)).chain([from.clone(), to.clone()]);
        let middle = |(a, b): (Rational, Rational)| {
            Expr::from((a + b) / (Rational::one() + Rational::one()))
        };
        Some(stops.ranked().tuple_windows().map(middle).collect_vec())
    };
    between_roots().iter().flatten().chain([from, to]).any(|z| at(z).is_negative())
}
