//! A number or a formula, and the unit after it.

use super::InputError;
use crate::exact::Zero;
use crate::poly::{Expr, Formula, FormulaError};
use crate::units::{Dimension, Unit, UnitError, Units};

/// The exact SI value of text such as `0.37`, `sqrt(2)/2` or `pi/6 rad`. A number without a unit
/// is in `units`.
pub fn quantity(text: &str, dimension: Dimension, units: &Units) -> Result<Expr, InputError> {
    constant(symbolic_quantity(text, dimension, units)?)
}

/// As [`quantity`], but the text may hold symbols, as `2*m1/3` does.
pub fn symbolic_quantity(
    text: &str,
    dimension: Dimension,
    units: &Units,
) -> Result<Expr, InputError> {
    read(text, dimension, units.bare(dimension).as_ref())
}

/// The SI value of `text`, where a number without a unit is in the unit `bare`.
pub(super) fn read(
    text: &str,
    dimension: Dimension,
    bare: Option<&Unit>,
) -> Result<Expr, InputError> {
    let (number, written) = split(text);
    let value = formula(number)?.to_expr()?;
    if !value.is_real() {
        return Err(InputError::new("this is not a real number")
            .hint("`I` is the imaginary unit: call a symbol something else, such as `I1`"));
    }
    match (written, bare) {
        (Some(written), _) => Ok(unit(written, dimension)?.to_si(value)),
        (None, Some(bare)) => Ok(bare.to_si(value)),
        (None, None) if value.is_zero() => Ok(value),
        (None, None) => Err(angle_without_unit(number)),
    }
}

pub(super) fn formula(text: &str) -> Result<Formula, InputError> {
    let word = text.trim_start_matches(['+', '-']).to_ascii_lowercase();
    if ["inf", "infinity", "nan"].contains(&word.as_str()) {
        return Err(InputError::new("this is not a finite number").hint("write its value"));
    }
    Ok(Formula::parse(text)?)
}

pub(super) fn angle_without_unit(number: &str) -> InputError {
    let number = if number.len() < 40 { number } else { "30" };
    InputError::new("this angle has no unit: it could be in degrees or in radians").hint(format!(
        "write \"{number} deg\" or \"{number} rad\", or set angle = \"deg\" under [units]"
    ))
}

/// Refuses a value with symbols in it.
pub(super) fn constant(value: Expr) -> Result<Expr, InputError> {
    match value.symbols().first() {
        None => Ok(value),
        Some(symbol) => {
            Err(InputError::new(format!("a number is needed, but `{symbol}` is a symbol"))
                .hint("write its value; a unit goes after a space, as in \"25 mm\""))
        }
    }
}

/// Reads a unit that must measure `dimension`.
pub(super) fn unit(text: &str, dimension: Dimension) -> Result<Unit, InputError> {
    let unit = Unit::parse(text)?;
    if unit.dimension() == dimension {
        return Ok(unit);
    }
    let cause = format!("`{text}` is the unit of {}, but this is {dimension}", unit.dimension());
    let si = Units::default().display(dimension);
    Err(InputError::new(cause).hint(match dimension.description() {
        Some((_, "")) => "leave the unit out".to_owned(),
        Some((_, usual)) if usual != si.symbol() => format!("use a unit such as {usual} or {si}"),
        _ => format!("use a unit such as {si}"),
    }))
}

/// Splits off the unit: it starts at a word that follows a complete operand and a space, so that
/// the `m` of `2*m` is a symbol and that of `2 m` is a metre. After a plain number, or before a
/// degree sign, the space may be left out.
pub(super) fn split(text: &str) -> (&str, Option<&str>) {
    let text = text.trim();
    let (mut operand_ended, mut spaced, mut only_digits) = (false, false, true);
    for (at, character) in text.char_indices() {
        let rest = &text[at..];
        let is_word = character.is_alphabetic() && character != 'π';
        let starts_unit = "°º˚".contains(character)
            || (spaced && (is_word || rest.starts_with("1/s") || rest.starts_with("1/min")))
            || (only_digits && is_word && is_attached_unit(rest));
        if operand_ended && starts_unit {
            return (text[..at].trim_end(), Some(rest));
        }
        spaced = character.is_whitespace();
        if !spaced {
            operand_ended = character.is_alphanumeric() || ")._".contains(character);
            only_digits &= character.is_ascii_digit() || "+-.eE".contains(character);
        }
    }
    (text, None)
}

/// `25mm` and `4kg*m^2` end in a unit, but `2m1` is twice a symbol.
fn is_attached_unit(text: &str) -> bool {
    let word = text.split(|c: char| !(c.is_alphanumeric() || c == '_')).next().unwrap_or(text);
    !word.ends_with(|c: char| c.is_ascii_digit()) && Unit::parse(text).is_ok()
}

impl From<FormulaError> for InputError {
    fn from(error: FormulaError) -> Self {
        let converted = Self::new(&error).hint(error.hint());
        if error.is_limit() { converted.past_limit() } else { converted }
    }
}

impl From<UnitError> for InputError {
    fn from(error: UnitError) -> Self {
        Self::new(&error).hint(error.hint())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_told_from_a_symbol() {
        for (text, number, unit) in [
            ("2 m", "2", Some("m")),
            ("2 * m", "2 * m", None),
            ("l + m", "l + m", None),
            ("2m1", "2m1", None),
            ("l m", "l", Some("m")),
            ("1.2e-3", "1.2e-3", None),
            ("1e3mm", "1e3", Some("mm")),
            ("45/2°", "45/2", Some("°")),
            ("0.3*sin(5*t) rad", "0.3*sin(5*t)", Some("rad")),
            (" 4.2  kg m^2 ", "4.2", Some("kg m^2")),
        ] {
            assert_eq!(split(text), (number, unit));
        }
    }

    #[test]
    fn chosen_units_scale_every_dimension() {
        let units = ["g", "mm", "deg"].map(|name| Unit::parse(name).unwrap());
        let units = units.into_iter().fold(Units::default(), Units::with);
        for (dimension, written) in [
            (Dimension::INERTIA, "3 g*mm^2"),
            (Dimension::DENSITY, "3 g/mm^3"),
            (Dimension::ANGLE, "3°"),
            (Dimension::ANGULAR_SPEED, "1/2 rpm"),
        ] {
            let expected = quantity(written, dimension, &Units::default()).unwrap();
            assert_eq!(quantity("3", dimension, &units).unwrap(), expected);
        }
    }

    #[test]
    fn doubtful_values_are_refused() {
        let refused = |text, dimension| quantity(text, dimension, &Units::default()).is_err();
        assert!(refused("30", Dimension::ANGLE) && !refused("0", Dimension::ANGLE));
        for text in ["2 kg", "0 kg", "1 + I", "l", "nan", "-inf", "1,5", "1 000", "", "mm"] {
            assert!(refused(text, Dimension::LENGTH), "{text}");
        }
    }
}
