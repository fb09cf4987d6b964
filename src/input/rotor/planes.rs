//! The planes in which to correct: where, at what radius, in which holes, and whether by drilling.

use itertools::Itertools;

use super::section::Section;
use super::values::{evenly_spaced, items, length};
use crate::input::{InputError, Value};
use crate::poly::Expr;
use crate::rotor::setup::Plane;
use crate::units::Dimension;

const MOST_HOLES: usize = 3600;
/// The keys of `[rotor]` that stand for a key of every plane.
pub(super) const COMMON_KEYS: [&str; 3] = ["correction_radius", "holes", "remove"];

/// The planes that are listed; none if there is no list.
pub(super) fn read(section: &Section) -> Result<Vec<Plane>, InputError> {
    let Some(list) = section.get("planes") else { return Ok(Vec::new()) };
    let values = items(&list);
    let plane = |(index, value)| plane(section, Some(value), index, values.len());
    let planes: Vec<_> = values.iter().enumerate().map(plane).try_collect()?;
    let heights = planes.iter().filter_map(|plane| plane.height.as_ref()).take(100).collect_vec();
    if heights.iter().enumerate().any(|(k, height)| heights[..k].contains(height)) {
        let error = list.error("two correction planes coincide, so they cannot cancel a couple");
        return Err(error.hint("give them different z, or keep only one"));
    }
    Ok(planes)
}

/// The planes in which the parts are corrected, or between which a grade is shared.
pub(super) fn of_parts(
    section: &Section,
    planes: Vec<Plane>,
    has_parts: bool,
    has_trials: bool,
) -> Result<Vec<Plane>, InputError> {
    let common = COMMON_KEYS.iter().find_map(|key| section.get(key));
    match (section.get("planes"), common) {
        (Some(list), _) if planes.len() > 2 && (has_parts || !has_trials) => Err(list
            .error(format!("a rigid rotor is corrected in one or two planes, not {}", planes.len()))
            .hint("keep two of them")),
        (_, Some(unused)) if planes.is_empty() && !has_trials => Err(unused
            .key_place()
            .error(format!("`{}` needs a plane to correct in", unused.key()))
            .hint("add planes = [0], or give --planes 0")),
        _ => Ok(planes),
    }
}

/// The plane with this index among `count`. What its own table leaves out comes from `[rotor]`.
pub(super) fn plane(
    section: &Section,
    value: Option<&Value>,
    index: usize,
    count: usize,
) -> Result<Plane, InputError> {
    let table = value
        .filter(|value| value.is_table())
        .map(|value| value.table(&["z", "radius", "holes", "remove"]));
    let table = table.transpose()?;
    let own = |key| table.and_then(|table| table.get(key));
    for (key, common) in ["radius", "holes", "remove"].into_iter().zip(COMMON_KEYS) {
        if let Some((own, _)) = own(key).zip(section.given(common)) {
            let cause =
                format!("plane {} keeps its own `{key}`, whatever the flag says", index + 1);
            own.doubt(InputError::new(cause).hint("change it in the file, or give --planes too"));
        }
    }
    let common_radius =
        section.get("correction_radius").map(|radii| match items(&radii).as_slice() {
            [radius] => Ok(*radius),
            all if all.len() == count => Ok(all[index]),
            _ => Err(radii
                .error("there is not one radius for each plane")
                .hint("give one radius, or one for each plane")),
        });
    let height = table.map(|table| table.require("z")).transpose()?.or(value.copied());
    let removes = own("remove").or(section.get("remove")).map(|flag| flag.boolean());
    Ok(Plane {
        height: height.as_ref().map(length).transpose()?,
        radius: own("radius").or(common_radius.transpose()?).as_ref().map(radius).transpose()?,
        holes: own("holes")
            .or(section.get("holes"))
            .as_ref()
            .map(holes)
            .transpose()?
            .unwrap_or_default(),
        removes: removes.transpose()?.unwrap_or(false),
    })
}

fn radius(value: &Value) -> Result<Expr, InputError> {
    let radius = length(value)?;
    if radius.is_constant() { value.positive(Dimension::LENGTH) } else { Ok(radius) }
}

/// A count, `{ count, start }`, or a list of angles.
fn holes(value: &Value) -> Result<Vec<Expr>, InputError> {
    let angles = if value.is_list() {
        value.list()?.iter().map(|angle| angle.number(Dimension::ANGLE)).try_collect()?
    } else {
        let table = value.is_table().then(|| value.table(&["count", "start"])).transpose()?;
        let count = table.map_or(Ok(*value), |table| table.require("count"))?.count(MOST_HOLES)?;
        let start =
            table.and_then(|table| table.get("start")).map(|start| start.number(Dimension::ANGLE));
        evenly_spaced(&start.transpose()?.unwrap_or_default(), count).collect_vec()
    };
    if !(2..=MOST_HOLES).contains(&angles.len()) {
        let error = value.error(format!("there must be from 2 to {MOST_HOLES} holes"));
        return Err(error.hint("give their number, or a list of their angles"));
    }
    Ok(angles)
}
