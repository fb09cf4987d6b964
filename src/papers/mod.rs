//! The results of the papers that Counterpoise builds on, recomputed.
//!
//! ```
//! use counterpoise::papers::Paper;
//!
//! let claims = Paper::all()[0].claims();
//! assert!(claims.iter().all(|claim| claim.is_reproduced()));
//! ```

mod claim;
mod de_jong;
mod goessner;
mod jennings;
mod moore;
mod notation;

pub use claim::{Claim, Finding};

const PAPERS: &[Paper] = &[moore::PAPER, goessner::PAPER, de_jong::PAPER, jennings::PAPER];

/// A paper or a thesis, with a check for each of its numbered results.
#[derive(Clone, Copy, Debug)]
pub struct Paper {
    key: &'static str,
    citation: &'static str,
    claims: fn() -> Vec<Claim>,
}

impl Paper {
    /// All papers.
    pub fn all() -> &'static [Self] {
        PAPERS
    }

    /// A short name, which is also that of its page under `papers/`.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The authors and the title.
    pub fn citation(&self) -> &'static str {
        self.citation
    }

    /// Recomputes its results, in the order of the paper.
    pub fn claims(&self) -> Vec<Claim> {
        (self.claims)()
    }
}
