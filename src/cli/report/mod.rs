//! `report`: one page about a linkage, a lamina or a rotor.

mod linkage;

use std::path::PathBuf;

use serde_json::Value;

use super::files::{CsvFlags, read};
use super::format::{DOCUMENT, Format, HTML, Output};
use super::proving::BudgetFlag;
use super::rotor::Settings;
use super::{Failure, Outcome, Status};
use crate::exact::Budget;
use crate::input::{Column, Csv, LaminaFile, LinkageFile, RotorFile, Source, Tree};
use crate::render::rotor::frame::{Commands, FRAMES, Page, balance_verdict};
use crate::render::{Animation, Document, Text};
use crate::study::{self, RotorRequest, Study, conduct};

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
        let (dialect, settings) = (self.csv.dialect(), self.rotor.settings());
        let tree = (!source.is_csv()).then(|| Tree::parse(source)).transpose()?;
        let is_rotor = match &tree {
            Some(tree) => tree.peek("rotor").is_some(),
            None => Csv::new(source, &[Column::text("mass").or(&["m"])], dialect).is_ok(),
        };
        let (commands, budget) = (Commands::new(&self.file), Budget::default());
        if is_rotor {
            let file = RotorFile::read_with(source, &settings, dialect)?;
            let request = RotorRequest { picture: true, ..Default::default() };
            let study = conduct(|notes| study::rotor::analyse(&file, &request, &budget, notes))?;
            return Ok(Report::new(study.page(&commands), &study));
        }
        if !settings.is_empty() {
            return Err(Failure::input(
                "these flags are the settings of a rotor, and this is none",
            )
            .hint("leave them out; a linkage takes its speed from [[drives]]"));
        }
        match tree.filter(|tree| tree.peek("lamina").is_none()) {
            Some(tree) => linkage::report(&LinkageFile::from_tree(tree)?, &self.budget, &commands),
            None => {
                let file = LaminaFile::read_with(source, &Default::default(), dialect)?;
                let study = study::lamina(&file, &Default::default(), &budget)?;
                Ok(Report::new(study.page(&commands), &study))
            }
        }
    }
}

impl Report {
    fn new(page: Page, study: &Study<impl serde::Serialize>) -> Self {
        study.diagnostics().iter().for_each(super::failure::show);
        let Page { title, verdict, animation, details, next_steps } = page;
        let data = serde_json::to_value(study).unwrap_or_default();
        Self { title, verdict, animation, details, next_steps, data, status: Status::Yes }
    }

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
