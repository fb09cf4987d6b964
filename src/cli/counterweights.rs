//! `counterweights`: what to add to a given design.

use std::path::{Path, PathBuf};

use super::failure::{Failure, show};
use super::gate::is_standard;
use super::moving::MotionFlags;
use super::output::Output;
use super::proving::BudgetFlag;
use super::values::flag_number;
use super::{Gate, Outcome};
use crate::balance::Measure;
use crate::input::InputError;
use crate::render::Format;
use crate::study::{self, Counterweights, CounterweightsRequest, Diagnostic, Kind};
use crate::units::{Dimension, Units};

/// Counterweights for exact static balance, or the best ones within a budget
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  counterpoise counterweights design.toml
  counterpoise counterweights design.toml --radius \"30 mm\" --write balanced.toml
  counterpoise counterweights design.toml --optimize --total-mass \"400 g\" --reach \"50 mm\"

The flags override the file's [counterweights] section, whose keys are links, radius, density,
thickness, total_mass, reach, measure, weights = { force, moment, torque } and keep_static.")]
pub(super) struct Args {
    /// A linkage file with mass properties, or - for standard input
    file: PathBuf,

    /// The links that may carry a counterweight [default: all]
    #[arg(long, value_name = "LINK,...", value_delimiter = ',')]
    links: Vec<String>,

    /// From the pivot to a counterweight's centre: LENGTH for all, or LINK=LENGTH [default: the link's length]
    #[arg(long, value_name = "LENGTH", conflicts_with = "optimize", allow_hyphen_values = true)]
    radius: Vec<String>,

    /// Write the design with its counterweights to this file; with -, print it in place of the result
    #[arg(long, value_name = "FILE")]
    write: Option<PathBuf>,

    /// The number of samples of the motion [default: 360, or more for a long common period]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=20_000))]
    samples: Option<u64>,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    output: Output<Counterweights>,

    #[command(flatten)]
    goal: GoalFlags,

    #[command(flatten)]
    motion: MotionFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Optimisation")]
struct GoalFlags {
    /// Minimise a weighted mean of shaking force, shaking moment and drive torque
    #[arg(long, alias = "optimise")]
    optimize: bool,

    /// The most that the counterweights may weigh together
    #[arg(long, value_name = "MASS", requires = "optimize", allow_hyphen_values = true)]
    total_mass: Option<String>,

    /// The greatest radius of gyration of a counterweight about its pivot
    #[arg(long, value_name = "LENGTH", requires = "optimize", allow_hyphen_values = true)]
    reach: Option<String>,

    /// What is minimised of each load [default: rms]
    #[arg(long, value_parser = ["rms", "peak"], requires = "optimize")]
    measure: Option<String>,

    /// Keep exact static balance
    #[arg(long, requires = "optimize")]
    keep_static: bool,
}

pub(super) fn run(args: &Args, gate: &mut Gate) -> Outcome {
    let (output, file) = (&args.output, gate.linkage(&args.file)?);
    let is_design =
        args.write.is_none() && output.extension() == "toml" && output.named_format().is_none();
    let path = if is_design { Some(output.path()) } else { args.write.as_deref() };
    let takes_over = is_design || path.is_some_and(is_standard) && is_standard(output.path());
    if takes_over && output.named_format().is_some() {
        show(&Diagnostic::warning(
            "the design takes the place of the result, so --format does nothing",
        ));
    }
    let sink = (!takes_over).then(|| output.claim(gate)).transpose()?;
    // The design is TOML, which must not replace an input in JSON.
    let is_json = file.source().text().trim_start().starts_with('{');
    let claim = |path: &Path| if is_json { gate.claim(path) } else { gate.claim_design(path) };
    let target = path.map(claim).transpose()?;

    let request = CounterweightsRequest {
        design: target.is_some(),
        picture: sink.as_ref().is_some_and(|sink| sink.format == Format::Svg),
        ..args.request(file.units())?
    };
    let study = args.budget.spend(|budget| study::counterweights(&file, &request, budget))?;
    match sink {
        Some(sink) => _ = sink.present(&study)?,
        None => study.diagnostics().iter().for_each(show),
    }
    if let Some((target, design)) = target.zip(study.design.as_ref()) {
        target.save(design)?;
        if !target.is_standard() {
            let done =
                format!("Wrote the design with its counterweights to {}.", target.path().display());
            show(&Diagnostic::new(Kind::Note, InputError::new(done)));
        }
    }
    Ok(study.answer().into())
}

impl Args {
    fn request(&self, units: &Units) -> Result<CounterweightsRequest, Failure> {
        let read = |flag: &str, text: &Option<String>, dimension| {
            text.as_deref().map(|text| flag_number(flag, text, dimension, units)).transpose()
        };
        let (links, goal) = (self.links.iter().map(|name| name.trim().to_owned()), &self.goal);
        let measure = |name: &str| if name == "peak" { Measure::Peak } else { Measure::Rms };
        let mut request = CounterweightsRequest {
            links: (!self.links.is_empty()).then(|| links.collect()),
            optimize: goal.optimize,
            total_mass: read("--total-mass", &goal.total_mass, Dimension::MASS)?,
            reach: read("--reach", &goal.reach, Dimension::LENGTH)?,
            measure: goal.measure.as_deref().map(measure),
            keep_static: goal.keep_static,
            driving: self.motion.driving(units)?,
            samples: self.samples,
            ..Default::default()
        };
        for text in &self.radius {
            let length = |text| flag_number("--radius", text, Dimension::LENGTH, units);
            if let Some((link, text)) = text.rsplit_once('=') {
                request.radii.push((link.trim().to_owned(), length(text)?));
            } else if request.radius.replace(length(text)?).is_some() {
                let warning = Diagnostic::warning("of the radii for all links, the last counts");
                show(&warning.hint("write LINK=LENGTH for a single link"));
            }
        }
        Ok(request)
    }
}
