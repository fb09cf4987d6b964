//! The keys of `[rotor]`: how it runs, where it is held, and what is asked.

use super::tolerance::{self, Tolerances};
use super::{Listed, planes, trials};
use crate::exact::{Field, Rational, Zero};
use crate::input::{InputError, Place, Table, Tree, Value, quantity};
use crate::poly::Expr;
use crate::rotor::study::{Requirement, Study};
use crate::rotor::{Distribution, Grade, PlanePair};
use crate::units::{Dimension, Units};

/// In a length or a rate of motion.
const MOST_TERMS: usize = 8;
pub(super) const KEYS: &[&str] = &[
    "name",
    "speed",
    "acceleration",
    "gravity",
    "position",
    "bearings",
    "planes",
    "correction_radius",
    "holes",
    "remove",
    "grade",
    "mass",
    "com",
    "tolerance",
    "distribution",
    "parts",
    "readings",
    "phase",
    "trials",
];

/// The section of a file, under the flags that override it.
#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    file: Option<Table<'a>>,
    flags: Table<'a>,
}

impl<'a> Settings<'a> {
    pub(super) fn new(file: Option<&'a Tree>, flags: &'a Tree) -> Result<Self, InputError> {
        let section = |tree: &'a Tree| {
            if let Some(other) =
                ["links", "fourbar", "lamina"].iter().find_map(|key| tree.peek(key))
            {
                let error = other.key_place().error("this file does not describe a rotor");
                return Err(error.hint("`counterpoise new rotor` writes one that does"));
            }
            if let Some(stray) = KEYS[1..].iter().find_map(|key| tree.peek(key)) {
                let key = stray.key();
                let error = stray.key_place().error(format!("`{key}` stands outside [rotor]"));
                return Err(error.hint(format!("move it there, or write `rotor.{key}`")));
            }
            tree.root(&["rotor", "name"])?.require("rotor")?.table(KEYS)
        };
        Ok(Self { file: file.map(section).transpose()?, flags: flags.root(KEYS)? })
    }

    pub(super) fn get(&self, key: &str) -> Option<Value<'a>> {
        self.flags.get(key).or_else(|| self.file?.get(key))
    }

    pub(super) fn study(&self, listed: Vec<Listed>) -> Result<Study, InputError> {
        let planes = planes::read(self)?;
        let measurements = trials::read(self, &planes)?;
        if listed.is_empty() && measurements.is_none() && self.get("grade").is_none() {
            return Err(self
                .error("the rotor has no parts")
                .hint("add [[rotor.parts]] with mass, r, angle and z"));
        }
        let planes = planes::of_parts(self, planes, !listed.is_empty(), measurements.is_some())?;
        let speed = match self.get("speed") {
            Some(speed) => short(&speed, Dimension::ANGULAR_SPEED)?,
            None if listed.is_empty() && self.get("grade").is_none() => Expr::zero(),
            None => {
                let hint = "write speed = \"1500 rpm\" under [rotor], or give --speed \"1500 rpm\"";
                return Err(self.error("the rotor has no `speed`").hint(hint));
            }
        };
        let common = self.get("tolerance").map(|value| Tolerances::read(&value)).transpose()?;
        let acceleration =
            self.get("acceleration").map(|value| short(&value, Dimension::ANGULAR_ACCELERATION));
        let distribution =
            self.get("distribution").map(|value| value.choice(&["normal", "uniform"]));
        let tolerances = tolerance::resolve(&listed, common.as_ref())?;
        let grade = self.grade(&speed, &listed)?;
        let (names, parts): (_, Vec<_>) =
            listed.into_iter().map(|listed| (listed.name, listed.part)).unzip();
        Ok(Study {
            rotor: parts.into_iter().collect(),
            names,
            speed,
            acceleration: acceleration.transpose()?.unwrap_or_default(),
            gravity: self.get("gravity").map(|value| gravity(&value)).transpose()?.flatten(),
            position: self
                .get("position")
                .map(|value| angle(&value))
                .transpose()?
                .unwrap_or_default(),
            bearings: self.get("bearings").map(|value| bearings(&value)).transpose()?,
            planes,
            grade,
            tolerances,
            distribution: match distribution.transpose()? {
                Some("uniform") => Distribution::Uniform,
                _ => Distribution::Normal,
            },
            measurements,
        })
    }

    fn grade(&self, speed: &Expr, parts: &[Listed]) -> Result<Option<Requirement>, InputError> {
        let Some(value) = self.get("grade") else {
            return self.get("mass").or(self.get("com")).map_or(Ok(None), |unused| {
                let error = unused
                    .key_place()
                    .error(format!("`{}` serves only a `grade` here", unused.key()));
                Err(error.hint("add `grade`, or move this to one of the [[rotor.parts]]"))
            });
        };
        let text = value.string()?.trim().trim_start_matches(['G', 'g']).trim_end_matches("mm/s");
        let number =
            quantity::quantity(text, Dimension::NONE, value.units()).ok().filter(Expr::is_positive);
        let number = number.ok_or_else(|| {
            value.error("this is not a balance grade").hint("write it as 6.3 or \"G 6.3\"")
        })?;
        if speed.is_zero() {
            return Err(value
                .error("a rotor at rest has no permissible unbalance")
                .hint("give its greatest service speed"));
        }
        let mass = self.get("mass").map(|mass| mass.positive(Dimension::MASS)).transpose()?;
        let own = || parts.iter().map(|listed| listed.part.body().mass().clone()).sum::<Expr>();
        if mass.is_none() && (own().is_zero() || own().is_negative()) {
            return Err(value
                .error("a grade needs the mass of the whole rotor")
                .hint("add `mass` under [rotor], or give --mass"));
        }
        let centre = self.get("com").map(|centre| centre.number(Dimension::LENGTH)).transpose()?;
        Ok(Some(Requirement { grade: Grade::new(number), mass, centre }))
    }

    pub(super) fn error(&self, cause: &str) -> InputError {
        self.file.map_or_else(|| InputError::new(cause), |table| table.error(cause))
    }
}

