//! The flags of the commands that derive conditions: the budget and the certificate.

use std::path::{Path, PathBuf};

use super::output::Extra;
use super::progress::Progress;
use crate::exact::Budget;

#[derive(clap::Args)]
pub(super) struct BudgetFlag {
    /// The most work that a proof may take, in steps; a million take about a second
    #[arg(long, value_name = "STEPS", default_value_t = Budget::DEFAULT_STEPS, value_parser = steps)]
    pub(super) budget: u64,
}

fn steps(text: &str) -> Result<u64, &'static str> {
    let steps = text.parse::<f64>().ok().filter(|steps| *steps >= 0.0);
    steps.map(|steps| steps as u64).ok_or("write a number of steps, such as 5e8")
}

impl BudgetFlag {
    /// Does `work` within the budget, showing its stages on a terminal.
    pub(super) fn spend<T>(&self, work: impl FnOnce(&Budget) -> T) -> T {
        let progress = Progress::new("proving");
        work(&Budget::new(self.budget).observed(move |stage| progress.stage(stage)))
    }
}

#[derive(clap::Args)]
pub(super) struct CertificateFlag {
    /// Write a proof of the result to this file, for `counterpoise check`; with -, in its place
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

impl CertificateFlag {
    pub fn extra(&self) -> (Option<&Path>, Extra) {
        (self.certificate.as_deref(), Extra::Certificate)
    }
}
