//! What the studies that derive conditions share.

use super::Diagnostic;
use crate::balance::BalanceError;
use crate::input::LinkageFile;
use crate::linkage::{AssemblyError, ModeError};

/// The error, at the line of the file that it is about.
pub(crate) fn explain(file: &LinkageFile, error: &BalanceError) -> Diagnostic {
    let place = match error {
        BalanceError::Undecided(proof) => {
            let remedy = match file.linkage() {
                linkage if linkage.geometry_symbols().is_empty() => "raise --budget",
                linkage if linkage.picks_a_mode() => "give the lengths as numbers",
                _ => "give a [pose] with every joint",
            };
            let remedy = format!("{remedy}, or make one link of bars that move as one");
            return Diagnostic::undecided(proof).hint(remedy);
        }
        BalanceError::StaticOnly(_)
        | BalanceError::Doubt(_)
        | BalanceError::Mode(ModeError::TooLarge) => {
            return Diagnostic::undecided(error).hint(error.remedy());
        }
        BalanceError::NamedMode
        | BalanceError::Mode(ModeError::UnknownMode { .. } | ModeError::PoseInOtherMode { .. }) => {
            file.place_of_mode()
        }
        BalanceError::Mode(ModeError::PoseFitsNone | ModeError::PoseFitsTwo { .. })
        | BalanceError::Assembly(
            AssemblyError::FarPose { .. }
            | AssemblyError::TooFewPoints { .. }
            | AssemblyError::BetweenAssemblies { .. }
            | AssemblyError::Singular { .. },
        ) => file.place_of_pose(),
        BalanceError::Assembly(AssemblyError::CannotClose { links }) if !links.is_empty() => {
            file.place_of_link(&links[0])
        }
        _ => file.place_of_geometry(),
    };
    Diagnostic::input(error).hint(error.remedy()).at(place)
}
