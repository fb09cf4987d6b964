//! `recompose`: another design with the same loads, and the bounds on all such designs.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::failure::warn;
use super::files::read;
use super::format::{DOCUMENT, Format, Output, SVG};
use super::joints::{joint_masses, moving_link, refusal};
use super::moving::assembled;
use super::values::{assignment, flag_number, flag_pair};
use super::{Failure, Outcome, Status};
use crate::equivalence::{
    Choices, Decomposition, EquivalenceError, JointSide, Recomposition, decompose,
};
use crate::exact::Field;
use crate::inertia::PlanarInertia;
use crate::inertia::programme::{Setting, decimal};
use crate::input::LinkageFile;
use crate::linkage::{Linkage, Point, assemble_anyhow};
use crate::poly::Expr;
use crate::render::equivalence::ranges::{self, bound_text};
use crate::render::equivalence::{joint_masses_json, links_json};
use crate::render::{Document, Table, quantity};
use crate::units::Dimension;

/// Write a dynamically equivalent design, or show the range of all of them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise recompose design.toml --ranges
  counterpoise recompose design.toml --move 3@B=-0.05 -o other.toml
  counterpoise recompose design.toml --lightest --min-inertia 0.001
  counterpoise recompose design.toml --com 3=0.1,1.2
  counterpoise recompose design.toml -o regions.svg
  counterpoise recompose de-jong-1.toml --cut a31=0.15 --joint-mass a31=-0.03 \\
      --joint-mass a32=0.03 --joint-mass a10=0.04 --joint-mass a20=0.28

A joint is LINK@POINT, or aIJ for link I where it meets link J (0 is the ground).
Exit status: 0 done, 1 the choices leave no physical design, 2 bad input, 3 undecided.")]
pub(super) struct Args {
    /// A design, or reduced point masses from `decompose`; - for standard input
    file: PathBuf,

    /// A joint mass, to be added to the reduced point masses
    #[arg(long, value_name = "JOINT=MASS")]
    joint_mass: Vec<String>,

    /// A mass to move onto a link across a joint, from the design as it is
    #[arg(long = "move", value_name = "JOINT=MASS", visible_alias = "add")]
    moves: Vec<String>,

    /// The free joint mass of a loop when the design is reduced, as for `decompose` [default: 0]
    #[arg(long, value_name = "JOINT=MASS")]
    cut: Vec<String>,

    /// Where a link's centre of mass is to be, in its frame
    #[arg(long, value_name = "LINK=X,Y", aliases = ["centre", "center"])]
    com: Vec<String>,

    /// Find the lightest design
    #[arg(long)]
    lightest: bool,

    /// The least inertia of each link of the lightest design [default: 0]
    #[arg(long, value_name = "INERTIA", alias = "least-inertia", allow_hyphen_values = true)]
    min_inertia: Option<String>,

    /// The least mass of each link of the lightest design [default: 0]
    #[arg(long, value_name = "MASS")]
    min_mass: Option<String>,

    /// Write no design, but the range of each joint mass that is not chosen and the region for each
    /// centre of mass
    #[arg(long, aliases = ["bounds", "regions"])]
    #[arg(conflicts_with_all = ["com", "lightest", "min_inertia", "min_mass"])]
    ranges: bool,

    #[command(flatten)]
    output: Output<{ DOCUMENT | SVG }>,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format()?;
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let (units, refused) = (file.units(), |error| refusal(&file, &error));
    let parts = decompose(&with_real_sliders(&file)?, &joint_masses(&file, "--cut", &args.cut)?)
        .map_err(refused)?;
    let chosen = args.chosen(&file, &parts)?;
    let refused = |error| refused(args.in_own_terms(&file, &parts, error));
    if args.ranges && !matches!(format, Format::Json | Format::Svg) {
        let (open, regions) = (parts.ranges(&chosen), parts.regions(&chosen));
        let (open, regions) = (open.map_err(refused)?, regions.map_err(refused)?);
        args.output.document(&ranges::document(&parts, &open, &regions, units))?;
        return Ok(Status::Yes);
    }
    let result = parts.recompose(&args.choices(&file, &chosen)?).map_err(|error| {
        let remedy = args.remedy(&file, &parts, &chosen, &error);
        remedy.into_iter().fold(refused(error), Failure::hint)
    })?;
    // Beside a design stand the bounds on all designs; --ranges asks what the choices leave.
    let held = if args.ranges { &chosen[..] } else { &[] };
    let (open, regions) =
        (|| parts.ranges(held).map_err(refused), || parts.regions(held).map_err(refused));
    let design = file.to_toml_with(&result.design.inertias().unwrap_or_default());
    let masses = result.joint_masses.iter().map(|(joint, mass)| (joint, mass));
    match format {
        Format::Svg => {
            let pose = assembled(&file)
                .or_else(|failure| assemble_anyhow(file.linkage()).or(Err(failure)))?;
            args.output.write(ranges::picture(&parts, &regions()?, &result.design, &pose, units))
        }
        Format::Json => args.output.json(&json!({
            "links": links_json(&result.design),
            "joint_masses": joint_masses_json(masses),
            "ranges": ranges::ranges_json(&open()?),
            "regions": ranges::regions_json(&parts, &regions()?),
            "file": design,
        })),
        Format::Text => args
            .output
            .write(crate::input::headed(&summary(&file, &result, &parts).to_text(), &design)),
        _ => args.output.document(summary(&file, &result, &parts).code(design)),
    }?;
    Ok(Status::Yes)
}

