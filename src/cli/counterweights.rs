//! `counterweights`: what to add to a given design.

use std::path::{Path, PathBuf};

use super::failure::{inform, warn};
use super::files::{read, save};
use super::format::{CSV, DOCUMENT, Format, Output, SVG};
use super::moving::{self, MotionFlags, assembled};
use super::proving::{self, BudgetFlag};
use super::values::flag_number;
use super::{Failure, Outcome, Status};
use crate::balance::{
    CounterweightError, CounterweightGoal, Measure, counterweights, derive_within,
    optimal_counterweights,
};
use crate::exact::Field;
use crate::inertia::programme::float;
use crate::input::{CounterweightSection, InputError, LinkageFile};
use crate::linkage::{Assembly, Motion, MotionError};
use crate::poly::Expr;
use crate::render::counterweights::Proposal;
use crate::render::{Document, Svg, load_plots, quantity};
use crate::units::Dimension;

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

    /// The number of samples of the motion
    #[arg(long, value_name = "N", default_value_t = 360, value_parser = clap::value_parser!(u64).range(1..=20_000))]
    samples: u64,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    output: Output<{ DOCUMENT | CSV | SVG }>,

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

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format()?;
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let section = args.section(&file)?;
    let design_path = args.write.as_deref().or(args.output.path_with_extension("toml"));
    // Masses and their centres are enough for static balance, but not for loads or a new design.
    let needs_all = args.goal.optimize || design_path.is_some() || format == Format::Svg;
    let inertias = if needs_all { file.inertias()? } else { file.static_inertias()? };
    let linkage = file.linkage().with_inertias(inertias);
    let fail = |error| explain(&file, &error);

    let modes = if section.keeps_static || !args.goal.optimize {
        let modes = args.budget.spend(|budget| derive_within(&linkage, budget));
        modes.map_err(|error| proving::explain(&file, &error))?
    } else {
        Vec::new()
    };
    let assembly = file.inertias().map_err(Failure::from).and_then(|_| assembled(&file));
    let (assembly, mut fault) = match assembly {
        Ok(assembly) => (Some(assembly), None),
        Err(failure) => (None, Some(failure)),
    };
    let motion = assembly.as_ref().and_then(|assembly| {
        args.motion(&file, assembly).map_err(|failure| fault = Some(failure)).ok()
    });
    if let Some(failure) = fault.take_if(|_| args.goal.optimize || format == Format::Svg) {
        return Err(failure);
    }

    let (goal, optimum, found);
    let mut proposal = if let Some(motion) = motion.as_ref().filter(|_| args.goal.optimize) {
        goal = CounterweightGoal { samples: args.samples, ..section.goal(&file)? };
        optimum = optimal_counterweights(motion, &modes, &goal, &section.options).map_err(fail)?;
        let mut proposal = Proposal::new(&linkage, &optimum.weights);
        (proposal.optimum, proposal.is_balanced) = (Some((&goal, &optimum)), section.keeps_static);
        proposal
    } else {
        found = counterweights(&linkage, &modes, &section.options).map_err(fail)?;
        if !found.is_fewest {
            inform("No link of these can be spared, but not every smaller set of links was tried.");
        }
        let mut proposal = Proposal::new(&linkage, &found.weights);
        proposal.given_radii = section.options.radii.keys().copied().collect();
        proposal
    };
    if let Some(motion) = &motion {
        proposal.compare(motion, args.samples).map_err(|error| moving::failure(&file, &error))?;
    }
    if let Some(Failure::Explained(_, fault)) = fault {
        let warning = InputError::new(format!("the loads are not compared: {}", fault.cause()));
        warn(&fault.remedy().into_iter().fold(warning, InputError::hint));
    }

    if let Some(path) = design_path {
        save(path, |out| Ok(out.write_all(file.to_toml_with(&proposal.designs[1]).as_bytes())?))?;
        if path == Path::new("-") {
            return Ok(Status::Yes);
        }
        inform(format!("Wrote the design with its counterweights to {}.", path.display()));
    }
    if design_path.is_none() || args.write.is_some() {
        args.show(&file, &proposal, motion.as_ref())?;
    }
    Ok(Status::Yes)
}

