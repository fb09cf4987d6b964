//! The flags of the commands that move a linkage.

use super::Failure;
use super::values::flag_number;
use crate::input::LinkageFile;
use crate::linkage::Assembly;
use crate::study::{Driving, conduct, moving};
use crate::units::{Dimension, Units};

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

    /// How long the motion lasts, such as "2 s" [default: one turn, or the common period of the drives]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    duration: Option<String>,
}

impl MotionFlags {
    pub(super) fn driving(&self, units: &Units) -> Result<Driving, Failure> {
        let read = |flag: &str, text: &Option<String>, dimension| {
            text.as_deref().map(|text| flag_number(flag, text, dimension, units)).transpose()
        };
        Ok(Driving {
            duration: read("--duration", &self.duration, Dimension::TIME)?,
            speed: read("--speed", &self.speed, Dimension::ANGULAR_SPEED)?,
            link: self.drive.clone(),
        })
    }
}

pub(super) fn assembled(file: &LinkageFile) -> Result<Assembly, Failure> {
    let study = conduct(|notes| moving::assembled(file, notes))?;
    study.diagnostics().iter().for_each(super::failure::show);
    Ok(study.into_result())
}