/// The file's design, in which a point mass that only slides is a body a tenth of a link in size.
fn with_real_sliders(file: &LinkageFile) -> Result<Linkage, Failure> {
    let mut inertias = file.inertias()?;
    for (link, note) in file.sliding_point_masses() {
        let length = Setting::of(file.linkage(), link, 1.0).length / 10.0;
        let spread = decimal(length * length, length * length, 1).unwrap_or_default();
        let inertia = spread * inertias[link].mass();
        inertias[link] =
            inertias[link].clone() + PlanarInertia::new(0.into(), Point::default(), inertia);
        warn(&note);
    }
    Ok(file.linkage().with_inertias(inertias))
}

impl Args {
    /// The bound that a wish breaks, where the joint masses that are chosen leave some design.
    fn remedy(
        &self,
        file: &LinkageFile,
        parts: &Decomposition,
        chosen: &[(JointSide, Expr)],
        error: &EquivalenceError,
    ) -> Option<String> {
        use EquivalenceError::{CentreOutOfReach, Impossible};
        matches!(error, Impossible { .. } | CentreOutOfReach { .. }).then_some(())?;
        let Ok(regions) = parts.regions(chosen) else {
            return Some("give that link a mass and an inertia above 0".to_owned())
                .filter(|_| chosen.is_empty());
        };
        let centres = self.com.iter().filter_map(|text| {
            let link = text.rsplit_once('=')?.0.trim();
            let [from, to] = ranges::corners(&regions[moving_link(file, link).ok()?], file.units());
            Some(format!("the centre of link `{link}` can lie in a region from {from} to {to}"))
        });
        let least = [("--min-inertia", &self.min_inertia), ("--min-mass", &self.min_mass)];
        let least = least.into_iter().filter_map(|(flag, value)| {
            Some(format!("{flag} {} may be more than those links can all have", value.as_ref()?))
        });
        Some(centres.chain(least).join("\n")).filter(|remedy| !remedy.is_empty())
    }

    /// The joint masses of `--joint-mass` and `--move`.
    fn chosen(
        &self,
        file: &LinkageFile,
        parts: &Decomposition,
    ) -> Result<Vec<(JointSide, Expr)>, Failure> {
        let mut chosen = joint_masses(file, "--joint-mass", &self.joint_mass)?;
        for (joint, mass) in joint_masses(file, "--move", &self.moves)? {
            let present = parts.joint_mass(&joint).cloned().unwrap_or_default();
            chosen.push((joint, present + mass));
        }
        Ok(chosen)
    }

    /// A refusal of a `--move` measures its mass and its bounds from the design, as the flag does.
    fn in_own_terms(
        &self,
        file: &LinkageFile,
        parts: &Decomposition,
        mut error: EquivalenceError,
    ) -> EquivalenceError {
        let moves = joint_masses(file, "--move", &self.moves).unwrap_or_default();
        if let EquivalenceError::OutOfRange { value, range, .. } = &mut error
            && moves.iter().any(|(joint, _)| *joint == range.joint)
        {
            let present = parts.joint_mass(&range.joint).cloned().unwrap_or_default();
            *value -= present.clone();
            [&mut range.lower, &mut range.upper]
                .into_iter()
                .for_each(|bound| bound.measure_from(&present));
        }
        error
    }

    fn choices(
        &self,
        file: &LinkageFile,
        chosen: &[(JointSide, Expr)],
    ) -> Result<Choices, Failure> {
        let mut choices = chosen
            .iter()
            .cloned()
            .fold(Choices::new(), |choices, (joint, mass)| choices.joint_mass(joint, mass));
        for text in &self.com {
            let (link, at) = assignment("--com", text, "LINK=0.5,0.1")?;
            moving_link(file, link)?;
            choices = choices.centre(link, flag_pair("--com", at, file.units())?);
        }
        if let Some(text) = &self.min_mass {
            choices =
                choices.least_mass(flag_number("--min-mass", text, Dimension::MASS, file.units())?);
        }
        if self.lightest || self.min_inertia.is_some() || self.min_mass.is_some() {
            let least = flag_number(
                "--min-inertia",
                self.min_inertia.as_deref().unwrap_or("0"),
                Dimension::INERTIA,
                file.units(),
            )?;
            if least.is_negative() {
                return Err(Failure::input("--min-inertia must not be negative"));
            }
            choices = choices.lightest(least);
        }
        Ok(choices)
    }
}

/// The joint masses of a design beside their ranges, where those are quickly had.
fn summary(file: &LinkageFile, result: &Recomposition, parts: &Decomposition) -> Document {
    let ranges = parts.exact_ranges().unwrap_or_default();
    let (units, mass) = (file.units(), |mass: &Expr| quantity(mass, Dimension::MASS, file.units()));
    let mut table = Table::new(
        &["joint", "mass", "must be above", "and below"][..if ranges.is_empty() { 2 } else { 4 }],
    );
    for (joint, value) in &result.joint_masses {
        let bounds = ranges
            .iter()
            .filter(|range| range.joint == *joint)
            .flat_map(|range| [&range.lower, &range.upper]);
        table.row(
            [joint.to_string().into(), mass(value)]
                .into_iter()
                .chain(bounds.map(|bound| bound_text(bound, units))),
        );
    }
    let total = |design: &Linkage| {
        mass(&design.inertias().unwrap_or_default().iter().map(|body| body.mass().clone()).sum())
    };
    let mut document = Document::new();
    document.paragraph(format!(
        "A dynamically equivalent design. It weighs {}, against {}.",
        total(&result.design),
        total(file.linkage())
    ));
    document.table(table);
    document
}
