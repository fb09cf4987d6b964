//! Local descent on the squares of the loop equations and of the distances to a pose.

use crate::exact::{Complex, Matrix};
use crate::linkage::numeric::coordinates::{Configuration, Form, inner, quarter_turn};
use crate::linkage::numeric::dense::Cholesky;

/// A loop counts as closed when its gap is this part of its size, or less.
const CLOSED: f64 = 1e-12;
const LEAST_DAMPING: f64 = 1e-14;
const MOST_STEPS: usize = 200;

/// Σ|closure|² + weight²·Σ|miss − offset|², where a miss leads from the pose to a point.
#[derive(Clone, Copy)]
pub(super) struct Energy<'a> {
    pub closures: &'a [Form<f64>],
    pub misses: &'a [Form<f64>],
    pub offsets: &'a [Complex<f64>],
    pub weight: f64,
}

/// The nearby configuration that closes the loops to rounding error, or else the best attempt.
pub(super) fn close(
    closures: &[Form<f64>],
    start: Configuration<f64>,
) -> Result<Configuration<f64>, Configuration<f64>> {
    let energy = Energy { closures, misses: &[], offsets: &[], weight: 0.0 };
    let end = energy.descend(start, f64::EPSILON);
    let reach = end.slides.iter().fold(1.0, |reach, slide| slide.abs().max(reach));
    if energy.value(&end).sqrt() <= CLOSED * reach { Ok(end) } else { Err(end) }
}

impl Energy<'_> {
    /// A local minimum, by Newton's method with Levenberg's damping.
    pub fn descend(&self, mut at: Configuration<f64>, tolerance: f64) -> Configuration<f64> {
        let mut value = self.value(&at);
        let mut damping = (0.1 * value).max(LEAST_DAMPING);
        let (mut gradient, mut hessian) = self.derivatives(&at);
        for _ in 0..MOST_STEPS {
            let Some(step) = Cholesky::new(&hessian, damping).map(|own| own.solve(&gradient))
            else {
                damping *= 10.0;
                continue;
            };
            let next = at.moved(|k| -step[k]);
            let next_value = self.value(&next);
            if next_value < value {
                (at, value, damping) = (next, next_value, (damping / 5.0).max(LEAST_DAMPING));
                (gradient, hessian) = self.derivatives(&at);
            } else {
                damping *= 10.0;
            }
            if step.iter().all(|part| part.abs() <= tolerance) {
                break;
            }
        }
        at
    }

    /// Each form with its weight squared and its residual.
    fn residuals(
        &self,
        at: &Configuration<f64>,
    ) -> impl Iterator<Item = (&Form<f64>, f64, Complex<f64>)> {
        let closures = self.closures.iter().map(|form| (form, 1.0, form.value(at)));
        closures.chain(self.misses.iter().enumerate().map(|(i, form)| {
            let offset = self.offsets.get(i).copied().unwrap_or_default();
            (form, self.weight.powi(2), form.value(at) - offset)
        }))
    }

    fn value(&self, at: &Configuration<f64>) -> f64 {
        self.residuals(at).map(|(_, weight, residual)| weight * residual.norm_sqr()).sum()
    }

    /// Half the gradient and half the Hessian. Without a pose the minimum is zero, and the Hessian
    /// is Gauss's, which is never indefinite.
    fn derivatives(&self, at: &Configuration<f64>) -> (Vec<f64>, Matrix<f64>) {
        let n = at.len();
        let (mut gradient, mut hessian) = (vec![0.0; n], Matrix::from_fn(n, n, |_, _| 0.0));
        for (form, weight, residual) in self.residuals(at) {
            let partials: Vec<_> = form.partials(at).filter(|(k, _)| *k > 0).collect();
            for &(k, partial) in &partials {
                gradient[k] += weight * inner(residual, partial);
                for &(l, other) in &partials {
                    hessian[(k, l)] += weight * inner(partial, other);
                }
            }
            for term in form.0.iter().filter(|term| term.axis > 0 && self.weight > 0.0) {
                hessian[(term.axis, term.axis)] -= weight * inner(residual, term.value(at));
                if let Some(slide) = term.slide {
                    let mixed = weight * inner(residual, quarter_turn(term.direction(at)));
                    hessian[(term.axis, slide)] += mixed;
                    hessian[(slide, term.axis)] += mixed;
                }
            }
        }
        (gradient, hessian)
    }
}
