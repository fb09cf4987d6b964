//! What the commands that move a linkage share: its assembly, its drives and their faults.

use super::failure::warn;
use super::values::flag_number;
use super::{Failure, Status, proving};
use crate::balance::BalanceError;
use crate::inertia::PlanarInertia;
use crate::inertia::programme::float;
use crate::input::{InputError, LinkageFile};
use crate::linkage::{
    Assembly, AssemblyError, Drive, DriveLaw, Motion, MotionError, SingleLoop, assemble,
    assemble_in,
};
use crate::output::{Scene, Svg, loads};
use crate::poly::Expr;
use crate::units::Dimension;

/// The flags that set a motion.
#[derive(clap::Args)]
#[command(next_help_heading = "Motion")]
pub(super) struct MotionFlags {
    /// Turn one link at this steady speed, such as "300 rpm", in place of the file's drives
    #[arg(long, allow_hyphen_values = true)]
    speed: Option<String>,

    /// The link that --speed turns [default: the first that is driven, or else one that turns fully]
    #[arg(long, value_name = "LINK", requires = "speed")]
    drive: Option<String>,

    /// How long the motion lasts, such as "2 s" [default: one turn or period of the first drive]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    duration: Option<String>,
}

impl MotionFlags {
    /// Whether the flags or the file say how the linkage is driven.
    pub(super) fn are_given(&self, file: &LinkageFile) -> bool {
        self.speed.is_some() || self.duration.is_some() || !file.linkage().drives().is_empty()
    }

    pub(super) fn motion<'a>(
        &self,
        file: &'a LinkageFile,
        assembly: &'a Assembly,
    ) -> Result<Motion<'a>, Failure> {
        let linkage = file.linkage();
        let read = |flag: &str, text: &Option<String>, dimension| {
            text.as_deref().map(|text| flag_number(flag, text, dimension, file.units())).transpose()
        };
        let duration = read("--duration", &self.duration, Dimension::TIME)?;
        let duration = duration.as_ref().map(float);
        let drives = match read("--speed", &self.speed, Dimension::ANGULAR_SPEED)? {
            Some(speed) => {
                vec![Drive { link: self.driven_link(file, assembly)?, law: DriveLaw::Speed(speed) }]
            }
            None => linkage.drives().to_vec(),
        };
        Motion::driven(linkage, assembly, drives, duration).map_err(|error| failure(file, &error))
    }

    /// The link that `--speed` turns.
    fn driven_link(&self, file: &LinkageFile, assembly: &Assembly) -> Result<usize, Failure> {
        let (linkage, freedoms) = (file.linkage(), assembly.freedoms());
        if freedoms > 1 {
            let cause = format!("--speed turns one link, but the linkage has {freedoms} freedoms");
            return Err(Failure::input(cause).hint("give each its own [[drives]] entry instead"));
        }
        let toured = || Some(Motion::tour(linkage, assembly).ok()?.drives().first()?.link);
        match &self.drive {
            Some(name) => Ok(file.moving_link(name)?),
            None => {
                Ok(linkage.drives().first().map(|drive| drive.link).or_else(toured).unwrap_or(1))
            }
        }
    }
}

/// The file's assembly. A single loop with neither pose nor mode takes its first mode, and says so.
pub(super) fn assembled(file: &LinkageFile) -> Result<Assembly, Failure> {
    let linkage = file.linkage();
    let assembly = assemble(linkage).or_else(|error| {
        let single =
            SingleLoop::of(linkage).filter(|_| matches!(error, AssemblyError::NoPose { .. }));
        let modes = single.ok_or_else(|| error.clone())?.chosen_modes()?;
        let mode = modes.first().ok_or_else(|| error.clone())?;
        let assembly = assemble_in(linkage, mode)?;
        let pose = loads::pose(&assembly, file.units());
        let choice =
            format!("there is no pose, so the motion is that of mode {}, from {pose}", mode.name());
        warn(&InputError::new(choice).hint(format!("to choose, {}", error.remedy())));
        Ok(assembly)
    });
    assembly.map_err(|error| {
        let error = match error {
            AssemblyError::Mode(error) => BalanceError::Mode(error),
            AssemblyError::NamedMode => BalanceError::NamedMode,
            error => error.into(),
        };
        proving::explain(file, &error)
    })
}

/// The linkage to scale, with the centres of mass of these inertias, if any, and their path.
pub(super) fn picture(
    file: &LinkageFile,
    inertias: &[PlanarInertia<Expr>],
) -> Result<Svg, Failure> {
    let (linkage, assembly) = (file.linkage(), assembled(file)?);
    let frames = match Motion::tour(linkage, &assembly) {
        Ok(motion) => Scene::frames(&motion),
        Err(_) => vec![assembly.placements(linkage)],
    };
    let scene = Scene::new(linkage, frames, inertias, file.units());
    Ok(scene.canvas(file.name().unwrap_or("Linkage"), 0).finish())
}

/// A fault of a motion, at its place in the file and with the flags that may mend it.
pub(super) fn explain(file: &LinkageFile, error: &MotionError) -> InputError {
    let linkage = file.linkage();
    let drive_of = |name: &str| {
        let index =
            linkage.drives().iter().position(|drive| linkage.links()[drive.link].name() == name);
        index.map(|index| file.place_of_drive(index))
    };
    let first_drive = || (!linkage.drives().is_empty()).then(|| file.place_of_drive(0));
    let place = match error {
        MotionError::NoInertia { link } => Some(file.place_of_link(link)),
        MotionError::UnknownSymbol { link, .. }
        | MotionError::NotSmooth { link, .. }
        | MotionError::NoCycle { link }
        | MotionError::StartOutOfReach { link, .. }
        | MotionError::Limit { link, .. } => drive_of(link),
        MotionError::DriveCount { .. } | MotionError::DeadCentre { .. } => first_drive(),
        _ => None,
    };
    let hint = match error {
        MotionError::DriveCount { freedoms: 1, drives: 0 } => {
            format!("{}; or give --speed \"300 rpm\"", error.remedy())
        }
        MotionError::NoCycle { .. } => {
            "say how long it lasts, as with --duration \"2 s\"".to_owned()
        }
        _ => error.remedy(),
    };
    place.map_or_else(|| InputError::new(error), |place| place.error(error)).hint(hint)
}

/// As [`explain`], to end a command. A limit of range or of length is no fault of the input.
pub(super) fn failure(file: &LinkageFile, error: &MotionError) -> Failure {
    let is_limit = matches!(error, MotionError::Limit { .. } | MotionError::TooLong);
    let status = if is_limit { Status::Undecided } else { Status::BadInput };
    Failure::Explained(status, explain(file, error))
}
