//! Laminae: a `[lamina]` file, an outline in CSV, and the `shape` of a link.

use super::{Column, Csv, Dialect, InputError, Place, Source, Tree, Value, quantity};
use crate::exact::{Complex, Sign};
use crate::inertia::{Hole, Lamina, LaminaError};
use crate::poly::Expr;
use crate::units::{Dimension, Units};

const KEYS: &[&str] = &["outline", "holes", "density", "thickness"];

/// A lamina and what else its file says.
///
/// ```
/// use counterpoise::input::{LaminaFile, Source};
///
/// let text = "[lamina]\noutline = [[0, 0], [4, 0], [4, 4], [0, 4]]\n\
///             holes = [{ centre = [2, 2], radius = 1 }]";
/// let file = LaminaFile::read(&Source::new("plate.toml", text))?;
/// assert_eq!(*file.lamina().area(), "16 - pi".parse().unwrap());
/// # Ok::<(), counterpoise::input::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LaminaFile {
    lamina: Lamina<Expr>,
    units: Units,
    name: Option<String>,
    warnings: Vec<InputError>,
}

impl LaminaFile {
    /// Reads TOML, or the same structure as JSON.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        Self::from_tree(&Tree::parse(source)?)
    }

    /// Reads a tree that is already parsed.
    pub(crate) fn from_tree(tree: &Tree) -> Result<Self, InputError> {
        let root = tree.root(&["lamina", "name"])?;
        let section = root.require("lamina")?;
        let lamina = read_lamina(&section)?;
        let name = root.get("name").map(|name| name.string().map(str::to_owned)).transpose()?;
        let place = section.peek("outline").unwrap_or(section).key_place();
        let warnings = tree.doubts().into_iter().chain(crossing_warning(&lamina, &place)).collect();
        Ok(Self { lamina, units: tree.units().clone(), name, warnings })
    }

    /// Reads an outline from the columns x and y, which need no header. The density is 1 kg/m³ and
    /// the thickness 1 m.
    pub fn read_csv(source: &Source, dialect: Dialect) -> Result<Self, InputError> {
        let columns = ["x", "y"].map(|name| {
            Column::number(name, Dimension::LENGTH).or(&[&format!("position {name}")]).positional()
        });
        let mut csv = Csv::new(source, &columns, dialect)?;
        let mut lines = Vec::new();
        let vertex = |row: Result<super::Row, InputError>| {
            let row = row?;
            lines.push(row.line());
            Ok(Complex::new(row.number("x")?, row.number("y")?))
        };
        let outline: Vec<_> = csv.by_ref().map(vertex).collect::<Result<_, InputError>>()?;
        let place = source.place(0..0);
        let lamina = Lamina::new(outline, []).map_err(|error| explained(&error, &place))?;
        let doubts = [blocks_warning(&lines, &place), crossing_warning(&lamina, &place)];
        let warnings = csv.warnings().iter().cloned().chain(doubts.into_iter().flatten()).collect();
        Ok(Self { lamina, units: csv.units(), name: None, warnings })
    }

    /// The lamina, in SI.
    pub fn lamina(&self) -> &Lamina<Expr> {
        &self.lamina
    }

    /// The units that the file chooses.
    pub fn units(&self) -> &Units {
        &self.units
    }

    /// What the file calls the lamina, with its optional key `name`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// What the user should be told, such as that the outline crosses itself.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }
}

/// Reads a table with the keys of `[lamina]`.
pub(super) fn read_lamina(value: &Value<'_>) -> Result<Lamina<Expr>, InputError> {
    let table = value.table(KEYS)?;
    let outline = table.require("outline")?;
    let holes = table.get("holes").map(|holes| holes.list()).transpose()?.unwrap_or_default();
    let shapes: Vec<_> = holes.iter().map(hole).collect::<Result<_, _>>()?;
    let lamina = Lamina::new_by(polygon(&outline)?, shapes, Expr::sign_for_positive_symbols)
        .map_err(|error| {
            explained(
                &error,
                &error.hole().map_or_else(|| outline.key_place(), |hole| holes[hole].place()),
            )
        })?;
    let factor = |key, dimension| match table.get(key) {
        Some(value) => positive(&value, dimension),
        None => quantity("1", dimension, value.units()),
    };
    Ok(lamina
        .with_density(factor("density", Dimension::DENSITY)?)
        .with_thickness(factor("thickness", Dimension::LENGTH)?))
}

/// The warning for rows that stand in blocks, each long enough to be a polygon of its own.
fn blocks_warning(lines: &[usize], place: &Place) -> Option<InputError> {
    let blocks: Vec<_> = lines.chunk_by(|a, b| a + 1 == *b).collect();
    let second = blocks.get(1).filter(|_| blocks.iter().all(|block| block.len() >= 3))?[0];
    let warning = place.error(format!("the rows from line {second} on continue the same outline"));
    Some(warning.hint("if they are a hole, write a [lamina] file with `holes`"))
}

/// The warning for an outline that crosses itself, if it does.
pub(super) fn crossing_warning(lamina: &Lamina<Expr>, place: &Place) -> Option<InputError> {
    let vertex = lamina.outline().iter().position(|vertex| Some(vertex) == lamina.crossing())? + 1;
    let warning = place.error(format!(
        "the outline crosses itself next to vertex {vertex}, so it is computed with signed areas"
    ));
    Some(warning.hint(
        "a part that is gone round the other way counts as negative; if that \
         is not meant, list the vertices in their order round the edge",
    ))
}

fn explained(error: &LaminaError, place: &Place) -> InputError {
    place.error(error).hint(error.remedy())
}

fn polygon(value: &Value<'_>) -> Result<Vec<Complex<Expr>>, InputError> {
    value.list()?.iter().map(Value::symbolic_point).collect()
}

fn hole(value: &Value<'_>) -> Result<Hole<Expr>, InputError> {
    if !value.is_table() {
        return Ok(Hole::Polygon(polygon(value)?));
    }
    let table = value.table(&["centre", "center", "radius"])?;
    let centre =
        table.one_of(&["centre", "center"])?.map_or_else(|| table.require("centre"), Ok)?;
    Ok(Hole::Round {
        centre: centre.symbolic_point()?,
        radius: positive(&table.require("radius")?, Dimension::LENGTH)?,
    })
}

/// A positive number, or a formula that is not plainly negative.
fn positive(value: &Value<'_>, dimension: Dimension) -> Result<Expr, InputError> {
    let number = value.symbolic(dimension)?;
    match number.sign_for_positive_symbols() {
        None | Some(Sign::Positive) => Ok(number),
        Some(_) => value.positive(dimension),
    }
}
