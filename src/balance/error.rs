//! Why conditions could not be derived, and what is proved all the same.

use std::fmt;

use super::general::Bound;
use super::{Balance, Conditions};
use crate::linkage::{AssemblyError, ModeError};
use crate::poly::Doubt;

/// Why a linkage has no complete list of conditions.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BalanceError {
    /// The links and the pose do not settle one regular configuration that can move.
    #[error(transparent)]
    Assembly(#[from] AssemblyError),
    /// A single loop cannot move, or its description does not settle a mode.
    #[error(transparent)]
    Mode(#[from] ModeError),
    /// The linkage moves within rounding error, but not exactly.
    #[error(
        "the linkage is overconstrained, and its proportions miss those at which it can move by a hair"
    )]
    AlmostMoves,
    /// A mode is chosen by name, but only single loops have named modes.
    #[error("only a single loop has modes with names")]
    NamedMode,
    /// The geometry is symbolic and has several loops. These are its static conditions in general
    /// position.
    #[error("the dynamic conditions of several loops need numeric geometry")]
    StaticOnly(Conditions),
    /// The inertias that were given are not one for each moving link.
    #[error("there is not one inertia for each moving link")]
    InertiaCount,
    /// A case or a pivot depends on a value that cannot be told from zero.
    #[error(transparent)]
    Doubt(#[from] Doubt),
    /// The proof was not finished within the budget.
    #[error("undecided: {0}")]
    Undecided(Box<PartialProof>),
}

impl BalanceError {
    /// What to do about it.
    pub fn remedy(&self) -> String {
        match self {
            Self::Assembly(error) => error.remedy(),
            Self::Mode(error) => error.remedy().into(),
            Self::Doubt(doubt) => doubt.remedy().into(),
            Self::AlmostMoves => {
                "give the dimensions exactly, as \"1/3\" or \"sqrt(3)/2\" and not rounded".into()
            }
            Self::InertiaCount => "list the moving links' inertias in order".into(),
            Self::NamedMode => "give a [pose] instead".into(),
            Self::StaticOnly(_) => {
                "give the lengths as numbers, or ask for static balance only".into()
            }
            Self::Undecided(_) => {
                "raise the budget, or make one link of bars that move as one".into()
            }
        }
    }
}

impl From<PartialProof> for BalanceError {
    fn from(proof: PartialProof) -> Self {
        Self::Undecided(proof.into())
    }
}

/// What an unfinished proof has shown about a mode.
#[derive(Clone, Debug, Default)]
pub struct PartialProof {
    /// Static, then dynamic, as far as they go.
    bounds: Vec<Bound>,
}

impl PartialProof {
    pub(super) fn new(bounds: impl IntoIterator<Item = Bound>) -> Self {
        Self { bounds: bounds.into_iter().collect() }
    }

    /// Conditions that are proved to be sufficient, though some may not be needed.
    pub fn sufficient(&self, balance: Balance) -> Option<&Conditions> {
        self.bounds.get(balance as usize)?.as_ref().map(|(conditions, _)| conditions)
    }

    /// How many independent conditions are proved to be necessary.
    pub fn necessary(&self, balance: Balance) -> usize {
        self.bounds.get(balance as usize).and_then(Option::as_ref).map_or(0, |(_, rank)| *rank)
    }

    /// The conditions, if they are proved both sufficient and necessary.
    pub fn complete(&self, balance: Balance) -> Option<&Conditions> {
        self.sufficient(balance).filter(|conditions| conditions.len() == self.necessary(balance))
    }
}

impl fmt::Display for PartialProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = Balance::BOTH.map(|balance| {
            match (self.sufficient(balance).map(Conditions::len), self.necessary(balance)) {
                (None, _) => format!("nothing is proved of {balance} balance"),
                (Some(count), needed) if count == needed => format!("{balance} balance has exactly {count} conditions"),
                (Some(count), needed) => {
                    format!("for {balance} balance, {count} conditions are sufficient and at least {needed} are necessary")
                }
            }
        });
        write!(f, "{first}; {second}")
    }
}