/// The items of a list, or the value itself if it is none.
pub(super) fn items<'a>(value: &Value<'a>) -> Vec<Value<'a>> {
    value.list().unwrap_or_else(|_| vec![*value])
}

/// A list of exactly `N` items, which `form` shows.
pub(super) fn exactly<const N: usize>(
    value: &Value,
    form: &str,
    read: impl Fn(&Value) -> Result<Expr, InputError>,
) -> Result<[Expr; N], InputError> {
    let all: Vec<_> = items(value).iter().map(read).collect::<Result<_, _>>()?;
    all.try_into().map_err(|found: Vec<_>| {
        let error =
            value.error(format!("`{}` needs {N} values, but has {}", value.key(), found.len()));
        error.hint(format!("write {form}"))
    })
}

/// A length, which may hold symbols.
pub(super) fn length(value: &Value) -> Result<Expr, InputError> {
    short(value, Dimension::LENGTH)
}

/// A value that may hold symbols, and whose powers will be taken.
pub(super) fn short(value: &Value, dimension: Dimension) -> Result<Expr, InputError> {
    checked_terms(value.symbolic(dimension)?, || value.place())
}

pub(super) fn checked_terms(
    value: Expr,
    place: impl FnOnce() -> Place,
) -> Result<Expr, InputError> {
    if value.term_count() <= MOST_TERMS {
        return Ok(value);
    }
    let error = place().error(format!("this has more terms than the limit of {MOST_TERMS}"));
    Err(error.hint("write one symbol for the whole, or a decimal").past_limit())
}

/// An angle, which may hold symbols.
pub(super) fn angle(value: &Value) -> Result<Expr, InputError> {
    value
        .symbolic(Dimension::ANGLE)
        .or_else(|error| value.string().ok().and_then(angle_in_symbols).ok_or(error))
}

/// An angle such as `phi` or `pi - phi` needs no unit, since it holds no number of degrees.
pub(super) fn angle_in_symbols(text: &str) -> Option<Expr> {
    let angle = quantity::symbolic_quantity(text, Dimension::NONE, &Units::default()).ok()?;
    let zeros: Vec<_> = angle.symbols().into_iter().map(|symbol| (symbol, Expr::zero())).collect();
    let is_plain = !zeros.is_empty() && angle.substitute(&zeros)?.as_multiple_of_pi().is_some();
    is_plain.then_some(angle)
}

/// `true` or a size is gravity along −y, as on a level shaft; a list is the vector itself.
fn gravity(value: &Value) -> Result<Option<[Expr; 3]>, InputError> {
    let read = |value: &Value| short(value, Dimension::ACCELERATION);
    let size = match value.boolean() {
        Ok(false) => return Ok(None),
        Ok(true) => Rational::new(980_665, 100_000).into(),
        Err(_) => match items(value).as_slice() {
            [size] => read(size)?,
            _ => {
                return exactly(value, "[x, y, z], or one size for gravity along -y", read)
                    .map(Some);
            }
        },
    };
    if size.is_negative() {
        let error = value.error("the size of gravity cannot be negative");
        return Err(error.hint("a size acts along -y; for another direction write [x, y, z]"));
    }
    Ok(Some([Expr::zero(), -size, Expr::zero()]))
}

fn bearings(value: &Value) -> Result<PlanePair<Expr>, InputError> {
    let [first, second] =
        exactly(value, "the z of each of two bearings, as in [-0.5, 0.5]", length)?;
    PlanePair::new(first, second).ok_or_else(|| {
        value
            .error("the two bearings coincide, so they cannot hold a moment")
            .hint("give them different z")
    })
}
