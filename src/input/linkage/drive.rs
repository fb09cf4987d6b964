//! The law of a drive.

use crate::exact::One;
use crate::input::{InputError, Table, quantity};
use crate::linkage::DriveLaw;
use crate::poly::{Formula, Node};
use crate::units::{Dimension, Units};

pub(super) fn law(drive: &Table<'_>) -> Result<DriveLaw, InputError> {
    match drive.one_of(&["speed", "angle"])? {
        Some(speed) if speed.key() == "speed" => {
            Ok(DriveLaw::Speed(speed.number(Dimension::ANGULAR_SPEED)?))
        }
        Some(angle) => {
            let formula = in_radians(angle.string()?, angle.units());
            formula.map(DriveLaw::Angle).map_err(|error| error.at(angle.place()))
        }
        None => Err(drive
            .error("this drive has neither a `speed` nor an `angle`")
            .hint("add speed = \"300 rpm\", or angle = \"0.3*sin(5*t) rad\"")),
    }
}

fn in_radians(text: &str, units: &Units) -> Result<Formula, InputError> {
    let (number, written) = quantity::split(text);
    let formula = quantity::formula(number)?;
    if let Some(name) = stranger(&formula) {
        return Err(InputError::new(format!("the angle of a drive cannot depend on `{name}`"))
            .hint("write a formula in `t`, the time in seconds"));
    }
    let unit = match (written, units.bare(Dimension::ANGLE)) {
        (Some(written), _) => quantity::unit(written, Dimension::ANGLE)?,
        (None, Some(bare)) => bare,
        (None, None) if number == "0" => return Ok(formula),
        (None, None) => return Err(quantity::angle_without_unit(number)),
    };
    let scale = unit.scale();
    Ok(if scale.is_one() { formula } else { Formula::product([Formula::from(&scale), formula]) })
}

/// A name in the formula other than the time.
fn stranger(formula: &Formula) -> Option<&str> {
    match &formula.node {
        Node::Number(_) | Node::Pi => None,
        Node::ImaginaryUnit => Some("I"),
        Node::Symbol(name) => (name != "t").then_some(name),
        Node::Negative(inner) | Node::Call(_, inner) => stranger(inner),
        Node::Sum(terms) => terms.iter().find_map(stranger),
        Node::Product(above, below) => above.iter().chain(below).find_map(stranger),
        Node::Power(base, exponent) => stranger(base).or_else(|| stranger(exponent)),
    }
}
