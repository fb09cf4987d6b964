//! `report`: one page about a linkage, a lamina or a rotor.

mod lamina;
mod linkage;
mod rotor;

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::files::{CsvFlags, read};
use super::format::{DOCUMENT, Format, HTML, Output};
use super::proving::BudgetFlag;
use super::rotor::Settings;
use super::{Failure, Outcome, Status};
use crate::input::{Column, Csv, LaminaFile, LinkageFile, RotorFile, Source, Tree};
use crate::render::{Animation, Document, Mark, Text, text};

/// The frames of an animation.
const FRAMES: u32 = 90;

/// Write one page that works offline: verdict, animation, conditions, plots and next steps
#[derive(clap::Args)]
#[command(mut_arg("format", |format| format.help("The form of the result [default: by the extension of -o, or html]")))]
#[command(after_help = "Examples:
  counterpoise report crank-rocker.toml -o crank-rocker.html
  counterpoise report parts.csv --speed 1500rpm --planes 0,0.4 -o rotor.html")]
pub(super) struct Args {
    /// A linkage, a lamina or a rotor, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    output: Output<{ DOCUMENT | HTML }>,

    #[command(flatten)]
    csv: CsvFlags,

    #[command(flatten)]
    rotor: Settings,
}

/// The parts of a page, in their order on it.
struct Report {
    title: Text,
    verdict: Text,
    /// With its caption.
    animation: Option<(Animation, Text)>,
    details: Document,
    next_steps: Vec<Text>,
    /// The results, as the commands that find them give them in JSON.
    data: Value,
    status: Status,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.file)?;
    let report = args.report(&read(&args.file)?)?;
    let status = report.status;
    match format {
        Format::Json => args.output.json(&report.json())?,
        _ => args.output.document(&report.document())?,
    }
    Ok(status)
}

impl Args {
    fn report(&self, source: &Source) -> Result<Report, Failure> {
        let (dialect, flags) = (self.csv.dialect(), self.rotor.flags());
        let tree = (!source.is_csv()).then(|| Tree::parse(source)).transpose()?;
        let is_rotor = match &tree {
            Some(tree) => tree.peek("rotor").is_some(),
            None => Csv::new(source, &[Column::text("mass").or(&["m"])], dialect).is_ok(),
        };
        if is_rotor {
            return rotor::report(&RotorFile::with_flags(source, &flags, dialect)?);
        }
        if !flags.is_empty() {
            return Err(Failure::input(
                "these flags are the settings of a rotor, and this is none",
            )
            .hint("leave them out; a linkage takes its speed from [[drives]]"));
        }
        let commands = Commands::new(&self.file);
        match tree {
            None => lamina::report(&LaminaFile::read_csv(source, dialect)?, &commands),
            Some(tree) if tree.peek("lamina").is_some() => {
                lamina::report(&LaminaFile::from_tree(&tree)?, &commands)
            }
            Some(tree) => linkage::report(&LinkageFile::from_tree(tree)?, &self.budget, &commands),
        }
    }
}

impl Report {
    fn document(self) -> Document {
        let mut document = Document::new();
        document.title(self.title).paragraph(self.verdict);
        if let Some((animation, caption)) = self.animation {
            document.animation(animation, caption);
        }
        document.append(self.details).heading("What to do next").list(self.next_steps);
        document.note(concat!("Made by Counterpoise ", env!("CARGO_PKG_VERSION"), "."));
        document
    }

    fn json(self) -> Value {
        let mut data = self.data;
        data["verdict"] = self.verdict.to_string().into();
        data["next_steps"] = self.next_steps.iter().map(Text::to_string).collect();
        data
    }
}

/// A sentence on both kinds of balance, each of which is proved, refuted or undecided.
fn balance_verdict(statically: Option<bool>, dynamically: Option<bool>) -> Text {
    let (mark, words, meaning) = match (statically, dynamically) {
        (_, Some(true)) => {
            (Mark::Yes, "Dynamically balanced.", "No shaking force and no shaking moment.")
        }
        (Some(false), _) => (Mark::No, "Not balanced.", "A shaking force acts on the frame."),
        (Some(true), Some(false)) => (
            Mark::Maybe,
            "Statically balanced only.",
            "No shaking force, but a shaking moment remains.",
        ),
        (Some(true), None) => (
            Mark::Maybe,
            "Statically balanced.",
            "No shaking force; the shaking moment is undecided.",
        ),
        (None, Some(false)) => {
            (Mark::No, "Not dynamically balanced.", "Static balance is undecided.")
        }
        (None, None) => (Mark::Maybe, "Undecided.", "Balance is neither proved nor refuted."),
    };
    text![Text::verdict(mark, words), " ", meaning]
}

/// Commands on the user's file, ready to be pasted into a shell.
struct Commands {
    file: String,
}

impl Commands {
    /// The page may be passed on, so it holds the file's name but not its directory.
    fn new(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
        Self { file: if is_plain && !name.starts_with('-') { name.into() } else { "FILE".into() } }
    }

    fn step(&self, command: &str, flags: &str, effect: &str) -> Text {
        let line = format!("counterpoise {command} {} {flags}", self.file);
        text![Text::code(line.trim_end()), " ", effect]
    }
}
