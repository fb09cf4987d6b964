//! `counterpoise rotor`.

use std::path::{Path, PathBuf};

use super::failure::{inform, warn};
use super::files::{CsvFlags, read, save};
use super::format::{CSV, DOCUMENT, Format, Output, SVG, SYMPY};
use super::{Failure, Outcome, Status};
use crate::input::{Flag, InputError, RotorFile};
use crate::render::Svg;
use crate::render::rotor::{RotorReport, SweepReport, sympy_script, write_quantities};
use crate::rotor::RotorError;
use crate::rotor::study::{Analysis, Design, Sweep};

const EXAMPLES: &str = "\
Examples:
  counterpoise rotor fan.toml
  counterpoise rotor fan.toml --balanced balanced.toml
  counterpoise rotor fan.toml --sweep 2.r=0:2:21 --sweep 2.angle=0:360deg:37 -o map.svg
  counterpoise rotor parts.csv --speed 1500rpm --bearings -0.5,0.5 --planes 0,0.4 --grade 6.3

The rotor turns about z, and angles run anticlockwise seen from +z.";

/// Inertia, bearing loads and corrections of a rotor
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A file with a [rotor] section, a CSV list of parts (mass, r, angle, z, name), or - for
    /// standard input
    file: PathBuf,

    /// Tabulate the resultant over PART.mass, PART.r, PART.angle, speed or a symbol; give it twice
    /// for a grid
    #[arg(long, value_name = "NAME=FROM:TO[:COUNT]")]
    sweep: Vec<String>,

    /// Give the balance point and the slopes of every part, also if there are more than twelve
    #[arg(long)]
    sensitivity: bool,

    /// Also write the rotor with exact corrections added, as a rotor file
    #[arg(long, value_name = "FILE", alias = "apply")]
    balanced: Option<PathBuf>,

    /// Exit with status 1 unless the rotor meets this
    #[arg(long, value_name = "WHAT")]
    require: Option<Requirement>,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SYMPY | SVG }>,

    #[command(flatten)]
    settings: Settings,

    #[command(flatten)]
    csv: CsvFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Requirement {
    Static,
    Dynamic,
    Grade,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Settings, which override the keys of [rotor]")]
pub(super) struct Settings {
    /// The speed, such as 1500rpm or "12 rad/s"
    #[arg(long, allow_hyphen_values = true)]
    speed: Option<String>,

    /// The angular acceleration, such as "2 rad/s^2"
    #[arg(long, allow_hyphen_values = true)]
    acceleration: Option<String>,

    /// Gravity: a size along -y, or a vector [default with no value: 9.80665 m/s^2]
    #[arg(long, value_name = "G|X,Y,Z", value_delimiter = ',', num_args = 0..=1, default_missing_value = "9.80665 m/s^2")]
    gravity: Vec<String>,

    /// How far the rotor has turned, for loads under gravity
    #[arg(long, value_name = "ANGLE", allow_hyphen_values = true)]
    position: Option<String>,

    /// The z of the two bearings
    #[arg(long, value_name = "Z,Z", value_delimiter = ',', allow_hyphen_values = true)]
    bearings: Vec<String>,

    /// The z of one or two correction planes
    #[arg(
        long,
        value_name = "Z[,Z]",
        value_delimiter = ',',
        allow_hyphen_values = true,
        alias = "plane"
    )]
    planes: Vec<String>,

    /// The radius at which to correct, to get masses
    #[arg(long, value_name = "R[,R]", value_delimiter = ',', visible_alias = "radius")]
    correction_radius: Vec<String>,

    /// Split each correction between fixed holes: their number, or their angles
    #[arg(long, value_name = "N|A,B,..", value_delimiter = ',', allow_hyphen_values = true)]
    holes: Vec<String>,

    /// Correct by drilling mass out, not by adding it
    #[arg(long, visible_alias = "drill")]
    remove: bool,

    /// The balance grade G to test against, such as 6.3
    #[arg(long, value_name = "G")]
    grade: Option<String>,

    /// The whole rotor's mass for the grade, if the parts do not add up to it
    #[arg(long)]
    mass: Option<String>,

    /// Tolerances on every part, such as mass=1%,r=0.1mm,angle=0.2deg,z=0.5mm
    #[arg(long, value_name = "KEY=AMOUNT,..", value_delimiter = ',')]
    tolerance: Vec<String>,
}

