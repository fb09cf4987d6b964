//! `new`: a commented file to start from.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::message::inform;
use super::{Gate, Outcome, Status};
use crate::render::{Document, Table};
use crate::study::{Diagnostic, Template};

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
    let value = |&Template { name, about, .. }: &Template| {
        PossibleValue::new(name).help(about).aliases((name == "four-bar").then_some("fourbar"))
    };
    PossibleValuesParser::new(Template::ALL.iter().map(value))
}

pub(super) fn run(args: &Args, gate: &mut Gate) -> Outcome {
    let chosen = args.template.as_deref().and_then(Template::named);
    let text = chosen.map_or_else(|| catalogue().to_text(), |template| template.text.into());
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
    for &Template { name, about, .. } in Template::ALL {
        table.row([name, about]);
    }
    let mut document = Document::new();
    document.table(table).paragraph("To write one:").code("counterpoise new TEMPLATE -o FILE");
    document
}
