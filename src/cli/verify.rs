//! `verify`: whether a design is balanced.

use std::path::PathBuf;

use super::batch::{self, Judge};
use super::failure::warn;
use super::files::{CsvFlags, read};
use super::format::{CSV, DOCUMENT, Format, Output, SVG};
use super::moving::picture;
use super::proving::{BudgetFlag, CertificateFlag, explain, near_case};
use super::{Failure, Outcome, Status};
use crate::balance::{Balance, Verdict, verify};
use crate::exact::Sign;
use crate::inertia::PlanarInertia;
use crate::input::LinkageFile;
use crate::poly::Expr;
use crate::render::balance::Judgement;

/// Decide exactly whether a design is balanced
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise verify crossed-four-bar.toml
  counterpoise verify design.toml --require static --certificate proof.json
  counterpoise verify from-cad.toml --tolerance 1e-3
  counterpoise verify --batch designs.csv -o verdicts.csv

Exit status: 0 if it is balanced in every mode reported, 1 if not, 3 if undecided.")]
pub(super) struct Args {
    /// A linkage file with mass properties, or - for standard input
    file: PathBuf,

    /// Judge many designs, one a line: four-bars in CSV, or any linkages in JSON Lines
    #[arg(long, conflicts_with = "certificate")]
    batch: bool,

    /// The kind of balance that decides the exit status
    #[arg(long, value_enum, default_value_t = Balance::Dynamic)]
    require: Balance,

    /// Give an approximate verdict, for figures with this relative error (0.001 or 0.1%)
    #[arg(long, value_name = "FRACTION", value_parser = fraction, conflicts_with = "certificate")]
    tolerance: Option<f64>,

    #[command(flatten)]
    certificate: CertificateFlag,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    csv: CsvFlags,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SVG }>,
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    let (digits, unit) = text.strip_suffix('%').map_or((text, 1.0), |digits| (digits.trim(), 0.01));
    let value = digits
        .parse::<f64>()
        .ok()
        .map(|value| value * unit)
        .filter(|value| (0.0..1.0).contains(value));
    value.ok_or("write a relative error from 0 to below 1, such as 1e-3 or 0.1%")
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    if args.batch {
        let judge = Judge::new(args.require, args.tolerance, args.budget.budget);
        return batch::run(&args.file, args.csv.dialect(), &judge, &args.output);
    }
    let (output, format) = (&args.output, args.output.format_beside(&args.file)?);
    let source = read(&args.file)?;
    let file = LinkageFile::read(&source).map_err(|error| match source.is_csv() {
        true => error.hint("for a table of designs, add --batch"),
        false => error,
    })?;
    let (inertias, judged) = match (file.inertias(), args.require) {
        (Err(_), Balance::Static) => (file.static_inertias()?, &[Balance::Static][..]),
        (inertias, _) => (inertias?, &Balance::BOTH[..]),
    };
    file.warnings().for_each(|warning| warn(&warning));
    warn_of_impossible_bodies(&file, &inertias);
    let snapped = near_case(&file, args.tolerance);
    let linkage = &snapped.as_ref().unwrap_or(file.linkage()).with_inertias(inertias.clone());
    let verdicts = args.budget.spend(|budget| verify(linkage, &inertias, budget));
    let mut verdicts = verdicts.map_err(|error| explain(&file, &error))?;
    if let Some(tolerance) = args.tolerance {
        verdicts = verdicts
            .into_iter()
            .map(|verdict| verdict.within(tolerance, linkage, &inertias))
            .collect();
    }

    let judgement = Judgement { linkage, verdicts: &verdicts, judged, tolerance: args.tolerance };
    match format {
        _ if args.certificate.takes_over(output) => Ok(()),
        Format::Json => output.json(&judgement.json()),
        Format::Csv => output.stream(|out| Ok(judgement.csv(out)?)),
        Format::Svg => output.write(picture(&file, &inertias)?),
        _ => output.document(&judgement.document(file.units())),
    }?;
    let modes: Option<Vec<_>> = verdicts.iter().map(|verdict| verdict.mode().cloned()).collect();
    args.certificate.write(&file, (linkage, modes.as_deref()), judged, &args.budget)?;
    status(&verdicts, args.require, linkage.geometry_symbols().is_empty())
}

fn status(verdicts: &[Verdict], balance: Balance, is_numeric: bool) -> Outcome {
    let any = |answer| verdicts.iter().any(|verdict| verdict.is_balanced(balance) == answer);
    if any(Some(false)) || !any(None) {
        return Ok(Status::from(!any(Some(false))));
    }
    let remedy = if is_numeric { "raise --budget" } else { "give the lengths as numbers" };
    Err(Failure::undecided(format!("{balance} balance is neither proved nor refuted")).hint(remedy))
}

pub(super) fn warn_of_impossible_bodies(file: &LinkageFile, inertias: &[PlanarInertia<Expr>]) {
    for (link, body) in file.linkage().moving_links().iter().zip(inertias) {
        let fault =
            if body.mass().sign_for_positive_symbols().is_some_and(|sign| sign != Sign::Positive) {
                "its mass is not positive"
            } else if link.inertia().is_some()
                && body.is_physical_by(Expr::sign_for_positive_symbols) == Some(false)
            {
                "its inertia about its centre of mass is not positive"
            } else {
                continue;
            };
        let warning = file
            .place_of_link(link.name())
            .error(format!("no real body is like link `{}`: {fault}", link.name()));
        warn(&warning.hint(
            "a physical body has a mass above 0, and an inertia above 0 about its centre of mass",
        ));
    }
}
