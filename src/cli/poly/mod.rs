//! `poly`: the algebra on its own.

mod divide;
mod expand;
mod factor;
mod operands;
mod polygons;

use serde_json::Value;

use self::operands::Operands;
use super::format::{CSV, DOCUMENT, Format, Output, SVG, SYMPY};
use super::{Failure, Outcome, Status};
use crate::poly::Formula;
use crate::render::{CsvWriter, Document, Svg, python};
use crate::toric::ToricError;

/// Expand, divide and factor Laurent polynomials, and find their Newton polygons
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise poly expand '(x + 1/y)^3'
  counterpoise poly newton 'x^2*y + y^2 + 1/x' -o polygon.svg
  counterpoise poly divide 'x^2 + a*x*y + y^2' 'x + y' --vars x,y --steps
  counterpoise poly factor '(d + l2*y - l1*x)*(d + l2/y - l1/x) - l3^2' --positive

A polynomial is written with + - * / ^, names, I, pi and sqrt. `-` reads it from standard input.")]
pub(super) struct Args {
    #[command(subcommand)]
    job: Job,

    /// The Laurent variables; other names are symbolic coefficients [default: x,y or z1,z2 or the only two]
    #[arg(long, global = true, value_delimiter = ',', value_name = "X,Y")]
    vars: Vec<String>,

    /// Print only the number of terms
    #[arg(long, global = true)]
    count: bool,
}

#[derive(clap::Subcommand)]
enum Job {
    Expand(expand::Args),
    Newton(polygons::NewtonArgs),
    Minkowski(polygons::MinkowskiArgs),
    Divide(divide::Args),
    Factor(factor::Args),
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    match &args.job {
        Job::Expand(own) => expand::run(own, args),
        Job::Newton(own) => polygons::newton(own, args),
        Job::Minkowski(own) => polygons::minkowski(own, args),
        Job::Divide(own) => divide::run(own, args),
        Job::Factor(own) => factor::run(own, args),
    }
}

type AnyOutput = Output<{ DOCUMENT | CSV | SYMPY | SVG }>;

/// A result in each of its forms.
trait Answer {
    /// The headings of its CSV.
    const COLUMNS: &[&str];

    /// What `--count` prints.
    fn count(&self) -> String;
    fn document(&self) -> Document;
    fn json(&self) -> Value;
    fn rows(&self) -> Vec<Vec<Formula>>;
    fn picture(&self) -> Svg;

    fn deliver(&self, output: &AnyOutput, args: &Args) -> Outcome {
        match output.format()? {
            _ if args.count => output.write(self.count() + "\n"),
            Format::Json => output.json(&self.json()),
            Format::Sympy => output.write(python::script(&self.json(), &["irreducible"])),
            Format::Svg => output.write(self.picture()),
            Format::Csv => output.stream(|out| write_rows(out, Self::COLUMNS, self.rows())),
            _ => output.document(&self.document()),
        }?;
        Ok(Status::Yes)
    }
}

fn write_rows(
    out: &mut dyn std::io::Write,
    header: impl IntoIterator<Item: AsRef<str>>,
    rows: impl IntoIterator<Item = Vec<Formula>>,
) -> Result<(), Failure> {
    let mut csv = CsvWriter::new(out, header)?;
    for row in rows {
        for cell in &row {
            csv.formula(cell)?;
        }
        csv.end_row()?;
    }
    Ok(csv.finish()?)
}

fn integer(value: i64) -> Formula {
    (&crate::exact::Rational::from(value)).into()
}

impl From<ToricError> for Failure {
    fn from(error: ToricError) -> Self {
        let stated = crate::input::InputError::new(error);
        match error {
            ToricError::ZeroDivisor => stated.hint("divide by a polynomial with at least one term"),
            ToricError::LongDivision => stated.past_limit().hint(
                "the limit is four million products of small numbers; `poly expand` divides exactly and goes further",
            ),
            ToricError::ManyDecompositions => {
                stated.past_limit().hint("the limit is 10,000 decompositions; `poly factor` does not list them")
            }
        }
        .into()
    }
}
