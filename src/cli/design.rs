//! `design`: bodies that balance a given geometry, as a linkage file.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::failure::warn;
use super::files::read;
use super::format::{BASIC, Format, Output};
use super::joints::moving_link;
use super::proving::{BudgetFlag, explain, near_case};
use super::values::{assignment, flag_number, flag_pair};
use super::{Failure, Outcome, Status};
use crate::balance::{Balance, Brief, DesignError, LinkBrief, Mode, derive_within, design};
use crate::exact::Field;
use crate::inertia::PlanarInertia;
use crate::inertia::programme::float;
use crate::input::{InputError, LinkageFile};
use crate::poly::Expr;
use crate::render::equivalence::links_json;
use crate::render::{design as wording, json};
use crate::units::Dimension;

/// Choose masses, centres and inertias that balance a linkage, and print the design file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  counterpoise design geometry.toml -o balanced.toml
  counterpoise design geometry.toml --require static | counterpoise verify - --require static
  counterpoise design geometry.toml --mass 3=2 --com 3=1,0 --max-mass 10 --reach '800 mm'

Any mass, com or inertia in the file stays as it is. If the file gives all of them and they do not
balance it, they are chosen afresh. Reach is measured from a link's first point.
Exit status: 0 done, 1 there is no such design, 2 bad input, 3 undecided.")]
pub(super) struct Args {
    /// A linkage file; - for standard input
    file: PathBuf,

    /// The kind of balance to reach
    #[arg(long, value_enum, default_value_t = Balance::Dynamic)]
    require: Balance,

    /// Fix the mass of a link
    #[arg(long, value_name = "LINK=MASS")]
    mass: Vec<String>,

    /// Fix the centre of mass of a link, in its frame
    #[arg(long, value_name = "LINK=X,Y", aliases = ["centre", "center"])]
    com: Vec<String>,

    /// Fix the inertia of a link about its centre of mass
    #[arg(long, value_name = "LINK=INERTIA")]
    inertia: Vec<String>,

    /// The greatest mass of a link, or of each whose mass is free
    #[arg(long, value_name = "[LINK=]MASS")]
    max_mass: Vec<String>,

    /// The least mass of a link, or of each whose mass is free
    #[arg(long, value_name = "[LINK=]MASS")]
    min_mass: Vec<String>,

    /// The farthest that the centre of mass of a link, or each that is free, may be
    #[arg(long, value_name = "[LINK=]LENGTH", alias = "max-reach")]
    reach: Vec<String>,

    /// The most that all moving links may weigh together
    #[arg(long, value_name = "MASS", alias = "max-total-mass")]
    total_mass: Option<String>,

    /// Keep the file's mass properties even if it gives all of them
    #[arg(long)]
    keep: bool,

    /// Ignore the file's mass properties
    #[arg(long, conflicts_with = "keep")]
    fresh: bool,

    #[command(flatten)]
    budget: BudgetFlag,

    #[command(flatten)]
    output: Output<BASIC>,
}

type Found<'a> = (&'a Mode, Vec<PlanarInertia<Expr>>);

pub(super) fn run(args: &Args, _: &mut super::Gate) -> Outcome {
    let format = args.output.format()?;
    let file = LinkageFile::read(&read(&args.file)?)?;
    file.warnings().for_each(|warning| warn(&warning));
    let mut brief = args.brief(&file, !args.fresh)?;
    near_case(&file, None);
    let modes = args.budget.spend(|budget| derive_within(file.linkage(), budget));
    let modes = modes.map_err(|error| explain(&file, &error))?;
    let mut outcome = first_design(&file, &modes, args.require, &brief);
    if outcome.is_err() && file.inertias().is_ok() && !args.keep && !args.fresh {
        brief = args.brief(&file, false)?;
        outcome = first_design(&file, &modes, args.require, &brief);
        if outcome.is_ok() {
            let warning = InputError::new(
                "the file's mass properties leave nothing to choose and do not \
                 serve, so all are chosen afresh",
            );
            warn(&warning.hint(
                "delete those that may change, to keep the rest; `counterweights` \
                 adds to a design instead",
            ));
        }
    }
    let (mode, bodies) =
        outcome.map_err(|errors| failure(&file, &modes, args.require, &brief, &errors))?;

    let text = file.to_toml_in(mode.name().rsplit('-').next().filter(|_| modes.len() > 1), &bodies);
    let total: Expr = bodies.iter().map(|body| body.mass().clone()).sum();
    let text = crate::input::headed(
        &wording::summary(mode, args.require, &total, file.units()).to_text(),
        &text,
    );
    match format {
        Format::Json => args.output.json(&json!({
            "mode": mode.name(),
            "balance": args.require.to_string(),
            "total_mass": json::quantity(&total),
            "links": links_json(&file.linkage().with_inertias(bodies)),
            "file": text,
        }))?,
        _ => args.output.write(text)?,
    }
    Ok(Status::Yes)
}

/// A design for the first mode that has one, or why each has none.
fn first_design<'a>(
    file: &LinkageFile,
    modes: &'a [Mode],
    balance: Balance,
    brief: &Brief,
) -> Result<Found<'a>, Vec<DesignError>> {
    let mut errors = Vec::new();
    for mode in modes {
        match design(file.linkage(), mode.conditions(balance), brief) {
            Ok(bodies) => return Ok((mode, bodies)),
            Err(error) => errors.push(error),
        }
    }
    Err(errors)
}

