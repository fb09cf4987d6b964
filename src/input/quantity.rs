//! A number or a formula, and the unit after it.

use super::InputError;
use crate::exact::{Field, Rational, Unreduced, Zero, Zeroness};
use crate::poly::{Doubt, Expr, Formula, FormulaError};
use crate::units::{Dimension, Unit, UnitError, Units};

/// Sines and cosines take time that grows as the cube of an angle's length.
const ANGLE_BITS: usize = 1000;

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
    if let Some((bare, value)) = bare.zip(Unreduced::parse(text)) {
        return Ok(bare.to_si(Rational::from(value).into()));
    }
    if is_placeholder(text.trim()) {
        let error = InputError::new(format!("`{}` is not a value", text.trim()));
        return Err(error.hint("write a number"));
    }
    let (number, written) = split(text);
    let is_inches = || {
        let unit = written.map_or_else(|| bare.cloned(), |written| Unit::parse(written).ok());
        unit.is_some_and(|unit| unit.symbol() == "in")
    };
    if let Some((whole, fraction)) = mixed_number(number).filter(|_| is_inches()) {
        let error = InputError::new(format!("`{number}` may be a sum or a difference"));
        return Err(error.hint(format!("write {whole} + {fraction}, or {whole} - {fraction}")));
    }
    let value = formula(number)?.to_expr()?;
    if !value.is_real() {
        return Err(InputError::new("this is not a real number")
            .hint("`I` is the imaginary unit: call a symbol something else, such as `I1`"));
    }
    if dimension == Dimension::ANGLE && value.coefficient_bits() > ANGLE_BITS {
        let error = InputError::new("this angle has more digits than the limit of 300");
        return Err(error.hint("round it, or take whole turns off it").past_limit());
    }
    match (written, bare) {
        (Some(written), _) => Ok(unit(written, dimension)?.to_si(value)),
        (None, Some(bare)) => Ok(bare.to_si(value)),
        (None, None) if value.is_zero() => Ok(value),
        (None, None) => Err(angle_without_unit(number)),
    }
}

/// The parts of `1-1/2` or `1 1/2`, as drawings in inches write one and a half.
fn mixed_number(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_once(['-', ' '])?;
    let (above, below) = fraction.split_once('/')?;
    let [above, below] = [above, below].map(|part| part.parse::<u8>().ok());
    (whole.parse::<u16>().is_ok() && above? < below? && below?.is_power_of_two())
        .then_some((whole, fraction))
}

/// What spreadsheets and people write for a missing value, some of which would parse as symbols.
fn is_placeholder(text: &str) -> bool {
    let words = ["-", "?", "n/a", "na", "null", "none", "tbd", "unknown"];
    text.starts_with('#') || words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn is_not_finite(text: &str) -> bool {
    let word = text.trim_start_matches(['+', '-']);
    ["inf", "infinity", "nan"].iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether the text stands where a number should, and says that there is none.
pub(super) fn is_no_value(text: &str) -> bool {
    is_placeholder(text) || is_not_finite(text)
}

pub(super) fn formula(text: &str) -> Result<Formula, InputError> {
    if is_not_finite(text) {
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

/// Refuses a value that can be neither told from zero nor shown to be zero.
pub(super) fn settled(value: Expr) -> Result<Expr, InputError> {
    match value.zeroness() {
        Zeroness::Unknown => Err(Doubt::about(&value).into()),
        Zeroness::Zero | Zeroness::NotZero => Ok(value),
    }
}

/// Refuses a value with symbols in it.
pub(super) fn constant(value: Expr) -> Result<Expr, InputError> {
    match value.symbols().first() {
        None => settled(value),
        Some(symbol) => {
            Err(InputError::new(format!("a number is needed, but `{symbol}` is a symbol"))
                .hint("write its value; a unit goes after a space, as in \"25 mm\""))
        }
    }
}

/// The number as a whole one, from zero to the limit `most`.
pub(super) fn count(number: &Expr, most: usize) -> Result<usize, InputError> {
    let remedy = || format!("write a whole number up to {most}");
    if (number - Expr::from(most as i64)).is_positive() {
        let error = InputError::new(format!("this is more than the limit of {most}"));
        return Err(error.hint(remedy()).past_limit());
    }
    let whole = number.as_rational().and_then(|n| usize::try_from(n.to_i64()?).ok());
    whole.ok_or_else(|| InputError::new("this is not a count").hint(remedy()))
}

/// Reads a unit that must measure `dimension`.
pub(super) fn unit(text: &str, dimension: Dimension) -> Result<Unit, InputError> {
    let usual = || {
        let si = Units::default().display(dimension);
        match dimension.description() {
            Some((_, "")) => "leave the unit out".to_owned(),
            Some((_, usual)) if usual != si.symbol() => {
                format!("use a unit such as {usual} or {si}")
            }
            _ => format!("use a unit such as {si}"),
        }
    };
    match Unit::parse(text) {
        Ok(unit) => unit.measuring(dimension).ok_or_else(|| {
            let found = unit.dimension();
            if found * Dimension::ANGLE == dimension && dimension == Dimension::ANGULAR_SPEED {
                let cause = format!("`{text}` may count turns or radians");
                return InputError::new(cause).hint("write Hz or rpm for turns, or rad/s");
            }
            let cause = format!("`{text}` is the unit of {found}, but this is {dimension}");
            InputError::new(cause).hint(usual())
        }),
        Err(error) if error.suggests_other_than(dimension) => {
            Err(InputError::from(error).hint(usual()))
        }
        Err(error) => Err(error.into()),
    }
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
            || (only_digits && rest == "/min")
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
        let converted = Self::new(&error).hint(error.remedy());
        if error.is_limit() { converted.past_limit() } else { converted }
    }
}

impl From<Doubt> for InputError {
    fn from(doubt: Doubt) -> Self {
        Self::new(&doubt).hint(doubt.remedy()).past_limit()
    }
}

impl From<UnitError> for InputError {
    fn from(error: UnitError) -> Self {
        Self::new(&error).hint(error.remedy())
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
        for text in
            ["2 kg", "0 kg", "1 + I", "l", "nan", "-inf", "1,5", "1 000", "", "mm", "1-1/2 in"]
        {
            assert!(refused(text, Dimension::LENGTH), "{text}");
        }
    }
}
