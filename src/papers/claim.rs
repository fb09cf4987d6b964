//! One result of a paper, and what recomputing it gives.

use std::fmt::Display;

/// What is on record about a result, as it stands in a machine-read text of the paper.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// It holds as it was read.
    Confirmed,
    /// It does not hold as it was read. See [`Claim::transcription`].
    Corrected {
        /// What that text has.
        printed: String,
        /// What holds.
        correct: String,
    },
    /// No computation decides it.
    NotCheckable {
        /// Why not.
        reason: String,
    },
}

/// A numbered result, a table or a worked example, with the outcome of its check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    place: String,
    statement: String,
    finding: Finding,
    is_reproduced: bool,
    transcription: Option<&'static str>,
}

impl Claim {
    /// A result for which `check` shows that it holds. A check that gives `None` has failed.
    pub(super) fn confirmed(
        place: &str,
        statement: impl Display,
        check: impl FnOnce() -> Option<bool>,
    ) -> Self {
        Self::new(place, statement, Finding::Confirmed, check() == Some(true))
    }

    /// A result for which `check` shows both that the printed form fails and that the other holds.
    pub(super) fn corrected(
        place: &str,
        statement: impl Display,
        printed: impl Display,
        correct: impl Display,
        check: impl FnOnce() -> Option<bool>,
    ) -> Self {
        let (printed, correct) = (printed.to_string(), correct.to_string());
        Self::new(place, statement, Finding::Corrected { printed, correct }, check() == Some(true))
    }

    pub(super) fn not_checkable(place: &str, statement: impl Display, reason: &str) -> Self {
        Self::new(place, statement, Finding::NotCheckable { reason: reason.to_owned() }, true)
    }

    fn new(place: &str, statement: impl Display, finding: Finding, is_reproduced: bool) -> Self {
        let (place, statement) = (place.to_owned(), statement.to_string());
        Self { place, statement, finding, is_reproduced, transcription: None }
    }

    /// The same correction, of what may be a misreading for this reason.
    pub(super) fn perhaps_misread(self, reason: &'static str) -> Self {
        Self { transcription: Some(reason), ..self }
    }

    /// Why the fault may be that of the machine-read text, and not the author's, if it may.
    pub fn transcription(&self) -> Option<&str> {
        self.transcription
    }

    /// Where it is in the paper, such as `Table 5` or `(27)`.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// What it says, in our words.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// What is on record about it.
    pub fn finding(&self) -> &Finding {
        &self.finding
    }

    /// Whether the computation came out as recorded.
    pub fn is_reproduced(&self) -> bool {
        self.is_reproduced
    }

    /// `confirmed`, `corrected` or `not checkable`; or `failed` if it did not come out as recorded.
    pub fn status(&self) -> &'static str {
        match self.finding {
            _ if !self.is_reproduced => "failed",
            Finding::Confirmed => "confirmed",
            Finding::Corrected { .. } => "corrected",
            Finding::NotCheckable { .. } => "not checkable",
        }
    }
}
