//! Meeting given inertias exactly after rounding.
//!
//! The inertia about the centre of mass is I when m·(J − I) = |q|². Along a line through the balanced
//! designs that is a quadratic equation, and a linear one if the line only adds mass at one point.

use itertools::Itertools;

use super::problem::Problem;
use crate::exact::{Field, Matrix, Scalar, Zero};
use crate::inertia::PlanarInertia;
use crate::poly::{Expr, float};

impl Problem {
    /// A solution of the equations near `values` in which each pending inertia is as given.
    pub fn corrected(&self, values: Vec<Expr>) -> Option<Vec<Expr>> {
        self.correct(&self.pending, values)
    }

    /// Corrects last a link that can change while the others stay as they are.
    fn correct(&self, pending: &[(usize, Expr)], values: Vec<Expr>) -> Option<Vec<Expr>> {
        if pending.is_empty() {
            return Some(values);
        }
        let movable = (0..pending.len()).map(|last| {
            let others = [&pending[..last], &pending[last + 1..]].concat();
            (last, self.directions(pending[last].0, &others), others)
        });
        let (last, directions, others) =
            movable.into_iter().find(|(_, directions, _)| !directions.is_empty())?;
        let values = self.correct(&others, values)?;
        let (link, inertia) = &pending[last];
        let spare = self.bodies[*link].less_inertia(inertia.clone().into()).value(&values);
        let steps = directions
            .iter()
            .filter_map(|(direction, change)| Some((direction, root(&spare, change)?)));
        let length = |direction: &[Expr], step: &Expr| {
            direction.iter().map(|d| (float(d) * float(step)).abs()).sum::<f64>()
        };
        let ranked = steps.map(|(direction, step)| {
            (step.as_rational().is_none(), length(direction, &step), direction, step)
        });
        let (_, _, direction, step) =
            ranked.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        Some(values.into_iter().zip(direction).map(|(value, d)| value + d * &step).collect())
    }

    /// Changes of all unknowns that keep the equations and the links `held`, with what each does
    /// to `link`.
    fn directions(
        &self,
        link: usize,
        held: &[(usize, Expr)],
    ) -> Vec<(Vec<Expr>, PlanarInertia<Expr>)> {
        let free = self.programme.free().collect_vec();
        let forms = held
            .iter()
            .flat_map(|(other, _)| &self.bodies[*other].0)
            .map(|form| self.programme.reduce(form));
        let rows =
            forms.map(|form| free.iter().map(|&unknown| form.coefficient(unknown)).collect());
        let origin = self.programme.complete(vec![Expr::zero(); self.programme.width()]);
        let direction = |weights: Vec<Expr>| {
            let mut values = origin.clone();
            free.iter().zip(weights).for_each(|(&unknown, weight)| values[unknown] = weight);
            let direction = self
                .programme
                .complete(values)
                .into_iter()
                .zip(&origin)
                .map(|(to, from)| to - from)
                .collect_vec();
            let change = self.bodies[link].value(&direction);
            (!change.is_zero()).then_some((direction, change))
        };
        Matrix::from_rows(free.len(), rows).kernel().into_iter().filter_map(direction).collect()
    }
}

/// The t nearest 0 for which `body` + t·`change` has mJ = |q|².
fn root(body: &PlanarInertia<Expr>, change: &PlanarInertia<Expr>) -> Option<Expr> {
    let spread = |body: &PlanarInertia<Expr>| {
        body.mass() * body.second_moment() - body.first_moment().norm_sqr()
    };
    let (a, c) = (spread(change), spread(body));
    let b = spread(&(body.clone() + change.clone())) - &a - &c;
    if c.is_zero() || a.is_zero() {
        return (-&c).checked_div(&b).or(c.is_zero().then_some(c));
    }
    let root = (b.squared() - &a * c * Expr::from(4)).square_root()?;
    Some((if b.is_negative() { -root - b } else { root - b }) / (a * Expr::from(2)))
}
