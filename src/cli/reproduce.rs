//! `reproduce`: every result of the papers, recomputed.

use clap::builder::PossibleValuesParser;
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::Outcome;
use super::format::{CSV, DOCUMENT, Format, Output};
use crate::papers::{Claim, Finding, Paper};
use crate::render::{CsvWriter, Document, Mark, Table, Text};

const COLUMNS: [&str; 7] =
    ["paper", "where", "status", "statement", "printed", "correct", "reason"];

/// Recompute the results of the papers: each is confirmed, corrected or not checkable
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise reproduce
  counterpoise reproduce moore-schicho-gosselin --format markdown

It exits 0 if every result comes out as recorded, and 1 if not.")]
pub(super) struct Args {
    /// The papers to take [default: all]
    #[arg(value_name = "PAPER", value_parser = PossibleValuesParser::new(Paper::all().iter().map(Paper::key)))]
    papers: Vec<String>,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV }>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format()?;
    let is_wanted =
        |paper: &&Paper| args.papers.is_empty() || args.papers.iter().any(|key| key == paper.key());
    let papers = Paper::all().par_iter().filter(is_wanted);
    let results: Vec<_> = papers.map(|paper| (paper, paper.claims())).collect();
    let claims = || results.iter().flat_map(|(paper, claims)| claims.iter().map(|c| (*paper, c)));
    let is_reproduced = claims().all(|(_, claim)| claim.is_reproduced());
    match format {
        Format::Json => {
            let object = |(paper, claim)| {
                let fields = COLUMNS.into_iter().zip(record(paper, claim));
                fields.filter_map(|(key, value)| Some((key, value?))).collect::<Value>()
            };
            let claims = claims().map(object).collect_vec();
            args.output.json(&json!({ "reproduced": is_reproduced, "claims": claims }))?;
        }
        Format::Csv => args.output.stream(|out| {
            let mut csv = CsvWriter::new(out, COLUMNS)?;
            for (paper, claim) in claims() {
                for cell in record(paper, claim) {
                    csv.text(cell.unwrap_or_default())?;
                }
                csv.end_row()?;
            }
            Ok(csv.finish()?)
        })?,
        _ => {
            let mut document = Document::new();
            document.title("The papers, recomputed");
            for (paper, claims) in &results {
                document.heading(paper.citation()).table(table(claims));
            }
            let counts = claims().counts_by(|(_, claim)| claim.status()).into_iter().sorted();
            let counts = counts.map(|(status, count)| format!("{count} {status}")).join(", ");
            let verdict = if is_reproduced { "All" } else { "NOT all" };
            args.output.document(
                document.paragraph(format!("{counts}. {verdict} came out as recorded.")),
            )?;
        }
    }
    Ok(is_reproduced.into())
}

/// The claims with their findings, one in a row.
fn table(claims: &[Claim]) -> Table {
    let mut table = Table::new(["where", "status", "result"]);
    for claim in claims {
        table.row([Text::from(claim.place()), verdict(claim), account(claim)]);
    }
    table
}

fn verdict(claim: &Claim) -> Text {
    match claim.finding() {
        _ if !claim.is_reproduced() => Text::verdict(Mark::No, claim.status()),
        Finding::Confirmed => Text::verdict(Mark::Yes, claim.status()),
        _ => claim.status().into(),
    }
}

/// The statement, with both values or the reason under it.
fn account(claim: &Claim) -> Text {
    let remarks = match claim.finding() {
        Finding::Confirmed => Vec::new(),
        Finding::Corrected { printed, correct } => {
            vec![format!("printed: {printed}"), format!("correct: {correct}")]
        }
        Finding::NotCheckable { reason } => vec![reason.clone()],
    };
    Text::lines(std::iter::once(claim.statement().to_owned()).chain(remarks))
}

/// The values under [`COLUMNS`].
fn record<'a>(paper: &Paper, claim: &'a Claim) -> impl Iterator<Item = Option<&'a str>> + use<'a> {
    let remarks = match claim.finding() {
        Finding::Confirmed => [None, None, None],
        Finding::Corrected { printed, correct } => [Some(printed), Some(correct), None],
        Finding::NotCheckable { reason } => [None, None, Some(reason)],
    };
    let always = [paper.key(), claim.place(), claim.status(), claim.statement()];
    always.into_iter().map(Some).chain(remarks.map(|remark| remark.map(String::as_str)))
}
