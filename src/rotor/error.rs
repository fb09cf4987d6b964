//! Why a question about a rotor has no answer.

/// Why a question about a rotor has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RotorError {
    /// A formula was needed for a sum over too many different angles.
    #[error("a formula over {found} different terms is past the limit of {limit}")]
    TooManyTerms {
        /// The terms that are left when those that cancel are taken out.
        found: usize,
        /// How many a formula may have.
        limit: usize,
    },
    /// A sum is too small to tell from zero, and no identity shows that it is zero.
    #[error("the unbalance can be neither told from zero nor proved to be zero")]
    Undecided,
    /// There are fewer readings than planes, or the runs differ in their number of readings.
    #[error("every run needs the same number of readings, and at least one for each plane")]
    TooFewReadings,
    /// The trial runs do not determine the corrections.
    #[error("the trial runs do not determine the corrections")]
    DependentTrials,
}

impl RotorError {
    /// What to do about it.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::TooManyTerms { .. } => {
                "give numbers in place of the symbols, or merge some parts"
            }
            Self::Undecided => "give the angles in degrees and the other values as decimals",
            Self::TooFewReadings => "add a sensor or a speed, or balance in fewer planes",
            Self::DependentTrials => {
                "a trial mass changed nothing, or two planes act alike: repeat with a larger trial \
                 mass, or use fewer planes"
            }
        }
    }
}
