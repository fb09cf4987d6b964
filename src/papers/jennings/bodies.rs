//! Chapter 5: cylinders on a shaft.

use super::euler::any_tensor;
use super::inertia::cylinder;
use super::particles::{bearing_forces, gravity_is_one_vector, squared_resultant};
use super::{Claim, at, corrects, expr, exprs};
use crate::exact::Zero;
use crate::inertia::SpatialInertia;
use crate::poly::Expr;
use crate::rotor::{Part, Spin};

/// The mass of each cylinder, and the radius and the angle of its centre.
const PLACES: [[&str; 3]; 3] =
    [["m", "r + R1", "0"], ["m", "r + R2", "phi"], ["m", "r + R3", "gamma"]];
const ACROSS: &str = "m*(3*r^2 + l^2)/12";

fn placed(body: &SpatialInertia<Expr>, places: &[[&str; 3]]) -> Option<SpatialInertia<Expr>> {
    let part = |&texts| {
        exprs(texts)
            .map(|[_, radius, angle]| Part::new(body.clone(), radius, angle, 0.into()).inertia())
    };
    places.iter().map(part).sum()
}

fn cylinders(places: &[[&str; 3]]) -> Option<SpatialInertia<Expr>> {
    placed(&cylinder()?, places)
}

/// The sums of (5.2) and (5.6), in which the first cylinder is left out of all but I_ZZ.
fn total(place: &str, statement: &str, count: usize) -> Claim {
    let statement =
        format!("{statement}; I_XY holds, by the convention that it is the matrix entry");
    let printed = "I_YY without the first body's m·(r + R₁)²";
    Claim::corrected(place, statement, printed, "I_YY with it", || {
        let sum = |from: usize, factor: &str| {
            let term = |[_, radius, angle]: &[&str; 3]| {
                format!("m*({radius})^2*{}", factor.replace('#', angle))
            };
            PLACES[from..count].iter().map(term).collect::<Vec<_>>().join(" + ")
        };
        let across = |from, factor| format!("{count}*{ACROSS} + {}", sum(from, factor));
        let tensor = cylinders(&PLACES[..count])?.tensor();
        let ([xx, yy, zz], [[_, xy, _], ..]) = (tensor.moments(), tensor.matrix());
        Some(
            *xx == expr(&across(1, "sin(#)^2"))?
                && *zz == expr(&format!("{count}*m*r^2/2 + {}", sum(0, "1")))?
                && corrects(yy, &across(1, "cos(#)^2"), &across(0, "cos(#)^2"))?
                && xy == expr(&sum(1, "(-sin(2*#)/2)"))?,
        )
    })
}

pub(super) fn claims() -> Vec<Claim> {
    vec![
        Claim::confirmed(
            "Section 5.1",
            "the first cylinder's tensor about the centre of rotation",
            || {
                let tensor = cylinders(&PLACES[..1])?.tensor();
                let printed =
                    exprs([ACROSS, &format!("{ACROSS} + m*(r + R1)^2"), "m*r^2/2 + m*(r + R1)^2"])?;
                Some(*tensor.moments() == printed && tensor.products().iter().all(Expr::is_zero))
            },
        ),
        Claim::confirmed("(5.1)", "the matrix of the second cylinder, turned by φ", || {
            let [[xx, xy, xz], [_, yy, yz], [.., zz]] = cylinders(&PLACES[1..2])?.tensor().matrix();
            let [sin, cos] = ["sin", "cos"]
                .map(|function| format!("{ACROSS} + m*(r + R2)^2*{function}(-phi)^2"));
            let printed = exprs([
                &sin,
                &cos,
                "m*r^2/2 + m*(r + R2)^2",
                "m*(r + R2)^2*sin(-2*phi)/2",
                "0",
                "0",
            ])?;
            Some([xx, yy, zz, xy, xz, yz] == printed)
        }),
        total("(5.2)", "the tensor of two cylinders", 2),
        Claim::corrected(
            "after (5.2) and (5.6)",
            "the moment about Y on a fixed axis; that about X holds",
            "−I_YZ·α + I_XZ·ω²",
            "−I_YZ·α − I_XZ·ω²",
            || {
                let body = SpatialInertia::centred(expr("m")?, &any_tensor()?);
                let [x, y, _] =
                    Spin::new(expr("w")?).accelerating(expr("a")?).loads(&body).moment().clone();
                Some(
                    x == expr("-Ixz*a + Iyz*w^2")?
                        && corrects(&y, "-Iyz*a + Ixz*w^2", "-Iyz*a - Ixz*w^2")?,
                )
            },
        )
        .perhaps_misread("it is one sign, though both places have it"),
        Claim::corrected(
            "before (5.3)",
            "the bearing forces of two cylinders",
            "gravity at the angle θ + φ for the second",
            "gravity at θ for both",
            || gravity_is_one_vector(&cylinders(&PLACES[..2])?, &PLACES[..2]),
        ),
        Claim::confirmed(
            "Section 5.1",
            "such cylinders load the bearings as particles at their centres do",
            || {
                let particles = placed(&SpatialInertia::particle(expr("m")?), &PLACES)?;
                Some(bearing_forces(&cylinders(&PLACES)?)? == bearing_forces(&particles)?)
            },
        ),
        Claim::confirmed("(5.3), (5.4)", "the resultant of two cylinders", || {
            let printed =
                "(m*w^2*(R1 + r) + m*w^2*cos(phi)*(R2 + r))^2 + m^2*w^4*sin(phi)^2*(R2 + r)^2";
            Some(squared_resultant(&cylinders(&PLACES[..2])?)? == expr(printed)?)
        }),
        Claim::confirmed(
            "Figure 5.3",
            "with R₁ + r = 1 m, the surface is that of Figure 4.2",
            || {
                let settings = [("m", "40"), ("w", "12"), ("R1", "1 - r"), ("R2", "R - r")];
                let surface = at(&squared_resultant(&cylinders(&PLACES[..2])?)?, &settings)?;
                Some(surface == expr("5760^2*(1 + 2*R*cos(phi) + R^2)")?)
            },
        ),
        total("(5.5), (5.6)", "the tensor of n cylinders, checked for three", 3),
    ]
}
