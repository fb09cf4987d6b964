//! Whether two designs need the same drive torque.
//!
//! By Lagrange's equations they do, in every motion, exactly when their difference has no kinetic
//! energy on the mode.

use crate::balance::Mode;
use crate::balance::general::Prover;
use crate::exact::{Budget, Field, Zeroness};
use crate::linkage::{Curve, Frame, Linear, Linkage, laurent};
use crate::poly::Expr;
use crate::toric::Laurent;

/// Whether a design with these parameters has no kinetic energy; `None` if neither is proved.
pub(super) fn has_no_energy(
    linkage: &Linkage,
    mode: &Mode,
    parameters: &[Expr],
    budget: &Budget,
) -> Option<bool> {
    match mode.curve() {
        Some(curve) => on_curve(curve, parameters),
        None => {
            let mut prover =
                Prover::new(linkage, &mode.regular_assembly(linkage).ok()?, budget).ok()?;
            prover.vanishes(&[Linear::Energy], parameters)
        }
    }
}

/// The energy along the tangent (K2, −K1) vanishes on an irreducible curve exactly when the curve's
/// polynomial divides it.
fn on_curve(curve: &Curve, parameters: &[Expr]) -> Option<bool> {
    let [k1, k2] = curve.normal().map(|k| k.to_expr(&Laurent::private_vars()));
    let [first, second] = [0, 1].map(|angle| curve.single_loop().frames(angle));
    let along_tangent = |(first, second): (Frame<Expr>, Frame<Expr>)| Frame {
        origin_rate: first.origin_rate * &k2 - second.origin_rate * &k1,
        axis_rate: first.axis_rate * &k2 - second.axis_rate * &k1,
        ..first
    };
    let units = first.into_iter().zip(second).flat_map(|frames| along_tangent(frames).energies());
    let energy = laurent(&units.zip(parameters).map(|(unit, size)| unit * size).sum());
    let division = energy.divide(curve.equation()).ok()?;
    let parts = division.remainder().terms().map(|(_, c)| c.parts()).flat_map(|c| [c.re, c.im]);
    Zeroness::of_all(parts.map(|part| part.zeroness())).is_zero()
}
