//! Chapter 2, Euler's equations, and chapter 6, rotations.

use itertools::iproduct;

use super::{Claim, at, corrects, expr, exprs};
use crate::exact::{Complex, Scalar, dot};
use crate::inertia::{InertiaTensor, Products, SpatialInertia, plus, turn, vector_product};
use crate::poly::Expr;
use crate::rotor::Part;

const POSITION: [&str; 3] = ["R*cos(phi)", "R*sin(phi)", "Z"];
const VELOCITY: [&str; 3] = ["wx", "wy", "wz"];
const ACCELERATION: [&str; 3] = ["ax", "ay", "az"];
const MOMENTUM: [&str; 3] =
    ["Ixx*wx - Ixy*wy - Ixz*wz", "Iyy*wy - Ixy*wx - Iyz*wz", "Izz*wz - Ixz*wx - Iyz*wy"];

/// A tensor of six symbols.
pub(super) fn any_tensor() -> Option<InertiaTensor<Expr>> {
    Some(InertiaTensor::new(
        exprs(["Ixx", "Iyy", "Izz"])?,
        exprs(["Ixy", "Ixz", "Iyz"])?,
        Products::Integrals,
    ))
}

/// The tensor of a unit mass at (R, φ, Z).
fn element() -> Option<InertiaTensor<Expr>> {
    let [mass, radius, angle, height] = exprs(["1", "R", "phi", "Z"])?;
    Some(Part::particle(mass, radius, angle, height).inertia().tensor())
}

fn momentum_rate() -> Option<[Expr; 3]> {
    Some(any_tensor()?.momentum_rate(&exprs(VELOCITY)?, &exprs(ACCELERATION)?))
}

pub(super) fn claims() -> Vec<Claim> {
    vec![
        Claim::not_checkable(
            "(2.1) to (2.3)",
            "angular momentum, and a position in cylindrical components",
            "These are definitions.",
        ),
        Claim::confirmed("(2.4), (2.5)", "the velocity ω × r of an element of mass", || {
            let printed = exprs([
                "wy*Z - wz*R*sin(phi)",
                "wz*R*cos(phi) - wx*Z",
                "wx*R*sin(phi) - wy*R*cos(phi)",
            ])?;
            Some(vector_product(&exprs(VELOCITY)?, &exprs(POSITION)?) == printed)
        }),
        Claim::confirmed("(2.6), (2.7)", "its angular momentum r × (ω × r)", || {
            let (r, omega) = (exprs(POSITION)?, exprs(VELOCITY)?);
            let printed = exprs([
                "wx*(R^2*sin(phi)^2 + Z^2) - wy*R^2*cos(phi)*sin(phi) - wz*R*Z*cos(phi)",
                "wy*(Z^2 + R^2*cos(phi)^2) - wx*R^2*cos(phi)*sin(phi) - wz*R*Z*sin(phi)",
                "wz*R^2 - wx*R*Z*cos(phi) - wy*R*Z*sin(phi)",
            ])?;
            Some(
                vector_product(&r, &vector_product(&omega, &r)) == printed
                    && element()?.momentum(&omega) == printed,
            )
        }),
        Claim::confirmed("(2.8) to (2.13)", "the integrands of the six inertias", || {
            let moments = exprs(["R^2*sin(phi)^2 + Z^2", "Z^2 + R^2*cos(phi)^2", "R^2"])?;
            let products = exprs(["R^2*cos(phi)*sin(phi)", "R*Z*cos(phi)", "R*Z*sin(phi)"])?;
            Some(element()? == InertiaTensor::new(moments, products, Products::Integrals))
        }),
        Claim::confirmed("(2.14)", "angular momentum in terms of the inertias", || {
            Some(any_tensor()?.momentum(&exprs(VELOCITY)?) == exprs(MOMENTUM)?)
        }),
        Claim::confirmed(
            "(2.15)",
            "dH/dt = ∂H/∂t + ω × H, which is r × a for each element of mass",
            || {
                let (r, omega, alpha) = (exprs(POSITION)?, exprs(VELOCITY)?, exprs(ACCELERATION)?);
                let a = plus(
                    vector_product(&alpha, &r),
                    &vector_product(&omega, &vector_product(&omega, &r)),
                );
                Some(element()?.momentum_rate(&omega, &alpha) == vector_product(&r, &a))
            },
        ),
        Claim::corrected(
            "(2.16), (2.18)",
            "the last term of H along X",
            "−I_ZZ·ω_Z",
            "−I_XZ·ω_Z",
            || {
                corrects(
                    &any_tensor()?.momentum(&exprs(VELOCITY)?)[0],
                    "Ixx*wx - Ixy*wy - Izz*wz",
                    MOMENTUM[0],
                )
            },
        )
        .perhaps_misread("it is one subscript, and (2.14) and (2.17) are right"),
        Claim::confirmed(
            "(2.17)",
            "the part of dH/dt that comes from angular acceleration",
            || {
                let printed = exprs([
                    "Ixx*ax - Ixy*ay - Ixz*az",
                    "Iyy*ay - Ixy*ax - Iyz*az",
                    "Izz*az - Ixz*ax - Iyz*ay",
                ])?;
                Some(
                    any_tensor()?.momentum_rate(&Default::default(), &exprs(ACCELERATION)?)
                        == printed,
                )
            },
        ),
        Claim::corrected(
            "(2.19)",
            "the last term of ω × H along Y",
            "−I_ZY·ω_Y·ω_Z",
            "−I_XY·ω_Y·ω_Z",
            || {
                let [x, y, z] = any_tensor()?.momentum_rate(&exprs(VELOCITY)?, &Default::default());
                let others = exprs([
                    "(Izz - Iyy)*wz*wy + Iyz*(wz^2 - wy^2) + Ixy*wx*wz - Ixz*wx*wy",
                    "(Iyy - Ixx)*wx*wy + Ixy*(wy^2 - wx^2) + Ixz*wy*wz - Iyz*wx*wz",
                ])?;
                let last = y - expr("(Ixx - Izz)*wx*wz + Ixz*(wx^2 - wz^2) + Iyz*wy*wx")?;
                Some([x, z] == others && corrects(&last, "-Iyz*wy*wz", "-Ixy*wy*wz")?)
            },
        )
        .perhaps_misread("it is one subscript, and (2.20) is right"),
        Claim::confirmed("(2.20)", "Euler's equations in any axes fixed to the body", || {
            let printed = exprs([
                "Ixx*ax + (Izz - Iyy)*wz*wy - Ixy*(ay - wx*wz) - Ixz*(az + wx*wy) + Iyz*(wz^2 - wy^2)",
                "Iyy*ay + (Ixx - Izz)*wx*wz - Iyz*(az - wy*wx) - Ixy*(ax + wy*wz) + Ixz*(wx^2 - wz^2)",
                "Izz*az + (Iyy - Ixx)*wx*wy - Ixz*(ax - wy*wz) - Iyz*(ay + wx*wz) + Ixy*(wy^2 - wx^2)",
            ])?;
            Some(momentum_rate()? == printed)
        }),
        Claim::confirmed("(2.21)", "Euler's equations in principal axes", || {
            let principal =
                momentum_rate()?.map(|rate| at(&rate, &[("Ixy", "0"), ("Ixz", "0"), ("Iyz", "0")]));
            let printed = [
                "Ixx*ax + (Izz - Iyy)*wz*wy",
                "Iyy*ay + (Ixx - Izz)*wx*wz",
                "Izz*az + (Iyy - Ixx)*wx*wy",
            ];
            Some(principal == exprs(printed)?.map(Some))
        }),
    ]
}