fn failure(
    file: &LinkageFile,
    modes: &[Mode],
    balance: Balance,
    brief: &Brief,
    errors: &[DesignError],
) -> Failure {
    if errors.iter().any(|error| matches!(error, DesignError::Symbolic)) {
        return Failure::input(DesignError::Symbolic)
            .hint("give each symbol a value; `derive` gives the conditions in symbols");
    }
    let reasons = wording::reasons(modes, errors);
    if errors.iter().any(|error| matches!(error, DesignError::Undecided)) {
        return Failure::undecided(format!(
            "no {balance}ally balanced design was found\n{reasons}"
        ))
        .hint("loosen a bound; where an inertia is fixed, fix that link's centre of mass too");
    }
    let mut remedies = Vec::new();
    if errors.iter().any(|error| matches!(error, DesignError::Conflict(_))) {
        remedies.push("free or loosen one of those values".to_owned());
    } else if balance == Balance::Dynamic {
        remedies.extend(modes.first().and_then(|mode| wording::proportions(mode, file.units())));
    }
    if balance == Balance::Dynamic && first_design(file, modes, Balance::Static, brief).is_ok() {
        remedies.insert(0, "static balance is possible: use --require static".into());
    }
    if remedies.is_empty() {
        remedies.push("the linkage needs other proportions, or more links".into());
    }
    Failure::no(format!("there is no {balance}ally balanced design\n{reasons}"))
        .hint(remedies.iter().join("\nor "))
}

impl Args {
    /// The flags, over what the file gives if it `is_kept`.
    fn brief(&self, file: &LinkageFile, is_kept: bool) -> Result<Brief, Failure> {
        let units = file.units();
        let given = file
            .given_masses()
            .iter()
            .cloned()
            .map(|given| if is_kept { given } else { Default::default() });
        let mut links = given
            .map(|given| LinkBrief {
                mass: given.mass,
                com: given.com,
                inertia: given.inertia,
                inertia_at_origin: given.inertia_at_origin,
                ..LinkBrief::default()
            })
            .collect_vec();
        for (link, note) in file.sliding_point_masses().filter(|_| is_kept) {
            links[link].inertia = None;
            warn(&note);
        }
        let size = |flag: &str, text: &str, dimension| {
            let value = flag_number(flag, text, dimension, units)?;
            if value.is_negative() {
                Err(Failure::input(format!("{flag} must not be negative")))
            } else {
                Ok(value)
            }
        };
        let named = |flag, text, example| {
            let (link, value) = assignment(flag, text, example)?;
            Ok::<_, Failure>((moving_link(file, link)?, value))
        };
        for text in &self.mass {
            let (link, value) = named("--mass", text, "LINK=2")?;
            let (own, mass) = (&mut links[link], size("--mass", value, Dimension::MASS)?);
            // A shape of another density has its inertia in proportion.
            if let (Some(_), Some(old)) = (&file.given_masses()[link].shape, &own.mass) {
                own.inertia =
                    own.inertia.take().and_then(|inertia| (inertia * &mass).checked_div(old));
            }
            own.mass = Some(mass);
        }
        for text in &self.com {
            let (link, value) = named("--com", text, "LINK=0.5,0")?;
            links[link].com = Some(flag_pair("--com", value, units)?);
        }
        for text in &self.inertia {
            let (link, value) = named("--inertia", text, "LINK=0.1")?;
            (links[link].inertia, links[link].inertia_at_origin) =
                (Some(size("--inertia", value, Dimension::INERTIA)?), None);
        }

        // A bound for one link overrides that for all. Where the file leaves nothing free, a bound
        // for all is a test of the file's values.
        let is_on_trial = is_kept && !self.keep && file.inertias().is_ok();
        let bounds =
            |flag, texts: &'_ [String], dimension, is_free: &dyn Fn(&LinkBrief) -> bool| {
                let mut bounds = vec![None; links.len()];
                for text in texts.iter().sorted_by_key(|text| text.contains('=')) {
                    if let Some((link, value)) = text.rsplit_once('=') {
                        bounds[moving_link(file, link.trim())?] =
                            Some(size(flag, value, dimension)?);
                    } else {
                        let value = size(flag, text, dimension)?;
                        bounds = links
                            .iter()
                            .map(|link| (is_on_trial || is_free(link)).then(|| value.clone()))
                            .collect();
                    }
                }
                Ok::<_, Failure>(bounds)
            };
        let most =
            bounds("--max-mass", &self.max_mass, Dimension::MASS, &|link| link.mass.is_none())?;
        let least =
            bounds("--min-mass", &self.min_mass, Dimension::MASS, &|link| link.mass.is_none())?;
        let reach = bounds("--reach", &self.reach, Dimension::LENGTH, &|link| link.com.is_none())?;
        for (link, most, least, reach) in itertools::izip!(&mut links, most, least, reach) {
            (link.max_mass, link.min_mass, link.reach) = (most, least, reach);
        }
        let is_bare = links.iter().all(|link| *link == LinkBrief::default());
        if is_bare && self.total_mass.is_none() {
            // With nothing else to set the scale, no link is lighter than the file's lightest.
            let masses = file.given_masses().iter().filter_map(|given| given.mass.clone());
            let least =
                masses.filter(Expr::is_positive).min_by(|a, b| float(a).total_cmp(&float(b)));
            links.iter_mut().for_each(|link| link.min_mass.clone_from(&least));
        }
        Ok(Brief {
            links,
            total_mass: self
                .total_mass
                .as_ref()
                .map(|text| size("--total-mass", text, Dimension::MASS))
                .transpose()?,
            units: Some(
                [Dimension::MASS, Dimension::LENGTH]
                    .map(|dimension| units.display(dimension).scale()),
            ),
        })
    }
}
