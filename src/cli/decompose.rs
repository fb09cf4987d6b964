//! `decompose`: a linkage as one point mass a link, or a body as several.

use std::path::PathBuf;

use itertools::Itertools;

use super::failure::warn;
use super::files::{CsvFlags, read};
use super::format::{DOCUMENT, Format, Output};
use super::joints::{joint_masses, moving_link, refusal};
use super::values::{flag_pair, flag_value};
use super::{Failure, Outcome, Status};
use crate::equivalence::decompose;
use crate::inertia::{PlanarInertia, PointMass};
use crate::input::{LaminaFile, LinkageFile, Tree};
use crate::linkage::Link;
use crate::poly::Expr;
use crate::render::equivalence::decomposition::{self, BodySplit};
use crate::units::{Dimension, Units};

/// Reduce a linkage to one point mass a link, or split one body into point masses
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise decompose design.toml
  counterpoise decompose de-jong-1.toml --joint-mass 3@B=0.15
  counterpoise decompose de-jong-1.toml --joint-mass a31=0.15 -o reduced.toml
  counterpoise decompose plate.toml --at 0,0
  counterpoise decompose de-jong-1.toml --link 3 --at C --at B=0.15

A joint is LINK@POINT, or aIJ for link I where it meets link J (0 is the ground).")]
pub(super) struct Args {
    /// A linkage file with mass properties, or a lamina; - for standard input
    file: PathBuf,

    /// The free joint mass of a loop; once for each loop [default: 0]
    #[arg(long, value_name = "JOINT=MASS", visible_alias = "cut", conflicts_with_all = ["link", "at"])]
    joint_mass: Vec<String>,

    /// Write the point masses as a linkage file, for `recompose`; so does -o NAME.toml
    #[arg(long, conflicts_with_all = ["link", "at", "format"])]
    reduced: bool,

    /// Split only this link
    #[arg(long, value_name = "NAME", help_heading = "One body")]
    link: Option<String>,

    /// A place for a point mass: X,Y or a point's name. The mass at one place is found, with one
    /// more point mass; give the masses at the others [default: the link's first point, or 0,0]
    #[arg(
        long,
        value_name = "PLACE[=MASS]",
        allow_hyphen_values = true,
        help_heading = "One body"
    )]
    at: Vec<String>,

    #[command(flatten)]
    output: Output<DOCUMENT>,

    #[command(flatten)]
    csv: CsvFlags,
}

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format_beside(&args.file)?;
    let source = read(&args.file)?;
    let tree = (!source.is_csv()).then(|| Tree::parse(&source)).transpose()?;
    let Some(tree) = tree.clone().filter(|tree| tree.peek("lamina").is_none()) else {
        if args.link.is_some() || args.reduced || !args.joint_mass.is_empty() {
            return Err(Failure::input("a lamina has no links or joints")
                .hint("choose places with --at X,Y"));
        }
        let file = match &tree {
            Some(tree) => LaminaFile::from_tree(tree)?,
            None => LaminaFile::read_csv(&source, args.csv.dialect())?,
        };
        file.warnings().iter().for_each(warn);
        return split(args, &file.lamina().inertia(), &Link::new(""), file.units());
    };
    let file = LinkageFile::from_tree(tree)?;
    file.warnings().for_each(|warning| warn(&warning));
    if args.link.is_some() || !args.at.is_empty() {
        let links = file.linkage().moving_links();
        let index = match &args.link {
            Some(name) => moving_link(&file, name)?,
            None if links.len() == 1 => 0,
            None => {
                return Err(Failure::input("--at splits one body, and this file has several")
                    .hint("add --link NAME"));
            }
        };
        let body = links[index]
            .inertia()
            .cloned()
            .map_or_else(|| Ok::<_, Failure>(file.inertias()?.swap_remove(index)), Ok)?;
        return split(args, &body, &links[index], file.units());
    }

    file.inertias()?;
    let cuts = joint_masses(&file, "--joint-mass", &args.joint_mass)?;
    let parts = decompose(file.linkage(), &cuts).map_err(|error| refusal(&file, &error))?;
    match format {
        Format::Text if args.reduced || args.output.has_extension("toml") => {
            let reduced = file.to_toml_with(&parts.reduced().inertias().unwrap_or_default());
            args.output.write(format!(
                "# Reduced point masses. `counterpoise recompose` makes real bodies \
                 of them.\n\n{reduced}"
            ))
        }
        Format::Json => args.output.json(&decomposition::json(&parts)),
        _ => args.output.document(&decomposition::document(&parts, file.units())),
    }?;
    Ok(Status::Yes)
}

/// Splits a body among the places of `--at`, which may name points of `link`.
fn split(args: &Args, body: &PlanarInertia<Expr>, link: &Link, units: &Units) -> Outcome {
    let place = |text: &String| {
        let (place, mass) = text
            .rsplit_once('=')
            .map_or((text.as_str(), None), |(place, mass)| (place, Some(mass)));
        let at = link
            .point(place.trim())
            .cloned()
            .map_or_else(|| flag_pair("--at", place, units), Ok)?;
        Ok::<_, Failure>((
            at,
            mass.map(|mass| flag_value("--at", mass, Dimension::MASS, units)).transpose()?,
        ))
    };
    let mut places: Vec<_> = args.at.iter().map(place).try_collect()?;
    let open = match places.iter().position(|(_, mass)| mass.is_none()) {
        Some(index) => places.remove(index).0,
        None => link.points().next().map(|(_, at)| at.clone()).unwrap_or_default(),
    };
    let given = places
        .into_iter()
        .map(|(at, mass)| PointMass::new(mass.unwrap_or_default(), at))
        .collect_vec();
    let split = BodySplit::new(body, &open, &given);
    match args.output.format()? {
        Format::Json => args.output.json(&split.json())?,
        _ => args.output.document(&split.document(units))?,
    }
    Ok(Status::Yes)
}