pub(super) fn rotations() -> Vec<Claim> {
    vec![
        Claim::confirmed(
            "(6.1), (6.2)",
            "with no nutation, Euler's angles α and γ make one turn by α + γ",
            || {
                let about_z = |angle: &str| {
                    let (cos, sin) = expr(angle)?.cos_sin();
                    Some([
                        [cos.clone(), -&sin, 0.into()],
                        [sin, cos, 0.into()],
                        [0, 0, 1].map(Expr::from),
                    ])
                };
                let (first, last, both) =
                    (about_z("alpha")?, about_z("gamma")?, about_z("alpha + gamma")?);
                let product =
                    |i: usize, j: usize| (0..3).map(|k| &first[i][k] * &last[k][j]).sum::<Expr>();
                Some(iproduct!(0..3, 0..3).all(|(i, j)| product(i, j) == both[i][j]))
            },
        ),
        Claim::confirmed(
            "(6.3)",
            "Rodrigues's formula, about Z, is the turn in cylindrical components",
            || {
                let (v, k, angle) =
                    (exprs(["x", "y", "z"])?, exprs(["0", "0", "1"])?, expr("theta")?);
                let ((cos, sin), across) = (angle.cos_sin(), vector_product(&k, &v));
                let along = dot(&k, &v) * (Expr::from(1) - &cos);
                let printed = [0, 1, 2].map(|i| &v[i] * &cos + &across[i] * &sin + &k[i] * &along);
                let [x, y, z] = v;
                let turned =
                    SpatialInertia::point(1.into(), Complex::new(x, y), z).rotated(&turn(&angle));
                Some(turned.first_moment() == printed)
            },
        ),
        Claim::not_checkable("(6.4)", "a quaternion", "This is a definition."),
    ]
}
