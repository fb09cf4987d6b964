//! `table`: the classification of a family, derived from its loop equation.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output::Output;
use super::{Gate, Outcome};
use crate::linkage::Family;
use crate::study::{self, Classification, TableRequest};

/// Derive every mode of a family, with its balancing conditions and whether they can be met
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise table
  counterpoise table --family slider-crank
  counterpoise table -o four-bar.tex")]
pub(super) struct Args {
    /// The kind of linkage
    #[arg(long, default_value_t = Family::FourBar, value_parser = family())]
    family: Family,

    #[command(flatten)]
    output: Output<Classification>,
}

fn family() -> impl TypedValueParser<Value = Family> {
    let named = |name: String| Family::ALL.iter().copied().find(|family| family.name() == name);
    PossibleValuesParser::new(Family::ALL.iter().map(|family| family.name()))
        .try_map(move |name| named(name).ok_or("there is no such family"))
}

pub(super) fn run(args: &Args, gate: &mut Gate) -> Outcome {
    let sink = args.output.claim(gate)?;
    Ok(sink.present(&study::table(&TableRequest { family: args.family })?)?)
}
