//! `export`: a design as a model for a simulator.

use std::path::{Path, PathBuf};

use super::failure::warn;
use super::files::{read, save, spare};
use super::moving::assembled;
use super::{Outcome, Status};
use crate::input::LinkageFile;
use crate::render::Mjcf;

/// Write a design as a model for MuJoCo
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  counterpoise export design.toml --to mjcf -o design.xml")]
pub(super) struct Args {
    /// A linkage file with mass properties, or - for standard input
    file: PathBuf,

    /// The kind of model
    #[arg(long, value_name = "KIND", default_value = "mjcf", value_parser = ["mjcf"], ignore_case = true)]
    to: String,

    /// The model itself, or JSON with the model as a string
    #[arg(long, default_value = "text", value_parser = ["text", "json"])]
    format: String,

    /// Write the model to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    args.output.iter().try_for_each(|output| spare(&args.file, output))?;
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let (linkage, assembly) = (file.linkage(), assembled(&file)?);
    let fault = |link: usize, cause: &str| {
        let name = linkage.links()[link].name();
        file.place_of_link(name).error(format!("link `{name}` {cause}"))
    };
    let model = Mjcf::new(file.name().unwrap_or("linkage"), linkage, &assembly, &file.inertias()?);
    let model = model.map_err(|link| {
        fault(link, "is no body that MuJoCo can move")
            .hint("give its mass and its inertia about the centre as numbers that are not negative")
    })?;
    for &link in model.padded_links() {
        warn(&fault(link, "gets a trace of mass or inertia, since MuJoCo moves no body without"));
    }
    save(args.output.as_deref().unwrap_or(Path::new("-")), |out| {
        Ok(match args.format.as_str() {
            "json" => writeln!(
                out,
                "{:#}",
                serde_json::json!({ "to": args.to, "model": model.to_string() })
            ),
            _ => write!(out, "{model}"),
        }?)
    })?;
    Ok(Status::Yes)
}
