//! Moore, Schicho and Gosselin: the balanced four-bars.

use super::{Claim, Paper};
use crate::linkage::Family;
use crate::poly::{Expr, Var};

pub(super) const PAPER: Paper = Paper {
    key: "moore-schicho-gosselin",
    citation: "B. Moore, J. Schicho and C. M. Gosselin, Dynamic balancing of planar mechanisms using toric geometry",
    claims,
};

fn claims() -> Vec<Claim> {
    vec![Claim::confirmed("(3)", "the curve G of a four-bar's configurations", || {
        let curve = Family::FourBar.member(&[])?.equation().to_expr(&["z1", "z2"].map(Var::new));
        let printed: Expr = "(l2*z2 - l1*z1 + d)*(l2/z2 - l1/z1 + d) - l3^2".parse().ok()?;
        Some(curve == printed)
    })]
}
