//! `compare`: whether two designs shake their frame alike.

use std::path::PathBuf;

use super::failure::warn;
use super::files::read;
use super::format::{DOCUMENT, Format, Output};
use super::progress::Progress;
use super::proving::explain;
use super::{Failure, Outcome};
use crate::equivalence::{CompareError, compare};
use crate::input::LinkageFile;
use crate::render::equivalence::comparison;

/// Decide whether two designs of one linkage are dynamically equivalent
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise compare before.toml after.toml
  counterpoise recompose design.toml --lightest | counterpoise compare design.toml -

Equivalent designs have the same shaking force and shaking moment in every motion.
Exit status: 0 equivalent, 1 not, 2 different geometry or bad input, 3 undecided.")]
pub(super) struct Args {
    /// A linkage file with mass properties; - for standard input
    first: PathBuf,

    /// Another with the same geometry
    second: PathBuf,

    #[command(flatten)]
    output: Output<DOCUMENT>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format =
        args.output.format_beside(&args.first).and(args.output.format_beside(&args.second))?;
    if args.first == args.second && args.first.as_os_str() == "-" {
        return Err(
            Failure::input("standard input holds only one design").hint("save the other in a file")
        );
    }
    let files = [LinkageFile::read(&read(&args.first)?)?, LinkageFile::read(&read(&args.second)?)?];
    for file in &files {
        file.warnings().for_each(|warning| warn(&warning));
        file.inertias()?;
    }
    let progress = Progress::new("comparing");
    let comparison =
        compare(files[0].linkage(), files[1].linkage()).map_err(|error| match &error {
            CompareError::Balance { design, source } => explain(&files[*design], source),
            CompareError::Undecided => Failure::undecided(error),
            CompareError::Modes => Failure::input(error)
                .at(files[1].place_of_mode())
                .hint("give both the same pose or mode, or leave it out of one"),
            CompareError::Geometry { link, .. } | CompareError::NoInertia { link } => {
                let file = &files[usize::from(files[1].linkage().link_index(link).is_some())];
                Failure::input(&error)
                    .at(file.place_of_link(link))
                    .hint("only designs with the same links, joints and dimensions can be compared")
            }
        })?;
    drop(progress);
    match format {
        Format::Json => args.output.json(&comparison::json(&comparison))?,
        _ => args.output.document(&comparison::document(&comparison, files[0].units()))?,
    }
    Ok(comparison.is_equivalent().into())
}
