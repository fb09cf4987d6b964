//! `check`: confirm a certificate.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::files::read;
use super::format::{DOCUMENT, Format, Output};
use super::progress::Progress;
use super::{Failure, Outcome};
use crate::certificate::{Certificate, CertificateError};
use crate::render::{Document, Mark, Text, text};

/// Confirm a certificate by plain arithmetic, and say what it proves
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise derive jansen.toml --certificate proof.json
  counterpoise check proof.json

Exit status: 0 if every claim is proved, 1 if not, 2 if the file is no certificate.")]
pub(super) struct Args {
    /// What --certificate wrote, or - for standard input
    certificate: PathBuf,

    #[command(flatten)]
    output: Output<DOCUMENT>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.certificate)?;
    let source = read(&args.certificate)?;
    let outcome = {
        let _progress = Progress::new("checking");
        Certificate::from_json(source.text()).and_then(|certificate| certificate.check())
    };
    let mut document = Document::new();
    let record = match &outcome {
        Ok(statement) => {
            document.paragraph(text![
                "The certificate is ",
                Text::verdict(Mark::Yes, "valid"),
                "."
            ]);
            for (sentence, lines) in statement.sections() {
                document.paragraph(sentence).equations(lines);
            }
            let proved = statement
                .sections()
                .map(|(sentence, lines)| json!({ "statement": sentence, "lines": lines }));
            json!({ "valid": true, "proved": proved.collect_vec() })
        }
        Err(CertificateError::Invalid(cause)) => {
            document.paragraph(text![
                "The certificate is ",
                Text::verdict(Mark::No, "NOT valid"),
                ", and proves nothing."
            ]);
            document.equations([cause]);
            json!({ "valid": false, "reason": cause })
        }
        Err(error @ CertificateError::TooLarge(_)) => {
            return Err(
                Failure::undecided(error).hint("certify the parts of the machine one by one")
            );
        }
        Err(error) => {
            let remedy = "give a file that `derive` or `verify` wrote with --certificate, in this release or an earlier one";
            return Err(Failure::input(format!("{}: {error}", source.name())).hint(remedy));
        }
    };
    if format == Format::Json {
        args.output.json(&record)
    } else {
        args.output.document(&document)
    }?;
    Ok(outcome.is_ok().into())
}
