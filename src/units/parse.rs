//! Reading a unit from text.

use super::unit::SUPERSCRIPTS;
use super::{Dimension, Unit, names};
use crate::spelling;

/// The most characters in a unit. It also bounds the nesting of brackets.
const LONGEST: usize = 64;

/// Why text is not a unit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct UnitError {
    cause: String,
    hint: String,
    /// The dimension of the unit that the hint suggests.
    suggested: Option<Dimension>,
}

impl UnitError {
    /// What to write instead.
    pub fn remedy(&self) -> &str {
        &self.hint
    }

    /// Whether the hint suggests a unit that does not measure `dimension`.
    pub(crate) fn suggests_other_than(&self, dimension: Dimension) -> bool {
        self.suggested.is_some_and(|suggested| suggested != dimension)
    }

    fn new(cause: impl Into<String>) -> Self {
        let hint = "write a unit like mm, rad/s or kg*mm^2".into();
        Self { cause: cause.into(), hint, suggested: None }
    }

    fn unknown(name: &str) -> Self {
        // A name that is refused for its letter case, as `Mg` is, differs by powers of a thousand.
        let is_slip = name != "pi" && !names::spellings().any(|s| s.eq_ignore_ascii_case(name));
        let meant = spelling::nearest(name, names::spellings().filter(|_| is_slip));
        let hint = match meant {
            Some(known) => format!("did you mean `{known}`?"),
            None => "units include mm, in, g, lb, deg and rpm; write a product with `*`".into(),
        };
        let suggested = meant.and_then(names::lookup).map(|unit| unit.dimension());
        Self { cause: format!("unknown unit `{name}`"), hint, suggested }
    }
}

impl Unit {
    /// Reads a product or quotient of named units with one-digit powers: `mm`, `kg*mm^2`, `kg·m²`,
    /// `oz-in`, `g/cm3`, `rad s⁻¹`, `kg/(m*s)`.
    pub fn parse(text: &str) -> Result<Self, UnitError> {
        if text.chars().nth(LONGEST).is_some() {
            return Err(UnitError::new(format!("a unit has at most {LONGEST} characters")));
        }
        let mut parser = Parser(text);
        let unit = parser.product()?;
        match parser.0.chars().next() {
            None => Ok(unit),
            Some(stray) => Err(UnitError::new(format!("unexpected `{stray}` in a unit"))),
        }
    }

    /// The unit, if it measures `dimension`; or else what the trade means by it there. A speed in
    /// `1/min` counts turns, the pound of `lb-in-s^2` is a force, and `kgf` is what a kilogram
    /// weighs. `1/s` is left out: it may count turns or radians.
    pub(crate) fn measuring(&self, dimension: Dimension) -> Option<Self> {
        const WEIGHTS: [[&str; 2]; 4] = [["kg", "kgf"], ["g", "gf"], ["lb", "lbf"], ["oz", "ozf"]];
        let swapped = |from: usize| {
            self.factors.iter().try_fold(Self::one(), |unit, &(name, power)| {
                let pair = WEIGHTS.iter().find(|pair| pair[from] == name);
                Some(unit.times(&names::lookup(pair.map_or(name, |pair| pair[1 - from]))?, power))
            })
        };
        let meant = match self.factors[..] {
            _ if self.dimension() == dimension => Some(self.clone()),
            [("min", -1)] => names::lookup("rpm"),
            _ if self.factors.contains(&("s", 2)) => swapped(0),
            _ => swapped(1),
        };
        meant.filter(|unit| unit.dimension() == dimension)
    }
}

