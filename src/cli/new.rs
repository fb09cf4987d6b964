//! `new`: a commented file to start from.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::failure::inform;
use super::{Gate, Outcome, Status};
use crate::render::{Document, Table};
use crate::study::Diagnostic;

/// The name, the description and the text of each template.
const TEMPLATES: &[[&str; 3]] = &[
    ["four-bar", "a dynamically balanced four-bar", include_str!("templates/four-bar.toml")],
    ["crank-rocker", "an unbalanced four-bar", include_str!("templates/crank-rocker.toml")],
    ["slider-crank", "a linkage with a slider", include_str!("templates/slider-crank.toml")],
    ["linkage", "any linkage, read off a drawing", include_str!("templates/linkage.toml")],
    ["lamina", "a plate with holes", include_str!("templates/lamina.toml")],
    ["outline", "a plate's outline as CSV", include_str!("templates/outline.csv")],
    ["rotor", "a rotor made of parts", include_str!("templates/rotor.toml")],
    ["parts", "a rotor's parts as CSV", include_str!("templates/parts.csv")],
    ["trial-runs", "a rotor's measured vibration", include_str!("templates/trial-runs.toml")],
];

/// Write a commented starter file for a linkage, a lamina or a rotor
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise new crank-rocker -o crank-rocker.toml
  counterpoise new four-bar | counterpoise verify -")]
pub(super) struct Args {
    /// The kind of file; without it, they are listed
    #[arg(value_parser = names())]
    template: Option<String>,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", requires = "template")]
    output: Option<PathBuf>,

    /// Replace the file if it exists
    #[arg(long, requires = "output")]
    force: bool,
}

fn names() -> PossibleValuesParser {
    let value = |&[name, about, _]: &[&'static str; 3]| {
        PossibleValue::new(name).help(about).aliases((name == "four-bar").then_some("fourbar"))
    };
    PossibleValuesParser::new(TEMPLATES.iter().map(value))
}

pub(super) fn run(args: &Args, gate: &mut Gate) -> Outcome {
    let letters = |name: &str| name.replace('-', "");
    let chosen = args.template.as_deref().map(letters);
    let text = match TEMPLATES.iter().find(|[name, ..]| Some(letters(name)) == chosen) {
        Some([.., text]) => (*text).to_owned(),
        None => catalogue().to_text(),
    };
    let target = gate.claim(args.output.as_deref().unwrap_or(Path::new("-")))?;
    let (is_file, name) = (!target.is_standard(), target.path().display());
    if is_file && !args.force && target.path().metadata().is_ok_and(|file| file.len() > 0) {
        let refusal = Diagnostic::input(format!("{name} exists already"));
        return Err(refusal.hint("choose another name, or pass --force to replace it").into());
    }
    target.save(&text)?;
    if is_file {
        inform(format_args!("Wrote {name}"));
    }
    Ok(Status::Yes)
}

fn catalogue() -> Document {
    let mut table = Table::new(["template", "holds"]);
    for [name, about, _] in TEMPLATES {
        table.row([name, about]);
    }
    let mut document = Document::new();
    document.table(table).paragraph("To write one:").code("counterpoise new TEMPLATE -o FILE");
    document
}
