//! De Jong, van Dijk and Herder: inertia decomposition.

mod method;
mod tables;

use super::{Claim, Paper};

pub(super) const PAPER: Paper = Paper {
    key: "de-jong-van-dijk-herder",
    citation: "J. de Jong, J. van Dijk and J. Herder, On the Dynamic Equivalence \
        of Planar Mechanisms, an Inertia Decomposition Method, 2017",
    claims,
};

fn claims() -> Vec<Claim> {
    [method::decomposition(), method::bounds(), tables::claims()].concat()
}
