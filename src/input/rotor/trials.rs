//! Measured runs, in the notation `170@112`.

use itertools::Itertools;

use super::planes::plane;
use super::section::Section;
use super::values::items;
use crate::exact::{Field, Zero};
use crate::input::{InputError, Value, quantity};
use crate::rotor::setup::{Measurements, Phasor, Plane, Trial};
use crate::units::{Dimension, Unit};

const MOST_TRIALS: usize = 20;
const MOST_READINGS: usize = 200;

/// `planes` are those that the file lists, if any.
pub(super) fn read(
    section: &Section,
    planes: &[Plane],
) -> Result<Option<Measurements>, InputError> {
    let (initial, list) = match (
        section.get("readings"),
        section.get("trials"),
        section.get("phase"),
    ) {
        (Some(initial), Some(list), _) => (initial, list),
        (None, None, None) => return Ok(None),
        _ => {
            return Err(section.error("balancing by trial runs needs both `readings` and `trials`").hint(
                "give the first run as readings = [\"170@112\"], and each later one as [[rotor.trials]] with `mass` and `readings`",
            ));
        }
    };
    let (first, runs) = (readings(&initial)?, list.list()?);
    if runs.len() > MOST_TRIALS || first.len() > MOST_READINGS {
        let cause =
            format!("the limits are {MOST_TRIALS} trial runs and {MOST_READINGS} readings in each");
        return Err(list.error(cause).hint("leave out those that matter least").past_limit());
    }
    if runs.is_empty() || first.len() < runs.len() {
        let cause = format!(
            "{} readings cannot determine corrections in {} planes",
            first.len(),
            runs.len()
        );
        return Err(initial
            .error(cause)
            .hint("give one trial run for each plane, and at least as many readings in each run"));
    }
    if !planes.is_empty() && planes.len() != runs.len() {
        let cause = format!("there are {} planes, but {} trial runs", planes.len(), runs.len());
        return Err(list.error(cause).hint("give one trial run for each plane"));
    }
    let mut trials: Vec<Trial> = Vec::new();
    for (order, run) in runs.iter().enumerate() {
        let table = run.table(&["plane", "mass", "radius", "readings", "kept"])?;
        let number =
            table.get("plane").map_or(Ok(order + 1), |number| number.count(MOST_TRIALS))?;
        let number = number
            .checked_sub(1)
            .filter(|&number| number < runs.len())
            .filter(|&number| trials.iter().all(|trial| trial.number != number));
        let number = number.ok_or_else(|| {
            run.error("each plane needs exactly one trial run").hint("number the planes from 1")
        })?;
        let (mass, later) = (table.require("mass")?, table.require("readings")?);
        let trial = Trial {
            number,
            plane: planes
                .get(number)
                .cloned()
                .map_or_else(|| plane(section, None, number, runs.len()), Ok)?,
            radius: table
                .get("radius")
                .map(|radius| radius.positive(Dimension::LENGTH))
                .transpose()?,
            mass: phasor(&mass, Dimension::MASS)?,
            readings: readings(&later)?,
            is_kept: table.get("kept").map(|flag| flag.boolean()).transpose()? == Some(true),
        };
        if trial.mass.0.is_zero() {
            return Err(mass
                .error("a trial mass cannot be zero")
                .hint("write the mass that was fitted"));
        }
        if trial.readings.len() != first.len() {
            let cause = format!(
                "this run has {} readings, but the first has {}",
                trial.readings.len(),
                first.len()
            );
            return Err(later.error(cause).hint("read the same sensors in every run"));
        }
        if trial.plane.radius.as_ref().is_some_and(|radius| !radius.is_constant()) {
            return Err(run
                .error("the radius of this run's plane is a symbol")
                .hint("write its value"));
        }
        trials.push(trial);
    }
    let phase =
        section.get("phase").map(|phase| phase.choice(&["same", "opposite"])).transpose()?;
    Ok(Some(Measurements { initial: first, trials, opposite_phase: phase == Some("opposite") }))
}

/// The unit that the first trial mass is written in.
pub(super) fn mass_unit(section: &Section) -> Option<Unit> {
    let first = *section.get("trials")?.list().ok()?.first()?;
    let (size, _) = first.peek("mass")?.string().ok()?.split_once(['@', '∠'])?;
    quantity::unit(quantity::split(size).1?, Dimension::MASS).ok()
}

fn readings(value: &Value) -> Result<Vec<Phasor>, InputError> {
    items(value).iter().map(|reading| phasor(reading, Dimension::NONE)).try_collect()
}

/// A size, `@` or `∠`, and an angle, which in this notation is in degrees unless it has a unit.
fn phasor(value: &Value, dimension: Dimension) -> Result<Phasor, InputError> {
    let form = match dimension {
        Dimension::MASS => "write the mass and its angle in degrees, as in \"1.15 g@0\"",
        _ => {
            "write the amplitude and its phase in degrees, as in \"170@112\", all in one unit and without its name"
        }
    };
    let read = || {
        let parts = value.string()?.split_once(['@', '∠']);
        let (size, angle) =
            parts.ok_or_else(|| InputError::new("this has no `@` and no angle").hint(form))?;
        let size =
            quantity::quantity(size, dimension, value.units()).map_err(|error| error.hint(form))?;
        if size.is_negative() {
            return Err(InputError::new("the size before `@` cannot be negative")
                .hint("add 180 to the angle instead"));
        }
        let angle = quantity::read(angle, Dimension::ANGLE, Some(&Unit::parse("deg")?))?;
        Ok((size, quantity::constant(angle)?))
    };
    read().map_err(|error| error.at(value.place()))
}
