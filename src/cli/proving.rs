//! What the commands that derive conditions share: the budget, certificates, and errors in place.

use std::path::{Path, PathBuf};

use super::Failure;
use super::failure::{inform, warn};
use super::files::{save, spare};
use super::format::{Formats, Output};
use super::progress::Progress;
use crate::balance::{Balance, BalanceError, CertifyError, Mode, certify_design};
use crate::exact::Budget;
use crate::input::LinkageFile;
use crate::linkage::{Linkage, SingleLoop, names};
use crate::render::balance::equalities;
use crate::render::rounded;

/// A geometry this near to a special case is pointed out.
const NEAR: f64 = 1e-3;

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
    /// Whether the certificate goes to standard output, where nothing else may then stand.
    pub(super) fn takes_over<const FORMATS: Formats>(&self, output: &Output<FORMATS>) -> bool {
        self.certificate.as_deref() == Some(Path::new("-")) && output.is_standard()
    }

    /// Writes the certificate, if one is asked for. Without `modes`, the proof was not finished.
    pub(super) fn write(
        &self,
        file: &LinkageFile,
        (linkage, modes): (&Linkage, Option<&[Mode]>),
        judged: &[Balance],
        budget: &BudgetFlag,
    ) -> Result<(), Failure> {
        let Some(path) = &self.certificate else { return Ok(()) };
        spare(Path::new(file.source().name()), path)?;
        let refusal = |error: CertifyError| match error {
            CertifyError::Proof(error) => explain(file, &error),
            CertifyError::Symbolic => {
                Failure::input(error).hint("give the symbols values, or leave out --certificate")
            }
            _ => Failure::undecided(format!("no certificate is written: {error}"))
                .hint("write angles and lengths with decimals or square roots"),
        };
        if !linkage.geometry_symbols().is_empty() {
            return Err(refusal(CertifyError::Symbolic));
        }
        let Some(modes) = modes else {
            inform("No certificate is written, since the proof is not finished.");
            return Ok(());
        };
        let certificate = budget
            .spend(|budget| certify_design(linkage, modes, judged, budget))
            .map_err(refusal)?;
        save(path, |out| Ok(out.write_all(certificate.to_json().as_bytes())?))
    }
}

pub(super) fn explain(file: &LinkageFile, error: &BalanceError) -> Failure {
    crate::study::proving::explain(file, error).into()
}

/// Points out a geometry that nearly falls in a special case, and returns the linkage moved onto
/// that case if a tolerance allows it.
pub(super) fn near_case(file: &LinkageFile, tolerance: Option<f64>) -> Option<Linkage> {
    let Some(single) = SingleLoop::of(file.linkage()) else {
        for links in file.linkage().nearly_special_loops(NEAR) {
            let cause =
                format!("the loop through {} nearly has two pairs of equal sides", names(&links));
            let remedy = "if that is meant, make its lengths exact: they are taken as written";
            warn(&file.place_of_link(&links[0]).error(cause).hint(remedy));
        }
        return None;
    };
    let within = tolerance.and_then(|tolerance| single.near_case(tolerance));
    let is_taken = within.is_some();
    let near =
        within.or_else(|| single.near_case(NEAR.max(10.0 * tolerance.unwrap_or(0.0)).min(0.05)))?;
    let (case, geometry, deviation) =
        (near.case, equalities(near.geometry), rounded(near.deviation, 2));
    let warning = file.place_of_geometry().error(format!(
        "the geometry is nearly that of case {case} ({geometry}): it misses by a relative {deviation}"
    ));
    warn(&warning.hint(if is_taken {
        "that is within the tolerance, so the verdict is for that case"
    } else {
        "if that case is meant, make the lengths exact, or give `verify` a --tolerance that covers the miss"
    }));
    is_taken.then_some(near.snapped)
}
