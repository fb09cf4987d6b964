//! `shake`: the loads of a design over its motion.

use std::io::Write;
use std::path::PathBuf;

use super::failure::warn;
use super::files::read;
use super::format::{CSV, DOCUMENT, Format, Output, SVG};
use super::moving::{MotionFlags, assembled, explain, failure};
use super::progress::Progress;
use super::{Failure, Outcome, Status};
use crate::input::{InputError, LinkageFile};
use crate::linkage::{Assembly, Indeterminacy, Loads, Motion, MotionError, Summary};
use crate::render::loads::{self, Columns};
use crate::render::{Document, Scene, Svg, json, load_plots, text};

/// Shaking force, shaking moment, drive torque and joint forces over the motion
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  counterpoise shake design.toml
  counterpoise shake design.toml --speed \"300 rpm\" --samples 1000 -o loads.csv
  counterpoise shake design.toml -o loads.svg

If a drive reaches the limit of its range, the loads up to there are given, with exit status 3.")]
pub(super) struct Args {
    /// A linkage file with mass properties, or - for standard input
    file: PathBuf,

    /// The number of samples, at equal steps of time
    #[arg(long, value_name = "N", default_value_t = 360, value_parser = clap::value_parser!(u64).range(1..=10_000_000_000))]
    samples: u64,

    /// Keep the joint forces' columns in CSV and JSON even if some of their cells are empty
    #[arg(long)]
    joints: bool,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SVG }>,

    #[command(flatten)]
    motion: MotionFlags,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.file)?;
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let assembly = assembled(&file)?;
    let inertias = file.inertias()?;
    let motion = args.motion.motion(&file, &assembly)?;
    let fail = |error| failure(&file, &error);
    motion.shake(0).map_err(fail)?;

    let (has_change_point, limit) = match motion.rehearse() {
        Ok(has_change_point) => (has_change_point, None),
        Err(limit @ MotionError::Limit { .. }) => (false, Some(limit)),
        Err(error) => return Err(fail(error)),
    };
    let is_overconstrained = assembly.redundant_equations() > 0;
    let columns = Columns::new(&motion, args.joints || !(has_change_point || is_overconstrained));
    let study =
        Study { file: &file, assembly: &assembly, motion: &motion, samples: args.samples, limit };
    match format {
        Format::Csv => args.output.stream(|out| {
            let mut csv = columns.start_csv(out)?;
            let summary = study.each_sample(|loads| columns.write_row(&mut csv, loads))?;
            csv.finish()?;
            summary.joint_forces.err().inspect(|reason| warn_of(*reason));
            Ok(())
        })?,
        Format::Json => args.output.stream(|out| study.write_json(out, &columns))?,
        Format::Svg => {
            let frames = Scene::frames(&motion);
            let scene = Scene::new(file.linkage(), frames, &inertias, file.units());
            let plots = load_plots(&motion, &[&inertias], file.units()).map_err(fail)?;
            let ending = if study.limit.is_some() { ", until its drive meets a limit" } else { "" };
            let title = format!("{}{ending}", file.name().unwrap_or("Linkage"));
            let drawing = scene.canvas(&title, 0).size(400.0, 280.0).finish();
            args.output.write(Svg::grid([drawing].into_iter().chain(plots), 2))?;
        }
        _ => args.output.document(&study.document()?)?,
    }
    study
        .limit
        .inspect(|limit| warn(&explain(&file, limit)))
        .map_or(Ok(Status::Yes), |_| Ok(Status::Undecided))
}

fn warn_of(reason: Indeterminacy) {
    let warning = InputError::new(format!("the joint forces are indeterminate: {reason}"));
    warn(&match reason {
        Indeterminacy::ChangePoint => {
            warning.hint("--joints gives them wherever they are determined")
        }
        _ => warning,
    });
}

struct Study<'a> {
    file: &'a LinkageFile,
    assembly: &'a Assembly,
    motion: &'a Motion<'a>,
    samples: u64,
    /// Where the motion ends early.
    limit: Option<MotionError>,
}

impl Study<'_> {
    /// Visits the samples as far as the motion goes.
    fn each_sample(
        &self,
        mut visit: impl FnMut(&Loads) -> std::io::Result<()>,
    ) -> Result<Summary, Failure> {
        let fail = |error| failure(self.file, &error);
        let mut shaking = self.motion.shake(self.samples).map_err(fail)?;
        loop {
            match shaking.next_sample() {
                Ok(Some(loads)) => visit(loads)?,
                Ok(None) => break,
                Err(MotionError::Limit { .. }) if self.limit.is_some() => break,
                Err(error) => return Err(fail(error)),
            }
        }
        Ok(shaking.summary().clone())
    }

    fn document(&self) -> Result<Document, Failure> {
        let progress = Progress::new("following the motion");
        let summary = self.each_sample(|_| Ok(()))?;
        drop(progress);
        let mut document = Document::new();
        document
            .title(self.file.name().map_or("Loads".to_owned(), |name| format!("Loads of {name}")));
        document
            .paragraph(text!["Assembled pose: ", loads::pose(self.assembly, self.file.units())]);
        document.append(loads::summary(self.motion, &summary, self.file.units()));
        if let Some(limit) = &self.limit {
            document.paragraph(format!(
                "The motion ends early: {limit}. The loads grow without bound towards a limit, so \
                 these figures depend on the samples."
            ));
        }
        Ok(document)
    }

    /// Writes the samples as they come, one a line, and the summary after them.
    fn write_json(&self, out: &mut dyn Write, columns: &Columns) -> Result<(), Failure> {
        let mut separator = "";
        write!(out, "{{\n  \"samples\": [")?;
        let summary = self.each_sample(|loads| {
            write!(out, "{}\n    ", std::mem::replace(&mut separator, ","))?;
            columns.write_object(out, loads)
        })?;
        let limit = self.limit.as_ref().and_then(|limit| match limit {
            MotionError::Limit { link, time, angle, range } => {
                Some(serde_json::json!({ "link": link, "t": time, "angle": angle, "range": range }))
            }
            _ => None,
        });
        let pose = self.assembly.points().map(|(name, at)| (name.to_owned(), json::point(&at)));
        let rest = serde_json::json!({
            "summary": loads::summary_json(self.motion, &summary),
            "limit": limit,
            "pose": pose.collect::<serde_json::Map<_, _>>(),
        });
        Ok(writeln!(out, "\n  ],{}", format!("{rest:#}").trim_start_matches('{'))?)
    }
}
