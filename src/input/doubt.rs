//! Quantities that are read as they are written, but were more likely meant otherwise.

use super::{InputError, quantity};
use crate::exact::Zero;
use crate::poly::{Expr, Var};
use crate::units::{Dimension, Unit, Units};

/// The doubt about `text`, which has been read in `units` as the SI `value`. `expected` are the
/// units that the rest of the input is in.
pub(super) fn about(
    text: &str,
    value: &Expr,
    dimension: Dimension,
    [units, expected]: [&Units; 2],
) -> Option<InputError> {
    if !value.is_constant() {
        let symbol = unit_as_symbol(value)?;
        let error = InputError::new(format!("`{symbol}` is a symbol here, and not a unit"));
        return Some(error.hint(format!("a unit goes after a space, as in \"2 {symbol}\"")));
    }
    let likely = match dimension {
        Dimension::MASS | Dimension::LENGTH if units != expected => expected.bare(dimension)?,
        Dimension::ANGLE if text.contains("pi") || text.contains('π') => {
            Unit::parse("rad").ok()?
        }
        Dimension::ANGULAR_SPEED if units.bare(dimension)?.scale() != Expr::from(1) => {
            Unit::parse("rpm").ok()?
        }
        Dimension::ACCELERATION => Units::default().bare(dimension)?,
        _ => return None,
    };
    let ((number, written), taken) = (quantity::split(text), units.bare(dimension)?);
    (written.is_none() && !value.is_zero() && taken.scale() != likely.scale()).then(|| {
        InputError::new(format!("{number} has no unit, so it is taken to be in {taken}")).hint(
            format!("write \"{number} {likely}\" or \"{number} {taken}\", whichever is meant"),
        )
    })
}

/// A symbol that is called as a unit is, such as `mm`. Single letters are too useful as symbols.
pub(super) fn unit_as_symbol(value: &Expr) -> Option<Var> {
    const UNITS: [&str; 10] = ["mm", "cm", "in", "kg", "lb", "oz", "deg", "rad", "rpm", "Hz"];
    value.symbols().into_iter().find(|symbol| UNITS.contains(&symbol.name()))
}
