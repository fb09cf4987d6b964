//! Moore, Schicho and Gosselin: the balanced four-bars.

mod algebra;
mod balancing;
mod model;

use super::{Claim, Paper};
use crate::balance::single_loop::Momenta;
use crate::linkage::{Family, SingleLoop};
use crate::poly::{Expr, Var};
use crate::toric::Laurent;

pub(super) const PAPER: Paper = Paper {
    key: "moore-schicho-gosselin",
    citation: "B. Moore, J. Schicho and C. M. Gosselin, Dynamic balancing of planar mechanisms using toric geometry",
    claims,
};

fn claims() -> Vec<Claim> {
    let general = Model::of(&[]);
    [model::claims(general.as_ref()), algebra::claims(general.as_ref()), balancing::claims()]
        .concat()
}

/// A formula in the paper's notation, in terms of our lengths and unknowns.
fn printed(text: &str) -> Option<Expr> {
    let mut meanings = Vec::new();
    for (k, ratio) in (1..).zip(["-l1/l3", "l2/l3", "d/l3"]) {
        let own = [
            ("G", ratio),
            ("m", "m_#"),
            ("J", "J_#"),
            ("q", "qx_# + I*qy_#"),
            ("qbar", "qx_# - I*qy_#"),
        ];
        for (name, meaning) in own {
            let meaning = meaning.replace('#', &k.to_string()).parse().ok()?;
            meanings.push((Var::new(&format!("{name}{k}")), meaning));
        }
    }
    text.parse::<Expr>().ok()?.substitute(&meanings)
}

fn angles() -> [Var; 2] {
    ["z1", "z2"].map(Var::new)
}

/// What our model gives for the polynomials of the paper.
struct Model {
    single: SingleLoop,
    momenta: Momenta,
    /// Scaled as in (3).
    g: Laurent,
    /// K1 to K4.
    k: [Laurent; 4],
}

impl Model {
    fn of(geometry: &[(Var, Expr)]) -> Option<Self> {
        let single = Family::FourBar.member(geometry)?;
        let momenta = Momenta::of(&single);
        let g = single.equation().scaled(&printed("1/l3^2")?.substitute(geometry)?);
        let [k3, k4] = momenta.angular.clone();
        let k = [g.logarithmic_derivative(0), g.logarithmic_derivative(1), k3, k4];
        Some(Self { single, momenta, g, k })
    }

    /// The determinant K of (19).
    fn determinant(&self) -> Laurent {
        let [k1, k2, k3, k4] = &self.k;
        k1 * k4 - k2 * k3
    }
}