impl Args {
    /// The file's section, with the flags in place of its keys.
    fn section(&self, file: &LinkageFile) -> Result<CounterweightSection, Failure> {
        let mut section = CounterweightSection::read(file)?;
        let positive = |flag: &str, text: &str, dimension| {
            let value =
                Some(flag_number(flag, text, dimension, file.units())?).filter(Expr::is_positive);
            value.ok_or_else(|| {
                Failure::input(format!("{flag} {text}: this must be above zero"))
                    .hint("give a positive size")
            })
        };
        if !self.links.is_empty() {
            let links = self.links.iter().map(|name| file.moving_link(name.trim()));
            section.options.links = Some(links.collect::<Result<_, _>>()?);
        }
        for text in &self.radius {
            let (links, length) = match text.rsplit_once('=') {
                Some((name, length)) => (vec![file.moving_link(name.trim())?], length),
                None => ((1..file.linkage().links().len()).collect(), text.as_str()),
            };
            let radius = positive("--radius", length, Dimension::LENGTH)?;
            section.options.radii.extend(links.into_iter().map(|link| (link, radius.clone())));
        }
        if let Some(mass) = &self.goal.total_mass {
            section.total_mass = Some(float(&positive("--total-mass", mass, Dimension::MASS)?));
        }
        if let Some(reach) = &self.goal.reach {
            section.reach = Some(float(&positive("--reach", reach, Dimension::LENGTH)?));
        }
        if let Some(measure) = &self.goal.measure {
            section.measure = if measure == "peak" { Measure::Peak } else { Measure::Rms };
        }
        section.keeps_static |= self.goal.keep_static;
        Ok(section)
    }

    /// The motion that is given, if it meets no limit; with none given, one that shows the linkage.
    fn motion<'a>(
        &self,
        file: &'a LinkageFile,
        assembly: &'a Assembly,
    ) -> Result<Motion<'a>, Failure> {
        let fail = |error: MotionError| moving::failure(file, &error);
        if self.motion.are_given(file) {
            let motion = self.motion.motion(file, assembly)?;
            return motion.rehearse().map(|_| motion).map_err(fail);
        }
        Motion::tour(file.linkage(), assembly).map_err(fail)
    }

    fn show(
        &self,
        file: &LinkageFile,
        proposal: &Proposal,
        motion: Option<&Motion>,
    ) -> Result<(), Failure> {
        match (self.output.format()?, motion) {
            (Format::Json, _) => self.output.json(&proposal.json()),
            (Format::Csv, _) => self.output.stream(|out| Ok(proposal.write_csv(out)?)),
            (Format::Svg, Some(motion)) => {
                let [before, after] = &proposal.designs;
                let plots = load_plots(motion, &[before, after], file.units());
                let plots = plots.map_err(|error| moving::failure(file, &error))?;
                let mut drawing = proposal.scene(motion, file.units()).canvas("Counterweights", 0);
                let drawing = drawing.size(400.0, 280.0).finish();
                self.output.write(Svg::grid([drawing].into_iter().chain(plots), 2))
            }
            _ => {
                let mut document = Document::new();
                document.title("Counterweights").append(proposal.document(file.units()));
                if motion.is_some() && proposal.has_weights() && !self.motion.are_given(file) {
                    document.note(
                        "The file has no drives, so this motion is assumed; --speed sets another.",
                    );
                }
                if self.write.is_none() && proposal.has_weights() {
                    document.note("--write FILE saves the design with these counterweights.");
                }
                self.output.document(&document)
            }
        }
    }
}

fn explain(file: &LinkageFile, error: &CounterweightError) -> Failure {
    let failure = match error {
        CounterweightError::Motion(error) => return moving::failure(file, error),
        CounterweightError::NotNumeric { link } => {
            Failure::input(error).at(file.place_of_link(link))
        }
        CounterweightError::BadGoal => Failure::input(error),
        CounterweightError::Undecided => Failure::undecided(error),
        CounterweightError::TooLight { least } => {
            let least = quantity(least, Dimension::MASS, file.units());
            Failure::no(format!(
                "static balance needs {least} of counterweights or more within this reach"
            ))
        }
        _ => Failure::no(error),
    };
    failure.hint(error.remedy())
}
