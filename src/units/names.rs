//! The units that have names, with their exact definitions.

use super::{Dimension as D, Unit};
use crate::exact::Rational;

/// Spellings (the symbol first), dimension, size in SI as a quotient, and the power of π in it.
type Definition = (&'static [&'static str], D, (i64, i64), i32);

/// The pound-force, 0.45359237 kg times 9.80665 m/s², in units of 1e-13 N.
const POUND_FORCE: i64 = 45_359_237 * 980_665;

const DEFINITIONS: &[Definition] = &[
    (&["m", "metre", "meter"], D::LENGTH, (1, 1), 0),
    (&["km", "kilometre", "kilometer"], D::LENGTH, (1000, 1), 0),
    (&["dm"], D::LENGTH, (1, 10), 0),
    (&["cm", "centimetre", "centimeter"], D::LENGTH, (1, 100), 0),
    (&["mm", "millimetre", "millimeter"], D::LENGTH, (1, 1000), 0),
    (&["µm", "μm", "um", "micron", "micrometre", "micrometer"], D::LENGTH, (1, 1_000_000), 0),
    (&["nm"], D::LENGTH, (1, 1_000_000_000), 0),
    (&["in", "inch", "inches"], D::LENGTH, (254, 10_000), 0),
    (&["mil", "thou"], D::LENGTH, (254, 10_000_000), 0),
    (&["ft", "foot", "feet"], D::LENGTH, (3048, 10_000), 0),
    (&["kg", "kilogram"], D::MASS, (1, 1), 0),
    (&["g", "gram"], D::MASS, (1, 1000), 0),
    (&["mg", "milligram"], D::MASS, (1, 1_000_000), 0),
    (&["µg", "μg", "ug"], D::MASS, (1, 1_000_000_000), 0),
    (&["grain"], D::MASS, (6_479_891, 100_000_000_000), 0),
    (&["tonne"], D::MASS, (1000, 1), 0),
    (&["lb", "lbm", "lbs", "pound"], D::MASS, (45_359_237, 100_000_000), 0),
    (&["oz", "ounce"], D::MASS, (45_359_237, 1_600_000_000), 0),
    (&["slug"], D::MASS, (POUND_FORCE, 3_048_000_000_000), 0),
    (&["slinch"], D::MASS, (POUND_FORCE, 254_000_000_000), 0),
    (&["cc", "ml"], D::VOLUME, (1, 1_000_000), 0),
    (&["rad", "radian"], D::ANGLE, (1, 1), 0),
    (&["mrad"], D::ANGLE, (1, 1000), 0),
    (&["°", "º", "˚", "deg", "degree"], D::ANGLE, (1, 180), 1),
    (&["rev", "turn", "revolution", "cycle"], D::ANGLE, (2, 1), 1),
    (&["s", "sec", "second"], D::TIME, (1, 1), 0),
    (&["ms"], D::TIME, (1, 1000), 0),
    (&["min", "minute"], D::TIME, (60, 1), 0),
    (&["h", "hour"], D::TIME, (3600, 1), 0),
    (&["rpm", "cpm"], D::ANGULAR_SPEED, (1, 30), 1),
    (&["krpm"], D::ANGULAR_SPEED, (100, 3), 1),
    (&["Hz", "rps", "cps", "hertz"], D::ANGULAR_SPEED, (2, 1), 1),
    (&["kHz"], D::ANGULAR_SPEED, (2000, 1), 1),
    (&["N", "newton"], D::FORCE, (1, 1), 0),
    (&["kN"], D::FORCE, (1000, 1), 0),
    (&["kgf"], D::FORCE, (980_665, 100_000), 0),
    (&["gf"], D::FORCE, (980_665, 100_000_000), 0),
    (&["ozf"], D::FORCE, (POUND_FORCE, 160_000_000_000_000), 0),
    (&["lbf"], D::FORCE, (POUND_FORCE, 10_000_000_000_000), 0),
    (&["Nm"], D::TORQUE, (1, 1), 0),
    (&["J", "joule"], D::TORQUE, (1, 1), 0),
    (&["W", "watt"], D::POWER, (1, 1), 0),
    (&["kW"], D::POWER, (1000, 1), 0),
];

/// Names whose capitals are another unit: megametres, megagrams, giga-anything, nanometres.
const CASE_MATTERS: &[&str] = &["Mm", "Mg", "Ms", "NM", "nM", "Ml"];

/// The unit called `name`, in any letter case that leaves no doubt, or in the plural.
pub(super) fn lookup(name: &str) -> Option<Unit> {
    let find = |matches: &dyn Fn(&str) -> bool| {
        let &(names, dimension, (numerator, denominator), pi) =
            DEFINITIONS.iter().find(|(names, ..)| names.iter().any(|name| matches(name)))?;
        Some(Unit::named(names[0], dimension, Rational::new(numerator, denominator), pi))
    };
    find(&|known| known == name).or_else(|| {
        let plural_of = name.strip_suffix(['s', 'S']).filter(|word| word.len() > 2);
        find(&|known| {
            !CASE_MATTERS.contains(&name)
                && (known.eq_ignore_ascii_case(name)
                    || plural_of.is_some_and(|word| known.eq_ignore_ascii_case(word)))
        })
    })
}

/// The unit that `name` is short for where `rest` follows it, as in `r/min` and `t/mm^3`. Anywhere
/// else these letters are too useful as symbols.
pub(super) fn abbreviated(name: &str, rest: &str) -> Option<Unit> {
    let is_per = |units: &[&str]| {
        let below = rest.strip_prefix('/').unwrap_or_default().to_ascii_lowercase();
        units.iter().any(|unit| below.starts_with(unit))
    };
    match name {
        "r" | "R" | "U" | "tr" if is_per(&["min", "s"]) => lookup("rev"),
        "t" if is_per(&["mm", "m^3", "m³", "m3"]) => lookup("tonne"),
        _ => None,
    }
}

/// A mass and a length written as one word, as in `gmm` and `kgm²`.
pub(super) fn mass_and_length(name: &str) -> Option<(Unit, Unit)> {
    ["kg", "g", "oz", "lb"].into_iter().find_map(|mass| {
        let length = lookup(name.strip_prefix(mass)?)?;
        // `gm` is also an old way to write grams.
        (length.dimension() == D::LENGTH && name != "gm").then_some((lookup(mass)?, length))
    })
}

/// Every spelling of every unit.
pub(super) fn spellings() -> impl Iterator<Item = &'static str> {
    DEFINITIONS.iter().flat_map(|(names, ..)| names.iter().copied())
}
