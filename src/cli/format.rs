//! `--format` and `-o`, which every command shares.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;

use super::Failure;
use super::files::{print, save, spare};
use crate::render::Document;

/// A set of formats, for [`Output`].
pub(super) type Formats = u8;

/// Text and JSON, which every command has.
pub(super) const BASIC: Formats = Format::Text.bit() | Format::Json.bit();
/// JSON and all that a [`Document`] is rendered to.
pub(super) const DOCUMENT: Formats = BASIC | Format::Markdown.bit() | Format::Latex.bit();
pub(super) const CSV: Formats = Format::Csv.bit();
pub(super) const SYMPY: Formats = Format::Sympy.bit();
pub(super) const SVG: Formats = Format::Svg.bit();
/// A whole page. It is the default of a command that has it.
pub(super) const HTML: Formats = Format::Html.bit();

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Csv,
    Sympy,
    Svg,
    #[value(alias = "htm")]
    Html,
}

impl Format {
    const fn bit(self) -> Formats {
        1 << self as u8
    }

    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" => Some(Self::Text),
            "py" => Some(Self::Sympy),
            "jsonl" | "ndjson" => Some(Self::Json),
            _ => Self::from_str(extension, true).ok(),
        }
    }
}

fn members(formats: Formats) -> impl Iterator<Item = clap::builder::PossibleValue> {
    let all = Format::value_variants().iter();
    all.filter(move |format| formats & format.bit() != 0).filter_map(Format::to_possible_value)
}

fn parser(formats: Formats) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(members(formats)).try_map(|name| Format::from_str(&name, true))
}

/// Where a command's result goes, and in which of the `FORMATS` that the command has.
#[derive(clap::Args)]
pub(super) struct Output<const FORMATS: Formats> {
    /// The form of the result [default: by the extension of -o, or text]
    #[arg(long, value_parser = parser(FORMATS), ignore_case = true, display_order = 900)]
    format: Option<Format>,

    /// Write the result to this file, not to standard output
    #[arg(short, long = "output", value_name = "FILE", display_order = 901)]
    output: Option<PathBuf>,
}

impl<const FORMATS: Formats> Output<FORMATS> {
    /// The format that was asked for. Ask before long work, since it can be a usage error.
    pub(super) fn format(&self) -> Result<Format, Failure> {
        if let Some(format) = self.format {
            return Ok(format);
        }
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let extension = extension.unwrap_or_default().to_ascii_lowercase();
        match Format::of_extension(&extension) {
            Some(format) if FORMATS & format.bit() != 0 => Ok(format),
            None if !["pdf", "png", "xlsx"].contains(&extension.as_str()) => {
                Ok(if FORMATS & HTML == 0 { Format::Text } else { Format::Html })
            }
            _ => {
                let names = members(FORMATS).map(|value| value.get_name().to_owned()).join(", ");
                Err(Failure::input(format!("this command cannot write a .{extension} file"))
                    .hint(format!("change the extension, or give --format: {names}")))
            }
        }
    }

    /// As [`format`](Self::format), for a result that must not replace the file it comes from.
    pub(super) fn format_beside(&self, input: &Path) -> Result<Format, Failure> {
        self.output.iter().try_for_each(|output| spare(input, output))?;
        self.format()
    }

    /// Whether the result goes to standard output.
    pub(super) fn is_standard(&self) -> bool {
        self.output.as_deref().is_none_or(|path| path == Path::new("-"))
    }

    /// Whether `-o` names a file with this extension.
    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.output
            .as_ref()
            .and_then(|path| path.extension())
            .is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    /// The file that is written, if it has this extension and no format is named.
    pub(super) fn path_with_extension(&self, extension: &str) -> Option<&Path> {
        let has_it =
            |path: &&Path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
        self.output.as_deref().filter(has_it).filter(|_| self.format.is_none())
    }

    /// Writes a document as Markdown, LaTeX or HTML if that was asked for, and otherwise as text.
    pub(super) fn document(&self, document: &Document) -> Result<(), Failure> {
        let has_colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        self.write(match self.format()? {
            Format::Markdown => document.to_markdown(),
            Format::Html => document.to_page(),
            Format::Latex => document.to_latex(),
            _ if self.output.is_none() && has_colour => document.to_coloured_text(),
            _ => document.to_text(),
        })
    }

    pub(super) fn json(&self, value: &impl serde::Serialize) -> Result<(), Failure> {
        self.stream(|out| {
            serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from)?;
            Ok(writeln!(out)?)
        })
    }

    /// Writes finished text, such as an SVG picture or a design file, as it is.
    pub(super) fn write(&self, contents: impl Display) -> Result<(), Failure> {
        self.stream(|out| Ok(write!(out, "{contents}")?))
    }

    /// Writes a result as it is made. If `produce` fails, no file is left.
    pub(super) fn stream(
        &self,
        produce: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        match &self.output {
            Some(path) => save(path, produce),
            None => print(produce),
        }
    }
}
