//! `lamina`: the mass properties of a plate, and point masses that stand in for it.

use std::path::PathBuf;

use super::failure::warn;
use super::files::{CsvFlags, read};
use super::format::{CSV, DOCUMENT, Format, Output, SVG};
use super::values::{flag_pair, flag_value};
use super::{Failure, Outcome, Status};
use crate::exact::{Complex, Field, One};
use crate::inertia::{Lamina, Matching, PointModel, PointModelError, VertexRule, turn};
use crate::input::{InputError, LaminaFile};
use crate::poly::Expr;
use crate::render::CsvWriter;
use crate::render::lamina::LaminaResult;
use crate::units::{Dimension, Units};

/// Find a plate's mass, centroid and inertia, and point masses that have the same
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise lamina plate.toml
  counterpoise lamina plate.toml --model goessner
  counterpoise lamina plate.toml --model two-points --ratio 2 --direction '30 deg'
  counterpoise lamina plate.toml --model three-points --distances 2,-1
  counterpoise lamina outline.csv --density '7850 kg/m^3' --thickness '3 mm' -o plate.svg")]
pub(super) struct Args {
    /// A file with a [lamina], or an outline as CSV with columns x and y; - for standard input
    file: PathBuf,

    /// Which point masses [default: vertices]
    #[arg(long, value_enum)]
    model: Option<Kind>,

    /// Short for --model second-moments
    #[arg(long, conflicts_with_all = ["model", "ratio", "distances"])]
    second_moments: bool,

    /// For two points: the second mass over the first [default: 1]
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true, conflicts_with = "distances")]
    ratio: Option<String>,

    /// For three points: the signed distances of two of them from the centroid
    #[arg(long, value_name = "R1,R2", allow_hyphen_values = true)]
    distances: Option<String>,

    /// For two or three points: the angle of their line [default: along x]
    #[arg(long, value_name = "ANGLE", allow_hyphen_values = true)]
    direction: Option<String>,

    /// The mass per volume, in place of the file's
    #[arg(long, value_name = "QUANTITY")]
    density: Option<String>,

    /// The thickness, in place of the file's
    #[arg(long, value_name = "LENGTH")]
    thickness: Option<String>,

    /// Keep the point masses exact however long they grow
    #[arg(long)]
    exact: bool,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SVG }>,

    #[command(flatten)]
    csv: CsvFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// At the vertices and the centroid; keeps mass, centroid and polar inertia
    Vertices,
    /// The same, and keeps the inertia about every axis in the plane
    SecondMoments,
    /// Gössner's vertex masses, by equal inertias; moves the centroid
    #[value(aliases = ["gössner", "gossner", "paper", "goessner-equal-inertias"])]
    Goessner,
    /// Gössner's vertex masses, by equal masses; moves the centroid
    GoessnerEqualMasses,
    /// A third of a triangle at the midpoint of each side
    #[value(alias = "midpoint")]
    Midpoints,
    /// Two masses in the ratio --ratio
    #[value(alias = "two-point")]
    TwoPoints,
    /// Masses at two --distances from the centroid, and one on it
    #[value(aliases = ["three-point", "collinear"])]
    ThreePoints,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.file)?;
    let source = read(&args.file)?;
    let file = if source.is_csv() {
        LaminaFile::read_csv(&source, args.csv.dialect())?
    } else {
        LaminaFile::read(&source)?
    };
    file.warnings().iter().for_each(warn);
    let (lamina, model) = (args.lamina(&file)?, args.model(file.units())?);
    let result = LaminaResult::new(&lamina, &model, args.exact).map_err(failure)?;
    if matches!(format, Format::Json | Format::Csv | Format::Svg) {
        result.caveat().inspect(|note| warn(&InputError::new(note)));
    }
    let needs_numbers = || {
        Failure::input("this format needs numbers that floats can hold, and no symbols")
            .hint("use --format text or json")
    };
    match format {
        Format::Json => args.output.json(&result.json())?,
        Format::Svg => {
            args.output.write(result.canvas(file.units()).ok_or_else(needs_numbers)?.finish())?
        }
        Format::Csv => args.output.stream(|out| {
            let rows = result
                .floats()
                .into_iter()
                .map(|point| [point.at().re, point.at().im, *point.mass()]);
            let rows: Vec<_> = rows
                .map(|row| row.iter().all(|x| !x.is_nan()).then_some(row))
                .collect::<Option<_>>()
                .ok_or_else(needs_numbers)?;
            let mut csv = CsvWriter::new(out, ["x", "y", "mass"])?;
            for [x, y, mass] in rows {
                csv.float(x)?.float(y)?.float(mass)?.end_row()?;
            }
            Ok(csv.finish()?)
        })?,
        _ => args.output.document(&result.document(file.name(), file.units()))?,
    }
    Ok(Status::Yes)
}