/// The text that is still to be read.
struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn eat(&mut self, options: &[&str]) -> bool {
        let rest = options.iter().find_map(|option| self.0.strip_prefix(option));
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn product(&mut self) -> Result<Unit, UnitError> {
        let mut unit = self.factor()?;
        loop {
            self.0 = self.0.trim_start();
            if self.0.is_empty() || self.0.starts_with(')') {
                return Ok(unit);
            }
            let divide = self.eat(&["/"]);
            if !divide {
                self.eat(&["*", "·", "⋅", "∙", "×", ".", "-"]);
            }
            unit = unit.times(&self.factor()?, if divide { -1 } else { 1 });
        }
    }

    fn factor(&mut self) -> Result<Unit, UnitError> {
        self.0 = self.0.trim_start();
        if self.eat(&["("]) {
            let inner = self.product()?;
            let closed = self.eat(&[")"]);
            return if closed { Ok(inner) } else { Err(UnitError::new("a `(` is not closed")) };
        }
        if self.0.starts_with("/min") || self.0.starts_with("1/") && self.eat(&["1"]) {
            return Ok(Unit::one());
        }
        if self.eat(&["r.p.m.", "r.p.m", "R.P.M.", "R.P.M"]) {
            return Unit::parse("rpm");
        }
        let end = self.0.find(|c: char| !(c.is_alphabetic() || "°˚".contains(c)));
        let (name, rest) = self.0.split_at(end.unwrap_or(self.0.len()));
        if name.is_empty() {
            return Err(UnitError::new("expected the name of a unit"));
        }
        self.0 = rest;
        let (before, base) = match names::lookup(name).or_else(|| names::abbreviated(name, rest)) {
            Some(unit) => (Unit::one(), unit),
            None => names::mass_and_length(name).ok_or_else(|| UnitError::unknown(name))?,
        };
        Ok(before.times(&base, self.power()?))
    }

    fn power(&mut self) -> Result<i32, UnitError> {
        let marked = self.eat(&["^", "**"]);
        let bracketed = marked && self.eat(&["("]);
        // In `oz-in` the hyphen is a product; in `s-1` it is a sign.
        let signed = self.0.strip_prefix(['-', '−', '⁻']);
        let mut digits = signed.unwrap_or(self.0).chars();
        let digit = digits.next().and_then(|c| {
            (0..10).find(|&n| c == SUPERSCRIPTS[n as usize] || c.to_digit(10) == Some(n as u32))
        });
        let bad_power = || UnitError::new("the power of a unit is a whole number from -9 to 9");
        let Some(digit) = digit else { return if marked { Err(bad_power()) } else { Ok(1) } };
        self.0 = digits.as_str();
        if self.0.starts_with(char::is_numeric) || (bracketed && !self.eat(&[")"])) {
            return Err(bad_power());
        }
        Ok(if signed.is_some() { -digit } else { digit })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Dimension;

    #[test]
    fn spellings_of_one_unit_agree() {
        let groups: [&[&str]; 5] = [
            &["kg*m^2", "kg·m²", "kg m2", "kgm²", "kg.m**2", "Kg*m*m", "(kg)*m^(2)"],
            &["rad/s", "rad s⁻¹", "rad*s^-1", "rad s-1", "radians/sec"],
            &["µm", "μm", "um", "microns"],
            &["oz*in", "oz-in", "ozin"],
            &["deg", "°", "Degrees", "DEG"],
        ];
        for group in groups {
            for spelling in group {
                assert_eq!(Unit::parse(spelling), Ok(Unit::parse(group[0]).unwrap()), "{spelling}");
            }
        }
    }

    #[test]
    fn sizes_are_exact() {
        let scale = |text| Unit::parse(text).unwrap().scale();
        assert_eq!(scale("in").to_string(), "127/5000");
        assert_eq!(scale("g/cm^3").to_string(), "1000");
        assert_eq!(scale("rpm"), scale("rev/min"));
        assert_eq!(scale("Hz"), scale("rev/s"));
        assert_eq!(scale("lbf"), scale("slug*ft/s^2"));
        assert_eq!(Unit::parse("kg*m/s^2").unwrap().dimension(), Dimension::FORCE);
    }

    #[test]
    fn doubtful_units_are_refused() {
        for text in ["", "Mg", "gm", "m^", "m^10", "m^2.5", "kg/", "(m", "m)", "furlong"] {
            assert!(Unit::parse(text).is_err(), "{text}");
        }
        assert_eq!(Unit::parse("rmp").unwrap_err().remedy(), "did you mean `rpm`?");
    }
}
