//! A numerical guess at a design or an obstruction, by Newton's method on a barrier.
//!
//! It minimises −Σ log(4ac − |b|²) over the forms `start` + combination of the conditions. At a
//! minimum, the gradient is a physical design that meets the conditions. If there is none, the
//! combination runs off along an obstruction that involves as many links as any does.

use itertools::Itertools;

use super::form::{pairing, part};
use crate::exact::{Field, Matrix, dot};

pub(super) enum Guess<T> {
    /// The parameters of a design.
    Design(Vec<T>),
    /// A very large form, nearly a combination of the conditions, and nearly an obstruction.
    Obstruction(Vec<T>),
}

/// Follows Newton's method until it settles or the form has grown 2^`growth` times. `start` is
/// inside every cone, and `round` drops any error estimate that the numbers carry.
pub(super) fn guess<T: Field>(
    conditions: &Matrix<T>,
    start: &[T],
    growth: usize,
    round: impl Fn(T) -> T,
) -> Option<Guess<T>> {
    let links = 0..start.len() / 4;
    let size =
        |form: &[T]| links.clone().map(|k| pairing(part(form, k), part(start, k))).sum::<T>();
    let limit = size(start) * num_traits::pow(T::from_integer(2), growth);
    let mut form = start.to_vec();
    for _ in 0..50 + 2 * growth {
        let curved = conditions
            .rows()
            .iter()
            .map(|row| hessian_times(&form, row))
            .collect::<Option<Vec<_>>>()?;
        let curved = Matrix::from_rows(form.len(), curved);
        let hessian = Matrix::from_rows(
            curved.rows().len(),
            conditions.rows().iter().map(|row| curved.apply(row)),
        );
        // The barrier is logarithmically homogeneous, so its gradient is −H·form.
        let descent = curved.apply(&form);
        let weights = hessian.solve(&descent)?.into_iter().map(&round).collect_vec();
        let step = conditions.combine(&weights);
        if dot(&weights, &descent).approximate()? < 0.01 {
            let rest = form.iter().zip(step).map(|(a, b)| a.clone() - b).collect_vec();
            return hessian_times(&form, &rest).map(Guess::Design);
        }
        let length = step_length(&form, &step, &round)?;
        form = form.into_iter().zip(step).map(|(a, b)| round(a + b * &length)).collect();
        if (size(&form) - &limit).is_positive() {
            return Some(Guess::Obstruction(form));
        }
    }
    None
}

/// The Hessian at `form` applied to `direction`, up to a constant factor.
fn hessian_times<T: Field>(form: &[T], direction: &[T]) -> Option<Vec<T>> {
    let dual = |u: &[T]| [u[3].clone() + &u[3], -u[1].clone(), -u[2].clone(), u[0].clone() + &u[0]];
    let mut image = Vec::with_capacity(form.len());
    for (s, d) in form.chunks(4).zip(direction.chunks(4)) {
        if d.iter().all(T::is_zero) {
            image.extend_from_slice(d);
            continue;
        }
        let reciprocal = T::from_integer(2).checked_div(&pairing(s, s))?;
        let along = pairing(s, d) * &reciprocal;
        image.extend(dual(s).into_iter().zip(dual(d)).map(|(s, d)| (s * &along - d) * &reciprocal));
    }
    Some(image)
}

/// The power of two, up to 4, that lowers the barrier most.
fn step_length<T: Field>(form: &[T], step: &[T], round: impl Fn(T) -> T) -> Option<T> {
    let gain = |length: &T| -> Option<f64> {
        let link = |(s, d): (&[T], &[T])| {
            let moved = s.iter().zip(d).map(|(s, d)| d.clone() * length + s).collect_vec();
            let ratio = pairing(&moved, &moved).checked_div(&pairing(s, s))?.approximate()?;
            (ratio > 0.0 && moved[3].is_positive()).then(|| ratio.ln())
        };
        form.chunks(4).zip(step.chunks(4)).map(link).sum()
    };
    let lengths = (0..10).map(|k| T::from_integer(1 << k));
    let lengths = lengths.map(|divisor| round(T::from_integer(4) / divisor));
    let gains = lengths.filter_map(|length| Some((gain(&length)?, length)));
    gains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, length)| length)
}
