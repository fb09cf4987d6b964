//! How small a load must be to be rounding error.

use super::Motion;
use crate::inertia::PlanarInertia;
use crate::linkage::Link;
use crate::poly::{Expr, float, float_point};

/// Loads keep about this part of the size that those of single links may have.
const ROUNDING: f64 = 1e-11;
/// The drives' speeds are looked at this many times.
const LOOKS: u8 = 64;

/// The sizes below which loads cannot be told from zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Noise {
    pub force: f64,
    /// Of a moment or a torque.
    pub moment: f64,
}

impl Motion<'_> {
    /// The rounding error in the loads of a design, judged by its masses, size and speed.
    pub(crate) fn noise(&self, inertias: &[PlanarInertia<Expr>]) -> Noise {
        let times = (0..LOOKS).map(|k| self.duration() * f64::from(k) / f64::from(LOOKS));
        let jets = times.flat_map(|time| self.course.laws.iter().map(move |law| law.at(time)));
        let haste =
            jets.map(|jet| jet.rate * jet.rate + jet.acceleration.abs()).fold(0.0, f64::max);
        let size = self.assembly.size();
        let distance = self.assembly.points().map(|(_, at)| at.norm()).fold(size, f64::max);
        let (mut first, mut second) = (0.0, 0.0);
        for (link, body) in self.linkage.moving_links().iter().zip(inertias) {
            let body = about_first_point(link, body);
            first += float(body.mass()).abs() * size + float_point(body.first_moment()).norm();
            second += float(body.second_moment()).abs();
        }
        // The bodies keep their lengths as written, so a miss that is closed counts as rounding too.
        let rounding = ROUNDING + self.proportions.closed.as_ref().map_or(0.0, |miss| miss.size);
        let [force, moment] = [first, first * distance + second].map(|x| rounding * haste * x);
        Noise { force, moment }
    }
}

fn about_first_point(link: &Link, body: &PlanarInertia<Expr>) -> PlanarInertia<Expr> {
    link.points().next().map_or_else(|| body.clone(), |(_, at)| body.translated(&-at))
}
