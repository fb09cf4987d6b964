//! The flags of the commands that derive conditions: the budget and the certificate.

use std::path::PathBuf;

use super::failure::show;
use super::gate::{Gate, Target, is_standard};
use super::output::{Output, Sink};
use super::progress::Progress;
use super::{Failure, Status};
use crate::balance::BalanceError;
use crate::certificate::Certificate;
use crate::exact::Budget;
use crate::input::LinkageFile;
use crate::render::{Format, Forms};
use crate::study::{Diagnostic, Study};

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

/// Where a result and its certificate go. On standard output, the certificate stands alone.
pub(super) struct Sinks {
    pub format: Format,
    result: Option<Sink>,
    certificate: Option<Target>,
}

impl CertificateFlag {
    pub fn claim<T: Forms>(
        &self,
        output: &Output<T>,
        gate: &mut Gate,
    ) -> Result<Sinks, Diagnostic> {
        let path = self.certificate.as_deref();
        let takes_over = path.is_some_and(is_standard) && is_standard(output.path());
        let result = (!takes_over).then(|| output.claim(gate)).transpose()?;
        let format = result.as_ref().map_or(Format::Json, |sink| sink.format);
        Ok(Sinks { format, result, certificate: path.map(|path| gate.claim(path)).transpose()? })
    }
}

impl Sinks {
    pub fn wants_certificate(&self) -> bool {
        self.certificate.is_some()
    }

    pub fn present<T: Forms>(
        &self,
        study: &Study<T>,
        certificate: Option<&Certificate>,
    ) -> Result<Status, Diagnostic> {
        match &self.result {
            Some(sink) => _ = sink.present(study)?,
            None => study.diagnostics().iter().for_each(show),
        }
        if let Some((target, certificate)) = self.certificate.as_ref().zip(certificate) {
            target.save(&certificate.to_json())?;
        }
        Ok(study.answer().into())
    }
}

pub(super) fn explain(file: &LinkageFile, error: &BalanceError) -> Failure {
    crate::study::proving::explain(file, error).into()
}

pub(super) fn near_case(_: &LinkageFile, _: Option<f64>) {}
