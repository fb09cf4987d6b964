//! What the commands that write designs share.

use super::output::{Output, Sink};
use super::values::{assignment, flag_value};
use super::{Failure, Gate};
use crate::poly::Expr;
use crate::render::{Format, Forms};
use crate::study::Diagnostic;
use crate::units::{Dimension, Units};

/// The values of a flag of the form `JOINT=MASS`.
pub(super) fn joint_masses(
    flag: &str,
    texts: &[String],
    units: &Units,
) -> Result<Vec<(String, Expr)>, Failure> {
    let parse = |text: &String| {
        let (joint, mass) = assignment(flag, text, "LINK@POINT=0.15")?;
        Ok((joint.into(), flag_value(flag, mass, Dimension::MASS, units)?))
    };
    texts.iter().map(parse).collect()
}

/// Claims the output of a result whose text is TOML. That replaces the input only if it `is_update`.
pub(super) fn claim_toml<T: Forms>(
    output: &Output<T>,
    is_update: bool,
    gate: &mut Gate,
) -> Result<Sink, Diagnostic> {
    if is_update {
        return output.claim_as(Format::Text, &["toml"], gate);
    }
    let Sink { format, .. } = output.claim_as(Format::Text, &["toml"], &mut Gate::default())?;
    Ok(Sink { format, target: gate.claim(output.path())? })
}