impl Settings {
    pub(super) fn flags(&self) -> Vec<Flag> {
        let texts = [
            ("speed", &self.speed),
            ("acceleration", &self.acceleration),
            ("position", &self.position),
            ("grade", &self.grade),
            ("mass", &self.mass),
        ];
        let lists = [
            ("gravity", &self.gravity),
            ("bearings", &self.bearings),
            ("planes", &self.planes),
            ("correction_radius", &self.correction_radius),
            ("holes", &self.holes),
        ];
        let texts =
            texts.into_iter().filter_map(|(key, text)| Some(Flag::text(key, text.as_ref()?)));
        let lists = lists.into_iter().filter_map(|(key, items)| match items.as_slice() {
            [] => None,
            [only] => Some(Flag::text(key, only)),
            _ => Some(Flag::list(key, items)),
        });
        let tolerance =
            (!self.tolerance.is_empty()).then(|| Flag::table("tolerance", &self.tolerance));
        texts
            .chain(lists)
            .chain(tolerance)
            .chain(self.remove.then(|| Flag::set("remove")))
            .collect()
    }
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.file)?;
    let file =
        RotorFile::with_flags(&read(&args.file)?, &args.settings.flags(), args.csv.dialect())?;
    file.warnings().iter().for_each(warn);
    let (study, units) = (file.study(), file.units());
    let axes = (!args.sweep.is_empty()).then(|| file.axes(&args.sweep)).transpose()?;
    let analysis = study.analyse(args.sensitivity)?;
    let status = args.require.map_or(Ok(Status::Yes), |wanted| wanted.status(&analysis))?;
    let report = RotorReport::new(study, &analysis, units);
    for doubt in report.doubts() {
        warn(
            &InputError::new(doubt)
                .hint("repeat the run with a larger trial mass, or with other sensors or planes"),
        );
    }
    if analysis.design.as_ref().is_some_and(Design::lacks_mass) {
        let hint =
            "unbalance and corrections hold all the same if the rest of the rotor is balanced";
        warn(&InputError::new("the parts add up to no mass").hint(hint));
    }
    if let Some(path) = &args.balanced {
        write_balanced(&file, path)?;
    }
    let sweep = axes.map(|axes| Sweep::new(study, axes)).transpose()?;
    let sweep = sweep.as_ref().map(|sweep| SweepReport::new(study, sweep, units));
    let data = || {
        let mut data = report.json();
        data["sweep"] = sweep.as_ref().map(SweepReport::json).into();
        data
    };
    let output = &args.output;
    match (format, &sweep) {
        (Format::Json, _) => output.json(&data())?,
        (Format::Sympy, _) => output.write(sympy_script(&data()))?,
        (Format::Csv, Some(sweep)) => output.stream(|out| Ok(sweep.write_csv(out)?))?,
        (Format::Csv, None) => output.stream(|out| Ok(write_quantities(&data(), out)?))?,
        (Format::Svg, Some(sweep)) => output.write(sweep.svg())?,
        (Format::Svg, None) => output.write(pictures(&report)?)?,
        (_, Some(sweep)) => output.document(&sweep.document())?,
        (_, None) => output.document(&report.document())?,
    }
    Ok(status)
}

impl Requirement {
    fn status(self, analysis: &Analysis) -> Outcome {
        let totals = analysis.design.as_ref().map(|design| &design.totals);
        let verdict = match self {
            Self::Static => totals.map(|totals| totals.is_statically_balanced()),
            Self::Dynamic => totals.map(|totals| totals.is_dynamically_balanced()),
            Self::Grade => analysis.grade.as_ref().map(|grade| grade.passes()),
        };
        let verdict = verdict.ok_or_else(|| {
            Failure::input("there is nothing for --require to test")
                .hint("balance needs parts, and a grade needs `grade` or --grade")
        })?;
        Ok(verdict.map_or(Status::Undecided, Status::from))
    }
}

fn pictures(report: &RotorReport) -> Result<Svg, Failure> {
    let pictures = report.pictures();
    if pictures.is_empty() {
        return Err(Failure::input("a picture needs parts in numbers, or trial runs")
            .hint("give the symbols values, or --sweep them"));
    }
    Ok(Svg::grid(pictures.into_iter().map(|(picture, _)| picture), 2))
}

fn write_balanced(file: &RotorFile, path: &Path) -> Result<(), Failure> {
    let study = file.study();
    if study.planes.is_empty() || study.rotor.parts().is_empty() {
        return Err(Failure::input("--balanced needs parts, and planes to correct them in")
            .hint("add planes = [z1, z2] under [rotor], or give --planes"));
    }
    let corrections = study.balancing_parts();
    save(path, |out| Ok(out.write_all(file.with_corrections(&corrections).as_bytes())?))?;
    let kind = if corrections.len() == 1 { "statically" } else { "dynamically" };
    inform(format!("wrote the {kind} balanced rotor to {}", path.display()));
    Ok(())
}

impl From<RotorError> for Failure {
    fn from(error: RotorError) -> Self {
        match error {
            RotorError::TooManyTerms { .. } | RotorError::Undecided => Self::undecided(&error),
            RotorError::TooFewReadings | RotorError::DependentTrials => Self::input(&error),
        }
        .hint(error.remedy())
    }
}
