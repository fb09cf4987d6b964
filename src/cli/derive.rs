//! `derive`: the balancing conditions of one geometry.

use std::path::PathBuf;

use super::failure::warn;
use super::files::read;
use super::format::{CSV, DOCUMENT, Format, Output, SVG, SYMPY};
use super::moving::picture;
use super::proving::{BudgetFlag, CertificateFlag, explain, near_case};
use super::{Failure, Outcome, Status};
use crate::balance::general::Prover;
use crate::balance::{BalanceError, Mode, derive_within};
use crate::input::LinkageFile;
use crate::render::balance::{Derivation, proof};
use crate::render::{Document, toric};

/// Derive the balancing conditions of a linkage, and whether real bodies can meet them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise derive crank-rocker.toml
  counterpoise derive crossed-four-bar.toml --steps
  counterpoise derive jansen.toml --certificate proof.json")]
pub(super) struct Args {
    /// A linkage file, or - for standard input; masses may be left out
    file: PathBuf,

    /// Show the derivation step by step
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    certificate: CertificateFlag,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SYMPY | SVG }>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let (output, format) = (&args.output, args.output.format_beside(&args.file)?);
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let linkage = &file.linkage().without_inertias();
    near_case(&file, None);
    let outcome = args.budget.spend(|budget| derive_within(linkage, budget));
    let derivation = match &outcome {
        Ok(modes) => Derivation::new(linkage, modes),
        Err(error) => {
            Derivation::unfinished(linkage, error).ok_or_else(|| explain(&file, error))?
        }
    };
    match format {
        _ if args.certificate.takes_over(output) => Ok(()),
        Format::Json => output.json(&derivation.json()),
        Format::Svg => match outcome.as_deref().ok().and_then(toric::step_pictures) {
            Some(steps) => output.write(steps),
            None => output.write(picture(&file, &[])?),
        },
        Format::Sympy => output.write(derivation.sympy()),
        Format::Csv => output.stream(|out| Ok(derivation.csv(out)?)),
        _ => {
            let mut document = derivation.document(file.units());
            if let (true, Ok(modes)) = (args.steps, &outcome) {
                document.section(steps(&file, modes, &args.budget)?);
            }
            output.document(&document)
        }
    }?;
    args.certificate.write(&file, (linkage, outcome.as_deref().ok()), &[], &args.budget)?;
    match &outcome {
        Err(error @ BalanceError::Undecided(_)) => Err(explain(&file, error)),
        _ => Ok(if derivation.is_decided() { Status::Yes } else { Status::Undecided }),
    }
}

fn steps(file: &LinkageFile, modes: &[Mode], budget: &BudgetFlag) -> Result<Document, Failure> {
    if let Some(document) = toric::steps(modes) {
        return Ok(document);
    }
    let Some(assembly) = modes.first().and_then(Mode::assembly) else { return Ok(Document::new()) };
    let document = budget.spend(|budget| {
        let mut prover = Prover::new(file.linkage(), assembly, budget)?;
        prover.finish().map(|_| proof(file.linkage(), &prover))
    });
    document.map_err(|error| explain(file, &error))
}
