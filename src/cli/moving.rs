//! The flags of the commands that move a linkage.

use super::values::flag_option;
use crate::study::{Diagnostic, Driving};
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
    pub(super) fn driving(&self, units: &Units) -> Result<Driving, Diagnostic> {
        Ok(Driving {
            duration: flag_option("--duration", &self.duration, Dimension::TIME, units)?,
            speed: flag_option("--speed", &self.speed, Dimension::ANGULAR_SPEED, units)?,
            link: self.drive.clone(),
        })
    }
}
