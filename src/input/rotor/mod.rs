//! A rotor file, or a list of parts in CSV, and the flags that add to either.

mod list;
mod parts;
mod planes;
mod profile;
mod settings;
mod shape;
mod sweep;
mod tensor;
mod tolerance;
mod trials;
mod write;

use itertools::Itertools;

use self::parts::Listed;
use self::settings::Settings;
use super::tree::write::{assignments, entries, quoted};
use super::{Dialect, InputError, Source, Tree};
use crate::poly::Expr;
use crate::rotor::Rotor;
use crate::rotor::study::Study;
use crate::units::{Dimension, Units};

/// The most parts that a rotor may have, with every copy counted.
const MOST_PARTS: usize = 1_000_000;

/// A key of `[rotor]` given on the command line, where it overrides the file.
#[derive(Clone, Debug)]
pub(crate) struct Flag {
    key: &'static str,
    /// In TOML.
    value: String,
}

impl Flag {
    pub fn text(key: &'static str, text: &str) -> Self {
        Self { key, value: quoted(text) }
    }

    pub fn list(key: &'static str, items: &[String]) -> Self {
        Self { key, value: format!("[{}]", items.iter().map(|item| quoted(item)).format(", ")) }
    }

    /// From items written as `key=value`.
    pub fn table(key: &'static str, items: &[String]) -> Self {
        let pairs = items.iter().map(|item| item.split_once('=').unwrap_or((item, "")));
        let pairs = pairs.map(|(key, value)| format!("{} = {}", quoted(key.trim()), quoted(value)));
        Self { key, value: format!("{{ {} }}", pairs.format(", ")) }
    }

    pub fn set(key: &'static str) -> Self {
        Self { key, value: true.to_string() }
    }
}

/// A rotor as read from TOML, JSON or CSV.
///
/// ```
/// use counterpoise::input::{RotorFile, Source};
///
/// let text = "[rotor]\nspeed = 12\nparts = [{ mass = 40, r = 1, angle = '20 deg', count = 7 }]";
/// let file = RotorFile::read(&Source::new("fan.toml", text))?;
/// assert_eq!(file.rotor().totals()?.is_dynamically_balanced(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RotorFile {
    study: Study,
    units: Units,
    warnings: Vec<InputError>,
    /// `None` for CSV.
    tree: Option<Tree>,
    flags: Tree,
}

impl RotorFile {
    /// Reads a file that has a `[rotor]` section.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        Self::with_flags(source, &[], Dialect::default())
    }

    /// The parts.
    pub fn rotor(&self) -> &Rotor<Expr> {
        &self.study.rotor
    }

    /// The speed in rad/s.
    pub fn speed(&self) -> &Expr {
        &self.study.speed
    }

    /// The units to show results in.
    pub fn units(&self) -> &Units {
        &self.units
    }

    /// What is doubtful in the file.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }

    pub(crate) fn study(&self) -> &Study {
        &self.study
    }

    /// Reads a rotor file or a list of parts.
    pub(crate) fn with_flags(
        source: &Source,
        flags: &[Flag],
        dialect: Dialect,
    ) -> Result<Self, InputError> {
        let tree = (!source.is_csv()).then(|| Tree::parse(source)).transpose()?;
        let list = tree.is_none().then(|| list::read(source, dialect)).transpose()?;
        let (rows, mut units, mut warnings) = list.unwrap_or_default();
        units = tree.as_ref().map_or(units, |tree| tree.units().clone());
        let flags = flag_tree(flags, tree.as_ref())?.expecting(units.clone());
        let settings = Settings::new(tree.as_ref(), &flags)?;
        let listed = if tree.is_some() { parts::read(settings.get("parts"))? } else { rows };
        if listed.is_empty() && units.display(Dimension::MASS).symbol() == "kg" {
            units = trials::mass_unit(&settings).into_iter().fold(units, Units::with);
        }
        let study = settings.study(listed)?;
        warnings.extend(tree.iter().chain([&flags]).flat_map(Tree::doubts));
        Ok(Self { study, units, warnings, tree, flags })
    }
}

/// The flags as a document in the file's units, so that they are read as its keys are.
fn flag_tree(flags: &[Flag], file: Option<&Tree>) -> Result<Tree, InputError> {
    let lines = flags.iter().map(|flag| format!("{} = {}\n", flag.key, flag.value)).join("");
    let top = file.map_or(&[][..], |tree| entries(&tree.root));
    let units = assignments(top.iter().filter(|entry| entry.key == "units"));
    Tree::toml(&Source::new("the command line", &(lines + &units)))
}

fn too_many_parts() -> InputError {
    InputError::new(format!("the rotor has more parts than the limit of {MOST_PARTS}"))
        .hint("merge parts that lie together")
        .past_limit()
}
