//! What `--sweep` varies: `NAME=FROM:TO:COUNT`.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::RotorFile;
use crate::exact::Field;
use crate::input::{InputError, quantity};
use crate::poly::{Expr, Var};
use crate::rotor::study::{Axis, Target};
use crate::rotor::{Parameter, Part};
use crate::units::Dimension;

const USUAL_COUNT: usize = 11;
const MOST_POINTS: usize = 1_000_000;
const FORM: &str = "write PART.r=FROM:TO:COUNT, with a part's name or number and mass, r or angle, as in \
    2.angle=0:360deg:13; `speed` or a symbol of the file may stand before the `=` too";

impl RotorFile {
    /// The axes of a sweep, which together give every symbol of the resultant a value.
    pub(crate) fn axes(&self, flags: &[String]) -> Result<Vec<Axis>, InputError> {
        if flags.len() > 2 || self.rotor().parts().is_empty() {
            return Err(InputError::new(
                "a sweep varies one or two parameters of a rotor with parts",
            )
            .hint(FORM));
        }
        let motion = [&self.study.speed, &self.study.acceleration];
        let numbers = self.rotor().parts().iter().flat_map(Part::numbers).chain(motion);
        let symbols: BTreeSet<_> =
            numbers.filter(|number| !number.is_constant()).flat_map(Expr::symbols).collect();
        let in_flag = |flag: &str, error: InputError| {
            let named = InputError::new(format!("--sweep {flag}: {}", error.cause()));
            named.hint(error.remedy().unwrap_or(FORM))
        };
        let ranges = flags
            .iter()
            .map(|flag| self.range(flag, &symbols).map_err(|error| in_flag(flag, error)));
        let ranges: Vec<_> = ranges.try_collect()?;
        if ranges.iter().fold(1usize, |points, (.., count)| points.saturating_mul(*count))
            > MOST_POINTS
        {
            let error = InputError::new(format!(
                "the sweep has more points than the limit of {MOST_POINTS}"
            ));
            return Err(error.hint("use a smaller COUNT").past_limit());
        }
        let axes = ranges
            .into_iter()
            .map(|(target, ends, count)| Axis::new(target, ends, count))
            .collect_vec();
        if axes.iter().tuple_windows().any(|(a, b)| a.target == b.target) {
            return Err(
                InputError::new("both sweeps vary the same parameter").hint("keep one of them")
            );
        }
        match self.study.open_symbols(&axes).first() {
            None => Ok(axes),
            Some(open) => {
                Err(InputError::new(format!("the sweep leaves `{open}` without a value"))
                    .hint("write its value in the file, or sweep it too"))
            }
        }
    }

    fn range(
        &self,
        flag: &str,
        symbols: &BTreeSet<Var>,
    ) -> Result<(Target, [Expr; 2], usize), InputError> {
        let malformed = || InputError::new("this is not a name and a range");
        let (name, range) = flag.rsplit_once('=').ok_or_else(malformed)?;
        let range = range.replacen("..", ":", 1);
        let (from, to, count) = match range.split(':').collect_vec()[..] {
            [from, to] => (from, to, USUAL_COUNT),
            [from, to, count] => (from, to, count.trim().parse().unwrap_or(0)),
            _ => return Err(malformed()),
        };
        if count < 2 {
            return Err(InputError::new("COUNT is the number of values, a whole number from 2"));
        }
        let target = self.target(name.trim(), symbols)?;
        let dimension = match target {
            Target::Part(_, parameter) => parameter.dimension(),
            Target::Speed => Dimension::ANGULAR_SPEED,
            Target::Symbol(_) => Dimension::NONE,
        };
        // In `100:200mm` the unit serves both ends.
        let written = quantity::split(to).1.or(quantity::split(from).1);
        let written = written.map(|unit| quantity::unit(unit, dimension)).transpose()?;
        let is_size = matches!(dimension, Dimension::MASS | Dimension::LENGTH);
        let own = self.flags.units().bare(dimension);
        if written.is_none() && self.tree.is_none() && is_size && own != self.units.bare(dimension)
        {
            let error =
                InputError::new("the range has no unit, and the list of parts is not in SI");
            return Err(error.hint(format!(
                "write it after the second end, as in {to}{}",
                self.units.display(dimension)
            )));
        }
        let bare = written.or(own);
        let [from, to] = [from, to]
            .map(|end| quantity::constant(quantity::read(end, dimension, bare.as_ref())?));
        let ends = [from?, to?];
        if matches!(target, Target::Part(_, Parameter::Mass | Parameter::Radius))
            && ends.iter().any(Expr::is_negative)
        {
            return Err(InputError::new("a mass or a radius cannot be negative")
                .hint("start the range at zero"));
        }
        Ok((target, ends, count))
    }

    fn target(&self, name: &str, symbols: &BTreeSet<Var>) -> Result<Target, InputError> {
        if symbols.contains(&Var::new(name)) {
            return Ok(Target::Symbol(Var::new(name)));
        }
        let Some((part, key)) = name.rsplit_once('.') else {
            return (name == "speed")
                .then_some(Target::Speed)
                .ok_or_else(|| InputError::new(format!("the rotor has no parameter `{name}`")));
        };
        let keys = Parameter::ALL.map(Parameter::key);
        let parameter = Parameter::ALL
            .into_iter()
            .find(|p| p.key() == key || key == "radius" && *p == Parameter::Radius);
        let parameter = parameter
            .ok_or_else(|| InputError::new(format!("a part has no `{key}`")).suggest(key, &keys))?;
        let names = &self.study.names;
        let by_number =
            part.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
        let known = || names.iter().flatten().map(String::as_str).take(1000).collect_vec();
        match (
            names.iter().positions(|name| name.as_deref() == Some(part)).at_most_one(),
            by_number,
        ) {
            (Ok(Some(index)), _) => Ok(Target::Part(index, parameter)),
            (Ok(None), Some(number)) => Ok(Target::Part(number - 1, parameter)),
            (Ok(None), None) => {
                Err(InputError::new(format!("none of the {} parts is `{part}`", names.len()))
                    .suggest(part, &known()))
            }
            (Err(_), _) => Err(InputError::new(format!("several parts are called `{part}`"))
                .hint("give the part's number")),
        }
    }
}