impl Args {
    fn lamina(&self, file: &LaminaFile) -> Result<Lamina<Expr>, Failure> {
        let positive = |flag, text: &str, dimension| {
            let value = flag_value(flag, text, dimension, file.units())?;
            match value.sign().is_some() && !value.is_positive() {
                true => Err(Failure::input(format!("{flag} must be above zero"))),
                false => Ok(value),
            }
        };
        let mut lamina = file.lamina().clone();
        if let Some(text) = &self.density {
            lamina = lamina.with_density(positive("--density", text, Dimension::DENSITY)?);
        }
        if let Some(text) = &self.thickness {
            lamina = lamina.with_thickness(positive("--thickness", text, Dimension::LENGTH)?);
        }
        Ok(lamina)
    }

    fn model(&self, units: &Units) -> Result<PointModel<Expr>, Failure> {
        let implied = [
            (self.second_moments, Kind::SecondMoments),
            (self.ratio.is_some(), Kind::TwoPoints),
            (self.distances.is_some(), Kind::ThreePoints),
        ];
        let implied = implied.into_iter().find_map(|(is_given, kind)| is_given.then_some(kind));
        let kind = self.model.or(implied).unwrap_or(Kind::Vertices);
        let is_on_a_line = matches!(kind, Kind::TwoPoints | Kind::ThreePoints);
        if implied.is_some_and(|implied| implied != kind)
            || self.direction.is_some() && !is_on_a_line
        {
            return Err(Failure::input("a flag does not belong to this model").hint(
                "--ratio is for --model two-points, --distances for three-points, \
                 and --direction for both",
            ));
        }
        let angle = self
            .direction
            .as_ref()
            .map(|text| flag_value("--direction", text, Dimension::ANGLE, units));
        let direction = angle.transpose()?.map_or_else(Complex::one, |angle| turn(&angle));
        Ok(match kind {
            Kind::Vertices => PointModel::Vertices(Matching::PolarInertia),
            Kind::SecondMoments => PointModel::Vertices(Matching::SecondMoments),
            Kind::Goessner => PointModel::Goessner(VertexRule::EqualInertias),
            Kind::GoessnerEqualMasses => PointModel::Goessner(VertexRule::EqualMasses),
            Kind::Midpoints => PointModel::Midpoints,
            Kind::TwoPoints => {
                let ratio = flag_value(
                    "--ratio",
                    self.ratio.as_deref().unwrap_or("1"),
                    Dimension::NONE,
                    units,
                )?;
                PointModel::TwoPoints { ratio, direction }
            }
            Kind::ThreePoints => {
                let missing = || {
                    Failure::input("three points need two distances")
                        .hint("add, for example, --distances 2,-1")
                };
                let Complex { re, im } =
                    flag_pair("--distances", self.distances.as_ref().ok_or_else(missing)?, units)?;
                PointModel::Collinear { distances: [re, im], direction }
            }
        })
    }
}

pub(super) fn failure(error: PointModelError) -> Failure {
    match error {
        PointModelError::NoSolution => Failure::no(error).hint(
            "add vertices, such as the midpoints of the sides, or keep only the \
             polar inertia with --model vertices",
        ),
        PointModelError::VertexOnCentroid
        | PointModelError::RoundHole
        | PointModelError::NotATriangle => {
            Failure::input(error).hint("the default model, --model vertices, suits every lamina")
        }
        PointModelError::NotPhysical => Failure::input(error)
            .hint("an outline that crosses itself can do that; use --model vertices"),
        PointModelError::RatioNotPositive => {
            Failure::input(error).hint("give, for example, --ratio 2")
        }
        PointModelError::PointsCoincide => {
            Failure::input(error).hint("give, for example, --distances 2,-1")
        }
    }
}
