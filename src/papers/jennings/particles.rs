//! Chapter 4: two, three and n particles in a plane.

use super::{Claim, at, corrects, expr, exprs};
use crate::exact::{Complex, Field, Zero};
use crate::inertia::{SpatialInertia, turn};
use crate::poly::{Expr, Var};
use crate::rotor::{Loads, Parameter, Part, PlanePair, Rotor, Slope, Spin};

/// The mass, radius and angle of each particle.
type Particles<'a> = &'a [[&'a str; 3]];

const ANY: [[&str; 3]; 4] =
    [["m1", "R1", "0"], ["m2", "R2", "phi"], ["m3", "R3", "gamma"], ["m4", "R4", "delta"]];
const PAIR: Particles = &[["40", "1", "0"], ["40", "1", "pi"]];
const TRIPLE: Particles = &[["40", "1", "0"], ["40", "1", "2*pi/3"], ["40", "1", "4*pi/3"]];

fn rotor(particles: Particles) -> Option<Rotor<Expr>> {
    let part = |&texts| {
        exprs(texts).map(|[mass, radius, angle]| Part::particle(mass, radius, angle, 0.into()))
    };
    particles.iter().map(part).collect()
}

/// The thesis's gravity lies along −X when θ is zero.
pub(super) fn loads(body: &SpatialInertia<Expr>) -> Option<Loads<Expr>> {
    Some(Spin::new(expr("w")?).under_gravity(exprs(["-g", "0", "0"])?, &expr("theta")?).loads(body))
}

pub(super) fn bearing_forces(body: &SpatialInertia<Expr>) -> Option<[Complex<Expr>; 2]> {
    Some(loads(body)?.bearing_forces(&PlanePair::new(expr("-L/2")?, expr("L/2")?)?))
}

/// Whether each bearing takes half of the forces, with one gravity and not with the printed ones.
pub(super) fn gravity_is_one_vector(
    body: &SpatialInertia<Expr>,
    particles: Particles,
) -> Option<bool> {
    let half = |turns_gravity: bool| {
        let force = |&texts| {
            let ([mass, radius, angle], theta) = (exprs(texts)?, expr("theta")?);
            let lift =
                turn(&if turns_gravity { theta + &angle } else { theta }).conj().scale(expr("g")?);
            Some((lift - turn(&angle).scale(radius * expr("w^2")?)).scale(mass / Expr::from(2)))
        };
        particles.iter().map(force).sum::<Option<Complex<Expr>>>()
    };
    let (printed, correct) = (half(true)?, half(false)?);
    Some(bearing_forces(body)?.iter().all(|force| *force != printed && *force == correct))
}

fn gravity(place: &str, statement: &str, count: usize) -> Claim {
    let (printed, correct) = (
        "gravity at the angle θ + Θᵢ for particle i",
        "gravity at θ for all; else a balanced rotor would weigh nothing",
    );
    Claim::corrected(place, statement, printed, correct, || {
        gravity_is_one_vector(&rotor(&ANY[..count])?.inertia(), &ANY[..count])
    })
}

fn shares_equally(count: usize) -> Option<bool> {
    let [first, second] = bearing_forces(&rotor(&ANY[..count])?.inertia())?;
    Some(first == second)
}

/// The square of the resultant at the speed w.
pub(super) fn squared_resultant(body: &SpatialInertia<Expr>) -> Option<Expr> {
    Some(Spin::new(expr("w")?).resultant(body.unbalance()).squared())
}

/// The slope of the resultant in a parameter of the last particle.
fn slope(particles: Particles, parameter: Parameter, speed: &str) -> Option<Slope<Expr>> {
    let rotor = rotor(particles)?;
    Some(rotor.parts().last()?.slope(
        parameter,
        rotor.inertia().unbalance(),
        &Spin::new(expr(speed)?),
    ))
}

/// Twice the resultant times its derivative, which has no root in it.
fn scaled_slope(particles: Particles, symbol: &str) -> Option<Expr> {
    Some(squared_resultant(&rotor(particles)?.inertia())?.derivative(&Var::new(symbol)))
}

fn is_cone(particles: Particles) -> Option<bool> {
    let tip = Slope::OneSided(Expr::from(5760));
    Some(
        slope(particles, Parameter::Radius, "12")? == tip
            && slope(particles, Parameter::Angle, "12")? == tip,
    )
}

fn balance_point(particles: Particles) -> Option<Complex<Expr>> {
    let rotor = rotor(particles)?;
    rotor.parts().last()?.balance_point(rotor.inertia().unbalance())
}

pub(super) fn claims() -> Vec<Claim> {
    [two_particles(), more_particles()].concat()
}

fn two_particles() -> Vec<Claim> {
    let any = || Some(rotor(&ANY[..2])?.inertia());
    vec![
        gravity("(4.1) to (4.3), (4.6) to (4.10)", "the bearing forces of two particles", 2),
        Claim::confirmed("(4.4), (4.5)", "the two bearings carry equal forces", || {
            shares_equally(2)
        }),
        Claim::corrected(
            "after (4.5)",
            "the torque about Z",
            "−m₁·g·sin θ − m₂·g·sin(θ + φ)",
            "−m₁·g·R₁·sin θ − m₂·g·R₂·sin(θ + φ)",
            || {
                let printed = "-m1*g*sin(theta) - m2*g*sin(theta + phi)";
                corrects(
                    loads(&any()?)?.drive_torque(),
                    printed,
                    "-m1*g*R1*sin(theta) - m2*g*R2*sin(theta + phi)",
                )
            },
        ),
        Claim::confirmed("(4.11) to (4.13)", "the resultant of two particles", || {
            let printed = expr("(w^2*R1*m1 + w^2*R2*m2*cos(phi))^2 + w^4*R2^2*m2^2*sin(phi)^2")?;
            let [first, second] = bearing_forces(&any()?)?;
            Some(
                squared_resultant(&any()?)? == printed
                    && at(&(first + second).norm_sqr(), &[("g", "0")])? == printed,
            )
        }),
        Claim::confirmed(
            "Figure 4.2",
            "two particles of 40 kg, one at 1 m, balance with the other at 1 m and π",
            || {
                Some(
                    balance_point(&[PAIR[0], ["40", "R2", "phi"]])?
                        == Complex::from(Expr::from(-1)),
                )
            },
        ),
        Claim::confirmed("(4.14)", "the resultant can vanish only if sin φ = 0", || {
            Some(
                squared_resultant(&any()?)?
                    == expr("w^4*((m2*R2 + m1*R1*cos(phi))^2 + (m1*R1*sin(phi))^2)")?,
            )
        }),
        Claim::confirmed(
            "(4.15)",
            "the balance point is R₂ = R₁·m₁/m₂ at φ = π",
            || Some(balance_point(&ANY[..2])? == turn(&expr("pi")?).scale(expr("R1*m1/m2")?)),
        ),
        Claim::confirmed("(4.16)", "the derivative in R₂ at φ = π", || {
            Some(
                scaled_slope(&[ANY[0], ["m2", "R2", "pi"]], "R2")?
                    == expr("-2*w^2*m2*(w^2*R1*m1 - w^2*R2*m2)")?,
            )
        }),
        Claim::corrected(
            "(4.17) to (4.19)",
            "the derivative in φ at R₂ = R₁·m₁/m₂, with k = ω²·R₁·m₁",
            "−2k·sin φ·(1 + 2·cos φ)/√(2 + 2·cos φ)",
            "−k·sin φ/√(2 + 2·cos φ)",
            || {
                let particles = [ANY[0], ["m2", "R1*m1/m2", "phi"]];
                let printed = "-2*w^2*R1*m1*sin(phi)*(w^2*R1*m1 + w^2*R1*m1*cos(phi)) - 2*w^4*R1^2*m1^2*cos(phi)*sin(phi)";
                let below = squared_resultant(&rotor(&particles)?.inertia())?
                    == expr("(w^2*R1*m1)^2*(2 + 2*cos(phi))")?;
                Some(
                    below
                        && corrects(
                            &(scaled_slope(&particles, "phi")? / Expr::from(2)),
                            printed,
                            "-(w^2*R1*m1)^2*sin(phi)",
                        )?,
                )
            },
        ).perhaps_misread("one sign in P and a 2 before the root in Q would make it right"),
        Claim::confirmed(
            "Figures 4.3, 4.4",
            "at balance the slopes jump between ±5760 N/m, which is ω²·m₂, and between ±5760 N/rad",
            || {
                let beside =
                    |radius| slope(&[PAIR[0], ["40", radius, "pi"]], Parameter::Radius, "12");
                let sides = [beside("0.5")?, beside("1.5")?]
                    == [-5760, 5760].map(|slope| Slope::Smooth(slope.into()));
                Some(sides && is_cone(PAIR)?)
            },
        ),
    ]
}

fn more_particles() -> Vec<Claim> {
    let any = || Some(rotor(&ANY[..3])?.inertia());
    let is_balanced =
        |particles: Particles| Some(rotor(particles)?.inertia().unbalance().is_zero());
    vec![
        gravity("(4.20) to (4.22), (4.25) to (4.29)", "the bearing forces of three particles", 3),
        Claim::corrected(
            "before (4.23)",
            "three equal masses balance when evenly spaced",
            "φ = π/3 and γ = 2π/3",
            "φ = 2π/3 and γ = 4π/3",
            || {
                Some(
                    !is_balanced(&[TRIPLE[0], ["40", "1", "pi/3"], TRIPLE[1]])?
                        && is_balanced(TRIPLE)?,
                )
            },
        ),
        Claim::confirmed("(4.23), (4.24)", "the two bearings carry equal forces", || {
            shares_equally(3)
        }),
        Claim::corrected(
            "after (4.24)",
            "the third particle's torque about Z",
            "−m₃·g·sin(γ + φ)",
            "−m₃·g·R₃·sin(θ + γ)",
            || {
                let torque = loads(&rotor(&ANY[2..3])?.inertia())?.drive_torque().clone();
                corrects(&torque, "-m3*g*sin(gamma + phi)", "-m3*g*R3*sin(theta + gamma)")
            },
        )
        .perhaps_misread("the φ for θ is one letter; the radius is missing from every term"),
        Claim::confirmed("(4.30), (4.31)", "the resultant of three particles", || {
            let printed = "(w^2*R3*m3*sin(gamma) + w^2*R2*m2*sin(phi))^2 + (w^2*R1*m1 + w^2*R3*m3*cos(gamma) + w^2*R2*m2*cos(phi))^2";
            Some(squared_resultant(&any()?)? == expr(printed)?)
        }),
        Claim::corrected(
            "(4.32), Figure 4.6",
            "the balance point of the third particle, at γ = 4π/3",
            "R₃ = 40 kg",
            "R₃ = 1 m",
            || {
                let point = balance_point(&[TRIPLE[0], TRIPLE[1], ["40", "R3", "gamma"]])?;
                Some(
                    point == turn(&expr("4*pi/3")?)
                        && !is_balanced(&[TRIPLE[0], TRIPLE[1], ["40", "40", "4*pi/3"]])?,
                )
            },
        ),
        Claim::corrected(
            "(4.33) to (4.35)",
            "the second term of P in the derivative in R₃, with Q twice the resultant",
            "−√3·ω²·m₃·(√3·ω²·R₃·m₃/2 − ω²·R₂·m₂·sin φ)",
            "the same with a plus",
            || {
                let found = scaled_slope(&[ANY[0], ANY[1], ["m3", "R3", "4*pi/3"]], "R3")?;
                let second = found + expr("w^2*m3*(w^2*R1*m1 - w^2*R3*m3/2 + w^2*R2*m2*cos(phi))")?;
                let term = "sqrt(3)*w^2*m3*(sqrt(3)*w^2*R3*m3/2 - w^2*R2*m2*sin(phi))";
                corrects(&second, &format!("-{term}"), term)
            },
        )
        .perhaps_misread("it is one sign, and the brackets of (4.35) are garbled too"),
        Claim::confirmed("(4.36) to (4.38)", "the derivative in γ at R₃ = R₂", || {
            let printed = "2*w^2*R2*m3*cos(gamma)*(w^2*R2*m3*sin(gamma) + w^2*R2*m2*sin(phi)) \
                - 2*w^2*R2*m3*sin(gamma)*(w^2*R1*m1 + w^2*R2*m3*cos(gamma) + w^2*R2*m2*cos(phi))";
            Some(scaled_slope(&[ANY[0], ANY[1], ["m3", "R2", "gamma"]], "gamma")? == expr(printed)?)
        }),
        Claim::confirmed(
            "Figures 4.7, 4.8",
            "at balance the slopes for three particles are those for two",
            || is_cone(TRIPLE),
        ),
        Claim::confirmed(
            "Section 4.2.2",
            "if the first two balance, the resultant is linear in R₃",
            || {
                Some(
                    squared_resultant(&rotor(&[PAIR[0], PAIR[1], ANY[2]])?.inertia())?
                        == expr("(w^2*m3*R3)^2")?,
                )
            },
        ),
        gravity("(4.39) to (4.42)", "the bearing forces of n particles, checked for four", 4),
    ]
}
