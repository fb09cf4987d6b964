//! `--format` and `-o`, which every command shares.

use std::io;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use itertools::Itertools;

use super::failure::{Status, show};
use super::gate::{Gate, Target};
use crate::render::{Format, Forms, Render};
use crate::study::{Diagnostic, Kind, Study};

/// Each format that can be asked for, and the extensions that choose it.
const EXTENSIONS: [(Format, &[&str]); 8] = [
    (Format::Text, &["txt", "text"]),
    (Format::Json, &["json", "jsonl", "ndjson"]),
    (Format::Markdown, &["md", "markdown"]),
    (Format::Latex, &["tex", "latex"]),
    (Format::Html, &["htm", "html"]),
    (Format::Csv, &["csv"]),
    (Format::Sympy, &["py", "sympy"]),
    (Format::Svg, &["svg"]),
];

/// Where the result `T` of a command goes, and in which of its formats.
#[derive(clap::Args)]
pub(super) struct Output<T: Forms> {
    /// The form of the result [default: by the extension of -o, or text]
    #[arg(long, value_parser = parser(Study::<T>::formats()), ignore_case = true, display_order = 900)]
    format: Option<Format>,

    /// Write the result to this file, not to standard output
    #[arg(short, long = "output", value_name = "FILE", display_order = 901)]
    output: Option<PathBuf>,

    #[arg(skip)]
    result: PhantomData<fn(T)>,
}

fn parser(formats: Vec<Format>) -> impl TypedValueParser<Value = Format> {
    let rows = EXTENSIONS.iter().filter(|(format, _)| formats.contains(format));
    let value = |(format, extensions): &(Format, &[&'static str])| {
        PossibleValue::new(format.to_string()).aliases(extensions.iter().copied())
    };
    let named = |name: String| by_extension(&name.to_lowercase()).ok_or("there is no such format");
    PossibleValuesParser::new(rows.map(value)).try_map(named)
}

fn by_extension(extension: &str) -> Option<Format> {
    EXTENSIONS.iter().find(|(_, own)| own.contains(&extension)).map(|&(format, _)| format)
}

impl<T: Forms> Output<T> {
    /// The file of `-o`, or `-`.
    pub fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }

    /// The extension of `-o` in lower case, or nothing.
    pub fn extension(&self) -> String {
        self.path().extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The format that `--format` names.
    pub fn named_format(&self) -> Option<Format> {
        self.format
    }

    /// Settles the format and claims the file. Do so before long work, since either can fail.
    pub fn claim(&self, gate: &mut Gate) -> Result<Sink, Diagnostic> {
        self.claim_as(Format::Text, &[], gate)
    }

    /// As [`claim`](Self::claim), with another default, which files of `extensions` hold too. Text
    /// with the extension `toml` among them is a new version of the design, and may replace it.
    pub fn claim_as(
        &self,
        default: Format,
        extensions: &[&str],
        gate: &mut Gate,
    ) -> Result<Sink, Diagnostic> {
        let extension = self.extension();
        let format = match self.format {
            Some(format) => format,
            None if extensions.contains(&extension.as_str()) => default,
            None => implied(&extension, default, &Study::<T>::formats())?,
        };
        let target = match format == Format::Text && extensions.contains(&"toml") {
            true => gate.claim_design(self.path()),
            false => gate.claim(self.path()),
        }?;
        Ok(Sink { format, target })
    }
}

/// The format for a file with this extension.
fn implied(extension: &str, default: Format, formats: &[Format]) -> Result<Format, Diagnostic> {
    let names = formats.iter().filter(|&&format| format != Format::Terminal).join(", ");
    let remedy = format!("change the extension, or give --format: {names}");
    match by_extension(extension) {
        Some(format) if formats.contains(&format) => Ok(format),
        None if ["", "out", "log"].contains(&extension) => Ok(default),
        None if !["pdf", "png", "xlsx"].contains(&extension) => {
            let cause = format!("this command has no .{extension} format, so it writes {default}");
            show(&Diagnostic::warning(cause).hint(remedy));
            Ok(default)
        }
        _ => {
            let cause = format!("this command cannot write a .{extension} file");
            Err(Diagnostic::input(cause).hint(remedy))
        }
    }
}

/// A claimed file and its format.
pub(super) struct Sink {
    pub format: Format,
    pub target: Target,
}

impl Sink {
    /// Writes a study, says its diagnostics, and gives its exit status.
    pub fn present<T: Forms>(&self, study: &Study<T>) -> Result<Status, Diagnostic> {
        let is_plain = AutoStream::choice(&io::stdout()) == ColorChoice::Never;
        let format = match self.format {
            Format::Text if self.target.is_standard() && !is_plain => Format::Terminal,
            format => format,
        };
        let is_warning = |diagnostic: &&Diagnostic| diagnostic.kind() == Kind::Warning;
        study.diagnostics().iter().filter(is_warning).for_each(show);
        self.target.write(|out| study.write(format, out))?;
        study.diagnostics().iter().filter(|diagnostic| !is_warning(diagnostic)).for_each(show);
        Ok(study.answer().into())
    }
}
