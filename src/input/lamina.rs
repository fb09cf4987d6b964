//! Laminae: a `[lamina]` file, an outline in CSV, and the `shape` of a link.

use super::setting::{Overrides, unused_dialect};
use super::{
    Column, Csv, Dialect, InputError, Place, Row, Setting, Source, Tree, Value, airfoil, doubt,
    quantity,
};
use crate::exact::{Complex, Field, Sign};
use crate::inertia::{Hole, Lamina, LaminaError};
use crate::poly::{Expr, decided};
use crate::units::{Dimension, Units};

const KEYS: &[&str] = &["outline", "holes", "density", "mass", "thickness"];

/// What overrides the keys of `[lamina]`, or adds to an outline in CSV.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LaminaSettings {
    /// The mass per volume.
    pub density: Option<Setting>,
    /// What the whole plate weighs, in place of a density.
    pub mass: Option<Setting>,
    /// The thickness.
    pub thickness: Option<Setting>,
}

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

    /// Reads an outline from the columns x and y, which need no header, or an airfoil in the format
    /// of Selig or of Lednicer. The density is 1 kg/m³ and the thickness 1 m.
    pub fn read_csv(source: &Source, dialect: Dialect) -> Result<Self, InputError> {
        let columns = ["x", "y"].map(|name| {
            Column::number(name, Dimension::LENGTH).or(&[&format!("position {name}")]).positional()
        });
        let mut csv = Csv::new(source, &columns, dialect)?;
        let (mut lines, mut first) = (Vec::new(), None);
        let vertex = |row: Result<Row, InputError>| {
            let row = row?;
            lines.push(row.line());
            first.get_or_insert_with(|| row.place());
            Ok(Complex::new(row.number("x")?, row.number("y")?))
        };
        let rows: Vec<_> = csv.by_ref().map(vertex).collect::<Result<_, InputError>>()?;
        let place = source.place(0..0);
        let surfaces = airfoil::joined_surfaces(&rows, &lines);
        let surfaces = surfaces.map_err(|error| error.at(first.unwrap_or(place.clone())))?;
        let blocks = blocks_warning(&lines, &place).filter(|_| surfaces.is_none());
        let is_airfoil = source.name().to_ascii_lowercase().ends_with(".dat");
        if let Some(row) =
            (is_airfoil && surfaces.is_none()).then(|| airfoil::stray_row(&rows)).flatten()
        {
            let cause = format!(
                "line {} is far outside all other points, so it seems to be no vertex",
                lines[row]
            );
            return Err(place.error(cause).hint(
                "put `# ` before a name or a count, and give each element a file of its own; \
                 if it is a vertex, name the file .csv",
            ));
        }
        let lamina = Lamina::new(surfaces.unwrap_or(rows), []);
        let lamina = lamina.map_err(|error| explained(&error, &place))?;
        let doubts = blocks.into_iter().chain(crossing_warning(&lamina, &place));
        let warnings = csv.warnings().iter().cloned().chain(doubts).collect();
        Ok(Self { lamina, units: csv.units(), name: None, warnings })
    }

    /// Reads a lamina in any of these forms, as the commands do.
    pub fn read_with(
        source: &Source,
        settings: &LaminaSettings,
        dialect: Dialect,
    ) -> Result<Self, InputError> {
        let overrides = Overrides::default()
            .values("density", settings.density.as_slice(), Dimension::DENSITY)
            .values("mass", settings.mass.as_slice(), Dimension::MASS)
            .values("thickness", settings.thickness.as_slice(), Dimension::LENGTH);
        if !source.is_csv() {
            let mut file = decided(|| Self::overridden(&Tree::parse(source)?, overrides))??;
            file.warnings.extend(unused_dialect(source, dialect));
            return Ok(file);
        }
        let mut file = Self::read_csv(source, dialect)?;
        let given = overrides.tree(&file.units)?;
        let weight = given.root(KEYS)?.one_of(&["density", "mass"])?;
        file.lamina = filled(file.lamina, weight, given.peek("thickness"))?;
        file.warnings.extend(given.doubts());
        Ok(file)
    }

    /// Reads a tree that is already parsed.
    pub(crate) fn from_tree(tree: &Tree) -> Result<Self, InputError> {
        decided(|| Self::overridden(tree, Overrides::default()))?
    }

    fn overridden(tree: &Tree, overrides: Overrides) -> Result<Self, InputError> {
        let (root, given) = (tree.root(&["lamina", "name"])?, overrides.tree(tree.units())?);
        let section = root.require("lamina")?;
        let [own, instead] = [section.table(KEYS)?, given.root(KEYS)?]
            .map(|table| table.one_of(&["density", "mass"]));
        let thickness = given.peek("thickness").or(section.peek("thickness"));
        let lamina = filled(plate(&section)?, instead?.or(own?), thickness)?;
        let name = root.get("name").map(|name| name.string().map(str::to_owned)).transpose()?;
        let crossing =
            crossing_warning(&lamina, &section.peek("outline").unwrap_or(section).key_place());
        let warnings = [tree.doubts(), given.doubts(), Vec::from_iter(crossing)].concat();
        Ok(Self { lamina, units: tree.units().clone(), name, warnings })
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

/// Reads a `shape` with the keys of `[lamina]`. `mass` stands beside it, if it was weighed.
pub(super) fn read_lamina(shape: &Value, mass: Option<Value>) -> Result<Lamina<Expr>, InputError> {
    let own = shape.table(KEYS)?.one_of(&["density", "mass"])?;
    if let Some((mass, own)) = mass.zip(own) {
        let cause = format!("`mass` and the `{}` of the shape exclude each other", own.key());
        return Err(mass.key_place().error(cause).hint("keep one of them"));
    }
    filled(plate(shape)?, mass.or(own), shape.peek("thickness"))
}

/// The outline and the holes, with a density and a thickness of 1 in the file's units.
fn plate(value: &Value) -> Result<Lamina<Expr>, InputError> {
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
    let one = |dimension| quantity("1", dimension, value.units());
    Ok(lamina.with_density(one(Dimension::DENSITY)?).with_thickness(one(Dimension::LENGTH)?))
}

/// The plate with whichever of these are given. `weight` is its `density` or its `mass`.
fn filled(
    mut plate: Lamina<Expr>,
    weight: Option<Value>,
    thickness: Option<Value>,
) -> Result<Lamina<Expr>, InputError> {
    if let Some(thickness) = &thickness {
        plate = plate.with_thickness(positive(thickness, Dimension::LENGTH)?);
    }
    let Some(weight) = weight else { return Ok(plate) };
    if weight.key() == "density" {
        return Ok(plate.with_density(positive(&weight, Dimension::DENSITY)?));
    }
    let (mass, volume) = (positive(&weight, Dimension::MASS)?, plate.area() * plate.thickness());
    if let Some(doubt) = thickness.and_then(|_| doubt::too_heavy(&mass, &volume)) {
        weight.doubt(doubt);
    }
    let density = mass.checked_div(&volume);
    let density = density.ok_or_else(|| explained(&LaminaError::ZeroArea, &weight.place()))?;
    Ok(plate.with_density(density))
}

/// The warning for rows that stand in blocks, each long enough to be a polygon of its own.
fn blocks_warning(lines: &[usize], place: &Place) -> Option<InputError> {
    let blocks: Vec<_> = lines.chunk_by(|a, b| a + 1 == *b).collect();
    let second = blocks.get(1).filter(|_| blocks.iter().all(|block| block.len() >= 3))?[0];
    let cause = format!("the rows from line {second} on continue the same outline");
    Some(place.error(cause).hint("if they are a hole, write a [lamina] file with `holes`"))
}

/// The warning for an outline that crosses itself, if it does.
pub(super) fn crossing_warning(lamina: &Lamina<Expr>, place: &Place) -> Option<InputError> {
    let crossing = lamina.crossing()?;
    let vertex = lamina.outline().iter().position(|vertex| vertex == crossing)? + 1;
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
