//! Jennings: Euler's equations and rotor balance in cylindrical vector components.

mod bodies;
mod euler;
mod inertia;
mod particles;

use super::{Claim, Paper};
use crate::poly::{Expr, Var};

pub(super) const PAPER: Paper = Paper {
    key: "jennings",
    citation: "J. J. Jennings, The derivation of Euler's equations of motion in cylindrical vector components to aid in analyzing single axis rotation",
    claims,
};

fn claims() -> Vec<Claim> {
    let chapters = [
        euler::claims,
        inertia::claims,
        particles::claims,
        bodies::claims,
        euler::rotations,
        inertia::appendices,
    ];
    chapters.into_iter().flat_map(|claims| claims()).collect()
}

fn expr(text: &str) -> Option<Expr> {
    text.parse().ok()
}

fn exprs<const N: usize>(texts: [&str; N]) -> Option<[Expr; N]> {
    texts.into_iter().map(expr).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// The value with symbols replaced.
fn at(value: &Expr, settings: &[(&str, &str)]) -> Option<Expr> {
    let setting = |&(name, text): &(&str, &str)| Some((Var::new(name), expr(text)?));
    value.substitute(&settings.iter().map(setting).collect::<Option<Vec<_>>>()?)
}

/// Whether what is found is the correct formula and not the printed one.
fn corrects(found: &Expr, printed: &str, correct: &str) -> Option<bool> {
    Some(*found != expr(printed)? && *found == expr(correct)?)
}
