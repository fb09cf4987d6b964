//! What `decompose` and `recompose` share: joint masses as flags, and refusals in the file's units.

use itertools::Itertools;

use super::Failure;
use super::values::{assignment, flag_value};
use crate::equivalence::{EquivalenceError, JointSide};
use crate::input::LinkageFile;
use crate::poly::Expr;
use crate::render::equivalence::ranges::bound_text;
use crate::render::{equals, quantity};
use crate::units::Dimension;

/// The values of a flag of the form `JOINT=MASS`.
pub(super) fn joint_masses(
    file: &LinkageFile,
    flag: &str,
    texts: &[String],
) -> Result<Vec<(JointSide, Expr)>, Failure> {
    let parse = |text: &String| {
        let (name, mass) = assignment(flag, text, "LINK@POINT=0.15")?;
        let joint =
            JointSide::named(file.linkage(), name).map_err(|error| refusal(file, &error))?;
        Ok((joint, flag_value(flag, mass, Dimension::MASS, file.units())?))
    };
    texts.iter().map(parse).collect()
}

/// The place among the moving links of the one that a flag names.
pub(super) fn moving_link(file: &LinkageFile, name: &str) -> Result<usize, Failure> {
    let index = file.linkage().moving_links().iter().position(|link| link.name() == name);
    index.ok_or_else(|| refusal(file, &EquivalenceError::UnknownLink { link: name.into() }))
}

pub(super) fn refusal(file: &LinkageFile, error: &EquivalenceError) -> Failure {
    let units = file.units();
    let see_ranges = "--ranges shows what is possible, and --format svg draws it";
    match error {
        EquivalenceError::NoInertia { link } => Failure::input(error).at(file.place_of_link(link)),
        EquivalenceError::TooLong { link } => Failure::undecided(error)
            .at(file.place_of_link(link))
            .hint("use fewer symbols, and write points as decimals [x, y] in place of r and angle"),
        EquivalenceError::UnknownJoint { joints, .. } if joints.is_empty() => {
            Failure::input(error).hint("this linkage has no revolute joints")
        }
        EquivalenceError::UnknownJoint { joints, .. } => {
            Failure::input(error).hint(format!("the joints are {}", joints.iter().join(", ")))
        }
        EquivalenceError::UnknownLink { .. } => {
            let names = file.linkage().moving_links().iter().map(|link| link.name()).join(", ");
            Failure::input(error).hint(format!("the moving links are {names}"))
        }
        EquivalenceError::NotFree { .. } => Failure::input(error).hint(
            "each loop of pins leaves one joint mass free, and a slider opens \
             its loop; `decompose` without flags marks the free ones",
        ),
        EquivalenceError::AlreadyFixed { joint, value } => Failure::input(format!(
            "the other choices fix the joint mass {joint} at {}",
            quantity(value, Dimension::MASS, units)
        ))
        .hint("the masses on a pin that moves add up to zero, so leave one of them out"),
        EquivalenceError::OutOfRange { value, range, is_too_small } => {
            let (side, bound) = if *is_too_small {
                ("above its lower", &range.lower)
            } else {
                ("below its upper", &range.upper)
            };
            let (value, bound) = (equals(value, Dimension::MASS, units), bound_text(bound, units));
            Failure::no(format!(
                "the joint mass {} {value} is out of range: it must be {side} bound, {bound}",
                range.joint
            ))
            .hint(format!(
                "past that, with the choices before it, some link has no positive \
                 inertia; {see_ranges}"
            ))
        }
        EquivalenceError::CentreOutOfReach { .. } | EquivalenceError::Impossible { .. } => {
            Failure::no(error).hint(see_ranges)
        }
        EquivalenceError::Symbolic => {
            Failure::input(error).hint("give the symbols values, or choose every joint mass")
        }
        EquivalenceError::Undecided => Failure::undecided(error)
            .hint("a choice may lie on the very edge of what is possible; move it a little"),
    }
}
