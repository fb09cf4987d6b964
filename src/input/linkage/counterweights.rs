//! The section `[counterweights]` of a linkage file.

use super::LinkageFile;
use crate::balance::{CounterweightGoal, CounterweightOptions, Measure};
use crate::input::{InputError, Table, Value};
use crate::poly::float;
use crate::units::Dimension;

const KEYS: &[&str] = &[
    "links",
    "radius",
    "density",
    "thickness",
    "total_mass",
    "mass",
    "reach",
    "measure",
    "weights",
    "keep_static",
];
const LOADS: [&str; 3] = ["force", "moment", "torque"];

/// What a file asks of its counterweights.
#[derive(Clone, Debug, Default)]
pub(crate) struct CounterweightSection {
    pub options: CounterweightOptions,
    pub total_mass: Option<f64>,
    pub reach: Option<f64>,
    pub measure: Measure,
    pub weights: Option<[f64; 3]>,
    pub keeps_static: bool,
}

impl CounterweightSection {
    /// The section, or the defaults if there is none.
    pub fn read(file: &LinkageFile) -> Result<Self, InputError> {
        let Some(section) = file.section("counterweights") else { return Ok(Self::default()) };
        let table = section.table(KEYS)?;
        let size = |value: Option<Value<'_>>, dimension| {
            value.map(|value| value.positive(dimension).map(|size| float(&size))).transpose()
        };
        let mut options = CounterweightOptions {
            links: table.get("links").map(|links| read_links(file, &links)).transpose()?,
            density: size(table.get("density"), Dimension::DENSITY)?,
            thickness: size(table.get("thickness"), Dimension::LENGTH)?,
            ..Default::default()
        };
        match table.get("radius") {
            Some(radii) if radii.is_table() => {
                for (name, radius) in radii.entries()? {
                    let link =
                        file.moving_link(name).map_err(|error| error.at(radius.key_place()))?;
                    options.radii.insert(link, radius.positive(Dimension::LENGTH)?);
                }
            }
            Some(radius) => {
                let (radius, links) =
                    (radius.positive(Dimension::LENGTH)?, 1..file.linkage().links().len());
                options.radii = links.map(|link| (link, radius.clone())).collect();
            }
            None => {}
        }
        let measure =
            table.get("measure").map(|value| value.choice(&["rms", "peak"])).transpose()?;
        Ok(Self {
            options,
            total_mass: size(table.one_of(&["total_mass", "mass"])?, Dimension::MASS)?,
            reach: size(table.get("reach"), Dimension::LENGTH)?,
            measure: if measure == Some("peak") { Measure::Peak } else { Measure::Rms },
            weights: table
                .get("weights")
                .map(|value| read_weights(&value.table(&LOADS)?))
                .transpose()?,
            keeps_static: table.get("keep_static").map_or(Ok(false), |value| value.boolean())?,
        })
    }

    /// The goal of an optimisation, or an error that names the key that is missing.
    pub fn goal(&self, file: &LinkageFile) -> Result<CounterweightGoal, InputError> {
        let missing = |key: &str| {
            let error = InputError::new(format!("optimal counterweights need a `{key}`")).hint(
                "add a section such as\n[counterweights]\ntotal_mass = \"500 g\"\nreach = \"60 mm\"\n\
                 or give --total-mass and --reach",
            );
            file.section("counterweights")
                .into_iter()
                .fold(error, |error, at| error.at(at.key_place()))
        };
        let mut goal = CounterweightGoal::new(
            self.total_mass.ok_or_else(|| missing("total_mass"))?,
            self.reach.ok_or_else(|| missing("reach"))?,
        );
        (goal.measure, goal.weights) = (self.measure, self.weights.unwrap_or(goal.weights));
        Ok(goal)
    }
}

fn read_links(file: &LinkageFile, list: &Value<'_>) -> Result<Vec<usize>, InputError> {
    let names = list.list()?;
    if names.is_empty() {
        return Err(list
            .error("no link is named")
            .hint("name a link, or leave `links` out to allow all"));
    }
    let link =
        |name: &Value<'_>| file.moving_link(name.string()?).map_err(|error| error.at(name.place()));
    names.iter().map(link).collect()
}

/// A load that is left out has no weight.
fn read_weights(table: &Table<'_>) -> Result<[f64; 3], InputError> {
    let [force, moment, torque] = LOADS.map(|key| {
        table
            .get(key)
            .map_or(Ok(0.0), |value| value.number(Dimension::NONE).map(|weight| float(&weight)))
    });
    let weights = [force?, moment?, torque?];
    if weights.iter().any(|weight| *weight < 0.0) || weights == [0.0; 3] {
        return Err(table
            .error("the weights are negative or all zero")
            .hint("write { force = 1, moment = 0.5 }, say"));
    }
    Ok(weights)
}
