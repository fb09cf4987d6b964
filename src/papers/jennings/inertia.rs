//! Chapter 3 and the appendices: a cylinder, and the parallel-axis theorem.

use super::euler::any_tensor;
use super::{Claim, corrects, expr, exprs};
use crate::exact::{Complex, Zero};
use crate::inertia::{InertiaTensor, SpatialInertia, plus, turn, vector_product};
use crate::poly::Expr;

const CYLINDER: [&str; 3] = ["m*(3*r^2 + l^2)/12", "m*(3*r^2 + l^2)/12", "m*r^2/2"];

fn unit_cylinder() -> Option<SpatialInertia<Expr>> {
    Some(SpatialInertia::cylinder(&expr("r")?, &expr("l")?))
}

/// Of mass m, radius r and length l.
pub(super) fn cylinder() -> Option<SpatialInertia<Expr>> {
    unit_cylinder()?.with_mass(&expr("m")?)
}

/// The tensor of a centred body about the point with this radius, angle and height.
fn about(body: &SpatialInertia<Expr>, point: [&str; 3]) -> Option<InertiaTensor<Expr>> {
    let [radius, angle, height] = exprs(point)?;
    Some(body.translated(&turn(&angle).scale(-radius), &-height).tensor())
}

fn any_body_moved() -> Option<InertiaTensor<Expr>> {
    about(&SpatialInertia::centred(expr("m")?, &any_tensor()?), ["r", "phi", "z"])
}

fn momentum_transfers() -> Option<bool> {
    let (r, omega, mass) =
        (exprs(["r*cos(phi)", "r*sin(phi)", "z"])?, exprs(["wx", "wy", "wz"])?, expr("m")?);
    let transfer = vector_product(&r, &vector_product(&omega, &r)).map(|part| part * &mass);
    Some(any_body_moved()?.momentum(&omega) == plus(any_tensor()?.momentum(&omega), &transfer))
}

fn parallel_axes(place: &str) -> Claim {
    let statement = "the parallel-axis theorem; its other five lines hold";
    Claim::corrected(
        place,
        statement,
        "I_YZ,B = I_XY,G + m·r·z·sin φ",
        "I_YZ,B = I_YZ,G + m·r·z·sin φ",
        || {
            let moved = any_body_moved()?;
            let moments = exprs([
                "Ixx + m*(r^2*sin(phi)^2 + z^2)",
                "Iyy + m*(r^2*cos(phi)^2 + z^2)",
                "Izz + m*r^2",
            ])?;
            let products = exprs(["Ixy + m*r^2*cos(phi)*sin(phi)", "Ixz + m*r*z*cos(phi)"])?;
            let last =
                corrects(&moved.products()[2], "Ixy + m*r*z*sin(phi)", "Iyz + m*r*z*sin(phi)")?;
            Some(*moved.moments() == moments && moved.products()[..2] == products && last)
        },
    )
    .perhaps_misread("it is one subscript, though (3.7) and (B.6) both have it")
}

fn has_no_products() -> Option<bool> {
    Some(cylinder()?.tensor().products().iter().all(Expr::is_zero))
}

pub(super) fn claims() -> Vec<Claim> {
    let on_the_rim = || about(&cylinder()?, ["r", "-pi/6", "l/2"]);
    vec![
        Claim::confirmed("(3.1)", "a cylinder's density is m/(πr²l)", || {
            Some(*unit_cylinder()?.mass() == expr("pi*r^2*l")?)
        }),
        Claim::confirmed("(3.2), (3.10)", "a cylinder's moments of inertia", || {
            Some(*cylinder()?.tensor().moments() == exprs(CYLINDER)?)
        }),
        Claim::confirmed("(3.3)", "its products of inertia vanish", has_no_products),
        Claim::confirmed(
            "(3.4) to (3.6)",
            "angular momentum about another point of the body",
            momentum_transfers,
        ),
        parallel_axes("(3.7)"),
        Claim::confirmed(
            "(3.8) to (3.11)",
            "a cylinder about a point of its side: I_XX = m(15r² + l²)/12 and I_ZZ = 3mr²/2",
            || {
                let printed = exprs(["m*(15*r^2 + l^2)/12", CYLINDER[1], "3*m*r^2/2"])?;
                Some(*about(&cylinder()?, ["r", "-pi/2", "0"])?.moments() == printed)
            },
        ),
        Claim::corrected(
            "(3.13), (3.14)",
            "the square of the height l/2 of a point of the rim",
            "l²/2",
            "l²/4",
            || {
                let rest =
                    &on_the_rim()?.moments()[0] - expr(CYLINDER[0])? - expr("m*r^2*sin(-pi/6)^2")?;
                corrects(&rest, "m*l^2/2", "m*l^2/4")
            },
        )
        .perhaps_misread("l²/2 may be a misread (l/2)², and (3.12) and (3.15) are right"),
        Claim::confirmed("(3.12), (3.15)", "a cylinder's moments about that point", || {
            Some(
                *on_the_rim()?.moments()
                    == exprs(["m*r^2/2 + m*l^2/3", "m*r^2 + m*l^2/3", "3*m*r^2/2"])?,
            )
        }),
        Claim::confirmed("(3.16), (3.17)", "its products about that point", || {
            Some(
                *on_the_rim()?.products()
                    == exprs(["-sqrt(3)*m*r^2/4", "sqrt(3)*m*r*l/4", "-m*r*l/4"])?,
            )
        }),
    ]
}

pub(super) fn appendices() -> Vec<Claim> {
    vec![
        Claim::confirmed("(A.1) to (A.6)", "the integrals for I_XX and I_YY of a cylinder", || {
            let integral = expr("pi*l*r^4/4 + pi*l^3*r^2/12")?;
            Some(unit_cylinder()?.tensor().moments()[..2].iter().all(|moment| *moment == integral))
        }),
        Claim::corrected("(A.7)", "the integrand of I_ZZ", "R³·ρR", "R²·ρR", || {
            // Over the cylinder, Rᵏ·R integrates to 2π·l·rᵏ⁺²/(k + 2).
            corrects(&unit_cylinder()?.tensor().moments()[2], "2*pi*l*r^5/5", "2*pi*l*r^4/4")
        })
        .perhaps_misread("it is one exponent, and (A.8) is right"),
        Claim::confirmed("(A.8) to (A.11)", "I_ZZ = ρπr⁴l/2 = mr²/2", || {
            let found =
                [unit_cylinder()?, cylinder()?].map(|body| body.tensor().moments()[2].clone());
            Some(found == exprs(["pi*r^4*l/2", CYLINDER[2]])?)
        }),
        Claim::corrected(
            "(A.12)",
            "the integrand of I_XZ",
            "R²·Z·cos φ·ρR",
            "R·Z·cos φ·ρR",
            || {
                let element = SpatialInertia::point(
                    1.into(),
                    turn(&expr("phi")?).scale(expr("R")?),
                    expr("Z")?,
                );
                let Complex { re, .. } = element.couple();
                corrects(re, "R^2*Z*cos(phi)", "R*Z*cos(phi)")
            },
        )
        .perhaps_misread("it is one exponent, and the next line has the right power"),
        Claim::confirmed(
            "(A.13), (A.14)",
            "the products of inertia of a cylinder vanish",
            has_no_products,
        ),
        Claim::confirmed(
            "(B.1) to (B.5)",
            "the matrix that moves a tensor to another point",
            momentum_transfers,
        ),
        parallel_axes("(B.6)"),
    ]
}
